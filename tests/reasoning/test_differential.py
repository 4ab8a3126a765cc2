"""Seeded random ontologies; `python -m tests.campaign` runs the same checks at length."""

from collections import Counter

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.differential import (
    check_arithmetic,
    check_edit_walk,
    check_entailment,
    check_walk_among_individuals,
    checked_coherence,
    ontology,
)
from tests.support.hermit_batch import hermit_verdicts, needs_jdk

SEEDS = range(200)


def test_engines_modules_proofs_and_small_models_agree():
    results = [checked_coherence(ontology(seed), Budget()) for seed in SEEDS]
    assert all(result.complete for result in results)
    kinds = Counter((result.consistent, bool(result.unsatisfiable)) for result in results)
    assert len(kinds) == 3 and min(kinds.values()) > 20


@needs_jdk
def test_hermit_agrees():
    ontologies = [ontology(seed) for seed in SEEDS]
    answered = 0
    for axioms, verdict in zip(ontologies, hermit_verdicts(ontologies), strict=True):
        if verdict.consistent is not None:
            coherence = Reasoner(axioms, "native").coherence(Budget())
            assert (coherence.consistent, coherence.unsatisfiable.keys()) == verdict[:2]
            answered += 1
    assert answered > 150


def test_entailments_have_no_small_countermodel():
    answers = Counter(check_entailment(seed, Budget())[2].entailed for seed in SEEDS)
    assert answers[True] > 20 and answers[False] > 20


def test_a_walk_of_edits_ends_as_a_fresh_start():
    assert sum(check_edit_walk(seed, 10, Budget()) for seed in range(100)) > 500


def test_a_walk_of_edits_among_individuals_ends_as_a_fresh_start():
    assert sum(check_walk_among_individuals(seed, 25, Budget()) for seed in range(60)) > 800


def test_arithmetic_agrees_with_making_every_successor():
    assert sum(check_arithmetic(ontology(seed), Budget()) for seed in SEEDS) > 100
