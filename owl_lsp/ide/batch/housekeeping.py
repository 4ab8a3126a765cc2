"""Keeps a program that calls the API again and again from holding every term it ever read."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from threading import Lock
from typing import ParamSpec, TypeVar

from owl_lsp.ide.tuning import allow_deep_recursion
from owl_lsp.model.terms import interned_count

P = ParamSpec("P")
T = TypeVar("T")

_TERMS_WORTH_RELEASING = 20_000


class _Calls:
    """Counts the running calls, since terms may be released only while there is none."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._running = 0
        self._terms_kept = 0

    def begin(self) -> None:
        with self._lock:
            self._running += 1

    def end(self) -> None:
        with self._lock:
            self._running -= 1
            if not self._running and interned_count() > self._terms_kept + _TERMS_WORTH_RELEASING:
                from owl_lsp.reasoning.interning import release_unused_terms

                release_unused_terms()
                self._terms_kept = interned_count()


_CALLS = _Calls()


def api_call(function: Callable[P, T]) -> Callable[P, T]:
    """Prepares the interpreter for a call, and releases the call's terms after it."""

    @wraps(function)
    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        allow_deep_recursion()
        _CALLS.begin()
        try:
            return function(*arguments, **keywords)
        finally:
            _CALLS.end()

    return call
