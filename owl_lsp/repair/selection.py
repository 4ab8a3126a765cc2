"""Choosing moves so that every known conflict is ended."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.min_cost_hitting_set import min_cost_hitting_set
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.repair.operations import Conflict, RepairOperation, RepairOperations

Selection = tuple[RepairOperation, ...]

_STUDIED = 3
"""The rewrites of an axiom are taken from this many of its conflicts."""


def cheapest(
    operations: RepairOperations,
    conflicts: Sequence[Conflict],
    banned: Collection[RepairOperation],
    budget: Budget,
) -> Selection | None:
    """The selection of least cost, cumulative impact included. None if the search is too long."""
    for conflict in conflicts:
        operations.against(conflict)
    options = [[m for m in operations.against(each) if m not in banned] for each in conflicts]
    pool = sorted(
        {operation for each in options for operation in each}, key=lambda operation: operation.order
    )
    numbers = {operation: number for number, operation in enumerate(pool)}
    told_disjoints = defaultdict(list)
    for number, operation in enumerate(pool):
        for change in operation.changes:
            told_disjoints[change.old].append(number)
    cover = min_cost_hitting_set(
        [[numbers[operation] for operation in each] for each in options],
        [operation.cost for operation in pool],
        {tuple(group) for group in told_disjoints.values()},
        lambda chosen: operations.surplus([pool[number] for number in chosen]),
        budget,
    )
    return None if cover is None else tuple(pool[number] for number in sorted(cover))


def extended(
    operations: RepairOperations,
    chosen: Selection,
    conflicts: Iterable[Conflict],
    banned: Collection[RepairOperation] = (),
) -> Selection:
    """Adds moves greedily, or takes chosen ones further, against conflicts that are still open.

    Where none can be had for a conflict, that stays open.
    """
    holders: dict[LogicalAxiom, list[Conflict]] = defaultdict(list)
    for conflict in conflicts:
        for source in conflict.forms:
            holders[source].append(conflict)
    selection = dict.fromkeys(chosen)
    owners = {change.old: operation for operation in chosen for change in operation.changes}
    ended: set[Conflict] = set()

    def best(source: LogicalAxiom, threats: Sequence[Conflict]) -> RepairOperation | None:
        for conflict in threats[:_STUDIED]:
            candidates = operations.of(source, conflict)
        own = owners.get(source)
        for operation in sorted(candidates, key=lambda each: each.order):
            is_free = all(owners.get(change.old, own) is own for change in operation.changes)
            is_fit = (
                is_free and operation not in banned and (own is None or operation.goes_beyond(own))
            )
            if is_fit and all(operations.ends(operation, conflict) for conflict in threats):
                return operation
        return None

    # An entry's cost for each conflict is a lower bound until it has been popped once.
    sources = sorted(holders, key=sort_key)
    queue = [(0.0, number) for number in range(len(sources))]
    while queue:
        _, number = heapq.heappop(queue)
        source = sources[number]
        threats = [conflict for conflict in holders[source] if conflict not in ended]
        if not threats or (operation := best(source, threats)) is None:
            continue
        share = operation.cost / len(threats)
        if queue and share > queue[0][0]:
            heapq.heappush(queue, (share, number))
            continue
        if source in owners:
            del selection[owners[source]]
        selection[operation] = None
        owners.update(dict.fromkeys(operation.new_for, operation))
        ended.update(
            c
            for old in operation.new_for
            for c in holders.get(old, ())
            if operations.ends(operation, c)
        )
    return tuple(selection)
