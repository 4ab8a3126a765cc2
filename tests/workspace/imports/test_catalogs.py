import gzip
import io
import lzma
import zipfile

import pytest

from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import catalog, ontology, sub, write

IRI = "http://example.org/lib/core set.owl".replace(" ", "%20")
ROOT = ontology("root", "SubClassOf(:Cow :Animal)", [IRI])
CORE = ontology("another", "SubClassOf(:Animal :Being)")


def zipped(*names):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, CORE)
    return buffer.getvalue()


def project_with(tmp_path, entries, files):
    files = {"src/root.ofn": ROOT, "src/catalog-v001.xml": catalog(entries), **files}
    return Workspace().project(write(tmp_path, files))


@pytest.mark.parametrize(
    "entries",
    [
        f'<uri name="{IRI}" uri="file:parts/core%20set.owl"/>',
        f'<uri name="{IRI}" uri="file:./parts/core set.owl"/>',
        f'<uri name="{IRI}" uri="FILE:../src/parts\\core set.owl"/>',
        '<uri name="http://example.org/lib/core set.owl" uri="parts/core set.owl"/>',
        f'<group xml:base="file:parts/"><uri name="{IRI}" uri="core set.owl"/></group>',
        f'<group xml:base="file:/elsewhere/"><uri name="{IRI}" uri="parts/core set.owl"/></group>',
        f'<uri name="duplicate:{IRI}" uri="root.ofn"/><uri name="{IRI}" uri="parts/core set.owl"/>',
        '<rewriteURI uriStartString="http://example.org/lib/" rewritePrefix="file:parts/"/>',
        '<group xml:base="parts/"><rewriteURI uriStartString="http://example.org/lib/"'
        ' rewritePrefix=""/></group>',
        '<uriSuffix uriSuffix="set.owl" uri="parts/core set.owl"/>',
        '<delegateURI uriStartString="http://example.org/" catalog="file:parts/more.xml"/>',
    ],
)
def test_entries_as_tools_and_people_write_them(tmp_path, entries):
    more = catalog(f'<uri name="{IRI}" uri="core set.owl"/>')
    files = {"src/parts/core set.owl": CORE, "src/parts/more.xml": more}
    project = project_with(tmp_path, entries, files)
    assert (project.problems, sub("Animal", "Being") in project.logical_axioms) == ([], True)


def test_a_doctype_and_a_legacy_byte_do_not_disable_a_catalog(tmp_path):
    doctype = '<!DOCTYPE catalog PUBLIC "-//OASIS//DTD XML Catalogs V1.1//EN" "catalog.dtd">\n'
    text = doctype + catalog(f'<!-- Protégé --><uri name="{IRI}" uri="x.ofn"/>')
    files = {"root.ofn": ROOT, "x.ofn": CORE, "catalog-v001.xml": text.encode("cp1252")}
    assert Workspace().project(write(tmp_path, files)).problems == []


@pytest.mark.parametrize(
    "packed",
    [gzip.compress(CORE.encode()), lzma.compress(CORE.encode()), zipped("a/core.owl", "README")],
    ids=["gzip", "xz", "zip"],
)
def test_a_compressed_target_is_unpacked(tmp_path, packed):
    project = project_with(tmp_path, f'<uri name="{IRI}" uri="x.gz"/>', {"src/x.gz": packed})
    assert (project.problems, sub("Animal", "Being") in project.logical_axioms) == ([], True)


@pytest.mark.parametrize(
    ("packed", "cause"),
    [
        (gzip.compress(CORE.encode())[:-12], "gzip archive cannot be unpacked"),
        (zipped("a.owl", "b.owl"), "holds 2 ontologies"),
        (zipped("[Content_Types].xml"), "workbook"),
    ],
    ids=["cut", "several", "workbook"],
)
def test_an_unusable_archive_is_left_out_with_its_cause(tmp_path, packed, cause):
    project = project_with(tmp_path, f'<uri name="{IRI}" uri="x.gz"/>', {"src/x.gz": packed})
    [problem] = project.problems
    assert problem.code == "unresolved-import" and cause in problem.message
