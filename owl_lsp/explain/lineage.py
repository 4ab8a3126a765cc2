"""Works out the parents of unsatisfiable entities, and who has a contradiction of its own."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator

from owl_lsp.explain.components import components
from owl_lsp.explain.enumeration import Enumeration
from owl_lsp.explain.evidence import Core, Evidence, may_inherit
from owl_lsp.explain.justifications import Justification, justifications_in
from owl_lsp.explain.names import names_in
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Class
from owl_lsp.model.terms import by_serial
from owl_lsp.reasoning.answers import Coherence, Predicate, emptiness
from owl_lsp.reasoning.budget import Budget, UndecidedError
from owl_lsp.reasoning.focus import bits_of

Links = dict[Predicate, Collection[LogicalAxiom]]
"""From each parent to the axioms that lead to it."""

_SECOND_LOOKS = 64
"""For up to this many entities, an estimate looks beyond the first justification."""
_FIRST_TRY = 1.0
"""Seconds for each exact status at first, so that a hard one does not starve the others."""


class Lineage:
    def __init__(self, evidence: Evidence, coherence: Coherence) -> None:
        self.own: dict[Predicate, None] = {}
        self.reason = ""
        self._evidence = evidence
        self._reasoner = evidence.reasoner
        self._coherence = coherence
        self._needed: dict[Predicate, Links] = {}
        """The parents that structure suggests."""
        self._proven: dict[Predicate, Links] = {}
        """The parents that a justification has shown."""
        self._cores: dict[Core, None] = {}

    @property
    def parents(self) -> dict[Predicate, Links]:
        return self._needed | {e: links | self._needed[e] for e, links in self._proven.items()}

    def estimate(self, budget: Budget) -> None:
        """Follows what each entity plainly needs, and examines only where that leads no further."""
        unsatisfiable = self._coherence.unsatisfiable
        for entity in unsatisfiable:
            self._needed[entity] = {
                needed: (axiom,)
                for needed, axiom in self._reasoner.needs(entity)
                if needed in unsatisfiable and may_inherit(entity, needed)
            }
        former = [entity for entity in self._evidence.owners if entity in unsatisfiable]
        starts = [*former, *self._dead_ends()]
        for entity in starts:
            self._start_from(entity, budget)
        hidden = [entity for entity in starts if entity not in self.own]
        for entity in hidden if len(hidden) <= _SECOND_LOOKS else ():
            self._look_nearby(entity, budget)
        self._drop_circular_guesses()

    def settle(self, budget: Budget) -> None:
        """Makes every status exact, or leaves the estimate and says why."""
        groups = map(set, components(self._needed, self._needed.__getitem__))
        pending = {entity: group for group in groups for entity in sorted(group, key=by_serial)}
        total, reason = len(pending), ""
        for seconds in (_FIRST_TRY, math.inf):
            for entity, cycle in list(pending.items()):
                budget.report("Finding roots", total - len(pending), total)
                try:
                    self._settle(entity, cycle, budget.within(seconds))
                    del pending[entity]
                except UndecidedError as error:
                    reason = str(error)
                    if not budget.remaining:
                        break
        if pending:
            self.reason = reason

    def _dead_ends(self) -> Iterator[Predicate]:
        """One entity from each group whose members need nothing unsatisfiable but each other."""
        needed, defects = self._needed, self._coherence.unsatisfiable
        for group in components(needed, needed.__getitem__):
            if len(group) == 1:
                if not needed[group[0]]:
                    yield group[0]
            elif {parent for each in group for parent in needed[each]} <= set(group):
                yield min(group, key=lambda e: (defects[e].parent is not None, e.serial))

    def _start_from(self, entity: Predicate, budget: Budget) -> None:
        if entity in self.own:
            return
        try:
            found = self._evidence.justification(entity, self._coherence, budget)
            self._examine(entity, found, budget)
        except UndecidedError as error:
            self.reason = str(error)
            self.own[entity] = None

    def _examine(self, entity: Predicate, justification: Justification, budget: Budget) -> bool:
        """Records what one justification shows, and tells whether it is the entity's own."""
        evidence = self._evidence
        core = evidence.core(entity, justification, self._coherence.unsatisfiable, budget)
        self._cores[core] = None
        for owner in core.owners:
            if owner not in self.own:
                self.own[owner] = evidence.owners[owner] = None
                evidence.justifications[owner] = core.axioms
            if core.axioms != justification and may_inherit(entity, owner):
                self._proven.setdefault(entity, {}).setdefault(owner, justification - core.axioms)
        return core.axioms == justification

    def _look_nearby(self, entity: Predicate, budget: Budget) -> None:
        """Another axiom about the same names may give it a contradiction of its own."""
        evidence = self._evidence
        if entity in self.own or entity in evidence.searched:
            return
        known = evidence.justifications[entity]
        names = {name for axiom in known for name in names_in(axiom)}
        try:
            module = self._reasoner.focus(emptiness(entity), budget).axioms
            nearby = known.union(
                each for each in module if entity in (used := names_in(each)) and names >= {*used}
            )
            for axiom in sorted(known, key=by_serial) if nearby != known else ():
                found = evidence.within(nearby - {axiom}, entity, budget)
                if found is not None and self._examine(entity, found, budget):
                    return
            evidence.searched.add(entity)
        except UndecidedError as error:
            self.reason = str(error)

    def _drop_circular_guesses(self) -> None:
        """That a root needs one of its own dependants does not show that it inherits."""
        needed = self._needed
        for group in list(components(self.own, self.parents.__getitem__)):
            members = set(group)
            for entity in members & self.own.keys():
                needed[entity] = {p: link for p, link in needed[entity].items() if p not in members}

    def _settle(self, entity: Predicate, cycle: set[Predicate], budget: Budget) -> None:
        budget.check()
        if entity not in self.own:
            self._seek_own(entity, budget)
        if entity in self.own and not self._seek_inherited(entity, budget):
            self._needed[entity] = {}
        elif doubtful := cycle.intersection(self._needed[entity]):
            self._confirm_parents(entity, doubtful, budget)

    def _seek_own(self, entity: Predicate, budget: Budget) -> None:
        """Passes over whatever contains another's contradiction, which is nearly everything."""
        focus = self._reasoner.focus(emptiness(entity), budget)
        enumeration = Enumeration(focus, budget)
        module, results, seen = frozenset(focus.axioms), iter(enumeration), 0
        while entity not in self.own:
            fresh, seen = list(self._cores)[seen:], len(self._cores)
            for axioms, owners in fresh:
                if axioms <= module and any(may_inherit(entity, owner) for owner in owners):
                    self._examine_as_property(entity, axioms, budget)
                    enumeration.exclude(frozenset(bits_of(focus.mask_of(axioms))))
            if entity in self.own or (numbers := next(results, None)) is None:
                return
            self._examine(entity, frozenset(focus.axioms[number] for number in numbers), budget)

    def _examine_as_property(self, entity: Predicate, core: Justification, budget: Budget) -> None:
        """A class's contradiction does not list the properties that share it."""
        if type(entity) is not Class and any(entity in names_in(axiom) for axiom in core):
            found = self._evidence.within(core, entity, budget)
            if found is not None:
                self._examine(entity, found, budget)

    def _seek_inherited(self, entity: Predicate, budget: Budget) -> bool:
        if entity in self._proven:
            return True
        focus = self._reasoner.focus(emptiness(entity), budget)
        return not all(self._examine(entity, j, budget) for j in justifications_in(focus, budget))

    def _confirm_parents(self, entity: Predicate, doubtful: set[Predicate], budget: Budget) -> None:
        """On a cycle, the supposed parent may owe its own emptiness to the linking axiom."""
        if entity not in self._proven:
            found = self._evidence.justification(entity, self._coherence, budget)
            self._examine(entity, found, budget)
        for parent in doubtful:
            focus = self._reasoner.focus(emptiness(parent), budget)
            without = focus.everything & ~focus.mask_of(self._needed[entity][parent])
            if focus.test(without, budget) is None:
                del self._needed[entity][parent]
