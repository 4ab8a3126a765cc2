from itertools import combinations

import pytest

from owl_lsp.algorithms.budget import Budget, CancelledError
from owl_lsp.explain.justifications.justifications import Justifications, by_frequency, by_relevance
from owl_lsp.explain.justifications.relevance import Relevance
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.brute_force import all_justifications, entails, faulty_ontologies
from tests.support.ontology import axiom, axioms

U_IS_EMPTY = axiom("SubClassOf(:U owl:Nothing)")
FIVE_WAYS = """
    SubClassOf(:U :A) SubClassOf(:U ObjectComplementOf(:A)) SubClassOf(:A :B) SubClassOf(:B :H)
    SubClassOf(:U :C) SubClassOf(:C ObjectComplementOf(:B))
    SubClassOf(:C :K) SubClassOf(:K ObjectComplementOf(:H))
    SubClassOf(:U :G) SubClassOf(:G :E) SubClassOf(:U :D) SubClassOf(:D :E)
    SubClassOf(:U :F) SubClassOf(:F ObjectComplementOf(:E))
"""


def justifications(text, goal=U_IS_EMPTY, budget=None, **options):
    return Justifications(Reasoner(axioms(text), "native"), goal, budget or Budget(), **options)


def test_enumeration_agrees_with_brute_force():
    methods = set()
    for ontology, reasoner, goals in faulty_ontologies(range(150)):
        for goal in goals[:2]:
            stream = Justifications(reasoner, goal, Budget())
            found, expected = list(stream), all_justifications(ontology, goal)
            assert (set(found), len(found), stream.complete) == (expected, len(expected), True)
            methods.add(reasoner.subset_checker(goal, Budget()).proofs(Budget()).complete)
    assert methods == {True, False}


def test_the_cheap_strategy_ends_with_a_smallest_repair():
    for ontology, reasoner, goals in faulty_ontologies(range(60)):
        stream = Justifications(reasoner, goals[0], Budget(), cheapest_repair=True)
        found, every = set(stream), all_justifications(ontology, goals[0])
        assert found <= every
        assert not entails(set(ontology) - stream.repair, goals[0])
        assert not hitting_sets_of_size(every, len(stream.repair) - 1)


def hitting_sets_of_size(sets, size):
    return [
        chosen
        for chosen in combinations(frozenset().union(*sets), size)
        if all(not each.isdisjoint(chosen) for each in sets)
    ]


def test_every_case_of_a_union_multiplies_the_justifications():
    stream = justifications("""
        SubClassOf(:U ObjectUnionOf(:A :B)) SubClassOf(:U :N) DisjointClasses(:N :P)
        SubClassOf(:A :P) SubClassOf(:A :A2) SubClassOf(:A2 :P)
        SubClassOf(:B :P) SubClassOf(:B :B2) SubClassOf(:B2 :P)
    """)
    assert sorted(map(len, stream)) == [5, 6, 6, 7]
    assert stream.complete


def test_thousands_of_justifications():
    values = "".join(f"ClassAssertion(:A :i{number})" for number in range(2000))
    assert len(set(justifications(values + "SubClassOf(:A owl:Nothing)", INCONSISTENCY))) == 2000


def test_a_stream_that_was_left_is_not_complete():
    stream = justifications(FIVE_WAYS)
    assert len(next(iter(stream))) == 2
    assert (stream.entailed, stream.complete) == (True, False)


def test_what_does_not_follow_has_none():
    stream = justifications("SubClassOf(:U :A)")
    assert (list(stream), stream.entailed, stream.complete) == ([], False, True)


def test_a_tautology_has_the_empty_one():
    assert list(justifications(FIVE_WAYS, axiom("SubClassOf(:Z owl:Thing)"))) == [frozenset()]


def test_running_out_of_time_is_reported_and_cancelling_is_raised():
    stream = justifications(FIVE_WAYS, budget=Budget(0))
    list(stream)
    assert not stream.complete
    assert "time" in stream.reason
    with pytest.raises(CancelledError):
        list(justifications(FIVE_WAYS, budget=Budget(cancelled=lambda: True)))


def test_relevance_degrees():
    found = by_relevance(justifications(FIVE_WAYS), U_IS_EMPTY, axioms(FIVE_WAYS))
    assert [*map(Relevance(U_IS_EMPTY, axioms(FIVE_WAYS)).degree, found)] == [1, 2, 2, 2, 3]


def test_a_nearer_justification_comes_before_a_smaller_one():
    stream = justifications("""
        SubClassOf(:U :A) SubClassOf(:A owl:Nothing) SubClassOf(:U ObjectSomeValuesFrom(:r :B))
        SubClassOf(:U ObjectAllValuesFrom(:r :C))
        SubClassOf(:U ObjectAllValuesFrom(:r ObjectComplementOf(:C)))
    """)
    assert [*map(len, by_relevance(stream, U_IS_EMPTY))] == [3, 2]


def test_the_most_shared_axiom_leads_the_table():
    assert by_frequency(justifications(FIVE_WAYS))[0] == (axiom("SubClassOf(:U :A)"), 3)
