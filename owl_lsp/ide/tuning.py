"""Settings of the interpreter that suit large ontologies."""

from __future__ import annotations

import gc
import sys

_RECURSION_LIMIT = 10_000


def allow_deep_recursion() -> None:
    """Enough for the deepest expression that the parsers accept."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))


def tune_interpreter(*, is_short_lived: bool = False) -> None:
    """For the start of a process. Most objects live long, so looking for garbage rarely pays.

    A command puts it off for longer than a server, whose collections must each be brief.
    """
    allow_deep_recursion()
    gc.freeze()
    gc.set_threshold(2_000_000 if is_short_lived else 200_000, 200, 100)
