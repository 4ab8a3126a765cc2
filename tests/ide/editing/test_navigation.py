from itertools import chain

from owl_lsp.ide.editing import navigation
from owl_lsp.ide.editing.hover import describe
from owl_lsp.ide.editing.marks import label_hints, tokens
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.ide.editing.structure import Fold, folds, symbols
from owl_lsp.model.expressions import Class
from owl_lsp.syntax.source import Position, Span
from owl_lsp.workspace.vfs import uris
from tests.support.ide import NAMESPACE, Fixture, functional, manchester

CORE = f"""@prefix : <{NAMESPACE}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
<http://example.org/core> a owl:Ontology .
:Goat a owl:Class .
:Kid a owl:Class ; <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Goat .
"""
IMPORT = "Import(<http://example.org/core>)\n"
LABELLED = manchester("""
    Class: C_1
        Annotations: rdfs:label "goat", rdfs:comment "Eats [anything](http://x).",
            owl:deprecated true
        SubClassOf: Animal
    # two lines
    # of comment
    Class: Animal
        Annotations: rdfs:label "animal"
        DisjointWith: C_1 and 'goat'
""")


def lines(locations):
    return [(uris.file_name(uri), span.start.line) for uri, span in locations]


def opened(text):
    fixture = Fixture(text)
    return fixture.project, fixture.project.sources[fixture.uri]


def test_definitions_and_references_reach_into_a_read_only_import(tmp_path):
    fixture = Fixture(
        functional(IMPORT + "SubClassOf(:Billy :Go$0at)"), tmp_path, **{"core.ttl": CORE}
    )
    project, name = fixture.project, fixture.project.sources[fixture.uri].name_at(fixture.position)
    everywhere = navigation.references([project], name, with_declarations=True)
    assert lines(everywhere) == [("main.ofn", 3), ("core.ttl", 2), ("core.ttl", 3)]
    uses = navigation.references([project], name, with_declarations=False)
    assert lines(uses) == [("main.ofn", 3), ("core.ttl", 3)]
    assert lines(navigation.definitions(project, fixture.uri, fixture.position)) == [
        ("core.ttl", 2)
    ]


def test_an_import_leads_to_its_file(tmp_path):
    fixture = Fixture(functional(IMPORT.replace("core", "co$0re")), tmp_path, **{"core.ttl": CORE})
    assert lines(navigation.definitions(fixture.project, fixture.uri, fixture.position)) == [
        ("core.ttl", 0)
    ]


def test_highlights_find_every_spelling_and_stay_near_in_a_long_file():
    short = f"SubClassOf(:$0A <{NAMESPACE}A>)"
    for body, count in (short, 2), (short + "\n" * 5000 + "Declaration(Class(:A))", 2):
        fixture = Fixture(functional(body))
        assert (
            len(navigation.highlights(fixture.project.sources[fixture.uri], fixture.position))
            == count
        )


def test_a_hover_tells_label_state_iri_definition_and_paraphrase():
    goat = Class(NAMESPACE + "C_1")
    project = Fixture(LABELLED).project
    markup = describe(project, goat, (), {goat}, NameIndex(project))
    assert markup.to_plain().split("\n\n") == [
        "goat (class, deprecated, unsatisfiable)",
        NAMESPACE + "C_1",
        "Eats [anything](http://x).",
        "Every goat is an animal.",
    ]
    assert "[anything](" not in markup.to_markdown()


def test_symbols_and_folds():
    project, document = opened(LABELLED)
    found = [
        (s.name, s.label, [c.name for c in s.children]) for s in chain(*symbols(project, document))
    ]
    assert found == [
        ("C_1", "goat", ["Annotations", "SubClassOf"]),
        ("Animal", "animal", ["Annotations", "DisjointWith"]),
    ]
    assert list(chain(*folds(document))) == [
        Fold(2, 5),
        Fold(3, 4),
        Fold(6, 7, "comment"),
        Fold(8, 10),
    ]


def test_tokens_mark_names_wherever_they_are_used():
    found = chain(*tokens(*opened(LABELLED), None, {Class(NAMESPACE + "C_1")}))
    marked = [
        (t.span.start.line, t.is_declaration, t.is_deprecated) for t in found if t.is_unsatisfiable
    ]
    assert marked == [(2, True, True), (10, False, True), (10, False, True)]


def test_hints_only_where_the_name_does_not_say_the_label():
    found = chain(*label_hints(*opened(LABELLED), Span(Position(3, 0), Position(99, 0))))
    assert list(found) == [(Position(10, 21), "goat")]
