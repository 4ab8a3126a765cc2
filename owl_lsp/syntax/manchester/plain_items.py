"""Makes the axioms of the commonest items without any tree: those of two or three words.

Whatever is in doubt is left to `ListReader`. A property test holds the two equal.
"""

from __future__ import annotations

import re
from typing import Any

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import LABEL, RESERVED_NAMESPACES
from owl_lsp.syntax.manchester.fast_path import ITEM
from owl_lsp.syntax.manchester.keywords import (
    ANNOTATIONS,
    BARE_DATATYPES,
    RESTRICTIONS,
    SectionRule,
    Shape,
)
from owl_lsp.syntax.manchester.leaves import bare_literal
from owl_lsp.syntax.text.lexicon import skip_gap
from owl_lsp.syntax.text.reading import Item, ParseError, Reading, Section
from owl_lsp.syntax.text.scope import Scope


class _Names(dict[str, Any]):
    """From a token to the name of one kind that it is, or None if more than prefixes decide."""

    def __init__(self, kind: Any, scope: Scope) -> None:
        self._kind = kind
        self._iri_of = {ex.Class: scope.class_iri, ex.Datatype: scope.datatype_iri}.get(
            kind, scope.iri
        )

    def __missing__(self, token: str) -> Any:
        if token[0] in "'\"" or token.startswith("_:") or bare_literal(token):
            return None
        try:
            self[token] = self._kind(self._iri_of(token))
        except ParseError:
            return None
        return self[token]


def names_of_kind(kind: Any, scope: Scope) -> dict[str, Any]:
    names: _Names | None = scope.memo.get((_Names, kind))
    if names is None:
        names = scope.memo[_Names, kind] = _Names(kind, scope)
    return names


def annotation_parts(name: str, value: str, scope: Scope) -> tuple[Any, Any] | None:
    """The property and the value."""
    named = names_of_kind(ex.AnnotationProperty, scope)[name]
    try:
        held = scope.literal(value) if value[0] == '"' else names_of_kind(ex.IRI, scope)[value]
    except ParseError:
        return None
    return None if named is None or held is None else (named, held)


def read_plain_items(
    text: str,
    offset: int,
    section: Section,
    rule: SectionRule,
    subject: Term,
    scope: Scope,
    reading: Reading,
) -> tuple[int, bool]:
    """Reads as many as follow the offset. Says where it stopped, and whether the list is over."""
    make = _MAKERS.get(rule.shape)
    while make and (match := ITEM(text, skip_gap(text, offset))):
        axiom = make(match, rule, subject, scope)
        if axiom is None:
            break
        if rule is ANNOTATIONS and axiom.property is LABEL and type(axiom.value) is ex.Literal:
            reading.labels.append((axiom.value.lexical, axiom.subject.iri))
        start, end = match.span()
        section.items.append(Item(start, start, end))
        reading.stated.append((axiom, start, end, ()))
        if match[5] is None:
            return end, True
        offset = match.end(5)
    return offset, False


def _annotation(match: re.Match[str], rule: SectionRule, subject: Any, scope: Scope) -> Any:
    is_plain = match[4] is not None and isinstance(subject, ex.Entity)
    parts = annotation_parts(match[1], match[4], scope) if is_plain else None
    return parts and ax.AnnotationAssertion(parts[0], ex.IRI(subject.iri), parts[1])


def _of_two(match: re.Match[str], rule: SectionRule, subject: Any, scope: Scope) -> Any:
    if match[2]:
        held = _restriction(match, scope) if rule.holds is ex.Class else None
    else:
        held = None if match[4] else names_of_kind(rule.holds, scope)[match[1]]
    if held is None:
        return None
    if rule.shape is Shape.PAIR:
        return rule.axiom((subject, held))
    is_first = rule.shape is Shape.SUBJECT_FIRST
    return rule.axiom(subject, held) if is_first else rule.axiom(held, subject)


def _restriction(match: re.Match[str], scope: Scope) -> Any:
    """Only one that nothing shows to be about data."""
    role = _object_property(match[1], scope)
    filler = names_of_kind(ex.Class, scope)[match[3]]
    if role is None or filler is None or match[3] == "Self" or match[3] in BARE_DATATYPES:
        return None
    if filler.iri.startswith(RESERVED_NAMESPACES) or scope.knowledge.is_a(filler.iri, ex.Datatype):
        return None
    return RESTRICTIONS[match[2]][0](role, filler)


def _fact(match: re.Match[str], rule: SectionRule, subject: Any, scope: Scope) -> Any:
    value: Any = match[4] and names_of_kind(ex.NamedIndividual, scope)[match[4]]
    role = value and _object_property(match[1], scope)
    return role and ax.ObjectPropertyAssertion(role, subject, value)


def _object_property(token: str, scope: Scope) -> Any:
    role = names_of_kind(ex.ObjectProperty, scope)[token]
    if role is None or role.iri.startswith(RESERVED_NAMESPACES):
        return None
    return None if scope.knowledge.is_a(role.iri, ex.DataProperty) else role


_MAKERS = {
    Shape.ANNOTATION: _annotation,
    Shape.FACT: _fact,
    Shape.SUBJECT_FIRST: _of_two,
    Shape.SUBJECT_LAST: _of_two,
    Shape.PAIR: _of_two,
}
