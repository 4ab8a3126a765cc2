"""Settings of the interpreter that suit large ontologies."""

from __future__ import annotations

import gc
import sys

RECURSION_LIMIT = 10_000
"""Enough for the deepest expression that the parsers accept."""


def tune_interpreter() -> None:
    """For the start of a process. Terms live for ever, so looking for garbage rarely pays."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
    gc.freeze()
    gc.set_threshold(200_000, 50, 100)
