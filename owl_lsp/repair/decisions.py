"""Questions whose answer a repair cannot do without. Each raises `UndecidedError` if it is open."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.reasoning.answers import Answer, Coherence
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.fallback import Strategy
from owl_lsp.reasoning.sandbox import ReasonerView


def decided(answer: Answer) -> bool:
    if answer.entailed is None:
        raise UndecidedError(answer.reason)
    return answer.entailed


def full_coherence(reasoner: ReasonerView, budget: Budget) -> Coherence:
    """Raises `UndecidedError` unless every entity is decided."""
    coherence = reasoner.coherence(budget)
    decided(coherence.inconsistency)
    for reason in coherence.undecided.values():
        raise UndecidedError(reason)
    return coherence


def follows(
    goal: LogicalAxiom, axioms: Iterable[LogicalAxiom], strategy: Strategy, budget: Budget
) -> bool:
    """For a few axioms."""
    checker = SubsetEntailmentChecker(dict.fromkeys(axioms), goal, strategy)
    return checker.test(checker.everything, budget) is not None
