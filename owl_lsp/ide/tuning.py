"""Settings of the interpreter that suit large ontologies."""

from __future__ import annotations

import gc
import sys

_RECURSION_LIMIT = 10_000


def allow_deep_recursion() -> None:
    """Enough for the deepest expression that the parsers accept."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))


def tune_interpreter() -> None:
    """For the start of a process. Terms live for ever, so looking for garbage rarely pays."""
    allow_deep_recursion()
    gc.freeze()
    gc.set_threshold(200_000, 200, 100)
