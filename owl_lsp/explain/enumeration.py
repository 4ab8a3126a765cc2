"""All justifications within a focus, as sets of its axioms' numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_

from owl_lsp.explain.hitting_sets import Family
from owl_lsp.explain.resolution import minimal_supports
from owl_lsp.explain.set_trie import SetTrie
from owl_lsp.reasoning.budget import Budget
from owl_lsp.reasoning.focus import Focus, bits_of

Numbers = frozenset[int]


class Enumeration:
    """Resolves over saturation's proofs, and where those may miss some, goes on by testing.

    Whatever contains an excluded set is passed over, and so is whatever was found before.
    """

    def __init__(self, focus: Focus, budget: Budget) -> None:
        self._focus = focus
        self._budget = budget
        self._excluded = SetTrie()
        self._known: list[Numbers] = []
        self._results: list[Numbers] = []

    def exclude(self, numbers: Numbers) -> None:
        """May be called between results."""
        self._excluded.add(numbers)
        self._known.append(numbers)

    def __iter__(self) -> Iterator[Numbers]:
        inferences, complete = self._focus.proofs(self._budget)
        for support in minimal_supports(inferences, self._budget, self._excluded):
            yield support if complete else self._found(mask_of(support))
        if not complete:
            yield from self._by_testing()

    def _by_testing(self) -> Iterator[Numbers]:
        """A new justification avoids some minimal hitting set of those that are known.

        An excluded set joins those only once a trace runs through it, since every set that
        has nothing to do with the goal would multiply the hitting sets.
        """
        focus, repairs = self._focus, SetTrie()
        family = Family(self._results)
        size = -1
        while size != len(family.sets):
            size = len(family.sets)
            for removed in family.minimal_hitting_sets(self._budget):
                if repairs.has_subset_of(removed):
                    continue
                trace = focus.test(focus.everything & ~mask_of(removed), self._budget)
                if trace is None:
                    repairs.add(removed)
                    continue
                traced = frozenset(bits_of(trace))
                if not self._excluded.has_subset_of(traced):
                    yield self._found(trace)
                family.add(min((each for each in self._known if each <= traced), key=len))

    def _found(self, trace: int) -> Numbers:
        numbers = frozenset(bits_of(self._focus.minimise(trace, self._budget)))
        self.exclude(numbers)
        self._results.append(numbers)
        return numbers


def mask_of(numbers: Iterable[int]) -> int:
    return reduce(or_, (1 << number for number in numbers), 0)
