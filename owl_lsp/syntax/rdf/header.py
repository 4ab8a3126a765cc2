"""The ontology that a graph describes: its node, its IRIs and its imports."""

from __future__ import annotations

from typing import NamedTuple

from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import OWL
from owl_lsp.syntax.rdf.graph import TYPE, AnyGraph, Resource, Triple

IMPORTS, VERSION_IRI, ONTOLOGY = OWL + "imports", OWL + "versionIRI", OWL + "Ontology"


class OntologyHeader(NamedTuple):
    """The node of a graph's ontology, with the IRIs by which it can be imported."""

    node: Resource | None = None
    ontology_iri: str | None = None
    version_iri: str | None = None


def ontology_header(graph: AnyGraph, typed: list[Resource] | None = None) -> OntologyHeader:
    """Of several ontologies, the first that none of them refers to, as by owl:imports.

    `typed` lists them in the order of the file, where the graph was not filled in that order.
    """
    if typed is None:
        typed = [node for node, _, kind in graph.with_predicate(TYPE) if kind == ONTOLOGY]
    if not typed:
        return OntologyHeader()
    referred = {value for node in typed for _, _, value in graph.about(node) if value != node}
    node = next((node for node in typed if node not in referred), typed[0])
    versions = [each for each in graph.values(node, VERSION_IRI) if isinstance(each, str)]
    return OntologyHeader(
        node, node if isinstance(node, str) else None, max(versions, default=None)
    )


def imports_in(graph: AnyGraph) -> list[tuple[str, Triple]]:
    found = []
    for triple in graph.with_predicate(IMPORTS):
        value = triple[2]
        iri = value.lexical.strip() if isinstance(value, Literal) else value
        if iri and isinstance(iri, str):
            found.append((iri, triple))
    return found
