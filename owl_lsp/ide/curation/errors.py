"""Why an operation on a term is not carried out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class IdRange(NamedTuple):
    """The numbers from `first` to `last`, both included, that are allocated to one owner."""

    owner: str
    first: int
    last: int


class CurationError(Exception):
    """An operation is refused, and no file is changed. The message tells the user why."""


class RangeChoiceError(CurationError):
    """The project allocates ranges of ids, and it is not known which is the user's."""

    def __init__(self, message: str, ranges: Sequence[IdRange]) -> None:
        super().__init__(message)
        self.ranges = ranges
