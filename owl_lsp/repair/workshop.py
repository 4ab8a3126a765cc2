"""What one search for fixes leaves for the next, since faults tend to lie near each other."""

from __future__ import annotations

from collections.abc import Collection

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.repair.ranking.told_hierarchy import ToldHierarchy
from owl_lsp.repair.trials import Workbench

_MOST_KEPT = 10_000
"""A bench with more axioms than this is not used again."""


class Workshop:
    """Its owner must tell the outline of each change to the ontology."""

    def __init__(self, hierarchy: ToldHierarchy) -> None:
        self.hierarchy = hierarchy
        self._kept = Reasoner()

    def bench(
        self, whole: Reasoner, budget: Budget, without: Collection[LogicalAxiom]
    ) -> Workbench:
        """More of a consistent ontology than a module holds changes no answer about the module."""
        if without or whole.inconsistency(budget).entailed is not False:
            return Workbench(whole, budget, without)
        if len(self._kept.axioms) > _MOST_KEPT:
            self._kept = Reasoner()
        self._kept.update((), [each for each in self._kept.axioms if each not in whole.axioms])
        return Workbench(whole, budget, reasoner=self._kept)
