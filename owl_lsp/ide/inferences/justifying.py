"""One justification of an entailment, for where many entailments are to be explained."""

from __future__ import annotations

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.ide.context import Context
from owl_lsp.ide.presentation.justifications import WordedExplanation
from owl_lsp.ide.presentation.views import Explanation
from owl_lsp.model.axioms import LogicalAxiom


def explanation_of(context: Context, goal: LogicalAxiom, budget: Budget) -> Explanation | None:
    """None if the goal is not entailed, or if the time ran out."""
    answer = context.reasoner.entails(goal, budget)
    if not answer.entailed:
        return None
    try:
        justification = frozenset(context.reasoner.justify(goal, answer.trace, budget))
    except UndecidedError:
        return None
    verbalized = context.verbalizations.fresh(goal, justification, budget)
    worded = WordedExplanation.of(verbalized, goal, context.naming)
    return worded.placed(context.places, context.is_new)
