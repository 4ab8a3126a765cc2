"""Ends optional work early. Unlike a short time limit, this keeps what was done so far."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count

from owl_lsp.algorithms.budget import Budget, CancelledError


@contextmanager
def interrupted_when(is_over: Callable[[], bool], budget: Budget) -> Iterator[Budget]:
    """The block is left quietly once `is_over` says so. Cancelling `budget` still raises."""

    def is_cancelled() -> bool:
        budget.check_cancelled()
        return is_over()

    try:
        yield Budget(budget.remaining, is_cancelled)
    except CancelledError:
        budget.check_cancelled()


def without_progress(budget: Budget) -> Budget:
    """For work that nobody waits for. It ends when `budget` does."""

    def is_cancelled() -> bool:
        budget.check_cancelled()
        return False

    return Budget(budget.remaining, is_cancelled)


def after_steps(most: int) -> Callable[[], bool]:
    """A step lasts from one look at the budget to the next, so no clock affects the count."""
    steps = count()
    return lambda: next(steps) > most
