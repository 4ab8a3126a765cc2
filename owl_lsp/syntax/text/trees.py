"""Stand-ins for the trees and tokens of Lark, which the fast paths make."""

from __future__ import annotations

import re

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.syntax.text.grammars import Tree


class Branch(NamedTuple):
    """Stands in for a tree of Lark, and has the same children."""

    data: str
    children: list[Tree]


class _Token(str):
    __slots__ = ("end_pos", "start_pos")
    start_pos: int
    end_pos: int


def leaf_of(match: re.Match[str], group: int, base: int) -> Tree:
    """A group of the match as a token of Lark, whose offsets count from `base`."""
    token = _Token(match[group])
    token.start_pos = match.start(group) - base
    token.end_pos = token.start_pos + len(token)
    return token
