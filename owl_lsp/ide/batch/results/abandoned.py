"""The results of work that was given up before it had found anything."""

from __future__ import annotations

from owl_lsp.ide.batch.results.check import CheckResult, Diagnostic
from owl_lsp.ide.batch.results.classify import ClassifyResult
from owl_lsp.ide.batch.results.diff import DiffResult
from owl_lsp.ide.batch.results.explain import ExplainResult
from owl_lsp.ide.batch.results.query import QueryResult
from owl_lsp.ide.batch.results.repair import RepairResult


def abandoned_check(file: str, reason: str) -> CheckResult:
    warning = Diagnostic("undecided", "warning", f"Nothing is decided: {reason}", file, 1, 1, None)
    return CheckResult(file, None, False, 0, [], [warning])


def abandoned_explanation(reason: str) -> ExplainResult:
    return ExplainResult(None, False, [], reason, [], [], [], [])


def abandoned_repair(reason: str) -> RepairResult:
    return RepairResult(
        False, [], None, False, f"No repair was found: {reason}.", [], [], None, False
    )


def abandoned_classification(file: str, reason: str) -> ClassifyResult:
    return ClassifyResult(file, False, [], None, [], [], [], [], reason)


def abandoned_query(reason: str) -> QueryResult:
    return QueryResult(False, [], None, reason)


def abandoned_diff(reason: str) -> DiffResult:
    return DiffResult(False, [], [], None, None, [], reason)


def abandoned_result(command: str, file: str, reason: str) -> object:
    """What any command prints as JSON."""
    return {
        "check": abandoned_check(file, reason),
        "explain": abandoned_explanation(reason),
        "repair": abandoned_repair(reason),
        "classify": abandoned_classification(file, reason),
        "query": abandoned_query(reason),
        "diff": abandoned_diff(reason),
    }[command]
