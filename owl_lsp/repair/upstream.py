"""Finds the upstream axiom that is a likelier mistake than what a local repair changes."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.repair.operations import Conflict, RepairOperation, RepairOperations, cost_of
from owl_lsp.repair.results import UpstreamSuspect
from owl_lsp.repair.settings import RepairSettings

_WIDELY_USED = 2.0
"""An upstream axiom has many users, which makes it about seven times less likely to be wrong."""
_MOST_CONFLICTS = 12


def upstream_suspect(
    operations: RepairOperations,
    chosen: Sequence[RepairOperation],
    conflicts: Sequence[Conflict],
    settings: RepairSettings,
) -> UpstreamSuspect | None:
    """The one change upstream that would spare the most, if it beats the chosen ones."""
    conflicts = [each for each in conflicts if not each.via][:_MOST_CONFLICTS]
    first_conflicts = {
        axiom: conflict
        for conflict in reversed(conflicts)
        for axiom in conflict.axioms
        if settings.is_upstream(axiom) and axiom not in settings.mappings
    }
    duties = {
        own: [each for each in conflicts if not own.new_for.keys().isdisjoint(each.axioms)]
        for own in chosen
    }
    best, most = None, (False, 0.0)
    for axiom, conflict in first_conflicts.items():
        rivals = [own for own, its in duties.items() if its and all(axiom in c.forms for c in its)]
        is_new = axiom in settings.history.new
        # What the user has just written is a likelier mistake than anything old upstream.
        rivals = [own for own in rivals if is_new or own.tier.is_old]
        wins_by_age = is_new and all(own.tier.is_old for own in rivals)
        if not rivals or not (wins_by_age or cost_of(rivals) > _WIDELY_USED):
            continue
        for operation in operations.hypothetical(axiom, conflict):
            margin = wins_by_age, cost_of(rivals) - operation.cost - _WIDELY_USED
            duty = (each for own in rivals for each in duties[own])
            if margin > most and all(operations.ends(operation, each) for each in duty):
                most = margin
                best = UpstreamSuspect(
                    axiom, operation.title, operation.reason, conflict.goal, tuple(conflict.axioms)
                )
    return best
