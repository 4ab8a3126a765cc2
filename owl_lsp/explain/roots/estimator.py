"""Estimates the parents of unsatisfiable entities, and who has a contradiction of its own."""

from __future__ import annotations

from collections.abc import Collection

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.components import components
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.names import names_in
from owl_lsp.explain.roots.evidence import Evidence, RootJustification, may_inherit
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.answers import ClassOrProperty, Coherence, unsatisfiability_axiom

Links = dict[ClassOrProperty, Collection[LogicalAxiom]]
"""From each parent to the axioms that lead to it."""

_SECOND_LOOKS = 64
"""For up to this many entities, an estimate looks beyond the first justification."""
_MOST_FROM_MODULES = 16
_MOST_OVERLAPPING = 4


class RootEstimator:
    """The working state from which a dependency graph is made.

    A justification in `own` contains none of an entity that its owner may inherit from.
    """

    def __init__(self, evidence: Evidence, coherence: Coherence) -> None:
        self.evidence = evidence
        self.coherence = coherence
        self.reason = ""
        self.own: dict[ClassOrProperty, Justification | None] = {}
        """None stands where time ran out, and the entity is only taken for a root."""
        self.needed: dict[ClassOrProperty, Links] = {}
        """The parents that structure suggests."""
        self.proven: dict[ClassOrProperty, Links] = {}
        """The parents that a justification has shown."""
        self.cores: dict[RootJustification, None] = {}

    @property
    def parents(self) -> dict[ClassOrProperty, Links]:
        return self.needed | {e: links | self.needed[e] for e, links in self.proven.items()}

    def estimate(self, budget: Budget) -> None:
        """Follows what each entity plainly needs, and examines only where that leads no further."""
        unsatisfiable, needs = self.coherence.unsatisfiable, self.evidence.reasoner.needs
        for entity in sorted(unsatisfiable, key=sort_key):
            self.needed[entity] = {
                needed: (axiom,)
                for needed, axiom in needs(entity)
                if needed in unsatisfiable and may_inherit(entity, needed)
            }
        ends = self._sink_components()
        starts = sorted((min(group, key=sort_key) for group in ends), key=sort_key)
        for entity in starts:
            self._start_from(entity, budget, from_module=len(starts) <= _MOST_FROM_MODULES)
        hidden = [entity for entity in starts if entity not in self.own]
        try:
            for look in (self._look_nearby, self._try_overlapping_cores):
                for entity in hidden if len(hidden) <= _SECOND_LOOKS else ():
                    if entity not in self.own:
                        look(entity, budget)
        except UndecidedError as error:
            self.reason = str(error)
        self._put_in_order({entity for group in ends for entity in group})

    def examine(
        self, entity: ClassOrProperty, justification: Justification, budget: Budget
    ) -> RootJustification:
        """Records what one justification shows."""
        core = self.evidence.core(entity, justification, self.coherence.unsatisfiable, budget)
        self.cores[core] = None
        for owner in core.owners:
            if self.own.get(owner) is None or core.axioms == self.evidence.justifications.get(
                owner
            ):
                self.own[owner] = core.axioms
            if core.axioms != justification and may_inherit(entity, owner):
                self.proven.setdefault(entity, {}).setdefault(owner, justification - core.axioms)
        return core

    def examine_one(self, entity: ClassOrProperty, budget: Budget) -> RootJustification:
        found = self.evidence.justification(entity, self.coherence, budget)
        return self.examine(entity, found, budget)

    def remember(self) -> None:
        """Roots show their own justification for as long as it survives."""
        shown = {entity: axioms for entity, axioms in self.own.items() if axioms is not None}
        self.evidence.justifications.update(shown)

    def _sink_components(self) -> list[list[ClassOrProperty]]:
        """The groups whose members need nothing unsatisfiable but each other."""
        needed = self.needed
        return [
            group
            for group in components(needed, needed.__getitem__)
            if not needed[group[0]]
            or (len(group) > 1 and {p for each in group for p in needed[each]} <= set(group))
        ]

    def _start_from(self, entity: ClassOrProperty, budget: Budget, *, from_module: bool) -> None:
        try:
            if entity not in self.own:
                if from_module:
                    self.evidence.justify_from_module(entity, budget)
                self.examine_one(entity, budget)
        except UndecidedError as error:
            self.reason = str(error)
            self.own.setdefault(entity, None)

    def _look_nearby(self, entity: ClassOrProperty, budget: Budget) -> None:
        """Another axiom about the same names may give it a contradiction of its own."""
        evidence = self.evidence
        if entity in evidence.searched:
            return
        known = evidence.justifications[entity]
        names = {name for axiom in known for name in names_in(axiom)}
        module = evidence.reasoner.subset_checker(unsatisfiability_axiom(entity), budget).axioms
        nearby = known.union(
            each for each in module if entity in (used := names_in(each)) and names >= {*used}
        )
        for axiom in sorted(known, key=sort_key) if nearby != known else ():
            found = evidence.within(nearby - {axiom}, entity, budget)
            if found is not None and self.examine(entity, found, budget).axioms == found:
                return
        evidence.searched.add(entity)

    def _try_overlapping_cores(self, entity: ClassOrProperty, budget: Budget) -> None:
        """What leads to one contradiction often leads to those that overlap it."""
        inherited = self.examine_one(entity, budget).axioms
        links = self.evidence.justifications[entity] - inherited
        overlapping = [
            core
            for core in self.cores
            if not core.axioms.isdisjoint(inherited)
            and not self.proven[entity].keys() >= set(core.owners)
        ]
        for core in overlapping[:_MOST_OVERLAPPING]:
            if not self.proven[entity].keys() >= set(core.owners):
                found = self.evidence.within(links | core.axioms, entity, budget)
                if found is not None:
                    self.examine(entity, found, budget)

    def _put_in_order(self, first: set[ClassOrProperty]) -> None:
        """A contradiction that a trace happened to show waits behind the roots that it needs.

        Otherwise the roots would depend on which way the reasoner went. And that a root needs
        one of its own dependants does not show that it inherits.
        """
        parents = self.parents
        led_on: set[ClassOrProperty] = set()
        for group in components(list(self.own), parents.__getitem__):
            members = set(group)
            owners = members & self.own.keys()
            if not first.isdisjoint(owners) or any(
                parent in led_on for each in group for parent in parents[each]
            ):
                led_on |= members
                for entity in owners - first:
                    del self.own[entity]
            for entity in members & self.own.keys():
                links = self.needed[entity]
                self.needed[entity] = {p: links[p] for p in links if p not in members}
