"""What the process tells its caller."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum


class ExitStatus(IntEnum):
    """The exit statuses of all commands. Scripts rely on their numbers."""

    FINE = 0
    FAILED = 1
    UNUSABLE = 2
    UNDECIDED = 3
    INTERRUPTED = 130
    PIPE_CLOSED = 141

    @staticmethod
    def of(answer: bool | None) -> ExitStatus:
        if answer is None:
            return ExitStatus.UNDECIDED
        return ExitStatus.FINE if answer else ExitStatus.FAILED

    @staticmethod
    def gravest(statuses: Iterable[ExitStatus]) -> ExitStatus:
        order = [ExitStatus.FINE, ExitStatus.UNDECIDED, ExitStatus.FAILED, ExitStatus.UNUSABLE]
        return max(statuses, key=order.index, default=ExitStatus.FINE)
