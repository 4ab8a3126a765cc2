"""The structure of a text, for symbols and folding."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.functional.tokens import TOKEN
from owl_lsp.syntax.source import Fold, OutlineEntry
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.parsed_text import ParsedText
from owl_lsp.syntax.text.reading import Frame, Stated


def outline_of(block: Block, is_manchester: bool = True) -> list[OutlineEntry]:
    """Of the many axioms of functional syntax, only the declarations are symbols."""
    reading = block.reading
    entries = [_frame(block, frame) for frame in reading.frames]
    entries += [_axiom(block, each) for each in reading.stated if not reading.item_at(each[1])]
    if not is_manchester:
        entries = [each._replace(is_symbol=each.subject is not None) for each in entries]
    return sorted(entries, key=lambda entry: entry.span)


def folds_of(parsed: ParsedText) -> Iterator[Fold]:
    """The header's lists, then frames, sections, long axioms and comments."""
    marks = ((mark.keyword, block.span(mark.start, mark.end)) for block, mark in parsed.marks())
    for keyword, group in groupby(marks, lambda pair: pair[0]):
        spans = [span for _, span in group]
        if keyword in ("Prefix", "Import") and spans[0].start.line < spans[-1].end.line:
            yield Fold(spans[0].start.line, spans[-1].end.line, "imports")
    for block in parsed.blocks:
        entries = outline_of(block)
        spans = [each.span for entry in entries for each in (entry, *entry.sections)]
        found = [Fold(start.line, end.line) for start, end in spans if start.line < end.line]
        numbers = range(block.first_line, block.first_line + block.line_ends + 1)
        is_comment = [block.text.startswith("#", start) for start in block.line_starts]
        for commented, run in groupby(zip(is_comment, numbers, strict=True), lambda pair: pair[0]):
            lines = [number for _, number in run]
            if commented and len(lines) > 1:
                found.append(Fold(lines[0], lines[-1], "comment"))
        yield from sorted(dict.fromkeys(found), key=lambda fold: fold.first_line)


def _frame(block: Block, frame: Frame) -> OutlineEntry:
    head = frame.head
    subject = frame.subject if isinstance(frame.subject, Entity) else None
    name = (head.items[0].body, head.end) if frame.subject else (head.start, head.keyword_end)
    sections = tuple(
        OutlineEntry(
            s.keyword, block.span(s.start, s.end), None, block.span(s.start, s.keyword_end)
        )
        for s in frame.sections
    )
    span = block.span(head.start, frame.end)
    return OutlineEntry(head.keyword, span, subject, block.span(*name), sections)


def _axiom(block: Block, stated: Stated) -> OutlineEntry:
    axiom, start, end, _ = stated
    keyword, span = type(axiom).__name__, block.span(start, end)
    if not isinstance(axiom, Declaration):
        return OutlineEntry(keyword, span, None, block.span(start, start + len(keyword)))
    names = [token for token in TOKEN.finditer(block.text, start, end) if token.lastgroup == "name"]
    return OutlineEntry(keyword, span, axiom.entity, block.span(*names[-1].span()))
