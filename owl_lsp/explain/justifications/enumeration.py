"""All justifications within a subset checker, as sets of its axioms' numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import reduce
from operator import or_

from owl_lsp.algorithms.bits import bits_of
from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.hitting_sets import Family
from owl_lsp.algorithms.resolution import TooManyClausesError, minimal_supports
from owl_lsp.algorithms.set_trie import SetTrie
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker

Numbers = frozenset[int]

_CLAUSES_PER_AXIOM = 1000
_MOST_CLAUSES = 300_000
"""Where resolution needs more than this for one result, testing is the better bet."""
_SEED_CLAUSES = 3000
"""The same for proofs that may be incomplete, which only give testing a start."""
_SMALL = 24
"""In a module up to this size, testing nearly all of it costs no more than testing a trace."""


class Enumeration:
    """Resolves over saturation's proofs, and where those may miss some, goes on by testing.

    Whatever contains an excluded set is passed over, and so is whatever was found before.
    """

    def __init__(self, checker: SubsetEntailmentChecker, budget: Budget) -> None:
        self._checker = checker
        self._budget = budget
        self._excluded = SetTrie()
        self._known: list[Numbers] = []
        self._results: list[Numbers] = []
        self._repairs: dict[int, None] = {}
        """Masks of the sets without which the goal does not follow."""

    def exclude(self, numbers: Numbers) -> None:
        """May be called between results."""
        self._excluded.add(numbers)
        self._known.append(numbers)

    def __iter__(self) -> Iterator[Numbers]:
        inferences, complete = self._checker.proofs(self._budget)
        generous = min(_CLAUSES_PER_AXIOM * len(self._checker.axioms), _MOST_CLAUSES)
        patience = generous if complete else _SEED_CLAUSES
        with suppress(TooManyClausesError):
            for support in minimal_supports(inferences, self._budget, self._excluded, patience):
                yield self._record(support) if complete else self._prune(mask_of(support))
            if complete:
                return
        yield from self._by_testing()

    def _by_testing(self) -> Iterator[Numbers]:
        """A new justification avoids some minimal hitting set of those that are known.

        An excluded set joins those only once a trace runs through it, since every set that
        has nothing to do with the goal would multiply the hitting sets.
        """
        family, size = Family(self._results), -1
        while size != len(family.sets):
            size = len(family.sets)
            for removed in family.minimal_hitting_sets(self._budget):
                if (trace := self._test_without(mask_of(removed))) is not None:
                    traced = frozenset(bits_of(trace))
                    if not self._excluded.has_subset_of(traced):
                        yield self._prune(trace)
                    family.add(min((each for each in self._known if each <= traced), key=len))

    def _test_without(self, removed: int) -> int | None:
        if removed in self._repairs:
            return None
        trace = self._checker.test(self._checker.everything & ~removed, self._budget)
        if trace is None:
            self._repairs[removed] = None
        return trace

    def _prune(self, trace: int) -> Numbers:
        """A trace cannot spare the one axiom that it shares with a repair."""
        if not self._results and len(self._checker.axioms) <= _SMALL:
            for number in bits_of(trace):
                self._test_without(1 << number)
        shared = (repair & trace for repair in self._repairs)
        needed = reduce(or_, (each for each in shared if each.bit_count() == 1), 0)
        return self._record(frozenset(bits_of(self._checker.minimise(trace, self._budget, needed))))

    def _record(self, justification: Numbers) -> Numbers:
        self.exclude(justification)
        self._results.append(justification)
        return justification


def mask_of(numbers: Iterable[int]) -> int:
    return reduce(or_, (1 << number for number in numbers), 0)
