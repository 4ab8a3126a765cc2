"""PROOF_SEEDS sets the number of random ontologies."""

import os
import re
from itertools import permutations
from random import Random

import pytest

from owl_lsp.algorithms.budget import Budget, CancelledError
from owl_lsp.explain.proofs.facts import Rule
from owl_lsp.explain.proofs.proof import prove
from owl_lsp.explain.proofs.sentences import sentence_of
from owl_lsp.explain.verbalization.sentence import plain_name
from owl_lsp.model.axioms import ClassAssertion, SubClassOf
from owl_lsp.model.expressions import Class, NamedIndividual, signature
from owl_lsp.model.terms import sort_key
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.ontology import axiom, axioms
from tests.support.random_ontology import FEATURES, random_axiom, random_ontology
from tests.support.rule_text import with_rules

SEEDS = int(os.environ.get("PROOF_SEEDS", "80"))


def confirmed(goal, justification):
    """The proof, after the reasoner has confirmed each step from its premises alone."""
    proof = prove(goal, justification, Budget())
    names = {name for each in (goal, *justification) for name in signature(each)}
    assert proof[0].axiom is goal
    assert {step.axiom for step in proof if step.rule is None} == set(justification)
    for number, step in enumerate(proof):
        assert all(each > number for each in step.premises) and sentence_of(step.axiom, plain_name)
        assert all(each in names or "w3.org" in each.iri for each in signature(step.axiom))
        if step.rule:
            premises = [proof[each].axiom for each in step.premises]
            answer = Reasoner(premises, "native").entails(step.axiom, Budget(20))
            assert answer.entailed, (step, premises, justification)
    return proof


CHAIN = "SubClassOf(:A :A1) SubClassOf(:A1 :A2) SubClassOf(:A2 :B)"
UNSATISFIABLE = "SubClassOf(:A owl:Nothing)"
INCONSISTENT = "SubClassOf(owl:Thing owl:Nothing)"


@pytest.mark.parametrize(
    ("goal", "text", "rule"),
    [
        (
            UNSATISFIABLE,
            """SubClassOf(:B ObjectSomeValuesFrom(:r :C)) SubObjectPropertyOf(:r :s)
            ObjectPropertyRange(:s :D) DisjointClasses(:C :D)""",
            Rule.IMPOSSIBLE_VALUE,
        ),
        (
            "SubClassOf(:A :E)",
            """SubClassOf(:B ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:r :C)))
            TransitiveObjectProperty(:r) EquivalentClasses(:E ObjectSomeValuesFrom(:r :C))""",
            Rule.CHAIN,
        ),
        (
            "SubClassOf(:A :E)",
            """SubClassOf(:B ObjectAllValuesFrom(:r ObjectUnionOf(:C1 :C2 :C3 :C4)))
            SubClassOf(:C1 :D) SubClassOf(:C2 :D) SubClassOf(:C3 :D) SubClassOf(:C4 owl:Nothing)
            EquivalentClasses(:E ObjectAllValuesFrom(:r :D))""",
            Rule.CASES,
        ),
        (
            "SubClassOf(:A :E)",
            """SubClassOf(:B ObjectAllValuesFrom(:r :C)) DisjointClasses(:C :D)
            EquivalentClasses(:E ObjectComplementOf(ObjectSomeValuesFrom(:r :D)))""",
            Rule.DEFINITION,
        ),
        (
            UNSATISFIABLE,
            """SubClassOf(:B ObjectMinCardinality(3 :r :C)) SubClassOf(:C :D)
            SubClassOf(:A ObjectMaxCardinality(2 :s :D)) SubObjectPropertyOf(:r :s)""",
            Rule.COUNTING,
        ),
        (
            UNSATISFIABLE,
            """SubClassOf(:B DataHasValue(:d "7"^^xsd:integer)) SubDataPropertyOf(:d :e)
            DataPropertyRange(:e xsd:string)""",
            Rule.CONTRADICTION,
        ),
        (
            "SubClassOf(:A :E)",
            """SubClassOf(:B ObjectSomeValuesFrom(:r :C1))
            SubClassOf(:A ObjectSomeValuesFrom(:r :C2))
            SubClassOf(:A ObjectSomeValuesFrom(:r :C3)) SubClassOf(:C1 :D)
            DisjointClasses(:D :C2 :C3) EquivalentClasses(:E ObjectMinCardinality(3 :r))""",
            Rule.DIFFERENT_VALUES,
        ),
        (
            INCONSISTENT,
            """ObjectPropertyAssertion(:r :x :y) ObjectPropertyAssertion(:r :x :z)
            FunctionalObjectProperty(:r) ClassAssertion(:A :y) ClassAssertion(:C :z)
            DisjointClasses(:B :C)""",
            Rule.ONE_VALUE,
        ),
        (
            "SubClassOf(:X :Y)",
            "ClassAssertion(:A :x) ClassAssertion(ObjectComplementOf(:B) :x)",
            Rule.ANYTHING,
        ),
        (
            UNSATISFIABLE,
            """SubClassOf(:B ObjectSomeValuesFrom(:r :C)) SubClassOf(:C :C1)
            SubClassOf(:C1 ObjectHasSelf(:s)) AsymmetricObjectProperty(:s)""",
            Rule.REASONER,
        ),
        (
            INCONSISTENT,
            """ClassAssertion(:A :x) ObjectPropertyAssertion(:r :x :y) SubObjectPropertyOf(:r :s)
            [B ?x, s ?x ?y -> C ?y] SubClassOf(:C :D) ClassAssertion(ObjectComplementOf(:D) :y)""",
            Rule.REASONER,
        ),
        (
            "SubObjectPropertyOf(:p :t)",
            """SubObjectPropertyOf(:p :q) EquivalentObjectProperties(:q :r)
            InverseObjectProperties(:r :s) InverseObjectProperties(:s :t)""",
            Rule.PROPERTY,
        ),
    ],
)
def test_steps_are_small_and_confirmed(goal, text, rule):
    goal, justification = (
        axiom(goal),
        with_rules(f"{CHAIN * bool(re.search('[:[]B', text))} {text}"),
    )
    proof = confirmed(goal, justification)
    assert rule in {step.rule for step in proof}
    assert max(len(step.premises) for step in proof) <= 3
    assert proof == prove(goal, justification[::-1], Budget())


