"""A source whose axioms come from the cache, and which parses its text only if asked for more."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, cast

from owl_lsp.model.axioms import Axiom, Change, Declaration
from owl_lsp.model.expressions import AnnotationProperty, Entity
from owl_lsp.syntax.editable import EditableSource, PlaceEdit
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.readers import read_source
from owl_lsp.syntax.source import (
    AxiomOccurrence,
    Delta,
    Header,
    Import,
    NameContext,
    Problem,
    Source,
    Span,
    TextEdit,
)
from owl_lsp.workspace.indexes import occurrences


class Answers(NamedTuple):
    """What a context said about the names on which the meaning of a text depends."""

    kinds: Mapping[str, frozenset[type[Entity]]]
    kinds_by_use: Mapping[str, frozenset[type[Entity]]]
    labelled: Mapping[str, str | None]

    def are_given_by(self, context: NameContext) -> bool:
        return (
            all(frozenset(context.kinds(iri)) == kinds for iri, kinds in self.kinds.items())
            and all(frozenset(context.kinds_by_use(i)) == k for i, k in self.kinds_by_use.items())
            and all(context.iri_of_label(label) == iri for label, iri in self.labelled.items())
        )


class Entry(NamedTuple):
    """What reading one text gave, in a context that gave these answers."""

    header: Header
    prefixes: Mapping[str, str]
    imports: Sequence[Import]
    problems: Sequence[Problem]
    axioms: Sequence[Axiom]
    answers: Answers


class CachedSource(EditableSource):
    """Stands in for the source of an imported file.

    Invariant: it answers as that source would. The entry counts only until the text is edited, or
    the context gives another answer; all that the entry lacks is asked of the real source.
    """

    def __init__(self, uri: str, text: str, found: Format, base: str | None, entry: Entry) -> None:
        self.uri, self.format = uri, found
        self.ontology_iri, self.version_iri = entry.header
        self.prefixes, self.imports = entry.prefixes, entry.imports
        self.is_current = True
        """Whether the entry still holds."""
        self._lines = LineIndex(text)
        self._base = base
        self._entry = entry
        self._axioms = dict.fromkeys(entry.axioms)
        self._context: NameContext | None = None

    @cached_property
    def parsed_source(self) -> EditableSource:
        source = read_source(self.uri, self._lines.text, self.format, self._base)
        if self._context is not None:
            source.set_context(self._context)
        return cast(EditableSource, source)

    @property
    def text(self) -> str:
        return self._lines.text if self.is_current else self.parsed_source.text

    @property
    def axioms(self) -> Collection[Axiom]:
        return self._axioms.keys() if self.is_current else self.parsed_source.axioms

    @property
    def problems(self) -> Sequence[Problem]:
        return self._entry.problems if self.is_current else self.parsed_source.problems

    def line(self, number: int) -> str:
        return (self._lines if self.is_current else self.parsed_source).line(number)

    def declarations_before_context(self) -> Collection[Entity] | None:
        if not any(self._entry.answers):
            return None
        return [each.entity for each in self.axioms if type(each) is Declaration]

    def set_context(self, context: NameContext, changed: Collection[str] | None = None) -> Delta:
        if not self.is_current:
            return self.parsed_source.set_context(context, changed)
        self._context = context
        if self._entry.answers.are_given_by(context):
            return Delta((), ())
        self.parsed_source.set_context(context)
        self.is_current = False
        return Delta.between(self._axioms, self.axioms)

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        return self.parsed_source.occurrences_of(axiom) if axiom in self.axioms else []

    def definition(self, entity: Entity) -> Span | None:
        return self.parsed_source.definition(entity) if self._may_name(entity) else None

    def description(self, entity: Entity) -> Span | None:
        return self.parsed_source.description(entity) if self._may_name(entity) else None

    def edits_for(self, changes: Sequence[Change]) -> list[PlaceEdit]:
        return self.parsed_source.edits_for(changes)

    def apply(self, edit: TextEdit) -> Delta:
        return self._edited(self.parsed_source.apply(edit))

    def replace_text(self, text: str) -> Delta:
        return self._edited(self.parsed_source.replace_text(text))

    def _edited(self, delta: Delta) -> Delta:
        source, self.is_current = self.parsed_source, False
        self.ontology_iri, self.version_iri = source.ontology_iri, source.version_iri
        self.prefixes, self.imports = source.prefixes, source.imports
        return delta

    def _may_name(self, entity: Entity) -> bool:
        """The annotations of axioms and of the ontology are not in the entry."""
        return not self.is_current or type(entity) is AnnotationProperty or entity in self._entities

    @cached_property
    def _entities(self) -> set[Entity]:
        return set(occurrences(self._axioms))


_ALIKE_FOR_ONTOLOGIES = ("confidence", "mapped_ontologies", "metadata_files", "configure")


def _ask_the_parsed_source() -> None:
    """A default of the base classes would be a wrong answer for a format that overrides it."""

    def forwarding(name: str) -> Callable[[CachedSource], Any]:
        return lambda source: getattr(source.parsed_source, name)

    for name, member in (vars(Source) | vars(EditableSource)).items():
        is_method = callable(member) or isinstance(member, property)
        is_own = name.startswith("_") or name in vars(CachedSource) or name in _ALIKE_FOR_ONTOLOGIES
        if is_method and not is_own:
            setattr(CachedSource, name, property(forwarding(name)))


_ask_the_parsed_source()
