"""Diagnostics and reports as plain data that can be pickled."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from enum import StrEnum

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.roots.dependency_graph import Status
from owl_lsp.ide.presentation.markup import Markup, Run, item, link_to, paragraph, runs_to_plain
from owl_lsp.ide.presentation.views import Explanation, Scope
from owl_lsp.ide.presentation.words import counted
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.source import Location


class Severity(StrEnum):
    """How grave a problem is, the gravest first. Only an error fails a check."""

    ERROR = "error"
    WARNING = "warning"
    INFORMATION = "information"
    HINT = "hint"


class Related(NamedTuple):
    """Another place that matters to a diagnostic, and what it says there."""

    location: Location
    message: str


class Target(NamedTuple):
    """What a quick fix must cure, and what to explain."""

    goal: LogicalAxiom
    """The entailment that is not wanted."""
    axioms: frozenset[LogicalAxiom] = frozenset()
    """Where the goal has several diagnostics, the justification of this one."""
    mapping: LogicalAxiom | None = None
    blamed: LogicalAxiom | None = None
    """The new axiom at which the diagnostic stands, and which the first fix should change."""
    lint: str = ""
    """The code of a lint that has fixes of its own."""


class Diagnostic(NamedTuple):
    """A problem with its words and its place in the present text."""

    code: str
    severity: Severity
    headline: str
    location: Location
    fingerprint: str
    """Names the problem across edits and runs, so it holds no position."""
    entity: Entity | None = None
    explanations: tuple[Explanation, ...] = ()
    notes: tuple[Related, ...] = ()
    """Other places that matter, such as the roots of a derived class."""
    target: Target | None = None
    status: Status | None = None
    """Set for an unsatisfiable entity."""
    accepted: bool = False
    is_new: bool | None = None
    """Whether the baseline lacked this fault, if there is a baseline and that is known."""
    is_echo: bool = False
    """Whether it repeats a fault on the line of a new axiom. An echo is not counted."""

    @property
    def iri(self) -> str | None:
        return self.entity.iri if self.entity else None

    @property
    def message(self) -> str:
        """Plain text on one line that stands alone."""
        stands_alone = self.status is Status.DERIVED or self.headline.endswith(".")
        clash = self.explanations[0].clash if self.explanations and not stands_alone else ""
        return runs_to_plain([Run(f"{self.headline}. {clash}" if clash else self.headline)])

    @property
    def related(self) -> list[Related]:
        """An entry for each axiom of the first justification; without one, the notes."""
        steps = self.explanations[0].steps if self.explanations else ()
        entries = [
            Related(step.guilty, runs_to_plain(step.runs) + step.remark)
            for step in steps
            if step.guilty
        ]
        return entries or [Related(at, runs_to_plain([Run(text)])) for at, text in self.notes]

    @property
    def hover(self) -> Markup | None:
        """None where the message says it all."""
        if not self.explanations and not self.notes:
            return None
        lines = [paragraph(Run(self.headline, strong=True))]
        lines += [item(0, text, " (", link_to(at), ")") for at, text in self.notes]
        for number, explanation in enumerate(self.explanations):
            if number:
                lines.append(paragraph(Run("Another reason", strong=True)))
            lines += explanation.markup.lines
        return Markup(tuple(lines))


class Verdict(StrEnum):
    """What reasoning says of the axioms that it was given."""

    WORKING = "working"
    COHERENT = "coherent"
    INCOHERENT = "incoherent"
    INCONSISTENT = "inconsistent"
    UNDECIDED = "undecided"


class LeftOut(NamedTuple):
    """How many problems of one diagnostic code kept something out of a check."""

    code: str
    number: int


class Summary(NamedTuple):
    """The state of a whole project, in the few words of a status bar."""

    verdict: Verdict
    consistent: bool | None = None
    roots: int = 0
    """Partially derived entities count as roots."""
    derived: int = 0
    is_partly_read: bool = False
    """Whether a statement or an import could not be read."""
    left_out: tuple[LeftOut, ...] = ()
    failed_tests: int = 0
    is_estimate: bool = False
    """Whether a search of all justifications might tell roots from derived entities otherwise."""

    @property
    def is_all_clear(self) -> bool:
        """Whether everything was checked, and all is well."""
        is_limited = self.is_partly_read or self.left_out or self.failed_tests
        return self.verdict is Verdict.COHERENT and not is_limited

    @property
    def limitation(self) -> str:
        """Words to follow the verdict if it is not about the whole ontology."""
        if self.is_partly_read:
            return " in what could be read"
        return " in what was checked" if self.left_out else ""

    @property
    def text(self) -> str:
        """Such as "coherent" or "3 roots, 141 derived"."""
        if self.verdict is Verdict.COHERENT:
            tests = f", but {counted(self.failed_tests, 'test')} failed" * bool(self.failed_tests)
            return f"coherent{self.limitation}{tests}"
        if self.verdict is not Verdict.INCOHERENT:
            return self.verdict.value
        counts = f"{counted(self.roots, 'root')}, {self.derived:,} derived"
        return f"{counts}, by estimate" if self.is_estimate else counts

    @property
    def plans(self) -> dict[Scope, str]:
        """The titles of the wholesale repairs that are worth offering beside quick fixes."""
        titles = {Scope.ROOTS: f"Fix all {self.roots:,} roots"} if self.roots > 1 else {}
        if self.roots + self.derived > 1 or self.consistent is False:
            titles[Scope.EVERYTHING] = "Fix everything in this ontology"
        return titles


class Report(NamedTuple):
    """All that reasoning has found in the present text. It replaces the report before it."""

    diagnostics: dict[str, list[Diagnostic]]
    """By URI. A file without any is left out."""
    summary: Summary
    entities: Mapping[Entity, Status]
    """Every entity that is known to be unsatisfiable."""
    final: bool
    """Whether the verdicts are settled. A later report on this text only adds details."""
    complete: bool
    """Whether everything was decided."""
    engines: tuple[str, ...] = ()
    """Those that decided consistency or some entity."""


def by_file(diagnostics: Iterable[Diagnostic]) -> dict[str, list[Diagnostic]]:
    grouped: dict[str, list[Diagnostic]] = {}
    for diagnostic in diagnostics:
        grouped.setdefault(diagnostic.location.uri, []).append(diagnostic)
    return grouped
