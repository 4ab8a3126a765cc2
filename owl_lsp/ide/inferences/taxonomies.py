"""The taxonomies of a project: of its present text, of a baseline, and with a query's class."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.context import Context
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity, signature
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.taxonomy.classifier import Classifier, is_classified
from owl_lsp.reasoning.taxonomy.taxonomy import Taxonomy
from owl_lsp.workspace.baseline import Baseline

_AXIOMS_AT_ONCE = 1000
"""So many are compiled between two looks at the budget."""


class Earlier(NamedTuple):
    """The taxonomy of a baseline, and the axioms of it that were not reasoned with."""

    taxonomy: Taxonomy
    ignored_axioms: Collection[LogicalAxiom]


class Taxonomies:
    """Classifies with a reasoner of its own, which it moves from one version to another.

    The models of a whole classification would make each edit slower for the reasoner that finds
    the faults. Only a command that expects no edit classifies the present text with that one.

    Invariant: the context's reasoner is never edited, and an interruption keeps the work done.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._live = Classifier(context.reasoner)
        self._own: Classifier | None = None
        self._entities: tuple[int, list[Entity]] = -1, []
        self._present: tuple[tuple[int, list[Entity]], Taxonomy] | None = None
        self._earlier: tuple[Baseline, Earlier] | None = None
        self._union: tuple[set[LogicalAxiom], Taxonomy] | None = None
        """For a command that compares two versions: the axioms of both, and their taxonomy."""

    @property
    def entities(self) -> list[Entity]:
        """The classes, properties and individuals of the present text, less the built-in ones."""
        project = self._context.project
        if self._entities[0] != project.version:
            mapped = (each for axiom in project.mapping_axioms for each in signature(axiom))
            named = dict.fromkeys([*project.all_entities, *mapped])
            self._entities = project.version, list(filter(is_classified, named))
        return self._entities[1]

    def present(self, budget: Budget) -> Taxonomy:
        """The same object for as long as the logical axioms and the entities stay."""
        self._follow_strategy()
        state = self._context.reasoner.revision, self.entities
        if self._present is None or self._present[0] != state:
            is_alone = self._own is None and not self._context.options.expects_edits
            classifier = self._live if is_alone else self._holding(self._stated(), budget)
            taxonomy = classifier.classify(self.entities, budget, self._ceiling(classifier))
            if self._present is not None:
                taxonomy.reuse(self._present[1])
            self._present = state, taxonomy
        return self._present[1]

    def above(self, entity: Entity, budget: Budget) -> Taxonomy:
        """A present taxonomy that has at least this entity. It classifies no more than it must."""
        self._follow_strategy()
        return self._live.classify([entity], budget)

    def earlier(self, baseline: Baseline, budget: Budget) -> Earlier:
        self._follow_strategy()
        if self._earlier is None or self._earlier[0] is not baseline:
            gone = (each for axiom in baseline.removed for each in signature(axiom))
            entities = [*self.entities, *gone]
            if not self._context.options.expects_edits:
                both = self._holding([*self._stated(), *baseline.removed], budget)
                self._union = (
                    set(both.reasoner.axioms),
                    both.classify(entities, budget.within(budget.remaining / 2)),
                )
            kept = (axiom for axiom in self._stated() if axiom not in baseline.new)
            classifier = self._holding([*kept, *baseline.removed], budget)
            taxonomy = classifier.classify(entities, budget, self._ceiling(classifier))
            self._earlier = baseline, Earlier(taxonomy, set(classifier.reasoner.ignored_axioms))
        return self._earlier[1]

    def extended(
        self, axiom: LogicalAxiom, entities: Iterable[Entity], budget: Budget
    ) -> Taxonomy | None:
        """With one more axiom. None if that takes the ontology outside OWL 2 DL."""
        self._follow_strategy()
        classifier = self._holding([*self._stated(), axiom], budget)
        ignored = classifier.reasoner.ignored_axioms.keys()
        if ignored != self._context.reasoner.ignored_axioms.keys():
            return None
        return classifier.classify(entities, budget)

    def _ceiling(self, classifier: Classifier) -> Taxonomy | None:
        if self._union is not None and self._union[0].issuperset(classifier.reasoner.axioms):
            return self._union[1]
        return None

    def _stated(self) -> list[LogicalAxiom]:
        return [*self._context.reasoner.axioms, *self._context.reasoner.ignored_axioms]

    def _follow_strategy(self) -> None:
        """The context starts a new reasoner when the engine is changed."""
        if self._live.reasoner is not self._context.reasoner:
            self._live = Classifier(self._context.reasoner)
            self._own = self._present = self._earlier = None

    def _holding(self, axioms: list[LogicalAxiom], budget: Budget) -> Classifier:
        if self._own is None:
            self._own = Classifier(Reasoner())
            self._own.reasoner.strategy = self._context.reasoner.strategy
        reasoner = self._own.reasoner
        loaded = {*reasoner.axioms, *reasoner.ignored_axioms}
        reasoner.update((), loaded.difference(axioms))
        added = [axiom for axiom in axioms if axiom not in loaded]
        for start in range(0, len(added), _AXIOMS_AT_ONCE):
            budget.check_cancelled()
            reasoner.update(added[start : start + _AXIOMS_AT_ONCE])
        return self._own
