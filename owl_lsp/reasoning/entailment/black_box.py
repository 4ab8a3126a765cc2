"""Finds a justification by asking only whether sets of axioms have the entailment."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def minimal_subset(items: Sequence[T], holds: Callable[[list[T]], bool]) -> list[T]:
    """Items, in their order, of which `holds` is true and from which none can be dropped.

    `holds` must be true of all the items, and stay true when items are added. This is the divide
    and conquer of Horridge, Parsia and Sattler (2009), algorithm 2.
    """

    def needed(support: list[T], candidates: list[T]) -> list[T]:
        """It holds of the support with the candidates, and not of the support alone."""
        if len(candidates) == 1:
            return candidates
        middle = len(candidates) // 2
        left, right = candidates[:middle], candidates[middle:]
        if holds(support + left):
            return needed(support, left)
        if holds(support + right):
            return needed(support, right)
        left = needed(support + right, left)
        return left + needed(support + left, right)

    if not items:
        return []
    found = needed([], list(items))
    # If it holds of nothing at all, the search has ended at one arbitrary item.
    return [] if len(found) == 1 and holds([]) else found
