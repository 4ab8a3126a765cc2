"""Adds a term with the next free id, its label, a place for its definition, and its parent."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from owl_lsp.ide.curation.conventions import Conventions, described_entities, own_annotations
from owl_lsp.ide.curation.errors import CurationError
from owl_lsp.ide.curation.identifiers import new_iri
from owl_lsp.ide.curation.parents import below, stated_parents
from owl_lsp.ide.editing.names import entities_of, is_deprecated, text_of
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.model.axioms import AnnotationAssertion, Axiom
from owl_lsp.model.expressions import Class, DataProperty, Entity, NamedIndividual, ObjectProperty
from owl_lsp.model.vocabulary import THING, local_name
from owl_lsp.syntax.curation.neighbours import previous_entity, span_of
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.formats import TEXT_SYNTAXES, Format
from owl_lsp.syntax.lines import LineIndex, apply_edits
from owl_lsp.syntax.source import Location, Position, Source, Span, TextEdit
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris

TERM_KINDS = (Class, ObjectProperty, DataProperty, NamedIndividual)

_DEFINITION = "\ue000"
"""Stands for the definition until its place in the new text is known."""
_XML = (Format.RDF_XML, Format.OWL_XML)
_LINES_OF_A_TERM = 100
_WORDS = re.compile(r"'[^']+'|[^\W\d_][\w-]*(?: [\w-]+)*(?![\w:(-])")
_KEYWORD = re.compile(r" (?:and|or|not|some|only|value|min|max|exactly|that)\b")


class TermRequest(NamedTuple):
    """A term that a curator asks for. `near` is its parent, or else its sibling."""

    label: str
    near: Entity | None = None
    is_sibling: bool = False
    kind: type[Entity] = Class
    """It counts only without `near`, and for an individual."""
    replaced: Span | None = None
    """Where the label was typed, and the term's name is to stand."""
    title: str = ""


class NewTerm(NamedTuple):
    """The edits that add a term. `cursor` is in its empty definition once they are applied."""

    entity: Entity
    title: str
    edits: dict[str, list[TextEdit]]
    cursor: Location


def new_term(
    project: Project, source: Source, request: TermRequest, owner: str | None = None
) -> NewTerm:
    """`owner` is the user's name in the project's ranges of ids. Raises `CurationError`."""
    from owl_lsp.syntax.curation.entities import entity_edits

    name, editable = uris.file_name(source.uri), project.editable_source(source.uri)
    if editable is None or editable.is_mapping:
        raise CurationError(f"No term can be added to {name}.")
    label, near = " ".join(request.label.replace(_DEFINITION, "").split()), request.near
    kind = type(near) if near and request.kind is not NamedIndividual else request.kind
    _check(project, label, kind)
    described = described_entities(project, source)
    entity = kind(new_iri(project, editable, described, kind, label, owner))
    if project.entities(entity.iri):
        raise CurationError(f"The name {local_name(entity.iri)} is already in use.")
    parents = (
        stated_parents(project, near) if near and request.is_sibling else [near] if near else []
    )
    alike = [each for each in described if type(each) is kind]
    after = previous_entity(source, alike, entity, near)
    axioms: list[Axiom] = [
        *Conventions(project, source, alike or described).annotations(
            entity, label, _DEFINITION, near
        ),
        *filter(None, (below(entity, parent) for parent in parents if parent is not THING)),
    ]
    ordered = _in_order_of(
        project, source, axioms, [each for each in (after, near) if each] + alike
    )
    edits = entity_edits(editable, entity, ordered, after)
    if edits is None:
        raise CurationError(f"This {KIND_NAMES[kind]} cannot be written into {name}.")
    edits += _replacement(editable, entity, label, request.replaced, edits)
    cursor = _place_of_definition(editable, edits)
    finished = [each._replace(text=each.text.replace(_DEFINITION, "")) for each in edits]
    title = f"Add the {KIND_NAMES[kind]} '{label}' as {editable.spelling(entity.iri)}"
    return NewTerm(
        entity, title, {source.uri: finished}, Location(source.uri, Span(cursor, cursor))
    )


def term_at(project: Project, source: Source, position: Position) -> Entity | None:
    """The term under the cursor, or else the one whose description the cursor is in."""
    name = source.name_at(position)
    candidates = entities_of(project, name) if name else []
    if not any(isinstance(each, TERM_KINDS) for each in candidates):
        around = (
            e for e in source.outline() if e.span.start.line <= position.line <= e.span.end.line
        )
        candidates = [entry.subject for entry in around if entry.subject]
    if not candidates:
        line = Span(position._replace(column=0), Position(position.line + 1, 0))
        names = (each for each in source.names(line) if each.span.start.line == position.line)
        candidates = [entity for each in names for entity in entities_of(project, each)]
    if not any(isinstance(each, TERM_KINDS) for each in candidates) and source.format in _XML:
        # XML names a term on a line above those that describe it.
        above = Span(Position(max(position.line - _LINES_OF_A_TERM, 0), 0), position)
        is_rdf = source.format is Format.RDF_XML
        named = [each for each in source.names(above) if each.is_declaration or not is_rdf]
        candidates = [entity for each in reversed(named) for entity in entities_of(project, each)]
    return next((each for each in candidates if isinstance(each, TERM_KINDS)), None)


