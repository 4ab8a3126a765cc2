"""Makes the trees of flat items without Lark. A property test holds the two equal."""

from __future__ import annotations

import re

from owl_lsp.syntax.manchester.tokens import COLON, LITERAL, NAME
from owl_lsp.syntax.text.grammars import Tree
from owl_lsp.syntax.text.lexicon import GAP
from owl_lsp.syntax.text.trees import Branch, leaf_of

_SIMPLE_NAME = rf"(?!(?i:not|inverse)\b){NAME}"
ITEM = re.compile(
    rf"({_SIMPLE_NAME})(?:\s++(?:(some|only)\s++({_SIMPLE_NAME})|({LITERAL}|{_SIMPLE_NAME})))?+"
    rf"(?={GAP}(?:(,)|[A-Z][a-z][A-Za-z]*+{COLON}|\Z))"
).match
ANNOTATION = re.compile(rf"({NAME})\s++({LITERAL}|{NAME})").match


def flat_item(text: str, offset: int, start: str, is_one_item: bool) -> tuple[Tree, int] | None:
    """The tree that the grammar's rule `start` gives for the item at an offset, and its end."""
    match = ITEM(text, offset)
    if match is None or (is_one_item and match[5]):
        return None
    if match[2]:
        if start != "expression":
            return None
        children = [Branch("quantifier", [_token(match, group) for group in (1, 2, 3)])]
        return Branch(start, children), match.end()
    if match[4]:
        if start not in ("annotation", "fact"):
            return None
        return Branch(start, [_token(match, 1), _token(match, 4)]), match.end()
    if start not in ("expression", "property", "name"):
        return None
    return Branch(start, [_token(match, 1)]), match.end()


def flat_annotation(text: str, offset: int) -> tuple[Tree, int] | None:
    """An annotation on an item, which needs nothing to end it."""
    match = ANNOTATION(text, offset)
    if match is None:
        return None
    return Branch("annotation", [_token(match, 1), _token(match, 2)]), match.end()


def _token(match: re.Match[str], group: int) -> Tree:
    return leaf_of(match, group, match.start())
