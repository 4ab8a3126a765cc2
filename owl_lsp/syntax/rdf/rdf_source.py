"""An RDF file, whose axioms depend on what its imports declare."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cached_property
from typing import Literal

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.rdf.declarations import declarations_in
from owl_lsp.syntax.rdf.graph import Graph
from owl_lsp.syntax.rdf.header import imports_in, ontology_header
from owl_lsp.syntax.rdf.mapping import GraphMapping
from owl_lsp.syntax.rdf.statements import statements_of
from owl_lsp.syntax.read_only import ReadOnlySource, Statements, rest_of_line
from owl_lsp.syntax.source import AxiomOccurrence, Delta, Import, Location, NameContext, Problem
from owl_lsp.syntax.turtle.parser import parse_turtle
from owl_lsp.syntax.xml.rdf_xml import parse_rdf_xml


def read_rdf(uri: str, content: str, format: Literal["rdfxml", "turtle"]) -> RdfSource:
    """Raises `UnreadableError` for a syntax error and past a limit."""
    text = FileText(uri, content)
    is_xml = format == "rdfxml"
    return RdfSource(text, parse_rdf_xml if is_xml else parse_turtle, is_xml=is_xml)


class RdfSource(ReadOnlySource):
    """An RDF file whose triples know the offsets at which they begin.

    Invariant: the header is known at once, and triples are mapped when axioms are first asked for.
    """

    def __init__(
        self, text: FileText, parse: Callable[[FileText], Graph[int]], *, is_xml: bool
    ) -> None:
        super().__init__(text, is_xml=is_xml)
        graph = self._graph = parse(text)
        self._context: NameContext | None = None
        self._stated: Statements | None = None
        self.prefixes = graph.prefixes
        _, self.ontology_iri, self.version_iri = ontology_header(graph)
        self.imports = [
            Import(iri, rest_of_line(text, graph.locations[triple]))
            for iri, triple in imports_in(graph)
        ]
        text.put_away()

    @property
    def declarations(self) -> Collection[Entity]:
        return declarations_in(self._graph)

    def declarations_before_context(self) -> Collection[Entity]:
        return self.declarations

    def set_context(self, context: NameContext, changed: Collection[str] | None = None) -> Delta:
        """The delta is against the axioms that were last read, and empty if none ever were."""
        self._context = context
        if "_mapping" not in vars(self):
            return Delta((), ())
        delta = self._mapping.set_context(context, changed)
        if any(delta):
            self._stated = None
            vars(self).pop("_first_uses", None)
        return delta

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        offsets = self._graph.locations
        return [
            AxiomOccurrence(
                self.uri, rest_of_line(self._text, offsets[s.main]), axiom, s.annotations
            )
            for s in sorted(statements_of(self._mapping, axiom), key=lambda s: offsets[s.main])
        ]

    @cached_property
    def _mapping(self) -> GraphMapping:
        return GraphMapping(self._graph, self.uri, self._context)

    def _statements(self) -> Statements:
        if self._stated is None:
            mapping, offsets = self._mapping, self._graph.locations
            found = self._stated = Statements()
            for axiom, mains in mapping.axioms.items():
                found.axioms[axiom] = [(offsets[main], ()) for main in mains]
            if mapping.left_over:
                example = min(mapping.left_over_examples(), key=offsets.__getitem__)
                span = rest_of_line(self._text, offsets[example])
                message = mapping.left_over_message(example, span.start.line)
                found.problems.append(
                    Problem("unsupported-axiom", message, Location(self.uri, span))
                )
        return self._stated
