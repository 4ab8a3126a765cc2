"""Anywhere blocking: a tree node need not grow if an earlier one that looks the same has."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from owl_lsp.reasoning.tableau.graph import Graph, Node


class Blocking:
    """Finds the tree nodes that need successors of their own.

    Invariant: a model is accepted only after `unblocked` has judged all nodes afresh.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._seen: set[Hashable] = set()
        self._blocked: set[Node] = set()
        self._size = 0

    def unblocked(self) -> list[Node]:
        """The tree nodes that are part of the model as they stand."""
        self._seen, self._blocked = set(), set()
        self._size = len(self._graph.tree_nodes)
        self._graph.new_nodes.take_all()
        return self._sift(self._graph.tree_nodes)

    def unblocked_new_nodes(self) -> list[Node]:
        """Judges only the newest nodes, against the older ones as they last were.

        That keeps a deep tree linear. Once the tree has grown by a quarter all nodes are
        judged again, because only that notices an ancestor which has become blocked.
        """
        new_nodes = self._graph.new_nodes.take_all()
        if new_nodes and len(self._graph.tree_nodes) > self._size * 1.25:
            return self.unblocked()
        return self._sift(new_nodes)

    def _sift(self, nodes: Iterable[Node]) -> list[Node]:
        graph, roots = self._graph, self._graph.roots
        unblocked: list[Node] = []
        for node in nodes:
            if node in graph.gone or node in roots:
                continue
            # A root's child may be tied to it as a nominal, which a copy elsewhere could not be.
            if node.parent in roots or not self._is_blocked(node):
                unblocked.append(node)
            else:
                self._blocked.add(node)
        return unblocked

    def _is_blocked(self, node: Node) -> bool:
        if node.parent in self._blocked:
            return True
        if not node.existentials:
            return False
        known = len(self._seen)
        self._seen.add(_signature(self._graph, node))
        return len(self._seen) == known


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
