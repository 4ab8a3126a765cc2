"""The inferred hierarchies of one version of an ontology."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model import vocabulary
from owl_lsp.model.expressions import Class, Entity, NamedIndividual
from owl_lsp.model.vocabulary import NOTHING, THING

Subsumers = tuple[Entity, ...]
"""An entity and all names above it, in no order. Above an individual are its types."""

UNSATISFIABLE: Subsumers = (NOTHING,)
"""Stands for the subsumers of an unsatisfiable class or property, which is below all others."""

BUILT_IN = {
    THING,
    NOTHING,
    vocabulary.TOP_OBJECT_PROPERTY,
    vocabulary.BOTTOM_OBJECT_PROPERTY,
    vocabulary.TOP_DATA_PROPERTY,
    vocabulary.BOTTOM_DATA_PROPERTY,
}


class Taxonomy:
    """Classes, properties and individuals, each with the names above it.

    owl:Thing is among the subsumers of every satisfiable class and every individual.

    Invariant: it never changes, and the subsumers are transitively closed. Each of them is
    entailed, and only an entity in `undecided` may have more.
    """

    def __init__(
        self,
        subsumers: Mapping[Entity, Subsumers],
        undecided: Mapping[Entity, str],
        consistent: bool | None = True,
    ) -> None:
        self.subsumers = subsumers
        self.undecided = undecided
        """With the reason for each."""
        self.consistent = consistent
        """Of an inconsistent ontology, no entity is listed."""
        self._neighbours: dict[Entity, tuple[Subsumers, Subsumers]] = {}
        self._children: dict[Entity | type, list[Entity]] | None = None

    @property
    def complete(self) -> bool:
        return self.consistent is not None and not self.undecided

    def is_unsatisfiable(self, entity: Entity) -> bool:
        return self.subsumers.get(entity) is UNSATISFIABLE

    def parents(self, entity: Entity) -> Subsumers:
        """The direct ones, or an individual's most specific types. owl:Thing is left out."""
        return (self._neighbours.get(entity) or self._find_neighbours(entity))[0]

    def equivalents(self, entity: Entity) -> Subsumers:
        """The others that are equivalent to a satisfiable entity, owl:Thing included."""
        return (self._neighbours.get(entity) or self._find_neighbours(entity))[1]

    def children(self, parent: Entity | type[Entity], budget: Budget) -> Sequence[Entity]:
        """The satisfiable ones of the same kind. For a kind, those that have no parent."""
        if self._children is None:
            children: dict[Entity | type, list[Entity]] = {}
            for number, (entity, above) in enumerate(self.subsumers.items()):
                if not number & 1023:
                    budget.check_cancelled()
                is_listed = entity is not THING and type(entity) is not NamedIndividual
                if is_listed and above is not UNSATISFIABLE:
                    for each in self.parents(entity) or (type(entity),):
                        children.setdefault(each, []).append(entity)
            self._children = children
        return self._children.get(Class if parent is THING else parent, ())

    def changed_since(self, other: Taxonomy) -> list[Entity]:
        """The entities that have other subsumers there, or that are not listed there."""
        before = other.subsumers
        return [
            entity
            for entity, above in self.subsumers.items()
            if (old := before.get(entity)) is not above and (not old or set(old) != set(above))
        ]

    def reuse(self, other: Taxonomy) -> None:
        """Takes over the direct parents that it has worked out, where they are the same here."""
        if other._neighbours:
            changed, subsumers = set(self.changed_since(other)), self.subsumers
            self._neighbours = {
                entity: neighbours
                for entity, neighbours in other._neighbours.items()
                if entity in subsumers and entity not in changed
                if not changed or changed.isdisjoint(subsumers[entity])
            }

    def _find_neighbours(self, entity: Entity) -> tuple[Subsumers, Subsumers]:
        subsumers = self.subsumers
        above = subsumers.get(entity, UNSATISFIABLE)
        if above is UNSATISFIABLE:
            return (), ()
        # Among the subsumers of one entity, the equivalent ones have as many as it has.
        size = len(above)
        equal = tuple(each for each in above if len(subsumers[each]) == size and each is not entity)
        higher = (each for each in above if len(subsumers[each]) < size and each is not THING)
        found = self._neighbours[entity] = most_specific(higher, subsumers), equal
        return found


def most_specific(entities: Iterable[Entity], subsumers: Mapping[Entity, Subsumers]) -> Subsumers:
    """Those that are not strictly above another of them."""
    lowest: list[Entity] = []
    covered: dict[Entity, int] = {}
    for entity in sorted(entities, key=lambda each: len(subsumers[each]), reverse=True):
        size = len(above := subsumers[entity])
        if entity not in covered:
            lowest.append(entity)
            covered = dict.fromkeys(above, size) | covered
        elif covered[entity] == size:
            lowest.append(entity)
    return tuple(lowest)


def closed(entity: Entity, edges: Mapping[Entity, Collection[Entity]]) -> Subsumers:
    """All that the edges lead to from an entity, which is `UNSATISFIABLE` if owl:Nothing is."""
    reached, pending = {entity: None}, [entity]
    for current in pending:
        for each in edges.get(current, ()):
            if each not in reached:
                reached[each] = None
                pending.append(each)
    return UNSATISFIABLE if NOTHING in reached else tuple(reached)
