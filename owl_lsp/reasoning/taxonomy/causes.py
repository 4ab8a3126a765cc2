"""Finds the changed axioms behind an entailment that only one of two ontologies has."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from contextlib import suppress
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.reasoning.answers import Trace
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox


class Version(NamedTuple):
    """An ontology, as its difference from the axioms of a consistent reasoner."""

    base: ReasonerView
    extra: Collection[LogicalAxiom] = ()
    missing: Collection[LogicalAxiom] = ()

    def has(self, axiom: LogicalAxiom) -> bool:
        return axiom in self.extra or (axiom in self.base.axioms and axiom not in self.missing)

    def sandbox(self, goals: Iterable[LogicalAxiom], budget: Budget) -> Sandbox:
        """It holds all of this version that bears on the goals."""
        sandbox = Sandbox.over_module(self.base, goals, budget, without=self.missing)
        sandbox.suppose((), self.extra)
        return sandbox


class Causes:
    """For each goal, the changed axioms of justifications that share no changed axiom.

    Without all of these the goal does not hold, so a parent that was supported twice and lost
    both supports names both.

    Invariant: what is remembered is used only while its proofs stand, and have the same changes.
    """

    def __init__(self) -> None:
        self._found: dict[LogicalAxiom, tuple[Trace, frozenset[LogicalAxiom]]] = {}

    def find(
        self,
        goals: Collection[LogicalAxiom],
        version: Version,
        changed: Collection[LogicalAxiom],
        budget: Budget,
    ) -> dict[LogicalAxiom, frozenset[LogicalAxiom]]:
        """The version entails the goals, but not without the changed axioms, which it has.

        A goal that stays undecided is left out.
        """
        if len(changed) == 1:
            return dict.fromkeys(goals, frozenset(changed))
        self._found = {
            goal: known
            for goal in goals
            if (known := self._found.get(goal)) and all(map(version.has, known[0]))
            if known[1] == {each for each in known[0] if each in changed}
        }
        stated = {goal: frozenset((goal,)) for goal in goals if goal in changed}
        pending = [goal for goal in goals if goal not in stated and goal not in self._found]
        if pending:
            with suppress(UndecidedError):
                self._search(pending, version, changed, budget)
        return {goal: causes for goal, (_, causes) in self._found.items()} | stated

    def _search(
        self,
        goals: list[LogicalAxiom],
        version: Version,
        changed: Collection[LogicalAxiom],
        budget: Budget,
    ) -> None:
        sandbox = version.sandbox(goals, budget)
        relevant = frozenset(each for each in changed if each in sandbox.axioms)
        pending: dict[frozenset[LogicalAxiom], list[LogicalAxiom]] = {frozenset(): goals}
        while pending:
            known, group = pending.popitem()
            sandbox.suppose([*map(Change, known)], (a for a in version.extra if a not in known))
            # A part of a consistent ontology is consistent.
            sandbox.take_as_consistent()
            for goal in group:
                budget.check()
                budget.report("Finding causes", len(self._found), len(goals))
                trace = sandbox.entails(goal, budget).trace
                if len(trace & relevant) > 1:
                    trace = frozenset(sandbox.justify(goal, trace, budget))
                if more := trace & relevant:
                    earlier = self._found[goal][0] if known else frozenset()
                    self._found[goal] = earlier | trace, known | more
                    if known | more != relevant:
                        pending.setdefault(known | more, []).append(goal)
