"""The findings about an inconsistency: one for each independent cause."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from contextlib import suppress

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import Cause, causes, one_cause
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import Finding, subject_of
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.ide.presentation.words import some_of
from owl_lsp.model.axioms import Assertion, DifferentIndividuals
from owl_lsp.model.expressions import NamedIndividual
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.answers import INCONSISTENCY

_CODE = "inconsistent-ontology"
_HEADLINE = "The ontology is inconsistent"
_LONGEST_QUICK_TRACE = 200


def first_finding(context: Context, budget: Budget) -> Iterator[Finding]:
    """At most one, to show while the causes and their instances are looked for."""
    trace = context.reasoner.inconsistency(budget).trace
    if len(trace) <= _LONGEST_QUICK_TRACE:
        with suppress(UndecidedError):
            yield _finding(one_cause(context.reasoner, trace, budget))


def inconsistency_findings(context: Context, budget: Budget) -> Iterator[Finding]:
    stream = causes(context.reasoner, budget)
    context.causes = found = list(stream)
    yield from map(_finding, found)
    if not found:
        yield Finding(_CODE, "", (_HEADLINE,), target=Target(INCONSISTENCY))
    if not stream.complete:
        question = "whether anything else causes" if found else "what causes"
        yield context.undecided((f"{question} the inconsistency",), stream.reason)


def headline_of(cause: Cause) -> Sentence:
    justification, individuals, instances = cause
    headline: Sentence = (_HEADLINE,)
    if individuals and any(isinstance(each, Assertion) for each in justification):
        named = [each for each in individuals if isinstance(each, NamedIndividual)]
        headline += (" because of ", *some_of(named or individuals))
    if len(instances) > 1:
        headline += (f" (one problem with {len(instances):,} instances)",)
    return headline


def _finding(cause: Cause) -> Finding:
    justification, individuals, instances = cause
    assertions = [each for each in justification if isinstance(each, Assertion)]
    assertions.sort(key=lambda each: (isinstance(each, DifferentIndividuals), sort_key(each)))
    named = [each for each in individuals if isinstance(each, NamedIndividual)]
    statements = "\n".join(sorted(map(subject_of, justification)))
    # The count is part of it, so that accepting a problem does not accept further instances.
    digest = hashlib.sha256(f"{statements}\n{len(instances)}".encode(errors="replace")).hexdigest()
    return Finding(
        _CODE,
        digest[:16],
        headline_of(cause),
        tuple(assertions),
        Target(INCONSISTENCY, justification),
        (justification,),
        entity=named[0] if assertions and named else None,
    )
