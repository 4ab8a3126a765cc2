"""Makes the axioms of the commonest items without any tree: single names, and annotations.

Whatever is in doubt is left to `ListReader`. A property test holds the two equal.
"""

from __future__ import annotations

from typing import Any

from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import AnnotationAssertion
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import LABEL
from owl_lsp.syntax.manchester.fast_path import ITEM
from owl_lsp.syntax.manchester.keywords import SectionRule, Shape
from owl_lsp.syntax.manchester.leaves import bare_literal
from owl_lsp.syntax.text.lexicon import skip_gap
from owl_lsp.syntax.text.reading import Item, ParseError, Reading, Section
from owl_lsp.syntax.text.scope import Scope

_OF_TWO = (Shape.SUBJECT_FIRST, Shape.SUBJECT_LAST, Shape.PAIR)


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
    shape, stated, items = rule.shape, reading.stated, section.items
    is_annotation = shape is Shape.ANNOTATION and isinstance(subject, ex.Entity)
    if not is_annotation and shape not in _OF_TWO:
        return offset, False
    names = names_of_kind(rule.holds, scope)
    while match := ITEM(text, skip_gap(text, offset)):
        name, quantifier, _, value, comma = match.groups()
        if quantifier or is_annotation != (value is not None):
            break
        if is_annotation:
            if (parts := annotation_parts(name, value, scope)) is None:
                break
            iri = subject.fields[0]
            axiom = AnnotationAssertion(parts[0], ex.IRI(iri), parts[1])
            if parts[0] is LABEL and type(parts[1]) is ex.Literal:
                reading.labels.append((parts[1].lexical, iri))
        elif (named := names[name]) is None:
            break
        elif shape is Shape.PAIR:
            axiom = rule.axiom((subject, named))
        elif shape is Shape.SUBJECT_FIRST:
            axiom = rule.axiom(subject, named)
        else:
            axiom = rule.axiom(named, subject)
        start, end = match.span()
        items.append(Item(start, start, end))
        stated.append((axiom, start, end, ()))
        if comma is None:
            return end, True
        offset = match.end(5)
    return offset, False
