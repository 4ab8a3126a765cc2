"""Propositional satisfiability under assumptions, with clause learning and traces.

Variable v has the literals 2v, which says that it is true, and 2v + 1. The solvers on PyPI are
compiled, and tell of a learned clause nothing but its literals.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget

_DECAY = 1.05
_CONFLICTS_BETWEEN_SORTS = 16


class Clause(NamedTuple):
    """A disjunction of literals, with a mask of the axioms that it follows from."""

    literals: list[int]
    """The first two are watched."""
    origins: int
    """A bit mask: the union of those of the given clauses that it follows from."""


class Solver:
    """A SAT solver with clause learning, which solves under assumptions.

    Invariant: each learned clause carries the origins of all that it was resolved from.
    """

    def __init__(self) -> None:
        self._activity: list[float] = []
        self._bump = 1.0
        self._watchers: list[list[Clause]] = []
        self._units: list[Clause] = []
        self._holds: list[bool] = []
        self._trail: list[int] = []
        self._head = 0
        self._decisions: list[int] = []
        """For each level above that of the assumptions, where it begins on the trail."""
        self._reasons: dict[int, Clause | None] = {}
        self._levels: dict[int, int] = {}
        """Like `_reasons`, by true literal."""

    def new_variable(self, urgency: float = 0) -> int:
        """Its positive literal. Until conflicts say otherwise, urgent ones are falsified first."""
        self._activity.append(urgency)
        self._watchers += [], []
        return len(self._watchers) - 2

    def add(self, literals: Iterable[int], origins: int = 0) -> Clause:
        clause = Clause(list(dict.fromkeys(literals)), origins)
        if len(clause.literals) == 1:
            self._units.append(clause)
        else:
            self._watchers[clause.literals[0]].append(clause)
            self._watchers[clause.literals[1]].append(clause)
        return clause

    def solve(self, assumptions: Sequence[int], budget: Budget) -> list[int] | Clause:
        """The true variables of a model, or an implied clause of negated assumptions."""
        self._holds = holds = [False] * len(self._watchers)
        self._trail, self._decisions, self._head = [], [], 0
        given = [*((each, None) for each in assumptions), *((u[0][0], u) for u in self._units)]
        for literal, reason in given:
            if holds[literal ^ 1]:
                return self._refutation(reason or Clause([literal, literal ^ 1], 0), assumptions)
            if not holds[literal]:
                self._assign(literal, reason)
        order, conflicts = self._by_activity(), 0
        candidates = iter(order)
        while True:
            if (conflict := self._propagate()) is None:
                free = next((v for v in candidates if not (holds[v] or holds[v ^ 1])), None)
                if free is None:
                    return [literal for literal in self._trail if not literal & 1]
                self._decisions.append(len(self._trail))
                self._assign(free ^ 1, None)
            elif not self._decisions:
                return self._refutation(conflict, assumptions)
            else:
                budget.check()
                self._learn(conflict)
                if not (conflicts := conflicts + 1) % _CONFLICTS_BETWEEN_SORTS:
                    order = self._by_activity()
                candidates = iter(order)

    def _by_activity(self) -> list[int]:
        if self._bump > 1e50:
            self._activity = [each / self._bump for each in self._activity]
            self._bump = 1.0
        activity = self._activity
        return [2 * v for v in sorted(range(len(activity)), key=activity.__getitem__, reverse=True)]

    def _assign(self, literal: int, reason: Clause | None) -> None:
        self._holds[literal] = True
        self._reasons[literal], self._levels[literal] = reason, len(self._decisions)
        self._trail.append(literal)

    def _propagate(self) -> Clause | None:
        """Returns a clause that is false, if it meets one."""
        holds, trail, watchers = self._holds, self._trail, self._watchers
        while self._head < len(trail):
            false = trail[self._head] ^ 1
            self._head += 1
            waiting = iter(watchers[false])
            staying = watchers[false] = []
            for clause in waiting:
                literals = clause[0]
                other = literals[literals[0] == false]
                if not holds[other]:
                    for position in range(2, len(literals)):
                        if not holds[(free := literals[position]) ^ 1]:
                            literals[0], literals[1], literals[position] = other, free, false
                            watchers[free].append(clause)
                            break
                    else:
                        staying.append(clause)
                        if holds[other ^ 1]:
                            staying += waiting
                            return clause
                        self._assign(other, clause)
                else:
                    staying.append(clause)
        return None

    def _learn(self, conflict: Clause) -> None:
        """Resolves back to the first unique implication point, and jumps to where it asserts."""
        levels, top = self._levels, len(self._decisions)
        causes, origins = {literal ^ 1 for literal in conflict.literals}, conflict.origins
        open_count = sum(levels[each] == top for each in causes)
        for literal in reversed(self._trail):
            if literal in causes:
                causes.remove(literal)
                self._activity[literal >> 1] += self._bump
                if (open_count := open_count - 1) == 0:
                    break
                reason = self._reasons[literal]
                assert reason is not None
                origins |= reason.origins
                fresh = {each ^ 1 for each in reason.literals if each != literal} - causes
                open_count += sum(levels[each] == top for each in fresh)
                causes |= fresh
        self._bump *= _DECAY
        for each in causes:
            self._activity[each >> 1] += self._bump
        rest = sorted(causes, key=levels.__getitem__, reverse=True)
        level = levels[rest[0]] if rest else 0
        self._head = self._decisions[level]
        for each in self._trail[self._head :]:
            self._holds[each] = False
        del self._trail[self._head :], self._decisions[level:]
        self._assign(literal ^ 1, self.add([literal ^ 1, *(each ^ 1 for each in rest)], origins))

    def _refutation(self, conflict: Clause, assumptions: Sequence[int]) -> Clause:
        causes, origins = {literal ^ 1 for literal in conflict.literals}, conflict.origins
        for literal in reversed(self._trail):
            if literal in causes and (reason := self._reasons[literal]) is not None:
                causes.remove(literal)
                causes.update(each ^ 1 for each in reason.literals if each != literal)
                origins |= reason.origins
        return Clause([each ^ 1 for each in assumptions if each in causes], origins)
