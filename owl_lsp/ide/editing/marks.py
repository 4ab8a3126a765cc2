"""What is shown on and beside the names in view: their kinds, their state and their labels."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from owl_lsp.ide.editing.name_index import folded
from owl_lsp.ide.editing.names import entities_of, is_deprecated
from owl_lsp.ide.presentation.markup import printable
from owl_lsp.model.expressions import Entity
from owl_lsp.model.vocabulary import local_name
from owl_lsp.syntax.source import Position, Source, Span
from owl_lsp.workspace.project import Project

_LONGEST_HINT = 60


class Token(NamedTuple):
    """A name as semantic highlighting shows it. Its span lies within one line."""

    span: Span
    kind: type[Entity]
    is_declaration: bool
    is_deprecated: bool
    is_unsatisfiable: bool


class Hint(NamedTuple):
    """A label that is shown after a name. Its text is one printable line."""

    position: Position
    text: str


def tokens(
    project: Project, source: Source, span: Span | None, unsatisfiable: Collection[Entity]
) -> Iterator[list[Token]]:
    deprecated = cache(lambda iri: is_deprecated(project, iri))
    for name in source.names(span):
        yield [
            Token(
                name.span,
                type(entity),
                name.is_declaration,
                deprecated(name.iri),
                entity in unsatisfiable,
            )
            for entity in entities_of(project, name)[:1]
        ]


def label_hints(
    project: Project, source: Source, span: Span, languages: Sequence[str] = ()
) -> Iterator[list[Hint]]:
    """None where the name says the label already, or the same line gives it."""

    @cache
    def label_of(iri: str) -> str | None:
        label = project.label(iri, languages)
        return label if label and folded(label) != folded(local_name(iri)) else None

    for name in source.names(span):
        label = label_of(name.iri)
        if label is None or source.shows_label(name, label):
            yield []
        else:
            text = label if len(label) <= _LONGEST_HINT else label[: _LONGEST_HINT - 1] + "…"
            yield [Hint(name.span.end, printable(text))]
