"""One step of a derivation."""

from __future__ import annotations

from owl_lsp.algorithms.tuples import NamedTuple


class Inference(NamedTuple):
    """The conclusion follows from the premises and the axioms. All are numbers."""

    conclusion: int
    premises: tuple[int, ...]
    axioms: tuple[int, ...]
