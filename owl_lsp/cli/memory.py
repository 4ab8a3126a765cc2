"""Tells when a failure is for lack of memory, and keeps enough to say so."""

from __future__ import annotations

import errno
import sys
from typing import Any

_RESERVE_BYTES = 4 << 20
_PROBE_BYTES = 16 << 20


class MemoryReserve:
    """Address space that is given back at the first failure. Until then it is never touched."""

    def __init__(self) -> None:
        self._reserve = bytes(_RESERVE_BYTES)

    def is_exhausted_by(self, error: BaseException) -> bool:
        """Without memory an import or a library fails with errors of any other kind, too."""
        try:
            bytes(_PROBE_BYTES)
        except MemoryError:
            self._reserve = b""
            return True
        self._reserve = b""
        cause: BaseException | None = error
        while cause is not None:
            if isinstance(cause, SystemError) and "exception set" in str(cause):
                return True  # CPython's words for a call whose frame it could not allocate.
            if isinstance(cause, MemoryError) or getattr(cause, "errno", None) == errno.ENOMEM:
                return True
            cause = cause.__context__
        return False


def report_unraisable(unraisable: Any) -> None:
    """Generators that are closed while memory is short would each print a traceback."""
    if not issubclass(unraisable.exc_type, MemoryError):
        sys.__unraisablehook__(unraisable)
