"""Reads a line with grammar/obo.lark, and words the error if the grammar rejects it."""

from __future__ import annotations

import re
from collections.abc import Collection

from lark import Lark, Token, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from owl_lsp.syntax.obo.clauses import Clause, Extent, Kind, LineProblem, Qualifier, unescape
from owl_lsp.syntax.obo.tags import RENAMED, SHAPES, Shape
from owl_lsp.syntax.text.grammars import Tree, build_parser
from owl_lsp.syntax.text.wording import either, quoted, unexpected


def parser() -> Lark:
    return build_parser("obo", (*map(_start_rule, Kind), "stanza_head"))


def parse_clause(text: str, number: int, kind: Kind) -> Clause | LineProblem:
    try:
        tree = parser().parse(text, _start_rule(kind))
    except UnexpectedInput as error:
        return LineProblem(number, *_explain(text, kind, error))
    parts = _Parts()
    parts.collect(tree)
    tag, *tokens = parts.tokens
    values = [_value(token) for token in tokens]
    # A lone xref may lack its id, and plain text may be empty.
    if not tokens or (tag.type == "XREF_TAG" and tokens[0].type == "QUOTED"):
        values.insert(0, ("", (tag.end_pos, tag.end_pos)))
    texts, extents = zip(*values, strict=True)
    name = RENAMED.get(tag[:-1], tag[:-1])
    return Clause(
        number,
        tag.start_pos,
        parts.end,
        name,
        texts,
        extents,
        tuple(parts.xrefs),
        tuple(parts.qualifiers),
    )


def head_problem(text: str) -> LineProblem | None:
    """For a line that begins with `[`."""
    try:
        parser().parse(text, "stanza_head")
    except UnexpectedInput:
        message = (
            f"Expected `[Term]`, `[Typedef]` or `[Instance]`, but found {quoted(text.strip())}."
        )
        return LineProblem(0, text.index("["), len(text.rstrip()), message)
    return None


def _start_rule(kind: Kind) -> str:
    return f"{kind.name.lower()}_line"


class _Parts:
    def __init__(self) -> None:
        self.tokens: list[Tree] = []
        self.xrefs: list[str] = []
        self.qualifiers: list[Qualifier] = []
        self.end = 0

    def collect(self, tree: Tree) -> None:
        if tree.data == "qualifier":
            key, _, token = tree.children
            value, extent = _value(token)
            whole = key.start_pos, token.end_pos
            self.qualifiers.append(Qualifier(str(key), value, whole, extent))
            return
        for child in tree.children:
            if not isinstance(child, Token):
                self.collect(child)
            elif child.type != "COMMENT":
                self.end = (child.start_pos or 0) + len(_trimmed(child))
                if child.type == "XREF":
                    self.xrefs.append(_value(child)[0])
                elif tree.data not in ("xref", "xrefs", "qualifiers"):
                    self.tokens.append(child)


def _trimmed(token: Tree) -> str:
    text: str = token.rstrip(" \t")
    is_cut_in_escape = (len(text) - len(text.rstrip("\\"))) % 2
    return str(token[: len(text) + is_cut_in_escape])


def _value(token: Tree) -> tuple[str, Extent]:
    if token.type == "QUOTED":
        return unescape(token[1:-1]), (token.start_pos + 1, token.end_pos - 1)
    text = _trimmed(token)
    return unescape(text), (token.start_pos, token.start_pos + len(text))


_DESCRIPTIONS = {
    "ID": "an id",
    "TEXT": "a value",
    "QUOTED": "a text in double quotes",
    "BOOLEAN": "`true` or `false`",
    "WORD": "a scope such as `EXACT`",
    "XREF": "an xref",
    "KEY": 'a qualifier such as `source="..."`',
    "EQUAL": "`=`",
    "LSQB": "`[`",
    "COMMA": "`,`",
    "RSQB": "`]`",
    "RBRACE": "`}`",
}
_TAG = re.compile(r"[ \t]*([\w.-]+):")
_LAST_WORD = re.compile(r"(?<!\S)\S+(?=\s*\Z)")
_CLOSED_STRING = re.compile(r'"(?:[^\\"]++|\\.)*+"')


def _explain(text: str, kind: Kind, error: UnexpectedInput) -> tuple[int, int, str]:
    tag = _TAG.match(text)
    if tag is None:
        start = len(text) - len(text.lstrip(" \t"))
        message = f"Expected a tag and a colon, as in `name:`, but found {quoted(text[start:])}."
        hint = " A comment begins with `!`." if text.startswith(("#", "//"), start) else ""
        return start, len(text), message + hint
    offset, terminals = _stop(text, error)
    expected = [words for name, words in _DESCRIPTIONS.items() if name in terminals]
    shape = SHAPES[kind].get(tag[1], Shape.TEXT)
    if "COMMENT" in terminals:
        expected.append("the end of the line")
    hint = ""
    if shape in (Shape.TEXT, Shape.XREF) and "{" in text[:offset]:
        hint = " A brace that belongs to the text is written `\\{`."
    elif "COMMENT" in terminals and shape in (Shape.DEFINITION, Shape.SYNONYM):
        hint = ' A quote that belongs to the text is written `\\"`.' * (text.count('"') > 2)
    elif "COMMENT" in terminals and shape in (Shape.ID, Shape.TWO_IDS, Shape.ONE_OR_TWO_IDS):
        hint = " An id has no spaces, and a label after it begins with `!`."
    if offset == len(text) or text[offset] == "!":
        last = _LAST_WORD.search(text, 0, offset)
        assert last is not None
        return *last.span(), f"Expected {either(expected)} after {quoted(last[0])}.{hint}"
    if text[offset] == '"' and "QUOTED" in terminals and not _CLOSED_STRING.match(text, offset):
        return offset, len(text), 'This string is not closed: expected a `"` on the same line.'
    found = unexpected(text, offset, expected)
    return found.start, found.end, found.message + hint


def _stop(text: str, error: UnexpectedInput) -> tuple[int, Collection[str]]:
    """Where the grammar stopped, and the terminals that it would have taken there."""
    if isinstance(error, UnexpectedCharacters):
        return error.pos_in_stream or 0, error.allowed
    assert isinstance(error, UnexpectedToken)
    offset = len(text) if error.token.type == "$END" else error.token.start_pos or 0
    return offset, error.accepts or error.expected
