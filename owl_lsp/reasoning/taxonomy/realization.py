"""Finds the types of all individuals, with few searches for a model of them all."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model.expressions import NamedIndividual, ObjectProperty
from owl_lsp.reasoning.abox_model import ABoxModel
from owl_lsp.reasoning.dependencies import Dependency
from owl_lsp.reasoning.model_search import ModelSearch
from owl_lsp.reasoning.normalization.concepts import (
    NOMINAL,
    Concept,
    concept_of,
    conjunction,
    role_of,
    some,
)
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.tableau.graph import Graph
from owl_lsp.reasoning.tableau.search import Model
from owl_lsp.reasoning.taxonomy.subsumers import Bounds, SubsumerSearch, classes_in
from owl_lsp.reasoning.taxonomy.taxonomy import Subsumers

_LINK = ObjectProperty("urn:owl-lsp:fresh:link")
"""Leads from one new element to many individuals, so that one concept says something of each."""
_SECONDS_NEARBY = 0.25


class Realization:
    """The types of individuals in one revision of a consistent ontology.

    The model of the individuals gives the possible types, and what it derived without a choice
    is known. The rest are tested for many individuals at once.

    Invariant: an interruption loses nothing but the test that was running.
    """

    def __init__(self, reasoner: Reasoner, search: SubsumerSearch) -> None:
        self.revision = reasoner.revision
        self._engine = reasoner.engine
        self._search = search
        self._models = ModelSearch(self._engine.index, self._engine.saturation)
        self._bounds: dict[NamedIndividual, Bounds] = {}
        self._tried_nearby: set[Bounds] = set()

    def types(
        self, individuals: Iterable[NamedIndividual], budget: Budget
    ) -> Iterator[tuple[NamedIndividual, Subsumers]]:
        """Each individual as soon as it is decided. May raise `UndecidedError`."""
        self._engine.drop_leftovers(budget)
        model = self._engine.consistency(budget)
        assert isinstance(model, ABoxModel)
        pending: dict[NamedIndividual, Bounds] = {}
        for individual in individuals:
            budget.check()
            if individual not in self._bounds:
                nominal = concept_of(individual)
                self._bounds[individual] = self._bound(nominal, model.label(nominal), budget)
            pending[individual] = self._bounds[individual]
        size = len(pending)
        while True:
            for individual in [each for each, bounds in pending.items() if not bounds.open]:
                yield individual, (individual, *pending.pop(individual).known)
            if not pending:
                return
            budget.report("Finding types", len(self._bounds) - len(pending), len(self._bounds))
            group = [*pending.values()][:size]
            if self._refute(group, pending.values(), budget):
                size *= 2
            elif not self._prove_nearby(group, budget):
                if len(group) == 1:
                    self._search.close(group[0], budget)
                size = max(1, len(group) // 2)

    def known(self, individual: NamedIndividual) -> Subsumers:
        """The types that were proven so far."""
        return tuple(self._bounds[individual].known) if individual in self._bounds else ()

    def _bound(
        self, nominal: Concept, label: Mapping[Concept, Dependency] | None, budget: Budget
    ) -> Bounds:
        search = self._search
        if label is None:
            return Bounds(nominal, search.of_concept(nominal, budget).subsumers)
        # An individual that was merged by a choice shares a label that need not be its own.
        is_merged = label[nominal][0]
        facts = [nominal] if is_merged else [each for each, why in label.items() if not why[0]]
        bounds = Bounds(nominal, classes_in(facts))
        bounds.open = set(classes_in(label)) - bounds.known
        if bounds.open:
            # What a borrowed successor demands counts as a choice, though it is seldom one.
            core = facts if is_merged else (each for each in facts if each.kind != NOMINAL)
            bounds.add(classes_in(search.certain(core, budget).facts))
            search.inherit(bounds, list(bounds.known))
            search.recall(bounds)
        return bounds

    def _refute(self, group: list[Bounds], others: Iterable[Bounds], budget: Budget) -> bool:
        """Looks for one model in which no individual of the group has any of its open types."""
        link = role_of(_LINK)
        concept = conjunction(some(link, each.outside(each.open)) for each in group)
        found = self._models.solve(concept, self._engine.index.individuals, budget)
        if not isinstance(found.alone(), Model):
            return False
        for bounds in group:
            bounds.open.clear()
        if found.tableau:
            _prune(others, found.tableau.graph)
        return True

    def _prove_nearby(self, group: list[Bounds], budget: Budget) -> bool:
        """Proves the types that follow from what each individual leads to. Tells if any does."""
        is_any_proven = False
        for bounds in (each for each in group if each not in self._tried_nearby):
            for candidate in sorted(bounds.open, key=lambda each: each.iri):
                with suppress(UndecidedError):
                    share = budget.within(_SECONDS_NEARBY)
                    if candidate in bounds.open:
                        found = self._models.solve(bounds.outside([candidate]), (), share).alone()
                        if not isinstance(found, Model):
                            self._search.accept(bounds, candidate, found)
                            is_any_proven = True
                budget.check()
            self._tried_nearby.add(bounds)
        return is_any_proven


def _prune(individuals: Iterable[Bounds], graph: Graph) -> None:
    for bounds in individuals:
        if bounds.open and (node := graph.individuals.get(bounds.concept)):
            bounds.open.intersection_update(classes_in(graph.representative(node).label))
