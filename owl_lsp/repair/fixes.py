"""Quick fixes: a handful of checked ways to end one entailment, the best first."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, islice
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import Cause
from owl_lsp.model.axioms import Assertion, Change, LogicalAxiom
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox
from owl_lsp.repair.decisions import decided, full_coherence
from owl_lsp.repair.operations import Conflict, RepairOperations, changes_of, title_of
from owl_lsp.repair.ranking.costs import frequency_in
from owl_lsp.repair.ranking.impact import QUICK, measure
from owl_lsp.repair.results import Fix
from owl_lsp.repair.selection import Selection, extended
from owl_lsp.repair.settings import RepairSettings
from owl_lsp.repair.side_effects import NewUnsatisfiabilityCheck

MOST_FIXES = 6
_PATIENCE = 40
"""After this many justifications, a fix is finished without looking whether another is cheaper."""
_REPETITION = 2.0
"""A fix to axioms that an earlier one changes counts this many times its cost."""


def quick_fixes(
    reasoner: ReasonerView,
    goal: LogicalAxiom,
    settings: RepairSettings,
    budget: Budget,
    causes: Sequence[Cause] = (),
) -> Iterator[Fix]:
    """Each ends the goal's entailment on its own, empties nothing, and breaks no passing test.

    Given the causes of an inconsistency, each ends the first. The stream stops when time is up.
    """
    with suppress(UndecidedError):
        if decided(reasoner.entails(goal, budget)):
            yield from islice(_Search(reasoner, goal, settings, budget, causes), MOST_FIXES)


class _Candidate(NamedTuple):
    cost: float
    number: int
    operations: Selection
    fix: Fix | None = None
    """Set once it has passed every check."""


class _Search:
    """Each move against the first justification starts a fix, which grows until it cures."""

    def __init__(
        self,
        reasoner: ReasonerView,
        goal: LogicalAxiom,
        settings: RepairSettings,
        budget: Budget,
        causes: Sequence[Cause],
    ) -> None:
        self._whole = reasoner
        self._goal = goal
        self._budget = budget
        self._elsewhere = _other_causes(causes)
        self._sandbox = Sandbox.over_module(reasoner, [goal], budget, self._elsewhere)
        self._whole_sandbox: Sandbox | None = None
        self._new_unsatisfiability = NewUnsatisfiabilityCheck(reasoner, budget)
        if causes:
            first = causes[0].justification
            frequency = Counter(a for c in causes for a in frozenset().union(*c.instances))
        else:
            coherence = reasoner.coherence(budget.within(budget.remaining / 3))
            first = frozenset(reasoner.justify(goal, reasoner.entails(goal, budget).trace, budget))
            frequency = frequency_in(coherence.unsatisfiable if coherence.complete else {})
        # Other faults of the ontology must not set the scale for this one.
        most = max((frequency[axiom] for axiom in first), default=0)
        frequency = Counter({axiom: min(most, number) for axiom, number in frequency.items()})
        self._operations = RepairOperations(reasoner, settings, frequency, budget)
        self._conflicts = [Conflict(goal, first)]
        self._queue: list[_Candidate] = []
        self._numbers = count()
        self._seen: set[frozenset[Change]] = set()
        self._failing_tests: list[tuple[int, Fix]] = []

    def __iter__(self) -> Iterator[Fix]:
        for operation in self._operations.against(self._conflicts[0]):
            self._push(operation.cost, (operation,))
        offered: list[set[LogicalAxiom]] = []
        while self._queue:
            cost, _, operations, fix = heapq.heappop(self._queue)
            touched = {old for operation in operations for old in operation.new_for}
            own = self._cost(operations) if fix is None else fix.cost
            due = own * _REPETITION ** sum(touched <= each for each in offered)
            if due > cost:
                self._push(due, operations, fix)
            elif fix is None:
                self._advance(operations)
            else:
                offered.append(touched)
                yield fix._replace(cost=due)
        if not offered and self._failing_tests:
            fewest = min(number for number, _ in self._failing_tests)
            yield from (fix for number, fix in self._failing_tests if number == fewest)

    def _advance(self, operations: Selection) -> None:
        while conflicts := self._open_conflicts(operations):
            # A move that starts a fix of its own would only lead to that fix again.
            starts = {m for m in self._operations.against(self._conflicts[0]) if not m.earlier}
            longer = extended(self._operations, operations, conflicts, starts)
            if (
                longer == operations
                and (longer := extended(self._operations, operations, conflicts)) == operations
            ):
                return None
            operations = longer
            if len(self._conflicts) < _PATIENCE:
                return self._push(self._cost(operations), operations)
        operations = self._without_spares(operations)
        changes = frozenset(changes_of(operations))
        if changes not in self._seen:
            self._seen.add(changes)
            if fix := self._checked(operations):
                self._push(fix.cost if len(self._conflicts) < _PATIENCE else 0, operations, fix)
        return None

    def _open_conflicts(self, operations: Selection) -> list[Conflict]:
        """Some justifications that the moves leave; none if they cure."""
        known = [c for c in self._conflicts if not c.via and _is_untouched(c, operations)]
        if known:
            return known
        self._sandbox.suppose(changes_of(operations))
        answer = self._sandbox.entails(self._goal, self._budget)
        if not decided(answer):
            return []
        axioms = self._sandbox.justify(self._goal, answer.trace, self._budget)
        self._conflicts.append(Conflict(self._goal, axioms, operations))
        return self._conflicts[-1:]

    def _without_spares(self, operations: Selection) -> Selection:
        for operation in sorted(operations, key=lambda each: each.order, reverse=True):
            rest = tuple(each for each in operations if each is not operation)
            if rest and not self._open_conflicts(rest):
                operations = rest
        return operations

    def _checked(self, operations: Selection) -> Fix | None:
        changes, tests = changes_of(operations), self._operations.tests
        only_weakens = self._new_unsatisfiability.only_weakens(changes)
        if not only_weakens and self._adds_unsatisfiability(changes):
            return None
        broken = []
        if at_risk := tests.at_risk(changes, only_weakens):
            self._sandbox.include(at_risk)
            self._sandbox.suppose(changes)
            broken = tests.broken(at_risk, self._sandbox)
        if not tests.vacuous.issuperset(broken):
            return None
        impact = measure(changes, self._whole, self._operations.hierarchy, self._budget, QUICK)
        unforeseen = self._operations.unforeseen(operations, impact)
        title = (*title_of(operations), *impact.remark)
        fix = Fix(changes, title, impact.lost, self._cost(operations) + unforeseen)
        if not broken:
            return fix
        warning = f"; {len(broken)} of the tests passed only by the contradiction"
        self._failing_tests.append((len(broken), fix._replace(title=(*title, warning))))
        return None

    def _adds_unsatisfiability(self, changes: Sequence[Change]) -> bool:
        before = self._new_unsatisfiability.already_unsatisfiable
        sandbox = self._whole_sandbox = self._whole_sandbox or Sandbox(self._whole)
        sandbox.suppose([*changes, *map(Change, self._elsewhere)])
        if decided(sandbox.entails(self._goal, self._budget)):
            return True
        after = full_coherence(sandbox, self._budget).unsatisfiable
        return before is not None and any(entity not in before for entity in after)

    def _cost(self, operations: Selection) -> float:
        return sum(operation.cost for operation in operations)

    def _push(self, cost: float, operations: Selection, fix: Fix | None = None) -> None:
        # Among equals, a fix that is ready goes first.
        number = next(self._numbers)
        heapq.heappush(
            self._queue, _Candidate(cost, number if fix is None else -number, operations, fix)
        )


def _is_untouched(conflict: Conflict, operations: Selection) -> bool:
    return not any(
        source in operation.new_for for operation in operations for source in conflict.forms
    )


def _other_causes(causes: Sequence[Cause]) -> set[LogicalAxiom]:
    """The axioms to set aside so that the first cause is the only one."""
    own = frozenset[LogicalAxiom]().union(*causes[0].instances) if causes else frozenset()
    aside: set[LogicalAxiom] = set()
    for instance in (instance for cause in causes[1:] for instance in cause.instances):
        foreign = instance - own
        aside.update([each for each in foreign if isinstance(each, Assertion)] or foreign)
    return aside
