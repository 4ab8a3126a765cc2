"""A few parts of axioms, for checking what a sentence is about to claim."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.justifications.splitting import AxiomPart
from owl_lsp.model.axioms import DatatypeDefinition, LogicalAxiom
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.fallback import Strategy


class Theory(NamedTuple):
    """A few axiom parts, against which a sentence's claim is checked.

    Its questions may raise `UndecidedError`.
    """

    axiom_parts: Sequence[AxiomPart]
    strategy: Strategy
    budget: Budget

    def entails(self, goal: LogicalAxiom) -> bool:
        self.budget.check()
        checker = SubsetEntailmentChecker(
            (axiom_part.statement for axiom_part in self.axiom_parts), goal, self.strategy
        )
        return checker.test(checker.everything, self.budget) is not None

    def is_given(self, goal: LogicalAxiom) -> bool:
        """Whether the meaning of the datatypes alone makes it true."""
        definitions = [
            each for each in self.axiom_parts if isinstance(each.source, DatatypeDefinition)
        ]
        return self._replace(axiom_parts=definitions).entails(goal)

    def without(self, axiom_part: AxiomPart, substitute: LogicalAxiom | None = None) -> Theory:
        axiom_parts = [each for each in self.axiom_parts if each is not axiom_part]
        if substitute is not None:
            axiom_parts.append(axiom_part._replace(statement=substitute))
        return self._replace(axiom_parts=axiom_parts)
