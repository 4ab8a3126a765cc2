"""A plan for a repair."""

from __future__ import annotations

from dataclasses import dataclass, field

from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.batch.results.explain import Axiom, axioms_of
from owl_lsp.ide.presentation.views import PlanView


@dataclass(frozen=True)
class Change:
    """One place that a plan edits. Invariant: `new` is None where the axiom is removed."""

    file: str
    line: int
    old: str
    new: str | None
    reason: str = field(default="", compare=False)


@dataclass(frozen=True)
class RepairResult:
    """A plan as JSON and the API give it. Invariant: only a full repair is ever written."""

    complete: bool
    changes: list[Change]
    repairs: bool | None
    cheapest: bool
    summary: str
    lost: list[str]
    blocked_by: list[Axiom]
    inconsistency_degree: float | None
    written: bool
    upstream_report: str = ""

    @staticmethod
    def of(job: Job, plan: PlanView, *, written: bool) -> RepairResult:
        return RepairResult(
            plan.repairs is not None,
            [
                Change(
                    job.path_of(each.location.uri),
                    each.location.span.start.line + 1,
                    each.old,
                    each.new,
                    each.reason,
                )
                for each in plan.places
            ],
            plan.repairs,
            plan.optimal,
            plan.summary,
            list(plan.lost),
            axioms_of(job, plan.blocked_by),
            plan.inconsistency_degree,
            written,
            plan.upstream_report,
        )
