"""Choosing moves so that every known conflict is ended."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.min_cost_hitting_set import cheapest_cover
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.repair.operations import Conflict, Move, Moves
from owl_lsp.repair.ranking.told_hierarchy import spelling

Selection = tuple[Move, ...]

_STUDIED = 3
"""The rewrites of an axiom are taken from this many of its conflicts."""


def cheapest(
    moves: Moves, conflicts: Sequence[Conflict], banned: Collection[Move], budget: Budget
) -> Selection | None:
    """The selection of least cost, cumulative impact included. None if the search is too long."""
    for conflict in conflicts:
        moves.against(conflict)
    options = [[m for m in moves.against(each) if m not in banned] for each in conflicts]
    pool = sorted({move for each in options for move in each}, key=lambda move: move.order)
    numbers = {move: number for number, move in enumerate(pool)}
    rivals = defaultdict(list)
    for number, move in enumerate(pool):
        for change in move.changes:
            rivals[change.old].append(number)
    cover = cheapest_cover(
        [[numbers[move] for move in each] for each in options],
        [move.cost for move in pool],
        {tuple(group) for group in rivals.values()},
        lambda chosen: moves.surplus([pool[number] for number in chosen]),
        budget,
    )
    return None if cover is None else tuple(pool[number] for number in sorted(cover))


def extended(
    moves: Moves, chosen: Selection, conflicts: Iterable[Conflict], banned: Collection[Move] = ()
) -> Selection:
    """Adds moves greedily, or takes chosen ones further, against conflicts that are still open.

    Where none can be had for a conflict, that stays open.
    """
    holders: dict[LogicalAxiom, list[Conflict]] = defaultdict(list)
    for conflict in conflicts:
        for source in conflict.forms:
            holders[source].append(conflict)
    selection = dict.fromkeys(chosen)
    owners = {change.old: move for move in chosen for change in move.changes}
    ended: set[Conflict] = set()

    def best(source: LogicalAxiom, threats: Sequence[Conflict]) -> Move | None:
        for conflict in threats[:_STUDIED]:
            candidates = moves.of(source, conflict)
        own = owners.get(source)
        for move in sorted(candidates, key=lambda each: each.order):
            is_free = all(owners.get(change.old, own) is own for change in move.changes)
            is_fit = is_free and move not in banned and (own is None or move.goes_beyond(own))
            if is_fit and all(moves.ends(move, conflict) for conflict in threats):
                return move
        return None

    # An entry's cost for each conflict is a lower bound until it has been popped once.
    sources = sorted(holders, key=spelling)
    queue = [(0.0, number) for number in range(len(sources))]
    while queue:
        _, number = heapq.heappop(queue)
        source = sources[number]
        threats = [conflict for conflict in holders[source] if conflict not in ended]
        if not threats or (move := best(source, threats)) is None:
            continue
        share = move.cost / len(threats)
        if queue and share > queue[0][0]:
            heapq.heappush(queue, (share, number))
            continue
        if source in owners:
            del selection[owners[source]]
        selection[move] = None
        owners.update(dict.fromkeys(move.new_for, move))
        ended.update(c for old in move.new_for for c in holders.get(old, ()) if moves.ends(move, c))
    return tuple(selection)
