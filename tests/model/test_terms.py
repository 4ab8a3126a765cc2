import pickle

import pytest

from owl_lsp.model.axioms import DisjointClasses, EquivalentClasses
from owl_lsp.model.expressions import Class, signature
from owl_lsp.model.terms import replace_at, subterm_at
from tests.support.ontology import NAMESPACE, axiom

A, B = Class(NAMESPACE + "A"), Class(NAMESPACE + "B")


def test_the_order_of_unordered_operands_makes_no_difference():
    assert EquivalentClasses((A, B)) is EquivalentClasses((B, A, B))


def test_a_class_disjoint_with_itself_keeps_both_operands():
    assert DisjointClasses((A, A)).operands == (A, A)


def test_the_order_of_a_chain_does():
    assert axiom("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)") is not axiom(
        "SubObjectPropertyOf(ObjectPropertyChain(:s :r) :t)"
    )


def test_fields_are_read_only():
    with pytest.raises(AttributeError):
        A.iri = "other"


def test_a_term_comes_back_from_another_process_as_itself():
    term = axiom("SubClassOf(:A ObjectMinCardinality(2 :r ObjectUnionOf(:B :C)))")
    assert pickle.loads(pickle.dumps(term)) is term


def test_paths_name_and_replace_parts():
    term = axiom("SubClassOf(:C ObjectSomeValuesFrom(:r ObjectIntersectionOf(:A :B :D)))")
    path = (1, 1, subterm_at(term, (1, 1)).operands.index(B))
    assert subterm_at(term, path) is B
    assert replace_at(term, path, None) is axiom(
        "SubClassOf(:C ObjectSomeValuesFrom(:r ObjectIntersectionOf(:A :D)))"
    )


def test_a_punned_name_is_two_entities():
    assert len(signature(axiom("ClassAssertion(:A :A)"))) == 2
