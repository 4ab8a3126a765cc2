"""A second reasoner, for trying things out without disturbing the first."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.reasoning.reasoner import Reasoner


def sibling(reasoner: Reasoner, axioms: Iterable[LogicalAxiom]) -> Reasoner:
    """It has other axioms, and the same choice of engine."""
    other = Reasoner(axioms)
    other.strategy = reasoner.strategy
    return other
