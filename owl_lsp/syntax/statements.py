"""Literals, cardinalities and statements that are no axiom, for the readers of RDF and XML."""

from __future__ import annotations

import re
from collections.abc import Callable

from owl_lsp.model.expressions import Literal
from owl_lsp.model.interning import TABLES
from owl_lsp.model.vocabulary import PLAIN_LITERAL, XSD_STRING
from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.source import Location, Problem, Span

_COUNT = re.compile(r"\s*\+?([0-9]{1,100})\s*")
_literal: Callable[[tuple[str, str, str]], Literal] = TABLES[Literal].term


class NoAxiomError(Exception):
    """One statement is no OWL 2 axiom. The message says why."""


def unmapped_problem(text: FileText, count: int, unit: str, offset: int, why: str) -> Problem:
    """The one warning for all statements of a file that are no axioms, with one as the example."""
    span = rest_of_line(text, offset)
    message = unmapped_message(count, unit, span.start.line, why)
    return Problem("unsupported-axiom", message, Location(text.uri, span))


def unmapped_message(count: int, unit: str, line: int, example: str) -> str:
    """`line` is that of the example, counted from 0."""
    summary = (
        f"1 {unit} maps to no OWL 2 axiom and is left out,"
        if count == 1
        else f"{count:,} {unit}s map to no OWL 2 axiom and are left out, such as"
    )
    return f"{summary} on line {line + 1}: {example}"


def rest_of_line(text: FileText, offset: int) -> Span:
    return text.span(offset, text.end_of_line(offset))


def literal_of(lexical: str, datatype: str | None, language: str) -> Literal:
    """The model's one form for a literal. A datatype other than a plain one beats a language."""
    if datatype == PLAIN_LITERAL and not language and "@" in lexical:
        lexical, _, language = lexical.rpartition("@")
    if datatype and datatype != PLAIN_LITERAL:
        return _literal((lexical, datatype, ""))
    return _literal((lexical, PLAIN_LITERAL if language else XSD_STRING, language.lower()))


def cardinality_of(text: str) -> int:
    match = _COUNT.fullmatch(text)
    if not match:
        raise NoAxiomError("a cardinality must be a whole number that is not negative")
    return int(match[1])
