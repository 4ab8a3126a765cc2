"""Where axioms, their parts and the stanzas of entities stand."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.model.terms import Path, Term
from owl_lsp.syntax.obo.clauses import Clause, Kind
from owl_lsp.syntax.obo.mapping import annotations_of, operand_of, subject_of
from owl_lsp.syntax.obo.names import names_in
from owl_lsp.syntax.obo.parsing.parsed_file import ParsedFile
from owl_lsp.syntax.obo.stanzas import Stanza
from owl_lsp.syntax.obo.tags import DEFINING_TAGS
from owl_lsp.syntax.source import AxiomOccurrence, Span


class Statement(NamedTuple):
    """The clauses of one stanza that state an axiom. Only a definition has more than one."""

    stanza: Stanza
    clauses: list[Clause]
    occurrence: AxiomOccurrence


def statements_of(parsed: ParsedFile, axiom: Axiom) -> Iterator[Statement]:
    """Without those in `owl-axioms:`. What a tag implies stands only at the tag's first use."""
    is_implied = False
    for stanza in parsed.stating(axiom):
        if is_implied and stanza.kind is not Kind.TYPEDEF:
            continue
        translation = parsed.translation(stanza)
        stating = [clause for stated, clause in translation.statements if stated is axiom]
        if not stating and not is_implied and (use := translation.implied.get(axiom)):
            span = stanza.span(use.line, use.start, use.end)
            yield Statement(stanza, [use], AxiomOccurrence(parsed.uri, span, axiom))
        is_implied = is_implied or axiom in translation.implied
        for clause in stating:
            yield _statement(parsed, stanza, clause, axiom)


def stanzas_of(parsed: ParsedFile, entity: Entity) -> list[Stanza]:
    """Those whose id is the entity."""
    return [
        stanza
        for stanza in parsed.stating(Declaration(entity))
        if stanza.kind and stanza.id and subject_of(stanza.kind, stanza.id, parsed.scope) is entity
    ]


def span_of_part(parsed: ParsedFile, statement: Statement, path: Path) -> Span | None:
    """The innermost term on the path that is written in the statement's own lines."""
    stanza, clauses, (_, span, axiom, _) = statement
    term: Term = axiom
    for index in path:
        term = term.parts[index]
        if stanza.kind is Kind.TERM and not isinstance(term, Entity):
            for clause in clauses:
                if clause.tag in _WITH_OPERANDS and operand_of(clause, parsed.scope) is term:
                    span = stanza.span(clause.line, clause.extents[0][0], clause.extents[-1][1])
        elif isinstance(term, Entity) and span:
            names = names_in(stanza, parsed.content(stanza), parsed.scope)
            inside = (name for name in names if span.start <= name.span.start < span.end)
            return next((name.span for name in inside if name.iri == term.iri), span)
    return span


_WITH_OPERANDS = ("relationship", "intersection_of")


def _takes_qualifiers(parsed: ParsedFile, clause: Clause, axiom: Axiom) -> bool:
    """Some clauses state several axioms, and their qualifiers annotate only the main one."""
    if clause.tag in ("id", "alt_id", "subsetdef", "synonymtypedef"):
        return parsed.scope.tag_property(clause.tag) in axiom.parts
    return not isinstance(axiom, Declaration)


def _statement(parsed: ParsedFile, stanza: Stanza, first: Clause, axiom: Axiom) -> Statement:
    clauses = [first]
    if first.tag in DEFINING_TAGS and not isinstance(axiom, Declaration):
        clauses = [each for each in parsed.content(stanza).clauses if each.tag == first.tag]
    start = stanza.span(first.line, first.start, first.end).start
    end = stanza.span(clauses[-1].line, 0, clauses[-1].end).end
    is_annotated = _takes_qualifiers(parsed, first, axiom)
    annotations = annotations_of(clauses, parsed.scope) if is_annotated else ()
    occurrence = AxiomOccurrence(parsed.uri, Span(start, end), axiom, annotations)
    return Statement(stanza, clauses, occurrence)