def request_for(project: Project, source: Source, span: Span) -> TermRequest | None:
    """For a diagnostic on words that stand where an entity is expected, and label none."""
    editable, start = project.editable_source(source.uri), span.start
    line = source.line(start.line)
    if editable is None or editable.is_mapping or not (words := _WORDS.match(line, start.column)):
        return None
    end = start.column + len(words[0] if words[0][0] == "'" else _KEYWORD.split(words[0])[0])
    expected = editable.expected_at(start._replace(column=end - 1))
    typed = Span(min(start, expected.span.start), start._replace(column=end))
    if typed.start.line != start.line or expected.is_declaring:
        return None
    label = text_of(source, typed).strip("'")
    kind = next((each for each in TERM_KINDS if issubclass(each, expected.kinds)), None)
    if kind is None or ":" in label or any(map(project.label, project.iris_called(label))):
        return None
    parent = _likely_parent(project, label, kind)
    title = f"Create the {KIND_NAMES[kind]} '{label}'"
    title += f" below '{project.label(parent.iri) or local_name(parent.iri)}'" if parent else ""
    return TermRequest(label, parent, False, kind, typed, title)


def _check(project: Project, label: str, kind: type[Entity]) -> None:
    if not label or not label.isprintable():
        raise CurationError("A new term needs a label of printable characters.")
    if kind not in TERM_KINDS:
        raise CurationError("A new term is a class, an object or data property, or an individual.")
    for iri in sorted(project.iris_called(label)):
        if project.label(iri) == label and kind in project.kinds(iri):
            raise CurationError(f"{local_name(iri)} already has the label '{label}'.")


def _likely_parent(project: Project, label: str, kind: type[Entity]) -> Entity | None:
    """An 'offshore wind farm' is most likely a 'wind farm', but a 'part of leaf' is no 'leaf'."""
    words = label.split()
    if kind is not Class or not {"of", "in", "for", "to", "with", "from"}.isdisjoint(words):
        return None
    for first in range(1, len(words)):
        iri = project.iri_of_label(" ".join(words[first:]))
        if iri and Class in project.kinds(iri) and not is_deprecated(project, iri):
            return Class(iri)
    return None


def _in_order_of(
    project: Project, source: Source, axioms: Sequence[Axiom], models: Sequence[Entity]
) -> list[Axiom]:
    """As the first of the models has them that has the most of them."""

    def sort_of(axiom: Axiom) -> object:
        return axiom.property if isinstance(axiom, AnnotationAssertion) else type(axiom)

    def places(model: Entity) -> dict[object, Span]:
        parents = (below(model, parent) for parent in stated_parents(project, model))
        stated = [*own_annotations(project, source, model.iri), *filter(None, parents)]
        own = (each for each in stated if each in source.axioms and sort_of(each) in sorts)
        return {sort_of(each): span_of(source, each) for each in own}

    sorts = set(map(sort_of, axioms))
    best = max(map(places, models[:12]), key=len, default={})
    known = iter(sorted((a for a in axioms if sort_of(a) in best), key=lambda a: best[sort_of(a)]))
    return [next(known) if sort_of(each) in best else each for each in axioms]


def _replacement(
    source: EditableSource, entity: Entity, label: str, span: Span | None, edits: list[TextEdit]
) -> list[TextEdit]:
    """Manchester syntax needs the name as the new frame spells it."""
    if span is None:
        return []
    text = source.completion_text(entity.iri, label, source.expected_at(span.start))
    framed = re.search(rf"\w: (:{re.escape(text)}|<{re.escape(entity.iri)}>)\s", edits[0].text)
    return [TextEdit(span, framed[1] if framed and source.format in TEXT_SYNTAXES else text)]


def _place_of_definition(source: EditableSource, edits: list[TextEdit]) -> Position:
    holder = next(each for each in edits if _DEFINITION in each.text)
    cut = holder._replace(text=holder.text.partition(_DEFINITION)[0])
    before = [each for each in edits if each.span < holder.span]
    head = source.text[: LineIndex(source.text).offset(holder.span.end)]
    text = apply_edits(head, [*before, cut])
    return LineIndex(text).position(len(text))
