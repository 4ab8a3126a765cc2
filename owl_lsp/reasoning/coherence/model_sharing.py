"""Groups classes for a shared model: a member of them all is a member of each.

Siblings share nearly all their consequences, which are then derived only once.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from itertools import islice

from owl_lsp.reasoning.normalization.concepts import AND, ATOM, Concept
from owl_lsp.reasoning.normalization.rule_index import RuleIndex

_SMALLEST, _LARGEST = 2, 32


def leaves_in_tree_order(classes: Collection[Concept], index: RuleIndex) -> Iterator[Concept]:
    """Those that are no other's first parent, with siblings and then cousins side by side."""
    children: dict[Concept | None, list[Concept]] = {}
    for each in classes:
        parent = _first_parent(each, index)
        children.setdefault(parent if parent in classes else None, []).append(each)
    stack = children.pop(None, [])
    while stack:
        each = stack.pop()
        if each in children:
            stack += children.pop(each)
        else:
            yield each


def try_in_groups(classes: Iterator[Concept], attempt: Callable[[list[Concept]], bool]) -> None:
    """Groups grow while they succeed. Where even pairs fail, ever more classes are left out."""
    size, skipped = _SMALLEST, 1
    while len(group := list(islice(classes, size))) >= _SMALLEST:
        if attempt(group):
            size, skipped = min(size * 2, _LARGEST), max(skipped // 2, 1)
        elif size > _SMALLEST:
            size = max(size // 4, _SMALLEST)
        else:
            skipped *= 2
            next(islice(classes, skipped, skipped), None)


def _first_parent(concept: Concept, index: RuleIndex) -> Concept | None:
    for _, _, result, _ in index.told.get(concept, ()):
        for part in result.operands if result.kind == AND else (result,):
            if part.kind == ATOM:
                return part
    return None
