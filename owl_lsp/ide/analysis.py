"""Everything that takes reasoning, for one project, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.roots.dependency_graph import Status
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.checker import Checker
from owl_lsp.ide.diagnostics.report import Report, Target
from owl_lsp.ide.diagnostics.unsatisfiable import nearest_to_roots_first
from owl_lsp.ide.options import Options
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.views import (
    Action,
    EntityView,
    Explanation,
    Graph,
    GraphNode,
    Outcome,
    PlanView,
    RepairRow,
    Scope,
)
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.workspace.project import Project

if TYPE_CHECKING:
    from owl_lsp.ide.inferences.inferences import Inferences

__all__ = ["Analysis", "Options"]

_MOST_ROOTS_NAMED = 20


class Analysis:
    """The checks, explanations and repairs of one project.

    It is the one consumer of the project's changes, and takes them in at every call. An iterator
    may be dropped at any point, and must be once the project changes. After a `CancelledError` the
    work done so far is kept.
    """

    def __init__(self, project: Project, options: Options | None = None) -> None:
        self.project = project
        self.options = options or Options()
        self._context = Context(project, self.options)
        self._checker = Checker(self._context)
        self._inferences: Inferences | None = None

    @property
    def context(self) -> Context:
        """In step with the present text, for features that have a module of their own."""
        return self._synced()

    @property
    def has_verdict(self) -> bool:
        """Whether the check that is running has decided anything yet."""
        return self._checker.consistent is not None or bool(self._checker.coherence.unsatisfiable)

    def refresh_baseline(self) -> bool:
        """Whether git's HEAD has moved, so that reports are due again. It runs no program."""
        history = self._context.history
        has_moved = history is not None and history.notice_commit()
        self._context.revision += has_moved
        return has_moved

    @property
    def inferences(self) -> Inferences:
        """The hierarchy, queries, and the diff of inferences."""
        from owl_lsp.ide.inferences.inferences import Inferences

        context = self._synced()
        self._inferences = self._inferences or Inferences(context)
        return self._inferences

    def reports(self, budget: Budget) -> Iterator[Report]:
        """Better and better reports on the present text. After an edit the first comes at once."""
        self._synced()
        yield from self._checker.reports(budget)

    def check(self, budget: Budget) -> Report:
        """One report, for those who wait for the end anyway."""
        self._synced()
        return self._checker.check(budget)

    def explain(
        self,
        goal: LogicalAxiom | Sequence[LogicalAxiom],
        budget: Budget,
        *,
        limit: int | None = None,
        precise: bool = False,
        cheapest_repair: bool = False,
        verbalize: bool = True,
        prove: bool = False,
    ) -> Iterator[Explanation | Outcome]:
        """The last item is the outcome. Several goals are entailed if each is."""
        from owl_lsp.ide.inquiry import Inquiry

        goals = [goal] if isinstance(goal, LogicalAxiom) else goal
        return Inquiry(self._synced(), budget, limit, verbalize, prove).explain(
            goals, precise, cheapest_repair
        )

    def mips(
        self,
        budget: Budget,
        *,
        limit: int | None = None,
        verbalize: bool = True,
        prove: bool = False,
    ) -> Iterator[Explanation | Outcome]:
        """The minimal sets of axioms that make some class or property unsatisfiable."""
        from owl_lsp.ide.inquiry import Inquiry

        return Inquiry(self._synced(), budget, limit, verbalize, prove).mips()

    def fixes(self, target: Target, budget: Budget) -> Iterator[Action]:
        """Best first. Each is checked to cure the target on its own."""
        from owl_lsp.ide.repairs.repairs import Repairs

        if target.lint:
            from owl_lsp.ide.lints.fixes import lint_fixes

            return lint_fixes(self._with_baseline(), target, budget)
        return Repairs(self._with_baseline(), budget).fixes(target)

    def plan(
        self,
        scope: Scope | Entity,
        keep: Iterable[LogicalAxiom] = (),
        remove: Iterable[LogicalAxiom] = (),
        *,
        budget: Budget,
    ) -> PlanView:
        from owl_lsp.ide.repairs.repairs import Repairs

        return Repairs(self._with_baseline(), budget, keep, remove).plan(scope)

    def repair_table(self, scope: Scope | Entity, budget: Budget) -> list[RepairRow]:
        """The suspect axioms, likeliest first. May raise `UndecidedError`."""
        from owl_lsp.ide.repairs.repairs import Repairs

        return Repairs(self._with_baseline(), budget).table(scope)

    def graph(self, budget: Budget, limit: int | None = None) -> Graph:
        context = self._synced()
        self._checker.find_roots(budget)
        graph, naming = self._checker.unsatisfiable_entities.graph, context.naming
        if graph is None:
            return Graph((), 0)
        listed = list(islice(nearest_to_roots_first(graph), limit))
        naming = naming.among(listed)
        shared = (group for group in self._checker.faults.groups if group[1:])
        faults = {
            root: (number, f"{len(group):,} roots with one cause")
            for number, group in enumerate(shared, 1)
            for root in group
        }
        nodes = [
            GraphNode(
                *self._view(entity, naming),
                status := graph.status(entity),
                parents := tuple(graph.parents(entity)),
                tuple(graph.roots_of(entity)[:_MOST_ROOTS_NAMED]),
                0 if status is Status.DERIVED else graph.dependant_count(entity),
                tuple(_texts(naming, graph.links(entity, each)) for each in parents),
                *faults.get(entity, (0, "")),
            )
            for entity in listed
        ]
        return Graph(tuple(nodes), len(graph))

    def parents(self) -> dict[Entity, Sequence[Entity]]:
        """Of each unsatisfiable entity in the last report, roots first."""
        graph = self._checker.unsatisfiable_entities.graph
        return {e: graph.parents(e) for e in nearest_to_roots_first(graph)} if graph else {}

    def superclasses(self, entity: Entity, budget: Budget) -> list[EntityView]:
        """The direct ones, or an individual's direct types. May raise `UndecidedError`."""
        return self._views(each.entity for each in self.inferences.parents(entity, budget))

    def subclasses(self, entity: Entity, budget: Budget) -> list[EntityView]:
        """The direct ones. May raise `UndecidedError`."""
        return self._views(self.inferences.subclasses(entity, budget))

    def _synced(self) -> Context:
        self._context.options = self.options
        self._context.sync()
        return self._context

    def _with_baseline(self) -> Context:
        self._synced().settle_baseline()
        return self._context

    def _view(self, entity: Entity, naming: Naming) -> EntityView:
        return EntityView(entity, naming.name(entity), self._context.places.definition(entity))

    def _views(self, entities: Iterable[Entity]) -> list[EntityView]:
        entities = list(entities)
        naming = self._context.naming.among(entities)
        views = (self._view(entity, naming) for entity in entities)
        return sorted(views, key=lambda view: view.name.strip("'").casefold())


def _texts(naming: Naming, axioms: list[LogicalAxiom]) -> tuple[str, ...]:
    return tuple(map(naming.among(axioms).text, axioms))
