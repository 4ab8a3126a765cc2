"""Choosing operations so that every known conflict is ended."""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.min_cost_hitting_set import min_cost_hitting_set
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.repair.operations import Conflict, RepairOperation, RepairOperations, cost_of
from owl_lsp.repair.ranking.costs import Tier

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
    options = [_lowest_tier(operations.against(each), banned) for each in conflicts]
    ended: dict[RepairOperation, set[int]] = defaultdict(set)
    for number, own in enumerate(options):
        for operation in own:
            ended[operation].add(number)
    ordered = sorted(ended, key=lambda operation: operation.order)
    events = [*((operation,) for operation in ordered), *_joint_events(ordered, ended)]
    hitting: list[set[int]] = [set() for _ in conflicts]
    changing = defaultdict(list)
    for number, event in enumerate(events):
        for operation in event:
            for conflict_number in ended[operation]:
                hitting[conflict_number].add(number)
            for old in operation.new_for:
                changing[old].append(number)

    def members(chosen: Collection[int]) -> Selection:
        return tuple(operation for number in sorted(chosen) for operation in events[number])

    cover = min_cost_hitting_set(
        hitting,
        [cost_of(event) for event in events],
        {tuple(group) for group in changing.values()},
        lambda chosen: operations.surplus(members(chosen)),
        budget,
    )
    return None if cover is None else members(cover)


def extended(
    operations: RepairOperations,
    chosen: Selection,
    conflicts: Iterable[Conflict],
    banned: Collection[RepairOperation] = (),
) -> Selection:
    """Adds operations greedily, or takes chosen ones further, against the open conflicts.

    Where none can be had for a conflict, that stays open.
    """
    holders: dict[LogicalAxiom, list[Conflict]] = defaultdict(list)
    for conflict in conflicts:
        for source in conflict.forms:
            holders[source].append(conflict)
    selection = dict.fromkeys(chosen)
    owners = {change.old: operation for operation in chosen for change in operation.changes}
    ended: set[Conflict] = set()
    kinds: dict[Hashable, set[LogicalAxiom]] = {}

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
    lowest = Tier(is_upstream=False, is_old=False)
    queue = [((lowest, 0.0), number) for number in range(len(sources))]
    while queue:
        _, number = heapq.heappop(queue)
        source = sources[number]
        threats = [conflict for conflict in holders[source] if conflict not in ended]
        if not threats or (operation := best(source, threats)) is None:
            continue
        is_repeat = operation.kind is not None and len(kinds.get(operation.kind, ())) > 1
        cost = operation.repeated_cost if is_repeat else operation.cost
        share = operation.tier, cost / len(threats)
        kinds.setdefault(operation.kind, set()).add(source)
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


def _lowest_tier(
    ordered: Sequence[RepairOperation], banned: Collection[RepairOperation]
) -> list[RepairOperation]:
    """Nothing upstream where an own axiom would do, and nothing old where a new one would."""
    allowed = [each for each in ordered if each not in banned]
    return [each for each in allowed if each.tier == allowed[0].tier]


def _joint_events(
    ordered: Sequence[RepairOperation], ended: Mapping[RepairOperation, set[int]]
) -> Iterator[Selection]:
    """For each kind of mistake, operations that undo it wherever a conflict shows it."""
    kinds: dict[Hashable, dict[LogicalAxiom, RepairOperation]] = defaultdict(dict)
    for operation in ordered:
        if operation.kind is not None and len(operation.changes) == 1:
            by_axiom, old = kinds[operation.kind], operation.changes[0].old
            if old not in by_axiom or ended[operation] > ended[by_axiom[old]]:
                by_axiom[old] = operation
    for by_axiom in kinds.values():
        event = list(by_axiom.values())
        hits = Counter(number for operation in event for number in ended[operation])
        for operation in sorted(event, key=lambda each: each.order, reverse=True):
            if all(hits[number] > 1 for number in ended[operation]):
                event.remove(operation)
                hits.subtract(ended[operation])
        if len(event) > 1:
            yield tuple(event)