def test_a_stated_axiom_and_a_tautology_need_no_premise():
    stated, tautology = axiom("SubClassOf(:A :B)"), axiom("SubClassOf(:A :A)")
    assert confirmed(stated, [stated]) == [(stated, (), None)]
    assert confirmed(tautology, []) == [(tautology, (), Rule.REASONER)]


def test_a_long_chain_needs_no_recursion_and_can_be_cancelled():
    chain = axioms(" ".join(f"SubClassOf(:C{n} :C{n + 1})" for n in range(2000)))
    goal = axiom("SubClassOf(:C0 :C2000)")
    assert max(len(step.premises) for step in prove(goal, chain, Budget())) == 3
    with pytest.raises(CancelledError):
        prove(goal, chain, Budget(cancelled=lambda: True))


def test_without_time_the_rest_is_one_step():
    justification = axioms(f"{CHAIN} SubClassOf(:B ObjectHasSelf(:s)) AsymmetricObjectProperty(:s)")
    proof = prove(axiom(UNSATISFIABLE), justification, Budget(0))
    assert {step.axiom for step in proof if step.rule is None} == set(justification)


def goals_of(reasoner, random, features):
    if reasoner.inconsistency(Budget(5)).entailed:
        return [INCONSISTENCY]
    names = sorted({name for each in reasoner.axioms for name in signature(each)}, key=sort_key)
    classes = [each for each in names if isinstance(each, Class) and each not in (THING, NOTHING)]
    individuals = [each for each in names if isinstance(each, NamedIndividual)]
    return [
        *(SubClassOf(*pair) for pair in permutations([*classes, NOTHING], 2)),
        *(ClassAssertion(named, each) for named in classes for each in individuals),
        *(random_axiom(random, features) for _ in range(3)),
    ]


def test_every_step_of_random_proofs_follows_from_its_premises():
    sizes = []
    for seed in range(SEEDS):
        random = Random(seed)
        features = random.sample(
            [f for f in FEATURES if f != "anonymous"], random.choice((2, 5, 9))
        )
        stated = [each for _ in range(2) for each in random_ontology(random, features)]
        reasoner = Reasoner(stated, "native")
        for goal in goals_of(reasoner, random, features):
            if (answer := reasoner.entails(goal, Budget(5))).entailed and len(answer.trace) > 1:
                proof = confirmed(goal, reasoner.justify(goal, answer.trace, Budget(20)))
                sizes += [len(step.premises) for step in proof if step.rule]
    assert len(sizes) > 2 * SEEDS and sum(size <= 3 for size in sizes) >= 0.95 * len(sizes)
