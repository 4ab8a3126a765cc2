"""Mappings between ontologies: their faults, and their repair by confidence.

The definitions and algorithms are those of NeOn deliverable D1.2.3 (2008), chapters 2 and 4.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from owl_lsp.algorithms.bits import bits_of
from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.hitting_sets import Family
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.reasoning.answers import (
    INCONSISTENCY,
    ClassOrProperty,
    Coherence,
    unsatisfiability_axiom,
)
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox
from owl_lsp.repair.decisions import full_coherence
from owl_lsp.repair.mappings.revision import confidence_of, confidence_reason
from owl_lsp.repair.ranking.impact import told_hierarchy_of
from owl_lsp.repair.ranking.losses import QUICK, measure
from owl_lsp.repair.results import Fix
from owl_lsp.repair.rewrites.context import Proposal
from owl_lsp.repair.rewrites.rewrites import directions, removing
from owl_lsp.repair.settings import RepairSettings
from owl_lsp.repair.side_effects import Tests

_MOST_CONFLICTS, _MOST_TESTS = 8, 40
"""For each entity in one round."""


class MappingConflict(NamedTuple):
    """Correspondences that make an entity unsatisfiable (definition 12).

    Invariant: the entity is satisfiable without any correspondence.
    """

    goal: LogicalAxiom
    entity: ClassOrProperty | None
    """None where they make the network inconsistent."""
    conflict: frozenset[LogicalAxiom]
    """None of these can be spared."""
    justification: Justification
    """The conflict with the ontologies' axioms that it needs."""


