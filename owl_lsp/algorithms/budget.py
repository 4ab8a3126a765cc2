"""How long work may go on."""

from __future__ import annotations

import math
import time
from collections.abc import Callable


class UndecidedError(Exception):
    """A question was left open. The message says why, in words for the user."""


class OutOfTimeError(UndecidedError):
    """A budget's deadline has passed."""


class CancelledError(Exception):
    """Nobody wants the answer any more. Only whoever started the work catches this."""


class Budget:
    """A deadline, a way to be cancelled, and a way to tell of progress."""

    def __init__(
        self,
        seconds: float | None = None,
        cancelled: Callable[[], bool] | None = None,
        progress: Callable[[str, int, int], None] | None = None,
    ) -> None:
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds
        self._cancelled = cancelled
        self._progress = progress
        self._whole: Budget | None = None
        """The budget of which this is for one step."""

    @property
    def remaining(self) -> float:
        """Seconds left, which may be infinite."""
        return max(0.0, self._end() - time.monotonic())

    def check(self) -> None:
        """Raises `CancelledError` or `OutOfTimeError`. Call it every millisecond or so."""
        if self._cancelled is not None and self._cancelled():
            raise CancelledError
        if time.monotonic() >= self._end():
            raise OutOfTimeError("the time limit ran out")

    def check_cancelled(self) -> None:
        """For work that must be finished even after the deadline, such as wording a result."""
        if self._cancelled is not None and self._cancelled():
            raise CancelledError

    def within(self, seconds: float) -> Budget:
        """A budget for one step, which ends no later than this one."""
        step = Budget(seconds, self._cancelled, self._progress)
        step._whole = self
        return step

    def expire(self) -> None:
        """Makes the time run out now, also for the steps that `within` has made."""
        self._deadline = -math.inf

    def _end(self) -> float:
        end, whole = self._deadline, self._whole
        while whole is not None:
            if whole._deadline < end:
                end = whole._deadline
            whole = whole._whole
        return end

    def report(self, activity: str, done: int = 0, total: int = 0) -> None:
        if self._progress is not None:
            self._progress(activity, done, total)
