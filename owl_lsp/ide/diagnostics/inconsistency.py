"""The findings about an inconsistency: one for each independent cause."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import Cause, causes, one_cause
from owl_lsp.explain.justifications.justifications import Justification, Justifications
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
_SECONDS_FOR_ACCEPTED = 3.0
_MOST_TRIED_FOR_ACCEPTED = 200
_MOST_EXTRA_INSTANCES = 10


def first_finding(context: Context, budget: Budget) -> Iterator[Finding]:
    """At most one, to show while the causes and their instances are looked for."""
    trace = context.reasoner.inconsistency(budget).trace
    if len(trace) <= _LONGEST_QUICK_TRACE:
        with suppress(UndecidedError):
            yield _finding(one_cause(context.reasoner, trace, budget))


def inconsistency_findings(context: Context, budget: Budget) -> Iterator[Finding]:
    stream = causes(context.reasoner, budget)
    context.causes = found = list(stream)
    yield from _as_accepted(context, found, budget)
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


def _as_accepted(context: Context, found: list[Cause], budget: Budget) -> Iterator[Finding]:
    """A cause keeps its accepted fingerprint if another justification now stands for it."""
    findings = list(map(_finding, found))
    unclaimed = {each for each in context.policy.accepted if each.startswith(_CODE)}
    unclaimed -= {each.fingerprint for each in findings}
    others: list[Justification] | None = None
    for cause, finding in zip(found, findings, strict=True):
        if unclaimed and not context.policy.accepts(finding.fingerprint):
            if others is None:
                share = budget.within(_SECONDS_FOR_ACCEPTED)
                search = Justifications(context.reasoner, INCONSISTENCY, share)
                others = list(islice(search, _MOST_TRIED_FOR_ACCEPTED))
            former = (finding._replace(subject=each) for each in _former_subjects(cause, others))
            finding = next((each for each in former if each.fingerprint in unclaimed), finding)
            unclaimed.discard(finding.fingerprint)
        yield finding


def _former_subjects(cause: Cause, others: list[Justification]) -> Iterator[str]:
    """Those of its other instances, and of other reasons that involve the same assertions."""
    count = len(cause.instances)
    yield from (_subject(each, count) for each in cause.instances)
    axioms = {axiom for each in cause.instances for axiom in each}
    particular = {axiom for axiom in axioms if isinstance(axiom, Assertion)} or axioms
    for other in others:
        if not particular.isdisjoint(other):
            yield from (_subject(other, count + more) for more in range(_MOST_EXTRA_INSTANCES))


def _subject(justification: Justification, instances: int) -> str:
    """The count is part of it, so that accepting a problem does not accept further instances."""
    import hashlib

    statements = "\n".join(sorted(map(subject_of, justification)))
    return hashlib.sha256(f"{statements}\n{instances}".encode(errors="replace")).hexdigest()[:16]


def _finding(cause: Cause) -> Finding:
    justification, individuals, instances = cause
    assertions = [each for each in justification if isinstance(each, Assertion)]
    assertions.sort(key=lambda each: (isinstance(each, DifferentIndividuals), sort_key(each)))
    named = [each for each in individuals if isinstance(each, NamedIndividual)]
    return Finding(
        _CODE,
        _subject(justification, len(instances)),
        headline_of(cause),
        tuple(assertions),
        Target(INCONSISTENCY, justification),
        (justification,),
        entity=named[0] if assertions and named else None,
    )
