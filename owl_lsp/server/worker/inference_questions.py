"""Questions on the hierarchy, on queries and on the diff. All wait for the diagnostics."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from owl_lsp.ide.inferences.views import Ask, DiffView, HierarchyNode, Level, QueryView
from owl_lsp.model.expressions import ClassExpression, Entity
from owl_lsp.server.worker.questions import Priority, Question, WorkerServices


@dataclass
class Children(Question[Level]):
    """One page of an entity's children. Without a parent, the top entities of that kind."""

    priority = Priority.INFERENCE
    parent: Entity | None
    kind: type[Entity]
    inferred: bool
    offset: int
    limit: int

    def answers(self, services: WorkerServices) -> Iterator[Level]:
        yield services.analysis.inferences.children(
            self.parent,
            services.budget,
            inferred=self.inferred,
            kind=self.kind,
            offset=self.offset,
            limit=self.limit,
        )


@dataclass
class PathTo(Question[list[HierarchyNode]]):
    """One way from the top of the hierarchy down to an entity."""

    priority = Priority.INFERENCE
    entity: Entity
    inferred: bool

    def answers(self, services: WorkerServices) -> Iterator[list[HierarchyNode]]:
        yield services.analysis.inferences.path(
            self.entity, services.budget, inferred=self.inferred
        )


@dataclass
class ParentsForHover(Question[list[HierarchyNode]]):
    """An entity's direct parents or types, which the user has not asked for."""

    priority = Priority.UNASKED_QUESTION
    entity: Entity

    def answers(self, services: WorkerServices) -> Iterator[list[HierarchyNode]]:
        yield services.analysis.inferences.parents(self.entity, services.budget)


@dataclass
class Query(Question[QueryView]):
    """The entities that stand in some relation to a class expression."""

    priority = Priority.INFERENCE
    expression: ClassExpression
    ask: Ask
    direct: bool
    limit: int

    def answers(self, services: WorkerServices) -> Iterator[QueryView]:
        yield services.analysis.inferences.query(
            self.expression, self.ask, services.budget, direct=self.direct, limit=self.limit
        )


class Diff(Question[DiffView | None]):
    """The inferences that have changed since the baseline, if there is one."""

    priority = Priority.INFERENCE

    def answers(self, services: WorkerServices) -> Iterator[DiffView | None]:
        yield services.analysis.inferences.diff(services.budget)


class DiffForLenses(Diff):
    """The diff that the user has not asked for, which therefore waits for all other work."""

    priority = Priority.UNASKED_DIFF
