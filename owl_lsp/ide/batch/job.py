"""One file that a command or a script asks about: its project, analysis and time limit."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Protocol

from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.ide.analysis import Analysis
from owl_lsp.ide.batch.deadline import hard_deadline
from owl_lsp.ide.diagnostics.findings import FAULT_CODES
from owl_lsp.ide.diagnostics.policy import CODES
from owl_lsp.ide.diagnostics.report import Diagnostic, Report, Severity, by_file
from owl_lsp.ide.diagnostics.text_diagnostics import LEAVING_OUT, text_diagnostics
from owl_lsp.ide.errors import OwlLspError
from owl_lsp.ide.options import Options
from owl_lsp.ide.presentation.views import Explanation, Outcome, PlanView, Scope
from owl_lsp.ide.tuning import loading
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.reasoning.answers import INCONSISTENCY, ClassOrProperty, unsatisfiability_axiom
from owl_lsp.syntax.source import Location, UnreadableError
from owl_lsp.workspace.baseline import Baseline
from owl_lsp.workspace.names import NameProblem
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace

if TYPE_CHECKING:
    from owl_lsp.ide.batch.question import Question

DEFAULT_TIMEOUT = 100.0
_DEFAULT_JUSTIFICATIONS = 3
_DEFAULT_CAUSES = 10

FilePath = str | os.PathLike[str]


class OwlreadyOntology(Protocol):
    """What is used of an owlready2 ontology. It is only read."""

    base_iri: str

    def save(self, file: BinaryIO, format: str) -> object: ...


Ontology = FilePath | OwlreadyOntology


class Inputs(NamedTuple):
    """What `check`, `explain` and `repair` all take."""

    with_files: Sequence[Ontology] = ()
    mappings: Sequence[FilePath] = ()
    timeout: float | None = None
    options: Options = Options()
    progress: Callable[[str, int, int], None] | None = None
    since: str | None = None
    """The git revision that is the baseline."""

    def validate(self) -> None:
        if isinstance(self.with_files, str) or isinstance(self.mappings, str):
            raise OwlLspError("with_files and mappings are lists of files.")
        if self.options.engine not in (None, "auto", "native", "hermit"):
            raise OwlLspError("the engine must be auto, native or hermit.")


class Job:
    """The work of one command on one file.

    The time limit runs from its creation. Any method may raise `OwlLspError`. After an
    `AbandonedError`, from its creation or from `check`, its workspace must not be used again.
    """

    def __init__(
        self,
        file: Ontology,
        inputs: Inputs,
        workspace: Workspace | None = None,
        previous: Job | None = None,
    ) -> None:
        """What the previous job of the workspace found is reused if the project is the same."""
        inputs.validate()
        self.workspace = workspace or Workspace()
        self.uri, self.file = _located(file, self.workspace)
        others = dict(_located(each, self.workspace) for each in inputs.with_files)
        mappings = dict(_located(each, self.workspace) for each in inputs.mappings)
        self._given = others | mappings | {self.uri: self.file}
        self._paths: dict[str, str] = {}
        seconds = inputs.timeout
        if seconds is None:
            seconds = self.workspace.config(self.uri).timeout or DEFAULT_TIMEOUT
        self.budget = Budget(seconds, progress=inputs.progress)
        self.budget.report("Reading")
        advice = f"The limit was {seconds:g} s; raise it with --timeout SECONDS"
        self._too_late = f"the time limit ran out while the ontology was loaded. {advice}"
        with hard_deadline(self.budget, self._too_late), _user_errors(), loading():
            self.project = self.workspace.project(self.uri, others, mappings)
            self.analysis: Analysis = (
                previous.analysis
                if previous and previous.project is self.project
                else Analysis(self.project, inputs.options._replace(more_time=advice))
            )
            context = self.analysis.context
            if inputs.since is not None and context.baseline is None:
                context.set_baseline(self._baseline_at(inputs.since))

    def path_of(self, uri: str, *, as_given: bool = True) -> str:
        """As the user gave it; else from the working folder, if it lies below; else absolute."""
        if as_given and uri in self._given:
            return self._given[uri]
        if uri not in self._paths:
            path = uris.to_path(uri)
            with suppress(ValueError, OSError):
                path = path and path.relative_to(Path.cwd())
            self._paths[uri] = str(path or uri)
        return self._paths[uri]

    def place_of(self, location: Location) -> str:
        return f"{self.path_of(location.uri)}:{location.span.start.line + 1}"

    def line(self, uri: str, number: int) -> str:
        source = self.project.sources.get(uri)
        try:
            return (source or self.workspace.source(uri)).line(number)
        except UnreadableError:
            return ""

    def check(self) -> Report:
        """With the diagnostics of the text, too, and with each new fault at its new axiom."""
        with hard_deadline(self.budget, self._too_late, lambda: self.analysis.has_verdict):
            report = self.analysis.check(self.budget)
            found = text_diagnostics(self.project, self.analysis.options.limit)
        diagnostics = by_file([*_at_new_axioms(in_order(report)), *found])
        return report._replace(diagnostics=diagnostics)

    def reading_problems(self) -> list[Diagnostic]:
        """What keeps statements or whole files out of the answer."""
        codes = ("configuration", *LEAVING_OUT)
        found = text_diagnostics(self.project, 3, undeclared=False)
        return [each for each in found if each.code in codes and not each.accepted]

    def explain(self, question: Question, *, verbalize: bool) -> Iterator[Explanation | Outcome]:
        """Without `verbalize`, explanations are bare lists of axioms, which are quicker to make."""
        limit = None if question.all else question.max
        if question.mips:
            return self.analysis.mips(
                self.budget, limit=limit, verbalize=verbalize, prove=question.proof
            )
        goals = self._goals(question)
        if limit is None and not (question.all or question.smallest_repair):
            limit = _DEFAULT_CAUSES if question.inconsistency else _DEFAULT_JUSTIFICATIONS
            limit = limit if len(goals) == 1 else 1
        return self.analysis.explain(
            goals,
            self.budget,
            limit=limit,
            precise=question.precise,
            cheapest_repair=question.smallest_repair,
            verbalize=verbalize,
            prove=question.proof,
        )

    def plan(
        self, only: str | None, roots: bool, keep: Sequence[str], remove: Sequence[str]
    ) -> PlanView:
        return self.analysis.plan(
            *self.repair_request(only, roots, keep, remove), budget=self.budget
        )

    def repair_request(
        self, only: str | None, roots: bool, keep: Sequence[str], remove: Sequence[str]
    ) -> tuple[Scope | ClassOrProperty, list[LogicalAxiom], list[LogicalAxiom]]:
        """What is to be repaired, the axioms to keep, and those to remove."""
        if roots and only is not None:
            raise OwlLspError("give only one of only and roots.")
        scope = Scope.ROOTS if roots else Scope.EVERYTHING
        kept, removed = self._stated(keep), self._stated(remove)
        for axiom, text in removed.items():
            if axiom in kept:
                raise OwlLspError(f"'{text}' cannot be both kept and removed.")
            if not self.project.editable(axiom):
                raise OwlLspError(
                    f"'{text}' cannot be removed: its file is read-only or protected."
                )
        target = scope if only is None else self._class_or_property(only)
        return target, list(kept), list(removed)

    def write(self, plan: PlanView) -> bool:
        """Writes only a full repair, and tells whether any file changed."""
        from owl_lsp.workspace.vfs.writing import WriteError, write_edits

        if not (plan.repairs and plan.edits):
            return False
        try:
            write_edits(self.workspace, plan.edits)
        except WriteError as error:
            raise OwlLspError(str(error)) from None
        return True

    def _baseline_at(self, revision: str) -> Baseline:
        from owl_lsp.workspace.revision import baseline_at
        from owl_lsp.workspace.vfs.git import GitError

        self.budget.report(f"Reading {revision}")
        try:
            return baseline_at(self.project, revision)
        except (GitError, UnreadableError) as error:
            raise OwlLspError(f"cannot compare with {revision}: {error}") from None

    def _goals(self, question: Question) -> list[LogicalAxiom]:
        if question.unsatisfiable is not None:
            return [unsatisfiability_axiom(self._class_or_property(question.unsatisfiable))]
        if question.axiom is not None:
            return [self._parse(question.axiom)]
        if question.axioms_from is not None:
            return self._read_goals(question.axioms_from)
        return [INCONSISTENCY]

    def _class_or_property(self, name: str) -> ClassOrProperty:
        with _user_errors():
            entities = self.project.resolve_name(name, self.uri)
        for entity in entities:
            if isinstance(entity, ClassOrProperty):
                return entity
        raise OwlLspError(f"'{name}' is neither a class nor an object or data property.")

    def _parse(self, text: str) -> LogicalAxiom:
        try:
            axiom = self.project.parse_axiom(text, self.uri)
        except NameProblem as error:
            raise OwlLspError(f"cannot read the axiom '{text}': {error}") from None
        if not isinstance(axiom, LogicalAxiom):
            raise OwlLspError(f"'{text}' is not a logical axiom.")
        return axiom

    def _stated(self, texts: Sequence[str]) -> dict[LogicalAxiom, str]:
        found = {self._parse(text): text for text in texts}
        for axiom, text in found.items():
            if axiom not in self.project.logical_axioms:
                raise OwlLspError(f"no file states the axiom '{text}'.")
        return found

    def _read_goals(self, file: Ontology) -> list[LogicalAxiom]:
        """A workspace of its own keeps that file's declarations out of the project."""
        uri, name = _located(file, workspace := Workspace())
        with _user_errors():
            source = workspace.source(uri)
        source.set_context(self.project)
        for code, message, (_, span) in source.problems:
            if code == "syntax":
                raise OwlLspError(f"{name}:{span.start.line + 1}: {message}")
        return [axiom for axiom in source.axioms if isinstance(axiom, LogicalAxiom)]


