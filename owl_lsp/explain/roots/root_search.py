"""Two searches for contradictions beyond the known ones, which they pass over.

Both stream justifications that contain no known core. For each, the caller must add a core
that lies within it to the list, before asking for the next.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.hitting_sets import Family
from owl_lsp.algorithms.set_trie import SetTrie
from owl_lsp.explain.justifications.enumeration import Enumeration
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.model.axioms import LogicalAxiom, SubClassOf
from owl_lsp.model.expressions import ObjectUnionOf
from owl_lsp.model.terms import sort_key
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.answers import ClassOrProperty, unsatisfiability_axiom
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox

_FEW_ENTITIES = 16
_MOST_REPAIRS = 400


def module_of(
    reasoner: ReasonerView, entities: Collection[ClassOrProperty], budget: Budget
) -> Sequence[LogicalAxiom]:
    """It holds every justification of each of these unsatisfiable entities."""
    members = ObjectUnionOf(tuple(unsatisfiability_axiom(each).sub for each in entities))
    return reasoner.subset_checker(SubClassOf(members, NOTHING), budget).axioms


def beyond(
    reasoner: ReasonerView, entity: ClassOrProperty, cores: Sequence[Justification], budget: Budget
) -> Iterator[Justification]:
    """Searches for one entity."""
    checker = reasoner.subset_checker(unsatisfiability_axiom(entity), budget)
    numbers = {axiom: number for number, axiom in enumerate(checker.axioms)}
    enumeration = Enumeration(checker, budget)
    results, seen = iter(enumeration), 0
    while True:
        for core in cores[seen:]:
            if core <= numbers.keys():
                enumeration.exclude(frozenset(map(numbers.__getitem__, core)))
        seen = len(cores)
        if (found := next(results, None)) is None:
            return
        yield frozenset(checker.axioms[number] for number in found)


class JointSearch:
    """Searches for many entities at once, by trying each minimal repair of the known cores.

    It gives up where there are so many repairs that searching one by one is quicker.
    """

    def __init__(
        self,
        reasoner: ReasonerView,
        entities: Collection[ClassOrProperty],
        cores: Sequence[Justification],
        budget: Budget,
    ) -> None:
        self.finished = False
        """Whether every justification of every entity now contains a known core."""
        self._reasoner = reasoner
        self._entities = entities
        self._cores = cores
        self._budget = budget
        self._numbers: dict[LogicalAxiom, int] = {}
        self._removed: list[LogicalAxiom] = []
        self._repaired: Sandbox | None = None

    def __iter__(self) -> Iterator[tuple[ClassOrProperty, Justification]]:
        if len(self._entities) < _FEW_ENTITIES:
            return
        family, working = Family(), SetTrie()
        limit = min(2 * len(self._entities), _MOST_REPAIRS)
        while not self.finished:
            for core in self._cores[len(family.sets) :]:
                numbers, ordered = self._numbers, sorted(core, key=sort_key)
                family.add([numbers.setdefault(axiom, len(numbers)) for axiom in ordered])
            repairs = list(islice(family.minimal_hitting_sets(self._budget), limit))
            if len(repairs) == limit:
                return
            for repair in repairs:
                if not working.has_subset_of(repair):
                    if found := self._survivor(repair):
                        yield found
                        break
                    working.add(repair)
            else:
                self.finished = True

    def _survivor(self, repair: frozenset[int]) -> tuple[ClassOrProperty, Justification] | None:
        budget = self._budget
        if self._repaired is None:
            module = module_of(self._reasoner, self._entities, budget)
            self._repaired = Sandbox(self._reasoner, module)
        removed = [axiom for axiom, number in self._numbers.items() if number in repair]
        self._repaired.update([a for a in self._removed if a not in removed], removed)
        self._removed = removed
        coherence = self._repaired.coherence(budget)
        for entity in sorted(coherence.unsatisfiable, key=sort_key):
            if entity in self._entities:
                trace = coherence.trace(entity)
                return entity, frozenset(
                    self._repaired.justify(unsatisfiability_axiom(entity), trace, budget)
                )
        if not coherence.complete:
            raise UndecidedError(
                next(iter(coherence.undecided.values()), coherence.inconsistency.reason)
            )
        return None
