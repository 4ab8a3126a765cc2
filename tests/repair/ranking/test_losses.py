from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.axioms import Change
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.ranking.losses import QUICK, measure
from owl_lsp.repair.ranking.told_hierarchy import ToldHierarchy, index_of
from owl_lsp.repair.settings import History
from tests.support.ontology import axiom, axioms

BODY = "ObjectIntersectionOf(:Cheese ObjectSomeValuesFrom(:madeOf :EweMilk))"
STATED = axioms(f"""
    EquivalentClasses(:EweCheese {BODY})
    SubClassOf(:Feta :Cheese) SubClassOf(:Feta ObjectSomeValuesFrom(:madeOf :EweMilk))
    DisjointClasses(:Cheese :Drink)
    SubClassOf(:EweCheese :Drink)
""")
WEAKENING = Change(STATED[0], (axiom(f"SubClassOf(:EweCheese {BODY})"),))
FETA = axiom("SubClassOf(:Feta :EweCheese)")


def impact(change, history=None, stated=STATED):
    hierarchy, reasoner = ToldHierarchy(index_of(stated)), Reasoner(stated, "native")
    return measure([change], reasoner, hierarchy, history or History(), Budget(30), QUICK)


def test_a_class_that_was_unsatisfiable_is_seen_to_fall_out_of_a_definition():
    assert FETA in impact(WEAKENING).lost


def test_against_a_baseline_only_what_held_there_is_lost():
    history = History("HEAD", "HEAD", STATED[-1:])
    assert impact(WEAKENING, history).lost == (FETA,)
    undone = impact(Change(STATED[-1]), history)
    assert (undone.lost, undone.remark(history)) == ((), "no loss against HEAD")
    assert impact(Change(STATED[-1])).lost


def test_removing_an_edited_axiom_loses_what_its_old_form_gave():
    old = axiom("SubClassOf(:EweCheese :Food)")
    assert old in impact(Change(STATED[-1]), History("HEAD", "HEAD", STATED[-1:], [old])).lost


def test_a_new_guard_is_no_loss_but_an_old_one_is():
    guard = STATED[3]
    assert guard not in impact(Change(guard), History("HEAD", "HEAD", [guard])).lost
    assert guard in impact(Change(guard), History("HEAD", "HEAD", STATED[-1:])).lost


def test_without_time_no_absence_of_loss_is_claimed():
    hierarchy, history = ToldHierarchy(index_of(STATED)), History()
    found = measure([WEAKENING], Reasoner(STATED, "native"), hierarchy, history, Budget(0), QUICK)
    assert found.remark(history) == "its losses are undecided"
