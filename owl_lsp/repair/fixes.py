"""Quick fixes: a handful of checked ways to end one entailment, the best first."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import count, islice
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import Cause
from owl_lsp.explain.names import classes_and_properties_in
from owl_lsp.model.axioms import Assertion, Change, LogicalAxiom
from owl_lsp.reasoning.answers import INCONSISTENCY, Coherence, unsatisfiability_axiom
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox
from owl_lsp.repair.decisions import decided, follows, full_coherence
from owl_lsp.repair.operations import (
    MOST_STUDIED,
    Conflict,
    RepairOperation,
    RepairOperations,
    changes_of,
    cost_of,
    title_of,
)
from owl_lsp.repair.ranking.costs import Tier, frequency_in
from owl_lsp.repair.ranking.losses import QUICK, measure
from owl_lsp.repair.results import Fix, UpstreamSuspect
from owl_lsp.repair.selection import Selection, extended
from owl_lsp.repair.settings import RepairSettings
from owl_lsp.repair.side_effects import NewUnsatisfiabilityCheck
from owl_lsp.repair.upstream import upstream_suspect

MOST_FIXES = 6
_PATIENCE = 40
"""After this many justifications, a fix is finished without looking whether another is cheaper."""
_MOST_WAIT = 5.0
"""Where the coherence check needs more seconds than this, frequency is left out of the costs."""
_REPETITION = 2.0
"""A fix to axioms that an earlier one changes counts this many times its cost."""


def quick_fixes(
    reasoner: ReasonerView,
    goal: LogicalAxiom,
    settings: RepairSettings,
    budget: Budget,
    causes: Sequence[Cause] = (),
    blamed: Blame | None = None,
) -> Iterator[Fix]:
    """Each ends the goal's entailment on its own, without side effects on coherence or tests.

    Given the causes of an inconsistency, each ends the first. The stream stops when time is up.
    """
    with suppress(UndecidedError):
        # What the reasoner knows must not depend on what it was asked before.
        coherence = reasoner.coherence(budget.within(min(budget.remaining / 3, _MOST_WAIT)))
        if decided(reasoner.entails(goal, budget)):
            search = _Search(reasoner, coherence, goal, settings, budget, causes, blamed)
            yield from islice(search, MOST_FIXES)


class Blame(NamedTuple):
    """The axiom at which fixes were asked for. Invariant: `justification` holds it."""

    axiom: LogicalAxiom
    justification: frozenset[LogicalAxiom]


class _Candidate(NamedTuple):
    spares_blamed: bool
    tier: Tier
    cost: float
    number: int
    operations: Selection
    fix: Fix | None = None
    """Set once it has passed every check."""


class _Search:
    """Each operation against the first justification starts a fix, which grows until it cures."""

    def __init__(
        self,
        reasoner: ReasonerView,
        coherence: Coherence,
        goal: LogicalAxiom,
        settings: RepairSettings,
        budget: Budget,
        causes: Sequence[Cause],
        blamed: Blame | None,
    ) -> None:
        self._whole = reasoner
        self._goal = goal
        entities = classes_and_properties_in([goal])
        self._is_incoherence = goal in (INCONSISTENCY, *map(unsatisfiability_axiom, entities))
        self._settings = settings
        self._budget = budget
        self._blamed = blamed and blamed.axiom
        self._elsewhere = _other_causes(causes)
        self._whole_sandbox: Sandbox | None = None
        self._new_unsatisfiability = NewUnsatisfiabilityCheck(reasoner, budget)
        if causes:
            first = causes[0].justification
            frequency = Counter(a for c in causes for a in frozenset().union(*c.instances))
        else:
            trace = reasoner.entails(goal, budget).trace
            if blamed and follows(goal, blamed.justification, reasoner.strategy, budget):
                trace = blamed.justification
            first = frozenset(reasoner.justify(goal, trace, budget))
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

    @cached_property
    def _sandbox(self) -> Sandbox:
        return Sandbox.over_module(self._whole, [self._goal], self._budget, self._elsewhere)

    def __iter__(self) -> Iterator[Fix]:
        # The first fix need not wait for the study of axioms that cannot come first.
        first = self._conflicts[0]
        new = [each for each in first.axioms if each in self._settings.history.new]
        started = self._start(new[:MOST_STUDIED], ())
        is_all_started = False
        offered: list[set[LogicalAxiom]] = []
        has_own_fix = False
        while self._queue or not is_all_started:
            if not (is_all_started or (self._queue and not any(self._queue[0].tier))):
                self._start(None, started)
                is_all_started = True
                continue
            _, tier, cost, _, operations, fix = heapq.heappop(self._queue)
            if tier.is_upstream and has_own_fix:
                continue
            touched = {old for operation in operations for old in operation.new_for}
            own = cost_of(operations) if fix is None else fix.cost
            due = own * _REPETITION ** sum(touched <= each for each in offered)
            if due > cost:
                self._push(due, operations, fix)
            elif fix is None:
                self._advance(operations)
            else:
                yield fix._replace(
                    cost=due, upstream=None if offered else self._suspect(operations)
                )
                offered.append(touched)
                has_own_fix = has_own_fix or not tier.is_upstream
        if not offered and self._failing_tests:
            fewest = min(number for number, _ in self._failing_tests)
            yield from (fix for number, fix in self._failing_tests if number == fewest)

    def _start(
        self, only: Sequence[LogicalAxiom] | None, started: Sequence[RepairOperation]
    ) -> list[RepairOperation]:
        found = self._operations.against(self._conflicts[0], only)
        for operation in (each for each in found if each not in started):
            self._push(operation.cost, (operation,))
        return found

    def _suspect(self, operations: Selection) -> UpstreamSuspect | None:
        return upstream_suspect(self._operations, operations, self._conflicts, self._settings)

    def _advance(self, operations: Selection) -> None:
        while conflicts := self._open_conflicts(operations):
            # An operation that starts a fix of its own would only lead to that fix again.
            starts = {m for m in self._operations.against(self._conflicts[0]) if not m.earlier}
            longer = extended(self._operations, operations, conflicts, starts)
            if (
                longer == operations
                and (longer := extended(self._operations, operations, conflicts)) == operations
            ):
                return None
            operations = longer
            if len(self._conflicts) < _PATIENCE:
                return self._push(cost_of(operations), operations)
        operations = self._without_spares(operations)
        changes = frozenset(changes_of(operations))
        if changes not in self._seen:
            self._seen.add(changes)
            if fix := self._checked(operations):
                self._push(fix.cost if len(self._conflicts) < _PATIENCE else 0, operations, fix)
        return None

    def _open_conflicts(self, operations: Selection) -> list[Conflict]:
        """Some justifications that the operations leave; none if they cure."""
        known = [c for c in self._conflicts if not c.via and _is_untouched(c, operations)]
        if known:
            return known
        changes = changes_of(operations)
        if self._is_incoherence and self._undoes_edit(changes):
            return []
        self._sandbox.suppose(changes)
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
        is_safe = only_weakens or self._undoes_edit(changes)
        if not is_safe and self._adds_unsatisfiability(changes):
            return None
        broken = []
        if at_risk := tests.at_risk(changes, only_weakens):
            self._sandbox.include(at_risk)
            self._sandbox.suppose(changes)
            broken = tests.broken(at_risk, self._sandbox)
        if not tests.vacuous.issuperset(broken):
            return None
        hierarchy, history = self._operations.hierarchy, self._settings.history
        impact = measure(changes, self._whole, hierarchy, history, self._budget, QUICK)
        cost = cost_of(operations) + self._operations.unforeseen(operations, impact)
        reason = min(operations, key=lambda each: each.order).reason
        fix = Fix(changes, title_of(operations), impact.lost, cost, reason, impact.remark(history))
        if not broken:
            return fix
        warning = f"; {len(broken)} of the tests passed only by the contradiction"
        self._failing_tests.append((len(broken), fix._replace(remark=fix.remark + warning)))
        return None

    def _adds_unsatisfiability(self, changes: Sequence[Change]) -> bool:
        before = self._new_unsatisfiability.already_unsatisfiable
        sandbox = self._whole_sandbox = self._whole_sandbox or Sandbox(self._whole)
        sandbox.suppose([*changes, *map(Change, self._elsewhere)])
        if decided(sandbox.entails(self._goal, self._budget)):
            return True
        after = full_coherence(sandbox, self._budget).unsatisfiable
        return before is not None and any(entity not in before for entity in after)

    def _undoes_edit(self, changes: Sequence[Change]) -> bool:
        """Whether the changes bring back a baseline that was checked to be coherent."""
        history, changed = self._settings.history, {change.old for change in changes}
        restored = {axiom for change in changes for axiom in change.new}
        return (
            history.was_clean and changed == set(history.new) and restored == set(history.removed)
        )

    def _push(self, cost: float, operations: Selection, fix: Fix | None = None) -> None:
        # Among equals, a fix that is ready goes first.
        number = next(self._numbers) * (1 if fix is None else -1)
        spares_blamed = not any(self._blamed in each.new_for for each in operations)
        tier = max(each.tier for each in operations)
        heapq.heappush(self._queue, _Candidate(spares_blamed, tier, cost, number, operations, fix))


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
