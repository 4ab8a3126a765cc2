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
        self._family = Family()

    def exclude(self, numbers: Numbers) -> None:
        """May be called between results."""
        self._excluded.add(numbers)
        self._family.add(numbers)

    def __iter__(self) -> Iterator[Numbers]:
        focus, budget = self._focus, self._budget
        inferences, complete = focus.proofs(budget)
        for support in minimal_supports(inferences, budget, self._excluded):
            if complete:
                yield support
            else:
                yield self._found(mask_of(support))
        if not complete:
            yield from self._by_testing()

    def _by_testing(self) -> Iterator[Numbers]:
        """A new justification avoids some minimal hitting set of those that are known."""
        focus, family = self._focus, self._family
        repairs = SetTrie()
        known = -1
        while known != len(family.sets):
            known = len(family.sets)
            for removed in family.minimal_hitting_sets(self._budget):
                if repairs.has_subset_of(removed):
                    continue
                trace = focus.test(focus.everything & ~mask_of(removed), self._budget)
                if trace is None:
                    repairs.add(removed)
                else:
                    yield self._found(trace)

    def _found(self, trace: int) -> Numbers:
        numbers = frozenset(bits_of(self._focus.minimise(trace, self._budget)))
        self.exclude(numbers)
        return numbers


def mask_of(numbers: Iterable[int]) -> int:
    return reduce(or_, (1 << number for number in numbers), 0)
