"""One step of a derivation."""

from __future__ import annotations

from typing import NamedTuple


class Inference(NamedTuple):
    """The conclusion follows from the premises and the axioms. All are numbers."""

    conclusion: int
    premises: tuple[int, ...]
    axioms: tuple[int, ...]
