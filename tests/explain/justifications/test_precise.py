import random

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.precise import (
    PreciseJustifications,
    guilty_part,
    precise_within,
)
from owl_lsp.explain.justifications.splitting import split
from owl_lsp.model.terms import subterm_at
from owl_lsp.reasoning.fallback import Strategy
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.brute_force import all_justifications, entails, faulty_ontologies
from tests.support.ontology import axiom, axioms
from tests.support.random_ontology import random_axiom
from tests.support.sentences import shown

A_IS_UNSATISFIABLE = axiom("SubClassOf(:A owl:Nothing)")


def struck(irrelevant):
    return sorted(shown(subterm_at(each, p)) for each, paths in irrelevant.items() for p in paths)


def parts_of(text):
    return precise_within(
        frozenset(axioms(text)), A_IS_UNSATISFIABLE, Strategy("native"), Budget()
    ).irrelevant


def test_the_parts_entail_their_axiom():
    rng = random.Random(5)
    for _ in range(300):
        whole = random_axiom(
            rng, ["disjunction", "counting", "nominals", "assertions", "hierarchy"]
        )
        assert entails([piece.statement for piece in split(whole)], whole), whole


def test_splitting_adds_no_entailment_and_loses_no_justification():
    for ontology, reasoner, goals in faulty_ontologies(range(80)):
        found = {each.justification for each in PreciseJustifications(reasoner, goals[0], Budget())}
        assert found >= all_justifications(ontology, goals[0])
        assert all(entails(each, goals[0]) for each in found)


def test_conjuncts_fillers_and_disjuncts_are_struck_at_any_depth():
    assert struck(
        parts_of("""
        SubClassOf(ObjectUnionOf(:A :Z) ObjectSomeValuesFrom(:r ObjectIntersectionOf(:X
            ObjectAllValuesFrom(:s ObjectIntersectionOf(:C :Y)) ObjectSomeValuesFrom(:s :W))))
        ObjectPropertyRange(:s ObjectComplementOf(:C))
    """)
    ) == ["W", "X", "Y", "Z"]


def test_members_of_a_wide_disjointness_are_struck():
    irrelevant = parts_of("SubClassOf(:A :B) SubClassOf(:A :D) DisjointClasses(:B :C :D :E)")
    assert struck(irrelevant) == ["C", "E"]


def test_a_definition_that_is_read_backwards_is_needed_whole():
    assert not struck(
        parts_of("""SubClassOf(:A :B) SubClassOf(:A :C) DisjointClasses(:A :D)
        EquivalentClasses(:D ObjectIntersectionOf(:B :C))""")
    )


def test_the_guilty_part_is_the_operand_that_is_left():
    wide = "SubClassOf(:A ObjectIntersectionOf(:X :B :Y))"
    irrelevant = parts_of(wide + "DisjointClasses(:A :B)")
    guilty = {each: guilty_part(each, paths) for each, paths in irrelevant.items()}
    assert {shown(subterm_at(each, path)) for each, path in guilty.items() if path} == {"B"}


def test_masked_reasons_are_revealed():
    stream = PreciseJustifications(
        Reasoner(
            axioms("""
            SubClassOf(:A ObjectIntersectionOf(:B ObjectComplementOf(:B) :C ObjectComplementOf(:C)))
            SubClassOf(:A ObjectIntersectionOf(:B :D))
        """)
        ),
        A_IS_UNSATISFIABLE,
        Budget(),
    )
    assert sorted(struck(each.irrelevant) for each in stream) == [
        ["B", "C", "D", "not C"],
        ["B", "not B"],
        ["C", "not C"],
    ]
    assert stream.complete
