"""What every parsed file offers, whatever its format."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Annotation, Entity
from owl_lsp.model.terms import Path


class Position(NamedTuple):
    """Counted from 0, with columns in code points. LF, CRLF and CR each end a line."""

    line: int
    column: int


class Span(NamedTuple):
    start: Position
    end: Position


class Location(NamedTuple):
    uri: str
    span: Span


class TextEdit(NamedTuple):
    span: Span
    text: str


class AxiomOccurrence(NamedTuple):
    """One statement of an axiom. `span` is None where the format gives no position."""

    uri: str
    span: Span | None
    axiom: Axiom
    annotations: tuple[Annotation, ...] = ()


class Problem(NamedTuple):
    """A fault that reading found. `code` is a diagnostic code."""

    code: str
    message: str
    location: Location


class Import(NamedTuple):
    iri: str
    span: Span


class Delta(NamedTuple):
    """The axioms that came and went."""

    added: Sequence[Axiom]
    removed: Sequence[Axiom]


class UnreadableError(Exception):
    """A whole file cannot be used. The message names the place and the cause."""


class Source(ABC):
    """One parsed ontology or mapping file."""

    uri: str
    editable: bool = False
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
        """Every place that states the axiom, in the order of the file."""

    @abstractmethod
    def line(self, number: int) -> str:
        """The text of a line without its end, and empty past the end of the file."""

    def span_of(self, place: AxiomOccurrence, path: Path) -> Span | None:
        """Where a part of the axiom stands; the whole place where the format cannot tell."""
        return place.span

    @abstractmethod
    def definition(self, entity: Entity) -> Span | None:
        """The entity's name where this file declares it, or else where it first uses it."""

    def mentions(self, iri: str) -> Iterable[Span]:
        """Every occurrence of a name, where the format can tell."""
        return ()
