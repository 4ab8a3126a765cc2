"""The result of a check as JSON has it, which spares the command the import of dataclasses."""

from __future__ import annotations

from typing import Any

from owl_lsp.ide.batch.job import Job, in_order
from owl_lsp.ide.diagnostics.report import Report
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.model.axioms import DLSafeRule


def check_fields(job: Job, report: Report) -> dict[str, Any]:
    """The fields of a `CheckResult`, and of the objects in it."""
    kinds = list(map(type, job.project.logical_axioms))
    return {
        "file": job.file,
        "consistent": report.summary.consistent,
        "complete": report.complete,
        "logical_axioms": len(kinds) - kinds.count(DLSafeRule),
        "unsatisfiable": [
            {
                "iri": entity.iri,
                "kind": KIND_NAMES[type(entity)].replace(" ", "-"),
                "status": str(report.entities[entity]),
                "parents": [parent.iri for parent in parents],
            }
            for entity, parents in job.analysis.parents().items()
        ],
        "diagnostics": [
            {
                "code": each.code,
                "severity": each.severity.value,
                "message": each.message,
                "file": job.path_of(each.location.uri),
                "line": each.location.span.start.line + 1,
                "column": each.location.span.start.column + 1,
                "iri": each.iri,
                "new": each.is_new,
            }
            for each in in_order(report)
        ],
        "left_out": [{"code": code, "count": count} for code, count in report.summary.left_out],
        "engines": list(report.engines),
        "roots_estimated": report.summary.is_estimate,
    }
