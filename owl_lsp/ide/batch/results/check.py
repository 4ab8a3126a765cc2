"""The result of a check."""

from __future__ import annotations

from dataclasses import dataclass, field

from owl_lsp.ide.batch.job import Job, in_order
from owl_lsp.ide.diagnostics.report import Report
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.model.axioms import DLSafeRule


@dataclass(frozen=True)
class Unsatisfiable:
    """An unsatisfiable class or property, with the IRIs of those that it inherits from."""

    iri: str
    kind: str
    status: str
    parents: list[str]


@dataclass(frozen=True)
class Diagnostic:
    """One problem at one place. Lines and columns count from 1."""

    code: str
    severity: str
    message: str
    file: str
    line: int
    column: int
    iri: str | None
    new: bool | None = None
    """With `since`, whether that revision lacked this fault."""


@dataclass(frozen=True)
class LeftOut:
    """How many problems of one diagnostic code kept something out of the check."""

    code: str
    count: int


@dataclass(frozen=True)
class CheckResult:
    """All that a check found in one ontology. It is true even if it is not `complete`."""

    file: str
    consistent: bool | None
    complete: bool
    logical_axioms: int
    unsatisfiable: list[Unsatisfiable]
    diagnostics: list[Diagnostic]
    left_out: list[LeftOut] = field(default_factory=list)
    engines: list[str] = field(default_factory=list)
    """Those that decided consistency or some entity: `native`, `hermit` or both."""
    roots_estimated: bool = False
    """Whether `exact_roots` might give other statuses."""

    @staticmethod
    def of(job: Job, report: Report) -> CheckResult:
        unsatisfiable = [
            Unsatisfiable(
                entity.iri,
                KIND_NAMES[type(entity)].replace(" ", "-"),
                report.entities[entity].value,
                [parent.iri for parent in parents],
            )
            for entity, parents in job.analysis.parents().items()
        ]
        diagnostics = [
            Diagnostic(
                each.code,
                each.severity.value,
                each.message,
                job.path_of(each.location.uri),
                each.location.span.start.line + 1,
                each.location.span.start.column + 1,
                each.iri,
                each.is_new,
            )
            for each in in_order(report)
        ]
        consistent = report.summary.consistent
        count = sum(not isinstance(each, DLSafeRule) for each in job.project.logical_axioms)
        return CheckResult(
            job.file,
            consistent,
            report.complete,
            count,
            unsatisfiable,
            diagnostics,
            [LeftOut(*each) for each in report.summary.left_out],
            list(report.engines),
            report.summary.is_estimate,
        )
