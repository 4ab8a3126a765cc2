"""Reads the expression, list or name that a node stands for, and notes the triples it took."""

from __future__ import annotations

from collections.abc import Callable

from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import NOTHING, OWL, RDF, RDFS, THING, TOP_DATATYPE
from owl_lsp.syntax.rdf.graph import FIRST, NIL, REST, SWRL, TYPE, AnyGraph, Blank, Node, Triple
from owl_lsp.syntax.rdf.kinds import Kinds
from owl_lsp.syntax.statements import NoAxiomError, cardinality_of
from owl_lsp.syntax.text.reading import MAX_DEPTH

CLASS_CONSTRUCTORS = tuple(
    OWL + name for name in ("onProperty", "intersectionOf", "unionOf", "complementOf", "oneOf")
)
RANGE_CONSTRUCTORS = tuple(
    OWL + name
    for name in (
        "onDatatype",
        "intersectionOf",
        "unionOf",
        "datatypeComplementOf",
        "complementOf",
        "oneOf",
    )
)
INVERSE_OF = OWL + "inverseOf"

_ON_PROPERTY, _INTERSECTION, _UNION, _COMPLEMENT, _ONE_OF = CLASS_CONSTRUCTORS
_Builder = Callable[..., ex.ClassExpression]
_RESTRICTIONS: dict[str, tuple[_Builder, _Builder | None]] = {
    OWL + name: pair
    for names, pair in {
        "someValuesFrom": (ex.ObjectSomeValuesFrom, ex.DataSomeValuesFrom),
        "allValuesFrom": (ex.ObjectAllValuesFrom, ex.DataAllValuesFrom),
        "hasValue": (ex.ObjectHasValue, ex.DataHasValue),
        "hasSelf": (ex.ObjectHasSelf, None),
        "minCardinality minQualifiedCardinality": (ex.ObjectMinCardinality, ex.DataMinCardinality),
        "maxCardinality maxQualifiedCardinality": (ex.ObjectMaxCardinality, ex.DataMaxCardinality),
        "cardinality qualifiedCardinality": (ex.ObjectExactCardinality, ex.DataExactCardinality),
    }.items()
    for name in names.split()
}
_STRUCTURAL_TYPES = frozenset(
    {RDFS + "Class", RDFS + "Datatype", RDF + "List", SWRL + "AtomList", RDF + "Property"}
    | {OWL + name for name in ("Class", "Restriction", "DataRange", "ObjectProperty")}
)
_STRUCTURAL_PREDICATES = frozenset(
    {*CLASS_CONSTRUCTORS, *RANGE_CONSTRUCTORS, INVERSE_OF, FIRST, OWL + "annotatedSource"}
    | {OWL + "members", OWL + "distinctMembers", OWL + "sourceIndividual", SWRL + "body"}
)

# A shared node is read again for each use, so these bound the size of what sharing can spell.
_REREADS_IN_ANY_FILE = 50_000
_REREADS_PER_TRIPLE = 5
_REREADS_IN_ANY_AXIOM = 5_000

Fields = dict[str, Triple]
"""A node's first triple for each predicate."""


