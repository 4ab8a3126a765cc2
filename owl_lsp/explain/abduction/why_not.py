"""Axioms that would make a missing subsumption hold (Kalyanpur 2006, 8.1.4)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.abduction.hypotheses import AbductiveHypotheses
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.model.axioms import ClassAssertion, LogicalAxiom, SubClassOf
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox

_MOST_SUGGESTIONS = 8


class Suggestion(NamedTuple):
    """An axiom to add. Invariant: with it the goal holds, and nothing new is unsatisfiable."""

    axiom: LogicalAxiom
    justification: Justification
    """Of the goal, once the axiom is added. It holds the axiom."""


def why_not(reasoner: ReasonerView, goal: LogicalAxiom, budget: Budget) -> list[Suggestion]:
    """Each is checked to yield the goal and to make nothing unsatisfiable.

    The more of the ontology one puts to use, the earlier it comes. Out of time, there are fewer.
    """
    if not isinstance(goal, SubClassOf | ClassAssertion):
        return []
    if reasoner.entails(goal, budget).entailed is not False:
        return []
    found: list[Suggestion] = []
    with suppress(UndecidedError):
        found.extend(
            _HypothesisTester(reasoner, goal, budget).run(
                AbductiveHypotheses(reasoner.axioms, goal)
            )
        )
    return sorted(found, key=lambda each: -len(each.justification))[:_MOST_SUGGESTIONS]


class _HypothesisTester:
    def __init__(self, reasoner: ReasonerView, goal: LogicalAxiom, budget: Budget) -> None:
        self._reasoner = Sandbox(reasoner)
        self._goal = goal
        self._budget = budget
        self._ignored = set(reasoner.ignored_axioms)
        before = reasoner.coherence(budget)
        self._faulty = {*before.unsatisfiable, *before.undecided}

    def run(self, hypotheses: AbductiveHypotheses) -> Iterator[Suggestion]:
        # Axioms about properties can put each other outside OWL 2 DL, so they go one by one.
        for axiom in hypotheses.about_properties():
            yield from self._among([axiom])
        yield from self._among(hypotheses.about_classes())

    def _among(self, candidates: Sequence[LogicalAxiom]) -> Iterator[Suggestion]:
        """Where all of them together do not help, none does."""
        reasoner = self._reasoner
        self._budget.check()
        new = [a for a in candidates if a not in reasoner.axioms and a not in self._ignored]
        with reasoner.assume(added=new):
            answer = reasoner.entails(self._goal, self._budget)
            single = len(new) == 1 and answer.entailed
            suggestion = self._checked(new[0], answer.trace) if single else None
        if suggestion:
            yield suggestion
        elif len(new) > 1 and answer.entailed is not False:
            yield from self._among(new[: len(new) // 2])
            yield from self._among(new[len(new) // 2 :])

    def _checked(self, axiom: LogicalAxiom, trace: Justification) -> Suggestion | None:
        reasoner = self._reasoner
        if set(reasoner.ignored_axioms) != self._ignored:
            return None
        after = reasoner.coherence(self._budget)
        if not after.consistent or not self._faulty >= {*after.unsatisfiable, *after.undecided}:
            return None
        if isinstance(axiom, SubClassOf):
            converse = reasoner.entails(SubClassOf(axiom.sup, axiom.sub), self._budget)
            if converse.entailed:
                return None
        justification = frozenset(reasoner.justify(self._goal, trace, self._budget))
        return Suggestion(axiom, justification) if len(justification) > 1 else None
