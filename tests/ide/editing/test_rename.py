from itertools import chain

import pytest

from owl_lsp.ide.editing.names import name_at
from owl_lsp.ide.editing.rename import RenameError, renamed
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.workspace.vfs import uris
from tests.support.ide import NAMESPACE, Fixture, functional, manchester

TURTLE = f"""@prefix : <{NAMESPACE}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
<http://example.org/core> a owl:Ontology . :Goat a owl:Class ."""


def rename(text, wanted, folder=None, **files):
    """The new text of each file that has the name, or None where it must stay."""
    fixture = Fixture(text, folder, **files)
    source, folders = (
        fixture.project.sources[fixture.uri],
        [uris.from_path(folder)] if folder else [],
    )
    found = renamed([fixture.project], source, name_at(source, fixture.position), wanted, folders)
    return {
        uris.file_name(uri).removeprefix("untitled:"): edits
        and apply_edits(fixture.workspace.text(uri), edits)
        for uri, edits in chain(*found)
    }


@pytest.mark.parametrize(
    ("wanted", "short", "iri"),
    [
        ("Ibex", "Ibex", NAMESPACE + "Ibex"),
        ("some", ":some", NAMESPACE + "some"),
        ("<urn:x:Ibex>", "<urn:x:Ibex>", "urn:x:Ibex"),
    ],
)
def test_each_spelling_keeps_its_form(wanted, short, iri):
    text = manchester("""
        Class: {} Annotations: rdfs:label "the Goat"  # Goat
        Class: Goats SubClassOf: <{}>, 'the Goat'
    """)
    assert rename(text.format("Go$0at", NAMESPACE + "Goat"), wanted) == {
        "main.omn": text.format(short, iri)
    }


def test_files_that_nobody_opened_are_renamed_too(tmp_path):
    table = f"#curie_map:\n#  t: '{NAMESPACE}'\n"
    table += "subject_id\tpredicate_id\tobject_id\nt:A\tskos:exactMatch\tt:"
    files = {
        "user.omn": manchester("Class: Kid SubClassOf: Goat"),
        "stranger.ofn": functional("Declaration(Class(<urn:other:Goat>))"),
        "m.sssom.tsv": table + "Goat\n",
        "release.ttl": TURTLE,
    }
    assert rename(functional("Declaration(Class(:Go$0at))"), "Ibex", tmp_path, **files) == {
        "main.ofn": functional("Declaration(Class(:Ibex))"),
        "user.omn": manchester("Class: Kid SubClassOf: Ibex"),
        "m.sssom.tsv": table + "Ibex\n",
        "release.ttl": None,
    }


def test_a_read_only_import_keeps_the_name(tmp_path):
    text = functional("Import(<http://example.org/core>) SubClassOf(:Kid :Go$0at)")
    assert rename(text, "Ibex", tmp_path, **{"core.ttl": TURTLE})["core.ttl"] is None


@pytest.mark.parametrize(
    ("name", "wanted", "reason"),
    [
        (":Go$0at", "Kid", "already in use"),
        (":Go$0at", "Ibex", "already in use in user.ofn"),
        (":Go$0at", "wild goat", "is not a name"),
        (":Go$0at", "zoo:Goat", "prefix 'zoo:' is not declared"),
        (":Go$0at", "owl:Goat", "OWL reserves"),
        ("owl:Th$0ing", "Any", "belongs to OWL"),
    ],
)
def test_refusals(tmp_path, name, wanted, reason):
    files = {"user.ofn": functional("SubClassOf(:Ibex :Goat)")}
    with pytest.raises(RenameError, match=reason):
        rename(functional(f"SubClassOf(:Kid {name})"), wanted, tmp_path, **files)


def test_rows_that_state_no_axiom_are_renamed_with_the_prefixes_of_a_sibling_file(tmp_path):
    rows = "subject_id\tpredicate_id\tobject_id\nt:Old\tskos:closeMatch\tt:Other\n"
    files = {"m.tsv": rows, "m.sssom.yml": f"curie_map:\n  t: {NAMESPACE}\n"}
    texts = rename(functional("Declaration(Class(:Old$0))"), "New", tmp_path, **files)
    assert texts["m.tsv"] == rows.replace("Old", "New")
