"""The stated hierarchy, read lazily and without a reasoner.

It knows nothing of contradictions, so what it says of an unsatisfiable class is what the
author meant, not the everything that follows from being unsatisfiable.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Axiom, Change, LogicalAxiom
from owl_lsp.model.structure import desugar, sort_key
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE

Node = Term
"""A class, an individual, or a property expression, which stands for all that have a value."""

Using = Callable[[ex.Entity], Collection[Axiom]]


class Links(NamedTuple):
    """What one axiom says of the hierarchy. Invariant: the axiom entails each edge and group."""

    edges: Sequence[tuple[Node, Node]] = ()
    """Each leads from a node to one above it."""
    apart: Sequence[Collection[Node]] = ()
    """Groups of classes that are pairwise disjoint."""


class ToldHierarchy:
    """The parents, children and disjoint classes that axioms state in so many words.

    Invariant: its answers are those of the present axioms, if `forget` hears of every change.
    """

    def __init__(self, using: Using) -> None:
        self._using = using
        self._axioms: dict[ex.Entity, list[LogicalAxiom]] = {}
        self._parents: dict[Node, Counter[Node]] = {}
        self._children: dict[Node, Counter[Node]] = {}
        self._told_disjoints: dict[Node, Counter[Node]] = {}
        self._ancestors: dict[Node, frozenset[Node]] = {}
        self._superclasses: dict[Node, frozenset[Node]] = {}

    def forget(self, changed: Iterable[LogicalAxiom]) -> None:
        """For axioms that were added or removed."""
        self._ancestors.clear()
        self._superclasses.clear()
        for entity in {entity for axiom in changed for entity in ex.signature(axiom)}:
            self._axioms.pop(entity, None)
            for known in (self._parents, self._children, self._told_disjoints):
                known.pop(entity, None)
                if isinstance(entity, ex.ObjectProperty):
                    known.pop(ex.inverse_of(entity), None)

    def using(self, entity: ex.Entity) -> Sequence[LogicalAxiom]:
        if entity not in self._axioms:
            self._axioms[entity] = [a for a in self._using(entity) if isinstance(a, LogicalAxiom)]
        return self._axioms[entity]

    def parents(self, node: Node) -> Counter[Node]:
        """Each with the number of axioms that say so."""
        if node not in self._parents:
            self._parents[node] = _parents_in(self._mentioning(node), node)
        return self._parents[node]

    def children(self, node: Node) -> Counter[Node]:
        if node not in self._children:
            stated = (each for each in self._mentioning(node) if not only_forbids(each))
            edges = (edge for each in stated for edge in links_of(each).edges)
            self._children[node] = Counter([below for below, above in edges if above is node])
        return self._children[node]

    def told_disjoints(self, node: Node) -> Counter[Node]:
        """The classes that are stated to be disjoint with it."""
        if node not in self._told_disjoints:
            stated = self.using(node) if isinstance(node, ex.Class) else ()
            self._told_disjoints[node] = _told_disjoints_in(stated, node)
        return self._told_disjoints[node]

    def common_disjoints(self, nodes: Sequence[Node]) -> set[Node]:
        """The classes that are stated to be disjoint with each of two or more."""
        apart = [set(self.told_disjoints(each)) for each in nodes]
        return set.intersection(*apart) if len(apart) > 1 else set()

    def ancestors(self, node: Node) -> frozenset[Node]:
        """The node itself and all above it."""
        if node not in self._ancestors:
            self._ancestors[node] = frozenset(walk([node], self.parents))
        return self._ancestors[node]

    def superclasses(self, node: Node) -> frozenset[Node]:
        """Its ancestors by way of classes alone, so that no domain or range has a say."""
        if node not in self._superclasses:
            found = walk([node], lambda each: _named(self.parents(each)))
            self._superclasses[node] = frozenset(found)
        return self._superclasses[node]

    def subproperties(self, role: Node) -> list[Node]:
        """The direct ones, among which an inverse property is the inverse of its name."""
        stated = (a for a in self._mentioning(role) if type(a) in _PROPERTY_INCLUSIONS)
        found = {low for axiom in stated for low, high in links_of(axiom).edges if high is role}
        return sorted(found, key=sort_key)

    def is_contradictory(self, node: Node) -> bool:
        """Whether two of its ancestors are stated to be disjoint."""
        above = self.ancestors(node) if isinstance(node, ex.Class | ex.Individual) else frozenset()
        return any(not above.isdisjoint(self.told_disjoints(each)) for each in above)

    def are_in_line(self, one: Node, other: Node) -> bool:
        return one in self.ancestors(other) or other in self.ancestors(one)

    def _mentioning(self, node: Node) -> list[LogicalAxiom]:
        return [each for name in ex.signature(node) for each in self.using(name)]


class ChangedToldHierarchy:
    """A told hierarchy as it would be after some changes. Invariant: the original is only read."""

    def __init__(self, original: ToldHierarchy, changes: Sequence[Change]) -> None:
        self._original = original
        self._gone = _by_lower_node(change.old for change in changes)
        self._added = _by_lower_node(axiom for change in changes for axiom in change.new)
        self._touched = frozenset(self._gone.keys() | self._added.keys())
        axioms = [axiom for old, new in changes for axiom in (old, *new)]
        self._moved = frozenset(below for each in axioms for below, _ in links_of(each).edges)
        """The nodes whose parents may differ."""
        self._ancestors: dict[Node, frozenset[Node]] = {}

    def ancestors(self, node: Node) -> frozenset[Node]:
        before = self._original.ancestors(node)
        if before.isdisjoint(self._moved):
            return before
        if node not in self._ancestors:
            self._ancestors[node] = frozenset(walk([node], self._parents))
        return self._ancestors[node]

    def told_disjoints(self, node: Node) -> Counter[Node]:
        return self._patched(self._original.told_disjoints(node), node, _told_disjoints_in)

    def _parents(self, node: Node) -> Counter[Node]:
        return self._patched(self._original.parents(node), node, _parents_in)

    def _patched(
        self,
        before: Counter[Node],
        node: Node,
        read: Callable[[Iterable[LogicalAxiom], Node], Counter[Node]],
    ) -> Counter[Node]:
        if node not in self._touched:
            return before
        return before + read(self._added[node], node) - read(self._gone[node], node)


def index_of(axioms: Iterable[LogicalAxiom]) -> Using:
    index: dict[ex.Entity, list[LogicalAxiom]] = defaultdict(list)
    for axiom in axioms:
        for entity in ex.signature(axiom):
            index[entity].append(axiom)
    return lambda entity: index.get(entity, ())


def walk(starts: Iterable[Node], onwards: Callable[[Node], Iterable[Node]]) -> Iterator[Node]:
    """Each node that can be reached, the nearest first."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for node in found:
        yield node
        fresh = [each for each in onwards(node) if each not in seen]
        seen.update(fresh)
        found += fresh


