"""What every parsed file offers, whatever its format."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Protocol

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Annotation, Entity
from owl_lsp.model.terms import Path
from owl_lsp.syntax.formats import Format


class Position(NamedTuple):
    """A point in a text, counted from 0, with columns in code points.

    LF, CRLF and CR each end a line.
    """

    line: int
    column: int


class Span(NamedTuple):
    """A stretch of text. It includes `start`, and excludes `end`."""

    start: Position
    end: Position


class Location(NamedTuple):
    """A span in a file, whose URI is normalised."""

    uri: str
    span: Span


class TextEdit(NamedTuple):
    """New text for a span. Edits that are applied together all refer to the old text."""

    span: Span
    text: str


class AxiomOccurrence(NamedTuple):
    """One statement of an axiom. `span` is None where the format gives no position."""

    uri: str
    span: Span | None
    axiom: Axiom
    annotations: tuple[Annotation, ...] = ()


class Problem(NamedTuple):
    """An error or warning that reading found. `code` is a diagnostic code."""

    code: str
    message: str
    location: Location


class Import(NamedTuple):
    """An imports declaration, with the IRI as the file gives it."""

    iri: str
    span: Span


class Delta(NamedTuple):
    """The axioms that a change added and removed. No axiom is in both."""

    added: Sequence[Axiom]
    removed: Sequence[Axiom]

    @classmethod
    def between(cls, before: Collection[Axiom], after: Collection[Axiom]) -> Delta:
        return cls([a for a in after if a not in before], [a for a in before if a not in after])


class Header(NamedTuple):
    """The IRIs by which an ontology can be imported."""

    ontology_iri: str | None = None
    version_iri: str | None = None


class Metadata(NamedTuple):
    """The YAML file beside a mapping table."""

    uri: str
    text: str


class Name(NamedTuple):
    """One occurrence of an IRI. `written` is the text of `span`, which lies within one line.

    `kind` is None where the text does not tell it, as in an annotation or a broken statement.
    """

    span: Span
    iri: str
    kind: type[Entity] | None
    is_declaration: bool
    written: str


class OutlineEntry(NamedTuple):
    """A statement, frame or stanza, or a section of one. `name_span` lies within `span`.

    `subject` is the entity that it introduces. `name_span` is that name, or else the keyword.
    An entry that is no symbol can only be folded.
    """

    keyword: str
    span: Span
    subject: Entity | None
    name_span: Span
    sections: tuple[OutlineEntry, ...] = ()
    is_symbol: bool = True


class Fold(NamedTuple):
    """Two or more lines that an editor can collapse."""

    first_line: int
    last_line: int
    kind: str | None = None
    """"imports" or "comment", if it is not a statement."""


class NameContext(Protocol):
    """What the other files of an imports closure say about names."""

    def kinds(self, iri: str) -> Collection[type[Entity]]: ...

    def kinds_by_use(self, iri: str) -> Collection[type[Entity]]:
        """The kinds of property as which the IRI is used by axioms other than assertions."""

    def iri_of_label(self, label: str) -> str | None: ...

    def label(self, iri: str) -> str | None:
        """For writing edits only: a source is not told when this answer changes."""


class TextBlock(Protocol):
    """A run of lines. A source keeps the same object until their text or meaning changes."""

    @property
    def first_line(self) -> int: ...


class UnreadableError(Exception):
    """A whole file cannot be used. The message names the place and the cause."""


START = Span(Position(0, 0), Position(0, 0))
"""The place for what concerns a whole file."""


class Source(ABC):
    """One parsed ontology or mapping file.

    Invariant: every answer depends only on the present text and context, never on the edits
    that led to them.
    """

    uri: str
    format: Format
    """Set by `readers.read_source`."""
    editable: bool = False
    is_mapping: bool = False
    ontology_iri: str | None = None
    version_iri: str | None = None
    prefixes: Mapping[str, str]
    """From a prefix name, without its colon, to its IRI."""
    imports: Sequence[Import]

    @property
    @abstractmethod
    def axioms(self) -> Collection[Axiom]:
        """Each distinct axiom, logical or not. Membership takes constant time."""

    @property
    @abstractmethod
    def problems(self) -> Sequence[Problem]: ...

    @abstractmethod
    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        """Every statement of the axiom, in the order of the file."""

    @abstractmethod
    def line(self, number: int) -> str:
        """The text of a line without its end, and empty past the end of the file."""

    @abstractmethod
    def definition(self, entity: Entity) -> Span | None:
        """The entity's name where this file describes it; else declares it; else first uses it.

        A declaration that is in view of the description counts as its beginning.
        """

    def description(self, entity: Entity) -> Span | None:
        """The entity's name in its first axiom, where that may stand apart from its declaration."""
        return None

    @property
    def line_count(self) -> int:
        """Zero if it is not known. In a long file, only the names in view are highlighted."""
        return 0

    def span_of(self, occurrence: AxiomOccurrence, path: Path) -> Span | None:
        """Where a part of the axiom stands; the whole statement where the format cannot tell."""
        return occurrence.span

    def names(self, span: Span | None = None) -> Iterable[Name]:
        """The names that touch a span, or all, in the order of the file.

        Hover, navigation, rename, highlighting and inlay labels all rest on this. The span may
        reach past the end of the file.
        """
        return ()

    def name_at(self, position: Position) -> Name | None:
        """The name that holds the position or ends at it."""
        found = list(self.names(Span(position, position)))
        return found[-1] if found else None

    def mentions(self, iri: str) -> Iterable[Span]:
        """The span of each name of the IRI. An override need not look at all other names."""
        return [name.span for name in self.names() if name.iri == iri]

    def shows_label(self, name: Name, label: str) -> bool:
        """Whether the text near the name gives its label, so that no inlay hint is needed."""
        return name.written.startswith("'") or f'"{label}"' in self.line(name.span.end.line)

    def outline(self) -> Iterable[OutlineEntry]:
        """In the order of the file. A generator lets the editor's other requests through."""
        return ()

    def folds(self) -> Iterable[Fold]:
        for entry in self.outline():
            for start, end in dict.fromkeys(each.span for each in (entry, *entry.sections)):
                if start.line < end.line:
                    yield Fold(start.line, end.line)

    def set_context(self, context: NameContext, changed: Collection[str] | None = None) -> Delta:
        """Supplies the imports closure, for a format whose meaning depends on it.

        `changed` holds the IRIs and labels whose answers changed; None means any.
        """
        return Delta((), ())

    def declarations_before_context(self) -> Collection[Entity] | None:
        """What the file declares, if its `axioms` are better not read before `set_context`."""
        return None

    def confidence(self, axiom: Axiom) -> float | None:
        """The highest that a mapping file gives the axiom."""
        return None

    def mapped_ontologies(self) -> Sequence[Sequence[str]]:
        """For each ontology that a mapping file relates, the IRIs under which to look for it."""
        return ()

    def metadata_files(self) -> Sequence[str]:
        """The URIs of the files, existing or not, that may say how this one is to be read."""
        return ()

    def configure(self, metadata: Metadata | None, *, skos: bool) -> Delta:
        """Supplies the first of `metadata_files` that exists, and the project's settings."""
        return Delta((), ())

    def block_at(self, line: int) -> TextBlock | None:
        """Lets locations follow an edit elsewhere in the file without being looked up again."""
        return None

    def prepare_for_edits(self) -> None:  # noqa: B027
        """Loads, in a quiet moment, what the first edit would otherwise wait for."""

    def axiom_text(self, axiom: Axiom) -> str:
        """The axiom as it is shown beside a change to this file."""
        from owl_lsp.syntax.render.names import Names
        from owl_lsp.syntax.render.term_text import render

        syntax = Format.FUNCTIONAL if self.format is Format.FUNCTIONAL else Format.MANCHESTER
        return render(axiom, syntax, Names(self.prefixes))
