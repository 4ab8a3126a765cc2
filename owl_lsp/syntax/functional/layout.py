"""Lays out one level of a term in functional syntax."""

from __future__ import annotations

from collections.abc import Sequence

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import THING, TOP_DATATYPE
from owl_lsp.syntax.dialects import Syntax
from owl_lsp.syntax.functional.forms import FORMS
from owl_lsp.syntax.layout import Part, Piece, joined, quoted_literal, reading_order
from owl_lsp.syntax.names import Names

_SYNTAX = Syntax.FUNCTIONAL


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
    # A set of one operand is written with that operand twice where the grammar asks for two.
    wants_two = FORMS[keyword].least == 2 or keyword == "SameIndividual"
    if len(pieces) == 1 and wants_two and not term._repeats_matter:
        pieces *= 2
    return _call(keyword, [*pieces])


def _call(keyword: str, arguments: list[Piece]) -> list[Piece]:
    return [f"{keyword}(", *joined(arguments, " "), ")"]
