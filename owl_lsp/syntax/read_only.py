"""What the readers of RDF and OWL/XML share."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Collection, Sequence
from functools import cached_property

from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.model.expressions import Annotation, Entity, Literal, signature
from owl_lsp.model.vocabulary import PLAIN_LITERAL, XSD_STRING, local_name
from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.source import AxiomOccurrence, Location, Problem, Source, Span

_NAME_SEARCH_BYTES = 1_000
_COUNT = re.compile(r"\s*\+?([0-9]{1,100})\s*")


class NoAxiomError(Exception):
    """One statement is no OWL 2 axiom. The message says why."""


class Statements:
    """A file's axioms, each with the offset and the annotations of every statement of it."""

    def __init__(self) -> None:
        self.axioms: dict[Axiom, list[tuple[int, tuple[Annotation, ...]]]] = {}
        self.problems: list[Problem] = []

    def add(self, axiom: Axiom, offset: int, annotations: tuple[Annotation, ...]) -> None:
        self.axioms.setdefault(axiom, []).append((offset, annotations))

    def report_left_out(self, text: FileText, count: int, unit: str, offset: int, why: str) -> None:
        self.problems.append(unmapped_problem(text, count, unit, offset, why))


def unmapped_problem(text: FileText, count: int, unit: str, offset: int, why: str) -> Problem:
    """The one warning for all statements of a file that are no axioms, with one as the example."""
    span = rest_of_line(text, offset)
    summary = (
        f"1 {unit} maps to no OWL 2 axiom and is left out,"
        if count == 1
        else f"{count:,} {unit}s map to no OWL 2 axiom and are left out, such as"
    )
    message = f"{summary} on line {span.start.line + 1}: {why}"
    return Problem("unsupported-axiom", message, Location(text.uri, span))


class ReadOnlySource(Source):
    """A file that knows where each axiom begins, but nothing of the axiom's parts."""

    def __init__(self, text: FileText, *, is_xml: bool) -> None:
        self.uri = text.uri
        self._text = text
        self._after_name = rb"""(?=["'<])""" if is_xml else rb"(?![\w-])"

    @property
    def axioms(self) -> Collection[Axiom]:
        return self._statements().axioms.keys()

    @property
    def problems(self) -> Sequence[Problem]:
        return self._statements().problems

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        stated = sorted(self._statements().axioms.get(axiom, ()), key=lambda each: each[0])
        return [
            AxiomOccurrence(self.uri, rest_of_line(self._text, offset), axiom, annotations)
            for offset, annotations in stated
        ]

    def line(self, number: int) -> str:
        return self._text.line(number)

    def definition(self, entity: Entity) -> Span | None:
        declared = self._statements().axioms.get(Declaration(entity))
        offset = declared[0][0] if declared else self._first_uses.get(entity)
        if offset is None:
            return None
        name = re.escape(local_name(entity.iri).encode("utf-8", "replace"))
        pattern = re.compile(rb"""(?<=[#/:;"'<>])""" + name + self._after_name)
        match = pattern.search(self._text.data, offset, offset + _NAME_SEARCH_BYTES)
        return self._text.span(*match.span()) if match else rest_of_line(self._text, offset)

    @abstractmethod
    def _statements(self) -> Statements: ...

    @cached_property
    def _first_uses(self) -> dict[Entity, int]:
        first: dict[Entity, int] = {}
        for axiom, stated in self._statements().axioms.items():
            offset = min(offset for offset, _ in stated)
            for entity in signature(axiom):
                first[entity] = min(offset, first.get(entity, offset))
        return first


def rest_of_line(text: FileText, offset: int) -> Span:
    return text.span(offset, text.end_of_line(offset))


def literal_of(lexical: str, datatype: str | None, language: str) -> Literal:
    """The model's one form for a literal. A datatype other than a plain one beats a language."""
    if datatype == PLAIN_LITERAL and not language and "@" in lexical:
        lexical, _, language = lexical.rpartition("@")
    if datatype and datatype != PLAIN_LITERAL:
        return Literal(lexical, datatype, "")
    return Literal(lexical, PLAIN_LITERAL if language else XSD_STRING, language.lower())


def cardinality_of(text: str) -> int:
    match = _COUNT.fullmatch(text)
    if not match:
        raise NoAxiomError("a cardinality must be a whole number that is not negative")
    return int(match[1])
