"""Lays out one level of a term in functional syntax."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.layout import Part, Piece, joined, quoted_literal, reading_order
from owl_lsp.syntax.render.names import Names

_SYNTAX = Format.FUNCTIONAL


def layout(term: Term, names: Names, order: Sequence[int] | None = None) -> list[Piece]:
    if isinstance(term, ex.Entity | ex.IRI):
        return [names.of(term.iri, _SYNTAX)]
    parts = term.parts
    pieces = [Part(number) for number in order or reading_order(term, parts)]
    keyword = type(term).__name__
    match term:
        case ex.Literal():
            return [quoted_literal(term, names, _SYNTAX)]
        case ex.AnonymousIndividual():
            return [names.of_anonymous(term)]
        case ex.FacetRestriction():
            return [names.of(term.facet, _SYNTAX), " ", Part(0)]
        case ax.Variable():
            return _call(keyword, [names.of(term.iri, _SYNTAX)])
        case ax.Declaration():
            return [f"Declaration({type(term.entity).__name__}(", Part(0), "))"]
        case ex.Annotation():
            return _call(keyword, [*pieces[2:], *pieces[:2]])
        case ex.ObjectCardinality() | ex.DataCardinality():
            written = pieces[:1] if term.filler in (THING, TOP_DATATYPE) else pieces
            return _call(keyword, [str(term.cardinality), *written])
        case ax.HasKey():
            data = [p for p in pieces[1:] if isinstance(parts[p.number], ex.DataProperty)]
            objects = [piece for piece in pieces[1:] if piece not in data]
            return ["HasKey(", Part(0), *_call(" ", [*objects]), *_call(" ", [*data]), ")"]
        case ax.Atom():
            return _call(term.kind, [*pieces])
        case ax.DLSafeRule():
            body, head = pieces[: len(term.body)], pieces[len(term.body) :]
            return ["DLSafeRule(", *_call("Body", [*body]), *_call(" Head", [*head]), ")"]
    if not parts:
        return _empty(term, names)
    # OWL API reads no set of one operand, but takes that operand twice for the same set.
    is_set = term._unordered == 0 and not term._repeats_matter
    if len(parts) == 1 and is_set and not keyword.endswith("OneOf"):
        pieces *= 2
    return _call(keyword, [*pieces])


def _empty(term: Term, names: Names) -> list[Piece]:
    """OWL API reads no empty list, so it is written as what it means."""
    if isinstance(term, ex.ClassExpression):
        meaning = THING if isinstance(term, ex.ObjectIntersectionOf) else NOTHING
        return [names.of(meaning.iri, _SYNTAX)]
    top = names.of(TOP_DATATYPE.iri, _SYNTAX)
    return [top] if isinstance(term, ex.DataIntersectionOf) else _call("DataComplementOf", [top])


def _call(keyword: str, arguments: list[Piece]) -> list[Piece]:
    return [f"{keyword}(", *joined(arguments, " "), ")"]
