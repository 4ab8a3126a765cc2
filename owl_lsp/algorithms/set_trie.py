"""A family of sets that tells quickly whether one of them lies inside a given set."""

from __future__ import annotations

from collections.abc import Iterable, Set

_Node = dict[int, "_Node"]
_END: _Node = {}
"""Stands where a set ends. Supersets of that set need no place."""


class SetTrie:
    """Sets of numbers, stored so that a subset of a given set is found quickly.

    Invariant: sets are only ever added.
    """

    def __init__(self, sets: Iterable[Iterable[int]] = ()) -> None:
        self._top: _Node = {0: {}}
        for each in sets:
            self.add(each)

    def add(self, members: Iterable[int]) -> None:
        node, key = self._top, 0
        for member in sorted(members):
            node, key = node.setdefault(key, {}), member
            if node is _END:
                return
        node[key] = _END

    def has_subset_of(self, members: Set[int]) -> bool:
        pending = [self._top[0]]
        for node in pending:
            if node is _END:
                return True
            for key in node if len(node) < len(members) else members:
                if key in members and key in node:
                    pending.append(node[key])
        return False
