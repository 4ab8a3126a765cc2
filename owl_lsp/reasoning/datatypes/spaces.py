"""The disjoint value spaces that make up the data domain, and how to count within each."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator
from fractions import Fraction
from itertools import count
from typing import Any, NamedTuple

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.reasoning.datatypes import automata
from owl_lsp.reasoning.datatypes.languages import ANY_WORD, Language
from owl_lsp.reasoning.datatypes.steps import (
    Cut,
    Number,
    Steps,
    constant,
    first_integer,
    last_integer,
)

ALL = -1
"""The bit mask with every kind of value."""

INTEGER, DECIMAL, RATIONAL, IRRATIONAL = 1, 2, 4, 8
"""Kinds of real number. Each excludes those before it."""

LOCAL, ZONED = 1, 2
"""Kinds of time instant."""

LARGEST_OFFSET = 14 * 60
"""Of a time zone, in minutes."""


class Space(ABC):
    """One of the disjoint value spaces of the data domain.

    A subset of a space is a step function, and is counted piece by piece.
    """

    def __init__(self, full: Any = ALL) -> None:
        self.full = constant(full)
        self.empty = constant(~full)

    @abstractmethod
    def contains(self, subset: Steps, key: Any) -> bool: ...

    @abstractmethod
    def size(self, low: Cut | None, high: Cut | None, level: Any, limit: int) -> int:
        """The number of values in a piece, or any number from `limit` up if it has that many."""

    @abstractmethod
    def keys(self, low: Cut | None, high: Cut | None, level: Any) -> Iterator[Hashable]: ...


class Irrational(NamedTuple):
    """Some irrational number as close to a rational one as need be. No literal denotes it."""

    near: Number


class _Reals(Space):
    def contains(self, subset: Steps, key: Number) -> bool:
        return bool(subset.at(key) & _kind_of_number(key))

    def size(self, low: Cut | None, high: Cut | None, level: int, limit: int) -> int:
        if low is None or high is None:
            return limit
        if low[0] == high[0]:
            return bool(level & _kind_of_number(low[0]))
        return limit if level & ~INTEGER else last_integer(high) - first_integer(low) + 1

    def keys(self, low: Cut | None, high: Cut | None, level: int) -> Iterator[Hashable]:
        if low is not None and high is not None and low[0] == high[0]:
            return iter([low[0]] if level & _kind_of_number(low[0]) else [])
        if level & DECIMAL:
            return _fractions_between(low, high, 10)
        if level & RATIONAL:
            return _fractions_between(low, high, 3)
        if level & IRRATIONAL:
            return map(Irrational, _fractions_between(low, high, 10))
        if low is not None:
            first = first_integer(low)
            return count(first) if high is None else iter(range(first, last_integer(high) + 1))
        return count(0 if high is None else last_integer(high), -1)


class _Numbered(Space):
    """Values that are known by consecutive numbers. `last` is None if they never end."""

    def __init__(self, first: int, last: int | None) -> None:
        super().__init__()
        self._first = first
        self._last = last

    def contains(self, subset: Steps, key: Any) -> bool:
        return bool(subset.at(key) if subset.cuts else subset.levels[0])

    def size(self, low: Cut | None, high: Cut | None, level: int, limit: int) -> int:
        first, last = _clipped(low, high, self._first, self._last)
        return limit if last is None else max(0, last - first + 1)

    def keys(self, low: Cut | None, high: Cut | None, level: int) -> Iterator[Hashable]:
        return _integers(*_clipped(low, high, self._first, self._last))


class FloatingPoint(_Numbered):
    """The values of xsd:float or of xsd:double.

    Invariant: they are numbered in order. -0 is -1, +0 is 0, and NaN follows `infinity`.
    """

    def __init__(self, infinity: int) -> None:
        super().__init__(~infinity, infinity + 1)
        self.infinity = infinity


class _Instants(Space):
    """A key is (seconds on the time line, offset or None): equal instants need not be identical."""

    def contains(self, subset: Steps, key: tuple[Number, int | None]) -> bool:
        return bool(subset.at(key[0]) & (LOCAL if key[1] is None else ZONED))

    def size(self, low: Cut | None, high: Cut | None, level: int, limit: int) -> int:
        if low is None or high is None or low[0] != high[0]:
            return limit
        return bool(level & LOCAL) + bool(level & ZONED) * (2 * LARGEST_OFFSET + 1)

    def keys(self, low: Cut | None, high: Cut | None, level: int) -> Iterator[Hashable]:
        offsets: list[int | None] = [None] if level & LOCAL else []
        if level & ZONED:
            offsets += range(-LARGEST_OFFSET, LARGEST_OFFSET + 1)
        if low is not None and high is not None and low[0] == high[0]:
            return ((low[0], offset) for offset in offsets)
        return ((time, offset) for time in _fractions_between(low, high, 10) for offset in offsets)


class _Octets(Space):
    """Steps go by length."""

    def contains(self, subset: Steps, key: bytes) -> bool:
        return bool(subset.at(len(key)))

    def size(self, low: Cut | None, high: Cut | None, level: int, limit: int) -> int:
        shortest, longest = _clipped(low, high)
        if longest is not None and longest < shortest:
            return 0
        if longest is None or longest > limit.bit_length():
            return limit
        return sum(1 << 8 * length for length in range(shortest, longest + 1))

    def keys(self, low: Cut | None, high: Cut | None, level: int) -> Iterator[Hashable]:
        for length in _integers(*_clipped(low, high)):
            if length > automata.LONGEST_LISTED:
                raise UndecidedError("a datatype's values are too long to list")
            yield from (number.to_bytes(length) for number in range(1 << 8 * length))


class _Strings(Space):
    """Steps go by length, and their levels are languages."""

    def __init__(self) -> None:
        super().__init__(ANY_WORD)

    def contains(self, subset: Steps, key: Any) -> bool:
        language: Language = subset.at(len(key))
        return language.after(key).nullable

    def size(self, low: Cut | None, high: Cut | None, level: Language, limit: int) -> int:
        return automata.count_words(level, *_clipped(low, high), limit)

    def keys(self, low: Cut | None, high: Cut | None, level: Language) -> Iterator[Hashable]:
        return automata.words(level, *_clipped(low, high))


class _TaggedStrings(_Strings):
    """A key is (text, tag), and is spelt as the tag, `END_OF_TAG` and the text.

    Whatever language ranges a tag matches, so do infinitely many longer tags.
    """

    def contains(self, subset: Steps, key: tuple[str, str]) -> bool:
        text, tag = key
        language: Language = subset.at(len(text))
        return language.after(tag + automata.END_OF_TAG + text).nullable

    def size(self, low: Cut | None, high: Cut | None, level: Language, limit: int) -> int:
        lengths = _clipped(low, high)
        found = any(automata.count_words(texts, *lengths, 1) for texts in automata.tags(level))
        return limit if found else 0

    def keys(self, low: Cut | None, high: Cut | None, level: Language) -> Iterator[Hashable]:
        for texts, tag in automata.tags(level).items():
            for text in automata.words(texts, *_clipped(low, high)):
                longer = (f"{tag}-{number:02}" for number in count())
                yield from (
                    (text, each)
                    for each in longer
                    if level.after(each + automata.END_OF_TAG + text).nullable
                )


REALS = _Reals()
FLOATS = FloatingPoint(0x7F80_0000)
DOUBLES = FloatingPoint(0x7FF0_0000_0000_0000)
BOOLEANS = _Numbered(0, 1)
INSTANTS = _Instants()
HEX_OCTETS = _Octets()
BASE64_OCTETS = _Octets()
STRINGS = _Strings()
TAGGED_STRINGS = _TaggedStrings()
URIS = _Strings()
XML_FRAGMENTS = _Numbered(0, None)
"""It has no facets, so a literal's key can be its text."""
UNNAMED = _Numbered(0, None)
"""The values that belong to no datatype of the map but rdfs:Literal."""

