"""The findings about unsatisfiable classes and properties, kept up across edits."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.interruption import interrupted_when
from owl_lsp.explain.justifications.justifications import Justification, Justifications
from owl_lsp.explain.roots.dependency_graph import (
    DependencyGraph,
    Status,
    dependency_graph,
    quick_exact_graph,
)
from owl_lsp.explain.roots.root_search import module_of
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import Finding, capped, subject_of
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.ide.presentation.words import counted, some_of
from owl_lsp.model.expressions import Class, Entity
from owl_lsp.reasoning.answers import ClassOrProperty, Coherence, unsatisfiability_axiom
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.syntax.source import START, Location

_DERIVED = "derived-unsatisfiable"
_MOST_KEPT = 200
_ROOTS_WITH_MORE_REASONS = 8
_MOST_REASONS = 3
_SECONDS_FOR_MORE_REASONS = 0.1


class UnsatisfiableEntities:
    """The status of every unsatisfiable entity, and findings for those that are listed.

    Methods that take a budget may raise `UndecidedError`, and then keep what they have.
    """

    def __init__(self, context: Context) -> None:
        self.statuses: dict[Entity, Status] = {}
        self.is_estimate = False
        """Whether `statuses` may differ from the exact ones."""
        self.graph: DependencyGraph | None = None
        self._context = context
        self._shown: dict[ClassOrProperty, Finding] = {}
        self._counts: list[Finding] = []
        self._estimate: DependencyGraph | None = None
        self._basis: object = None
        """All that the roots of this revision depend on, if that was worth finding."""
        self._settled: tuple[object, DependencyGraph] | None = None
        """A basis and the graph that came of the try for exact statuses."""

    @property
    def findings(self) -> list[Finding]:
        return [*self._shown.values(), *self._counts]

    def keep_known(self, reasoner: Reasoner, known: Coherence, budget: Budget) -> bool:
        """Drops what is no longer known, adds what the edit named. Tells if it dropped any."""
        unsatisfiable_entities, before = known.unsatisfiable, self._shown
        statuses = {
            entity: status
            for entity, status in self.statuses.items()
            if entity in unsatisfiable_entities
        }
        shown = {
            entity: finding
            for entity, finding in before.items()
            if entity in unsatisfiable_entities
        }
        is_whole = len(shown) == len(before)
        for entity, finding in shown.items():
            if not finding.survives(reasoner.axioms):
                shown[entity], is_whole = finding._replace(justifications=()), False
        for entity in filter(unsatisfiable_entities.__contains__, self._context.just_named):
            if entity not in statuses:
                inherits = any(needed in statuses for needed, _ in reasoner.needs(entity))
                statuses[entity] = Status.DERIVED if inherits else Status.ROOT
            finding = shown.get(entity) or _finding(entity, statuses[entity], ())
            if not finding.justifications:
                with suppress(UndecidedError):
                    axioms = reasoner.justify(
                        unsatisfiability_axiom(entity), known.trace(entity), budget
                    )
                    finding = self._with(finding, frozenset(axioms), budget)
            shown[entity] = finding
        if not statuses.keys() >= self.statuses.keys():
            self._counts = []
        self.statuses, self._shown = statuses, shown
        return not is_whole

    def find_roots(
        self, reasoner: Reasoner, coherence: Coherence, budget: Budget, patience: float = math.inf
    ) -> None:
        """What was found before still holds if the entities and their module are as they were.

        If exact statuses take more seconds than `patience`, they are left to `settle_roots`.
        """
        options, basis = self._context.options, self._basis_of(reasoner, coherence, budget)
        if basis is not None and self._settled and self._settled[0] == basis:
            self._basis = basis
            self._show(self._settled[1], budget)
            return
        graph = dependency_graph(reasoner, coherence, budget, options.exact_roots, self._estimate)
        self._estimate = self.graph = graph
        self._basis, self._settled = basis, None
        # Showing the estimate first makes statuses flicker, so that is only for where it stayed.
        if options.exact_roots or not graph.complete or (self.is_estimate and basis):
            self._show(graph, budget)
        else:
            end = time.monotonic() + (math.inf if basis is None else patience)
            with interrupted_when(lambda: time.monotonic() > end, budget) as share:
                graph = self._settle(graph, reasoner, coherence, share)
            self._show(graph, budget)
        if not graph.complete:
            raise UndecidedError(graph.reason)

    def settle_roots(self, reasoner: Reasoner, coherence: Coherence, budget: Budget) -> None:
        """Tries for exact statuses, if `find_roots` has put that off."""
        estimate = self._estimate
        if self._basis is not None and estimate is not None and estimate.complete:
            if self._settled is None:
                self._settle(estimate, reasoner, coherence, budget)
            if self._settled and self._settled[1] is not self.graph:
                self._show(self._settled[1], budget)

    def explain_all(self, budget: Budget) -> None:
        if self.graph is not None:
            self._explain(self.graph, self._shown, list(self._shown), budget)

    def find_more_reasons(self, reasoner: Reasoner, budget: Budget) -> None:
        """Further justifications of the first roots, as far as they come cheaply."""
        roots = (each for each in self._shown.items() if each[1].status is not Status.DERIVED)
        for entity, finding in list(islice(roots, _ROOTS_WITH_MORE_REASONS)):
            self._shown[entity] = self._with_more(finding, reasoner, budget)

    def _settle(
        self, estimate: DependencyGraph, reasoner: Reasoner, coherence: Coherence, budget: Budget
    ) -> DependencyGraph:
        exact = None if estimate.is_exact else quick_exact_graph(reasoner, coherence, budget)
        self._settled = self._basis, estimate if exact is None else exact
        return self._settled[1]

    def _basis_of(self, reasoner: Reasoner, coherence: Coherence, budget: Budget) -> object:
        """None where it would not pay to keep the roots across edits."""
        entities, options = frozenset(coherence.unsatisfiable), self._context.options
        if not (options.expects_edits and 1 < len(entities) <= _MOST_KEPT):
            return None
        with suppress(UndecidedError):
            module = module_of(reasoner, entities, budget)
            return reasoner, options.exact_roots, entities, frozenset(module)
        return None

    def _show(self, graph: DependencyGraph, budget: Budget) -> None:
        """Nothing changes until the roots are explained, so that a cancellation shows nothing."""
        context, shown, counts = self._context, {}, []
        statuses: dict[Entity, Status] = {entity: graph.status(entity) for entity in graph}
        named = [entity for entity in context.just_named if entity in statuses]
        mixed = {root for e in graph if not isinstance(e, Class) for root in graph.roots_of(e)}
        for code, entities in _by_code(graph, statuses).items():
            listed, rest = capped(code, entities, subject_of, context.policy, context.options.limit)
            extra = [e for e in named if _code(e, statuses[e]) == code and e not in listed]
            for entity in listed + extra:
                shown[entity] = self._described(graph, entity, mixed)
            if rest > len(extra):
                counts.append(_count(code, rest - len(extra)))
        urgent = [
            entity
            for entity in shown
            if statuses[entity] is not Status.DERIVED or entity in named or self._is_remote(entity)
        ]
        failure = None
        try:
            self._explain(graph, shown, urgent, budget)
        except UndecidedError as error:
            failure = error
        self.graph, self.statuses, self._shown, self._counts = graph, statuses, shown, counts
        self.is_estimate = not graph.is_exact
        if failure:
            raise failure

    def _described(
        self, graph: DependencyGraph, entity: ClassOrProperty, mixed: set[ClassOrProperty]
    ) -> Finding:
        """`mixed` has the roots from which a property derives."""
        status, roots = graph.status(entity), graph.roots_of(entity)
        noun = "entity" if entity in mixed else "class"
        finding = _finding(entity, status, _standing(graph, entity, roots, noun))
        earlier = self._shown.get(entity)
        return finding._replace(
            justifications=earlier.justifications if earlier else (),
            notes=tuple((root, ("Fix ", root, " first")) for root in roots[:5])
            if status is Status.DERIVED
            else (),
        )

    def _is_remote(self, entity: ClassOrProperty) -> bool:
        """Whether it takes a justification to find a place that the user can edit."""
        context = self._context
        editable = [context.places.is_text(Location(uri, START)) for uri in context.project.sources]
        if all(editable) or not any(editable):
            return False
        definition = context.places.definition(entity)
        return definition is None or not context.places.is_text(definition)

    def _explain(
        self,
        graph: DependencyGraph,
        shown: dict[ClassOrProperty, Finding],
        entities: list[ClassOrProperty],
        budget: Budget,
    ) -> None:
        for done, entity in enumerate(entities):
            budget.report("Explaining", done, len(entities))
            finding = shown[entity]
            if finding.status is not Status.DERIVED or not finding.justifications:
                shown[entity] = self._with(finding, graph.justification(entity, budget), budget)

    def _with(self, finding: Finding, first: Justification, budget: Budget) -> Finding:
        assert finding.target is not None
        self._context.verbalizations.verbalize(finding.target.goal, first, budget)
        others = [each for each in finding.justifications[1:] if each != first]
        return finding._replace(justifications=(first, *others))

    def _with_more(self, finding: Finding, reasoner: Reasoner, budget: Budget) -> Finding:
        assert finding.target is not None
        goal, found = finding.target.goal, list(finding.justifications)
        if len(found) < _MOST_REASONS:
            share = budget.within(_SECONDS_FOR_MORE_REASONS)
            others = (each for each in Justifications(reasoner, goal, share) if each not in found)
            found += list(islice(others, _MOST_REASONS - len(found)))
            for justification in found:
                self._context.verbalizations.verbalize(goal, justification, budget)
        return finding._replace(justifications=tuple(found))


def is_unsatisfiable(entity: Entity) -> Sentence:
    return (*(() if isinstance(entity, Class) else ("The property ",)), entity, " is unsatisfiable")


def _code(entity: Entity, status: Status) -> str:
    return _DERIVED if status is Status.DERIVED else root_code(entity)


def root_code(entity: Entity) -> str:
    return "unsatisfiable-class" if isinstance(entity, Class) else "unsatisfiable-property"


def _by_code(
    graph: DependencyGraph, statuses: dict[Entity, Status]
) -> dict[str, list[ClassOrProperty]]:
    groups: dict[str, list[ClassOrProperty]] = {}
    for entity in nearest_to_roots_first(graph):
        groups.setdefault(_code(entity, statuses[entity]), []).append(entity)
    return groups


def nearest_to_roots_first(graph: DependencyGraph) -> Iterator[ClassOrProperty]:
    order, seen = list(graph.roots), set(graph.roots)
    for entity in order:
        yield entity
        fresh = [child for child in graph.children(entity) if child not in seen]
        seen.update(fresh)
        order += sorted(fresh, key=lambda each: each.iri)


def _finding(entity: ClassOrProperty, status: Status, standing: Sentence) -> Finding:
    return Finding(
        _code(entity, status),
        subject_of(entity),
        (*is_unsatisfiable(entity), *standing),
        (entity,),
        Target(unsatisfiability_axiom(entity)),
        entity=entity,
        status=status,
    )


def _standing(
    graph: DependencyGraph, entity: ClassOrProperty, roots: list[ClassOrProperty], noun: str
) -> Sentence:
    status = graph.status(entity)
    if status is Status.DERIVED:
        return (" (derived; fix ", *some_of(roots), " first)") if roots else (" (derived)",)
    words: Sentence = (" (root",)
    if status is Status.PARTIALLY_DERIVED:
        words += (", and partly derived from ", *some_of(roots or graph.parents(entity)))
    if count := graph.dependant_count(entity):
        words += (f"; {counted(count, noun)} derive{'s' * (count == 1)} from it",)
    return (*words, ")")


def _count(code: str, number: int) -> Finding:
    if code == _DERIVED:
        headline = f"Not listed: {counted(number, 'more derived entity')}. Fix the roots first"
    else:
        headline = f"Not listed: {counted(number, 'more root')}, with fewer dependants than these"
    return Finding(code, "", (headline,))
