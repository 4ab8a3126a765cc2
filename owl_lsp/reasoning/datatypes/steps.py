"""Step functions over the rationals: the one shape that every facet carves out."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

Number = int | Fraction

Cut = tuple[Number, bool]
"""The place just before a number, or with True just after it."""


class Steps(NamedTuple):
    """A step function, which has `levels[i]` up to `cuts[i]`.

    Invariant: levels are bit masks or languages, both of which have &, | and ~.
    """

    cuts: tuple[Cut, ...]
    levels: tuple[Any, ...]

    def at(self, position: Number) -> Any:
        return self.levels[bisect_right(self.cuts, (position, False))]

    def pieces(self) -> Iterator[tuple[Cut | None, Cut | None, Any]]:
        """The stretches whose level is not empty. None stands for no end."""
        for low, high, level in zip(
            (None, *self.cuts), (*self.cuts, None), self.levels, strict=True
        ):
            if level:
                yield low, high, level

    def complement(self) -> Steps:
        return Steps(self.cuts, tuple(~level for level in self.levels))

    def combine(self, other: Steps, operation: Callable[[Any, Any], Any]) -> Steps:
        cuts = []
        levels = [operation(self.levels[0], other.levels[0])]
        for cut in sorted({*self.cuts, *other.cuts}):
            level = operation(
                self.levels[bisect_right(self.cuts, cut)],
                other.levels[bisect_right(other.cuts, cut)],
            )
            if level != levels[-1]:
                cuts.append(cut)
                levels.append(level)
        return Steps(tuple(cuts), tuple(levels))


def constant(level: Any) -> Steps:
    return Steps((), (level,))


def between(low: Cut | None, high: Cut | None, level: Any) -> Steps:
    """The level from one cut to a later one, and the empty level elsewhere."""
    empty = level & ~level
    cuts = tuple(cut for cut in (low, high) if cut is not None)
    return Steps(cuts, (empty,) * (low is not None) + (level,) + (empty,) * (high is not None))


def first_integer(low: Cut) -> int:
    return math.floor(low[0]) + 1 if low[1] else math.ceil(low[0])


def last_integer(high: Cut) -> int:
    return first_integer(high) - 1
