"""The one door to the hierarchy, queries and the diff of a project."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.ide.context import Context
from owl_lsp.ide.inferences.hierarchy import Hierarchy
from owl_lsp.ide.inferences.stated import StatedHierarchy, stated_edges
from owl_lsp.ide.inferences.taxonomies import Taxonomies
from owl_lsp.ide.inferences.views import Ask, DiffView, HierarchyNode, Level, QueryView
from owl_lsp.ide.inferences.wording import by_name, place_of
from owl_lsp.ide.presentation.views import Explanation, Outcome
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Class, ClassExpression, Entity
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.taxonomy.taxonomy import Taxonomy
from owl_lsp.workspace.baseline import Baseline

if TYPE_CHECKING:
    from owl_lsp.ide.inferences.diff import InferenceDiff


class Inferences:
    """What the ontology entails about its names. `Analysis.inferences` gives it.

    Invariant: each result says what stayed undecided in it, and only `parents` and `subclasses`
    raise `UndecidedError`. After a `CancelledError` the work done so far is kept.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._taxonomies = Taxonomies(context)
        self._stated = StatedHierarchy()
        self._stated_revision: object = None
        self._hierarchies: dict[bool, Hierarchy] = {}

    def taxonomy(self, budget: Budget) -> Taxonomy:
        self._context.sync()
        return self._taxonomies.present(budget)

    def hierarchy(self, budget: Budget, *, inferred: bool) -> Hierarchy:
        """It serves until the text changes."""
        context = self._context
        context.sync()
        reasoner = context.reasoner
        if self._stated_revision != (reasoner, reasoner.revision):
            self._hierarchies = {}
            self._stated.follow({*reasoner.axioms, *reasoner.ignored_axioms}, budget)
            self._stated_revision = reasoner, reasoner.revision
        taxonomy = self._taxonomies.present(budget) if inferred else None
        known = self._hierarchies.get(inferred)
        state = taxonomy, context.naming, self._taxonomies.entities
        if known is None or (known.taxonomy, known.naming, known.entities) != state:
            known = Hierarchy(context, self._taxonomies, self._stated, taxonomy, budget)
            self._hierarchies[inferred] = known
        return known

    def children(
        self,
        parent: Entity | None,
        budget: Budget,
        *,
        inferred: bool,
        kind: type[Entity] = Class,
        offset: int = 0,
        limit: int | None = None,
    ) -> Level:
        """With no parent, the top of the hierarchy of that kind."""
        above = kind if parent is None or parent is THING else parent
        return self.hierarchy(budget, inferred=inferred).level(above, budget, offset, limit)

    def path(self, entity: Entity, budget: Budget, *, inferred: bool) -> list[HierarchyNode]:
        """From the top down to the entity. It is empty for what the hierarchy does not show."""
        return self.hierarchy(budget, inferred=inferred).path(entity, budget)

    def parents(self, entity: Entity, budget: Budget) -> list[HierarchyNode]:
        """The direct ones, or an individual's direct types. Their children are not counted."""
        context = self._context
        context.sync()
        taxonomy = _decided(self._taxonomies.above(entity, budget))
        stated = {
            sup
            for axiom in context.project.axioms_using(entity)
            if isinstance(axiom, LogicalAxiom)
            for sub, sup in stated_edges(axiom)
            if sub is entity
        }
        return [
            HierarchyNode(
                each,
                context.naming.name(each),
                place_of(each, context),
                is_inferred=each not in stated,
            )
            for each in by_name(taxonomy.parents(entity), context.naming, budget)
        ]

    def subclasses(self, entity: Entity, budget: Budget) -> list[Entity]:
        """The direct ones. Unsatisfiable classes, which lie below everything, are left out."""
        if not isinstance(entity, Class):
            return []
        return list(_decided(self.taxonomy(budget)).children(entity, budget))

    def query(
        self,
        expression: ClassExpression,
        ask: Ask,
        budget: Budget,
        *,
        direct: bool = False,
        limit: int | None = None,
    ) -> QueryView:
        from owl_lsp.ide.inferences.queries import answer_query

        self._context.sync()
        return answer_query(
            self._context, self._taxonomies, expression, ask, budget, direct=direct, limit=limit
        )

    def diff(self, budget: Budget, baseline: Baseline | None = None) -> DiffView | None:
        """None if there is no baseline.

        By default it is the editor's, and every location is in the present text. With a given
        one, removed axioms are placed in the old text.
        """
        self._context.sync()
        if (against := baseline or self._context.diff_baseline) is None:
            return None
        return self._diff.view(against, budget, old_places=baseline is not None)

    def explain_lost(
        self,
        axiom: LogicalAxiom,
        budget: Budget,
        limit: int | None = None,
        baseline: Baseline | None = None,
    ) -> Iterator[Explanation | Outcome]:
        """Why the baseline, which is as in `diff`, entailed the axiom. The outcome comes last."""
        self._context.sync()
        if (against := baseline or self._context.diff_baseline) is None:
            return iter([Outcome("There is no earlier version to ask", None, complete=False)])
        return self._diff.explain(axiom, against, budget, limit, old_places=baseline is not None)

    @cached_property
    def _diff(self) -> InferenceDiff:
        from owl_lsp.ide.inferences.diff import InferenceDiff

        return InferenceDiff(self._context, self._taxonomies)


def _decided(taxonomy: Taxonomy) -> Taxonomy:
    if taxonomy.undecided:
        raise UndecidedError(next(iter(taxonomy.undecided.values())))
    return taxonomy
