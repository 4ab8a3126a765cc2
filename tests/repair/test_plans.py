import random
from itertools import combinations

import pytest

from owl_lsp.algorithms.budget import Budget, OutOfTimeError
from owl_lsp.algorithms.min_cost_hitting_set import min_cost_hitting_set
from owl_lsp.model.axioms import Change
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.plans import plan
from owl_lsp.repair.scopes import EVERYTHING, ROOTS
from owl_lsp.repair.settings import RepairSettings
from tests.support.brute_force import faulty_ontologies
from tests.support.ontology import axiom, axioms
from tests.support.repairs import changed, faults, goal_for

TWO_FAULTS = axioms("""
    SubClassOf(:A :B) DisjointClasses(:A :B) SubClassOf(:Heir :A)
    SubClassOf(:X :Y) DisjointClasses(:X :Y)
""")


def planned(stated, scope=EVERYTHING, **settings):
    reasoner = Reasoner(stated, "native")
    found = plan(reasoner, scope, RepairSettings(**settings), Budget(30))
    assert set(reasoner.axioms) == set(stated)
    return found


@pytest.mark.parametrize("seed", range(40))
def test_the_cover_is_as_cheap_as_brute_force_finds(seed):
    rng = random.Random(seed)
    sets = [rng.sample(range(8), rng.randint(1, 3)) for _ in range(6)]
    costs, told_disjoints = [rng.uniform(0.1, 3) for _ in range(8)], set(rng.sample(range(8), 2))
    subsets = (set(each) for size in range(9) for each in combinations(range(8), size))
    covers = [
        s for s in subsets if not told_disjoints <= s and all(s.intersection(each) for each in sets)
    ]
    found = min_cost_hitting_set(sets, costs, [told_disjoints], lambda _: 0, Budget())
    assert found == min(covers, key=lambda each: sum(costs[n] for n in each), default=None)


def test_what_is_lost_only_together_changes_the_cover():
    def cover(surplus):
        return min_cost_hitting_set([[0, 2], [1, 2]], [1, 1, 3], [], surplus, Budget())

    assert cover(lambda _: 0) == {0, 1}
    assert cover(lambda chosen: 2 * (len(chosen) > 1)) == {2}


def test_random_plans_cure_everything_with_no_needless_step():
    count = 0
    for stated, _, _ in faulty_ontologies(range(120), most_axioms=10):
        found = planned(stated)
        assert found.repairs
        assert not faults(changed(stated, found.changes)), stated
        for step in found.steps:
            rest = [each for each in found.changes if each not in step.changes]
            assert faults(changed(stated, rest)), stated
        count += 1
    assert count > 40


def test_the_scope_can_be_one_class_or_the_roots():
    one = planned(TWO_FAULTS, goal_for("X"))
    assert faults(changed(TWO_FAULTS, one.changes)) == {goal_for("A"), goal_for("Heir")}
    assert not faults(changed(TWO_FAULTS, planned(TWO_FAULTS, ROOTS).changes))


def test_one_change_that_cures_many_beats_many_changes():
    strays = "".join(f"SubClassOf(:S{n} :B) SubClassOf(:S{n} :C)" for n in range(6))
    found = planned(axioms("DisjointClasses(:B :C)" + strays))
    assert (found.changes, found.optimal) == ((Change(axiom("DisjointClasses(:B :C)")),), True)


def test_too_many_justifications_to_list_are_no_obstacle():
    diamonds = "".join(
        f"SubClassOf(:N{n} :{side}{n}) SubClassOf(:{side}{n} :N{n + 1})"
        for n in range(25)
        for side in "LR"
    )
    stated = axioms(diamonds + "DisjointClasses(:N0 :N25)")
    found = planned(stated)
    assert len(found.changes) <= 2
    assert not faults(changed(stated, found.changes))


def test_an_unsatisfiable_property_is_cured():
    stated = axioms("ObjectPropertyRange(:p :B) ObjectPropertyRange(:p :C) DisjointClasses(:B :C)")
    assert faults(stated)
    assert not faults(changed(stated, planned(stated).changes))


def test_what_must_be_kept_blocks_its_own_fault_only():
    kept = set(TWO_FAULTS[3:])
    found = planned(TWO_FAULTS, keep=kept.__contains__)
    assert (found.repairs, set(found.blocked_by)) == (False, kept)
    assert faults(changed(TWO_FAULTS, found.changes)) == {goal_for("X")}


def test_a_forced_removal_spares_other_changes():
    found = planned(TWO_FAULTS, remove=[TWO_FAULTS[0], TWO_FAULTS[3]])
    assert set(found.changes) == {Change(TWO_FAULTS[0]), Change(TWO_FAULTS[3])}


def test_a_plan_breaks_no_passing_test():
    stated = axioms("SubClassOf(:A :M) SubClassOf(:M :B) DisjointClasses(:A :B)")
    free = stated[:2]
    found = planned(stated, keep=lambda each: each not in free, entailed=[stated[1]])
    assert found.changes == (Change(stated[0]),)


