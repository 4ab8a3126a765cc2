"""Repair plans: hitting sets of justifications, found without listing them all.

A plan is made for the justifications that are known, the reasoner looks for some that it
misses, and so on until none is left.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Generator, Iterator, Sequence
from itertools import islice

from owl_lsp.algorithms.budget import Budget, OutOfTimeError, UndecidedError
from owl_lsp.explain.justifications.inconsistency import causes
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.reasoning.answers import INCONSISTENCY, Trace, unsatisfiability_axiom
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox
from owl_lsp.repair.decisions import full_coherence
from owl_lsp.repair.mappings.revision import Revision
from owl_lsp.repair.operations import (
    MOST_STUDIED,
    Conflict,
    RepairOperation,
    RepairOperations,
    changes_of,
    cost_of,
)
from owl_lsp.repair.ranking.costs import frequency_in
from owl_lsp.repair.ranking.losses import QUICK, measure, with_losses
from owl_lsp.repair.results import Fix, Plan
from owl_lsp.repair.rewrites.rewrites import removing
from owl_lsp.repair.scopes import (
    EVERYTHING,
    Scope,
    entailed_among,
    first_goals,
    hidden_unsatisfiable,
    own_faults,
)
from owl_lsp.repair.selection import Selection, cheapest, extended
from owl_lsp.repair.settings import RepairSettings
from owl_lsp.repair.side_effects import NewUnsatisfiabilityCheck, Tests
from owl_lsp.repair.upstream import upstream_suspect

_MOST_CONFLICTS = 200
"""Beyond this many, plans are made greedily."""
_MOST_ROUNDS, _MOST_WORK = 60, 400_000
"""Likewise beyond this many rounds, or this many rounds times the ontology's axioms."""
_CLOSE = 0.7
"""Changes whose costs differ by less are within a factor of two in likelihood."""
_BATCH = 100
_MOST_MEASURED = 40
_SINGLE_CAUSES = 8
"""An inconsistency that outlasts this many justifications is searched for all of one shape."""


def plan(reasoner: ReasonerView, scope: Scope, settings: RepairSettings, budget: Budget) -> Plan:
    """Out of time, it is the best so far. In a network, the steps only remove correspondences."""
    stated = [a for a in settings.remove if a in reasoner.axioms or a in reasoner.ignored_axioms]
    if protected := tuple(filter(settings.keep, stated)):
        return Plan(blocked_by=protected)
    forced = tuple(
        Fix(each.changes, each.title, reason=("marked for removal",))
        for each in map(removing, dict.fromkeys(stated))
    )
    base, found = reasoner, Plan()
    if stated:
        everything = (*reasoner.axioms, *reasoner.ignored_axioms)
        base = Sandbox(reasoner, (a for a in everything if a not in settings.remove))
    try:
        search = (Revision if settings.mappings else _Planner)(base, scope, settings, budget)
        for draft in search.drafts():
            found = draft._replace(steps=forced + draft.steps)
        found = found._replace(broken_tests=_broken_tests(found, reasoner, settings, budget))
    except UndecidedError as error:
        return Plan(found.steps, complete=False, reason=str(error))
    return with_losses(found, reasoner, settings, budget)


def _broken_tests(
    found: Plan, reasoner: ReasonerView, settings: RepairSettings, budget: Budget
) -> tuple[LogicalAxiom, ...]:
    if not (settings.entailed or settings.not_entailed):
        return ()
    tests = Tests(reasoner, settings, budget)
    at_risk = tests.at_risk(found.changes, only_weakens=False)
    sandbox = Sandbox.over_module(reasoner, at_risk, budget)
    if at_risk and reasoner.ignored_axioms:
        sandbox.include(None)
    sandbox.suppose(found.changes if at_risk else ())
    return tuple(tests.broken(at_risk, sandbox))


