"""Which kind of entity an IRI is: declared here, declared in the imports, built in, or guessed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import cached_property

from owl_lsp.model import expressions as ex
from owl_lsp.model.expressions import AnnotationProperty, DataProperty, Entity, ObjectProperty
from owl_lsp.model.vocabulary import OWL, RDF, RDFS, RESERVED_NAMESPACES, THING, TOP_DATATYPE, XSD
from owl_lsp.syntax.rdf.graph import FIRST, REST, SWRL, TYPE, Blank, Graph, Node

Kind = type[Entity]
KindLookup = Callable[[str], Collection[Kind]]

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

_PROPERTY_KINDS: frozenset[Kind] = frozenset({ObjectProperty, DataProperty, AnnotationProperty})
_FILLER_KINDS: frozenset[Kind] = frozenset({ex.Class, ex.Datatype})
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
_OBJECT_ONLY_TYPES = frozenset(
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
_FILLERS = frozenset(
    OWL + name for name in ("someValuesFrom", "allValuesFrom", "onClass", "onDataRange")
)
_LINKS = (RDFS + "subPropertyOf", OWL + "equivalentProperty", OWL + "propertyDisjointWith")
_RANGE_ONLY = (OWL + "onDatatype", OWL + "datatypeComplementOf")
_OPERANDS = (OWL + "unionOf", OWL + "intersectionOf", OWL + "oneOf", FIRST)


def declared_in(graph: Graph) -> dict[str, set[Kind]]:
    declared: dict[str, set[Kind]] = {}
    for subject, _, value in graph.with_predicate(TYPE):
        if value in DECLARING_TYPES and isinstance(subject, str):
            declared.setdefault(subject, set()).add(DECLARING_TYPES[value])
    return declared


def implied_object_properties(graph: Graph, declared: dict[str, set[Kind]]) -> dict[str, int]:
    """In OWL 1 a type such as owl:TransitiveProperty also declares. Each comes with its offset."""
    return {
        name: graph.offsets[name, TYPE, value]
        for name, _, value in graph.with_predicate(TYPE)
        if value in _OBJECT_ONLY_TYPES
        and isinstance(name, str)
        and _PROPERTY_KINDS.isdisjoint(declared.get(name, ()))
    }


class Answers(dict[tuple[str, frozenset[Kind]], frozenset[Kind]]):
    """Which of some kinds the imports said that an IRI has."""

    def would_differ(self, imported: KindLookup, changed: Collection[str] | None) -> bool:
        return any(
            among.intersection(imported(iri)) != answer
            for (iri, among), answer in self.items()
            if changed is None or iri in changed
        )


class Kinds:
    """Asks the imports only what the file leaves open, and remembers what they said."""

    def __init__(self, graph: Graph, declared: dict[str, set[Kind]], imported: KindLookup) -> None:
        self._graph = graph
        self._declared = declared
        self._imported = imported
        self.answers = Answers()
        self._properties: dict[str, frozenset[Kind]] = {}
        self._shapes: dict[Node, Kind | None] = {}

    def of_property(self, node: Node) -> frozenset[Kind]:
        """Several kinds if the name is punned, and none if nothing tells."""
        if not isinstance(node, str):
            return frozenset({ObjectProperty} if isinstance(node, Blank) else ())
        if node not in self._properties:
            kinds = self._known(node, _PROPERTY_KINDS)
            if not kinds and not node.startswith(RESERVED) and node in self._guesses:
                kinds = frozenset({self._guesses[node]})
            self._properties[node] = kinds
        return self._properties[node]

    def of_filler(self, node: Node) -> Kind | None:
        """`Class` for a class expression, `Datatype` for a data range, None if nothing tells."""
        followed: set[Node] = set()
        while isinstance(node, Blank) and node not in self._shapes and node not in followed:
            followed.add(node)
            node = self._telling_part(node)
        shape = self._shapes.get(node)
        if isinstance(node, ex.Literal):
            shape = ex.Datatype
        elif isinstance(node, str):
            kinds = self._known(node, _FILLER_KINDS)
            if len(kinds) == 1:
                (shape,) = kinds
            elif not kinds and node in self._used_as_classes:
                shape = ex.Class
        self._shapes.update(dict.fromkeys(followed, shape))
        return shape

    def _telling_part(self, node: Blank) -> Node:
        """A node that is a data range just if this one is."""
        part: Node = THING.iri
        for _, predicate, value in self._graph.about(node):
            if predicate in _RANGE_ONLY or (
                predicate == TYPE and DECLARING_TYPES.get(value) is ex.Datatype
            ):
                return TOP_DATATYPE.iri
            if predicate in _OPERANDS:
                part = value
        return part

    def _known(self, iri: str, among: frozenset[Kind]) -> frozenset[Kind]:
        if built_in := ex.Datatype if iri.startswith(XSD) else _BUILT_IN.get(iri):
            return among & {built_in}
        if own := among.intersection(self._declared.get(iri, ())):
            return own
        answer = self.answers[iri, among] = among.intersection(self._imported(iri))
        return answer

    @cached_property
    def _used_as_classes(self) -> set[Node]:
        graph = self._graph
        used = {value for _, _, value in graph.with_predicate(TYPE)}
        for predicate in (RDFS + "subClassOf", OWL + "disjointWith"):
            for subject, _, value in graph.with_predicate(predicate):
                used.update((subject, value))
        return used

    @cached_property
    def _guesses(self) -> dict[Node, Kind]:
        """Kinds from how properties are used, which spread to the properties they are tied to."""
        tied: dict[Node, list[Node]] = defaultdict(list)
        for predicate in _LINKS:
            for subject, _, value in self._graph.with_predicate(predicate):
                tied[subject].append(value)
                tied[value].append(subject)
        guesses: dict[Node, Kind] = {}
        for node in tied:
            if isinstance(node, str) and (known := self._known(node, _PROPERTY_KINDS)):
                guesses[node] = max(known, key=lambda kind: kind.__name__)
        for hints in (list(guesses.items()), self._telling_uses(), self._logical_uses()):
            for node, kind in hints:
                pending = [(node, guesses.setdefault(node, kind))]
                while pending:
                    node, kind = pending.pop()
                    reached = [other for other in tied.pop(node, ()) if other not in guesses]
                    guesses.update(dict.fromkeys(reached, kind))
                    pending += [(other, kind) for other in reached]
        return guesses

    def _telling_uses(self) -> Iterator[tuple[Node, Kind]]:
        """The uses that only one kind of property can have."""
        graph = self._graph
        for subject, _, value in graph.with_predicate(TYPE):
            if value in _OBJECT_ONLY_TYPES:
                yield subject, ObjectProperty
        for subject, _, value in graph.with_predicate(OWL + "inverseOf"):
            yield from ((subject, ObjectProperty), (value, ObjectProperty))
        seen: set[Node] = set()
        for subject, _, value in graph.with_predicate(OWL + "propertyChainAxiom"):
            for node in (subject, *self._members(value, seen)):
                yield node, ObjectProperty
        restricted = {node: value for node, _, value in graph.with_predicate(OWL + "onProperty")}
        uses: list[tuple[Node, Node]] = [(s, o) for s, _, o in graph.with_predicate(RDFS + "range")]
        for node, name in restricted.items():
            for _, predicate, value in graph.about(node):
                if predicate in _FILLERS:
                    uses.append((name, value))
                elif predicate == OWL + "hasValue":
                    yield name, DataProperty if isinstance(value, ex.Literal) else ObjectProperty
                elif predicate == OWL + "hasSelf":
                    yield name, ObjectProperty
        for name, filler in uses:
            undeclared = isinstance(name, str) and not self._known(name, _PROPERTY_KINDS)
            if undeclared and (shape := self.of_filler(filler)):
                yield name, DataProperty if shape is ex.Datatype else ObjectProperty

    def _logical_uses(self) -> Iterator[tuple[Node, Kind]]:
        """The uses that rule out an annotation property. The property's values decide the rest."""
        graph = self._graph
        names = [value for _, _, value in graph.with_predicate(OWL + "onProperty")]
        functional = OWL + "FunctionalProperty"
        names += [name for name, _, value in graph.with_predicate(TYPE) if value == functional]
        for predicate in _LINKS[1:]:
            names += [name for name, _, _ in graph.with_predicate(predicate)]
        seen: set[Node] = set()
        for _, _, value in graph.with_predicate(OWL + "hasKey"):
            names += self._members(value, seen)
        for name in names:
            uses = graph.with_predicate(name) if isinstance(name, str) else ()
            if uses and isinstance(uses[0][2], ex.Literal):
                yield name, DataProperty
        yield from ((name, ObjectProperty) for name in names)

    def _members(self, cell: Node | None, seen: set[Node]) -> Iterator[Node]:
        while cell is not None and cell not in seen:
            seen.add(cell)
            values = {predicate: value for _, predicate, value in self._graph.about(cell)}
            if FIRST in values:
                yield values[FIRST]
            cell = values.get(REST)
