"""Revises a network's mappings stratum by stratum, the surest first (NeOn algorithms 3 to 6)."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Generator, Iterator, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.reasoning.answers import INCONSISTENCY, Trace, unsatisfiability_axiom
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox
from owl_lsp.repair.decisions import full_coherence
from owl_lsp.repair.results import Fix, Plan
from owl_lsp.repair.rewrites.rewrites import removing
from owl_lsp.repair.scopes import EVERYTHING, Scope, entailed_among, first_goals
from owl_lsp.repair.settings import RepairSettings
from owl_lsp.repair.side_effects import Tests

_BATCH = 50


class Revision:
    """The plan for a network. Invariant: no correspondence gives way to a less sure one."""

    def __init__(
        self, reasoner: ReasonerView, scope: Scope, settings: RepairSettings, budget: Budget
    ) -> None:
        self._sandbox = Sandbox(reasoner)
        self._settings = settings
        self._budget = budget
        self._goals = None if scope == EVERYTHING else first_goals(reasoner, scope, budget)
        self._tests = Tests(reasoner, settings, budget)
        self._mappings = sorted(
            filter(reasoner.axioms.__contains__, settings.mappings), key=sort_key
        )
        self._excused: set[LogicalAxiom] = set()
        """The goals that removing correspondences cannot cure."""

    def drafts(self) -> Iterator[Plan]:
        """The last one is complete. Without any one of its steps, a fault comes back."""
        beyond = self._excuse(self._mappings)
        if INCONSISTENCY in beyond:
            yield Plan(blocked_by=self._blockers(beyond))
            return
        coherence = self._sandbox.coherence(self._budget)
        stays = tuple(sorted(coherence.unsatisfiable, key=sort_key))
        degree = self._degree(self._mappings, ())
        kept = set(filter(self._settings.keep, self._mappings))
        while True:
            self._excused = set(beyond)
            removable = [axiom for axiom in self._mappings if axiom not in kept]
            blockers = self._blockers(self._excuse(removable)) if kept else ()
            removed = (
                [] if INCONSISTENCY in self._excused else (yield from self._revised(removable))
            )
            if not (needed := self._needed_by_tests(removed)):
                break
            kept |= needed
        steps = tuple(map(self._step, removed))
        yield Plan(steps, blocked_by=blockers, inconsistency_degree=degree, beyond=stays)

    def _step(self, mapping: LogicalAxiom) -> Fix:
        title, changes = removing(mapping)[:2]
        reason = confidence_reason(mapping, self._settings)
        return Fix(changes, title, (), self._confidence(mapping), reason)

    def _revised(
        self, removable: Sequence[LogicalAxiom]
    ) -> Generator[Plan, None, list[LogicalAxiom]]:
        """Algorithm 3. A stratum is revised only after the surer ones, and against them."""
        removed: list[LogicalAxiom] = []
        while (degree := self._degree(removable, removed)) is not None:
            self._budget.report("Revising the mappings", len(removed), 0)
            removable = [axiom for axiom in removable if self._confidence(axiom) <= degree]
            stratum = {axiom for axiom in removable if self._confidence(axiom) == degree}
            removable = [axiom for axiom in removable if axiom not in stratum]
            removed += self._hitting_set(stratum, [*removed, *removable])
            yield Plan(tuple(map(self._step, removed)), complete=False)
        return removed

    def _degree(
        self, mappings: Sequence[LogicalAxiom], removed: Sequence[LogicalAxiom]
    ) -> float | None:
        """Algorithm 4: the highest confidence whose cut has a fault, by binary search."""

        def has_fault(level: float) -> bool:
            below = [axiom for axiom in mappings if self._confidence(axiom) < level]
            return bool(self._faults([*removed, *below]))

        levels = sorted(set(map(self._confidence, mappings)), reverse=True)
        if not (levels and has_fault(levels[-1])):
            return None
        return levels[bisect_left(levels, True, hi=len(levels) - 1, key=has_fault)]

    def _hitting_set(
        self, stratum: Collection[LogicalAxiom], absent: Sequence[LogicalAxiom]
    ) -> list[LogicalAxiom]:
        """Algorithms 5 and 6, with locality modules in place of the selection by relevance."""
        chosen: list[LogicalAxiom] = []
        while faults := self._faults([*absent, *chosen]):
            conflicts = [
                [a for a in self._sandbox.justify(goal, trace, self._budget) if a in stratum]
                for goal, trace in list(faults.items())[:_BATCH]
            ]
            while conflicts:
                counts = Counter(axiom for conflict in conflicts for axiom in conflict)
                chosen.append(min(counts, key=lambda axiom: (-counts[axiom], sort_key(axiom))))
                conflicts = [conflict for conflict in conflicts if chosen[-1] not in conflict]
        for axiom in chosen[::-1]:
            rest = [each for each in chosen if each is not axiom]
            if rest and not self._faults([*absent, *rest]):
                chosen = rest
        return chosen

    def _faults(self, absent: Sequence[LogicalAxiom]) -> dict[LogicalAxiom, Trace]:
        self._sandbox.suppose([Change(axiom) for axiom in absent])
        reasoner, budget = self._sandbox, self._budget
        if self._goals is not None:
            goals = [goal for goal in self._goals if goal not in self._excused]
            return dict(entailed_among(reasoner, goals, budget))
        coherence = full_coherence(reasoner, budget)
        if not coherence.consistent:
            return {INCONSISTENCY: coherence.inconsistency.trace}
        unsatisfiable = (
            e for e in coherence.unsatisfiable if unsatisfiability_axiom(e) not in self._excused
        )
        return {unsatisfiability_axiom(entity): coherence.trace(entity) for entity in unsatisfiable}

    def _excuse(self, absent: Sequence[LogicalAxiom]) -> dict[LogicalAxiom, Trace]:
        faults = self._faults(absent)
        self._excused.update(faults)
        return faults

    def _blockers(self, faults: dict[LogicalAxiom, Trace]) -> tuple[LogicalAxiom, ...]:
        for goal, trace in faults.items():
            return tuple(sorted(self._sandbox.justify(goal, trace, self._budget), key=sort_key))
        return ()

    def _needed_by_tests(self, removed: Sequence[LogicalAxiom]) -> set[LogicalAxiom]:
        """The correspondences to put back so that the passing tests go on passing."""
        changes, tests = [Change(axiom) for axiom in removed], self._tests
        at_risk = [test for test in tests.at_risk(changes, True) if test not in tests.vacuous]
        needed = set()
        absent: list[Change] = []
        for change in changes if at_risk else ():
            self._sandbox.suppose([*absent, change])
            if tests.broken(at_risk, self._sandbox):
                needed.add(change.old)
            else:
                absent.append(change)
        return needed

    def _confidence(self, axiom: LogicalAxiom) -> float:
        return confidence_of(axiom, self._settings)


def confidence_reason(axiom: LogicalAxiom, settings: RepairSettings) -> Sentence:
    if axiom in settings.history.new:
        return (f"new since {settings.history.name}",)
    return (f"its confidence is {confidence_of(axiom, settings):g}",)


def confidence_of(axiom: LogicalAxiom, settings: RepairSettings) -> float:
    confidence = settings.confidence(axiom)
    return 1.0 if confidence is None else confidence
