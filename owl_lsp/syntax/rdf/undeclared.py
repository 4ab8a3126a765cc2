"""Infers the kind of a property that is typed only rdf:Property, or not at all.

Such a property is an object or a data property as soon as anything logical is said of it. Read as
an annotation property, it would lose its domain, its range and its assertions without a word.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

from owl_lsp.model.expressions import (
    AnnotationProperty,
    DataProperty,
    Datatype,
    Literal,
    ObjectProperty,
)
from owl_lsp.model.vocabulary import NOTHING, OWL, RDFS, THING
from owl_lsp.syntax.rdf.declarations import OBJECT_ONLY_TYPES, PROPERTY_KINDS, RESERVED, Kind
from owl_lsp.syntax.rdf.graph import FIRST, REST, SWRL, TYPE, AnyGraph, Blank, Node

if TYPE_CHECKING:
    from owl_lsp.syntax.rdf.kinds import Kinds

_SUB_PROPERTY, _CHAIN = RDFS + "subPropertyOf", OWL + "propertyChainAxiom"
_LINKS = (_SUB_PROPERTY, OWL + "equivalentProperty", OWL + "propertyDisjointWith")
_FILLERS = frozenset(
    OWL + name
    for name in ("someValuesFrom", "allValuesFrom", "onClass", "onDataRange", "targetValue")
)
_USERS = (OWL + "onProperty", OWL + "assertionProperty", SWRL + "propertyPredicate")
_ATOM_KINDS: dict[Node, Kind] = {
    SWRL + "IndividualPropertyAtom": ObjectProperty,
    SWRL + "DatavaluedPropertyAtom": DataProperty,
}


class Basis(Enum):
    """What the kinds of a property rest on."""

    DECLARATION = "a declaration"
    USE = "what this graph says of the property"
    RELATION = "what is said of a related property, or in another file"


class PropertyKinds(NamedTuple):
    """The kinds of one property: several if it is punned, and none if nothing tells."""

    kinds: frozenset[Kind]
    basis: Basis


class _Evidence(NamedTuple):
    kinds: set[Kind]
    """The kinds that the property's own uses call for."""
    is_logical: bool
    """Whether one of the uses would mean nothing for an annotation property."""


def infer_property_kinds(kinds: Kinds, name: str) -> dict[str, PropertyKinds]:
    """For the name, and for all undeclared properties that are linked to it.

    The result does not depend on the order of the triples, or on which of them is asked for.
    """
    graph = kinds.graph
    links, declared = _linked(kinds, name)
    evidence = {each: _evidence(kinds, each) for each in links}
    neighbours = set[Kind]().union(*declared.values())
    is_logical = any(each.is_logical for each in evidence.values()) or bool(
        neighbours - {AnnotationProperty}
    )
    found: dict[str, Kind] = {}
    if neighbours and not is_logical:
        found = dict.fromkeys(links, AnnotationProperty)
    elif is_logical or any(each.kinds for each in evidence.values()):
        for each in links:
            kind = _logical(declared[each]) or _logical(evidence[each].kinds)
            if kind := kind or _by_values(graph, each):
                found[each] = kind
        found = dict.fromkeys(links, ObjectProperty) | _spread(found, links)
    elif context := kinds.context:
        used = {each: _logical(context.kinds_by_use(each)) for each in links}
        found = _spread({each: kind for each, kind in used.items() if kind}, links)
    return {
        each: PropertyKinds(
            frozenset([found[each]] if found else []),
            Basis.USE if any(evidence[each]) or _logical(declared[each]) else Basis.RELATION,
        )
        for each in links
    }


