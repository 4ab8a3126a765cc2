"""The hierarchy that the axioms state, without any reasoning."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator

from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.components import components
from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Entity, ObjectIntersectionOf
from owl_lsp.model.terms import Term
from owl_lsp.reasoning.taxonomy.classifier import is_classified

_INCLUSIONS = {ax.SubClassOf, ax.SubObjectPropertyOf, ax.SubDataPropertyOf}
_EQUIVALENCES = {ax.EquivalentClasses, ax.EquivalentObjectProperties, ax.EquivalentDataProperties}

_Edges = defaultdict[Entity, Counter[Entity]]


class StatedHierarchy:
    """Named parents, types and equivalents. The genus of a definition counts as a parent.

    Invariant: each edge is counted once for each of the axioms that `follow` has taken in.
    """

    def __init__(self) -> None:
        self._axioms: set[ax.LogicalAxiom] = set()
        self._parents: _Edges = defaultdict(Counter)
        self._children: _Edges = defaultdict(Counter)
        self._equivalents: _Edges = defaultdict(Counter)

    def follow(self, axioms: set[ax.LogicalAxiom], budget: Budget) -> None:
        """Makes it the hierarchy of these axioms. After an interruption, call it again."""
        for changed, step in ((self._axioms - axioms, -1), (axioms - self._axioms, 1)):
            for number, axiom in enumerate(changed):
                if not number & 1023:
                    budget.check_cancelled()
                (self._axioms.add if step > 0 else self._axioms.remove)(axiom)
                for sub, sup in stated_edges(axiom):
                    _count(self._parents, sub, sup, step)
                    if type(sub) is type(sup):
                        _count(self._children, sup, sub, step)
                for one, other in stated_equivalents(axiom):
                    _count(self._equivalents, one, other, step)

    def parents(self, entity: Entity) -> Collection[Entity]:
        return self._parents.get(entity, ())

    def children(self, entity: Entity) -> Collection[Entity]:
        return self._children.get(entity, ())

    def equivalents(self, entity: Entity) -> Collection[Entity]:
        return self._equivalents.get(entity, ())

    def roots(self, entities: Collection[Entity], budget: Budget) -> list[Entity]:
        """Those without a parent, and those on a cycle that has none."""
        roots = [each for each in entities if each not in self._parents]
        reached, pending = set(roots), list(roots)
        for number, entity in enumerate(pending):
            if not number & 1023:
                budget.check_cancelled()
            if entity in self._children:
                pending += (new := self._children[entity].keys() - reached)
                reached |= new
        for cycle in components((e for e in entities if e not in reached), self.parents):
            if {parent for each in cycle for parent in self.parents(each)} <= set(cycle):
                roots += cycle
        return roots


def stated_edges(axiom: ax.LogicalAxiom) -> Iterator[tuple[Entity, Entity]]:
    """Each name that the axiom puts below another, with that other."""
    pairs: Iterable[tuple[Term, Term]] = ()
    if type(axiom) in _INCLUSIONS:
        pairs = (axiom.fields,)
    elif isinstance(axiom, ax.ClassAssertion):
        pairs = ((axiom.individual, axiom.type),)
    elif isinstance(axiom, ax.DisjointUnion):
        pairs = ((each, axiom.union) for each in axiom.operands)
    elif isinstance(axiom, ax.EquivalentClasses):
        operands = axiom.operands
        pairs = ((a, b) for b in operands if not isinstance(b, Entity) for a in operands)
    for sub, sup in pairs:
        if isinstance(sub, Entity) and is_classified(sub):
            conjuncts = [sup]
            for each in conjuncts:
                if isinstance(each, ObjectIntersectionOf):
                    conjuncts += each.operands
                elif isinstance(each, Entity) and each is not sub and is_classified(each):
                    yield sub, each


def stated_equivalents(axiom: ax.LogicalAxiom) -> list[tuple[Entity, Entity]]:
    if type(axiom) not in _EQUIVALENCES:
        return []
    names = [each for each in axiom.parts if isinstance(each, Entity)]
    return [(one, other) for one in names for other in names if one is not other]


def _count(edges: _Edges, source: Entity, target: Entity, step: int) -> None:
    targets = edges[source]
    targets[target] += step
    if not targets[target]:
        del targets[target]
        if not targets:
            del edges[source]
