"""The repair table: each axiom that is to blame, with its measures (Kalyanpur 2006, 7.1.5)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, OutOfTimeError
from owl_lsp.explain.justifications.justifications import Justification, Justifications
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.reasoning.sandbox import ReasonerView
from owl_lsp.repair.decisions import decided
from owl_lsp.repair.operations import Conflict, RepairOperation, RepairOperations
from owl_lsp.repair.ranking.costs import usage_of
from owl_lsp.repair.ranking.losses import EXACT, measure
from owl_lsp.repair.scopes import Scope, first_goals
from owl_lsp.repair.settings import RepairSettings

_MOST_JUSTIFICATIONS, _MOST_FOR_EACH = 300, 20
_SECONDS_FOR_EACH = 2.0
_SECONDS_FOR_LOSSES = 10.0
"""The rows that are left after this time, which are the least suspect, show no losses."""


class Row(NamedTuple):
    """One suspect axiom. Invariant: a lower rank marks a likelier culprit."""

    axiom: LogicalAxiom
    frequency: int
    """How many of the justifications that were found hold it."""
    impact: int
    """How many entailments its removal is shown to lose."""
    usage: int
    rank: float
    """The cost of its cheapest change, on top of the ranks of all lower tiers."""
    lost: tuple[LogicalAxiom, ...]
    reason: Sentence


def repair_table(
    reasoner: ReasonerView, scope: Scope, settings: RepairSettings, budget: Budget
) -> list[Row]:
    """For the scope's one goal, or else for the roots. Axioms that must be kept have rows too."""
    goals = first_goals(reasoner, scope, budget)[:_MOST_JUSTIFICATIONS]
    found = _justifications(reasoner, goals, budget.within(budget.remaining / 3))
    frequency = Counter(axiom for justification in found for axiom in justification)
    unrestricted = replace(settings, keep=lambda _: False, can_write=lambda _: True)
    operations = RepairOperations(reasoner, unrestricted, frequency, budget)
    best: dict[LogicalAxiom, RepairOperation] = {}
    with suppress(OutOfTimeError):
        for justification, goal in found.items():
            for operation in operations.against(Conflict(goal, justification)):
                for axiom in justification.intersection(operation.new_for):
                    best[axiom] = min(operation, best.get(axiom, operation), key=lambda o: o.order)
    measuring = budget.within(min(budget.remaining / 2, _SECONDS_FOR_LOSSES))
    rows: list[Row] = []
    tier, floor = None, 0.0
    for axiom in sorted(best, key=lambda each: (best[each].order, sort_key(each))):
        operation, hierarchy = best[axiom], operations.hierarchy
        if rows and operation.tier != tier:
            floor = rows[-1].rank
        tier = operation.tier
        lost: tuple[LogicalAxiom, ...] = ()
        if measuring.remaining:
            changes, history = [Change(axiom)], settings.history
            lost = measure(changes, reasoner, hierarchy, history, measuring, EXACT).lost
        usage, rank = usage_of(axiom, hierarchy), floor + operation.cost
        rows.append(Row(axiom, frequency[axiom], len(lost), usage, rank, lost, operation.reason))
        budget.check_cancelled()
    return rows


def _justifications(
    reasoner: ReasonerView, goals: Sequence[LogicalAxiom], budget: Budget
) -> dict[Justification, LogicalAxiom]:
    """Each with its goal. Out of time, there are fewer, unless that leaves none."""
    most = min(_MOST_FOR_EACH, _MOST_JUSTIFICATIONS // max(1, len(goals)))
    found: dict[Justification, LogicalAxiom] = {}
    try:
        for goal in goals:
            found.update(dict.fromkeys(_some_justifications(reasoner, goal, most, budget), goal))
    except OutOfTimeError:
        if not found:
            raise
    return found


def _some_justifications(
    reasoner: ReasonerView, goal: LogicalAxiom, most: int, budget: Budget
) -> list[Justification]:
    search = Justifications(reasoner, goal, budget.within(_SECONDS_FOR_EACH))
    found = list(islice(search, most))
    if not (found or search.complete):
        answer = reasoner.entails(goal, budget)
        return [frozenset(reasoner.justify(goal, answer.trace, budget))] if decided(answer) else []
    return found
