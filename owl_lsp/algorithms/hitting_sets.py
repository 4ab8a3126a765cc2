"""Minimal hitting sets of a family of sets of numbers."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from owl_lsp.algorithms.bits import bits_of
from owl_lsp.algorithms.budget import Budget


def minimal_hitting_sets(
    sets: Iterable[Collection[int]], budget: Budget, largest: int | None = None
) -> Iterator[frozenset[int]]:
    """Streams each once, in no useful order. `largest` limits their size."""
    return Family(sets).minimal_hitting_sets(budget, largest)


class Family:
    """Sets of numbers, with a bit mask for each number of the sets that hold it."""

    def __init__(self, sets: Iterable[Collection[int]] = ()) -> None:
        self.sets: list[frozenset[int]] = []
        self._holders: dict[int, int] = {}
        for each in sets:
            self.add(each)

    def add(self, members: Collection[int]) -> None:
        bit = 1 << len(self.sets)
        self.sets.append(frozenset(members))
        for member in members:
            self._holders[member] = self._holders.get(member, 0) | bit

    def missed_by(self, members: Iterable[int]) -> int:
        """A bit for each set that holds none of the members."""
        hit = 0
        for member in members:
            hit |= self._holders.get(member, 0)
        return ((1 << len(self.sets)) - 1) ^ hit

    def minimal_hitting_sets(
        self, budget: Budget, largest: int | None = None
    ) -> Iterator[frozenset[int]]:
        """The search MMCS of Murakami and Uno (2014), without recursion.

        A set that is added meanwhile is respected from then on, but a branch that was already
        left is not entered again: only a pass during which none was added is sure to be whole.
        """
        stack: list[tuple[tuple[int, ...], frozenset[int]]] = [((), frozenset())]
        while stack:
            budget.check()
            chosen, barred = stack.pop()
            if not self._all_needed(chosen):
                continue
            if not self.missed_by(chosen):
                yield frozenset(chosen)
            if (missed := self.missed_by(chosen)) and len(chosen) != largest:
                options = self._fewest_options(missed, barred)
                stack += [
                    ((*chosen, options[position]), barred.union(options[:position]))
                    for position in reversed(range(len(options)))
                ]

    def _all_needed(self, chosen: tuple[int, ...]) -> bool:
        once = twice = 0
        for member in chosen:
            twice |= once & self._holders[member]
            once |= self._holders[member]
        alone = once ^ twice
        return all(self._holders[member] & alone for member in chosen)

    def _fewest_options(self, missed: int, barred: frozenset[int]) -> list[int]:
        """The members of one missed set that may still be chosen, the most useful first."""
        sample = zip(range(16), bits_of(missed), strict=False)
        options = min((self.sets[position] - barred for _, position in sample), key=len)
        return sorted(options, key=lambda member: -(self._holders[member] & missed).bit_count())
