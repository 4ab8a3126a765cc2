"""The justifications of an entailment: minimal sets of axioms from which it follows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from owl_lsp.algorithms.bits import bits_of
from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.hitting_sets import Family
from owl_lsp.explain.justifications.enumeration import Enumeration, mask_of
from owl_lsp.explain.justifications.relevance import by_relevance
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.sandbox import ReasonerView

__all__ = ["Justification", "Justifications", "by_frequency", "by_relevance", "justifications_in"]

Justification = frozenset[LogicalAxiom]

_LARGE = 300
"""In a larger module, one justification is traced before the search for the smallest starts."""


class Justifications:
    """Streams each justification once, mostly smallest first. It never raises `UndecidedError`.

    With `cheapest_repair` it finds only as many as it takes to know one smallest repair.
    The reasoner must not be updated before the first has been taken.
    """

    def __init__(
        self,
        reasoner: ReasonerView,
        goal: LogicalAxiom,
        budget: Budget,
        *,
        cheapest_repair: bool = False,
    ) -> None:
        self.entailed: bool | None = None
        self.complete = False
        """Whether those that were streamed are known to be all."""
        self.reason = ""
        """What cut the search short, if anything did."""
        self.repair: frozenset[LogicalAxiom] | None = None
        """With `cheapest_repair`, the fewest axioms whose removal ends the entailment."""
        self._reasoner = reasoner
        self._goal = goal
        self._budget = budget
        self._cheapest_repair = cheapest_repair

    def __iter__(self) -> Iterator[Justification]:
        self.entailed, trace, self.reason = self._reasoner.entails(self._goal, self._budget)
        self.complete = self.entailed is False
        if not self.entailed:
            return
        try:
            checker = self._reasoner.subset_checker(self._goal, self._budget)
            if self._cheapest_repair:
                yield from self._until_repaired(checker)
            else:
                yield from justifications_in(checker, self._budget, trace)
                self.complete = True
        except UndecidedError as error:
            self.reason = str(error)

    def _until_repaired(self, checker: SubsetEntailmentChecker) -> Iterator[Justification]:
        """A smallest hitting set of some justifications that repairs is a smallest repair."""
        family, size, budget = Family(), 0, self._budget
        while frozenset() not in family.sets:
            removed = next(family.minimal_hitting_sets(budget, size), None)
            if removed is None:
                size += 1
                continue
            trace = checker.test(checker.everything & ~mask_of(removed), budget)
            if trace is None:
                self.repair = frozenset(checker.axioms[number] for number in removed)
                return
            mask = checker.minimise(trace, budget)
            family.add(list(bits_of(mask)))
            yield frozenset(checker.axioms_of(mask))


def justifications_in(
    checker: SubsetEntailmentChecker, budget: Budget, trace: frozenset[LogicalAxiom] | None = None
) -> Iterator[Justification]:
    """All of them, or `UndecidedError` on the way. A trace makes the first come sooner."""
    enumeration = Enumeration(checker, budget)
    if trace is not None and len(checker.axioms) > _LARGE:
        first = checker.minimise(checker.mask_of(trace), budget)
        enumeration.exclude(frozenset(bits_of(first)))
        yield frozenset(checker.axioms_of(first))
    for numbers in enumeration:
        yield frozenset(checker.axioms[number] for number in numbers)


def by_frequency(justifications: Iterable[Justification]) -> list[tuple[LogicalAxiom, int]]:
    """Each axiom with the number of justifications that hold it, the most shared first."""
    counts = Counter(axiom for justification in justifications for axiom in justification)
    return sorted(counts.items(), key=lambda item: (-item[1], sort_key(item[0])))
