"""The result of a check."""

from __future__ import annotations

from dataclasses import dataclass, field

from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.batch.results.check_fields import check_fields
from owl_lsp.ide.diagnostics.report import Report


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
        fields = check_fields(job, report)
        fields["unsatisfiable"] = [Unsatisfiable(**each) for each in fields["unsatisfiable"]]
        fields["diagnostics"] = [Diagnostic(**each) for each in fields["diagnostics"]]
        fields["left_out"] = [LeftOut(**each) for each in fields["left_out"]]
        return CheckResult(**fields)
