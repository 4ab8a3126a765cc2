import random

from owl_lsp.algorithms.budget import Budget
from owl_lsp.lints.entailments import EntailmentLints
from owl_lsp.model.axioms import SubClassOf
from owl_lsp.model.expressions import Class
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.brute_force import entails
from tests.support.ontology import NAMESPACE, axioms
from tests.support.sentences import shown


def summary(lints):
    found = lints.find(Budget())
    assert all(entails(each.justification, each.goal) for each in found)
    return sorted((each.code, sorted(map(shown, each.entities))) for each in found)


def found_in(text):
    return summary(EntailmentLints(Reasoner(axioms(text), "native")))


def test_each_cycle_is_reported_once():
    assert found_in("""
        SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:C :A) SubClassOf(:B :A) SubClassOf(:D :A)
        SubObjectPropertyOf(:p :q) SubObjectPropertyOf(:q :p)
    """) == [("subsumption-cycle", ["A", "B", "C"]), ("subsumption-cycle", ["p", "q"])]


def test_what_is_stated_is_no_lint():
    assert not found_in("""
        EquivalentClasses(:A :B) SubClassOf(:A :B) SubClassOf(:B :A) SubClassOf(:C :C)
        EquivalentClasses(:All owl:Thing)
    """)


def test_a_class_that_holds_everything_comes_and_goes_with_edits():
    reasoner = Reasoner(axioms("SubClassOf(ObjectAllValuesFrom(:cites :Paper) :Text)"), "native")
    lints, domain = EntailmentLints(reasoner), axioms("ObjectPropertyDomain(:cites :Text)")
    assert not summary(lints)
    for edit, expected in ((domain, ()), [("equivalent-to-thing", ["Text"])]), (((), domain), []):
        reasoner.update(*edit)
        lints.update(*edit)
        assert summary(lints) == expected


def test_a_walk_of_edits_agrees_with_a_fresh_start():
    rng = random.Random(7)
    classes = [Class(f"{NAMESPACE}W{number}") for number in range(9)]
    reasoner = Reasoner((), "native")
    lints = EntailmentLints(reasoner)
    for _ in range(300):
        removed = [each for each in reasoner.axioms if rng.random() < 0.12]
        added = [SubClassOf(*rng.sample(classes, 2)) for _ in range(rng.randrange(4))]
        reasoner.update(added, removed)
        lints.update(added, removed)
        assert summary(lints) == summary(EntailmentLints(reasoner))
