"""The structure of a text, for symbols and folding."""

from __future__ import annotations

from typing import NamedTuple

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.functional.tokens import TOKEN
from owl_lsp.syntax.source import Span
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.reading import Frame, Stated


class OutlineEntry(NamedTuple):
    """A functional axiom, a Manchester frame, or a section of one.

    `subject` is the entity that a declaration or a frame introduces. `name_span` is its
    name, or else the keyword.
    """

    keyword: str
    span: Span
    subject: Entity | None
    name_span: Span
    sections: tuple[OutlineEntry, ...] = ()


def outline_of(block: Block) -> list[OutlineEntry]:
    reading = block.reading
    entries = [_frame(block, frame) for frame in reading.frames]
    entries += [_axiom(block, each) for each in reading.stated if not reading.item_at(each[1])]
    return sorted(entries, key=lambda entry: entry.span)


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
