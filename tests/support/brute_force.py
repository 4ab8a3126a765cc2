"""Justifications by trying every subset, and the random ontologies that are small enough for it."""

import random
from functools import cache
from itertools import combinations

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.answers import INCONSISTENCY, unsatisfiability_axiom
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.random_ontology import random_ontology


def entails(axioms, goal):
    checker = SubsetEntailmentChecker(axioms, goal)
    return checker.test(checker.everything, Budget()) is not None


def minimal_subsets(items, holds):
    found = []
    for size in range(len(items) + 1):
        for subset in map(frozenset, combinations(items, size)):
            if not any(each <= subset for each in found) and holds(subset):
                found.append(subset)
    return set(found)


@cache
def all_justifications(axioms, goal):
    return minimal_subsets(axioms, lambda subset: entails(subset, goal))


def faulty_ontologies(seeds, most_axioms=8):
    """Each as its axioms, its reasoner, and the goals that show its faults."""
    for seed in seeds:
        axioms = tuple(random_ontology(random.Random(seed), horn=seed % 3 == 0)[:most_axioms])
        reasoner = Reasoner(axioms, "native")
        coherence = reasoner.coherence(Budget())
        goals = (
            [*map(unsatisfiability_axiom, coherence.unsatisfiable)]
            if coherence.consistent
            else [INCONSISTENCY]
        )
        if goals:
            yield axioms, reasoner, goals