@lru_cache(maxsize=65536)
def links_of(axiom: LogicalAxiom) -> Links:
    edges: list[tuple[Node, Node]] = []
    apart: list[Collection[Node]] = []
    for core in desugar(axiom):
        match core:
            case ax.DisjointClasses(operands):
                apart.append(_named(operands))
            case ax.SubClassOf(sub, sup):
                for below in _implying(sub):
                    edges += [(below, above) for above in _implied(sup)]
                    apart += [(below, each) for each in _denied(sup) if type(below) is ex.Class]
            case ax.SubObjectPropertyOf(ex.ObjectPropertyExpression() as role, above):
                edges += [(role, above), (ex.inverse_of(role), ex.inverse_of(above))]
            case ax.SubDataPropertyOf(data_property, data_above):
                edges.append((data_property, data_above))
    if isinstance(axiom, ax.ObjectPropertyAssertion):
        edges.append((axiom.value, ex.inverse_of(axiom.property)))
    return Links(edges, [group for group in apart if group])


def only_forbids(axiom: LogicalAxiom) -> bool:
    """Such axioms are the bulk of a learned ontology, and most readers can pass over them."""
    return type(axiom) in _PROHIBITIONS


def _parents_in(axioms: Iterable[LogicalAxiom], node: Node) -> Counter[Node]:
    stated = (each for each in axioms if not only_forbids(each) and _may_be_about(each, node))
    return Counter([above for a in stated for below, above in links_of(a).edges if below is node])


