"""Finds the clauses that state an axiom, where OBO has any."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.structure import sort_key
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import RESERVED_NAMESPACES
from owl_lsp.syntax.obo.scope import Scope
from owl_lsp.syntax.obo.tags import CHARACTERISTICS

Pairs = tuple[tuple[str, str], ...]


class Line(NamedTuple):
    """A clause to be written. Its values are entities, or none for `true`."""

    tag: str
    values: tuple[ex.Entity, ...] = ()
    qualifiers: Pairs = ()
    """Those that carry meaning."""


class Phrase(NamedTuple):
    """Lines for the stanza of one entity, which together say just what one axiom says."""

    subject: ex.Entity
    lines: tuple[Line, ...]


def phrases_of(axiom: ax.Axiom, scope: Scope) -> list[Phrase]:
    """The ways to write the axiom; none if OBO cannot say it."""
    return [
        Phrase(subject, tuple(lines))
        for subject, lines in _Phrasing(scope).of(axiom)
        if lines and not subject.iri.startswith(RESERVED_NAMESPACES)
        if all(id_of(each, scope) for each in (subject, *(v for n in lines for v in n.values)))
    ]


def id_of(entity: ex.Entity, scope: Scope) -> str | None:
    is_relation = isinstance(entity, ex.ObjectProperty | ex.AnnotationProperty)
    return scope.id_of(entity.iri, is_relation=is_relation)


_TAG_OF_CHARACTERISTIC = {kind: tag for tag, kind in CHARACTERISTICS.items()}
_TAG_OF_PAIR = {
    ax.EquivalentClasses: "equivalent_to",
    ax.DisjointClasses: "disjoint_from",
    ax.EquivalentObjectProperties: "equivalent_to",
    ax.DisjointObjectProperties: "disjoint_from",
    ax.InverseObjectProperties: "inverse_of",
}
_COUNTS = {
    ex.ObjectExactCardinality: "cardinality",
    ex.ObjectMinCardinality: "minCardinality",
    ex.ObjectMaxCardinality: "maxCardinality",
}
_Found = Iterator[tuple[ex.Entity, Sequence[Line]]]


class _Phrasing:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope

    def of(self, axiom: ax.Axiom) -> _Found:
        match axiom:
            case ax.SubClassOf(sub, sup):
                if subject := self._subject(sub):
                    lines = self._superclass(sup)
                    yield (
                        subject[0],
                        [n._replace(qualifiers=n.qualifiers + subject[1]) for n in lines],
                    )
            case ax.SubObjectPropertyOf(sub, ex.ObjectProperty() as sup):
                yield from self._subproperty(sub, sup)
            case ax.ObjectPropertyDomain(ex.ObjectProperty() as relation, ex.Class() as value):
                yield relation, [Line("domain", (value,))]
            case ax.ObjectPropertyRange(ex.ObjectProperty() as relation, ex.Class() as value):
                yield relation, [Line("range", (value,))]
            case ax.ObjectPropertyCharacteristic(ex.ObjectProperty() as relation):
                if tag := _TAG_OF_CHARACTERISTIC.get(type(axiom)):
                    yield relation, [Line(tag)]
            case ax.ClassAssertion(ex.Class() as value, ex.NamedIndividual() as individual):
                yield individual, [Line("instance_of", (value,))]
            case ax.ObjectPropertyAssertion(
                ex.ObjectProperty() as relation, ex.NamedIndividual() as one, ex.Entity() as other
            ):
                yield one, [Line("relationship", (relation, other))]
            case _ if type(axiom) in _TAG_OF_PAIR and len(axiom.parts) == 2:
                first, second = sorted(axiom.parts, key=sort_key)
                for one_side, other_side in ((first, second), (second, first)):
                    yield from self._pair(_TAG_OF_PAIR[type(axiom)], one_side, other_side)

    def _pair(self, tag: str, one: Term, other: Term) -> _Found:
        if isinstance(one, ex.ObjectProperty) and isinstance(other, ex.ObjectProperty):
            if one is not other or tag == "inverse_of":
                yield one, [Line(tag, (other,))]
        elif isinstance(other, ex.Class):
            if one is not other and (subject := self._subject(one)):
                yield subject[0], [Line(tag, (other,), subject[1])]
        elif isinstance(one, ex.Class) and tag == "equivalent_to":
            yield one, self._definition(other)

    def _subproperty(self, sub: Term, sup: ex.ObjectProperty) -> _Found:
        match sub:
            case ex.ObjectProperty():
                yield sub, [Line("is_a", (sup,))]
            case ex.ObjectPropertyChain((ex.ObjectProperty() as one, ex.ObjectProperty() as two)):
                if one is sup:
                    yield sup, [Line("transitive_over", (two,))]
                else:
                    yield sup, [Line("holds_over_chain", (one, two))]

    def _subject(self, term: Term) -> tuple[ex.Class, Pairs] | None:
        """A class, with the qualifiers that narrow it in a general class inclusion."""
        if isinstance(term, ex.Class):
            return term, ()
        if not isinstance(term, ex.ObjectIntersectionOf) or len(term.operands) != 2:
            return None
        named, condition = sorted(term.operands, key=lambda each: type(each) is not ex.Class)
        line = self._restriction("", condition)
        if not isinstance(named, ex.Class) or line is None or line.qualifiers:
            return None
        relation, filler = (id_of(each, self._scope) for each in line.values)
        if relation is None or filler is None:
            return None
        return named, (("gci_relation", relation), ("gci_filler", filler))

    def _superclass(self, term: Term) -> list[Line]:
        """A conjunction takes one line for each operand."""
        if line := self._operand("is_a", "relationship", term):
            return [line]
        if not isinstance(term, ex.ObjectIntersectionOf):
            return []
        found = [self._superclass(each) for each in sorted(term.operands, key=sort_key)]
        return [line for lines in found for line in lines] if all(found) else []

    def _definition(self, term: Term) -> list[Line]:
        if view := self._scope.directives.view_relation:
            relation = self._scope.relation(view).property
            if not isinstance(term, ex.ObjectSomeValuesFrom) or term.property is not relation:
                return []
            term = term.filler
        if not isinstance(term, ex.ObjectIntersectionOf | ex.ObjectUnionOf) or not term.parts[1:]:
            return []
        operands = sorted(term.operands, key=lambda o: (type(o) is not ex.Class, sort_key(o)))
        if isinstance(term, ex.ObjectUnionOf):
            lines = [Line("union_of", (o,)) if isinstance(o, ex.Class) else None for o in operands]
        else:
            lines = [self._operand("intersection_of", "intersection_of", o) for o in operands]
        return [line for line in lines if line] if all(lines) else []

    def _operand(self, class_tag: str, relation_tag: str, term: Term) -> Line | None:
        if isinstance(term, ex.Class):
            return Line(class_tag, (term,))
        return self._restriction(relation_tag, term)

    def _restriction(self, tag: str, term: Term) -> Line | None:
        line = self._two_restrictions(tag, term) or _one_restriction(tag, term)
        name = id_of(line.values[0], self._scope) if line else None
        if line is None or name is None:
            return None
        _, is_metadata, is_class_level = self._scope.relation(name)
        is_about_individual = isinstance(term, ex.ObjectHasValue)
        if is_metadata or (not line.qualifiers and is_class_level != is_about_individual):
            return None
        return line

    def _two_restrictions(self, tag: str, term: Term) -> Line | None:
        """Some with only, and a least with a greatest number, share one line."""
        if not isinstance(term, ex.ObjectIntersectionOf) or len(term.operands) != 2:
            return None
        one, other = (_one_restriction(tag, each) for each in term.operands)
        if one is None or other is None or one.values != other.values:
            return None
        qualifiers = dict(sorted(one.qualifiers + other.qualifiers, reverse=True))
        if list(qualifiers) == ["all_only"]:
            qualifiers["all_some"] = "true"
        elif list(qualifiers) != ["minCardinality", "maxCardinality"]:
            return None
        return one._replace(qualifiers=tuple(qualifiers.items()))


def _one_restriction(tag: str, term: Term) -> Line | None:
    relation, filler = term.parts if len(term.parts) == 2 else (None, None)
    if not isinstance(relation, ex.ObjectProperty):
        return None
    qualifiers: Pairs = ()
    if isinstance(term, ex.ObjectAllValuesFrom) and isinstance(filler, ex.ObjectComplementOf):
        filler, qualifiers = filler.operand, (("cardinality", "0"),)
    elif isinstance(term, ex.ObjectAllValuesFrom):
        qualifiers = (("all_only", "true"),)
    elif isinstance(term, ex.ObjectCardinality):
        # OWL API reads `exactly 0` and `max 0` back as another expression.
        if term.cardinality == 0 and not isinstance(term, ex.ObjectMinCardinality):
            return None
        qualifiers = ((_COUNTS[type(term)], str(term.cardinality)),)
    return Line(tag, (relation, filler), qualifiers) if isinstance(filler, ex.Entity) else None
