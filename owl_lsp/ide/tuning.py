"""Settings of the interpreter that suit large ontologies."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_RECURSION_LIMIT = 10_000
_is_about_to_load = False


def allow_deep_recursion() -> None:
    """Enough for the deepest expression that the parsers accept."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))


def tune_interpreter(*, is_short_lived: bool = False) -> None:
    """For the start of a process. Most objects live long, so looking for garbage rarely pays.

    A command puts it off for longer than a server, whose collections must each be brief.
    """
    global _is_about_to_load
    _is_about_to_load = is_short_lived
    allow_deep_recursion()
    gc.freeze()
    gc.set_threshold(2_000_000 if is_short_lived else 200_000, 200, 100)


@contextmanager
def loading() -> Iterator[None]:
    """Hides the first ontology of a command from the garbage collector, as it lives to the end."""
    global _is_about_to_load
    is_first, _is_about_to_load = _is_about_to_load, False
    if is_first:
        gc.disable()
    try:
        yield
    finally:
        if is_first:
            gc.freeze()
            gc.enable()
