"""What can be typed at a position: keywords, prefixes, and entities of the right kind."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from owl_lsp.ide.editing.name_index import NameIndex, folded
from owl_lsp.ide.editing.names import is_deprecated, synonyms_of
from owl_lsp.model import vocabulary
from owl_lsp.model.expressions import AnnotationProperty, Datatype, Entity
from owl_lsp.model.vocabulary import OWL, RDFS, XSD, local_name
from owl_lsp.syntax.editable import CompletionContext, EditableSource
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.source import Position, Source, Span, TextEdit
from owl_lsp.workspace.project import Project

MOST_ENTITIES = 60

_DATATYPES = "string boolean integer nonNegativeInteger int decimal float double dateTime anyURI"
_BUILT_IN = (
    *(each for each in vars(vocabulary).values() if isinstance(each, Entity)),
    *(Datatype(XSD + name) for name in _DATATYPES.split()),
    *map(AnnotationProperty, (RDFS + "seeAlso", RDFS + "isDefinedBy", OWL + "versionInfo")),
)


class Word(Enum):
    """What a completion is, if it is no entity."""

    KEYWORD = auto()
    PREFIX = auto()


class Completion(NamedTuple):
    """One proposal. OWL API can read the file once it and its additional edits are applied."""

    text: str
    """What is inserted."""
    what: Entity | Word
    label: str | None = None
    """An entity's label, if it says more than the text."""
    is_deprecated: bool = False
    additional_edits: Sequence[TextEdit] = ()
    """Elsewhere in the file, such as the frame that a Manchester name needs."""
    synonym: str | None = None
    """The synonym by which an entity was found, if it was not by its label or name."""


class Completions(NamedTuple):
    """The proposals for one position.

    They are narrowed down to `typed`, and the best come first.
    """

    span: Span
    typed: str
    items: list[Completion]


def completions(
    project: Project,
    index: NameIndex,
    source: Source,
    position: Position,
    languages: Sequence[str] = (),
) -> Completions:
    if not isinstance(source, EditableSource):
        return Completions(Span(position, position), "", [])
    expected = source.expected_at(position)
    if _is_new_name(source, expected):
        expected = expected._replace(kinds=())
    keywords = list(_keywords(expected))
    items = [each for each in keywords if expected.typed and each.text.startswith(expected.typed)]
    if expected.kinds:
        # Where a name may stand, it is likelier than the keyword of a further section.
        items = [each for each in items if not each.text.endswith(":")]
        entities = []
        for entity in _entities(project, index, source, expected):
            label = project.label(entity.iri, languages)
            text = source.completion_text(entity.iri, label, expected)
            synonym = _synonym_typed(project, entity, label, expected.typed)
            if label and folded(label) == folded(local_name(entity.iri)):
                label = None
            deprecated = is_deprecated(project, entity.iri)
            edits = source.completion_edits(entity, expected)
            entities.append(Completion(text, entity, label, deprecated, edits, synonym))
        items += sorted(entities, key=lambda each: each.is_deprecated)
    items += [each for each in keywords if each not in items]
    if expected.kinds:
        items += _prefixes(source, expected.typed)
    start, end = expected.span
    # Editors take only a replacement that lies in the cursor's line.
    span = Span(
        max(start, position._replace(column=0)), end if end.line == position.line else position
    )
    return Completions(span, expected.typed, items)


def _is_new_name(source: Source, expected: CompletionContext) -> bool:
    """Enter would put a proposal in its place. A quote asks for an entity by its label."""
    if not expected.typed or expected.typed.startswith("'"):
        return False
    name = source.name_at(expected.span.end)
    return expected.is_declaring or (name is not None and name.is_declaration)


def _synonym_typed(project: Project, entity: Entity, label: str | None, typed: str) -> str | None:
    words = [folded(word) for word in typed.rpartition(":")[2].split()]

    def fits(text: str) -> bool:
        return all(word in folded(text) for word in words)

    if fits(label or "") or fits(local_name(entity.iri)):
        return None
    return min(filter(fits, synonyms_of(project, entity.iri)), key=len, default=None)


def _keywords(expected: CompletionContext) -> Iterator[Completion]:
    typed = expected.typed.lower()
    fitting = (word for word in expected.keywords if typed in word.lower())
    for word in sorted(fitting, key=lambda word: not word.lower().startswith(typed)):
        yield Completion(word, Word.KEYWORD)


def _prefixes(source: EditableSource, typed: str) -> Iterator[Completion]:
    for name in source.usable_prefixes:
        if name.lower().startswith(typed.lower()) and (
            name or source.format is not Format.MANCHESTER
        ):
            yield Completion(f"{name}:", Word.PREFIX)


def _entities(
    project: Project, index: NameIndex, source: EditableSource, expected: CompletionContext
) -> list[Entity]:
    """A prefix narrows the search, but the default one does not: functional names need a colon."""
    query, namespace = expected.typed, ""
    prefix, colon, rest = query.partition(":")
    if query.startswith("<"):
        query = "" if query.endswith(("/", "#")) else local_name(query[1:])
    elif colon and prefix and (known := source.iri_of(f"{prefix}:")):
        query, namespace = rest, known
    found = index.search(query, expected.kinds, MOST_ENTITIES + 1, namespace)
    # The half-typed word has become an entity itself.
    if expected.typed and (typed := source.name_at(expected.span.end)):
        found = [
            each
            for each in found
            if each.iri != typed.iri or (each in project.declared and not typed.is_declaration)
        ]
    found += (
        each
        for each in _BUILT_IN
        if isinstance(each, expected.kinds) and each.iri.startswith(namespace) and each not in found
        if folded(query) in folded(local_name(each.iri))
    )
    return found[:MOST_ENTITIES]
