"""What the layouts of both syntaxes share. A layout is one level of a term, as pieces."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model.expressions import Entity, Literal
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import XSD_STRING
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.names import Names


class Part(NamedTuple):
    """Stands for `term.parts[number]`."""

    number: int
    parenthesised: bool = False


Piece = str | Part


def joined(pieces: Iterable[Piece], separator: str) -> list[Piece]:
    return [each for piece in pieces for each in (separator, piece)][1:]


def reading_order(term: Term, parts: Sequence[Term]) -> list[int]:
    """The numbers of the parts: names first among unordered operands, then by their text.

    The model's own order depends on what the process has seen before, and output must not.
    """
    if term._unordered is None:
        return list(range(len(parts)))
    first = len(parts) - len(term.fields[term._unordered])
    return [*range(first), *sorted(range(first, len(parts)), key=lambda n: _sort_key(parts[n]))]


def _sort_key(term: Term) -> tuple[bool, str]:
    if isinstance(term, Entity):
        return False, term.iri
    return True, repr(term)


def quoted_literal(literal: Literal, names: Names, syntax: Format) -> str:
    """Neither syntax can escape a line end, so a literal that has one takes several lines."""
    text = '"' + literal.lexical.replace("\\", "\\\\").replace('"', '\\"') + '"'
    if literal.language:
        return f"{text}@{literal.language}"
    if literal.datatype == XSD_STRING:
        return text
    return f"{text}^^{names.of(literal.datatype, syntax)}"
