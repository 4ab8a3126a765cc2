"""Finds the ids in a stanza that stand for entities."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.model.expressions import (
    AnnotationProperty,
    Class,
    Entity,
    NamedIndividual,
    ObjectProperty,
)
from owl_lsp.syntax.obo.clauses import Clause, Extent, Kind
from owl_lsp.syntax.obo.mapping import subject_of
from owl_lsp.syntax.obo.scope import Scope
from owl_lsp.syntax.obo.stanzas import Content, Stanza
from owl_lsp.syntax.obo.tags import SHAPES, Shape
from owl_lsp.syntax.source import Name

Kinds = tuple[type[Entity] | None, ...]
"""For each value of a clause: the kind of entity, `Entity` for any, or None if it is no name."""


def kinds_of(tag: str, subject: type[Entity] | None, count: int) -> Kinds:
    """For a clause with `count` values, in the stanza of a subject or else in the header."""
    if tag == "property_value":
        return (AnnotationProperty, Entity) if count <= 2 else (AnnotationProperty,)
    if subject is None:
        return (AnnotationProperty,) if tag in ("subsetdef", "synonymtypedef") else ()
    if tag == "subset":
        return (AnnotationProperty,)
    if tag == "synonym":
        return None, None, AnnotationProperty
    if tag in ("id", "alt_id", "replaced_by", "consider"):
        return (subject,)
    if tag == "relationship":
        return ObjectProperty, subject if subject in (Class, NamedIndividual) else Entity
    if subject is NamedIndividual:
        return (Class,) if tag == "instance_of" else ()
    shape = SHAPES[Kind.TERM if subject is Class else Kind.TYPEDEF].get(tag)
    if shape not in (Shape.ID, Shape.TWO_IDS, Shape.ONE_OR_TWO_IDS):
        return ()
    if subject is Class:
        return (ObjectProperty, Class) if count == 2 else (Class,)
    return (Class,) if tag in ("domain", "range") else (subject,) * count


def names_in(stanza: Stanza, content: Content, scope: Scope) -> Iterator[Name]:
    """In the order of the text."""
    subject = None
    if stanza.kind and content.id:
        subject = subject_of(stanza.kind, content.id.values[0], scope)
    lines = stanza.lines
    for clause in content.clauses:
        for (start, end), iri, kind in _names_of(clause, subject, scope):
            span, written = stanza.span(clause.line, start, end), lines[clause.line][start:end]
            yield Name(span, iri, kind, clause.tag in _DECLARING, written)


_DECLARING = ("id", "alt_id", "subsetdef", "synonymtypedef")
_PROPERTIES = (ObjectProperty, AnnotationProperty)
_IN_QUALIFIERS = {"gci_relation": ObjectProperty, "gci_filler": Class}


def _names_of(
    clause: Clause, subject: Entity | None, scope: Scope
) -> Iterator[tuple[Extent, str, type[Entity] | None]]:
    tag, values = clause.tag, clause.values
    kinds = kinds_of(tag, type(subject) if subject else None, len(values))
    if (
        len(kinds) == 2
        and kinds[0] is ObjectProperty
        and tag in ("relationship", "intersection_of")
    ):
        relation = scope.relation(values[0])
        if relation.is_metadata and tag == "relationship":
            kinds = AnnotationProperty, Entity
        elif relation.is_class_level:
            kinds = ObjectProperty, Entity
    for value, extent, kind in zip(values, clause.extents, kinds, strict=False):
        if kind and value and " " not in value:
            yield extent, _iri(value, kind, scope), None if kind is Entity else kind
    # The xref of a shorthand is the name that its IRI comes from.
    if tag == "xref" and isinstance(subject, _PROPERTIES) and scope.iri(values[0]) == subject.iri:
        yield clause.extents[0], subject.iri, type(subject)
    for key, value, _, extent in clause.qualifiers:
        if kind := _IN_QUALIFIERS.get(key):
            yield extent, _iri(value, kind, scope), kind


def _iri(name: str, kind: type[Entity], scope: Scope) -> str:
    return scope.relation(name).property.iri if kind in _PROPERTIES else scope.iri(name)
