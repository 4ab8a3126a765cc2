"""Where names stand in Turtle. They are found from its tokens, so broken statements count too."""

from __future__ import annotations

import re
from collections.abc import Iterator

from owl_lsp.model.axioms import Declaration, LogicalAxiom
from owl_lsp.model.expressions import AnnotationProperty, Datatype, Entity, signature
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.rdf.declarations import RESERVED, Kind, built_in_kind, declared_kinds
from owl_lsp.syntax.rdf.graph import Triple
from owl_lsp.syntax.rdf.mapping import GraphMapping
from owl_lsp.syntax.rdf.reader import SOURCE
from owl_lsp.syntax.rdf.statements import OBJECT, PREDICATE, SUBJECT, axioms_with
from owl_lsp.syntax.source import Name, OutlineEntry, Span
from owl_lsp.syntax.text.reading import ParseError
from owl_lsp.syntax.turtle.blocks import Block, ParsedTurtle
from owl_lsp.syntax.turtle.places import in_order
from owl_lsp.syntax.turtle.tokens import DIRECTIVES, TOKEN
from owl_lsp.syntax.turtle.tree import Item, triple_of


class TurtleNames:
    """Answers for navigation. The words of RDF and OWL, such as rdf:type, count as keywords.

    Invariant: it keeps nothing, so it stays right across edits.
    """

    def __init__(self, parsed: ParsedTurtle, lines: LineIndex, mapping: GraphMapping) -> None:
        self._parsed = parsed
        self._lines = lines
        self._mapping = mapping

    def between(self, low: int, high: int) -> Iterator[Name]:
        parsed = self._parsed
        for block in parsed.blocks[parsed.index_at(low - 1) : parsed.index_at(high) + 1]:
            yield from self._names_in(block, low, high)

    def mentions(self, iri: str) -> list[Span]:
        parsed, graph = self._parsed, self._parsed.graph
        triples = (*graph.about(iri), *graph.with_predicate(iri), *graph.referring_to(iri))
        blocks = {block for triple in triples for block in graph.locations_of(triple)}
        if "^^" in parsed.text:
            typed = (t for t in graph.locations if getattr(t[2], "datatype", None) == iri)
            blocks.update(block for triple in typed for block in graph.locations_of(triple))
        return [
            self._lines.span(start, end)
            for block in sorted(blocks | parsed.broken, key=parsed.start)
            for start, end, found, _ in self._tokens(block)
            if found == iri
        ]

    def definition(self, entity: Entity) -> Span | None:
        mapping, graph, iri = self._mapping, self._parsed.graph, entity.iri
        declaring = mapping.axioms.get(Declaration(entity), ())
        for triple, place in in_order(self._parsed, declaring):
            declared = self._lines.span(*place.node_extent(SUBJECT if triple[0] == iri else OBJECT))
            is_bare = len(place.block.triples) == 1
            return (is_bare and self.description(entity)) or declared
        # A statement about the entity says more than one that only uses it.
        for uses in graph.about(iri), (*graph.with_predicate(iri), *graph.referring_to(iri)):
            for triple, place in in_order(self._parsed, uses):
                if type(entity) in self._kinds_in(triple, iri):
                    return self._lines.span(*place.node_extent(triple.index(iri)))
        return None

    def description(self, entity: Entity) -> Span | None:
        """The subject of the first statement that says something logical of the entity."""
        mapping = self._mapping
        logical = (
            triple
            for triple in self._parsed.graph.about(entity.iri)
            for axiom in mapping.axioms_of(triple)
            if isinstance(axiom, LogicalAxiom) and entity in axiom.parts
        )
        for _, place in in_order(self._parsed, logical):
            return self._lines.span(*place.node_extent(SUBJECT))
        return None

    def outline(self) -> Iterator[OutlineEntry]:
        parsed = self._parsed
        for block in list(parsed.blocks):
            if block.triples:
                yield self._entry(block)

    def _entry(self, block: Block) -> OutlineEntry:
        tree, offset = self._parsed.tree_of(block), self._parsed.start(block)

        def span(start: int, end: int) -> Span:
            return self._lines.span(offset + start, offset + end)

        def written(start: int, end: int) -> str:
            return self._parsed.text[offset + start : offset + end]

        subject = tree.subject
        verbs = [*(subject.inner.verbs if subject.inner else ()), *tree.top.verbs]
        sections = tuple(
            OutlineEntry(
                written(verb.start, verb.name_end),
                span(verb.start, verb.end),
                None,
                span(verb.start, verb.name_end),
                is_symbol=False,
            )
            for verb in verbs
        )
        entity = self._subject_entity(block, subject)
        is_named = isinstance(subject.node, str)
        name_end = subject.start + 1 if subject.inner or subject.members else subject.end
        axioms = (a for triple in block.triples for a in self._mapping.axioms_of(triple))
        described = entity or (None if is_named else next(axioms, None))
        keyword = type(described).__name__ if described else written(subject.start, name_end)
        is_reification = any(triple[1] == SOURCE for triple in block.triples)
        is_symbol = is_named or (described is not None and not is_reification)
        whole, name = span(tree.start, tree.end), span(subject.start, name_end)
        return OutlineEntry(keyword, whole, entity, name, sections, is_symbol)

    def _subject_entity(self, block: Block, subject: Item) -> Entity | None:
        iri = subject.node
        if not isinstance(iri, str):
            return None
        kinds = self._declared_by(block, iri) or self._kinds_of_subject(block, iri)
        return min(kinds, key=lambda kind: kind.__name__)(iri) if kinds else None

    def _declared_by(self, block: Block, iri: str) -> set[Kind]:
        axioms = (a for t in block.triples if t[0] == iri for a in self._mapping.axioms_of(t))
        return {type(each.entity) for each in axioms if isinstance(each, Declaration)}

    def _kinds_of_subject(self, block: Block, iri: str) -> set[Kind]:
        used = (self._kinds_in(triple, iri) for triple in block.triples if triple[0] == iri)
        return set[Kind]().union(*used) or declared_kinds(self._parsed.graph, iri)

    def _kinds_in(self, triple: Triple, iri: str) -> set[Kind]:
        if triple[1] == iri and not self._mapping.states_axiom(triple):
            return set() if triple in self._mapping.left_over else {AnnotationProperty}
        axioms = axioms_with(self._mapping, triple)
        return {type(each) for axiom in axioms for each in signature(axiom) if each.iri == iri}

    def _tokens(self, block: Block) -> Iterator[tuple[int, int, str, bool]]:
        """The extent and the IRI of each name, and whether it is the datatype of a literal."""
        start = self._parsed.start(block)
        for token in TOKEN.finditer(self._parsed.text, start, start + block.length):
            if token.start() == start and (token["word"] or "").lower() in DIRECTIVES:
                return
            part = "name" if token["name"] else "datatype"
            if token[part] and (iri := _resolved(block, token, part)):
                yield *token.span(part), iri, part == "datatype"

    def _names_in(self, block: Block, low: int, high: int) -> Iterator[Name]:
        offset = self._parsed.start(block)
        meanings: _Meanings | None = None
        for start, end, iri, is_datatype in self._tokens(block):
            if start > high:
                return
            if end < low:
                continue
            kinds: set[Kind] = {Datatype}
            declares = False
            if not is_datatype:
                meanings = meanings or self._meanings(block)
                kinds, declares = self._meaning(block, meanings, start - offset, iri)
            kind = next(iter(kinds)) if len(kinds) == 1 else None
            written = self._parsed.text[start:end]
            yield Name(self._lines.span(start, end), iri, kind, declares, written)

    def _meanings(self, block: Block) -> _Meanings:
        kinds: dict[str, set[Kind]] = {}
        for axiom in {a: None for t in block.triples for a in self._mapping.axioms_of(t)}:
            for entity in signature(axiom):
                kinds.setdefault(entity.iri, set()).add(type(entity))
        triples: dict[int, tuple[Triple, int]] = {}
        places = self._parsed.tree_of(block).places if block.triples else {}
        for triple, items in places.items():
            for item in items:
                triples.setdefault(item.start, (triple, OBJECT))
                if item.verb:
                    triples.setdefault(item.verb.start, (triple, PREDICATE))
                    triples.setdefault(item.verb.owner.subject.start, (triple_of(item), SUBJECT))
        return kinds, triples

    def _meaning(
        self, block: Block, meanings: _Meanings, start: int, iri: str
    ) -> tuple[set[Kind], bool]:
        """The kinds that a name has there, and whether it is declared there."""
        kinds, triples = meanings
        if start not in triples:
            return set(), False
        triple, index = triples[start]
        if index == SUBJECT:
            declared = self._declared_by(block, iri)
            return declared or self._kinds_of_subject(block, iri), bool(declared)
        if len(kinds.get(iri, ())) == 1:
            return kinds[iri], False
        return self._kinds_in(triple, iri), False


_Meanings = tuple[dict[str, set[Kind]], dict[int, tuple[Triple, int]]]
"""The kinds of the names in a block's axioms, and the triple and the node at each offset."""


def _resolved(block: Block, token: re.Match[str], part: str) -> str | None:
    try:
        iri = block.scope.iri(token[part])
    except ParseError:
        return None
    return None if iri.startswith(RESERVED) and not built_in_kind(iri) else iri
