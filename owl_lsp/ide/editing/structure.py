"""A file's symbols and the parts of it that can be folded."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from owl_lsp.ide.editing.names import text_of
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.source import Fold, OutlineEntry, Source, Span
from owl_lsp.workspace.project import Project

__all__ = ["Fold", "Symbol", "folds", "symbols"]


class Symbol(NamedTuple):
    """A declaration, a Manchester frame, or a section of one."""

    name: str
    label: str | None
    entity: Entity | None
    span: Span
    name_span: Span
    children: tuple[Symbol, ...] = ()


def symbols(
    project: Project, source: Source, languages: Sequence[str] = ()
) -> Iterator[list[Symbol]]:
    """A few at a time, in the order of the file."""

    def symbol(entry: OutlineEntry) -> Symbol:
        keyword, span, entity, name_span, sections, _ = entry
        name = text_of(source, name_span) if entity else keyword
        label = project.label(entity.iri, languages) if entity else None
        return Symbol(name or keyword, label, entity, span, name_span, tuple(map(symbol, sections)))

    for entry in source.outline():
        yield [symbol(entry)] if entry.is_symbol else []


def folds(source: Source) -> Iterator[list[Fold]]:
    return ([fold] for fold in source.folds())
