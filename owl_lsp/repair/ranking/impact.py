"""What changes lose, as the told hierarchy estimates it (Kalyanpur 2006, 6.3.1)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.reasoning.sandbox import ReasonerView
from owl_lsp.repair.ranking.subjects import is_subject, membership
from owl_lsp.repair.ranking.told_hierarchy import (
    ChangedToldHierarchy,
    Node,
    ToldHierarchy,
    index_of,
    links_of,
    walk,
)
from owl_lsp.repair.settings import History, RepairSettings

MOST_SUSPECTS = 60
_WORK_FOR_SUBJECT = 20
"""An estimate takes fewer subjects where they have many more ancestors than this."""


class Impact(NamedTuple):
    """What changes lose and gain. Invariant: the guards that are given up lead `lost`."""

    lost: tuple[LogicalAxiom, ...]
    is_all: bool
    gained: tuple[LogicalAxiom, ...] = ()
    """Changing a definition can make more things fit it."""
    guards: int = 0
    is_against_baseline: bool = False
    is_finished: bool = True
    """False if the reasoner could not examine even the nearest classes."""

    def remark(self, history: History) -> str:
        """For the end of a title."""
        losses = [f"{self.guards:,} check{'s' * (self.guards > 1)}"] if self.guards else []
        if count := len(self.lost) - self.guards:
            losses.append(
                f"{'at least ' * (not self.is_all)}{count:,} entailment{'s' * (count > 1)}"
            )
        gains = f"; adds at least {len(self.gained):,}" if self.gained else ""
        if losses:
            return f"loses {' and '.join(losses)}{gains}"
        gains += " new" * bool(gains)
        if not self.is_finished:
            return "its losses are undecided"
        if not self.is_all:
            return f"no loss found in the nearest classes{gains}"
        if self.is_against_baseline:
            return f"no loss against {history.state}{gains}"
        return f"no loss found{gains}"


def suspects(
    hierarchy: ToldHierarchy, changes: Sequence[Change], most: int = MOST_SUSPECTS
) -> Impact:
    """What the stated hierarchy shows before the changes and not after. It takes no reasoning."""
    cut = _cut_nodes(changes)
    after = ChangedToldHierarchy(hierarchy, changes if cut else ())
    below = walk(cut, lambda each: sorted(hierarchy.children(each), key=sort_key))
    found: dict[LogicalAxiom, None] = {}
    work = 0
    for subject in filter(is_subject, below):
        work += _WORK_FOR_SUBJECT + len(hierarchy.ancestors(subject))
        found.update(dict.fromkeys(islice(_lost_by(subject, hierarchy, after), most - len(found))))
        if len(found) == most or work > most * _WORK_FOR_SUBJECT:
            return Impact(tuple(found), False)
    return Impact(tuple(found), True)


def told_hierarchy_of(reasoner: ReasonerView, settings: RepairSettings) -> ToldHierarchy:
    return settings.hierarchy or ToldHierarchy(index_of(reasoner.axioms))


def _cut_nodes(changes: Sequence[Change]) -> list[Node]:
    """Those that lose a parent or a disjoint class."""
    nodes: set[Node] = set()
    for old, new in changes:
        edges, apart = links_of(old)
        remaining = [links_of(axiom) for axiom in new]
        kept = {edge for each in remaining for edge in each.edges}
        nodes.update(edge[0] for edge in edges if edge not in kept)
        groups = [group for each in remaining for group in each.apart]
        for group in apart:
            # A pair that loses its disjointness has a member outside the largest remnant.
            remnant = max((set(group).intersection(each) for each in groups), key=len, default=())
            nodes.update(each for each in group if each not in remnant)
    return sorted(nodes, key=sort_key)


def _lost_by(
    subject: Node, before: ToldHierarchy, after: ChangedToldHierarchy
) -> Iterator[LogicalAxiom]:
    above, still_above = before.ancestors(subject), after.ancestors(subject)
    for each in sorted(above - still_above, key=sort_key):
        if isinstance(each, ex.Class):
            yield membership(subject, each)
    if isinstance(subject, ex.Class):
        told_disjoints = set[Node]().union(*map(before.told_disjoints, above))
        still_disjoint = set[Node]().union(*map(after.told_disjoints, still_above))
        for disjoint in sorted(told_disjoints - still_disjoint, key=sort_key):
            is_implied = not still_disjoint.isdisjoint(after.ancestors(disjoint))
            if not (is_implied or before.are_in_line(subject, disjoint)):
                assert isinstance(disjoint, ex.Class)
                yield ax.DisjointClasses((subject, disjoint))
