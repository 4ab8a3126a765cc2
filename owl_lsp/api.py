"""The commands for Python programs. See docs/api.md.

Wherever an ontology is only read, an owlready2 ontology may stand in place of its path.
"""

from __future__ import annotations

import os
from collections.abc import Sequence

from owl_lsp.ide.batch import inferences
from owl_lsp.ide.batch.housekeeping import api_call
from owl_lsp.ide.batch.job import FilePath, Inputs, Job, Ontology
from owl_lsp.ide.batch.question import Question
from owl_lsp.ide.batch.results.abandoned import (
    abandoned_check,
    abandoned_classification,
    abandoned_diff,
    abandoned_explanation,
    abandoned_query,
    abandoned_repair,
)
from owl_lsp.ide.batch.results.check import CheckResult
from owl_lsp.ide.batch.results.classify import ClassifyResult
from owl_lsp.ide.batch.results.diff import DiffResult
from owl_lsp.ide.batch.results.explain import ExplainResult
from owl_lsp.ide.batch.results.query import QueryResult
from owl_lsp.ide.batch.results.repair import RepairResult
from owl_lsp.ide.errors import AbandonedError, OwlLspError
from owl_lsp.ide.options import Options
from owl_lsp.reasoning.fallback import EngineName

__all__ = [
    "CheckResult",
    "ClassifyResult",
    "DiffResult",
    "ExplainResult",
    "OwlLspError",
    "QueryResult",
    "RepairResult",
    "check",
    "classify",
    "diff",
    "explain",
    "query",
    "repair",
]


@api_call
def check(
    file: Ontology,
    *,
    exact_roots: bool = False,
    with_files: Sequence[Ontology] = (),
    mappings: Sequence[FilePath] = (),
    engine: EngineName | None = None,
    java: str | None = None,
    timeout: float | None = None,
    since: str | None = None,
) -> CheckResult:
    """Finds inconsistency, unsatisfiable entities and all other problems of one ontology."""
    options = Options(
        engine,
        java,
        exact_roots=exact_roots,
        explain_derived=False,
        notes_guards=False,
        places_parts=False,
        expects_edits=False,
    )
    try:
        job = Job(file, Inputs(with_files, mappings, timeout, options, since=since))
        return CheckResult.of(job, job.check())
    except AbandonedError as error:
        return abandoned_check(_name_of(file), str(error))


@api_call
def explain(
    file: Ontology,
    *,
    unsatisfiable: str | None = None,
    inconsistency: bool = False,
    axiom: str | None = None,
    axioms_from: Ontology | None = None,
    mips: bool = False,
    max: int | None = None,
    all: bool = False,
    precise: bool = False,
    smallest_repair: bool = False,
    with_files: Sequence[Ontology] = (),
    mappings: Sequence[FilePath] = (),
    engine: EngineName | None = None,
    java: str | None = None,
    timeout: float | None = None,
    proof: bool = False,
) -> ExplainResult:
    """Finds justifications. Give exactly one of the first five keyword arguments."""
    question = Question(
        unsatisfiable,
        inconsistency,
        axiom,
        axioms_from,
        mips,
        max,
        all,
        precise,
        smallest_repair,
        proof,
    )
    try:
        job = Job(file, Inputs(with_files, mappings, timeout, Options(engine, java)))
    except AbandonedError as error:
        return abandoned_explanation(str(error))
    return ExplainResult.of(job, job.explain(question, verbalize=False))


@api_call
def repair(
    file: Ontology,
    *,
    only: str | None = None,
    roots: bool = False,
    keep: Sequence[str] = (),
    remove: Sequence[str] = (),
    write: bool = False,
    with_files: Sequence[Ontology] = (),
    mappings: Sequence[FilePath] = (),
    engine: EngineName | None = None,
    java: str | None = None,
    timeout: float | None = None,
    since: str | None = None,
) -> RepairResult:
    """Plans a repair, and with `write` edits the files if it is a full one."""
    if write and not all(isinstance(each, str | os.PathLike) for each in (file, *with_files)):
        raise OwlLspError("a repair can be written only to files, not to an owlready2 ontology.")
    try:
        job = Job(file, Inputs(with_files, mappings, timeout, Options(engine, java), since=since))
    except AbandonedError as error:
        return abandoned_repair(str(error))
    plan = job.plan(only, roots, keep, remove)
    return RepairResult.of(job, plan, written=write and job.write(plan))


@api_call
def classify(
    file: Ontology,
    *,
    output: FilePath | None = None,
    with_files: Sequence[Ontology] = (),
    mappings: Sequence[FilePath] = (),
    engine: EngineName | None = None,
    java: str | None = None,
    timeout: float | None = None,
) -> ClassifyResult:
    """Finds the inferred hierarchies. `output` is written only for a complete, consistent one."""
    from owl_lsp.ide.batch.output_file import OutputFile

    options = Options(engine, java, expects_edits=False)
    try:
        job = Job(file, Inputs(with_files, mappings, timeout, options))
    except AbandonedError as error:
        return abandoned_classification(_name_of(file), str(error))
    destination = None if output is None else OutputFile(job, output)
    taxonomy = job.analysis.inferences.taxonomy(job.budget)
    if destination and taxonomy.consistent and taxonomy.complete:
        destination.write(taxonomy)
    return ClassifyResult.of(job, taxonomy)


@api_call
def query(
    file: Ontology,
    expression: str,
    *,
    ask: str = "subclasses",
    direct: bool = False,
    explain: bool = False,
    with_files: Sequence[Ontology] = (),
    mappings: Sequence[FilePath] = (),
    engine: EngineName | None = None,
    java: str | None = None,
    timeout: float | None = None,
) -> QueryResult:
    """Finds the subclasses, superclasses, equivalents or instances of a class expression."""
    options = Options(engine, java, expects_edits=False)
    try:
        job = Job(file, Inputs(with_files, mappings, timeout, options))
    except AbandonedError as error:
        return abandoned_query(str(error))
    view = inferences.query(job, expression, ask, direct=direct)
    return QueryResult.of(job, view, explain=explain)


@api_call
def diff(
    file: Ontology,
    *,
    since: str | None = None,
    against: Ontology | None = None,
    explain: bool = False,
    with_files: Sequence[Ontology] = (),
    mappings: Sequence[FilePath] = (),
    engine: EngineName | None = None,
    java: str | None = None,
    timeout: float | None = None,
) -> DiffResult:
    """Finds the inferences gained and lost. Give exactly one of `since` and `against`."""
    options = Options(engine, java, expects_edits=False)
    inputs = Inputs(with_files, mappings, timeout, options, since=since)
    try:
        comparison = inferences.Comparison(Job(file, inputs), inputs, against)
    except AbandonedError as error:
        return abandoned_diff(str(error))
    return DiffResult.of(comparison, explain=explain)


def _name_of(file: Ontology) -> str:
    return os.fspath(file) if isinstance(file, str | os.PathLike) else file.base_iri
