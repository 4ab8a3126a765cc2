"""Changes that wait for an index which need not follow every keystroke."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Generic, TypeVar

T = TypeVar("T")


class Backlog(Generic[T]):
    """The net additions and removals that an index has yet to take in.

    No item is both added and removed.
    """

    def __init__(self) -> None:
        self._added: dict[T, None] = {}
        self._removed: dict[T, None] = {}

    def note(self, added: Iterable[T], removed: Iterable[T]) -> None:
        _book(dict.fromkeys(added), self._added, self._removed)
        _book(dict.fromkeys(removed), self._removed, self._added)

    def take(self) -> tuple[list[T], list[T]]:
        """What was added and what was removed since the last call, less what was both."""
        changes = list(self._added), list(self._removed)
        self._added, self._removed = {}, {}
        return changes


def _book(items: dict[T, None], into: dict[T, None], opposite: dict[T, None]) -> None:
    for item in items.keys() & opposite.keys():
        del items[item], opposite[item]
    into.update(items)
