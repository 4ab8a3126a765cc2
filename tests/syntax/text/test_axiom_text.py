"""Single axioms as users read and type them."""

import pytest

from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.names import Names, quote_label
from owl_lsp.syntax.render.term_text import render
from owl_lsp.syntax.text.axiom_text import AxiomSyntaxError, parse_axiom
from tests.support.ontology import NAMESPACE, axiom

PREFIXES = {"": NAMESPACE}


@pytest.mark.parametrize(
    ("functional", "manchester"),
    [
        (
            "SubClassOf(:A ObjectIntersectionOf(ObjectAllValuesFrom(:p ObjectHasSelf(:q)) :B))",
            "A SubClassOf B and (p only (q Self))",
        ),
        ("DisjointClasses(:Zz :A)", "A DisjointWith Zz"),
        ("DisjointClasses(:C :B :A)", "DisjointClasses: A, B, C"),
        ("ObjectPropertyDomain(:p :C)", "p Domain C"),
        ("DataPropertyRange(:d xsd:int)", "d Range xsd:int"),
        ("FunctionalObjectProperty(:p)", "Functional: p"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:q :p) :r)", "q o p SubPropertyOf r"),
        ("ClassAssertion(:C :a)", "a Type C"),
        ('NegativeDataPropertyAssertion(:d :a "5"^^xsd:integer)', "not (a d 5)"),
        ("SubClassOf(:and :a/b)", f":and SubClassOf <{NAMESPACE}a/b>"),
    ],
)
def test_manchester_axioms_read_as_in_protege(functional, manchester):
    assert render(axiom(functional), Format.MANCHESTER, Names(PREFIXES)) == manchester
    assert parse_axiom(manchester, PREFIXES) is axiom(functional)


@pytest.mark.parametrize(
    "text",
    [
        "'big cat' SubClassOf: Nothing",
        "Lion subclassof owl:Nothing",
        "Class: Lion SubClassOf: owl:Nothing",
        "SubClassOf('big cat' owl:Nothing)",
        "SubClassOf(Lion Nothing)",
    ],
)
def test_the_caller_resolves_bare_names_and_labels(text):
    known = dict.fromkeys(["big cat", "Lion"], "http://zoo/7")
    assert parse_axiom(text, {}, None, known.get) is axiom("SubClassOf(<http://zoo/7> owl:Nothing)")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "Expected an axiom such as"),
        ("A and B", "Expected an axiom such as"),
        ("A SubClassOf", "Expected a class expression after"),
        ("A SubClassOf B, C", "Expected one axiom, but this states 2."),
        ("A SubClassOf Typo", "No entity has the name or label `Typo`."),
        ("A SubClasOf B", "`SubClasOf`"),
        ("SubClassOf(A", "Expected a class expression after"),
    ],
)
def test_a_slip_is_explained(text, message):
    with pytest.raises(AxiomSyntaxError, match=message):
        parse_axiom(text, {}, None, {name: NAMESPACE + name for name in "ABC"}.get)


def test_names_can_be_labels():
    labels = {NAMESPACE + "A": "it's\nbig", NAMESPACE + "B": "cat"}
    names = Names(PREFIXES, lambda iri: quote_label(labels[iri]) if iri in labels else None)
    text = render(axiom("SubClassOf(:A ObjectUnionOf(:B :C))"), Format.MANCHESTER, names)
    assert text == "'it\\'s big' SubClassOf cat or C"