def _may_be_about(axiom: LogicalAxiom, node: Node) -> bool:
    """A quick way past the thousands of axioms that only put something below a node."""
    if type(axiom) is ax.SubClassOf:
        return axiom.sub is node or type(axiom.sub) in _COMPOUND_LOWER_SIDES
    if type(axiom) is ax.EquivalentClasses:
        return node in axiom.operands or not _COMPOUND_LOWER_SIDES.isdisjoint(
            map(type, axiom.operands)
        )
    return not isinstance(axiom, ax.Assertion) or isinstance(node, ex.Individual)


def _told_disjoints_in(axioms: Iterable[LogicalAxiom], node: Node) -> Counter[Node]:
    found: list[Node] = []
    for axiom in axioms:
        if type(axiom) is ax.DisjointClasses:
            # A learned ontology has thousands of these for a class, so they skip `links_of`.
            found += set(axiom.operands) if node in axiom.operands else ()
        elif not _is_plain_inclusion(axiom):
            found += (each for group in links_of(axiom).apart if node in group for each in group)
    named = _named(found) - {node}
    return Counter([each for each in found if each in named])


def _is_plain_inclusion(axiom: LogicalAxiom) -> bool:
    return type(axiom) is ax.SubClassOf and type(axiom.sup) in (ex.Class, ex.ObjectSomeValuesFrom)


def _by_lower_node(axioms: Iterable[LogicalAxiom]) -> defaultdict[Node, list[LogicalAxiom]]:
    """Under each node, the axioms that give it a parent or a disjoint class."""
    found = defaultdict(list)
    for axiom in axioms:
        edges, apart = links_of(axiom)
        for node in {below for below, _ in edges}.union(*apart):
            found[node].append(axiom)
    return found


def _implying(expression: Term) -> Iterator[Node]:
    """The nodes all of whose members belong to the expression."""
    match expression:
        case ex.Class():
            yield from _named([expression])
        case ex.ObjectUnionOf(operands):
            yield from sorted(_named(operands), key=sort_key)
        case ex.ObjectOneOf((individual,)):
            yield individual
        case ex.ObjectSomeValuesFrom(role, filler) | ex.DataSomeValuesFrom(role, filler):
            if filler is THING or filler is TOP_DATATYPE:
                yield role


def _denied(expression: Term) -> frozenset[Node]:
    """The classes that no member of the expression belongs to."""
    parts = expression.operands if isinstance(expression, ex.ObjectIntersectionOf) else [expression]
    return _named(each.operand for each in parts if isinstance(each, ex.ObjectComplementOf))


def _implied(expression: Term) -> Iterator[Node]:
    """The nodes that every member of the expression belongs to."""
    match expression:
        case ex.Class():
            yield from _named([expression])
        case ex.ObjectIntersectionOf(operands):
            for operand in operands:
                yield from _implied(operand)
        case ex.ObjectCardinality(number, role, _) | ex.DataCardinality(number, role, _):
            if number and not isinstance(expression, _UPPER_BOUNDS):
                yield role
        case _ if isinstance(expression, _EXISTENTIAL):
            yield expression.property


def _named(terms: Iterable[Term]) -> frozenset[Node]:
    return frozenset(
        [t for t in terms if type(t) is ex.Class and t is not THING and t is not NOTHING]
    )


_PROHIBITIONS = {ax.DisjointClasses, ax.DisjointObjectProperties, ax.DisjointDataProperties}
_COMPOUND_LOWER_SIDES = {
    ex.ObjectUnionOf,
    ex.ObjectOneOf,
    ex.ObjectSomeValuesFrom,
    ex.DataSomeValuesFrom,
}
_PROPERTY_INCLUSIONS = {
    ax.SubObjectPropertyOf,
    ax.SubDataPropertyOf,
    ax.EquivalentObjectProperties,
    ax.EquivalentDataProperties,
    ax.InverseObjectProperties,
    ax.SymmetricObjectProperty,
}
_UPPER_BOUNDS = (ex.ObjectMaxCardinality, ex.DataMaxCardinality)
_EXISTENTIAL = (
    ex.ObjectSomeValuesFrom,
    ex.ObjectHasValue,
    ex.ObjectHasSelf,
    ex.DataSomeValuesFrom,
    ex.DataHasValue,
)
