"""The kinds that RDF's own types and the built-in vocabulary give to names."""

from __future__ import annotations

from owl_lsp.model import expressions as ex
from owl_lsp.model.expressions import AnnotationProperty, DataProperty, Entity, ObjectProperty
from owl_lsp.model.vocabulary import OWL, RDF, RDFS, RESERVED_NAMESPACES, XSD
from owl_lsp.syntax.rdf.graph import SWRL, TYPE, AnyGraph, Node

Kind = type[Entity]

RESERVED = (*RESERVED_NAMESPACES, SWRL)
DECLARING_TYPES: dict[Node, Kind] = {
    OWL + "Class": ex.Class,
    RDFS + "Class": ex.Class,
    OWL + "ObjectProperty": ObjectProperty,
    OWL + "DatatypeProperty": DataProperty,
    OWL + "AnnotationProperty": AnnotationProperty,
    OWL + "OntologyProperty": AnnotationProperty,
    RDFS + "Datatype": ex.Datatype,
    OWL + "DataRange": ex.Datatype,
    OWL + "NamedIndividual": ex.NamedIndividual,
}

PROPERTY_KINDS: frozenset[Kind] = frozenset({ObjectProperty, DataProperty, AnnotationProperty})
OBJECT_ONLY_TYPES = frozenset(
    f"{OWL}{name}Property"
    for name in (
        "InverseFunctional",
        "Transitive",
        "Symmetric",
        "Asymmetric",
        "Reflexive",
        "Irreflexive",
    )
)

_BUILT_IN: dict[str, Kind] = {
    namespace + name: kind
    for kind, namespace, names in (
        (ex.Class, OWL, "Thing Nothing"),
        (ObjectProperty, OWL, "topObjectProperty bottomObjectProperty"),
        (DataProperty, OWL, "topDataProperty bottomDataProperty"),
        (AnnotationProperty, RDFS, "label comment seeAlso isDefinedBy"),
        (AnnotationProperty, OWL, "deprecated versionInfo priorVersion"),
        (AnnotationProperty, OWL, "backwardCompatibleWith incompatibleWith"),
        (ex.Datatype, RDFS, "Literal"),
        (ex.Datatype, RDF, "PlainLiteral XMLLiteral langString HTML JSON"),
        (ex.Datatype, OWL, "real rational"),
    )
    for name in names.split()
}


def built_in_kind(iri: str) -> Kind | None:
    return ex.Datatype if iri.startswith(XSD) else _BUILT_IN.get(iri)


def declared_kinds(graph: AnyGraph, name: Node) -> set[Kind]:
    return {DECLARING_TYPES[each] for each in graph.values(name, TYPE) if each in DECLARING_TYPES}


def implies_object_property(graph: AnyGraph, name: Node, rdf_type: Node) -> bool:
    """In OWL 1 a type such as owl:TransitiveProperty also declares."""
    return (
        rdf_type in OBJECT_ONLY_TYPES
        and isinstance(name, str)
        and PROPERTY_KINDS.isdisjoint(declared_kinds(graph, name))
    )


def declarations_in(graph: AnyGraph) -> set[Entity]:
    """What the graph itself declares. It needs no mapping, and no import changes it."""
    declared: set[Entity] = set()
    for name, _, rdf_type in graph.with_predicate(TYPE):
        if isinstance(name, str):
            if rdf_type in DECLARING_TYPES:
                declared.add(DECLARING_TYPES[rdf_type](name))
            elif implies_object_property(graph, name, rdf_type):
                declared.add(ObjectProperty(name))
    return declared
