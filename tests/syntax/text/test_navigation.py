"""Names, outlines and completion contexts."""

import pytest

from owl_lsp.model import expressions as ex
from owl_lsp.syntax.source import Position, Span, TextEdit
from tests.support.ontology import NAMESPACE, axiom
from tests.syntax.documents import ofn, omn, position_of, text_at

FRAMES = """\
Class: A
  Annotations: rdfs:label "🐐 A"^^string
  SubClassOf: value some integer[> 5], p min 1
DataProperty: value
Individual: A Types: '🐐 A', A or
"""


def at_cursor(make, text):
    document = make(text.replace("$0", ""))
    return document, position_of(document.text, len(document.text) - len(text.split("$0")[1]))


def test_names_are_told_from_keywords_and_puns_from_each_other():
    found = [(n.written, n.kind, n.is_declaration) for n in omn(FRAMES).names()]
    assert found == [
        ("A", ex.Class, True),
        ("rdfs:label", ex.AnnotationProperty, False),
        ("string", ex.Datatype, False),
        ("value", ex.DataProperty, False),
        ("integer", ex.Datatype, False),
        ("p", ex.ObjectProperty, False),
        ("value", ex.DataProperty, True),
        ("A", ex.NamedIndividual, True),
        ("'🐐 A'", ex.Class, False),
        ("A", None, False),
    ]


def test_mentions_are_found_in_every_spelling():
    document = ofn(
        f'SubClassOf(:A :AB) # :A\nAnnotationAssertion(:n <{NAMESPACE}A> ":A")\nHasKey(:A'
    )
    found = [text_at(document, span) for span in document.mentions(NAMESPACE + "A")]
    assert found == [":A", f"<{NAMESPACE}A>", ":A"]
    assert len(omn(FRAMES).mentions(NAMESPACE + "A")) == 4


@pytest.mark.parametrize("searches", [1, 200], ids=["by search", "by index"])
def test_the_definition_is_the_declaration_or_else_an_own_axiom_or_else_the_first_use(searches):
    document = ofn("SubClassOf(:A :B)\nSubClassOf(:B :C)\nDeclaration(Class(:A))")
    a, b, missing = (ex.Class(NAMESPACE + name) for name in "ABZ")
    assert {document.definition(missing) for _ in range(searches)} == {None}
    assert (document.definition(a).start, document.definition(b).start) == ((3, 18), (2, 11))
    assert document.definition(ex.Class(NAMESPACE + "C")).start == (2, 14)
    document.apply(TextEdit(Span(Position(1, 0), Position(2, 0)), "\n\n"))
    assert document.definition(b).start == (3, 11)


@pytest.mark.parametrize("searches", [1, 200], ids=["by search", "by index"])
def test_a_declaration_far_from_the_description_is_no_definition(searches):
    declarations = "".join(f"Declaration(Class(:{name}))\n" for name in "ABC")
    axioms = 'SubClassOf(:X :A)\nAnnotationAssertion(rdfs:label :A "a")\nSubClassOf(:A :C)\n'
    document = ofn(declarations + "\n" * 96 + axioms + 'AnnotationAssertion(rdfs:label :B "b")')
    a, b, c = (ex.Class(NAMESPACE + name) for name in "ABC")
    assert {document.description(c) for _ in range(searches)} == {None}
    assert [document.definition(each).start.line for each in (a, b, c)] == [102, 103, 3]
    document.apply(TextEdit(Span(Position(4, 0), Position(103, 0)), "SubClassOf(:B :C)\n"))
    assert [document.definition(each).start.line for each in (a, b, c)] == [1, 2, 3]
    assert (document.description(a), document.description(b).start) == (None, (4, 11))


def test_a_frame_with_sections_beats_a_bare_one():
    document = omn("Class: A" + "\n" * 99 + "Class: A SubClassOf: B")
    assert document.definition(ex.Class(NAMESPACE + "A")).start == (100, 7)


def test_what_stands_at_a_position():
    document, cursor = at_cursor(omn, "Class: A SubClassOf: B, (p$0 min 1)")
    [place] = document.occurrences_of(axiom("SubClassOf(:A ObjectMinCardinality(1 :p))"))
    assert document.name_at(cursor).iri == NAMESPACE + "p"
    assert document.name_at(cursor._replace(column=cursor.column + 2)) is None
    parts = [
        text_at(document, document.span_of(place, path)) for path in [(), (0,), (1, 0), (1, 1)]
    ]
    assert parts == ["(p min 1)", "A", "p", "p min 1"]


def test_outline():
    document = omn(
        "Class: A\n  SubClassOf: B,\n    C\nDisjointClasses: B, C\nDeclaration(Class(:B))"
    )
    frame, disjoint, declaration = document.outline()
    assert (frame.keyword, frame.subject) == ("Class", ex.Class(NAMESPACE + "A"))
    assert [text_at(document, each.span) for each in frame.sections] == ["SubClassOf: B,\n    C"]
    assert (disjoint.subject, text_at(document, disjoint.name_span)) == (None, "DisjointClasses:")
    assert text_at(document, declaration.name_span) == ":B"


EXPRESSION = (ex.Class, ex.ObjectProperty, ex.DataProperty)


@pytest.mark.parametrize(
    ("make", "text", "word", "keyword", "kinds"),
    [
        (ofn, "SubClassOf(:A :B)\nSub$0", "Sub", "SubClassOf", ()),
        (ofn, "SubClassOf(:A\nSubClassOf(:A $0)", "", "ObjectUnionOf", (ex.Class,)),
        (ofn, "SubClassOf(:A ObjectHasSelf(:p$0q", ":pq", "ObjectInverseOf", (ex.ObjectProperty,)),
        (
            ofn,
            "ClassAssertion(Annotation(:n :v) :A <http:$0",
            "<http:",
            None,
            (ex.NamedIndividual,),
        ),
        (ofn, 'DataPropertyAssertion(:d :a "1"^^xsd:$0)', "xsd:", None, (ex.Datatype,)),
        (ofn, "AnnotationAssertion(rdfs:label $0", "", None, (ex.Entity,)),
        (ofn, 'AnnotationAssertion(rdfs:label :A "a $0b")', "", None, ()),
        (ofn, "# SubClassOf($0", "", None, ()),
        (omn, "$0", "", "Ontology:", ()),
        (omn, "Class: A\n  Sub$0", "Sub", "SubClassOf:", ()),
        (omn, "ObjectProperty: p Domain: A\n  $0", "", "Range:", ()),
        (omn, "ObjectProperty: p Characteristics: Symmetric, $0", "", "Transitive", ()),
        (omn, "Class: A SubClassOf: p s$0", "s", "some", ()),
        (omn, "Class: A SubClassOf: p some 'big c$0", "'big c", "not", EXPRESSION),
        (omn, "Class: A SubClassOf: Annotations: rdfs:label 1 $0", "", "not", EXPRESSION),
        (omn, "Class: A SubClassOf: {a, $0", "", None, (ex.NamedIndividual,)),
        (omn, "DataProperty: d Class: A SubClassOf: d some ($0", "", "not", (ex.Datatype,)),
        (omn, "Class: A SubClassOf: d some integer[$0", "", ">=", ()),
        (omn, "Class: A\nSubClassOf(:A $0", "", "ObjectUnionOf", (ex.Class,)),
    ],
)
def test_what_is_expected(make, text, word, keyword, kinds):
    document, cursor = at_cursor(make, text)
    expected = document.expected_at(cursor)
    assert (text_at(document, expected.span), expected.kinds) == (word, kinds)
    assert keyword in expected.keywords if keyword else not expected.keywords
