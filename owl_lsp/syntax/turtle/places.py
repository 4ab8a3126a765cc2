"""Where in a Turtle text the triples, the axioms and their parts stand."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from owl_lsp.syntax.rdf.graph import Blank, Triple
from owl_lsp.syntax.rdf.mapping import GraphMapping
from owl_lsp.syntax.rdf.statements import PREDICATE, SUBJECT, Statement
from owl_lsp.syntax.text.lexicon import LINE_END
from owl_lsp.syntax.turtle.blocks import Block, ParsedTurtle
from owl_lsp.syntax.turtle.tree import Extent, Item, PredicateList, triple_of


class Place(NamedTuple):
    """The object that states a triple. Invariant: `offset` is that of the block's start."""

    offset: int
    block: Block
    item: Item

    def extent_of(self, start: int, end: int) -> Extent:
        return self.offset + start, self.offset + end

    def node_extent(self, index: int) -> Extent:
        """Of the subject, the predicate or the object."""
        item, verb = self.item, self.item.verb
        if verb and index == PREDICATE:
            return self.extent_of(verb.start, verb.name_end)
        if verb and index == SUBJECT:
            item = verb.owner.subject
        return self.extent_of(item.start, item.end)


def places_of(parsed: ParsedTurtle, triple: Triple) -> list[Place]:
    """In the order of the file."""
    blocks = sorted(set(parsed.graph.locations_of(triple)), key=parsed.start)
    return [
        Place(parsed.start(block), block, item)
        for block in blocks
        for item in parsed.tree_of(block).places[triple]
    ]


def in_order(parsed: ParsedTurtle, triples: Iterable[Triple]) -> Iterator[tuple[Triple, Place]]:
    """Every place of the triples. A tree is built only when its turn comes."""
    by_block: dict[Block, dict[Triple, None]] = {}
    for triple in triples:
        for block in parsed.graph.locations_of(triple):
            by_block.setdefault(block, {})[triple] = None
    for block in sorted(by_block, key=parsed.start):
        places = parsed.tree_of(block).places
        found = [(triple, item) for triple in by_block[block] for item in places[triple]]
        for triple, item in sorted(found, key=lambda pair: (pair[1].start, pair[0][1])):
            yield triple, Place(parsed.start(block), block, item)


def triple_extent(parsed: ParsedTurtle, place: Place) -> Extent:
    """The object, with the predicate and the subject where they belong to it alone or lead it."""
    item, verb = place.item, place.item.verb
    start = item.start

    def is_on_line(offset: int) -> bool:
        return not LINE_END.search(parsed.text, *place.extent_of(offset, start))

    if verb and item is verb.objects[0] and (len(verb.objects) == 1 or is_on_line(verb.start)):
        start, subject = verb.start, verb.owner.subject
        if verb is verb.owner.verbs[0] and subject.end < start and is_on_line(subject.start):
            start = subject.start
    return place.extent_of(start, item.end)


def axiom_extent(
    parsed: ParsedTurtle, mapping: GraphMapping, statement: Statement, place: Place
) -> Extent:
    """An axiom that is all there is to a blank node has the whole text of that node."""
    if place.item.verb and (isinstance(statement.main[0], Blank) or statement.is_compound):
        subject = place.item.verb.owner.subject
        top = parsed.tree_of(place.block).top
        lists: list[PredicateList] = [subject.inner] if subject.inner else []
        lists += [top] if subject is top.subject else []
        objects = [item for each in lists for item in each.objects()]
        if statement.parts and sum(mapping.states_axiom(triple_of(each)) for each in objects) == 1:
            return place.extent_of(subject.start, max(subject.end, objects[-1].end))
    return triple_extent(parsed, place)
