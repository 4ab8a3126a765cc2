"""Alignments in the RDF/XML format of the Ontology Alignment Evaluation Initiative."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from owl_lsp.model.vocabulary import RDF, local_name
from owl_lsp.syntax.file_text import FileText, resolve_iri
from owl_lsp.syntax.lines import line_and_cause
from owl_lsp.syntax.mappings.broken_cells import blanked, fault_in, map_extents
from owl_lsp.syntax.mappings.correspondences import Correspondence, Relation, parse_measure
from owl_lsp.syntax.mappings.source import MappingSource
from owl_lsp.syntax.source import Position, Span, TextEdit, UnreadableError
from owl_lsp.syntax.xml.errors import XmlError
from owl_lsp.syntax.xml.tree import Element, parse_xml

_MOST_RETRIES = 20
_MARKED = 100
"""Characters on either side of a fault, since a whole file may be one line."""


class Alignment(MappingSource):
    """A file in the OAEI alignment format. A broken cell costs only itself.

    Elements are known by their local names, since matchers spell the namespace variously.
    """

    ontologies: list[list[str]]
    """For each of the two ontologies, the IRIs and locations that may lead to it."""

    def mapped_ontologies(self) -> list[list[str]]:
        """By what the alignment says of them, or else by the namespaces of their entities."""
        first = next(iter(self.correspondences), None)
        namespaces = [iri.removesuffix(local_name(iri)) for iri in first[:2]] if first else ["", ""]
        return [[*names, each] for names, each in zip(self.ontologies, namespaces, strict=True)]

    def _read(self) -> Iterator[Correspondence]:
        self.ontologies = [[], []]
        root = self._parse()
        for element in root.walk() if root else ():
            if element.name in ("onto1", "uri1", "onto2", "uri2"):
                self.ontologies[int(element.name[-1]) - 1] += _names_of_ontology(element)
            for child in element.children:
                if child.name == "Cell":
                    is_alone = element.name == "map" and len(element.children) == 1
                    yield from self._read_cell(child, element if is_alone else child)

    def _parse(self) -> Element | None:
        """Blanks out each `<map>` whose XML is broken, so that the others are still read."""
        with suppress(UnreadableError):
            return parse_xml(self.uri, self.text)
        text = self.text
        faults = [fault for extent in map_extents(text) if (fault := fault_in(text, *extent))]
        for fault in faults:
            self._report_xml("This cell is left out", fault.cause, fault.offset)
        text = blanked(text, [(fault.start, fault.end) for fault in faults])
        # What is wrong only in its context, such as an undeclared prefix, shows one at a time.
        for attempt in range(_MOST_RETRIES + 1):
            try:
                return parse_xml(self.uri, text)
            except XmlError as error:
                position, cause = FileText(self.uri, text).position(error.offset), error.cause
            except UnreadableError as error:
                line, cause = line_and_cause(error)
                position = Position(line, 0)
            offset = self._lines.offset(position)
            around = [each for each in map_extents(text) if each[0] <= offset < each[1]]
            if not around or attempt == _MOST_RETRIES:
                self._report_xml("No cell is read", cause, offset)
                break
            self._report_xml("This cell is left out", cause, offset)
            text = blanked(text, around)
        return None

    def _report_xml(self, outcome: str, cause: str, offset: int) -> None:
        hint = " Write < as &lt;." if "><<" in self.text[max(0, offset - 3) : offset + 3] else ""
        line, column = self._lines.position(offset)
        end = min(len(self.line(line)), column + _MARKED)
        span = Span(Position(line, max(0, column - _MARKED)), Position(line, end))
        self._report("syntax", f"{outcome}: {cause}.{hint}", span)

    def _read_cell(self, cell: Element, whole: Element) -> Iterator[Correspondence]:
        parts = {child.name: child for child in cell.children}
        sides = [parts.get("entity1"), parts.get("entity2")]
        if sides[0] is None or sides[1] is None:
            self._report("syntax", "Expected <entity1> and <entity2> in this cell.", cell.span)
            return
        first, second = _entity(sides[0]), _entity(sides[1])
        symbol = _property(cell, parts, "relation") or "="
        relation = _RELATIONS.get(symbol.rpartition(".")[2].lower())
        confidence = parse_measure(_property(cell, parts, "measure") or "1")
        if confidence is None:
            span = parts.get("measure", cell).span
            self._report("syntax", "Expected a number, such as 0.85, as the measure.", span)
        elif relation is None:
            message = f"This cell is skipped: its relation `{symbol[:40]}` is none of = < > %."
            self._report("unsupported-axiom", message, parts.get("relation", cell).span)
        elif first and second:
            statement = _Cell(cell, whole, (sides[0], sides[1]), parts.get("relation"))
            yield Correspondence(first, second, relation, confidence, statement)
        elif (faulty := sides[1] if first else sides[0]).children:
            message = "This cell is skipped: it maps an expression, and only names are read."
            self._report("unsupported-axiom", message, faulty.span)
        else:
            self._report("syntax", 'Expected rdf:resource="…" with an IRI here.', faulty.span)

    def _removal(self, correspondence: Correspondence) -> TextEdit:
        assert isinstance(correspondence.statement, _Cell)
        return self._lines.deletion(correspondence.statement.whole.span)

    def _weakening(self, correspondence: Correspondence, to: Relation) -> list[TextEdit]:
        assert isinstance(correspondence.statement, _Cell)
        cell, _, (_, second), relation = correspondence.statement
        symbol = "&lt;" if to is Relation.NARROWER else "&gt;"
        if relation and (old := relation.markup.strip()):
            return [TextEdit(relation.content_span, relation.markup.replace(old, symbol))]
        start, end = map(self._lines.offset, cell.start_tag_span)
        if not relation and (value := _RELATION_ATTRIBUTE.search(self.text, start, end)):
            return [TextEdit(self._lines.span(*value.span(2)), symbol)]
        prefix = self.text[start + 1 : end].partition("Cell")[0]
        element = f"<{prefix}relation>{symbol}</{prefix}relation>"
        after_entities = Span(second.span.end, second.span.end)
        return [TextEdit(relation.span if relation else after_entities, element)]


class _Cell(NamedTuple):
    cell: Element
    whole: Element
    """What goes when the cell is removed."""
    entities: tuple[Element, Element]
    relation: Element | None

    @property
    def span(self) -> Span:
        return self.cell.span

    def name_span(self, side: int) -> Span:
        return self.entities[side].span


# Besides the symbols, the Alignment API reads the names of its relations and of their classes.
_RELATIONS = {
    **dict.fromkeys(("=", "equivalence", "equivrelation"), Relation.EQUIVALENT),
    **dict.fromkeys(("<", "subsumedby", "subsumedrelation"), Relation.NARROWER),
    **dict.fromkeys((">", "subsumes", "subsumerelation"), Relation.BROADER),
    **dict.fromkeys(("%", "incompatrelation"), Relation.DISJOINT),
}
_RELATION_ATTRIBUTE = re.compile(r"""[\s:]relation\s*=\s*(["'])(.*?)\1""", re.DOTALL)


def _entity(element: Element) -> str | None:
    """EDOAL wraps a name in an element, and an expression in several."""
    named = element.children[0] if len(element.children) == 1 else element
    if named.children:
        return None
    reference = _reference(named) or named.text.strip()
    return resolve_iri(named.base, reference) if reference else None


def _reference(element: Element) -> str:
    for name in (RDF + "resource", RDF + "about", "resource"):
        if name in element.attributes:
            return element.attributes[name].strip()
    return ""


def _property(cell: Element, parts: dict[str, Element], name: str) -> str:
    """RDF/XML lets a literal stand as an element or as an attribute."""
    if name in parts:
        return parts[name].text.strip()
    return (cell.attributes.get(cell.namespace + name) or cell.attributes.get(name, "")).strip()


def _names_of_ontology(element: Element) -> list[str]:
    holders = [
        part for part in element.walk() if part.name in (element.name, "Ontology", "location")
    ]
    return [name for part in holders for name in (_reference(part), part.text.strip()) if name]
