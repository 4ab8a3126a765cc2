"""Which unsatisfiable entities have a contradiction of their own, and which only inherit one.

A justification is inherited if it strictly contains one of another entity, its parent.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from enum import StrEnum
from functools import cached_property

from owl_lsp.algorithms.bits import bits_of
from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.components import components
from owl_lsp.algorithms.interruption import after_steps, interrupted_when
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.roots.estimator import RootEstimator
from owl_lsp.explain.roots.evidence import Evidence
from owl_lsp.explain.roots.exact_roots import settle
from owl_lsp.explain.roots.root_search import module_of
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Class, Entity
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.answers import ClassOrProperty, Coherence
from owl_lsp.reasoning.sandbox import ReasonerView

_MOST_FOR_QUICK = 32
_LARGEST_MODULE_FOR_QUICK = 400
_QUICK_STEPS = 500


class Status(StrEnum):
    """Whether none, some or all of an unsatisfiable entity's justifications are inherited."""

    ROOT = "root"
    PARTIALLY_DERIVED = "partially-derived"
    DERIVED = "derived"


def dependency_graph(
    reasoner: ReasonerView,
    coherence: Coherence,
    budget: Budget,
    exact: bool = False,
    previous: DependencyGraph | None = None,
) -> DependencyGraph:
    """Without `exact`, structure and a few justifications decide. Never raises `UndecidedError`.

    What the previous graph of the same reasoner found out is reused as far as it still holds.
    """
    reusable = previous is not None and previous.evidence.reasoner is reasoner
    evidence = previous.evidence if previous and reusable else Evidence(reasoner)
    evidence.forget_what_is_gone()
    estimator = RootEstimator(evidence, coherence)
    estimator.estimate(budget)
    if exact:
        settle(estimator, budget)
    estimator.remember()
    return DependencyGraph(estimator, is_settled=exact)


def quick_exact_graph(
    reasoner: ReasonerView, coherence: Coherence, budget: Budget
) -> DependencyGraph | None:
    """The exact graph if it takes little work, which is counted in steps and from a fresh start.

    So the outcome depends neither on the machine's speed nor on the edits that led to the text.
    """
    entities, graph = coherence.unsatisfiable, None
    if len(entities) <= _MOST_FOR_QUICK and reasoner.strategy.engine != "hermit":
        with suppress(UndecidedError):
            if len(module_of(reasoner, entities, budget)) <= _LARGEST_MODULE_FOR_QUICK:
                with interrupted_when(after_steps(_QUICK_STEPS), budget) as share:
                    graph = dependency_graph(reasoner, coherence, share, exact=True)
    return graph if graph and graph.is_exact else None


class DependencyGraph:
    """The unsatisfiable entities, each with the parents that it inherits from.

    Every entity is one of `roots`, or leads to one through its parents.
    """

    def __init__(self, estimator: RootEstimator, *, is_settled: bool) -> None:
        self.evidence = estimator.evidence
        self.reason = estimator.reason
        """Why some status is only an estimate, if one is."""
        self.complete = not self.reason
        self.is_exact = self.complete and (is_settled or len(estimator.needed) < 2)
        """Whether the statuses are those that all justifications give."""
        self._coherence = estimator.coherence
        self._own = estimator.own
        self._parents = estimator.parents

    def __iter__(self) -> Iterator[ClassOrProperty]:
        return iter(self._parents)

    def __len__(self) -> int:
        return len(self._parents)

    def __contains__(self, entity: object) -> bool:
        return entity in self._parents

    def status(self, entity: ClassOrProperty) -> Status:
        if entity not in self._own:
            return Status.DERIVED
        return Status.PARTIALLY_DERIVED if self._parents[entity] else Status.ROOT

    def parents(self, entity: ClassOrProperty) -> list[ClassOrProperty]:
        """The nearest entities that it is known to inherit from."""
        return list(self._parents[entity])

    def children(self, entity: ClassOrProperty) -> Sequence[ClassOrProperty]:
        return self._children.get(entity, ())

    def links(self, entity: ClassOrProperty, parent: ClassOrProperty) -> list[LogicalAxiom]:
        """The axioms by which it inherits from the parent."""
        return sorted(self._parents[entity][parent], key=sort_key)

    @cached_property
    def roots(self) -> list[ClassOrProperty]:
        """The root and partially derived entities, those with the most dependants first."""
        counts = self._counts
        return sorted(self._own, key=lambda e: (-counts[e], type(e) is not Class, sort_key(e)))

    def roots_of(self, entity: ClassOrProperty) -> list[ClassOrProperty]:
        """The other members of `roots` that it inherits from, however indirectly."""
        above = (self._numbered[number] for number in bits_of(self._reach[entity]))
        return sorted((root for root in above if root is not entity), key=self._rank.__getitem__)

    def dependants(self, entity: ClassOrProperty) -> list[ClassOrProperty]:
        """All that inherit from it, however indirectly, nearest first."""
        found, seen = [entity], {entity}
        for each in found:
            fresh = [child for child in self.children(each) if child not in seen]
            seen.update(fresh)
            found += fresh
        return found[1:]

    def dependant_count(self, root: ClassOrProperty) -> int:
        """The length of `dependants` for one of `roots`, without the walk."""
        return self._counts[root]

    def affected_by(self, roots: Iterable[Entity]) -> tuple[int, bool]:
        """How many entities are these roots or inherit from them, and whether one is a property."""
        bits = sum(self._bits.get(root, 0) for root in roots)
        found = [(key[1], size) for key, size in self._by_reach.items() if key[0] & bits]
        return sum(size for _, size in found), any(is_property for is_property, _ in found)

    def justification(self, entity: ClassOrProperty, budget: Budget) -> Justification:
        """One that is minimal, and for a root its own. May raise `UndecidedError`."""
        return self.evidence.justification(entity, self._coherence, budget)

    @cached_property
    def _children(self) -> dict[ClassOrProperty, list[ClassOrProperty]]:
        children = defaultdict(list)
        for entity, parents in self._parents.items():
            for parent in parents:
                children[parent].append(entity)
        return children

    @cached_property
    def _numbered(self) -> list[ClassOrProperty]:
        return list(self._own)

    @cached_property
    def _bits(self) -> dict[Entity, int]:
        return {root: 1 << number for number, root in enumerate(self._numbered)}

    @cached_property
    def _by_reach(self) -> Counter[tuple[int, bool]]:
        return Counter((mask, type(entity) is not Class) for entity, mask in self._reach.items())

    @cached_property
    def _rank(self) -> dict[ClassOrProperty, int]:
        return {root: position for position, root in enumerate(self.roots)}

    @cached_property
    def _reach(self) -> dict[ClassOrProperty, int]:
        """For each entity, a bit for each root at or above it."""
        reach = {root: 1 << number for number, root in enumerate(self._numbered)}
        for component in components(self._parents, self._parents.__getitem__):
            mask = 0
            for member in component:
                for each in (member, *self._parents[member]):
                    mask |= reach.get(each, 0)
            for member in component:
                reach[member] = mask
        return reach

    @cached_property
    def _counts(self) -> dict[ClassOrProperty, int]:
        counts = [-1] * len(self._numbered)
        for mask, entities in Counter(self._reach.values()).items():
            for number in bits_of(mask):
                counts[number] += entities
        return dict(zip(self._numbered, counts, strict=True))
