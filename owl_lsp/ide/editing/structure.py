"""A file's symbols and the parts of it that can be folded."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from owl_lsp.ide.editing.names import text_of
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.source import Span
from owl_lsp.syntax.text.document import Document, OutlineEntry, Syntax
from owl_lsp.syntax.text.outline import outline_of
from owl_lsp.workspace.project import Project


class Symbol(NamedTuple):
    """A declaration, a Manchester frame, or a section of one."""

    name: str
    label: str | None
    entity: Entity | None
    span: Span
    name_span: Span
    children: tuple[Symbol, ...] = ()


class Fold(NamedTuple):
    first_line: int
    last_line: int
    kind: str | None = None
    """"imports" or "comment", if it is not a statement."""


def symbols(
    project: Project, document: Document, languages: Sequence[str] = ()
) -> Iterator[list[Symbol]]:
    """A few at a time, in the order of the file."""

    def symbol(entry: OutlineEntry) -> Symbol:
        keyword, span, entity, name_span, sections = entry
        name = text_of(document, name_span) if entity else keyword
        label = project.label(entity.iri, languages) if entity else None
        return Symbol(name or keyword, label, entity, span, name_span, tuple(map(symbol, sections)))

    is_manchester = document.syntax is Syntax.MANCHESTER
    for block in document.parsed.blocks:
        yield [symbol(entry) for entry in outline_of(block) if entry.subject or is_manchester]


def folds(document: Document) -> Iterator[list[Fold]]:
    """A few at a time: the header's lists, then frames, sections, long axioms and comments."""
    marks = (
        (mark.keyword, block.span(mark.start, mark.end)) for block, mark in document.parsed.marks()
    )
    for keyword, group in groupby(marks, lambda pair: pair[0]):
        spans = [span for _, span in group]
        if keyword in ("Prefix", "Import") and spans[0].start.line < spans[-1].end.line:
            yield [Fold(spans[0].start.line, spans[-1].end.line, "imports")]
    for block in document.parsed.blocks:
        entries = outline_of(block)
        spans = [each.span for entry in entries for each in (entry, *entry.sections)]
        found = [Fold(start.line, end.line) for start, end in spans if start.line < end.line]
        numbers = range(block.first_line, block.first_line + block.line_ends + 1)
        is_comment = [block.text.startswith("#", start) for start in block.line_starts]
        for commented, run in groupby(zip(is_comment, numbers, strict=True), lambda pair: pair[0]):
            lines = [number for _, number in run]
            if commented and len(lines) > 1:
                found.append(Fold(lines[0], lines[-1], "comment"))
        yield sorted(dict.fromkeys(found), key=lambda fold: fold.first_line)
