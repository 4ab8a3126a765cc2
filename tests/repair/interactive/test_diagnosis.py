import random

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.verbalization.sentence import plain_name
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.interactive.diagnosis import Answer, next_step, plan_so_far
from owl_lsp.repair.interactive.questions import in_words
from owl_lsp.repair.results import Plan
from owl_lsp.repair.scopes import EVERYTHING
from owl_lsp.repair.settings import RepairSettings
from tests.support.brute_force import faulty_ontologies
from tests.support.ontology import axiom, axioms
from tests.support.repairs import changed, faults, goal_for
from tests.support.sentences import text

CHAIN = axioms(
    "".join(f"SubClassOf(:N{n} :N{n + 1})" for n in range(15)) + "DisjointClasses(:N0 :N15)"
)


def interview(stated, answer, scope=EVERYTHING, **settings):
    reasoner, answers = Reasoner(stated, "native"), []
    while True:
        step = next_step(reasoner, scope, RepairSettings(**settings), answers, Budget(30))
        if isinstance(step, Plan):
            return step, answers
        assert step.axiom not in dict(answers)
        answers.append(Answer(step.axiom, answer(step.axiom)))


def truthful(right):
    reasoner = Reasoner(right, "native")
    return lambda question: reasoner.entails(question, Budget(30)).entailed


@pytest.mark.parametrize("wrong", CHAIN[::3])
def test_the_mistake_in_a_long_chain_is_found_by_halving(wrong):
    plan, answers = interview(CHAIN, truthful([each for each in CHAIN if each is not wrong]))
    assert [old for old, _ in plan.changes] == [wrong]
    assert len(answers) <= 7


def test_truthful_answers_lead_to_true_mistakes_only():
    count = 0
    for stated, _, _ in faulty_ontologies(range(60), most_axioms=10):
        right = []
        for each in random.Random(count).sample(stated, len(stated)):
            right += [] if faults([*right, each]) else [each]
        plan, _ = interview(stated, truthful(right))
        assert plan.repairs and not faults(changed(stated, plan.changes)), stated
        assert not any(old in right for old, _ in plan.changes), stated
        count += 1
    assert count > 15


def test_what_was_denied_no_longer_follows():
    stated = axioms("SubClassOf(:A :M) SubClassOf(:M :B) DisjointClasses(:A :B)")
    answers = [Answer(axiom("SubClassOf(:A :B)"), False)]
    plan = plan_so_far(Reasoner(stated), EVERYTHING, RepairSettings(), answers, Budget(30))
    assert [old in stated[:2] for old, _ in plan.changes] == [True]


def test_skipping_every_question_still_ends_in_a_plan():
    plan, answers = interview(CHAIN[:2] + axioms("DisjointClasses(:N0 :N2)"), lambda _: None)
    assert plan.repairs and len(answers) >= 3


def test_answers_that_contradict_each_other_block_the_plan():
    stated = axioms("SubClassOf(:A :B) DisjointClasses(:A :B)")
    answers = [Answer(each, True) for each in stated]
    plan = next_step(Reasoner(stated), EVERYTHING, RepairSettings(), answers, Budget(30))
    assert (plan.repairs, set(plan.blocked_by)) == (False, set(stated))


def test_tests_spare_their_questions():
    plan, answers = interview(CHAIN, lambda _: True, not_entailed=[CHAIN[7]])
    assert ([old for old, _ in plan.changes], answers) == ([CHAIN[7]], [])


def test_other_faults_than_the_scope_are_not_asked_about():
    other = axioms("SubClassOf(:X :Y) DisjointClasses(:X :Y)")
    plan, answers = interview([*CHAIN, *other], truthful(other[:1]), goal_for("X"))
    assert [old for old, _ in plan.changes] == other[1:]
    assert {each.axiom for each in answers} <= set(other)


@pytest.mark.parametrize(
    ("stated", "words"),
    [
        ("SubClassOf(:Farm :Event)", "Should every Farm be an Event?"),
        ("ClassAssertion(:Farm :acre)", "Should acre be a Farm?"),
        ("DisjointClasses(:Farm :Mill)", "Is it true that nothing is both a Farm and a Mill?"),
    ],
)
def test_questions_are_in_plain_words(stated, words):
    assert text(in_words(axiom(stated), plain_name)) == words
