"""Axioms as trees of triples, nested as OWL API writes them, for any serializer of RDF."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term, subterms
from owl_lsp.model.vocabulary import OWL, RDFS, THING, TOP_DATATYPE, XSD
from owl_lsp.syntax.rdf.graph import SWRL, TYPE, AnyGraph, Blank, Node, Resource
from owl_lsp.syntax.rdf.reader import ANNOTATION, AXIOM, PROPERTY, SOURCE, TARGET
from owl_lsp.syntax.rdf.rules import ATOMS, BUILT_IN_ATOM, VARIABLE


class Description(NamedTuple):
    """A node with its properties. One that is nested in another has no subject.

    A blank subject needs a label, since another triple refers to it.
    """

    subject: Resource | None
    properties: tuple[tuple[str, Value], ...]


class RdfList(NamedTuple):
    """A collection. OWL API gives the cells of a rule's lists a type, and reads them without."""

    items: tuple[Value, ...]
    cell_type: str | None = None


Value = Node | Description | RdfList


class MainTriple(NamedTuple):
    """The triple that states an axiom, with the term that its subject stands for."""

    subject: Term
    predicate: str
    value: Value


DECLARED_AS: dict[type[Term], str] = {
    ex.Class: OWL + "Class",
    ex.ObjectProperty: OWL + "ObjectProperty",
    ex.DataProperty: OWL + "DatatypeProperty",
    ex.AnnotationProperty: OWL + "AnnotationProperty",
    ex.Datatype: RDFS + "Datatype",
    ex.NamedIndividual: OWL + "NamedIndividual",
}


def _table(names: Mapping[str, str]) -> dict[str, str]:
    return {name: iri for iri, listed in names.items() for name in listed.split()}


# Each table is by the name of a term's class.
_DIRECTED = _table(
    {
        RDFS + "subClassOf": "SubClassOf",
        RDFS + "subPropertyOf": "SubObjectPropertyOf SubDataPropertyOf SubAnnotationPropertyOf",
        RDFS + "domain": "ObjectPropertyDomain DataPropertyDomain AnnotationPropertyDomain",
        RDFS + "range": "ObjectPropertyRange DataPropertyRange AnnotationPropertyRange",
        OWL + "equivalentClass": "DatatypeDefinition",
        OWL + "disjointUnionOf": "DisjointUnion",
        OWL + "hasKey": "HasKey",
    }
)
_SYMMETRIC = _table(
    {
        OWL + "equivalentClass": "EquivalentClasses",
        OWL + "disjointWith": "DisjointClasses",
        OWL + "equivalentProperty": "EquivalentObjectProperties EquivalentDataProperties",
        OWL + "propertyDisjointWith": "DisjointObjectProperties DisjointDataProperties",
        OWL + "inverseOf": "InverseObjectProperties",
        OWL + "sameAs": "SameIndividual",
        OWL + "differentFrom": "DifferentIndividuals",
    }
)
PAIRWISE_TYPES = _table(
    {
        OWL + "AllDisjointClasses": "DisjointClasses",
        OWL + "AllDisjointProperties": "DisjointObjectProperties DisjointDataProperties",
        OWL + "AllDifferent": "DifferentIndividuals",
    }
)
_CONSTRUCTORS = _table(
    {
        OWL + "intersectionOf": "ObjectIntersectionOf DataIntersectionOf",
        OWL + "unionOf": "ObjectUnionOf DataUnionOf",
        OWL + "oneOf": "ObjectOneOf DataOneOf",
        OWL + "complementOf": "ObjectComplementOf",
        OWL + "datatypeComplementOf": "DataComplementOf",
    }
)
_RESTRICTIONS = _table(
    {
        OWL + "someValuesFrom": "ObjectSomeValuesFrom DataSomeValuesFrom",
        OWL + "allValuesFrom": "ObjectAllValuesFrom DataAllValuesFrom",
        OWL + "hasValue": "ObjectHasValue DataHasValue",
        OWL + "minCardinality": "ObjectMinCardinality DataMinCardinality",
        OWL + "maxCardinality": "ObjectMaxCardinality DataMaxCardinality",
        OWL + "cardinality": "ObjectExactCardinality DataExactCardinality",
    }
)
QUALIFIED = {
    OWL + "minCardinality": OWL + "minQualifiedCardinality",
    OWL + "maxCardinality": OWL + "maxQualifiedCardinality",
    OWL + "cardinality": OWL + "qualifiedCardinality",
}


def describe(
    axiom: ax.Axiom, annotations: Sequence[ex.Annotation], graph: AnyGraph
) -> list[Description]:
    """The top-level nodes that state an axiom in a graph."""
    return Describer(graph).axiom(axiom, annotations)


