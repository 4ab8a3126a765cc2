import gzip

import pytest

from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.source import TextEdit, UnreadableError
from owl_lsp.workspace.vfs.writing import WriteError, exact_texts, write_edits
from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import NS, ontology, rdf_xml, sub, write

MANCHESTER = f"Prefix: : <{NS}>\nOntology: <http://example.org/a>\n"
TURTLE = f"@prefix : <{NS}> .\n@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"


def opened(tmp_path, text):
    workspace = Workspace()
    uri = write(tmp_path, {"a.owl": text.encode("cp1252")})
    return workspace, uri, workspace.project(uri)


def replacing(text, old, new):
    start = text.index(old)
    return [TextEdit(LineIndex(text).span(start, start + len(old)), new)]


@pytest.mark.parametrize(
    "text",
    [
        ontology("a", "SubClassOf(:A :B) # café"),
        ontology("a", 'SubClassOf(Annotation(rdfs:comment "café") :A :B)'),
        MANCHESTER + 'Class: B\nClass: A\n Annotations: rdfs:label "café"\n SubClassOf: B',
        TURTLE + ':A rdfs:subClassOf :B ; rdfs:label "café" .',
        rdf_xml("a", f'<owl:Class rdf:about="{NS}A"><!-- café -->')[:-11]
        + f'<rdfs:subClassOf rdf:resource="{NS}B"/></owl:Class></rdf:RDF>',
        f'idspace: f {NS}\n[Term]\nid: f:A\ndef: "café" []\nis_a: f:B ! café\n',
    ],
)
def test_an_odd_byte_outside_names_gives_the_result_with_a_warning(tmp_path, text):
    _, _, project = opened(tmp_path, text)
    assert list(project.logical_axioms) == [sub("A", "B")]
    [(code, message, (_, span))] = project.problems
    assert (code, span.start) == ("legacy-encoding", LineIndex(text).position(text.index("é")))
    assert "0xE9" in message


@pytest.mark.parametrize(
    "text",
    [
        ontology("a", "# à\nSubClassOf(:Café :B)"),
        ontology("a", f"# à\nSubClassOf(<{NS}Café> :B)"),
        ontology("a", '# à\nDataPropertyAssertion(:name :x "café")'),
        MANCHESTER + "Class: A\n Annotations: rdfs:label \"cafè\"\nClass: B\n SubClassOf: 'café'",
        TURTLE + f"<{NS}Café> rdfs:subClassOf :B .",
        "[Term]\nid: X:1\nis_a: X:café\n",
    ],
)
def test_an_odd_byte_in_a_name_or_a_logical_literal_is_refused(tmp_path, text):
    line = text[: text.index("é")].count("\n") + 1
    with pytest.raises(UnreadableError, match=f"a.owl:{line}: the byte 0xE9"):
        opened(tmp_path, text)


@pytest.mark.parametrize(
    ("old", "new"), [(":B", ":C"), ('"thé" :A', '"thé" :C'), ('"cafè" ', '"cafè" "thé" ')]
)
def test_a_write_and_a_patch_keep_the_odd_bytes(tmp_path, old, new):
    line = 'AnnotationAssertion(Annotation(rdfs:label "cafè" ) rdfs:label :A "x") # café'
    text = ontology("a", f'SubClassOf(:A :B) # "thé" :A\n{line}')
    workspace, uri, _ = opened(tmp_path, text)
    edits = replacing(text, old, new.encode("cp1252").decode(errors="replace"))
    expected = text.replace(old, new).encode("cp1252")
    assert exact_texts(workspace, uri, edits)[1].encode(errors="surrogateescape") == expected
    write_edits(workspace, {uri: edits})
    assert (tmp_path / "a.owl").read_bytes() == expected


def test_a_compressed_file_is_never_written(tmp_path):
    text, workspace = ontology("a", "SubClassOf(:A :B)"), Workspace()
    uri = write(tmp_path, {"a.ofn.gz": gzip.compress(text.encode())})
    assert not workspace.project(uri).is_editable(uri)
    with pytest.raises(WriteError, match="compressed"):
        write_edits(workspace, {uri: replacing(text, ":B", ":C")})
    assert gzip.decompress((tmp_path / "a.ofn.gz").read_bytes()) == text.encode()
