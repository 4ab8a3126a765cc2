"""Locality modules, read off the rules: all axioms that could take part in a clash."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.terms import by_serial
from owl_lsp.reasoning.budget import Budget
from owl_lsp.reasoning.concepts import (
    ALL,
    AND,
    EDGE,
    NOMINAL,
    NOT,
    OR,
    RANGE,
    SELF,
    SOME,
    TOP,
    Concept,
)
from owl_lsp.reasoning.index import Index
from owl_lsp.reasoning.rules import Exclusion


def module(
    index: Index, seeds: Iterable[Concept], budget: Budget, *, individuals: bool
) -> list[LogicalAxiom]:
    """Holds every justification for the emptiness of a seed.

    Whatever the rules never reach from the seeds can be taken as empty, which is
    ⊥-locality. Without `individuals`, assertions come in only once a nominal is reached,
    which is right for a consistent ontology.
    """
    walk = _Walk(index, [TOP, *seeds])
    if individuals:
        walk.admit_individuals()
    while walk.pending:
        walk.run(budget)
        walk.complete_chains()
    return sorted((axiom for axiom in walk.axioms if axiom is not None), key=by_serial)


class _Walk:
    def __init__(self, index: Index, seeds: list[Concept]) -> None:
        self.index = index
        self.pending = seeds
        self.axioms: set[LogicalAxiom | None] = set()
        self._reached: set[Concept] = set()
        self._waiting: dict[Concept, list[Concept]] = {}
        """The fillers of universal restrictions, under the edge that would carry them."""
        self._half_reached: set[int] = set()
        self._has_individuals = False

    def admit_individuals(self) -> None:
        if not self._has_individuals:
            self._has_individuals = True
            self.pending += self.index.individuals
            self.pending += [key.escape for key in self.index.keys]
            self.axioms.update(key.axiom for key in self.index.keys)

    def run(self, budget: Budget) -> None:
        index, reached, pending, axioms = self.index, self._reached, self.pending, self.axioms
        while pending:
            concept = pending.pop()
            if concept in reached:
                continue
            reached.add(concept)
            if not len(reached) & 1023:
                budget.check()
            rules = index.told.get(concept, [])
            if partners := index.pairs.get(concept):
                rules = rules + [
                    rule for each in partners.keys() & reached for rule in partners[each]
                ]
            for _, _, result, axiom in rules:
                axioms.add(axiom)
                pending.append(result)
            if concept in index.exclusions:
                self._reach_members(index.exclusions[concept])
            if concept.kind >= EDGE:
                pending += [*self._parts(concept)]

    def complete_chains(self) -> None:
        for word, sup, axiom in self.index.roles.chains:
            if all(role.edge in self._reached for role in word):
                self.axioms.add(axiom)
                self.pending += {sup.edge, sup.inverse.edge} - self._reached

    def _reach_members(self, rules: Iterable[Exclusion]) -> None:
        for rule in rules:
            if id(rule) in self._half_reached:
                self.axioms.add(rule.axiom)
            self._half_reached.add(id(rule))

    def _parts(self, concept: Concept) -> Iterator[Concept]:
        kind = concept.kind
        if kind in (AND, OR):
            yield from concept.operands
        elif kind in (SOME, SELF):
            yield concept.role.edge
            if kind == SOME:
                yield concept.filler
        elif kind == EDGE:
            role = concept.role
            yield role.inverse.edge
            if not role.is_data:
                # Merging two nodes can close any edge into a loop.
                yield role.loop
            yield from self._waiting.pop(concept, ())
            for rule in self.index.roles.exclusions.get(role, ()):
                members = [each for each in rule.members if each.edge in self._reached]
                if len(members) > 1:
                    self.axioms.add(rule.axiom)
        elif kind == ALL:
            if concept.role.edge in self._reached:
                yield concept.filler
            else:
                self._waiting.setdefault(concept.role.edge, []).append(concept.filler)
        else:
            named = concept.filler if kind == NOT else concept
            if named.kind == NOMINAL:
                yield named
                self.admit_individuals()
            elif named.kind == RANGE:
                self.axioms.update(*self.index.values.definitions.values())