class Network:
    """Ontologies with the mappings between them. Its methods may raise `UndecidedError`.

    Invariant: only correspondences are blamed or changed.
    """

    def __init__(self, reasoner: ReasonerView, settings: RepairSettings, budget: Budget) -> None:
        self._reasoner = reasoner
        self._settings = settings
        self._budget = budget
        self._found: dict[frozenset[LogicalAxiom], MappingConflict] = {}

    def faults(self, coherence: Coherence) -> list[MappingConflict]:
        """Each conflict set once, the smallest first.

        Conflicts hide others, so the search goes on without the least sure member of each, until
        no correspondence is at fault any more.
        """
        found = self._found = {}
        reasoner, faulty_anyway = self._reasoner, set[ClassOrProperty]()
        sandbox: Sandbox | None = None
        while faults := [
            found.setdefault(fault.conflict, fault)
            for fault in self._faults_in(reasoner, coherence, faulty_anyway)
        ]:
            reasoner = sandbox = sandbox or _sandbox_for(self._reasoner, coherence, self._budget)
            sandbox.update(removed=self._least_sure(faults))
            coherence = full_coherence(reasoner, self._budget)
        return self.faults_so_far()

    def faults_so_far(self) -> list[MappingConflict]:
        """Those that `faults` had found when it ended, or when its time did."""
        found = self._found
        # A larger set that holds a whole conflict only inherits the fault.
        minimal = [f for f in found.values() if not any(other < f.conflict for other in found)]
        return sorted(minimal, key=lambda f: (len(f.conflict), sorted(map(sort_key, f.conflict))))

    def fixes(self, mapping: LogicalAxiom) -> Iterator[Fix]:
        """After each, the correspondence is in no conflict. The stream stops when time is up."""
        reasoner, settings, budget = self._reasoner, self._settings, self._budget
        with suppress(UndecidedError):
            tests, hierarchy = (
                Tests(reasoner, settings, budget),
                told_hierarchy_of(reasoner, settings),
            )
            for cost, (title, changes, *_) in self._candidates(mapping):
                if self._clears(mapping, changes[0], tests):
                    impact = measure(changes, reasoner, hierarchy, settings.history, budget, QUICK)
                    reason = confidence_reason(changes[0].old, settings)
                    remark = impact.remark(settings.history)
                    yield Fix(changes, title, impact.lost, cost, reason, remark)

    def _faults_in(
        self, reasoner: ReasonerView, coherence: Coherence, faulty_anyway: set[ClassOrProperty]
    ) -> Iterator[MappingConflict]:
        """`faulty_anyway` collects the entities that are unsatisfiable without any mapping."""
        if coherence.inconsistency.entailed:
            yield from self._faults_of(reasoner, None)
        for entity, (axioms, _) in coherence.unsatisfiable.items():
            if entity not in faulty_anyway and any(
                axiom in self._settings.mappings for axiom in axioms
            ):
                faults = list(self._faults_of(reasoner, entity))
                faulty_anyway.update(() if faults else [entity])
                yield from faults

    def _least_sure(self, faults: list[MappingConflict]) -> set[LogicalAxiom]:
        """Some member of each conflict."""
        chosen: set[LogicalAxiom] = set()
        for conflict in sorted((fault.conflict for fault in faults), key=len):
            if chosen.isdisjoint(conflict):
                chosen.add(
                    min(conflict, key=lambda a: (confidence_of(a, self._settings), sort_key(a)))
                )
        return chosen

    def _faults_of(
        self, reasoner: ReasonerView, entity: ClassOrProperty | None
    ) -> Iterator[MappingConflict]:
        """A new conflict avoids some minimal hitting set of those that are known."""
        goal, budget = (
            INCONSISTENCY if entity is None else unsatisfiability_axiom(entity),
            self._budget,
        )
        checker = reasoner.subset_checker(goal, budget)
        mapped = checker.mask_of(self._settings.mappings)
        if checker.test(checker.everything & ~mapped, budget) is not None:
            return
        family, tried = Family(), set[frozenset[int]]()
        while len(family.sets) < _MOST_CONFLICTS and len(tried) < _MOST_TESTS:
            removed = next((s for s in family.minimal_hitting_sets(budget) if s not in tried), None)
            if removed is None:
                return
            tried.add(removed)
            trace = checker.test(checker.everything & ~sum(1 << n for n in removed), budget)
            if trace is not None:
                mask = checker.minimise(_fewest_mappings(checker, trace, mapped, budget), budget)
                family.add(list(bits_of(mask & mapped)))
                conflict, axioms = checker.axioms_of(mask & mapped), checker.axioms_of(mask)
                yield MappingConflict(goal, entity, frozenset(conflict), frozenset(axioms))

    def _candidates(self, mapping: LogicalAxiom) -> list[tuple[float, Proposal]]:
        """Changes to it, or to one that is in all its conflicts. The least sure come first."""
        faults = self.faults(self._reasoner.coherence(self._budget))
        conflicts = [fault.conflict for fault in faults if mapping in fault.conflict]
        shared = frozenset.intersection(*conflicts) if conflicts else frozenset([mapping])
        found = [
            (confidence_of(axiom, self._settings) * share, proposal)
            for axiom in sorted(shared, key=lambda each: (each is not mapping, sort_key(each)))
            if not self._settings.keep(axiom)
            for share, proposals in ((0.5, directions(axiom)), (1.0, [removing(axiom)]))
            for proposal in proposals
        ]
        return sorted(found, key=lambda each: each[0])

    def _clears(self, mapping: LogicalAxiom, change: Change, tests: Tests) -> bool:
        reasoner, budget = self._reasoner, self._budget
        at_risk = [t for t in tests.at_risk([change], True) if t not in tests.vacuous]
        if change == Change(mapping) and not at_risk:
            return True
        mappings = {*self._settings.mappings, *(a for a in change.new if a not in reasoner.axioms)}
        sandbox = _sandbox_for(reasoner, full_coherence(reasoner, budget), budget)
        sandbox.include(at_risk)
        sandbox.suppose([change])
        if tests.broken(at_risk, sandbox):
            return False
        changed = Network(sandbox, replace(self._settings, mappings=mappings), budget)
        watched = set(change.new) if change.old is mapping else {mapping}
        faults = changed.faults(full_coherence(sandbox, budget)) if watched else []
        return all(watched.isdisjoint(fault.conflict) for fault in faults)


def _sandbox_for(reasoner: ReasonerView, coherence: Coherence, budget: Budget) -> Sandbox:
    """It holds every fault that is left once mappings are removed or weakened."""
    if coherence.inconsistency.entailed:
        return Sandbox(reasoner, reasoner.axioms)
    return Sandbox.over_module(reasoner, coherence.unsatisfiable, budget)


def _fewest_mappings(
    checker: SubsetEntailmentChecker, trace: int, mapped: int, budget: Budget
) -> int:
    """A trace none of whose correspondences can be spared, whatever else the ontologies say."""
    for number in bits_of(trace & mapped):
        if trace >> number & 1 and (trace & mapped).bit_count() > 1:
            others = (checker.everything & ~mapped | trace) ^ (1 << number)
            trace = checker.test(others, budget) or trace
    return trace
