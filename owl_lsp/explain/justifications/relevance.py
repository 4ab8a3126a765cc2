"""How far from its goal a justification reaches (the relevance degree of NeOn D1.2.3)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable

from owl_lsp.explain.names import names_in
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.model.terms import sort_key


def by_relevance(
    justifications: Iterable[frozenset[LogicalAxiom]],
    goal: LogicalAxiom,
    ontology: Collection[LogicalAxiom] | None = None,
) -> list[frozenset[LogicalAxiom]]:
    """Lowest degree first, then smallest first.

    Distances are measured in the ontology, or without one in these justifications together.
    """
    found = list(justifications)
    if len(found) < 2:
        return found
    relevance = Relevance(goal, frozenset().union(*found) if ontology is None else ontology)
    return sorted(
        found,
        key=lambda each: (relevance.degree(each), len(each), sorted(map(sort_key, each))),
    )


class Relevance:
    """The distance of axioms from a goal, by shared names.

    An axiom that shares a name with the goal is at distance 1, its neighbours at 2, and so on.
    """

    def __init__(self, goal: LogicalAxiom, axioms: Iterable[LogicalAxiom]) -> None:
        users: defaultdict[Entity, list[LogicalAxiom]] = defaultdict(list)
        for axiom in axioms:
            for name in names_in(axiom):
                users[name].append(axiom)
        self._distances: dict[LogicalAxiom, int] = {}
        self._beyond = 1
        names = names_in(goal)
        while layer := {
            axiom for name in names for axiom in users.pop(name, ()) if axiom not in self._distances
        }:
            self._distances.update(dict.fromkeys(layer, self._beyond))
            self._beyond += 1
            names = [name for axiom in layer for name in names_in(axiom)]

    def degree(self, justification: Iterable[LogicalAxiom]) -> int:
        """The distance of its farthest axiom."""
        return max((self._distances.get(each, self._beyond) for each in justification), default=0)
