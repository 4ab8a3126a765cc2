"""A plan for a repair."""

from __future__ import annotations

from dataclasses import dataclass

from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.batch.results.explain import Axiom, axioms_of
from owl_lsp.ide.presentation.views import PlanView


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
                Change(
                    job.path_of(each.location.uri),
                    each.location.span.start.line + 1,
                    each.old,
                    each.new,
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
        )
