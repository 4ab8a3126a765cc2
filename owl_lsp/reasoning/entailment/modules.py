"""Locality modules, read off the rules: all axioms that could take part in a clash."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.entailment.goals import reduce
from owl_lsp.reasoning.normalization.compiler import rules_of
from owl_lsp.reasoning.normalization.concepts import (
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
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.normalization.rules import (
    ConceptDisjointness,
    ConceptInclusion,
    RoleDisjointness,
    RoleInclusion,
    triggers_of,
)


def module(
    index: RuleIndex, seeds: Iterable[Concept], budget: Budget, *, individuals: bool
) -> list[LogicalAxiom]:
    """Holds every justification for the unsatisfiability of a seed.

    Whatever the rules never reach from the seeds can be taken as empty, which is
    ⊥-locality. Without `individuals`, assertions come in only once a nominal is reached,
    which is right for a consistent ontology.
    """
    return GrowingModule(index, individuals=individuals).grow(seeds, budget)


def seeds_of(goal: LogicalAxiom) -> list[Concept]:
    """Their module holds every justification of the goal."""
    reduction = reduce(goal)
    seeds = list(reduction.concepts)
    for rule in (rule for axiom in reduction.extra for rule in rules_of(axiom)):
        seeds += triggers_of(rule)
        if isinstance(rule, ConceptInclusion):
            seeds.append(rule.result)
        elif isinstance(rule, RoleInclusion | RoleDisjointness):
            seeds += [role.edge for role in rule[0]]
    return seeds


class GrowingModule:
    """A locality module that takes its seeds in several steps.

    Invariant: it holds only while the index stays as it is.
    """

    def __init__(self, index: RuleIndex, *, individuals: bool) -> None:
        self._index = index
        self._pending = [TOP]
        self._given: set[LogicalAxiom | None] = {None}
        self._axioms: set[LogicalAxiom | None] = set()
        self._reached: set[Concept] = set()
        self._waiting: dict[Concept, list[Concept]] = {}
        """The fillers of universal restrictions, under the edge that would carry them."""
        self._half_reached: set[LogicalAxiom | None] = set()
        self._has_individuals = False
        if individuals:
            self._admit_individuals()

    def grow(self, seeds: Iterable[Concept], budget: Budget) -> list[LogicalAxiom]:
        """The axioms that these seeds add."""
        self._pending += seeds
        while self._pending:
            self._run(budget)
            self._complete_chains()
            self._complete_rules()
        new = self._axioms - self._given
        self._given |= new
        return sorted((axiom for axiom in new if axiom is not None), key=sort_key)

    def _admit_individuals(self) -> None:
        if not self._has_individuals:
            self._has_individuals = True
            self._pending += self._index.individuals
            self._pending += [key.escape for key in self._index.keys]
            self._axioms.update(key.axiom for key in self._index.keys)

    def _run(self, budget: Budget) -> None:
        index, reached, pending, axioms = self._index, self._reached, self._pending, self._axioms
        while pending:
            if len(reached) & 1023 == 1023:
                budget.check()
            concept = pending.pop()
            if concept in reached:
                continue
            reached.add(concept)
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

    def _complete_chains(self) -> None:
        for chain, sup, axiom in self._index.roles.chains:
            if all(role.edge in self._reached for role in chain):
                self._axioms.add(axiom)
                self._pending += {sup.edge, sup.inverse.edge} - self._reached

    def _complete_rules(self) -> None:
        for rule in self._index.safe_rules if self._has_individuals else ():
            if self._reached.issuperset(rule.conditions()):
                self._axioms.add(rule.axiom)
                self._pending += set(rule.effects()) - self._reached

    def _reach_members(self, rules: Iterable[ConceptDisjointness]) -> None:
        for rule in rules:
            if rule.axiom in self._half_reached:
                self._axioms.add(rule.axiom)
            self._half_reached.add(rule.axiom)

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
            for rule in self._index.roles.exclusions.get(role, ()):
                members = [each for each in rule.members if each.edge in self._reached]
                if len(members) > 1:
                    self._axioms.add(rule.axiom)
        elif kind == ALL:
            if concept.role.edge in self._reached:
                yield concept.filler
            else:
                self._waiting.setdefault(concept.role.edge, []).append(concept.filler)
        else:
            named = concept.filler if kind == NOT else concept
            if named.kind == NOMINAL:
                yield named
                self._admit_individuals()
            elif named.kind == RANGE:
                self._axioms.update(*self._index.values.definitions.values())
