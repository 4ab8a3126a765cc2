"""`check`, `explain` and `repair` for Python programs. See docs/api.md."""

from __future__ import annotations

import os
from collections.abc import Sequence

from owl_lsp.ide.batch.housekeeping import api_call
from owl_lsp.ide.batch.job import FilePath, Inputs, Job, Question
from owl_lsp.ide.batch.results.abandoned import (
    abandoned_check,
    abandoned_explanation,
    abandoned_repair,
)
from owl_lsp.ide.batch.results.check import CheckResult
from owl_lsp.ide.batch.results.explain import ExplainResult
from owl_lsp.ide.batch.results.repair import RepairResult
from owl_lsp.ide.errors import AbandonedError, OwlLspError
from owl_lsp.ide.options import Options
from owl_lsp.reasoning.fallback import EngineName

__all__ = [
    "CheckResult",
    "ExplainResult",
    "OwlLspError",
    "RepairResult",
    "check",
    "explain",
    "repair",
]


@api_call
def check(
    file: FilePath,
    *,
    exact_roots: bool = False,
    with_files: Sequence[FilePath] = (),
    mappings: Sequence[FilePath] = (),
    engine: EngineName | None = None,
    java: str | None = None,
    timeout: float | None = None,
    since: str | None = None,
) -> CheckResult:
    """Finds inconsistency, unsatisfiable entities and all other problems of one ontology."""
    options = Options(
        engine, java, exact_roots=exact_roots, explain_derived=False, expects_edits=False
    )
    try:
        job = Job(file, Inputs(with_files, mappings, timeout, options, since=since))
        return CheckResult.of(job, job.check())
    except AbandonedError as error:
        return abandoned_check(os.fspath(file), str(error))


@api_call
def explain(
    file: FilePath,
    *,
    unsatisfiable: str | None = None,
    inconsistency: bool = False,
    axiom: str | None = None,
    axioms_from: FilePath | None = None,
    mips: bool = False,
    max: int | None = None,
    all: bool = False,
    precise: bool = False,
    smallest_repair: bool = False,
    with_files: Sequence[FilePath] = (),
    mappings: Sequence[FilePath] = (),
    engine: EngineName | None = None,
    java: str | None = None,
    timeout: float | None = None,
) -> ExplainResult:
    """Finds justifications. Give exactly one of the first five keyword arguments."""
    question = Question(
        unsatisfiable, inconsistency, axiom, axioms_from, mips, max, all, precise, smallest_repair
    )
    try:
        job = Job(file, Inputs(with_files, mappings, timeout, Options(engine, java)))
    except AbandonedError as error:
        return abandoned_explanation(str(error))
    return ExplainResult.of(job, job.explain(question, verbalize=False))


@api_call
def repair(
    file: FilePath,
    *,
    only: str | None = None,
    roots: bool = False,
    keep: Sequence[str] = (),
    remove: Sequence[str] = (),
    write: bool = False,
    with_files: Sequence[FilePath] = (),
    mappings: Sequence[FilePath] = (),
    engine: EngineName | None = None,
    java: str | None = None,
    timeout: float | None = None,
    since: str | None = None,
) -> RepairResult:
    """Plans a repair, and with `write` edits the files if it is a full one."""
    try:
        job = Job(file, Inputs(with_files, mappings, timeout, Options(engine, java), since=since))
    except AbandonedError as error:
        return abandoned_repair(str(error))
    plan = job.plan(only, roots, keep, remove)
    return RepairResult.of(job, plan, written=write and job.write(plan))
