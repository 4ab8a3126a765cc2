"""The answer to a question."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.batch.results.proof import ProofStep, steps_of
from owl_lsp.ide.presentation.markup import runs_to_plain
from owl_lsp.ide.presentation.views import AxiomView, Explanation, Outcome

if TYPE_CHECKING:
    from owl_lsp.ide.batch.results.why_not import WhyNotResult


@dataclass(frozen=True)
class Axiom:
    """An axiom with labels and with full IRIs, and its place if a file states it."""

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
    """A minimal set of axioms from which an entailment follows."""

    explains: str
    axioms: list[Axiom]
    proof: list[ProofStep] | None = None
    """If one was asked for."""


@dataclass(frozen=True)
class SharedAxiom:
    """An axiom, with the number of listed justifications that hold it."""

    axiom: Axiom
    count: int


@dataclass(frozen=True)
class ExplainResult:
    """The answer to one question, with the most relevant justification first."""

    entailed: bool | None
    complete: bool
    justifications: list[Justification]
    reason: str | None
    shared: list[SharedAxiom]
    missing: list[Axiom]
    suggestions: list[Axiom]
    smallest_repair: list[Axiom]
    why_not: WhyNotResult | None = None

    @staticmethod
    def of(job: Job, stream: Iterable[Explanation | Outcome]) -> ExplainResult:
        from owl_lsp.ide.batch.results.why_not import WhyNotResult

        items = list(stream)
        outcome = items.pop()
        assert isinstance(outcome, Outcome)
        justifications = [
            Justification(item.heading, axioms_of(job, item.steps), steps_of(job, item.proof))
            for position in outcome.order
            if isinstance(item := items[position], Explanation)
        ]
        return ExplainResult(
            outcome.entailed,
            outcome.complete,
            justifications,
            outcome.reason or None,
            [SharedAxiom(Axiom.of(job, view), count) for view, count in outcome.shared],
            axioms_of(job, outcome.missing),
            axioms_of(job, outcome.suggestions),
            axioms_of(job, outcome.repair),
            why_not=WhyNotResult.of(job, outcome.why_not) if outcome.why_not else None,
        )


def axioms_of(job: Job, views: Iterable[AxiomView]) -> list[Axiom]:
    return [Axiom.of(job, view) for view in views]
