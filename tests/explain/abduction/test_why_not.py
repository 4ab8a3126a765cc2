from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.abduction.why_not import why_not
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.brute_force import entails
from tests.support.ontology import axiom, axioms

WINE = """
    EquivalentClasses(:TexasWine ObjectIntersectionOf(:Wine ObjectSomeValuesFrom(:in :Texas)))
    SubClassOf(:Texas ObjectSomeValuesFrom(:in :US))
    EquivalentClasses(:USWine ObjectIntersectionOf(:Wine ObjectSomeValuesFrom(:in :US)))
"""
WANTED = "SubClassOf(:TexasWine :USWine)"


def suggestions(text, goal):
    reasoner = Reasoner(axioms(text), "native")
    found = why_not(reasoner, axiom(goal), Budget())
    assert (set(reasoner.axioms), len(reasoner.ignored_axioms)) == (set(axioms(text)), 0)
    assert all(entails(each.justification, axiom(goal)) for each in found)
    return [each.axiom for each in found]


def test_transitivity_is_the_first_suggestion_for_texas_wine():
    first, *others = suggestions(WINE, WANTED)
    assert first is axiom("TransitiveObjectProperty(:in)")
    assert set(others) == set(
        axioms("SubClassOf(:Texas :US) SubClassOf(:TexasWine ObjectSomeValuesFrom(:in :US))")
    )


def test_what_would_empty_a_class_is_not_suggested():
    found = suggestions(WINE + "DisjointClasses(:Texas :US)", WANTED)
    assert found
    assert axiom("SubClassOf(:Texas :US)") not in found


def test_what_would_leave_owl_2_dl_is_not_suggested():
    found = suggestions(WINE + "IrreflexiveObjectProperty(:in)", WANTED)
    assert found
    assert axiom("TransitiveObjectProperty(:in)") not in found


def test_necessary_conditions_can_become_a_definition():
    text = """SubClassOf(:Parent ObjectSomeValuesFrom(:child :Person)) SubClassOf(:Girl :Person)
        ClassAssertion(ObjectSomeValuesFrom(:child :Girl) :ann)"""
    assert suggestions(text, "ClassAssertion(:Parent :ann)") == axioms(
        "EquivalentClasses(:Parent ObjectSomeValuesFrom(:child :Person))"
    )


def test_what_holds_needs_no_suggestion():
    assert suggestions(WINE, "SubClassOf(:TexasWine :Wine)") == []
