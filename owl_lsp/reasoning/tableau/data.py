"""Checks that data nodes which must differ have enough values to go round."""

from __future__ import annotations

from itertools import combinations

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning import datatypes
from owl_lsp.reasoning.dependencies import all_of
from owl_lsp.reasoning.tableau.graph import Clash, Graph, Group, Node


def check_unequal_values(graph: Graph, start: Node, budget: Budget) -> None:
    if start in graph.gone:
        return
    nodes = [start]
    numbers = {start: 0}
    groups: dict[Group, list[Node]] = {}
    for node in nodes:
        for group in node.groups:
            if isinstance(group, Group) and group not in groups:
                groups[group] = [each for each in group.nodes if each not in graph.gone]
                for member in groups[group]:
                    if member not in numbers:
                        numbers[member] = len(nodes)
                        nodes.append(member)
    values = [graph.values(node) for node in nodes]
    unequal = {
        (numbers[first], numbers[second])
        for members in groups.values()
        for first, second in combinations(members, 2)
    }
    if not datatypes.can_differ([allowed for allowed, _ in values], unequal, budget):
        memberships = [why for node in nodes for _, why in node.groups.values()]
        raise Clash(all_of([*memberships, *(why for _, why in values)]))
    # Its fellows are usually next on the agenda, with nothing new.
    agenda = graph.unequal_values
    while agenda.head < len(agenda.items) and agenda.items[agenda.head] in numbers:
        agenda.head += 1
