"""Keeps a time limit where the work does not look at its budget, as reading and compiling do."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.errors import AbandonedError

_GRACE_SECONDS = 0.4
"""Work that does look at its budget gets this long to report what it has."""
_LEAST_SECONDS = 1.0
_MOST_SECONDS = 1e6


class _Interruption(BaseException):
    """No handler of ordinary errors on the way may take it for its own."""


@contextmanager
def hard_deadline(
    budget: Budget, reason: str, unless: Callable[[], bool] = lambda: False
) -> Iterator[None]:
    """Raises `AbandonedError` from wherever the block is, soon after the budget has run out.

    What the block was changing must then be thrown away. `unless` is asked at that moment.
    """
    seconds = min(max(budget.remaining + _GRACE_SECONDS, _LEAST_SECONDS), _MOST_SECONDS)
    try:
        with _timer(seconds, unless):
            yield
    except _Interruption:
        raise AbandonedError(reason) from None


def _timer(seconds: float, unless: Callable[[], bool]) -> AbstractContextManager[None]:
    """A program that calls the API may have its own use for the alarm signal."""
    if sys.platform != "win32" and threading.current_thread() is threading.main_thread():
        is_unused = signal.getsignal(signal.SIGALRM) is signal.SIG_DFL
        if is_unused and not signal.getitimer(signal.ITIMER_REAL)[0]:
            return _by_signal(seconds, unless)
    return _by_thread(seconds, unless)


@contextmanager
def _by_signal(seconds: float, unless: Callable[[], bool]) -> Iterator[None]:
    assert sys.platform != "win32"

    def interrupt(*_: object) -> None:
        if not unless():
            raise _Interruption

    signal.signal(signal.SIGALRM, interrupt)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        try:
            signal.setitimer(signal.ITIMER_REAL, 0)
        finally:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)


@contextmanager
def _by_thread(seconds: float, unless: Callable[[], bool]) -> Iterator[None]:
    worker = threading.get_ident()

    def interrupt() -> None:
        import ctypes

        if not unless():
            error = ctypes.py_object(_Interruption)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(worker), error)

    timer = threading.Timer(seconds, interrupt)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
