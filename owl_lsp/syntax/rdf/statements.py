"""The triples of each statement of an axiom, and the one that stands for a part of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Atom, Axiom, Declaration, DLSafeRule
from owl_lsp.model.terms import Path, Term
from owl_lsp.syntax.rdf.graph import (
    FIRST,
    REST,
    SWRL,
    TYPE,
    AnyGraph,
    Blank,
    Node,
    Resource,
    Triple,
)
from owl_lsp.syntax.rdf.mapping import GraphMapping
from owl_lsp.syntax.rdf.reader import ANNOTATION, AXIOM, PROPERTY, SOURCE, TARGET
from owl_lsp.syntax.rdf.triple_axioms import COMPOUND_TYPES
from owl_lsp.syntax.statements import NoAxiomError

SUBJECT, PREDICATE, OBJECT = range(3)


class Statement(NamedTuple):
    """One statement of an axiom in a graph, with all that annotates it."""

    axiom: Axiom
    main: Triple
    """It is in the graph. For an axiom that a node stands for, it is the type of that node."""
    triple: Triple
    """The same as `main`, unless only an owl:Axiom node states the axiom: then what it reifies."""
    parts: Sequence[Triple]
    """The triples of the blank nodes and lists. Other statements may share them."""
    reifiers: tuple[Resource, ...]
    """The owl:Axiom nodes that describe `triple`."""
    annotations: tuple[ex.Annotation, ...]

    @property
    def is_compound(self) -> bool:
        """Whether a node such as an owl:AllDisjointClasses stands for the axiom."""
        return self.main[1] == TYPE and self.main[2] in COMPOUND_TYPES


def statements_of(mapping: GraphMapping, axiom: Axiom) -> list[Statement]:
    """In no particular order. Each is to be found at every location of its main triple."""
    mains: dict[Triple, Triple] = {}
    reifiers: dict[Triple, list[Resource]] = {}
    mapping.reader.nodes.restart()
    for main in mapping.axioms.get(axiom, ()):
        if main[1:] == (TYPE, AXIOM):
            triple = mapping.reader.reified_by(main[0])
            reifiers.setdefault(triple, []).append(main[0])
            mains.setdefault(triple, main)
        else:
            mains[main] = main
    found = []
    for triple, main in mains.items():
        nodes = tuple(reifiers.get(triple, ()))
        statement = Statement(axiom, main, triple, mapping.parts.get(main, ()), nodes, ())
        carriers = (main[0], *nodes) if statement.is_compound else nodes
        annotations = [a for node in carriers for a in annotations_on(mapping, node)]
        found.append(statement._replace(annotations=tuple(dict.fromkeys(annotations))))
    return found


def annotations_on(mapping: GraphMapping, carrier: Resource, depth: int = 0) -> list[ex.Annotation]:
    """A malformed annotation is left over, and does not take its axiom with it."""
    graph, reader, found = mapping.graph, mapping.reader, []
    with suppress(NoAxiomError):
        reader.nodes.fields(carrier, depth)
        for triple in filter(reader.is_annotation, graph.about(carrier)):
            if triple not in mapping.left_over:
                nested = [
                    annotation
                    for node in reifiers_of(graph, triple)
                    for annotation in annotations_on(mapping, node, depth + 1)
                ]
                value = reader.nodes.annotation_value(triple[2])
                found.append(ex.Annotation(ex.AnnotationProperty(triple[1]), value, tuple(nested)))
    return found


def reifiers_of(graph: AnyGraph, triple: Triple) -> list[Resource]:
    """The owl:Axiom and owl:Annotation nodes that describe a triple."""
    stated = graph.locations
    return [
        node
        for node, predicate, _ in graph.referring_to(triple[0])
        if predicate == SOURCE
        and (node, PROPERTY, triple[1]) in stated
        and (node, TARGET, triple[2]) in stated
        and ((node, TYPE, AXIOM) in stated or (node, TYPE, ANNOTATION) in stated)
    ]


def axioms_with(mapping: GraphMapping, triple: Triple) -> Iterator[Axiom]:
    """Those that a triple states, or that are stated on the blank nodes around it."""
    graph = mapping.graph
    yield from mapping.axioms_of(triple)
    pending, seen = [triple[0]], {triple[0]}
    while pending and triple in mapping.use_counts:
        node = pending.pop()
        above = graph.referring_to(node) if isinstance(node, Blank) else ()
        for other in (*graph.about(node), *above):
            if triple in mapping.parts.get(other, ()):
                yield from mapping.axioms_of(other)
            elif other[0] not in seen and other in mapping.use_counts:
                seen.add(other[0])
                pending.append(other[0])


def part_at(mapping: GraphMapping, statement: Statement, path: Path) -> tuple[Triple, int] | None:
    """The triple, and the index of its node, that stand for a part of the axiom.

    A part that is only implied, like the filler of `p min 1`, gives what implies it. None stands
    for the whole statement.
    """
    found: tuple[Triple, int] | None = None
    term: Term = statement.axiom
    places = list(_top_places(mapping.graph, statement))
    mapping.reader.nodes.restart()
    for index in path:
        parts, is_rule = term.parts, isinstance(term, DLSafeRule)
        term = parts[index]
        if is_rule:
            matches = _atom_places(places)[index:]
        else:
            matches = [each for each in places if stands_for(mapping, each[0][each[1]], term)]
            matches = matches[parts[:index].count(term) :] or matches
        if matches:
            found = matches[0]
            node = found[0][found[1]]
            if isinstance(node, Blank) or isinstance(term, Atom):
                places = list(_places_in(mapping.graph, node))
            else:
                places = []
        elif not term.parts:
            break
        # Otherwise the part, such as a chain, has no node, and its own parts are among the places.
    return found


def stands_for(mapping: GraphMapping, node: Node, term: Term) -> bool:
    nodes = mapping.reader.nodes
    if not isinstance(node, Blank):
        return node is term or node == getattr(term, "iri", None)
    nodes.begin_axiom()
    with suppress(NoAxiomError):
        match term:
            case ex.AnonymousIndividual():
                return node.label == term.label
            case ex.ClassExpression():
                return nodes.class_expression(node) is term
            case ex.DataRange():
                return nodes.data_range(node) is term
            case ex.ObjectPropertyExpression():
                return nodes.object_property(node) is term
            case ex.FacetRestriction():
                return (node, term.facet, term.value) in mapping.graph.locations
    return False


def _top_places(graph: AnyGraph, statement: Statement) -> Iterator[tuple[Triple, int]]:
    main = statement.main
    if statement.is_compound or main != statement.triple:
        yield from _places_in(graph, main[0])
        return
    yield main, SUBJECT
    if isinstance(statement.axiom, Declaration):
        return
    yield main, PREDICATE
    yield from _value_places(graph, main)
    if main in statement.parts:
        # OWL 1 puts the triples of an expression on the class that it defines.
        yield from ((t, OBJECT) for t in statement.parts if t[0] == main[0] and t[1] != TYPE)


def _places_in(graph: AnyGraph, node: Node) -> Iterator[tuple[Triple, int]]:
    for triple in graph.about(node):
        if triple[1] != TYPE:
            yield from _value_places(graph, triple)


def _value_places(graph: AnyGraph, triple: Triple) -> Iterator[tuple[Triple, int]]:
    """The object, and its items if it is a list."""
    yield triple, OBJECT
    cell, seen = triple[2], set()
    while cell not in seen:
        seen.add(cell)
        fields = {each[1]: each for each in reversed(graph.about(cell))}
        if FIRST in fields and REST in fields:
            yield fields[FIRST], OBJECT
            cell = fields[REST][2]


def _atom_places(places: list[tuple[Triple, int]]) -> list[tuple[Triple, int]]:
    """The items of the body, and then those of the head."""
    sides: dict[str, list[tuple[Triple, int]]] = {}
    items: list[tuple[Triple, int]] = []
    for place in places:
        if place[0][1] == FIRST:
            items.append(place)
        else:
            items = sides[place[0][1]] = []
    return sides.get(SWRL + "body", []) + sides.get(SWRL + "head", [])
