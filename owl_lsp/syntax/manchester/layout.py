"""Lays out one level of a term in Manchester syntax, with axioms as Protégé shows them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE, XSD
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.manchester.keywords import (
    CHARACTERISTICS,
    ENTITY_FRAMES,
    FACETS,
    FLOATING,
    LIST_FRAMES,
    RESTRICTIONS,
    SECTIONS,
    VARIABLES,
)
from owl_lsp.syntax.render.layout import Part, Piece, joined, quoted_literal, reading_order
from owl_lsp.syntax.render.names import Names, full_iri

FRAME_OF_ENTITY = {kind: keyword for keyword, kind in ENTITY_FRAMES.items()}
FRAME_OF_LIST = {kind: keyword for keyword, kinds in LIST_FRAMES.items() for kind in kinds}
CHARACTERISTIC_OF = {
    ax.FunctionalDataProperty: "Functional",
    **{kind: word for word, kind in CHARACTERISTICS.items()},
}
OPERATOR_OF = {
    ex.ObjectIntersectionOf: "and",
    ex.DataIntersectionOf: "and",
    ex.ObjectUnionOf: "or",
    ex.DataUnionOf: "or",
    **{kind: word for word, kinds in RESTRICTIONS.items() for kind in kinds},
}
_INFIX = {
    rule.axiom: keyword
    for sections in SECTIONS.values()
    for keyword, rule in reversed(sections.items())
    if rule.axiom is not None
}
_FACET_WORDS = {iri: word for word, iri in FACETS.items()}
_BARE_LITERALS = {
    XSD + "integer": re.compile(r"-?[0-9]+"),
    XSD + "decimal": re.compile(r"-?[0-9]+\.[0-9]+"),
    XSD + "boolean": re.compile(r"true|false"),
}
_DELIMITED = (
    ex.Entity,
    ex.ObjectPropertyExpression,
    ex.Individual,
    ex.Literal,
    ex.ObjectOneOf,
    ex.DataOneOf,
    ex.DatatypeRestriction,
)


def layout(term: Term, names: Names, order: Sequence[int] | None = None) -> list[Piece]:
    match term:
        case ex.Entity() | ex.IRI():
            return [names.of(term.iri)]
        case ex.AnonymousIndividual():
            return [names.of_anonymous(term)]
        case ex.Literal():
            bare = _BARE_LITERALS.get(term.datatype)
            if bare is not None and bare.fullmatch(term.lexical):
                return [term.lexical]
            return [quoted_literal(term, names, Format.MANCHESTER)]
        case ax.Variable():
            local = term.iri.removeprefix(VARIABLES)
            return ["?" + (local if local.isalnum() and local != term.iri else full_iri(term.iri))]
    parts = term.parts
    order = order or reading_order(term, parts)
    if isinstance(term, ax.Axiom):
        return _axiom(term, [Part(number) for number in order])
    if isinstance(term, ax.Atom):
        return _atom(term, parts)
    return _expression(term, [Part(n, needs_parentheses(parts[n])) for n in order], names)


def needs_parentheses(operand: Term) -> bool:
    """Whether a part of an expression gets them. Protégé needs more than the grammar does."""
    return not isinstance(operand, _DELIMITED)


def _expression(term: Term, parts: Sequence[Part], names: Names) -> list[Piece]:
    match term:
        case ex.ObjectComplementOf() | ex.DataComplementOf():
            return ["not ", parts[0]]
        case ex.ObjectInverseOf():
            return ["inverse (", parts[0], ")"]
        case ex.ObjectPropertyChain():
            return joined(parts, " o ")
        case ex.ObjectHasSelf():
            return [parts[0], " Self"]
        case ex.ObjectCardinality() | ex.DataCardinality():
            counted: list[Piece] = [parts[0], f" {OPERATOR_OF[type(term)]} {term.cardinality}"]
            return [*counted, " ", parts[1]]
        case ex.FacetRestriction():
            return [_facet(term, names), Part(0)]
        case ex.DatatypeRestriction():
            return _restricted_datatype(term, parts, names)
        case ex.Annotation():
            nested = [Part(part.number) for part in parts[2:]]
            before = ["Annotations: ", *joined(nested, ", "), " "] if nested else []
            return [*before, Part(0), " ", Part(1)]
    if not parts:
        return _empty(term, names)
    if isinstance(term, ex.ObjectOneOf | ex.DataOneOf):
        return ["{", *joined(parts, ", "), "}"]
    return joined(parts, f" {OPERATOR_OF[type(term)]} ")


def _empty(term: Term, names: Names) -> list[Piece]:
    """The syntax has no empty lists, so they are written as what they mean."""
    if isinstance(term, ex.ClassExpression):
        return [names.of((THING if isinstance(term, ex.ObjectIntersectionOf) else NOTHING).iri)]
    return ["" if isinstance(term, ex.DataIntersectionOf) else "not ", names.of(TOP_DATATYPE.iri)]


def _facet(restriction: ex.FacetRestriction, names: Names) -> str:
    return (_FACET_WORDS.get(restriction.facet) or names.of(restriction.facet)) + " "


def _restricted_datatype(
    term: ex.DatatypeRestriction, parts: Sequence[Part], names: Names
) -> list[Piece]:
    facets: list[Piece] = []
    for part in parts[1:]:
        facet = term.restrictions[part.number - 1]
        if term.datatype.iri in FLOATING and facet.value.datatype in _BARE_LITERALS:
            # A bare number would be read back as one of the restricted datatype.
            facets.append(
                _facet(facet, names) + quoted_literal(facet.value, names, Format.MANCHESTER)
            )
        else:
            facets.append(Part(part.number))
    return [Part(0), "[", *joined(facets, ", "), "]"]


def _atom(atom: ax.Atom, parts: Sequence[Term]) -> list[Piece]:
    arguments = [Part(number) for number in range(len(parts) - len(atom.arguments), len(parts))]
    predicate: Piece = "SameAs" if atom.kind == "SameIndividualAtom" else "DifferentFrom"
    if atom.predicate is not None:
        predicate = Part(0, not isinstance(atom.predicate, ex.Entity | ex.IRI))
    return [predicate, "(", *joined(arguments, ", "), ")"]


def _axiom(axiom: ax.Axiom, parts: Sequence[Part]) -> list[Piece]:
    kind = type(axiom)
    match axiom:
        case ax.Declaration():
            return [f"{FRAME_OF_ENTITY[type(axiom.entity)]}: ", parts[0]]
        case ax.ClassAssertion():
            return [parts[1], " Type ", parts[0]]
        case ax.ObjectPropertyAssertion() | ax.DataPropertyAssertion():
            return [parts[1], " ", parts[0], " ", parts[2]]
        case ax.NegativeObjectPropertyAssertion() | ax.NegativeDataPropertyAssertion():
            return ["not (", parts[1], " ", parts[0], " ", parts[2], ")"]
        case ax.AnnotationAssertion():
            return [parts[1], " Annotations ", parts[0], " ", parts[2]]
        case ax.DLSafeRule():
            body, head = parts[: len(axiom.body)], parts[len(axiom.body) :]
            return ["Rule: ", *joined(body, ", "), " -> ", *joined(head, ", ")]
        case ax.SubObjectPropertyOf(sub=ex.ObjectPropertyChain(properties=[_])):
            return [parts[1], " SubPropertyChain ", parts[0]]
    if kind in CHARACTERISTIC_OF:
        return [f"{CHARACTERISTIC_OF[kind]}: ", parts[0]]
    if kind in FRAME_OF_LIST and len(parts) != 2:
        if len(parts) != 1 or axiom._repeats_matter:
            return [f"{FRAME_OF_LIST[kind]}: ", *joined(parts, ", ")]
        parts = [*parts, *parts]
    return [parts[0], f" {_INFIX[kind]} ", *joined(parts[1:], ", ")]