def in_order(report: Report) -> list[Diagnostic]:
    """The gravest kinds first, and within a kind the most important."""
    severities, codes = list(Severity), list(CODES)
    found = (each for diagnostics in report.diagnostics.values() for each in diagnostics)
    return sorted(found, key=lambda d: (severities.index(d.severity), codes.index(d.code)))


def _at_new_axioms(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """A review shows only the lines that changed. Other new axioms of a fault keep one echo."""
    moved = []
    marked: set[LogicalAxiom | None] = set()
    for each in sorted(diagnostics, key=lambda each: each.is_echo):
        if each.is_echo and each.target:
            if each.target.blamed in marked:
                continue
            marked.add(each.target.blamed)
        elif each.is_new and each.code in FAULT_CODES:
            steps = (step for one in each.explanations[:1] for step in one.steps if step.is_new)
            if new := {step.location: step.axiom for step in steps if step.location}:
                each = each._replace(location=min(new))
                marked.add(new[each.location])
        moved.append(each)
    return moved


def _located(file: Ontology, workspace: Workspace) -> tuple[str, str]:
    """Its URI, and its name as the user gave it."""
    if isinstance(file, str | os.PathLike):
        return uris.from_path(file), os.fspath(file)
    from owl_lsp.ide.batch.owlready import open_ontology

    return open_ontology(file, workspace)


@contextmanager
def _user_errors() -> Iterator[None]:
    try:
        yield
    except (UnreadableError, NameProblem) as error:
        raise OwlLspError(str(error)) from None
