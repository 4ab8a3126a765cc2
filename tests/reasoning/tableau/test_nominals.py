"""An endless succession that a nominal confines to a few members has to close into a ring."""

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.vocabulary import local_name
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.ontology import axioms

SUCCESSIONS = [
    "InverseFunctionalObjectProperty(:next) SubClassOf(:Seat ObjectSomeValuesFrom(:next :Seat))",
    "FunctionalObjectProperty(:next)"
    " SubClassOf(:Seat ObjectSomeValuesFrom(ObjectInverseOf(:next) :Seat))",
    "InverseFunctionalObjectProperty(:next) AsymmetricObjectProperty(:next)"
    " SubClassOf(:Seat ObjectExactCardinality(1 :next :Seat))",
]


def unsatisfiable(text, seats):
    table = f"""SubClassOf(:Seat ObjectHasValue(:at :table))
        ClassAssertion(ObjectMaxCardinality({seats} ObjectInverseOf(:at) :Seat) :table)"""
    coherence = Reasoner(axioms(text + table), "native").coherence(Budget(60))
    assert coherence.complete and coherence.consistent
    return {local_name(each.iri) for each in coherence.unsatisfiable}


@pytest.mark.parametrize("seats", [3, 4, 12])
@pytest.mark.parametrize("succession", SUCCESSIONS)
@pytest.mark.parametrize("member", ["", " ClassAssertion(:Seat :mine)"])
def test_the_ring_is_found(succession, seats, member):
    assert unsatisfiable(succession + member, seats) == set()


def test_an_asymmetric_ring_needs_three():
    assert unsatisfiable(SUCCESSIONS[2], 2) == {"Seat"}


@pytest.mark.parametrize("seats", [1, 5, 12])
def test_a_line_with_a_start_never_closes(seats):
    start = """ SubClassOf(:Head :Seat)
        SubClassOf(:Head ObjectAllValuesFrom(ObjectInverseOf(:next) owl:Nothing))"""
    assert unsatisfiable(SUCCESSIONS[0] + start, seats) == {"Head"}
