import random

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.axioms import Change
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.sandbox import Sandbox
from tests.support.brute_force import faulty_ontologies
from tests.support.ontology import axiom, axioms
from tests.support.repairs import changed

STATED = axioms("SubClassOf(:A :B) SubClassOf(:C :D) SubClassOf(:X :Y)")
GOAL = axiom("SubClassOf(:A :D)")


def test_a_module_grows_with_what_is_assumed_and_the_base_stays():
    base = Reasoner(STATED, "native")
    sandbox = Sandbox.over_module(base, [STATED[0].sub], Budget())
    assert set(sandbox.axioms) == {STATED[0]}
    with sandbox.assume([Change(STATED[0], (axiom("SubClassOf(:A :C)"),))]):
        assert sandbox.entails(GOAL, Budget()).entailed
        assert not sandbox.entails(STATED[0], Budget()).entailed
        assert not base.entails(GOAL, Budget()).entailed
    assert set(sandbox.axioms) == set(STATED[:2])
    assert list(base.axioms) == STATED


def test_an_axiom_that_is_assumed_absent_stays_out_when_the_module_reaches_it():
    sandbox = Sandbox.over_module(Reasoner(STATED, "native"), [], Budget())
    sandbox.suppose([Change(STATED[2])])
    sandbox.include(None)
    assert set(sandbox.axioms) == set(STATED[:2])
    sandbox.suppose(())
    assert set(sandbox.axioms) == set(STATED)


def test_a_module_answers_as_the_changed_ontology_does():
    rng, count = random.Random(0), 0
    for stated, _, _ in faulty_ontologies(range(60), most_axioms=10):
        goal, spare, *rest = rng.sample(stated, len(stated)) * 2
        rest = [each for each in dict.fromkeys(rest) if each not in (goal, spare)]
        base = Reasoner(rest, "native")
        if not rest or Reasoner(stated).ignored_axioms:
            continue
        sandbox = Sandbox.over_module(base, [goal], Budget())
        for changes in ([Change(rest[0], (spare,))], [Change(rest[-1])], []):
            sandbox.suppose(changes)
            fresh = Reasoner(changed(rest, changes), "native")
            assert (
                sandbox.entails(goal, Budget()).entailed == fresh.entails(goal, Budget()).entailed
            )
            count += 1
    assert count > 40
