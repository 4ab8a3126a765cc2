"""Sets of data values, closed under intersection, union and complement."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from itertools import islice
from operator import and_, or_
from typing import Any

from owl_lsp.reasoning.datatypes.spaces import SPACES, Space
from owl_lsp.reasoning.datatypes.steps import Steps

Value = tuple[Space, Hashable]


class ValueSet:
    """An immutable set of data values. Every method is exact, or raises `UndecidedError`.

    Invariant: it is a subset of each space, with finitely many values added and removed. Literals
    stay in those two sets, so that they never become cuts or automata.
    """

    __slots__ = ("_added", "_removed", "_subsets")

    def __init__(
        self,
        subsets: Mapping[Space, Steps],
        added: frozenset[Value] = frozenset(),
        removed: frozenset[Value] = frozenset(),
    ) -> None:
        """`added` lies outside the subsets and `removed` inside. A space left out is empty."""
        self._subsets = subsets
        self._added = added
        self._removed = removed

    def __and__(self, other: ValueSet) -> ValueSet:
        if not self._subsets:
            return self._filtered_by(other)
        if not other._subsets:
            return other._filtered_by(self)
        if self is EVERYTHING or self is other:
            return other
        if other is EVERYTHING:
            return self
        subsets = {
            space: common
            for space, subset in self._subsets.items()
            if space in other._subsets
            and (common := subset.combine(other._subsets[space], and_)) != space.empty
        }
        return self._with_exceptions(other, subsets, and_)

    def __or__(self, other: ValueSet) -> ValueSet:
        if not self._subsets and not other._subsets:
            return ValueSet({}, self._added | other._added)
        subsets = dict(self._subsets)
        for space, subset in other._subsets.items():
            subsets[space] = subsets[space].combine(subset, or_) if space in subsets else subset
        return self._with_exceptions(other, subsets, or_)

    def __invert__(self) -> ValueSet:
        subsets = {
            space: self._subsets[space].complement() if space in self._subsets else space.full
            for space in SPACES
            if self._subsets.get(space) != space.full
        }
        return ValueSet(subsets, self._removed, self._added)

    def size(self, limit: int) -> int:
        """The number of values, or `limit` if there are more."""
        found = len(self._added) - len(self._removed)
        for space, subset in self._subsets.items():
            for low, high, level in subset.pieces():
                if found >= limit:
                    return limit
                found += space.size(low, high, level, limit - found)
        return found if found < limit else limit

    def elements(self, limit: int) -> list[Hashable]:
        """Up to `limit` distinct values. Equal ones, from whatever set, are the same value."""
        return list(islice(self._values(), self.size(limit)))

    def _values(self) -> Iterator[Value]:
        yield from self._added
        for space, subset in self._subsets.items():
            for piece in subset.pieces():
                for key in space.keys(*piece):
                    if (space, key) not in self._removed:
                        yield space, key

    def _contains(self, value: Value) -> bool:
        if _covers(self._subsets, value):
            return not self._removed or value not in self._removed
        return value in self._added

    def _filtered_by(self, other: ValueSet) -> ValueSet:
        """The intersection, where this set is only a list of values."""
        if other._subsets:
            kept = frozenset(filter(other._contains, self._added))
        else:
            kept = self._added & other._added
        if not kept:
            return NO_VALUES
        return self if len(kept) == len(self._added) else ValueSet({}, kept)

    def _with_exceptions(
        self, other: ValueSet, subsets: dict[Space, Steps], operation: Callable[[Any, Any], Any]
    ) -> ValueSet:
        added: list[Value] = []
        removed: list[Value] = []
        for value in self._added | self._removed | other._added | other._removed:
            wanted = operation(self._contains(value), other._contains(value))
            if wanted != _covers(subsets, value):
                (added if wanted else removed).append(value)
        return ValueSet(subsets, frozenset(added), frozenset(removed))


EVERYTHING = ValueSet({space: space.full for space in SPACES})
NO_VALUES = ValueSet({})


def _covers(subsets: Mapping[Space, Steps], value: Value) -> bool:
    space, key = value
    subset = subsets.get(space)
    return subset is not None and (subset is space.full or space.contains(subset, key))
