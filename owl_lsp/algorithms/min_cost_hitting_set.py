"""Least-cost hitting sets of sets of numbers, by branch and bound."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.components import components

Surplus = Callable[[Collection[int]], float]

_MOST_STEPS = 60_000
_STEPS_FOR_SURPLUS = 500


def min_cost_hitting_set(
    sets: Sequence[Collection[int]],
    costs: Sequence[float],
    exclusive: Iterable[Collection[int]],
    surplus: Surplus,
    budget: Budget,
) -> frozenset[int] | None:
    """Numbers that hit every set, at most one of each `exclusive` group, and none needless.

    A cover costs the sum of its members' costs and a surplus, which is never negative. Sets that
    nothing connects are solved apart, each with its own surplus. None says that there is no
    cover, or that the search for the cheapest was too long.
    """
    rivals: dict[int, set[int]] = defaultdict(set)
    for group in exclusive:
        for number in group:
            rivals[number].update(group)
    cover: set[int] = set()
    search = _Search(costs, rivals, surplus, budget)
    for part in _parts({frozenset(each): None for each in sets}, rivals):
        found = search.run(part)
        if found is None:
            return None
        cover.update(found)
    return frozenset(cover)


class _Search:
    def __init__(
        self, costs: Sequence[float], rivals: dict[int, set[int]], surplus: Surplus, budget: Budget
    ) -> None:
        self._costs = costs
        self._rivals = rivals
        self._surplus = surplus
        self._budget = budget
        self._steps = 0

    def run(self, sets: list[frozenset[int]]) -> tuple[int, ...] | None:
        costs, least, best = self._costs, math.inf, None
        stack: list[tuple[tuple[int, ...], list[frozenset[int]]]] = [((), sets)]
        while stack:
            self._budget.check()
            chosen, missed = stack.pop()
            self._steps += 1 + len(missed)
            if self._steps > _MOST_STEPS:
                return None
            missed.sort(key=len)
            spent = sum(costs[number] for number in chosen)
            if spent + self._lower_bound(missed) >= least - 1e-9:
                continue
            if missed:
                stack += reversed(self._branches(chosen, missed))
            elif _has_no_spare(chosen, sets):
                self._steps += _STEPS_FOR_SURPLUS * (len(chosen) > 1)
                if (total := spent + self._surplus(chosen)) < least:
                    least, best = total, chosen
        return best

    def _branches(
        self, chosen: tuple[int, ...], missed: list[frozenset[int]]
    ) -> list[tuple[tuple[int, ...], list[frozenset[int]]]]:
        """One for each way to hit the smallest set. A later one bars the earlier ones' choices."""
        options = sorted(
            missed[0], key=lambda n: (self._costs[n] / sum(n in each for each in missed), n)
        )
        branches = []
        for position, number in enumerate(options):
            barred = self._rivals[number].union(options[:position])
            rest = [each - barred for each in missed if number not in each]
            branches.append(((*chosen, number), rest))
        return branches

    def _lower_bound(self, missed: list[frozenset[int]]) -> float:
        """Each set in turn claims as much as all its members have left of their costs."""
        left: dict[int, float] = {}
        bound = 0.0
        for each in missed:
            claim = min((left.setdefault(n, self._costs[n]) for n in each), default=math.inf)
            if claim:
                bound += claim
                for number in each:
                    left[number] -= claim
        return bound


def _has_no_spare(chosen: tuple[int, ...], sets: Sequence[frozenset[int]]) -> bool:
    alone = {hit for each in sets if len(hit := each.intersection(chosen)) == 1}
    return len(alone) == len(chosen)


def _parts(
    sets: Collection[frozenset[int]], rivals: dict[int, set[int]]
) -> list[list[frozenset[int]]]:
    neighbours: dict[int, set[int]] = defaultdict(set)
    for each in sets:
        for number in each:
            neighbours[number].update(each)
    for number, near in neighbours.items():
        near.update(rivals[number] & neighbours.keys())
    groups = components(neighbours, neighbours.__getitem__)
    part_of = {number: index for index, group in enumerate(groups) for number in group}
    parts = defaultdict(list)
    for each in sets:
        parts[part_of[min(each)] if each else -1].append(each)
    return list(parts.values())
