"""What single justifications show about who inherits from whom. It outlives edits."""

from __future__ import annotations

from collections.abc import Callable, Container
from contextlib import suppress

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.names import classes_and_properties_in
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Class
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.answers import ClassOrProperty, Coherence, unsatisfiability_axiom
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.sandbox import ReasonerView

_LARGEST_MODULE = 1000
_SECONDS_FOR_MODULE = 1.0


def may_inherit(entity: ClassOrProperty, parent: ClassOrProperty) -> bool:
    """A class inherits only from classes, a property from properties too."""
    return parent is not entity and (type(parent) is Class or type(entity) is not Class)


class RootJustification(NamedTuple):
    """A justification, and the entities that have it as their own."""

    axioms: Justification
    owners: tuple[ClassOrProperty, ...]


class Evidence:
    """The justifications found so far for one reasoner, and the tests made within them.

    After `forget_what_is_gone`, all of them consist of present axioms.
    """

    def __init__(self, reasoner: ReasonerView) -> None:
        self.reasoner = reasoner
        self.justifications: dict[ClassOrProperty, Justification] = {}
        """The one that is shown for each entity."""
        self.searched: set[ClassOrProperty] = set()
        """Those for which it is inherited, with no other nearby."""
        self._from_module: dict[
            ClassOrProperty, tuple[frozenset[LogicalAxiom], Justification | None]
        ] = {}
        self._named: dict[Justification, list[ClassOrProperty]] = {}
        self._within: dict[
            tuple[frozenset[LogicalAxiom], ClassOrProperty], Justification | None
        ] = {}

    def forget_what_is_gone(self) -> None:
        present = self.reasoner.axioms.__contains__
        shown = self.justifications.items()
        self.justifications = {e: axioms for e, axioms in shown if all(map(present, axioms))}
        self.searched &= self.justifications.keys()
        self._from_module = {e: v for e, v in self._from_module.items() if e in self.justifications}
        alive = {axioms for axioms in {key[0] for key in self._within} if all(map(present, axioms))}
        self._within = {key: found for key, found in self._within.items() if key[0] in alive}
        self._named = {axioms: names for axioms, names in self._named.items() if axioms in alive}

    def justification(
        self, entity: ClassOrProperty, coherence: Coherence, budget: Budget
    ) -> Justification:
        if entity not in self.justifications:
            self.justifications[entity] = frozenset(
                self.reasoner.justify(
                    unsatisfiability_axiom(entity), coherence.trace(entity), budget
                )
            )
        return self.justifications[entity]

    def justify_from_module(self, entity: ClassOrProperty, budget: Budget) -> None:
        """Chooses a justification that depends on the axioms alone, unless the module is large.

        One from the reasoner's trace depends on the edits that came before, and so would the roots.
        """
        if self.reasoner.strategy.engine == "hermit":
            return
        goal = unsatisfiability_axiom(entity)
        module = frozenset(self.reasoner.subset_checker(goal, budget).axioms)
        known, found = self._from_module.get(entity, (None, None))
        if known != module:
            self.searched.discard(entity)
            found = None
            if len(module) <= _LARGEST_MODULE:
                with suppress(UndecidedError):
                    found = self._search(module, entity, budget.within(_SECONDS_FOR_MODULE))
            self._from_module[entity] = module, found
        if found is not None:
            self.justifications[entity] = found

    def core(
        self,
        entity: ClassOrProperty,
        justification: Justification,
        unsatisfiable: Container[ClassOrProperty],
        budget: Budget,
        inherits: Callable[[ClassOrProperty, ClassOrProperty], bool] = may_inherit,
    ) -> RootJustification:
        """The justification itself if it is the entity's own, or else an ancestor's inside it."""
        while True:
            if justification not in self._named:
                self._named[justification] = classes_and_properties_in(justification)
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
                return RootJustification(justification, tuple(owners))

    def within(
        self, axioms: frozenset[LogicalAxiom], entity: ClassOrProperty, budget: Budget
    ) -> Justification | None:
        """A justification of the entity among the axioms."""
        if (axioms, entity) not in self._within:
            self._within[axioms, entity] = self._search(axioms, entity, budget)
        return self._within[axioms, entity]

    def _search(
        self, axioms: frozenset[LogicalAxiom], entity: ClassOrProperty, budget: Budget
    ) -> Justification | None:
        goal, strategy = unsatisfiability_axiom(entity), self.reasoner.strategy
        checker = SubsetEntailmentChecker(sorted(axioms, key=sort_key), goal, strategy)
        trace = checker.test(checker.everything, budget)
        return (
            None if trace is None else frozenset(checker.axioms_of(checker.minimise(trace, budget)))
        )