class NodeReader:
    """Reads nodes as terms, and raises `NoAxiomError` where one is not what is asked for.

    Invariant: `taken` holds every triple that was read since `begin_axiom`.
    """

    def __init__(self, graph: AnyGraph, kinds: Kinds, scope: str) -> None:
        self.taken: list[Triple] = []
        """The triples that the current axiom is made of."""
        self.inspected: set[str] = set()
        """The IRIs whose own triples were ever read as part of another node's axiom."""
        self._graph = graph
        self._kinds = kinds
        self._scope = scope
        self.restart()

    def restart(self) -> None:
        """Forgets what was read, since the graph may have changed."""
        self._seen: set[Node] = set()
        self._individuals: dict[Blank, bool] = {}
        self._rereads_left = _REREADS_IN_ANY_FILE + _REREADS_PER_TRIPLE * len(self._graph.locations)
        self._rereads_floor: int | None = None

    def begin_axiom(self) -> None:
        self.taken = []
        self._rereads_floor = None

    def fields(self, node: Node, depth: int = 0) -> Fields:
        if depth >= MAX_DEPTH:
            raise NoAxiomError(f"an expression contains itself or nests more than {MAX_DEPTH} deep")
        triples = self._graph.about(node)
        if node in self._seen:
            if self._rereads_floor is None:
                allowed = _REREADS_IN_ANY_AXIOM + len(self._graph.locations)
                self._rereads_floor = max(0, self._rereads_left - allowed)
            self._rereads_left -= len(triples)
            if self._rereads_left < self._rereads_floor:
                raise NoAxiomError("shared blank nodes spell out too large an expression")
        self._seen.add(node)
        if isinstance(node, str):
            self.inspected.add(node)
        fields: Fields = {}
        for triple in triples:
            fields.setdefault(triple[1], triple)
            if triple[1] == TYPE and triple[2] in _STRUCTURAL_TYPES:
                self.taken.append(triple)
        return fields

    def take(self, fields: Fields, *alternatives: str) -> Node:
        for predicate in alternatives:
            if predicate in fields:
                self.taken.append(fields[predicate])
                return fields[predicate][2]
        raise NoAxiomError(f"{self._graph.show(alternatives[0])} is missing")

    def items(self, cell: Node) -> list[Node]:
        found: dict[Node, Node] = {}
        while cell != NIL:
            fields = self.fields(cell)
            if cell in found or FIRST not in fields or REST not in fields:
                raise NoAxiomError("a list is broken or runs in a circle")
            found[cell] = self.take(fields, FIRST)
            cell = self.take(fields, REST)
        return list(found.values())

    def class_expression(self, node: Node, depth: int = 0) -> ex.ClassExpression:
        if isinstance(node, str):
            return ex.Class(node)
        fields = self.fields(node, depth)
        for predicate in CLASS_CONSTRUCTORS:
            if predicate in fields:
                return self.constructed_class(fields, predicate, depth + 1)
        raise self._is_not(node, "a class expression")

    def constructed_class(self, fields: Fields, predicate: str, depth: int) -> ex.ClassExpression:
        value = self.take(fields, predicate)
        if predicate == _ON_PROPERTY:
            return self._restriction(fields, value, depth)
        if predicate == _COMPLEMENT:
            return ex.ObjectComplementOf(self.class_expression(value, depth))
        items = self.items(value)
        if not items:
            return THING if predicate == _INTERSECTION else NOTHING
        if predicate == _ONE_OF:
            return ex.ObjectOneOf(tuple(map(self.individual, items)))
        operands = tuple([self.class_expression(item, depth) for item in items])
        if len(operands) == 1:
            return operands[0]
        return (ex.ObjectUnionOf if predicate == _UNION else ex.ObjectIntersectionOf)(operands)

    def data_range(self, node: Node, depth: int = 0) -> ex.DataRange:
        if isinstance(node, str):
            return TOP_DATATYPE if node == RDFS + "Resource" else ex.Datatype(node)
        if isinstance(node, Blank):
            fields = self.fields(node, depth)
            for predicate in RANGE_CONSTRUCTORS:
                if predicate in fields:
                    return self.constructed_range(fields, predicate, depth + 1)
        raise self._is_not(node, "a data range")

    def constructed_range(self, fields: Fields, predicate: str, depth: int) -> ex.DataRange:
        value = self.take(fields, predicate)
        if predicate == OWL + "onDatatype":
            datatype = ex.Datatype(self.iri(value))
            cells = self.items(self.take(fields, OWL + "withRestrictions"))
            facets = tuple(facet for cell in cells for facet in self._facets(cell))
            return ex.DatatypeRestriction(datatype, facets) if facets else datatype
        if predicate not in (_INTERSECTION, _UNION, _ONE_OF):
            return ex.DataComplementOf(self.data_range(value, depth))
        items = self.items(value)
        if not items:
            return TOP_DATATYPE if predicate == _INTERSECTION else ex.DataComplementOf(TOP_DATATYPE)
        if predicate == _ONE_OF:
            return ex.DataOneOf(tuple(map(self.literal, items)))
        operands = tuple([self.data_range(item, depth) for item in items])
        if len(operands) == 1:
            return operands[0]
        return (ex.DataUnionOf if predicate == _UNION else ex.DataIntersectionOf)(operands)

    def object_property(self, node: Node, depth: int = 0) -> ex.ObjectPropertyExpression:
        if isinstance(node, str):
            return ex.ObjectProperty(node)
        inverted = self.take(self.fields(node, depth), INVERSE_OF)
        return ex.inverse_of(self.object_property(inverted, depth + 1))

    def data_property(self, node: Node) -> ex.DataProperty:
        return ex.DataProperty(self.iri(node))

    def is_data_property(self, node: Node, filler: Node | None = None) -> bool:
        """The filler or value decides for a name that is both an object and a data property."""
        kinds = self._kinds.of_property(node)
        if (ex.DataProperty in kinds) != (ex.ObjectProperty in kinds):
            return ex.DataProperty in kinds
        return filler is not None and self._kinds.of_filler(filler) is ex.Datatype

    def individual(self, node: Node) -> ex.Individual:
        return ex.NamedIndividual(node) if isinstance(node, str) else self.anonymous(node)

    def is_individual(self, node: Blank) -> bool:
        if node not in self._individuals:
            predicates = (triple[1] for triple in self._graph.about(node))
            self._individuals[node] = _STRUCTURAL_PREDICATES.isdisjoint(predicates)
        return self._individuals[node]

    def anonymous(self, node: Node) -> ex.AnonymousIndividual:
        if isinstance(node, Blank) and self.is_individual(node):
            return ex.AnonymousIndividual(node.label, self._scope)
        raise self._is_not(node, "an individual")

    def annotation_subject(self, node: Node) -> ex.IRI | ex.AnonymousIndividual:
        return ex.IRI(node) if isinstance(node, str) else self.anonymous(node)

    def annotation_value(self, node: Node) -> ex.IRI | ex.AnonymousIndividual | ex.Literal:
        return node if isinstance(node, ex.Literal) else self.annotation_subject(node)

    def literal(self, node: Node) -> ex.Literal:
        if not isinstance(node, ex.Literal):
            raise self._is_not(node, "a literal")
        return node

    def iri(self, node: Node) -> str:
        if not isinstance(node, str):
            raise self._is_not(node, "a name")
        return node

    def _restriction(self, fields: Fields, name: Node, depth: int) -> ex.ClassExpression:
        predicate = next((each for each in fields if each in _RESTRICTIONS), None)
        if predicate is None:
            raise NoAxiomError("a restriction has no filler, value or cardinality")
        for_objects, for_data = _RESTRICTIONS[predicate]
        value = self.take(fields, predicate)
        if for_data is None:
            if self.literal(value).lexical.strip() not in ("true", "1"):
                raise NoAxiomError("owl:hasSelf must be true")
            return for_objects(self.object_property(name))
        if predicate == OWL + "hasValue":
            if isinstance(value, ex.Literal) and self.is_data_property(name, value):
                return for_data(self.data_property(name), value)
            if self.is_data_property(name, THING.iri):
                raise self._is_not(value, "a literal")
            return for_objects(self.object_property(name), self.individual(value))
        count: tuple[int, ...] = ()
        filler: Node | None = value
        if predicate.endswith("ardinality"):
            count = (cardinality_of(self.literal(value).lexical),)
            qualified = "ualified" in predicate or OWL + "onClass" in fields
            qualified = qualified or OWL + "onDataRange" in fields
            filler = self.take(fields, OWL + "onClass", OWL + "onDataRange") if qualified else None
        if self.is_data_property(name, filler):
            values = TOP_DATATYPE if filler is None else self.data_range(filler, depth)
            return for_data(*count, self.data_property(name), values)
        members = THING if filler is None else self.class_expression(filler, depth)
        return for_objects(*count, self.object_property(name), members)

    def _facets(self, node: Node) -> list[ex.FacetRestriction]:
        fields = self.fields(node)
        facets = [predicate for predicate in fields if predicate != TYPE]
        if not facets:
            raise self._is_not(node, "a facet restriction")
        return [ex.FacetRestriction(each, self.literal(self.take(fields, each))) for each in facets]

    def _is_not(self, node: Node, wanted: str) -> NoAxiomError:
        return NoAxiomError(f"{self._graph.show(node)} is not {wanted}")