class _Planner:
    def __init__(
        self, reasoner: ReasonerView, scope: Scope, settings: RepairSettings, budget: Budget
    ) -> None:
        self._base = reasoner
        self._settings = settings
        self._budget = budget
        self._goals = None if scope == EVERYTHING else first_goals(reasoner, scope, budget)
        self._new_unsatisfiability = NewUnsatisfiabilityCheck(reasoner, budget)
        coherence = reasoner.coherence(budget)
        frequency = frequency_in(coherence.unsatisfiable if coherence.complete else {})
        self._operations = RepairOperations(reasoner, settings, frequency, budget, for_plan=True)
        self._was_unsatisfiable = (
            None if self._goals is None else self._new_unsatisfiability.already_unsatisfiable
        )
        self._may_revive = bool(reasoner.ignored_axioms)
        faulty = coherence.unsatisfiable if self._goals is None else self._goals
        self._sandbox = Sandbox.over_module(
            reasoner, [*faulty, *settings.entailed, *settings.rejected], budget
        )
        if not (coherence.complete and coherence.consistent):
            self._sandbox.include(None)
        self._conflicts: list[Conflict] = []
        self._blocked: list[Conflict] = []
        self._banned: dict[RepairOperation, LogicalAxiom] = {}
        """Each with the test that it breaks."""
        self._waived: set[LogicalAxiom] = set()
        self._blocking_tests: dict[LogicalAxiom, None] = {}
        self._measured: set[RepairOperation] = set()
        self._is_exact = True

    def drafts(self) -> Iterator[Plan]:
        """The last one is complete."""
        chosen = yield from self._curing(())
        cured = chosen
        try:
            while True:
                chosen = self._without_spares(chosen)
                is_sound = (mended := self._sparing_tests(chosen)) == chosen
                if is_sound and self._is_clean(chosen):
                    cured = chosen
                    if (mended := self._recosted(chosen)) == chosen:
                        break
                chosen = yield from self._curing(mended)
            upstream = upstream_suspect(self._operations, chosen, self._conflicts, self._settings)
            rival = self._rival(chosen)
        except OutOfTimeError:
            # What cures everything is worth having, even if some of it may be needless.
            if self._settings.entailed or self._settings.not_entailed or self._blocked:
                raise
            chosen, upstream, rival, self._is_exact = cured, None, None, False
        blockers = {source for conflict in self._blocked for source in conflict.forms}
        is_exhaustive = all(len(each.forms) <= MOST_STUDIED for each in self._conflicts)
        yield Plan(
            self._steps(chosen),
            optimal=self._is_exact and is_exhaustive and not blockers,
            blocked_by=tuple(sorted(blockers, key=sort_key)),
            blocking_tests=tuple(self._blocking_tests),
            upstream=upstream,
            rival=rival,
        )

    def _steps(self, chosen: Selection) -> tuple[Fix, ...]:
        kinds = Counter(operation.kind for operation in chosen)
        steps = []
        for each in sorted(chosen, key=lambda operation: operation.order):
            reason = each.reason
            if each.kind is not None and (count := kinds[each.kind]) > 1:
                reason = (*reason, f", and it is one of {count:,} alike")
            steps.append(Fix(each.changes, each.title, (), each.cost, reason))
        return tuple(steps)

    def _rival(self, chosen: Selection) -> LogicalAxiom | None:
        """An axiom whose change could take the place of a chosen one, at nearly its cost."""
        changed = {old for operation in chosen for old in operation.new_for}
        for own in sorted(chosen, key=lambda each: each.order) if self._is_exact else ():
            duties = [c for c in self._conflicts if not own.new_for.keys().isdisjoint(c.forms)]
            cost = cost_of(chosen) - cost_of(each for each in chosen if each is not own)
            for other in self._operations.against(duties[0]) if duties else ():
                if (
                    other.tier == own.tier
                    and other.cost < cost + _CLOSE
                    and other not in self._banned
                    and changed.isdisjoint(other.new_for)
                    and all(self._operations.ends(other, each) for each in duties)
                ):
                    return other.changes[0].old
        return None

    def _recosted(self, chosen: Selection) -> Selection:
        """A cost rests on the told hierarchy until it is chosen. Then it is measured."""
        operations, whole, budget = self._operations, self._base, self._budget
        while self._is_exact and (new := [each for each in chosen if each not in self._measured]):
            if len(self._measured) + len(new) > _MOST_MEASURED:
                break
            self._measured.update(new)
            is_changed = False
            for operation in new:
                impact = measure(
                    operation.changes,
                    whole,
                    operations.hierarchy,
                    self._settings.history,
                    budget,
                    QUICK,
                )
                operation.add_cost(more := operations.unforeseen([operation], impact))
                is_changed |= more > 0
            if is_changed:
                chosen = cheapest(operations, self._conflicts, self._banned, budget) or chosen
        return chosen

    def _curing(self, chosen: Selection) -> Generator[Plan, None, Selection]:
        rounds_left = min(_MOST_ROUNDS, _MOST_WORK // (1 + len(self._base.axioms)) + 2)
        while fresh := self._open_conflicts(chosen):
            rounds_left -= 1
            self._budget.report("Planning", len(chosen), 0)
            fresh = [conflict for conflict in fresh if not self._is_blocked(conflict)]
            self._conflicts = [c for c in (*self._conflicts, *fresh) if self._is_wanted(c.goal)]
            best = None
            if self._is_exact and rounds_left >= 0 and len(self._conflicts) <= _MOST_CONFLICTS:
                best = cheapest(self._operations, self._conflicts, self._banned, self._budget)
            self._is_exact = best is not None
            chosen = self._greedy(chosen, fresh) if best is None else best
            yield Plan(self._steps(chosen), complete=False)
        return chosen

    def _greedy(self, chosen: Selection, fresh: Sequence[Conflict]) -> Selection:
        longer = extended(self._operations, chosen, fresh, self._banned)
        if longer == chosen and fresh:
            self._blocked += fresh
        return longer

    def _open_conflicts(self, chosen: Selection) -> list[Conflict]:
        self._suppose(chosen)
        found: list[Conflict] = []
        for goal, trace in self._faults(chosen):
            if goal is INCONSISTENCY and self._is_mass_inconsistency():
                return self._instances(chosen)
            if self._is_wanted(goal) and not any(trace.issuperset(c.axioms) for c in found):
                axioms = self._sandbox.justify(goal, trace, self._budget)
                found.append(Conflict(goal, axioms, chosen))
                if len(found) == _BATCH:
                    break
        return found

    def _is_clean(self, chosen: Selection) -> bool:
        self._suppose(chosen)
        return not any(self._is_wanted(goal) for goal, _ in self._faults(chosen))

    def _faults(self, chosen: Selection) -> Iterator[tuple[LogicalAxiom, Trace]]:
        """Those of the scope, and whatever the operations themselves make unsatisfiable."""
        reasoner, budget = self._sandbox, self._budget
        rejected = filter(self._is_wanted, self._settings.rejected)
        if not reasoner.inconsistency(budget).entailed:
            yield from entailed_among(reasoner, rejected, budget)
        if self._goals is None:
            yield from own_faults(reasoner, budget)
            if not self._is_exact:
                yield from hidden_unsatisfiable(reasoner, _BATCH, budget)
            return
        yield from entailed_among(reasoner, filter(self._is_wanted, self._goals), budget)
        if self._was_unsatisfiable is not None and not self._only_weakens(chosen):
            after = full_coherence(reasoner, budget)
            if not after.consistent:
                yield INCONSISTENCY, after.inconsistency.trace
            for entity in sorted(
                after.unsatisfiable.keys() - self._was_unsatisfiable, key=sort_key
            ):
                yield unsatisfiability_axiom(entity), after.trace(entity)

    def _is_mass_inconsistency(self) -> bool:
        known = sum(conflict.goal is INCONSISTENCY for conflict in self._conflicts)
        return known >= _SINGLE_CAUSES and self._is_wanted(INCONSISTENCY)

    def _instances(self, chosen: Selection) -> list[Conflict]:
        search = causes(self._sandbox, self._budget)
        found = [each for cause in islice(search, _SINGLE_CAUSES) for each in cause.instances]
        if not found:
            raise UndecidedError(search.reason)
        return [Conflict(INCONSISTENCY, axioms, chosen) for axioms in found]

    def _is_blocked(self, conflict: Conflict) -> bool:
        """Notes it if no operation ends it. A test that only the contradiction upheld gives way."""
        operations = (m for source in conflict.forms for m in self._operations.of(source, conflict))
        banned = []
        for operation in (each for each in operations if self._operations.ends(each, conflict)):
            if operation not in self._banned:
                return False
            banned.append(self._banned[operation])
        if vacuous := [test for test in banned if test in self._operations.tests.vacuous]:
            self._waived.add(vacuous[0])
            self._banned = {m: test for m, test in self._banned.items() if test is not vacuous[0]}
            return False
        self._blocked.append(conflict)
        self._blocking_tests.update(dict.fromkeys(banned))
        return True

    def _is_wanted(self, goal: LogicalAxiom) -> bool:
        return all(conflict.goal is not goal for conflict in self._blocked)

    def _without_spares(self, chosen: Selection) -> Selection:
        """One that alone stands against a conflict is needed. Of the rest, the reasoner tells."""
        holders = defaultdict(list)
        for conflict in self._conflicts:
            for source in conflict.forms:
                holders[source].append(conflict)
        owners = {old: operation for operation in chosen for old in operation.new_for}
        for operation in sorted(chosen, key=lambda each: each.order, reverse=True):
            own = [conflict for old in operation.new_for for conflict in holders[old]]
            if any(_would_return(conflict, operation, owners) for conflict in own):
                continue
            rest = tuple(each for each in chosen if each is not operation)
            self._suppose(rest)
            goals = filter(self._is_wanted, dict.fromkeys(conflict.goal for conflict in own))
            if not any(entailed_among(self._sandbox, goals, self._budget)) and self._is_clean(rest):
                chosen = rest
                owners = {old: each for old, each in owners.items() if each is not operation}
        return chosen

    def _sparing_tests(self, chosen: Selection) -> Selection:
        """If a passing test breaks, bans one of the operations that do it, and leaves that out."""
        tests = self._operations.tests

        def broken(
            operations: Sequence[RepairOperation], among: Sequence[LogicalAxiom]
        ) -> list[LogicalAxiom]:
            self._suppose(operations)
            return tests.broken(among, self._sandbox)

        at_risk = tests.at_risk(changes_of(chosen), self._only_weakens(chosen))
        for test in broken(chosen, [each for each in at_risk if each not in self._waived]):
            breaking = list(chosen)
            for operation in chosen:
                if broken(rest := [each for each in breaking if each is not operation], [test]):
                    breaking = rest
            worst = max(breaking, key=lambda operation: operation.order)
            self._banned[worst] = test
            self._is_exact = self._is_exact and len(breaking) == 1
            self._conflicts = [c for c in self._conflicts if not self._is_blocked(c)]
            return tuple(operation for operation in chosen if operation is not worst)
        return chosen

    def _suppose(self, chosen: Sequence[RepairOperation]) -> None:
        if chosen and not self._only_weakens(chosen):
            # A change that says something new can make any entity unsatisfiable.
            self._sandbox.include(None)
        self._sandbox.suppose(changes_of(chosen))

    def _only_weakens(self, chosen: Sequence[RepairOperation]) -> bool:
        return not self._may_revive and all(
            map(self._new_unsatisfiability.is_weakening, changes_of(chosen))
        )


def _would_return(
    conflict: Conflict, operation: RepairOperation, owners: dict[LogicalAxiom, RepairOperation]
) -> bool:
    """Whether all its axioms would be stated again without the operation."""
    return all(
        conflict.via.get(source)
        is (None if owners.get(source) is operation else owners.get(source))
        for source in conflict.forms
    )