def test_domains_that_clash_are_merged():
    stated = axioms(
        "DisjointClasses(:A :B) ObjectPropertyDomain(:p :A) ObjectPropertyDomain(:p :B)"
    )
    union = axiom("ObjectPropertyDomain(:p ObjectUnionOf(:A :B))")
    assert set(changed(stated, planned(stated).changes)) == {stated[0], union}


WINES = """
    FunctionalObjectProperty(:hue) DifferentIndividuals(:red :white)
    EquivalentClasses(:Red ObjectIntersectionOf(:Wine {} ObjectHasValue(:hue :red)))
    EquivalentClasses(:White ObjectIntersectionOf(:Wine {} ObjectHasValue(:hue :white)))
    SubClassOf(:Hock ObjectIntersectionOf(:Wine :Drink ObjectHasValue(:hue :white)))
    SubClassOf(:Claret ObjectIntersectionOf(:Wine :Drink ObjectHasValue(:hue :red)))
    SubClassOf(:Odd :Red) SubClassOf(:Odd :White)
"""


@pytest.mark.parametrize("more", ["", ":Drink"])
def test_a_definition_is_not_widened_as_if_that_were_free(more):
    [(old, new)] = planned(axioms(WINES.format(more, more))).changes
    assert old.parts[0].iri.endswith("Odd") and not new


def test_a_plan_tells_what_it_adds():
    stated = axioms(WINES.format(":Drink", ":Drink"))
    found = planned(stated, keep=lambda each: each is not stated[2])
    assert set(found.gained) == set(axioms("SubClassOf(:Hock :Red) SubClassOf(:White :Red)"))


def test_losses_are_found_beneath_an_inconsistency():
    stated = axioms("""
        EquivalentClasses(:Parent ObjectSomeValuesFrom(:child owl:Thing))
        SubClassOf(:Mother ObjectSomeValuesFrom(:child :Person))
        ClassAssertion(ObjectComplementOf(:Parent) :a) ObjectPropertyAssertion(:child :a :b)
    """)
    found = planned(stated, keep=lambda each: each is not stated[0])
    assert set(found.lost) == set(axioms("SubClassOf(:Mother :Parent) ClassAssertion(:Parent :a)"))


def test_a_test_that_is_stated_never_gives_way():
    tests = axioms("SubClassOf(:A :B) SubClassOf(:A :C)")
    apart = axiom("DisjointClasses(:B :C)")
    found = planned([*tests, apart], entailed=tests, keep=lambda each: each is apart)
    assert (found.repairs, set(found.blocking_tests)) == (False, set(tests))


def test_a_plan_names_a_test_that_held_only_by_the_contradiction():
    test = axiom("SubClassOf(:A :Y)")
    found = planned(TWO_FAULTS[:2], entailed=[test])
    assert (found.repairs, found.broken_tests) == (True, (test,))


def test_rewrites_do_not_go_round_in_a_circle(monkeypatch):
    monkeypatch.setattr("owl_lsp.repair.plans._MOST_ROUNDS", 0)
    stated = axioms("""
        SubClassOf(:A DataHasValue(:e "2.0"^^xsd:decimal))
        SubClassOf(:A DataAllValuesFrom(:e xsd:double))
        SubClassOf(:A DataAllValuesFrom(:e xsd:decimal))
    """)
    assert planned(stated, keep=lambda each: each is not stated[0]).repairs


class Countdown(Budget):
    """It runs out when planning has reported so many rounds."""

    def __init__(self, rounds):
        super().__init__()
        self.rounds = rounds

    def report(self, activity, done=0, total=0):
        self.rounds -= activity == "Planning"
        if self.rounds < 0:
            raise OutOfTimeError("the time limit ran out")


def test_out_of_time_the_best_plan_so_far_is_given():
    hidden = axioms("SubClassOf(:A :B) DisjointClasses(:A :B) SubClassOf(:A owl:Nothing)")
    found = plan(Reasoner(hidden, "native"), EVERYTHING, RepairSettings(), Countdown(1))
    assert (found.repairs, len(found.changes), found.reason) == (None, 1, "the time limit ran out")


def test_a_plan_names_a_rival_only_where_the_choice_is_close():
    even = axioms("SubClassOf(:A :B) SubClassOf(:A :C) DisjointClasses(:B :C :D)")
    found = planned(even)
    assert {found.changes[0].old, found.rival} == set(even[:2])
    assert planned(TWO_FAULTS).rival is None


def test_a_very_long_conflict_is_cured_without_a_claim_to_be_best():
    ends = axiom("DisjointClasses(:N0 :N99)")
    found = planned([*axioms("".join(f"SubClassOf(:N{n} :N{n + 1})" for n in range(99))), ends])
    assert (found.changes, found.optimal) == ((Change(ends),), False)
