"""What scripts get, as objects or as JSON. Lines and columns count from 1."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from owl_lsp.ide.diagnostics import Report
from owl_lsp.ide.job import Job, in_order
from owl_lsp.ide.markup import runs_to_plain
from owl_lsp.ide.views import AxiomView, Explanation, Outcome, PlanView
from owl_lsp.ide.words import KIND_NAMES


@dataclass(frozen=True)
class Unsatisfiable:
    iri: str
    kind: str
    status: str
    parents: list[str]


@dataclass(frozen=True)
class Diagnostic:
    code: str
    severity: str
    message: str
    file: str
    line: int
    column: int
    iri: str | None


@dataclass(frozen=True)
class CheckResult:
    file: str
    consistent: bool | None
    complete: bool
    logical_axioms: int
    unsatisfiable: list[Unsatisfiable]
    diagnostics: list[Diagnostic]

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
            )
            for each in in_order(report)
        ]
        consistent, count = report.summary.consistent, len(job.project.logical_axioms)
        return CheckResult(job.file, consistent, report.complete, count, unsatisfiable, diagnostics)


@dataclass(frozen=True)
class Axiom:
    text: str
    functional: str
    file: str | None
    line: int | None

    @staticmethod
    def of(job: Job, view: AxiomView) -> Axiom:
        text, at = runs_to_plain(view.runs), view.location
        file, line = (job.path_of(at.uri), at.span.start.line + 1) if at else (None, None)
        return Axiom(text, view.functional, file, line)


@dataclass(frozen=True)
class Justification:
    explains: str
    axioms: list[Axiom]


@dataclass(frozen=True)
class SharedAxiom:
    axiom: Axiom
    count: int


@dataclass(frozen=True)
class ExplainResult:
    entailed: bool | None
    complete: bool
    justifications: list[Justification]
    reason: str | None
    shared: list[SharedAxiom]
    missing: list[Axiom]
    suggestions: list[Axiom]
    smallest_repair: list[Axiom]

    @staticmethod
    def of(job: Job, stream: Iterable[Explanation | Outcome]) -> ExplainResult:
        items = list(stream)
        outcome = items.pop()
        assert isinstance(outcome, Outcome)
        justifications = [
            Justification(item.heading, _axioms(job, item.steps))
            for position in outcome.order
            if isinstance(item := items[position], Explanation)
        ]
        return ExplainResult(
            outcome.entailed,
            outcome.complete,
            justifications,
            outcome.reason or None,
            [SharedAxiom(Axiom.of(job, view), count) for view, count in outcome.shared],
            _axioms(job, outcome.missing),
            _axioms(job, outcome.suggestions),
            _axioms(job, outcome.repair),
        )


@dataclass(frozen=True)
class Change:
    file: str
    line: int
    old: str
    new: str | None


@dataclass(frozen=True)
class RepairResult:
    complete: bool
    changes: list[Change]
    repairs: bool | None
    cheapest: bool
    summary: str
    lost: list[str]
    blocked_by: list[Axiom]
    inconsistency_degree: float | None
    written: bool

    @staticmethod
    def of(job: Job, plan: PlanView, *, written: bool) -> RepairResult:
        return RepairResult(
            plan.repairs is not None,
            [
                Change(job.path_of(uri), span.start.line + 1, old, new)
                for (uri, span), old, new in plan.places
            ],
            plan.repairs,
            plan.optimal,
            plan.summary,
            list(plan.lost),
            _axioms(job, plan.blocked_by),
            plan.inconsistency_degree,
            written,
        )


def _axioms(job: Job, views: Iterable[AxiomView]) -> list[Axiom]:
    return [Axiom.of(job, view) for view in views]
