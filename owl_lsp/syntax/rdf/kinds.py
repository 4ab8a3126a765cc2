"""Which kind of entity an IRI is: declared here, declared in the imports, built in, or inferred."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import OWL, RDFS, THING, TOP_DATATYPE
from owl_lsp.syntax.rdf.declarations import (
    DECLARING_TYPES,
    PROPERTY_KINDS,
    RESERVED,
    Kind,
    built_in_kind,
    declared_kinds,
)
from owl_lsp.syntax.rdf.graph import FIRST, TYPE, AnyGraph, Blank, Node
from owl_lsp.syntax.rdf.undeclared import Basis, PropertyKinds, infer_property_kinds
from owl_lsp.syntax.source import NameContext

_FILLER_KINDS: frozenset[Kind] = frozenset({ex.Class, ex.Datatype})
_RANGE_ONLY = (OWL + "onDatatype", OWL + "datatypeComplementOf")
_OPERANDS = (OWL + "unionOf", OWL + "intersectionOf", OWL + "oneOf", FIRST)
_BETWEEN_CLASSES = (RDFS + "subClassOf", OWL + "disjointWith")


class Kinds:
    """The kinds of the names in one graph. The imports are asked only what it leaves open.

    Invariant: an answer stays the same until `reconsider` reports its name.
    """

    def __init__(self, graph: AnyGraph, context: NameContext | None) -> None:
        self.graph = graph
        self.context = context
        self._properties: dict[str, PropertyKinds] = {}
        self._fillers: dict[str, Kind | None] = {}
        self._undeclared: set[str] = set()
        self._inferred: dict[str, PropertyKinds] = {}
        self._shapes: dict[Node, Kind | None] = {}

    def of_property(self, node: Node) -> frozenset[Kind]:
        """Several kinds if the name is punned, and none if nothing tells."""
        if not isinstance(node, str):
            return frozenset({ex.ObjectProperty} if isinstance(node, Blank) else ())
        return self.property_kinds(node).kinds

    def property_kinds(self, name: str) -> PropertyKinds:
        found = self._properties.get(name)
        if found is None:
            found = PropertyKinds(self.declared(name, PROPERTY_KINDS), Basis.DECLARATION)
            if not found.kinds and not name.startswith(RESERVED):
                if name not in self._inferred:
                    self._inferred.update(infer_property_kinds(self, name))
                found = self._inferred[name]
                self._undeclared.add(name)
            self._properties[name] = found
        return found

    def of_filler(self, node: Node) -> Kind | None:
        """`Class` for a class expression, `Datatype` for a data range, None if nothing tells."""
        followed: set[Node] = set()
        while isinstance(node, Blank) and node not in self._shapes and node not in followed:
            followed.add(node)
            node = self._telling_part(node)
        if isinstance(node, str):
            if node not in self._fillers:
                self._fillers[node] = self._of_named_filler(node)
            shape = self._fillers[node]
        else:
            shape = ex.Datatype if isinstance(node, ex.Literal) else self._shapes.get(node)
        self._shapes.update(dict.fromkeys(followed, shape))
        return shape

    def declared(self, iri: str, among: frozenset[Kind]) -> frozenset[Kind]:
        if built_in := built_in_kind(iri):
            return among & {built_in}
        own = among.intersection(declared_kinds(self.graph, iri))
        return own if own or self.context is None else among.intersection(self.context.kinds(iri))

    def is_vocabulary(self, node: Node) -> bool:
        """Whether the graph types the node as a class, a property or an ontology, and no more."""
        types = self.graph.values(node, TYPE)
        return bool(types) and all(
            isinstance(each, str)
            and each.startswith(RESERVED)
            and each not in (OWL + "NamedIndividual", THING.iri)
            for each in types
        )

    def reconsider(self, suspects: Iterable[Node] | None) -> Collection[str]:
        """The names whose answers changed. `suspects` are those that a change names, or all."""
        if suspects is None:
            suspects = [*self._properties, *self._fillers]
        names = {each for each in suspects if isinstance(each, str)}
        fillers = {name: self._fillers.pop(name) for name in names if name in self._fillers}
        # An inferred kind can rest on any triple.
        names |= self._undeclared
        properties = {n: self._properties.pop(n) for n in names if n in self._properties}
        self._undeclared, self._inferred, self._shapes = set(), {}, {}
        return sorted(
            {name for name, old in fillers.items() if self.of_filler(name) is not old}
            | {name for name, old in properties.items() if self.property_kinds(name) != old}
        )

    def _of_named_filler(self, name: str) -> Kind | None:
        if kinds := self.declared(name, _FILLER_KINDS):
            return next(iter(kinds)) if len(kinds) == 1 else None
        is_used_as_class = any(t[1] in _BETWEEN_CLASSES for t in self.graph.about(name)) or any(
            t[1] == TYPE or t[1] in _BETWEEN_CLASSES for t in self.graph.referring_to(name)
        )
        return ex.Class if is_used_as_class else None

    def _telling_part(self, node: Blank) -> Node:
        """A node that is a data range just if this one is."""
        part: Node = THING.iri
        for _, predicate, value in self.graph.about(node):
            if predicate in _RANGE_ONLY or (
                predicate == TYPE and DECLARING_TYPES.get(value) is ex.Datatype
            ):
                return TOP_DATATYPE.iri
            if predicate in _OPERANDS:
                part = value
        return part
