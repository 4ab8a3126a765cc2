"""Strongly connected components."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Final, TypeVar

T = TypeVar("T", bound=Hashable)
_FINISHED: Final = sys.maxsize >> 2


def components(nodes: Iterable[T], successors: Callable[[T], Iterable[T]]) -> Iterator[list[T]]:
    """Each comes after all that it leads to. This is Tarjan's algorithm, without recursion."""
    low: dict[T, int] = {}
    open_nodes: list[T] = []
    for start in nodes:
        if start in low:
            continue
        low[start] = 0
        open_nodes.append(start)
        path = [(start, 0, iter(successors(start)))]
        while path:
            node, position, remaining = path[-1]
            for successor in remaining:
                if successor not in low:
                    low[successor] = len(open_nodes)
                    path.append((successor, len(open_nodes), iter(successors(successor))))
                    open_nodes.append(successor)
                    break
                if low[successor] < low[node]:
                    low[node] = low[successor]
            else:
                path.pop()
                if low[node] == position:
                    component = open_nodes[position:]
                    del open_nodes[position:]
                    for member in component:
                        low[member] = _FINISHED
                    yield component
                elif low[node] < low[path[-1][0]]:
                    low[path[-1][0]] = low[node]
