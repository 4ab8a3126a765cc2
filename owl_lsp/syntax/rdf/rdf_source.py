"""An RDF file, whose axioms depend on what its imports declare."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import Entity, ObjectProperty
from owl_lsp.model.vocabulary import OWL
from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.rdf.graph import TYPE, Graph, Resource
from owl_lsp.syntax.rdf.kinds import (
    Answers,
    KindLookup,
    Kinds,
    declared_in,
    implied_object_properties,
)
from owl_lsp.syntax.rdf.mapping import IMPORTS, VERSION_IRI, map_graph
from owl_lsp.syntax.read_only import ReadOnlySource, Statements, rest_of_line
from owl_lsp.syntax.source import Delta, Import
from owl_lsp.syntax.turtle.parser import parse_turtle
from owl_lsp.syntax.xml.rdf_xml import parse_rdf_xml

if TYPE_CHECKING:
    from owl_lsp.syntax.text.scope import NameContext


def read_rdf(uri: str, content: str, format: Literal["rdfxml", "turtle"]) -> RdfSource:
    """Raises `UnreadableError` for a syntax error and past a limit."""
    text = FileText(uri, content)
    is_xml = format == "rdfxml"
    return RdfSource(text, parse_rdf_xml if is_xml else parse_turtle, is_xml=is_xml)


class RdfSource(ReadOnlySource):
    """The header is known at once. Triples are mapped when axioms are first asked for.

    They are then let go, as they outweigh the axioms and another mapping is seldom needed.
    """

    def __init__(self, text: FileText, parse: Callable[[FileText], Graph], *, is_xml: bool) -> None:
        super().__init__(text, is_xml=is_xml)
        graph = parse(text)
        self._parse = parse
        self._unmapped: Graph | None = graph
        self._imported: KindLookup = lambda iri: ()
        self._mapped: tuple[Answers, Statements] | None = None
        ontology = _ontology_node(graph)
        self.prefixes = graph.prefixes
        self.ontology_iri = ontology if isinstance(ontology, str) else None
        for subject, _, version in graph.with_predicate(VERSION_IRI):
            if subject == ontology and isinstance(version, str):
                self.version_iri = version
        self.imports = [
            Import(iri, rest_of_line(text, graph.offsets[subject, IMPORTS, value]))
            for subject, _, value in graph.with_predicate(IMPORTS)
            if (iri := value if isinstance(value, str) else getattr(value, "lexical", "").strip())
        ]
        text.put_away()

    @cached_property
    def declarations(self) -> Collection[Entity]:
        """What the file itself declares. It needs no mapping, and no context changes it."""
        graph = self._unmapped or self._parse(self._text)
        declared = declared_in(graph)
        stated = {kind(iri) for iri, kinds in declared.items() for kind in kinds}
        return stated.union(map(ObjectProperty, implied_object_properties(graph, declared)))

    def set_context(self, context: NameContext, changed: Collection[str] | None = None) -> Delta:
        """Supplies the declarations of the import closure; `changed` lists the IRIs to recheck.

        The delta is against the axioms that were last read, and empty if none ever were.
        """
        self._imported = context.kinds
        if self._mapped is None or not self._mapped[0].would_differ(context.kinds, changed):
            return Delta((), ())
        old = self.axioms
        self._mapped = None
        vars(self).pop("_first_uses", None)
        new = self.axioms
        return Delta(
            [each for each in new if each not in old], [each for each in old if each not in new]
        )

    def _statements(self) -> Statements:
        if self._mapped is None:
            graph, self._unmapped = self._unmapped or self._parse(self._text), None
            declared = declared_in(graph)
            kinds = Kinds(graph, declared, self._imported)
            statements = map_graph(self._text, graph, kinds, _ontology_node(graph))
            for iri, offset in implied_object_properties(graph, declared).items():
                statements.add(Declaration(ObjectProperty(iri)), offset, ())
            self._mapped = kinds.answers, statements
        return self._mapped[1]


def _ontology_node(graph: Graph) -> Resource | None:
    """Of several ontologies, the first that none of them refers to, as by owl:imports."""
    typed = [node for node, _, kind in graph.with_predicate(TYPE) if kind == OWL + "Ontology"]
    referred = {value for node in typed for _, _, value in graph.about(node) if value != node}
    return next((node for node in typed if node not in referred), typed[0] if typed else None)
