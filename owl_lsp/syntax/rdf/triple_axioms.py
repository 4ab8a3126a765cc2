"""The axiom that one main triple states: tables 7, 16 and 18 of the W3C mapping from RDF."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import DEPRECATED, NOTHING, OWL, RDF, RDFS, THING, XSD
from owl_lsp.syntax.rdf.declarations import DECLARING_TYPES, RESERVED
from owl_lsp.syntax.rdf.graph import NIL, SWRL, TYPE, AnyGraph, Blank, Node, Resource, Triple
from owl_lsp.syntax.rdf.kinds import Kinds
from owl_lsp.syntax.rdf.nodes import CLASS_CONSTRUCTORS, INVERSE_OF, RANGE_CONSTRUCTORS, NodeReader
from owl_lsp.syntax.rdf.rules import read_rule
from owl_lsp.syntax.rdf.undeclared import Basis
from owl_lsp.syntax.statements import NoAxiomError

COMPOUND_TYPES = frozenset(
    {OWL + "AllDisjointClasses", OWL + "AllDisjointProperties", OWL + "AllDifferent"}
    | {OWL + "NegativePropertyAssertion", SWRL + "Imp"}
)
"""The types of the nodes that stand for a whole axiom, and carry its annotations."""

_CHARACTERISTICS: dict[Node, Callable[[ex.ObjectPropertyExpression], ax.Axiom]] = {
    OWL + kind.__name__.replace("Object", ""): kind
    for kind in ax.ObjectPropertyCharacteristic.__subclasses__()
}
_TYPES_THAT_SAY_NOTHING = frozenset(
    {RDF + "Property", RDFS + "Resource", OWL + "Ontology", SWRL + "Variable", SWRL + "Builtin"}
)
_CONSTRUCTORS = frozenset((*CLASS_CONSTRUCTORS, *RANGE_CONSTRUCTORS))


class TripleMapper:
    """Reads the axiom of one main triple.

    Invariant: the result depends only on the triple, on the kinds of its names, and on the
    triples that `NodeReader` reaches from its subject and object.
    """

    def __init__(self, graph: AnyGraph, kinds: Kinds, nodes: NodeReader) -> None:
        self._graph = graph
        self._kinds = kinds
        self._nodes = nodes

    def axiom(self, triple: Triple) -> ax.Axiom | None:
        """None for a triple that is part of something else, or that says nothing."""
        subject, predicate, value = triple
        if rule := _RULES.get(predicate):
            return rule(self, subject, value)
        if predicate in _CONSTRUCTORS:
            return self._definition(subject, triple) if isinstance(subject, str) else None
        if predicate.startswith(RESERVED) and not self._kinds.of_property(predicate):
            return None
        return self._assertion(subject, predicate, value)

    def _type(self, subject: Resource, value: Node) -> ax.Axiom | None:
        nodes = self._nodes
        if not isinstance(value, str) or not value.startswith(RESERVED):
            return ax.ClassAssertion(nodes.class_expression(value), nodes.individual(subject))
        if value in DECLARING_TYPES and isinstance(subject, str):
            return ax.Declaration(DECLARING_TYPES[value](subject))
        if value == OWL + "FunctionalProperty" and nodes.is_data_property(subject):
            return ax.FunctionalDataProperty(nodes.data_property(subject))
        if value in _CHARACTERISTICS:
            return _CHARACTERISTICS[value](nodes.object_property(subject))
        if value in (THING.iri, NOTHING.iri):
            return ax.ClassAssertion(ex.Class(value), nodes.individual(subject))
        if value in COMPOUND_TYPES:
            return self._compound(subject, value)
        if value in (OWL + "DeprecatedClass", OWL + "DeprecatedProperty"):
            true = ex.Literal("true", XSD + "boolean", "")
            return ax.AnnotationAssertion(DEPRECATED, ex.IRI(nodes.iri(subject)), true)
        if value in _TYPES_THAT_SAY_NOTHING or value == OWL + "NamedIndividual" or subject == NIL:
            nodes.taken.append((subject, TYPE, value))
        return None

    def _compound(self, subject: Resource, kind: str) -> ax.Axiom:
        nodes = self._nodes
        if kind == SWRL + "Imp":
            return read_rule(self._graph, nodes, subject)
        fields = nodes.fields(subject)
        if kind == OWL + "NegativePropertyAssertion":
            source = nodes.individual(nodes.take(fields, OWL + "sourceIndividual"))
            name = nodes.take(fields, OWL + "assertionProperty")
            target = nodes.take(fields, OWL + "targetIndividual", OWL + "targetValue")
            if isinstance(target, ex.Literal):
                return ax.NegativeDataPropertyAssertion(nodes.data_property(name), source, target)
            return ax.NegativeObjectPropertyAssertion(
                nodes.object_property(name), source, nodes.individual(target)
            )
        members = self._items(nodes.take(fields, OWL + "members", OWL + "distinctMembers"))
        if kind == OWL + "AllDifferent":
            return ax.DifferentIndividuals(tuple(map(nodes.individual, members)))
        if kind == OWL + "AllDisjointClasses":
            return ax.DisjointClasses(tuple(map(nodes.class_expression, members)))
        return self._disjoint_properties(*members)

    def _assertion(self, subject: Resource, predicate: str, value: Node) -> ax.Axiom | None:
        nodes = self._nodes
        kinds, basis = self._kinds.property_kinds(predicate)
        fits = (ex.DataProperty if isinstance(value, ex.Literal) else ex.ObjectProperty) in kinds
        is_doubtful = basis is Basis.RELATION or (basis is Basis.USE and not fits)
        if kinds and is_doubtful and self._kinds.is_vocabulary(subject):
            # On a class or a property, such a use of an undeclared name is an annotation.
            kinds, fits = frozenset(), False
        if fits:
            source = nodes.individual(subject)
            if isinstance(value, ex.Literal):
                return ax.DataPropertyAssertion(ex.DataProperty(predicate), source, value)
            target = nodes.individual(value)
            return ax.ObjectPropertyAssertion(ex.ObjectProperty(predicate), source, target)
        if kinds and ex.AnnotationProperty not in kinds:
            raise NoAxiomError("an object property takes individuals, a data property literals")
        if isinstance(subject, Blank) and not nodes.is_individual(subject):
            # OWL has no place for a comment on an expression, and loses nothing logical with it.
            nodes.taken.append((subject, predicate, value))
            return None
        return ax.AnnotationAssertion(
            ex.AnnotationProperty(predicate),
            nodes.annotation_subject(subject),
            nodes.annotation_value(value),
        )

    def _definition(self, name: str, triple: Triple) -> ax.Axiom:
        """OWL 1 puts a constructor directly on the class that it defines."""
        nodes, predicate = self._nodes, triple[1]
        fields = {**nodes.fields(name), predicate: triple}
        if predicate not in CLASS_CONSTRUCTORS or self._kinds.of_filler(name) is ex.Datatype:
            data_range = nodes.constructed_range(fields, predicate, 1)
            return ax.DatatypeDefinition(ex.Datatype(name), data_range)
        return ax.EquivalentClasses((ex.Class(name), nodes.constructed_class(fields, predicate, 1)))

    def _sub_class(self, sub: Resource, sup: Node) -> ax.Axiom:
        return ax.SubClassOf(self._nodes.class_expression(sub), self._nodes.class_expression(sup))

    def _equivalent_class(self, left: Resource, right: Node) -> ax.Axiom:
        nodes = self._nodes
        if (self._kinds.of_filler(left) or self._kinds.of_filler(right)) is ex.Datatype:
            return ax.DatatypeDefinition(ex.Datatype(nodes.iri(left)), nodes.data_range(right))
        return ax.EquivalentClasses((nodes.class_expression(left), nodes.class_expression(right)))

    def _disjoint_union(self, union: Resource, parts: Node) -> ax.Axiom:
        operands = tuple(map(self._nodes.class_expression, self._items(parts)))
        return ax.DisjointUnion(ex.Class(self._nodes.iri(union)), operands)

    def _key(self, subject: Resource, names: Node) -> ax.Axiom:
        nodes = self._nodes
        properties = tuple(
            nodes.data_property(name)
            if nodes.is_data_property(name)
            else nodes.object_property(name)
            for name in self._items(names)
        )
        return ax.HasKey(nodes.class_expression(subject), properties)

    def _sub_property(self, sub: Resource, sup: Node) -> ax.Axiom | None:
        if self._kinds.of_property(sup) == {ex.AnnotationProperty} and isinstance(sub, str):
            kinds = self._kinds.of_property(sub)
            if kinds and ex.AnnotationProperty not in kinds:
                # Vocabularies put data properties below rdfs:label, which entails nothing.
                self._nodes.taken.append((sub, RDFS + "subPropertyOf", sup))
                return None
        nodes, kind = self._nodes, self._common_kind([sub, sup], ex.AnnotationProperty)
        if kind is ex.ObjectProperty:
            return ax.SubObjectPropertyOf(nodes.object_property(sub), nodes.object_property(sup))
        if kind is ex.DataProperty:
            return ax.SubDataPropertyOf(nodes.data_property(sub), nodes.data_property(sup))
        return ax.SubAnnotationPropertyOf(self._annotating(sub), self._annotating(sup))

    def _chain(self, sup: Resource, links: Node) -> ax.Axiom:
        chain = tuple(map(self._nodes.object_property, self._items(links)))
        sub = ex.ObjectPropertyChain(chain) if len(chain) > 1 else chain[0]
        return ax.SubObjectPropertyOf(sub, self._nodes.object_property(sup))

    def _equivalent_properties(self, left: Resource, right: Node) -> ax.Axiom:
        pair = [left, right]
        return self._properties(pair, ax.EquivalentObjectProperties, ax.EquivalentDataProperties)

    def _disjoint_properties(self, *names: Node) -> ax.Axiom:
        return self._properties([*names], ax.DisjointObjectProperties, ax.DisjointDataProperties)

    def _properties(
        self,
        names: list[Node],
        for_objects: Callable[[Any], ax.Axiom],
        for_data: Callable[[Any], ax.Axiom],
    ) -> ax.Axiom:
        kind = self._common_kind(names, ex.ObjectProperty)
        if kind is ex.AnnotationProperty:
            raise NoAxiomError("annotation properties cannot be equivalent or disjoint")
        if kind is ex.DataProperty:
            return for_data(tuple(map(self._nodes.data_property, names)))
        return for_objects(tuple(map(self._nodes.object_property, names)))

    def _inverse(self, left: Resource, right: Node) -> ax.Axiom | None:
        nodes = self._nodes
        if isinstance(left, Blank) and nodes.fields(left)[INVERSE_OF][2] == right:
            return None
        return ax.InverseObjectProperties(
            (nodes.object_property(left), nodes.object_property(right))
        )

    def _domain(self, name: Resource, domain: Node) -> ax.Axiom:
        nodes = self._nodes
        if self._is_for_annotations(name, domain):
            return ax.AnnotationPropertyDomain(self._annotating(name), ex.IRI(nodes.iri(domain)))
        if nodes.is_data_property(name):
            return ax.DataPropertyDomain(nodes.data_property(name), nodes.class_expression(domain))
        return ax.ObjectPropertyDomain(nodes.object_property(name), nodes.class_expression(domain))

    def _range(self, name: Resource, values: Node) -> ax.Axiom:
        nodes = self._nodes
        if self._is_for_annotations(name, values):
            return ax.AnnotationPropertyRange(self._annotating(name), ex.IRI(nodes.iri(values)))
        if nodes.is_data_property(name, values):
            return ax.DataPropertyRange(nodes.data_property(name), nodes.data_range(values))
        return ax.ObjectPropertyRange(nodes.object_property(name), nodes.class_expression(values))

    def _is_for_annotations(self, name: Resource, value: Node) -> bool:
        kinds = self._kinds.of_property(name)
        return kinds == {ex.AnnotationProperty} if kinds else isinstance(value, str)

    def _common_kind(self, names: list[Node], default: type[ex.Entity]) -> type[ex.Entity]:
        known = [kinds for kinds in map(self._kinds.of_property, names) if kinds]
        if not known:
            return default
        for kind in (ex.ObjectProperty, ex.DataProperty, ex.AnnotationProperty):
            if all(kind in kinds for kinds in known):
                return kind
        raise NoAxiomError("the properties are of different kinds")

    def _annotating(self, name: Node) -> ex.AnnotationProperty:
        return ex.AnnotationProperty(self._nodes.iri(name))

    def _items(self, head: Node) -> list[Node]:
        items = self._nodes.items(head)
        if not items:
            raise NoAxiomError("a list is empty")
        return items

    def _disjoint_classes(self, *pair: Node) -> ax.Axiom:
        return ax.DisjointClasses(tuple(map(self._nodes.class_expression, pair)))

    def _same(self, *pair: Node) -> ax.Axiom:
        return ax.SameIndividual(tuple(map(self._nodes.individual, pair)))

    def _different(self, *pair: Node) -> ax.Axiom:
        return ax.DifferentIndividuals(tuple(map(self._nodes.individual, pair)))


_RULES: dict[str, Callable[[TripleMapper, Resource, Node], ax.Axiom | None]] = {
    TYPE: TripleMapper._type,
    RDFS + "subClassOf": TripleMapper._sub_class,
    OWL + "equivalentClass": TripleMapper._equivalent_class,
    OWL + "disjointWith": TripleMapper._disjoint_classes,
    OWL + "disjointUnionOf": TripleMapper._disjoint_union,
    OWL + "hasKey": TripleMapper._key,
    RDFS + "subPropertyOf": TripleMapper._sub_property,
    OWL + "propertyChainAxiom": TripleMapper._chain,
    OWL + "equivalentProperty": TripleMapper._equivalent_properties,
    OWL + "propertyDisjointWith": TripleMapper._disjoint_properties,
    INVERSE_OF: TripleMapper._inverse,
    RDFS + "domain": TripleMapper._domain,
    RDFS + "range": TripleMapper._range,
    OWL + "sameAs": TripleMapper._same,
    OWL + "differentFrom": TripleMapper._different,
}
MAIN_PREDICATES = _CONSTRUCTORS.union(_RULES)
"""The predicates of RDF and OWL that can state an axiom which is no assertion."""