class Describer:
    """Writes terms as descriptions that are to be added to one graph.

    Invariant: the labels that it gives to new blank nodes are unused, and differ from each other.
    """

    def __init__(self, graph: AnyGraph) -> None:
        self.positions: Mapping[Node, int] = {}
        """Operands come in this order of their names, and those with other names last."""
        self.individuals: Mapping[str, Blank] = {}
        """The nodes of anonymous individuals that have no label in the file."""
        self._graph = graph
        self._unused = graph.unused_blanks()

    def axiom(
        self, axiom: ax.Axiom, annotations: Sequence[ex.Annotation] = (), first: Term | None = None
    ) -> list[Description]:
        """`first` is the operand to make the subject, where there is a choice."""
        triples = self.main_triples(axiom, first)
        if triples:
            return [each for triple in triples for each in self._annotated(triple, annotations)]
        variables = dict.fromkeys(t.iri for t in subterms(axiom) if isinstance(t, ax.Variable))
        typings = [(name, TYPE, VARIABLE) for name in variables]
        return [
            *(Description(t[0], (t[1:],)) for t in typings if t not in self._graph.locations),
            *self._carrier(self.compound(axiom).properties, annotations),
        ]

    def main_triples(self, axiom: ax.Axiom, first: Term | None = None) -> list[MainTriple]:
        """No triples for an axiom that a node stands for, and several for a wide equivalence."""
        name, fields = type(axiom).__name__, axiom.fields
        match axiom:
            case ax.Declaration(entity):
                return [MainTriple(entity, TYPE, DECLARED_AS[type(entity)])]
            case ax.SubObjectPropertyOf(ex.ObjectPropertyChain(links), sup):
                chain = RdfList(tuple(map(self.value, links)))
                return [MainTriple(sup, OWL + "propertyChainAxiom", chain)]
            case ax.ObjectPropertyCharacteristic() | ax.FunctionalDataProperty():
                rdf_type = OWL + name.replace("Object", "").replace("Data", "")
                return [MainTriple(fields[0], TYPE, rdf_type)]
            case ax.ClassAssertion(expression, individual):
                return [MainTriple(individual, TYPE, self.value(expression))]
            case ax.ObjectPropertyAssertion(ex.ObjectInverseOf(inverse), subject, value):
                return [MainTriple(value, inverse.iri, self.value(subject))]
            case (
                ax.ObjectPropertyAssertion() | ax.DataPropertyAssertion() | ax.AnnotationAssertion()
            ):
                return [MainTriple(fields[1], fields[0].iri, self.value(fields[2]))]
        if name in _DIRECTED:
            return [MainTriple(fields[0], _DIRECTED[name], self._field(fields[1]))]
        if name not in _SYMMETRIC or (name in PAIRWISE_TYPES and len(fields[0]) > 2):
            return []
        operands = self._ordered(fields[0])
        if isinstance(axiom, ax.InverseObjectProperties):
            # On a blank node, owl:inverseOf would be read as what the node is.
            first = None
            if all(isinstance(each, ex.ObjectInverseOf) for each in operands):
                operands = [each.parts[0] for each in operands]
        operands.sort(key=lambda each: (each is not first, not isinstance(each, ex.Entity)))
        pairs = pairwise(operands if operands[1:] else 2 * operands)
        return [MainTriple(left, _SYMMETRIC[name], self.value(right)) for left, right in pairs]

    def compound(self, axiom: ax.Axiom) -> Description:
        """The node that stands for a rule, a negative assertion, or a disjointness."""
        if isinstance(axiom, ax.DLSafeRule):
            body, head = (
                RdfList(tuple(map(self.value, atoms)), SWRL + "AtomList") for atoms in axiom.fields
            )
            return _node(SWRL + "Imp", (SWRL + "body", body), (SWRL + "head", head))
        if rdf_type := PAIRWISE_TYPES.get(type(axiom).__name__):
            field = "distinctMembers" if isinstance(axiom, ax.DifferentIndividuals) else "members"
            return _node(rdf_type, (OWL + field, self._field(axiom.fields[0])))
        name, source, target = map(self.value, axiom.fields)
        return _node(
            OWL + "NegativePropertyAssertion",
            (OWL + "sourceIndividual", source),
            (OWL + "assertionProperty", name),
            (
                OWL + ("targetValue" if isinstance(target, ex.Literal) else "targetIndividual"),
                target,
            ),
        )

    def value(self, term: Term) -> Value:
        name, fields = type(term).__name__, term.fields
        match term:
            case ex.Entity() | ex.IRI() | ax.Variable():
                return term.iri
            case ex.Literal():
                return term
            case ex.AnonymousIndividual(label):
                return self.individuals.get(label) or Blank(label)
            case ex.ObjectInverseOf(inverse):
                return Description(None, ((OWL + "inverseOf", inverse.iri),))
            case ex.FacetRestriction(facet, value):
                return Description(None, ((facet, value),))
            case ex.DatatypeRestriction(datatype, facets):
                restrictions = OWL + "withRestrictions", self._field(facets)
                return _node(RDFS + "Datatype", (OWL + "onDatatype", datatype.iri), restrictions)
            case ax.Atom():
                return self._atom(term)
        if name in _CONSTRUCTORS:
            rdf_type = RDFS + "Datatype" if isinstance(term, ex.DataRange) else OWL + "Class"
            return _node(rdf_type, (_CONSTRUCTORS[name], self._field(fields[0])))
        return _node(OWL + "Restriction", *self._restriction(term))

    def shared(self, value: Value, node: Blank | None = None) -> tuple[Value, list[Description]]:
        """What two triples can both have as their object, and the node that this needs.

        A list is written twice, as OWL API does.
        """
        if not isinstance(value, Description):
            return value, []
        node = node or next(self._unused)
        return node, [Description(node, value.properties)]

    def _restriction(self, term: Term) -> Iterator[tuple[str, Value]]:
        yield OWL + "onProperty", self.value(term.parts[0])
        if isinstance(term, ex.ObjectHasSelf):
            yield OWL + "hasSelf", ex.Literal("true", XSD + "boolean", "")
            return
        predicate, filler = _RESTRICTIONS[type(term).__name__], term.fields[-1]
        if predicate not in QUALIFIED:
            yield predicate, self.value(filler)
            return
        count = ex.Literal(str(term.fields[0]), XSD + "nonNegativeInteger", "")
        if filler in (THING, TOP_DATATYPE):
            yield predicate, count
        else:
            yield QUALIFIED[predicate], count
            field = "onDataRange" if isinstance(term, ex.DataCardinality) else "onClass"
            yield OWL + field, self.value(filler)

    def _atom(self, atom: ax.Atom) -> Description:
        arguments = tuple(map(self.value, atom.arguments))
        predicate = [self.value(atom.predicate)] if atom.predicate else []
        for rdf_type, (kind, field, _, _) in ATOMS.items():
            if kind == atom.kind:
                numbered = [(f"{SWRL}argument{n}", each) for n, each in enumerate(arguments, 1)]
                return _node(rdf_type, *((field, each) for each in predicate), *numbered)
        listed = SWRL + "arguments", RdfList(arguments)
        return _node(BUILT_IN_ATOM, (SWRL + "builtin", predicate[0]), listed)

    def _field(self, field: Term | tuple[Term, ...]) -> Value:
        if isinstance(field, Term):
            return self.value(field)
        return RdfList(tuple(map(self.value, self._ordered(field))))

    def _ordered(self, operands: Iterable[Term]) -> list[Term]:
        def key(operand: Term) -> tuple[float, bool, list[str]]:
            leaves = [each for each in subterms(operand) if not each.parts]
            nodes = [each if isinstance(each, ex.Literal) else each.fields[0] for each in leaves]
            position = max(self.positions.get(each, float("inf")) for each in nodes)
            return position, bool(operand.parts), sorted(map(repr, leaves))

        return sorted(operands, key=key)

    def _annotated(
        self, triple: MainTriple, annotations: Sequence[ex.Annotation]
    ) -> list[Description]:
        subject, value = self.value(triple.subject), triple.value
        properties = subject.properties if isinstance(subject, Description) else ()
        node = subject if isinstance(subject, str | Blank) else None
        if not annotations:
            return [Description(node, (*properties, (triple.predicate, value)))]
        node = node or next(self._unused)
        value, needed = self.shared(value)
        return [
            Description(node, (*properties, (triple.predicate, value))),
            *needed,
            *self._carrier(_reification(AXIOM, node, triple.predicate, value), annotations),
        ]

    def _carrier(
        self, properties: Sequence[tuple[str, Value]], annotations: Sequence[ex.Annotation]
    ) -> list[Description]:
        node = next(self._unused) if any(each.annotations for each in annotations) else None
        stated = [(each.property.iri, self.value(each.value)) for each in annotations]
        found = [Description(node, (*properties, *stated))]
        for annotation, (predicate, value) in zip(annotations, stated, strict=True):
            if node and annotation.annotations:
                reification = _reification(ANNOTATION, node, predicate, value)
                found += self._carrier(reification, annotation.annotations)
        return found


def _node(rdf_type: Node, *properties: tuple[str, Value]) -> Description:
    return Description(None, ((TYPE, rdf_type), *properties))


def _reification(
    rdf_type: str, source: Resource, predicate: str, target: Value
) -> Sequence[tuple[str, Value]]:
    return (TYPE, rdf_type), (SOURCE, source), (PROPERTY, predicate), (TARGET, target)
