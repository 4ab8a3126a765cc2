"""What single justifications show about who inherits from whom. It outlives edits."""

from __future__ import annotations

from collections.abc import Callable, Container
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.names import predicates_in
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Class
from owl_lsp.model.terms import by_serial
from owl_lsp.reasoning.answers import Coherence, Predicate, emptiness
from owl_lsp.reasoning.entailment.subset_checker import Focus
from owl_lsp.reasoning.reasoner import Reasoner


def may_inherit(entity: Predicate, parent: Predicate) -> bool:
    """A class inherits only from classes, a property from properties too."""
    return parent is not entity and (type(parent) is Class or type(entity) is not Class)


class Core(NamedTuple):
    """A justification, and the entities that have it as their own."""

    axioms: Justification
    owners: tuple[Predicate, ...]


class Evidence:
    def __init__(self, reasoner: Reasoner) -> None:
        self.reasoner = reasoner
        self.justifications: dict[Predicate, Justification] = {}
        """The one that is shown for each entity."""
        self.owners: dict[Predicate, None] = {}
        """Those that were roots, for which that one is their own."""
        self.searched: set[Predicate] = set()
        """Those for which it is inherited, with no other nearby."""
        self._named: dict[Justification, list[Predicate]] = {}
        self._within: dict[tuple[frozenset[LogicalAxiom], Predicate], Justification | None] = {}

    def forget_what_is_gone(self) -> None:
        present = self.reasoner.axioms.__contains__
        shown = self.justifications.items()
        self.justifications = {e: axioms for e, axioms in shown if all(map(present, axioms))}
        self.owners = {entity: None for entity in self.owners if entity in self.justifications}
        self.searched &= self.justifications.keys()
        alive = {axioms for axioms in {key[0] for key in self._within} if all(map(present, axioms))}
        self._within = {key: found for key, found in self._within.items() if key[0] in alive}
        self._named = {axioms: names for axioms, names in self._named.items() if axioms in alive}

    def justification(
        self, entity: Predicate, coherence: Coherence, budget: Budget
    ) -> Justification:
        if entity not in self.justifications:
            self.justifications[entity] = frozenset(
                self.reasoner.justify(emptiness(entity), coherence.trace(entity), budget)
            )
        return self.justifications[entity]

    def core(
        self,
        entity: Predicate,
        justification: Justification,
        unsatisfiable: Container[Predicate],
        budget: Budget,
        inherits: Callable[[Predicate, Predicate], bool] = may_inherit,
    ) -> Core:
        """The justification itself if it is the entity's own, or else an ancestor's inside it."""
        while True:
            if justification not in self._named:
                self._named[justification] = predicates_in(justification)
            self._within[justification, entity] = justification
            owners = [entity]
            for other in self._named[justification]:
                if other in unsatisfiable and inherits(entity, other):
                    inner = self.within(justification, other, budget)
                    if inner == justification:
                        owners.append(other)
                    elif inner is not None:
                        entity, justification = other, inner
                        break
            else:
                return Core(justification, tuple(owners))

    def within(
        self, axioms: frozenset[LogicalAxiom], entity: Predicate, budget: Budget
    ) -> Justification | None:
        """A justification of the entity among the axioms."""
        if (axioms, entity) not in self._within:
            focus = Focus(sorted(axioms, key=by_serial), emptiness(entity), self.reasoner.strategy)
            trace = focus.test(focus.everything, budget)
            self._within[axioms, entity] = (
                None if trace is None else frozenset(focus.axioms_of(focus.minimise(trace, budget)))
            )
        return self._within[axioms, entity]
