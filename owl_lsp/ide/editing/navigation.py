"""Definitions, references, highlights and the links on imports."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from owl_lsp.ide.editing.names import entities_of, holds
from owl_lsp.model.axioms import Declaration
from owl_lsp.syntax.source import START, Location, Name, Position, Source, Span
from owl_lsp.workspace.project import Project

_LINES_HIGHLIGHTED_AT_ONCE = 3000
_LINES_AROUND_CURSOR = 150


class Link(NamedTuple):
    """An imports declaration, with the URI of the file that it resolves to."""

    span: Span
    target: str


def definitions(project: Project, uri: str, position: Position) -> list[Location]:
    for link in import_links(project, uri):
        if holds(link.span, position):
            return [Location(link.target, START)]
    name = project.sources[uri].name_at(position)
    entities = entities_of(project, name) if name else ()
    located = (project.definition(each, exactly=True) for each in entities)
    return list(dict.fromkeys(filter(None, located)))


def references(
    projects: Iterable[Project], name: Name, *, with_declarations: bool
) -> Iterator[Location]:
    """In every file of the projects. Some formats tell only which statements have the name."""
    seen: set[str] = set()
    for project in projects:
        entities = entities_of(project, name)
        for uri, source in project.sources.items():
            if uri in seen:
                continue
            seen.add(uri)
            spans = list(source.mentions(name.iri))
            if not spans:
                using = (axiom for each in entities for axiom in project.axioms_using(each))
                places = (
                    p
                    for axiom in using
                    if axiom in source.axioms
                    for p in source.occurrences_of(axiom)
                )
                spans = sorted({place.span for place in places if place.span})
            skipped = [] if with_declarations else [Declaration(each) for each in entities]
            declared = [
                p.span for a in skipped if a in source.axioms for p in source.occurrences_of(a)
            ]
            for span in spans:
                if not any(each and holds(each, span.start) for each in declared):
                    yield Location(uri, span)


def highlights(source: Source, position: Position) -> list[Span]:
    """It is asked at every move of the cursor, so of a long file only the part in view counts."""
    name = source.name_at(position)
    if name is None:
        return []
    if source.line_count > _LINES_HIGHLIGHTED_AT_ONCE:
        first, last = position.line - _LINES_AROUND_CURSOR, position.line + _LINES_AROUND_CURSOR
        nearby = source.names(Span(Position(max(first, 0), 0), Position(last, 0)))
        return [each.span for each in nearby if each.iri == name.iri]
    return list(source.mentions(name.iri))


def import_links(project: Project, uri: str) -> list[Link]:
    imports = project.sources[uri].imports
    return [Link(span, to) for iri, span in imports if (to := project.imported_uri(uri, iri))]
