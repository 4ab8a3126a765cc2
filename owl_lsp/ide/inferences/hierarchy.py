"""The stated and the inferred hierarchy, one level at a time."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.context import Context
from owl_lsp.ide.editing.names import is_deprecated
from owl_lsp.ide.inferences.stated import StatedHierarchy
from owl_lsp.ide.inferences.taxonomies import Taxonomies
from owl_lsp.ide.inferences.views import HierarchyNode, Level
from owl_lsp.ide.inferences.wording import by_name, place_of, why_incomplete
from owl_lsp.model.expressions import Entity, NamedIndividual
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.taxonomy.taxonomy import Taxonomy

Parent = Entity | type[Entity]
"""An entity, or a kind of entity for the top of its hierarchy."""

_SECONDS_FOR_COHERENCE = 0.5


class Hierarchy:
    """The hierarchy of one version of the text. Without a taxonomy it is the stated one.

    An unsatisfiable entity is below everything, so it is shown below its stated parents.

    Invariant: every class and property can be reached from the top of its kind.
    """

    def __init__(
        self,
        context: Context,
        taxonomies: Taxonomies,
        stated: StatedHierarchy,
        taxonomy: Taxonomy | None,
        budget: Budget,
    ) -> None:
        self.taxonomy = taxonomy
        self.naming = context.naming
        self.entities = taxonomies.entities
        self._context = context
        self._stated = stated
        self._levels: dict[Parent, list[Entity]] = {}
        self._stated_roots: dict[Entity, None] | None = None
        self._unsatisfiable: Collection[Entity]
        if taxonomy is None:
            share = budget.within(_SECONDS_FOR_COHERENCE)
            self._unsatisfiable = context.reasoner.coherence(share).unsatisfiable.keys()
        else:
            self._unsatisfiable = set(filter(taxonomy.is_unsatisfiable, self.entities))

    def level(self, parent: Parent, budget: Budget, offset: int, limit: int | None) -> Level:
        children = self.children(parent, budget)
        page = children[offset : None if limit is None else offset + limit]
        nodes = tuple(self.node(each, parent, budget) for each in page)
        reason = why_incomplete(self.taxonomy, self._context) if self.taxonomy else ""
        return Level(nodes, len(children), not reason, reason)

    def children(self, parent: Parent, budget: Budget) -> Sequence[Entity]:
        """Sorted by name, with the deprecated ones last."""
        if parent not in self._levels:
            level = by_name(self._children(parent, budget), self.naming, budget)
            level.sort(key=lambda each: is_deprecated(self._context.project, each.iri))
            self._levels[parent] = level
        return self._levels[parent]

    def path(self, entity: Entity, budget: Budget) -> list[HierarchyNode]:
        """A shortest way down from the top, or nothing if the hierarchy lacks the entity."""
        is_listed = entity in (self.taxonomy.subsumers if self.taxonomy else self.entities)
        if not is_listed or entity is THING or isinstance(entity, NamedIndividual):
            return []
        below: dict[Entity, Entity | None] = {entity: None}
        pending = [entity]
        for top in pending:
            if not (parents := self._parents(top)):
                break
            for parent in by_name(parents, self.naming, budget):
                if parent not in below:
                    below[parent] = top
                    pending.append(parent)
        else:
            top = next(each for each in pending if each in self._roots(budget))
        path = [self.node(top, type(top), budget)]
        while (child := below[path[-1].entity]) is not None:
            path.append(self.node(child, path[-1].entity, budget))
        return path

    def node(self, entity: Entity, parent: Parent, budget: Budget) -> HierarchyNode:
        taxonomy, stated = self.taxonomy, self._stated
        return HierarchyNode(
            entity,
            self.naming.name(entity),
            place_of(entity, self._context),
            len(self._children(entity, budget)),
            isinstance(parent, Entity) and not self.is_stated(entity, parent),
            entity in self._unsatisfiable,
            taxonomy is not None and entity in taxonomy.undecided,
            tuple(sorted(map(self.naming.name, (taxonomy or stated).equivalents(entity)))),
        )

    def is_stated(self, entity: Entity, parent: Entity) -> bool:
        return parent in self._stated.parents(entity)

    def _children(self, parent: Parent, budget: Budget) -> Collection[Entity]:
        taxonomy = self.taxonomy
        if taxonomy is not None and not self._unsatisfiable:
            return taxonomy.children(parent, budget)
        if isinstance(parent, Entity):
            stated = self._stated.children(parent)
        else:
            stated = [each for each in self._roots(budget) if type(each) is parent]
        if taxonomy is None:
            return stated
        return [*taxonomy.children(parent, budget), *filter(taxonomy.is_unsatisfiable, stated)]

    def _parents(self, entity: Entity) -> Collection[Entity]:
        if self.taxonomy is None or entity in self._unsatisfiable:
            return self._stated.parents(entity)
        return self.taxonomy.parents(entity)

    def _roots(self, budget: Budget) -> Collection[Entity]:
        if self._stated_roots is None:
            self._stated_roots = dict.fromkeys(self._stated.roots(self.entities, budget))
        return self._stated_roots
