"""Spans, names, the outline, and what may be typed."""

import pytest

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.turtle.source import TurtleSource
from tests.support.ide import cursor
from tests.support.term_outline import outline

HEAD = "@prefix : <u:> . :p a owl:ObjectProperty . :d a owl:DatatypeProperty .\n"
TEXT = """:A a owl:Class ;
  rdfs:subClassOf :B , [ owl:onProperty :p ; owl:hasValue :C ] ;
  owl:disjointWith
    :C ,
    :D .
[ a owl:AllDisjointClasses ; owl:members ( :B :C :D ) ] .
"""


def text_at(source, span):
    return source.text[slice(*map(LineIndex(source.text).offset, span))]


def test_an_axiom_has_the_span_of_its_own_triples():
    source = TurtleSource("u", HEAD + TEXT)
    logical = (each for each in source.axioms if isinstance(each, LogicalAxiom))
    assert {outline(a): text_at(source, source.occurrences_of(a)[0].span) for a in logical} == {
        "SubClassOf(A B)": "rdfs:subClassOf :B",
        "SubClassOf(A ObjectHasValue(p C))": "[ owl:onProperty :p ; owl:hasValue :C ]",
        "DisjointClasses(A C)": ":C",
        "DisjointClasses(A D)": ":D",
        "DisjointClasses(B C D)": "[ a owl:AllDisjointClasses ; owl:members ( :B :C :D ) ]",
    }


def test_a_punned_name_has_the_kind_of_each_place():
    names = [name for name in TurtleSource("u", HEAD + TEXT).names() if name.iri in ("u:A", "u:C")]
    assert [(name.kind.__name__, name.is_declaration) for name in names] == [
        ("Class", True),
        ("NamedIndividual", False),
        ("Class", False),
        ("Class", False),
    ]


def test_the_outline_has_an_entry_for_each_statement():
    source = TurtleSource("u", HEAD + TEXT)
    assert [
        (e.keyword, text_at(source, e.name_span), len(e.sections)) for e in source.outline()
    ] == [
        ("ObjectProperty", ":p", 1),
        ("DataProperty", ":d", 1),
        ("Class", ":A", 3),
        ("DisjointClasses", "[", 2),
    ]


PROPERTIES = "AnnotationProperty ObjectProperty DataProperty"


@pytest.mark.parametrize(
    ("text", "typed", "kinds", "keyword"),
    [
        ("$0", "", "Entity", "@prefix"),
        (":A rdfs:sub$0", "rdfs:sub", PROPERTIES, "rdfs:subClassOf"),
        (":A a $0\n\n:B a owl:Class .", "", "Class", "owl:Class"),
        (":A rdfs:subClassOf sea li$0 ;\n  a owl:Class .", "sea li", "Class", None),
        (":A rdfs:subClassOf :B , :$0 .", ":", "Class", None),
        (":A rdfs:subClassOf :B $0", "", "", None),
        (":A rdfs:subClassOf [ a $0 ] .", "", "Class", "owl:Restriction"),
        (":A rdfs:subClassOf [ $0 ] .", "", PROPERTIES, "owl:onProperty"),
        (":A rdfs:subClassOf [ owl:onProperty :d ; owl:allValuesFrom $0", "", "Datatype", None),
        (":A owl:equivalentClass [ owl:oneOf ( :i $0 ) ] .", "", "NamedIndividual", None),
        (":p rdfs:range <u:$0", "<u:", "Class", None),
        (":p rdfs:subPropertyOf $0 .", "", "ObjectProperty", None),
        (":i :p $0 .", "", "NamedIndividual", None),
        (':i :d "1"^^xsd:i$0 .', "xsd:i", "Datatype", None),
        (':i :d "1"^^$0 .', "", "Datatype", None),
        (':A rdfs:label "a $0" .', "", "", None),
        (":A a # see $0\n owl:Class .", "", "", None),
    ],
)
def test_what_is_expected(text, typed, kinds, keyword):
    text, position = cursor(HEAD + text)
    expected = TurtleSource("u", text).expected_at(position)
    assert (expected.typed, " ".join(kind.__name__ for kind in expected.kinds)) == (typed, kinds)
    assert keyword in expected.keywords if keyword else not expected.keywords
