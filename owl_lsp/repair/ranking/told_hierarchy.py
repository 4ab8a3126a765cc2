"""The stated hierarchy, read lazily and without a reasoner.

It knows nothing of contradictions, so what it says of an unsatisfiable class is what the
author meant, not the everything that follows from being empty.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Axiom, Change, LogicalAxiom
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.syntax.dialects import Syntax
from owl_lsp.syntax.render.term_text import render

Node = Term
"""A class, an individual, or a property expression, which stands for all that have a value."""

Using = Callable[[ex.Entity], Collection[Axiom]]


class Links(NamedTuple):
    """What one axiom says of the hierarchy."""

    edges: Sequence[tuple[Node, Node]] = ()
    """Each leads from a node to one above it."""
    apart: Sequence[Collection[Node]] = ()
    """Groups of classes that are pairwise disjoint."""


class ToldHierarchy:
    def __init__(self, using: Using) -> None:
        self._using = using
        self._axioms: dict[ex.Entity, list[LogicalAxiom]] = {}
        self._parents: dict[Node, Counter[Node]] = {}
        self._children: dict[Node, Counter[Node]] = {}
        self._told_disjoints: dict[Node, Counter[Node]] = {}
        self._ancestors: dict[Node, frozenset[Node]] = {}

    def forget(self, changed: Iterable[LogicalAxiom]) -> None:
        """For axioms that came or went."""
        self._ancestors.clear()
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

    def ancestors(self, node: Node) -> frozenset[Node]:
        """The node itself and all above it."""
        if node not in self._ancestors:
            self._ancestors[node] = frozenset(walk([node], self.parents))
        return self._ancestors[node]

    def are_in_line(self, one: Node, other: Node) -> bool:
        return one in self.ancestors(other) or other in self.ancestors(one)

    def _mentioning(self, node: Node) -> list[LogicalAxiom]:
        return [each for name in ex.signature(node) for each in self.using(name)]


class ChangedToldHierarchy:
    """An outline as it would be after some changes."""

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


@lru_cache(maxsize=16384)
def sort_key(term: Term) -> str:
    """A sort key that, unlike `serial`, tells nothing of where or when a term was written."""
    return term.iri if isinstance(term, ex.Entity) else render(term, Syntax.FUNCTIONAL)


@lru_cache(maxsize=65536)
def links_of(axiom: LogicalAxiom) -> Links:
    match axiom:
        case ax.DisjointClasses(operands):
            return Links((), [_named(operands)])
        case ax.SubClassOf(sub, sup):
            return _inclusions([(sub, sup)])
        case ax.EquivalentClasses(operands):
            return _inclusions(_ring(operands))
        case ax.DisjointUnion(union, operands):
            return Links([(each, union) for each in _named(operands)], [_named(operands)])
        case ax.ClassAssertion(kind, individual):
            return Links([(individual, each) for each in _implied(kind)])
        case ax.ObjectPropertyAssertion(role, subject, value):
            return Links([(subject, role), (value, ex.inverse_of(role))])
        case ax.DataPropertyAssertion(role, subject, _):
            return Links([(subject, role)])
        case ax.ObjectPropertyDomain(role, kind) | ax.DataPropertyDomain(role, kind):
            return Links([(role, each) for each in _implied(kind)])
        case ax.ObjectPropertyRange(role, kind):
            return Links([(ex.inverse_of(role), each) for each in _implied(kind)])
    return Links(_role_edges(axiom))


def only_forbids(axiom: LogicalAxiom) -> bool:
    """Such axioms are the bulk of a learned ontology, and most readers can pass over them."""
    return type(axiom) in _PROHIBITIONS


def _parents_in(axioms: Iterable[LogicalAxiom], node: Node) -> Counter[Node]:
    stated = (each for each in axioms if not only_forbids(each) and _may_be_about(each, node))
    return Counter([above for a in stated for below, above in links_of(a).edges if below is node])


def _may_be_about(axiom: LogicalAxiom, node: Node) -> bool:
    """A quick way past the thousands of axioms that only put something below a node."""
    if type(axiom) is ax.SubClassOf:
        return axiom.sub is node or type(axiom.sub) is ex.ObjectUnionOf
    if type(axiom) is ax.EquivalentClasses:
        return node in axiom.operands or ex.ObjectUnionOf in map(type, axiom.operands)
    return not isinstance(axiom, ax.Assertion) or isinstance(node, ex.Individual)


def _told_disjoints_in(axioms: Iterable[LogicalAxiom], node: Node) -> Counter[Node]:
    stated = (each for each in axioms if not _is_plain_inclusion(each))
    groups = [group for axiom in stated for group in links_of(axiom).apart if node in group]
    return Counter([each for group in groups for each in group if each is not node])


def _is_plain_inclusion(axiom: LogicalAxiom) -> bool:
    return type(axiom) is ax.SubClassOf and type(axiom.sup) in (ex.Class, ex.ObjectSomeValuesFrom)


def _by_lower_node(axioms: Iterable[LogicalAxiom]) -> defaultdict[Node, list[LogicalAxiom]]:
    """Under each node, the axioms that give it a parent or a rival."""
    found = defaultdict(list)
    for axiom in axioms:
        edges, apart = links_of(axiom)
        for node in {below for below, _ in edges}.union(*apart):
            found[node].append(axiom)
    return found


def _inclusions(pairs: Iterable[tuple[Term, Term]]) -> Links:
    edges: list[tuple[Node, Node]] = []
    apart: list[Collection[Node]] = []
    for sub, sup in pairs:
        conjuncts = sup.operands if isinstance(sup, ex.ObjectIntersectionOf) else (sup,)
        denied = _named(c.operand for c in conjuncts if isinstance(c, ex.ObjectComplementOf))
        for below in _named(sub.operands if isinstance(sub, ex.ObjectUnionOf) else (sub,)):
            edges += [(below, above) for above in _implied(sup)]
            apart += [(below, each) for each in denied]
    return Links(edges, apart)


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


def _role_edges(axiom: LogicalAxiom) -> list[tuple[Node, Node]]:
    pairs: list[tuple[Term, Term]] = []
    match axiom:
        case ax.SubObjectPropertyOf(sub, sup) if not isinstance(sub, ex.ObjectPropertyChain):
            pairs = [(sub, sup)]
        case ax.SubDataPropertyOf(sub, sup):
            pairs = [(sub, sup)]
        case ax.EquivalentObjectProperties(roles) | ax.EquivalentDataProperties(roles):
            pairs = _ring(roles)
        case ax.InverseObjectProperties((one, other)):
            pairs = _ring((one, ex.inverse_of(other)))
        case ax.SymmetricObjectProperty(role):
            pairs = [(role, ex.inverse_of(role))]
    return pairs + [
        (ex.inverse_of(below), ex.inverse_of(above))
        for below, above in pairs
        if isinstance(below, ex.ObjectPropertyExpression)
        and isinstance(above, ex.ObjectPropertyExpression)
    ]


def _ring(operands: Sequence[Term]) -> list[tuple[Term, Term]]:
    """Inclusions that say what the equivalence does, through a name where there is one."""
    hub = min([each for each in operands if isinstance(each, ex.Entity)] or operands, key=sort_key)
    return [pair for each in operands if each is not hub for pair in ((hub, each), (each, hub))]


def _named(terms: Iterable[Term]) -> frozenset[Node]:
    return frozenset(
        [t for t in terms if type(t) is ex.Class and t is not THING and t is not NOTHING]
    )


_PROHIBITIONS = {ax.DisjointClasses, ax.DisjointObjectProperties, ax.DisjointDataProperties}
_UPPER_BOUNDS = (ex.ObjectMaxCardinality, ex.DataMaxCardinality)
_EXISTENTIAL = (
    ex.ObjectSomeValuesFrom,
    ex.ObjectHasValue,
    ex.ObjectHasSelf,
    ex.DataSomeValuesFrom,
    ex.DataHasValue,
)
