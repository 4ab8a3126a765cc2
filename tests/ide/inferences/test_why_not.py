import pytest

from owl_lsp.algorithms.budget import Budget
from tests.support.ide import Fixture, manchester

SALADS = manchester("""
    ObjectProperty: holds
    Class: Plant
    Class: Meat
        DisjointWith: Plant
    Class: Leek
        SubClassOf: Plant
    Class: Bean
        SubClassOf: Plant
    Class: Salad
    Class: VeganSalad
        EquivalentTo: Salad and holds only Plant
    Class: PlantSalad
        EquivalentTo: Salad and holds some Plant
    Class: LeekDish
        SubClassOf: holds some Leek
    Class: MixedSalad
        EquivalentTo: Salad and holds min 2 Plant
    Class: Green
        SubClassOf: Salad, holds some Leek, holds some Bean
    Class: Hearty
        SubClassOf: Salad, holds some Meat
    Class: Bare
        SubClassOf: Salad, holds only Leek
    Individual: lunch
        Types: Salad
        Facts: holds one, holds two
    Individual: one
        Types: Leek
    Individual: two
        Types: Leek
""")


def outcome_of(fixture, text):
    *_, outcome = fixture.analysis.explain(fixture.project.parse_axiom(text), Budget())
    return outcome


def test_the_opposite_is_tried_first():
    outcome = outcome_of(Fixture(SALADS), "Hearty SubClassOf VeganSalad")
    contrary = outcome.why_not.contrary
    assert contrary.heading == "The opposite holds: Hearty and VeganSalad are disjoint."
    assert len(contrary.steps) == 3
    assert not (outcome.suggestions or outcome.why_not.fixes or outcome.why_not.counterexample)


def test_a_missing_closure_axiom_comes_with_conditions_and_a_counterexample():
    answer = outcome_of(Fixture(SALADS), "Green SubClassOf VeganSalad").why_not
    assert [(each.text, each.is_met) for each in answer.conditions] == [
        ("Salad", True),
        ("holds only Plant", False),
    ]
    assert answer.counterexample[:2] == (
        ("something that is a Green, but not a VeganSalad", 0),
        ("holds something that is not a Plant", 1),
    )


@pytest.mark.parametrize(
    ("goal", "cause", "title"),
    [
        ("Green SubClassOf VeganSalad", "no closure", "Green SubClassOf holds only (Bean or Leek)"),
        ("lunch Type VeganSalad", "no closure", "lunch Type holds only {one, two}"),
        ("Green SubClassOf LeekDish", "primitive", "LeekDish EquivalentTo holds some Leek"),
        ("Bare SubClassOf PlantSalad", "'only' without", "Bare SubClassOf holds some Leek"),
        ("lunch Type MixedSalad", "known to be different", "one DifferentFrom two"),
        ("Green SubClassOf MixedSalad", "known to be disjoint", "Bean DisjointWith Leek"),
    ],
)
def test_a_usual_cause_is_named_and_every_fix_works(goal, cause, title):
    answer = outcome_of(Fixture(SALADS), goal).why_not
    assert [cause in each for each in answer.causes] == [True]
    assert answer.fixes[0].title == f"Add {title}"
    for fix in answer.fixes:
        fixture = Fixture(SALADS)
        fixture.apply(fix.edits)
        assert outcome_of(fixture, goal).entailed, fix.title
        assert not fixture.reports()[-1].entities, fix.title


def test_two_causes_make_one_fix():
    goal = "lunch Type holds exactly 2 Plant"
    fixture = Fixture(SALADS)
    answer = outcome_of(fixture, goal).why_not
    assert len(answer.additions) == 2
    fixture.apply(answer.fixes[0].edits)
    assert outcome_of(fixture, goal).entailed


def test_the_converse_is_pointed_out():
    causes = outcome_of(Fixture(SALADS), "Plant SubClassOf Leek").why_not.causes
    assert causes == ("It holds the other way round: Leek SubClassOf Plant.",)


def test_a_class_in_the_place_of_an_individual_is_called_so():
    [cause] = outcome_of(Fixture(SALADS), "Green Type Salad").why_not.causes
    assert cause.startswith("Green is a class")
    assert cause.endswith("Green SubClassOf Salad")