def _linked(kinds: Kinds, name: str) -> tuple[dict[str, list[str]], dict[str, set[Kind]]]:
    """For each undeclared property, its undeclared neighbours and the kinds of the others."""
    graph = kinds.graph
    links: dict[str, list[str]] = {}
    declared: dict[str, set[Kind]] = {}
    pending = [name]
    while pending:
        current = pending.pop()
        if current in links:
            continue
        links[current], declared[current] = [], set()
        others: list[Node] = [t[2] for t in graph.about(current) if t[1] in _LINKS]
        others += [t[0] for t in graph.referring_to(current) if t[1] in _LINKS]
        for other in others:
            if isinstance(other, Blank):
                declared[current].add(ObjectProperty)
            elif isinstance(other, str):
                known = kinds.declared(other, PROPERTY_KINDS)
                declared[current] |= known
                if not known and not other.startswith(RESERVED):
                    links[current].append(other)
        pending += links[current]
    return links, declared


def _evidence(kinds: Kinds, name: str) -> _Evidence:
    graph = kinds.graph
    found: set[Kind] = set()
    fillers: list[Node] = []
    is_logical = False
    for _, predicate, value in graph.about(name):
        if predicate in (OWL + "inverseOf", _CHAIN) or (
            predicate == TYPE and value in OBJECT_ONLY_TYPES
        ):
            found.add(ObjectProperty)
        elif predicate == RDFS + "range":
            fillers.append(value)
            is_logical |= _is_about_individuals(value) and kinds.of_filler(value) is not Datatype
        elif predicate == RDFS + "domain":
            is_logical |= _is_about_individuals(value)
        elif predicate in _LINKS[1:] or (predicate, value) == (TYPE, OWL + "FunctionalProperty"):
            is_logical = True
    for user, predicate, _ in graph.referring_to(name):
        if predicate == OWL + "inverseOf":
            found.add(ObjectProperty)
        elif predicate == FIRST:
            uses = set(_uses_of_list(graph, user))
            found.update([ObjectProperty] if _CHAIN in uses else [])
            is_logical |= not uses.isdisjoint((OWL + "hasKey", OWL + "members"))
        elif predicate in _USERS:
            is_logical = True
            for _, field, value in graph.about(user):
                if field in _FILLERS:
                    fillers.append(value)
                elif field in (OWL + "hasValue", OWL + "targetIndividual"):
                    found.add(DataProperty if isinstance(value, Literal) else ObjectProperty)
                elif field == OWL + "hasSelf":
                    found.add(ObjectProperty)
                elif field == TYPE and value in _ATOM_KINDS:
                    found.add(_ATOM_KINDS[value])
    is_logical |= bool(found)
    for shape in filter(None, map(kinds.of_filler, fillers)):
        found.add(DataProperty if shape is Datatype else ObjectProperty)
    return _Evidence(found, is_logical)


def _is_about_individuals(domain: Node) -> bool:
    """Not so for owl:Class or rdfs:Resource, which describe an annotation property."""
    is_reserved = isinstance(domain, str) and domain.startswith(RESERVED)
    return not is_reserved or domain in (THING.iri, NOTHING.iri)


def _uses_of_list(graph: AnyGraph, cell: Node) -> Iterator[str]:
    """The predicates whose object is a list with this cell."""
    pending, seen = [cell], {cell}
    while pending:
        for before, predicate, _ in graph.referring_to(pending.pop()):
            if predicate != REST:
                yield predicate
            elif before not in seen:
                seen.add(before)
                pending.append(before)


def _by_values(graph: AnyGraph, name: str) -> Kind | None:
    uses = graph.with_predicate(name)
    if not uses:
        return None
    literals = sum(type(triple[2]) is Literal for triple in uses)
    return DataProperty if 2 * literals > len(uses) else ObjectProperty


def _spread(found: dict[str, Kind], links: dict[str, list[str]]) -> dict[str, Kind]:
    """Gives each remaining property the kind of the nearest that has one."""
    frontier = found
    while frontier:
        offers: dict[str, set[Kind]] = {}
        for name, kind in frontier.items():
            for other in links[name]:
                if other not in found:
                    offers.setdefault(other, set()).add(kind)
        frontier = {name: _logical(kinds) or ObjectProperty for name, kinds in offers.items()}
        found.update(frontier)
    return found


def _logical(kinds: Iterable[Kind]) -> Kind | None:
    return next((kind for kind in (ObjectProperty, DataProperty) if kind in kinds), None)
