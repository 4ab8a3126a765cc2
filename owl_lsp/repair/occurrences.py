"""Where in an axiom a class expression stands, and which way a change to it works."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Path, Term


class Occurrence(NamedTuple):
    path: Path
    term: Term
    is_positive: bool
    """Whether putting something broader there demands less. A definition counts as a demand."""


def occurrences(axiom: ax.LogicalAxiom) -> Iterator[Occurrence]:
    """The class expressions and data ranges of an axiom, outermost first."""
    pending = [
        Occurrence((index,), part, not _is_condition(axiom, index))
        for index, part in enumerate(axiom.parts)
    ]
    for occurrence in pending:
        path, term, is_positive = occurrence
        if isinstance(term, ex.ClassExpression | ex.DataRange):
            yield occurrence
            inner = is_positive != isinstance(term, _NEGATING)
            pending += [Occurrence((*path, n), part, inner) for n, part in enumerate(term.parts)]


def _is_condition(axiom: ax.LogicalAxiom, index: int) -> bool:
    if isinstance(axiom, ax.SubClassOf | ax.HasKey):
        return index == 0
    return isinstance(axiom, ax.DisjointClasses)


_NEGATING = (
    ex.ObjectComplementOf,
    ex.DataComplementOf,
    ex.ObjectMaxCardinality,
    ex.DataMaxCardinality,
)