SPACES: tuple[Space, ...] = (
    UNNAMED,
    REALS,
    FLOATS,
    DOUBLES,
    BOOLEANS,
    INSTANTS,
    HEX_OCTETS,
    BASE64_OCTETS,
    XML_FRAGMENTS,
    STRINGS,
    URIS,
    TAGGED_STRINGS,
)


def _kind_of_number(number: Number) -> int:
    denominator = number.denominator
    if denominator == 1:
        return INTEGER
    return RATIONAL if pow(10, denominator.bit_length(), denominator) else DECIMAL


def _clipped(
    low: Cut | None, high: Cut | None, first: int = 0, last: int | None = None
) -> tuple[int, int | None]:
    if low is not None:
        first = max(first, first_integer(low))
    if high is not None:
        last = last_integer(high) if last is None else min(last, last_integer(high))
    return first, last


def _integers(first: int, last: int | None) -> Iterator[int]:
    return count(first) if last is None else iter(range(first, last + 1))


def _fractions_between(low: Cut | None, high: Cut | None, base: int) -> Iterator[Fraction]:
    """Endless distinct non-integers strictly inside, whose denominators are powers of the base."""
    start = low[0] if low is not None else high[0] - 1 if high is not None else 0
    end = start + 1 if high is None else high[0]
    scale = 1
    while True:
        scale *= base
        for numerator in range(math.floor(start * scale) + 1, math.ceil(end * scale)):
            if numerator % base:
                yield Fraction(numerator, scale)
