"""Searches for a model with the tableau, and where that stalls, by turns with type elimination."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from typing import TYPE_CHECKING

from owl_lsp.algorithms.budget import Budget, OutOfTimeError
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.reasoning.answers import Trace
from owl_lsp.reasoning.dependencies import axioms_of
from owl_lsp.reasoning.normalization.concepts import Concept
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.saturation.saturation import Saturation
from owl_lsp.reasoning.tableau.arithmetic import InexactError
from owl_lsp.reasoning.tableau.search import Model, Tableau

if TYPE_CHECKING:
    from owl_lsp.reasoning.elimination.search import Elimination


FEW, _MANY = 6, 300
"""Cardinalities above the first go by arithmetic; above the second, by nothing else."""
_FIRST_TURN = 0.3
"""Seconds. Each further turn is three times as long."""


class Found(NamedTuple):
    """The outcome of a search for a model: the model, or the trace of its absence."""

    result: Model | Trace
    tableau: Tableau | None = None
    """The finished search, if it was the tableau's."""

    def alone(self) -> Model | Trace:
        """The result, for a caller who will not go on with the search."""
        if self.tableau:
            self.tableau.close()
        return self.result


class ModelSearch:
    """Gives the tableau and type elimination turns of growing length, until one answers.

    Invariant: `forget` is called whenever the rules change.
    """

    def __init__(self, index: RuleIndex, saturation: Saturation | None) -> None:
        self._index = index
        self._saturation = saturation
        self._elimination: Elimination | None = None
        self._is_suitable = True
        self._leads = False
        """Whether elimination gave the last answer, and so gets the first turn."""

    def forget(self) -> None:
        """For when the rules have changed."""
        self._elimination, self._is_suitable = None, True

    def solve(
        self, concept: Concept, individuals: Collection[Concept] | None, budget: Budget
    ) -> Found:
        """With None for the individuals, it may raise `NeedsIndividuals`."""
        seconds = _FIRST_TURN
        while self._is_suitable:
            with suppress(OutOfTimeError):
                if not self._leads:
                    return self._by_tableau(concept, individuals, budget.within(seconds))
                if found := self._by_elimination(concept, individuals, budget.within(2 * seconds)):
                    return found
            budget.check()
            seconds *= 3 if self._leads else 1
            self._leads = not self._leads
        return self._by_tableau(concept, individuals, budget)

    def _by_tableau(
        self, concept: Concept, individuals: Collection[Concept] | None, budget: Budget
    ) -> Found:
        try:
            tableau = Tableau(self._index, self._saturation, FEW)
            result = tableau.solve(concept, individuals, budget)
        except InexactError:
            tableau = Tableau(self._index, self._saturation, _MANY)
            result = tableau.solve(concept, individuals, budget)
        if isinstance(result, Model):
            return Found(result, tableau)
        return Found(self._index.with_an_individual(axioms_of(result)), tableau)

    def _by_elimination(
        self, concept: Concept, individuals: Collection[Concept] | None, budget: Budget
    ) -> Found | None:
        from owl_lsp.reasoning.elimination.encoding import UnsuitableError
        from owl_lsp.reasoning.elimination.search import Elimination

        try:
            self._elimination = self._elimination or Elimination(self._index)
            return Found(self._elimination.solve(concept, individuals, budget))
        except UnsuitableError:
            self._elimination, self._is_suitable = None, False
            return None
