"""Minimal incoherence-preserving subsets: the least sets that make an entity unsatisfiable."""

from __future__ import annotations

from collections.abc import Iterator
from operator import is_not

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import without_abox
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.roots.evidence import Evidence, RootJustification
from owl_lsp.explain.roots.root_search import JointSearch, beyond
from owl_lsp.reasoning.answers import ClassOrProperty, Coherence
from owl_lsp.reasoning.sandbox import ReasonerView

__all__ = ["Mips", "RootJustification"]


class Mips:
    """A stream of the minimal incoherence-preserving subsets of an ontology.

    Each comes once, and `UndecidedError` is never raised. Of an inconsistent ontology it lists
    those without assertions, and is not complete.
    """

    def __init__(self, reasoner: ReasonerView, budget: Budget) -> None:
        self.entailed: bool | None = None
        """Whether the ontology is incoherent."""
        self.complete = False
        self.reason = ""
        self._reasoner = reasoner
        self._budget = budget

    def __iter__(self) -> Iterator[RootJustification]:
        reasoner, self.reason = self._reasoner, ""
        coherence = reasoner.coherence(self._budget)
        if coherence.consistent is False or coherence.unsatisfiable:
            self.entailed = True
        elif coherence.complete:
            self.entailed = False
        if coherence.consistent is False:
            self.reason = "the ontology is inconsistent, so its assertions were left out"
            reasoner = without_abox(reasoner)
            coherence = reasoner.coherence(self._budget)
        elif not coherence.complete:
            self.reason = next(iter(coherence.undecided.values()), coherence.inconsistency.reason)
        try:
            yield from _Search(reasoner, coherence, self._budget).run()
        except UndecidedError as error:
            self.reason = str(error)
        self.complete = not self.reason


class _Search:
    def __init__(self, reasoner: ReasonerView, coherence: Coherence, budget: Budget) -> None:
        self._evidence = Evidence(reasoner)
        self._coherence = coherence
        self._budget = budget
        self._cores: list[Justification] = []

    def run(self) -> Iterator[RootJustification]:
        """First those that the traces at hand show, which come at once; then all the others."""
        reasoner, budget = self._evidence.reasoner, self._budget
        entities = self._coherence.unsatisfiable
        for entity, (trace, parent) in entities.items():
            if parent is None and not any(core <= trace for core in self._cores):
                found = self._evidence.justification(entity, self._coherence, budget)
                yield self._core_within(entity, found)
        search = JointSearch(reasoner, entities, self._cores, budget)
        for entity, found in search:
            yield self._core_within(entity, found)
        for done, entity in enumerate(() if search.finished else entities):
            budget.report("Listing MIPS", done, len(entities))
            for found in beyond(reasoner, entity, self._cores, budget):
                yield self._core_within(entity, found)

    def _core_within(
        self, entity: ClassOrProperty, justification: Justification
    ) -> RootJustification:
        unsatisfiable = self._coherence.unsatisfiable
        core = self._evidence.core(entity, justification, unsatisfiable, self._budget, is_not)
        self._cores.append(core.axioms)
        return core
