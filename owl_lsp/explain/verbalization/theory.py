"""A few pieces of axioms, for checking what a sentence is about to claim."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.splitting import AxiomPart
from owl_lsp.model.axioms import DatatypeDefinition, LogicalAxiom
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.fallback import Strategy


class Theory(NamedTuple):
    """Its questions may raise `UndecidedError`."""

    pieces: Sequence[AxiomPart]
    strategy: Strategy
    budget: Budget

    def entails(self, goal: LogicalAxiom) -> bool:
        self.budget.check()
        checker = SubsetEntailmentChecker(
            (piece.statement for piece in self.pieces), goal, self.strategy
        )
        return checker.test(checker.everything, self.budget) is not None

    def is_given(self, goal: LogicalAxiom) -> bool:
        """Whether the meaning of the datatypes alone makes it true."""
        definitions = [each for each in self.pieces if isinstance(each.source, DatatypeDefinition)]
        return self._replace(pieces=definitions).entails(goal)

    def without(self, piece: AxiomPart, substitute: LogicalAxiom | None = None) -> Theory:
        pieces = [each for each in self.pieces if each is not piece]
        if substitute is not None:
            pieces.append(piece._replace(statement=substitute))
        return self._replace(pieces=pieces)
