"""An RDF/XML file as a source of axioms."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from owl_lsp.model.axioms import Axiom, Change, Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.model.vocabulary import STANDARD_PREFIXES
from owl_lsp.syntax.editable import PlaceEdit
from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.rdf.declarations import declarations_in
from owl_lsp.syntax.rdf.graph import TYPE, Triple
from owl_lsp.syntax.rdf.header import ONTOLOGY, imports_in, ontology_header
from owl_lsp.syntax.rdf.mapping import GraphMapping
from owl_lsp.syntax.rdf.statements import Statement, statements_of
from owl_lsp.syntax.source import (
    AxiomOccurrence,
    Delta,
    Header,
    Import,
    Location,
    NameContext,
    Problem,
    Span,
    TextEdit,
    UnreadableError,
)
from owl_lsp.syntax.statements import rest_of_line
from owl_lsp.syntax.xml.blocks import Block, XmlBlocks, block_number
from owl_lsp.syntax.xml.header import growing_starts
from owl_lsp.syntax.xml.rdf.reader import Role, TripleReader, address_of, role_of
from owl_lsp.syntax.xml.source import WrittenName, XmlSource
from owl_lsp.syntax.xml.tree import Element

if TYPE_CHECKING:
    from owl_lsp.syntax.rdf.descriptions import Description
    from owl_lsp.syntax.xml.rdf.writer import RdfXmlWriter


def read_header(chunks: Iterable[str], base: str) -> Header:
    """An ontology of which only the type is known may have its version further on."""
    for text, is_whole in growing_starts(chunks, base):
        with suppress(UnreadableError):
            reader = TripleReader(text)
            XmlBlocks(text, base, reader).read_all(recovers=is_whole)
            node, *iris = ontology_header(reader.graph)
            if is_whole or (node and len(reader.graph.about(node)) > 1):
                return Header(*(each if isinstance(each, str) else None for each in iris))
    return Header()


class RdfXmlSource(XmlSource):
    """An ontology in RDF/XML.

    Invariant: the header is known at once, and triples are mapped when axioms are first asked for.
    """

    _context: NameContext | None = None
    _mapped: GraphMapping | None

    @property
    def axioms(self) -> Collection[Axiom]:
        return self._mapping.axioms.keys()

    def declarations_before_context(self) -> Collection[Entity]:
        return declarations_in(self._reader.graph)

    def set_context(self, context: NameContext, changed: Collection[str] | None = None) -> Delta:
        """The delta is against the axioms that were last read, and empty if none ever were."""
        self._context = context
        return self._mapped.set_context(context, changed) if self._mapped else Delta((), ())

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        found = (self._occurrences(each) for each in statements_of(self._mapping, axiom))
        return sorted((each for some in found for each in some), key=lambda each: each.span or ())

    def definition(self, entity: Entity) -> Span | None:
        """The node that says most of it among those that declare it; else its first description."""
        graph = self._reader.graph
        mains = self._mapping.axioms.get(Declaration(entity), ())
        locations = [each for main in mains for each in graph.locations_of(main)]
        locations += (graph.locations[triple] for triple in graph.about(entity.iri)[:1])
        nodes = [self._node_of(each) for each in sorted(locations, key=self._offset_of)[:50]]
        for node in sorted(nodes, key=lambda node: -len(node.children)):
            assert self._xml is not None
            for name in self._names_in(self._xml.path_to(node.offset)[0]):
                if name.iri == entity.iri and node.offset < name.start < node.end_of_start_tag:
                    return self._span(name)
        return next(map(self._span, self._names_of(entity.iri)), None)

    def can_write(self, change: Change) -> bool:
        return self._xml is not None and self._writer().can_write(change)

    def edits_for(self, changes: Sequence[Change]) -> list[PlaceEdit]:
        """Changes share elements, so each edit goes with the nearest statement."""
        planned, edits = self._writer().change(changes)
        places = [
            PlaceEdit(place, each.change, [])
            for each in planned
            for place in self._occurrences(each.statement)
        ]
        for edit in edits:
            min(places, key=lambda each: _distance(each.place, edit)).edits.append(edit)
        return places

    def addition_edits(self, axiom: Axiom) -> list[TextEdit] | None:
        return None if self._xml is None else self._writer().add(axiom)

    def description_edits(
        self, description: Description, after: Entity | None
    ) -> list[TextEdit] | None:
        """Writes a new node after that of an entity, and like it; else after the last node."""
        span = self.definition(after) if after else None
        if self._xml is None:
            return None
        return self._writer().describe(description, span and self._text.offset(span.start))

    def prepare_for_edits(self) -> None:
        self._mapping.prepare_for_updates()
        if self._reader.added is None:
            graph, self._reader.added = self._reader.graph, []
            self._file((t, each) for t in graph.locations for each in graph.locations_of(t))

    @property
    def _mapping(self) -> GraphMapping:
        if self._mapped is None:
            self._mapped = GraphMapping(self._reader.graph, self.uri, self._context)
        return self._mapped

    def _read(self, text: FileText) -> XmlBlocks:
        self._clear()
        xml = XmlBlocks(text, self._base, self._reader)
        xml.read_all()
        self._reader.graph.prefixes.update(xml.prefixes)
        return xml

    def _clear(self) -> None:
        self._reader = TripleReader(self._text)
        self._mapped = None
        self._by_block: dict[int, list[tuple[Triple, int]]] = {}

    def _forget(self, gone: Collection[Block]) -> Delta:
        graph, added = self._reader.graph, self._reader.added or []
        removed = [each for block in gone for each in self._by_block.pop(block.number, ())]
        for triple, location in removed:
            graph.remove(triple, location)
        self._file(added)
        self._reader.added = []
        unchanged = {triple for triple, _ in added}.intersection(triple for triple, _ in removed)
        changed = (triple for triple, _ in (*removed, *added) if triple not in unchanged)
        return self._mapping.update(dict.fromkeys(changed))

    def _file(self, stated: Iterable[tuple[Triple, int]]) -> None:
        for each in stated:
            self._by_block.setdefault(block_number(address_of(each[1])), []).append(each)

    def _update_header(self) -> None:
        graph = self._reader.graph
        typing = [triple for triple in graph.with_predicate(TYPE) if triple[2] == ONTOLOGY]
        typed = [triple[0] for triple in sorted(typing, key=self._first_offset)]
        _, self.ontology_iri, self.version_iri = ontology_header(graph, typed)
        self.prefixes = STANDARD_PREFIXES | graph.prefixes
        found = sorted((self._first_offset(triple), iri) for iri, triple in imports_in(graph))
        self.imports = [Import(iri, rest_of_line(self._text, offset)) for offset, iri in found]

    def _unmapped_problems(self) -> Sequence[Problem]:
        mapping = self._mapping
        if not mapping.left_over:
            return []
        example = min(mapping.left_over_examples(), key=lambda t: (self._first_offset(t), t[1]))
        span = rest_of_line(self._text, self._first_offset(example))
        message = mapping.left_over_message(example, span.start.line)
        return [Problem("unsupported-axiom", message, Location(self.uri, span))]

    def _names_in(self, statement: Element) -> Iterator[WrittenName]:
        from owl_lsp.syntax.xml.rdf.names import names_in

        return names_in(statement)

    def _occurrences(self, statement: Statement) -> Iterator[AxiomOccurrence]:
        for location in self._reader.graph.locations_of(statement.main):
            element, role = self._element_at(address_of(location)), role_of(location)
            if statement.is_compound or statement.main != statement.triple:
                span = self._node_of(location).span
            else:
                span = element.span if role is Role.PROPERTY else element.start_tag_span
            yield AxiomOccurrence(self.uri, span, statement.axiom, statement.annotations)

    def _node_of(self, location: int) -> Element:
        """The element of a triple's subject."""
        assert self._xml is not None
        path = self._xml.path_to(self._offset_of(location))
        return path[-2] if role_of(location) is Role.PROPERTY and len(path) > 1 else path[-1]

    def _offset_of(self, location: int) -> int:
        assert self._xml is not None
        return self._xml.offset(address_of(location))

    def _first_offset(self, triple: Triple) -> int:
        return min(map(self._offset_of, self._reader.graph.locations_of(triple)))

    def _writer(self) -> RdfXmlWriter:
        from owl_lsp.syntax.xml.rdf.writer import RdfXmlWriter

        assert self._xml is not None
        return RdfXmlWriter(self._xml, self._mapping)


def _distance(place: AxiomOccurrence, edit: TextEdit) -> tuple[int, bool]:
    assert place.span is not None
    (first, last), (start, end) = place.span, edit.span
    return max(first.line - end.line, start.line - last.line, 0), not (start < last and first < end)
