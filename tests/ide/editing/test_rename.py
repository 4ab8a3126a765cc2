from itertools import chain

import pytest

from owl_lsp.ide.editing.rename import RenameError, renamed
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.workspace.vfs import uris
from tests.support.ide import NAMESPACE, Fixture, functional, manchester
from tests.workspace.trees import write

TURTLE = f"""@prefix : <{NAMESPACE}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
<http://example.org/core> a owl:Ontology . :Goat a owl:Class ."""


def rename(text, wanted, folder=None, **files):
    """The new text of each file that has the name, or None where it must stay."""
    fixture = Fixture(text, folder, **files)
    source, folders = (
        fixture.project.sources[fixture.uri],
        [uris.from_path(folder)] if folder else [],
    )
    found = renamed([fixture.project], source, source.name_at(fixture.position), wanted, folders)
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


IMPORTING = functional("Import(<http://example.org/core>) SubClassOf(:Kid :Go$0at)")
CORE = f"Ontology(<http://example.org/core> Declaration(Class(<{NAMESPACE}Goat>)))"
PROTECTING = '[repair]\nprotect = ["core.ofn"]\n'


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        ({"core.ofn": CORE, "owl-lsp.toml": PROTECTING}, "`protect` covers"),
        ({"other/core.ofn": CORE, "other/owl-lsp.toml": PROTECTING}, "`protect` covers"),
        ({"imports/core.ofn": CORE}, "is maintained elsewhere"),
    ],
)
def test_a_rename_that_cannot_be_whole_is_refused(tmp_path, files, reason):
    write(tmp_path, files)
    with pytest.raises(RenameError, match=f"Goat is also in core.ofn, which {reason}"):
        rename(IMPORTING, "Ibex", tmp_path)


def test_another_project_with_a_protected_file_is_left_as_it_is(tmp_path):
    user = functional("SubClassOf(:Goat :Pet)")
    write(tmp_path, {"b/core.ofn": CORE, "b/user.ofn": user, "b/owl-lsp.toml": PROTECTING})
    assert rename(functional("Declaration(Class(:Go$0at))"), "Ibex", tmp_path) == {
        "main.ofn": functional("Declaration(Class(:Ibex))"),
        "core.ofn": None,
        "user.ofn": None,
    }


@pytest.mark.parametrize(
    ("wanted", "bare", "prefixed", "iri"),
    [
        ("Ibex", "Ibex", ":Ibex", NAMESPACE + "Ibex"),
        ("<urn:x:Ibex>", "<urn:x:Ibex>", "<urn:x:Ibex>", "urn:x:Ibex"),
    ],
)
def test_tests_and_accepted_problems_follow(tmp_path, wanted, bare, prefixed, iri):
    settings = """accepted = "known.txt"
        [tests]  # Goat
        entailed = ["Kid SubClassOf {0}", 'SubClassOf(:Kid {1})', "Kid SubClassOf 'a Goat'"]
        not-entailed = ["{0} SubClassOf Goats and d value \\"Goat\\""]
        entailed-files = ["wanted.ofn"]
    """
    files = {
        "owl-lsp.toml": settings.format("Goat", ":Goat"),
        "known.txt": f"unsatisfiable-class <{NAMESPACE}Goat>\n",
        "wanted.ofn": functional("SubClassOf(:Kid :Goat)"),
    }
    text = functional('SubClassOf(:Kid :Go$0at) AnnotationAssertion(rdfs:label :Goat "a Goat")')
    fixture = Fixture(text, tmp_path, **files)
    source = fixture.project.sources[fixture.uri]
    found = chain(*renamed([fixture.project], source, source.name_at(fixture.position), wanted))
    names = {uris.file_name(uri): edits for uri, edits in found}
    assert {name: apply_edits(files[name], names[name]) for name in files} == {
        "owl-lsp.toml": settings.format(bare, prefixed),
        "known.txt": f"unsatisfiable-class <{iri}>\n",
        "wanted.ofn": functional(f"SubClassOf(:Kid {prefixed})"),
    }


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


def test_an_unopened_module_in_turtle_follows_and_a_stranger_is_not_named(tmp_path):
    module = TURTLE + "\n<http://example.org/core> owl:imports <http://example.org/main> ."
    write(tmp_path, {"module.ttl": module, "mirror/zoo.ofn": "Declaration(Class(<urn:x:Goat>))"})
    assert rename(functional("Declaration(Class(:Go$0at))"), "Ibex", tmp_path) == {
        "main.ofn": functional("Declaration(Class(:Ibex))"),
        "module.ttl": module.replace("Goat", "Ibex"),
    }
