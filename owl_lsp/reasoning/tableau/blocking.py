"""Anywhere blocking: a tree node need not grow if an earlier one that looks the same has."""

from __future__ import annotations

from collections.abc import Hashable

from owl_lsp.reasoning.tableau.graph import Graph, Node


def unblocked_nodes(graph: Graph) -> list[Node]:
    """The tree nodes that are part of the model as they stand."""
    roots = graph.roots
    seen: set[Hashable] = set()
    blocked: set[Node] = set()
    unblocked: list[Node] = []
    for node in graph.tree_nodes:
        if node in graph.gone or node in roots:
            continue
        # A root's child may be tied to it as a nominal, which a copy elsewhere could not be.
        if node.parent not in roots:
            if node.parent in blocked:
                blocked.add(node)
                continue
            if node.existentials:
                signature = _signature(graph, node)
                if signature in seen:
                    blocked.add(node)
                    continue
                seen.add(signature)
        unblocked.append(node)
    return unblocked


def _signature(graph: Graph, node: Node) -> Hashable:
    """The label, the edge to the parent, and as much of the parent as the node counts."""
    parent = node.parent
    assert parent is not None
    upwards = node.edges[parent]
    stamp = ("signature", len(node.label), len(upwards), len(parent.label))
    if stamp not in node.marks:
        supers = graph.index.roles.supers
        counted = frozenset(
            restriction
            for restriction in (*node.existentials, *node.limits)
            if restriction.filler in parent.label
            and any(restriction.role in supers(role) for role in upwards)
        )
        graph.record(node.marks, stamp, (frozenset(node.label), frozenset(upwards), counted))
    signature: Hashable = node.marks[stamp]
    return signature
