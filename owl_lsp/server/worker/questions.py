"""What the server can ask the worker. A question that is interrupted is answered again later."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, ClassVar, Generic, NamedTuple, TypeVar

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.ide.presentation.views import (
    Action,
    EntityView,
    Explanation,
    Graph,
    Outcome,
    PlanView,
    RepairRow,
    Scope,
)
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.reasoning.answers import ClassOrProperty
from owl_lsp.workspace.workspace import Workspace

if TYPE_CHECKING:
    from owl_lsp.ide.analysis import Analysis
    from owl_lsp.ide.repairs.questions import QuestionView, SavedAnswers
    from owl_lsp.workspace.imports.fetch import Fetched

A = TypeVar("A", covariant=True)
Replies = tuple[tuple[LogicalAxiom, bool | None], ...]
"""The user's answers: whether each axiom should hold, if the user knows."""


class Priority(IntEnum):
    """How urgent a task is. Work gives way to work with a lower number."""

    PARTIAL_COHERENCE = 0
    QUICK_QUESTION = 1
    VERDICT = 2
    PLANNING = 3
    ENUMERATION = 4
    REFINEMENT = 5
    INFERENCE = 6
    UNASKED_QUESTION = 7
    DERIVED_EXPLANATIONS = 8
    UNASKED_DIFF = 9
    PREPARATION = 10


class WorkerServices(NamedTuple):
    """What a question is answered with."""

    workspace: Workspace
    analysis: Analysis
    budget: Budget


class Question(ABC, Generic[A]):
    """Something to work out in the worker. Its answers, of type A, can be pickled."""

    priority: ClassVar[Priority] = Priority.QUICK_QUESTION
    has_many_answers: ClassVar[bool] = False

    @abstractmethod
    def answers(self, services: WorkerServices) -> Iterator[A]:
        """Leaves out what an earlier, interrupted call gave."""


@dataclass
class Fixes(Question[Action]):
    """The quick fixes for a target, the best first."""

    has_many_answers = True
    target: Target
    _given: set[str] = field(default_factory=set)

    def answers(self, services: WorkerServices) -> Iterator[Action]:
        for action in services.analysis.fixes(self.target, services.budget):
            if action.title not in self._given:
                self._given.add(action.title)
                yield action


@dataclass
class Explanations(Question[Explanation | Outcome]):
    """The justifications of a goal. The last answer is the outcome."""

    priority = Priority.ENUMERATION
    has_many_answers = True
    goal: LogicalAxiom
    limit: int | None = None
    precise: bool = False
    in_baseline: bool = False
    """Whether to explain why the goal held before the changes that the diff shows."""
    prove: bool = False
    _given: dict[Explanation, int] = field(default_factory=dict)

    def answers(self, services: WorkerServices) -> Iterator[Explanation | Outcome]:
        positions: list[int] = []
        analysis, budget = services.analysis, services.budget
        if self.in_baseline:
            found = analysis.inferences.explain_lost(self.goal, budget, self.limit)
        else:
            found = analysis.explain(
                self.goal, budget, limit=self.limit, precise=self.precise, prove=self.prove
            )
        for each in found:
            if isinstance(each, Outcome):
                order = [*(positions[number] for number in each.order), *self._given.values()]
                yield each._replace(order=tuple(dict.fromkeys(order)))
                return
            # The proof of one justification may differ when it is worked out again.
            key = each._replace(proof=None)
            if key not in self._given:
                self._given[key] = len(self._given)
                yield each
            positions.append(self._given[key])


@dataclass
class Plan(Question[PlanView]):
    """A repair of the subject that keeps and removes the given axioms."""

    priority = Priority.PLANNING
    subject: Scope | ClassOrProperty
    keep: tuple[LogicalAxiom, ...] = ()
    remove: tuple[LogicalAxiom, ...] = ()
    replies: Replies = ()

    def answers(self, services: WorkerServices) -> Iterator[PlanView]:
        analysis, budget = services.analysis, services.budget
        if self.replies:
            from owl_lsp.ide.repairs.questions import plan_so_far

            yield plan_so_far(
                analysis.context, self.subject, self.replies, budget, self.keep, self.remove
            )
        else:
            yield analysis.plan(self.subject, self.keep, self.remove, budget=budget)


@dataclass
class RepairTable(Question[list[RepairRow]]):
    """The axioms that take part in the subject's faults."""

    priority = Priority.PLANNING
    subject: Scope | ClassOrProperty

    def answers(self, services: WorkerServices) -> Iterator[list[RepairRow]]:
        yield services.analysis.repair_table(self.subject, services.budget)


@dataclass
class DependencyGraph(Question[Graph]):
    """The unsatisfiable entities, with what each inherits its fault from."""

    limit: int

    def answers(self, services: WorkerServices) -> Iterator[Graph]:
        yield services.analysis.graph(services.budget, self.limit)


@dataclass
class Relatives(Question[list[EntityView]]):
    """An entity's direct parents or children in the inferred hierarchy."""

    entity: Entity
    upwards: bool

    def answers(self, services: WorkerServices) -> Iterator[list[EntityView]]:
        find = services.analysis.superclasses if self.upwards else services.analysis.subclasses
        yield find(self.entity, services.budget)


@dataclass
class NextQuestion(Question["QuestionView | PlanView"]):
    """The question to put to the user next. Once there is none, it is the plan."""

    priority = Priority.PLANNING
    plan: Plan

    def answers(self, services: WorkerServices) -> Iterator[QuestionView | PlanView]:
        from owl_lsp.ide.repairs.questions import next_step

        plan, context = self.plan, services.analysis.context
        yield next_step(
            context, plan.subject, plan.replies, services.budget, plan.keep, plan.remove
        )


@dataclass
class SaveAnswers(Question["SavedAnswers"]):
    """The text of owl-lsp.toml with the user's answers as tests."""

    replies: Replies

    def answers(self, services: WorkerServices) -> Iterator[SavedAnswers]:
        from owl_lsp.ide.repairs.questions import saved_answers

        yield saved_answers(services.analysis.context, self.replies)


@dataclass
class Fetch(Question[list["Fetched"]]):
    """A download of the unresolved imports.

    It changes the workspace and waits for the network, so it gets a worker of its own.
    """

    uri: str

    def answers(self, services: WorkerServices) -> Iterator[list[Fetched]]:
        from owl_lsp.workspace.imports.fetch import fetch_imports

        def progress(iri: str, received: int) -> None:
            services.budget.report(f"Downloading {iri}: {received // 1000:,} kB")

        yield fetch_imports(services.workspace, self.uri, progress)
