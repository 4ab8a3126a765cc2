"""Lays a document out by changing only the white space between its tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.functional.tokens import TOKEN as FUNCTIONAL_TOKEN
from owl_lsp.syntax.manchester.tokens import TOKEN as MANCHESTER_TOKEN
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.document import Document
from owl_lsp.syntax.text.lexicon import LINE_END, skip_gap
from owl_lsp.syntax.text.reading import Reading

_OPENERS = ("(", "[", "{")
_CLOSERS = (")", "]", "}")


class _Token(NamedTuple):
    """`level` is how far it is indented if it begins a line, and None if it must not move."""

    start: int
    end: int
    kind: str | None
    level: int | None
    begins_line: bool


def format_edits(document: Document, indent: str) -> list[TextEdit]:
    """Each statement, frame and section begins a line. The author's other line breaks stay.

    A file that OWL API wrote keeps its layout, which the next save would bring back anyway.
    """
    if _is_saved_by_owl_api(document):
        return []
    return [edit for block in document.parsed.blocks for edit in _edits(document, block, indent)]


def _is_saved_by_owl_api(document: Document) -> bool:
    """It declares all the standard prefixes, used or not, and leaves two blank lines after them."""
    marks = document.parsed.marks()
    lines = (block.position(mark.start).line for block, mark in marks if mark.keyword == "Ontology")
    header = next(lines, 0)
    is_set_apart = header > 2 and not (document.line(header - 1) or document.line(header - 2))
    has_prefixes = document.prefixes.keys() >= {"owl", "rdf", "rdfs", "xsd"}
    return has_prefixes and (is_set_apart or "xml" in document.prefixes)


def _edits(document: Document, block: Block, indent: str) -> Iterator[TextEdit]:
    text, line_end = block.text, document.line_end
    tokens = _with_comments_aligned(list(_tokens(text, block.reading, document.syntax)))
    if not tokens:
        return
    tokens.append(_Token(len(text), len(text), None, 0, True))
    for before, token in zip([None, *tokens], tokens, strict=False):
        start = text.startswith("\ufeff") if before is None else before.end
        if token.level is None or (before and before.level is None and token.kind == "comment"):
            continue
        breaks = min(len(LINE_END.findall(text, start, token.start)), 2)
        if before is None:
            gap = indent * token.level
        elif token.start == len(text) and block is document.parsed.blocks.last:
            gap = line_end
        elif breaks or token.begins_line:
            gap = line_end * max(breaks, 1) + indent * token.level
        else:
            gap = _gap_within_line(text, before, token)
        if gap != text[start : token.start]:
            yield TextEdit(block.span(int(start), token.start), gap)


def _gap_within_line(text: str, before: _Token, token: _Token) -> str:
    left, right = text[before.start : before.end], text[token.start : token.end]
    if token.kind == "comment":
        return text[before.end : token.start] or " "
    if left in _OPENERS or right in (*_CLOSERS, ",") or (before.kind == "word" and right == "("):
        return ""
    return " " if left == "," or before.kind == "keyword" or before.end < token.start else ""


def _with_comments_aligned(tokens: list[_Token]) -> list[_Token]:
    """A comment on a line of its own is indented like what follows it."""
    level = 0
    for index in reversed(range(len(tokens))):
        token = tokens[index]
        if token.kind != "comment":
            level = token.level or 0
        elif token.level is not None:
            tokens[index] = token._replace(level=level)
    return tokens


def _tokens(text: str, reading: Reading, syntax: Format) -> Iterator[_Token]:
    starts, items, statements = _structure(reading)
    frozen = _frozen(text, reading)
    offset = base = depth = 0
    functional_until = len(text) if syntax is Format.FUNCTIONAL else 0
    while True:
        pattern = FUNCTIONAL_TOKEN if offset < functional_until else MANCHESTER_TOKEN
        match: re.Match[str] | None = pattern.search(text, offset)
        if match is None:
            return
        start, offset = match.span()
        while frozen and frozen[-1][1] <= start:
            frozen.pop()
        if frozen and frozen[-1][0] <= start:
            offset = frozen.pop()[1]
            yield _Token(start, offset, None, None, False)
        elif start in statements and pattern is MANCHESTER_TOKEN:
            offset, functional_until = start, statements[start]
        else:
            depth -= match.group() in _CLOSERS
            level = starts.get(start, items.get(start))
            if level is not None:
                base, depth = level + (match.lastgroup != "word"), 0
            elif match.lastgroup != "comment":
                level = base + max(depth, 0)
            yield _Token(start, offset, match.lastgroup, level or 0, start in starts)
            depth += match.group() in _OPENERS


def _structure(reading: Reading) -> tuple[dict[int, int], dict[int, int], dict[int, int]]:
    """The level of what must begin a line, that of items, and the end of each statement."""
    statements = {start: end for _, start, end, _ in reading.stated if not reading.item_at(start)}
    starts = dict.fromkeys([*statements, *(mark.start for mark in reading.marks)], 0)
    items: dict[int, int] = {}
    for frame in reading.frames:
        for section in (frame.head, *frame.sections):
            level = starts[section.start] = int(section is not frame.head)
            items.update(
                (at, level + 1) for item in section.items for at in (item.start, item.body)
            )
    return starts, items, statements


def _frozen(text: str, reading: Reading) -> list[tuple[int, int]]:
    """What is broken, last first. Indentation tells what a broken frame holds, so all of it is."""
    ranges = list(reading.broken)
    for frame in reading.frames if ranges else ():
        if reading.is_broken(frame, text):
            ranges.append((frame.head.start, frame.end))
    merged: list[tuple[int, int]] = []
    for start, end in sorted(ranges):
        if merged and start <= skip_gap(text, merged[-1][1]) + 1:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged[::-1]
