"""Cycles in the stated hierarchies of classes and properties, kept up to date across edits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Final, NamedTuple

from owl_lsp.algorithms.components import components
from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Entity
from owl_lsp.model.terms import sort_key
from owl_lsp.model.vocabulary import NOTHING, THING

_INCLUSIONS: Final = {ax.SubClassOf, ax.SubObjectPropertyOf, ax.SubDataPropertyOf}
_EQUIVALENCES: Final = {
    ax.EquivalentClasses,
    ax.EquivalentObjectProperties,
    ax.EquivalentDataProperties,
}


class Cycle(NamedTuple):
    """Entities that plain inclusions between names put below each other."""

    members: Sequence[Entity]
    """All that are below each other."""
    axioms: Sequence[ax.LogicalAxiom]
    """A shortest way round from the first member."""


class Cycles:
    """The stated hierarchies, with their strongly connected components.

    Invariant: only the components of `_touched` entities can be out of date.
    """

    def __init__(self) -> None:
        self._inclusions: dict[Entity, list[ax.LogicalAxiom]] = {}
        """Those that put each entity below another."""
        self._equated: dict[Entity, set[ax.LogicalAxiom]] = {}
        self._cycles: dict[Entity, Cycle] = {}
        """Each stands under all its members."""
        self._touched: dict[Entity, None] = {}

    def update(self, added: Iterable[ax.LogicalAxiom], removed: Iterable[ax.LogicalAxiom]) -> None:
        for axiom in removed:
            self._change(axiom, present=False)
        for axiom in added:
            self._change(axiom, present=True)

    def find(self) -> list[Cycle]:
        """Those whose members are not all stated to be equivalent anyway."""
        cycles = self._cycles
        starts = list(self._touched)
        for entity in self._touched:
            for member in cycles[entity].members if entity in cycles else ():
                starts.append(member)
                del cycles[member]
        self._touched = {}
        for group in components(starts, self._above):
            known = cycles.get(group[0])
            if len(group) > (len(known.members) if known else 1):
                members = sorted(group, key=sort_key)
                cycles.update(dict.fromkeys(group, Cycle(members, self._way_round(members))))
        found = [cycle for entity, cycle in cycles.items() if entity is cycle.members[0]]
        unstated = (cycle for cycle in found if not self._all_equated(cycle.members))
        return sorted(unstated, key=lambda cycle: sort_key(cycle.members[0]))

    def stated_equal(self, entity: Entity) -> set[Entity]:
        """All that stated equivalences and cycles lead to from it. Call `find` first."""
        reached, pending = {entity}, [entity]
        for each in pending:
            named = [part for axiom in self._equated.get(each, ()) for part in axiom.parts]
            named += self._cycles[each].members if each in self._cycles else ()
            fresh = {other for other in named if isinstance(other, Entity)} - reached
            reached |= fresh
            pending += fresh
        return reached

    def _above(self, entity: Entity) -> list[Entity]:
        inclusions = self._inclusions.get(entity)
        return [axiom.fields[1] for axiom in inclusions] if inclusions else []

    def _change(self, axiom: ax.LogicalAxiom, present: bool) -> None:
        if type(axiom) in _INCLUSIONS:
            sub, sup = axiom.fields
            named = sub._is_entity and sup._is_entity
            if named and sub is not sup and sub is not THING and sub is not NOTHING:
                inclusions = self._inclusions.get(sub)
                if inclusions is None:
                    inclusions = self._inclusions[sub] = []
                if present:
                    inclusions.append(axiom)
                elif axiom in inclusions:
                    self._inclusions[sub] = [each for each in inclusions if each is not axiom]
                if present or sub in self._cycles:
                    self._touched[sub] = None
        elif type(axiom) in _EQUIVALENCES:
            names = [each for each in axiom.fields[0] if each._is_entity]
            for name in names if len(names) > 1 else ():
                stated = self._equated.setdefault(name, set())
                (stated.add if present else stated.discard)(axiom)

    def _way_round(self, members: Sequence[Entity]) -> list[ax.LogicalAxiom]:
        inside, start = set(members), members[0]
        reached_by: dict[Entity, ax.LogicalAxiom] = {}
        pending = [start]
        for entity in pending:
            for axiom in self._inclusions[entity]:
                higher = axiom.fields[1]
                if higher in inside and higher not in reached_by:
                    reached_by[higher] = axiom
                    pending.append(higher)
        way: list[ax.LogicalAxiom] = []
        entity = start
        while not way or entity is not start:
            way.append(reached_by[entity])
            entity = way[-1].fields[0]
        return way[::-1]

    def _all_equated(self, members: Sequence[Entity]) -> bool:
        reached, pending = {members[0]}, [members[0]]
        for entity in pending:
            for axiom in self._equated.get(entity, ()):
                fresh = {each for each in axiom.parts if isinstance(each, Entity)} - reached
                reached |= fresh
                pending += fresh
        return reached.issuperset(members)
