"""The inferences that were gained and lost."""

from __future__ import annotations

from dataclasses import dataclass

from owl_lsp.ide.batch.inferences import Comparison
from owl_lsp.ide.batch.results.explain import Axiom, axioms_of
from owl_lsp.ide.batch.results.query import UNEXPLAINED
from owl_lsp.ide.inferences.views import DiffEntry
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.term_text import render


@dataclass(frozen=True)
class Entry:
    """A direct gain or loss. Its axioms are placed in the version in which it holds."""

    text: str
    functional: str
    stated: bool
    because: list[Axiom]
    implied: int
    """How many further subsumptions and types are gained or lost merely because of it."""
    justification: list[Axiom] | None


@dataclass(frozen=True)
class DiffResult:
    """The JSON of `diff`. If either version is inconsistent, no entry is listed."""

    complete: bool
    gained: list[Entry]
    lost: list[Entry]
    consistent: bool | None
    was_consistent: bool | None
    undecided: list[str]
    reason: str | None

    @staticmethod
    def of(comparison: Comparison, *, explain: bool) -> DiffResult:
        job, view = comparison.job, comparison.view

        def entry(each: DiffEntry, *, is_gain: bool) -> Entry:
            explanation = comparison.explanation(each, is_gain=is_gain) if explain else None
            return Entry(
                each.text,
                render(each.axiom, Format.FUNCTIONAL),
                each.is_stated,
                axioms_of(job, each.because),
                each.implied,
                axioms_of(job, explanation.steps) if explanation else None,
            )

        gained = [entry(each, is_gain=True) for each in view.gained]
        lost = [entry(each, is_gain=False) for each in view.lost]
        is_explained = not explain or all(e.justification is not None for e in (*gained, *lost))
        return DiffResult(
            view.complete and is_explained,
            gained,
            lost,
            view.consistent,
            view.was_consistent,
            sorted(each.iri for each in view.undecided),
            view.reason or (None if is_explained else UNEXPLAINED),
        )
