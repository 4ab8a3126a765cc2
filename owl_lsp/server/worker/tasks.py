"""The worker's units of work. Each can be interrupted, and then runs again from its caches."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.ide.analysis import Analysis
from owl_lsp.ide.curation.errors import CurationError
from owl_lsp.ide.diagnostics.report import Diagnostic, Report
from owl_lsp.ide.errors import OwlLspError
from owl_lsp.model.expressions import Entity
from owl_lsp.reasoning.interning import release_unused_terms
from owl_lsp.server.worker.messages import Answered, Ask, Finished, Found, FromWorker, Judged
from owl_lsp.server.worker.questions import Priority, WorkerServices
from owl_lsp.server.workspace_replica import ProjectKey, WorkspaceReplica
from owl_lsp.workspace.project import Project


class WorkerState:
    """The replica and the analyses that all tasks share."""

    def __init__(self, send: Callable[[FromWorker], None]) -> None:
        self.replica = WorkspaceReplica()
        self.revision = 0
        self.send = send
        self._analyses: dict[Project, Analysis] = {}
        self._sent: dict[Diagnostic, int] = {}
        self._unsatisfiable: dict[Project, frozenset[Entity]] = {}

    def analysis(self, key: ProjectKey) -> Analysis:
        project = self.replica.projects[key]
        options = self.replica.settings.options(project.config)
        if project not in self._analyses:
            self._analyses[project] = Analysis(project, options)
        self._analyses[project].options = options
        return self._analyses[project]

    def start_afresh(self) -> None:
        """An analysis that failed may be half updated, and a new one needs a new project."""
        updates, self.replica = self.replica.replay(), WorkspaceReplica()
        self._analyses, self._unsatisfiable = {}, {}
        release_unused_terms()
        self.replica.apply(updates)

    def moved_baselines(self) -> list[ProjectKey]:
        """The projects whose baseline has changed since the last call, as after a commit."""
        analyses = ((key, self._analyses.get(each)) for key, each in self.replica.projects.items())
        return [key for key, analysis in analyses if analysis and analysis.refresh_baseline()]

    def forget_closed_projects(self) -> None:
        for project in self._analyses.keys() - self.replica.projects.values():
            del self._analyses[project]
            self._unsatisfiable.pop(project, None)

    def send_report(self, key: ProjectKey, report: Report) -> None:
        """Most of a report is as before, and pickling that again would slow every edit."""
        diagnostics = [each for of_file in report.diagnostics.values() for each in of_file]
        shared = [self._sent.get(each, each) for each in diagnostics]
        self.send(Found(self.revision, key, shared, report.final))
        self._sent = {each: number for number, each in enumerate(diagnostics)}
        project, entities = self.replica.projects[key], None
        before = self._unsatisfiable.get(project)
        if before is None or report.entities.keys() != before:
            entities = self._unsatisfiable[project] = frozenset(report.entities)
        self.send(
            Judged(self.revision, key, report.summary, entities, report.final, report.complete)
        )


class Task(ABC):
    """A unit of work on one project, which starts again from its caches when interrupted."""

    def __init__(self, project: ProjectKey, priority: Priority) -> None:
        self.project = project
        self.priority = priority
        self.seconds_spent = 0.0
        """Interruptions must not lengthen the time limit."""

    @abstractmethod
    def steps(self, state: WorkerState, budget: Budget) -> Iterator[None]:
        """Yields wherever it can be left for something more urgent."""


class Check(Task):
    """The check of a project's present text. Its priority falls as more is known."""

    def steps(self, state: WorkerState, budget: Budget) -> Iterator[None]:
        for report in state.analysis(self.project).reports(budget):
            state.send_report(self.project, report)
            self.priority = _priority_after(report)
            yield


class Inquiry(Task):
    """The work of answering one question."""

    def __init__(self, ask: Ask) -> None:
        super().__init__(ask.project, ask.question.priority)
        self.ask = ask

    def steps(self, state: WorkerState, budget: Budget) -> Iterator[None]:
        number, _, question = self.ask
        services = WorkerServices(state.replica.workspace, state.analysis(self.project), budget)
        failure = None
        try:
            for value in question.answers(services):
                state.send(Answered(number, value))
                if question.has_many_answers:
                    yield
        except UndecidedError as error:
            failure = f"This stayed undecided: {error}."
        except (OwlLspError, CurationError) as error:
            failure = str(error)
        state.send(Finished(number, failure))


def _priority_after(report: Report) -> Priority:
    """What follows a final report changes no verdict, so it gives way to the user's questions."""
    if report.final:
        return Priority.DERIVED_EXPLANATIONS if report.summary.derived else Priority.PREPARATION
    return Priority.VERDICT if report.summary.consistent is None else Priority.REFINEMENT
