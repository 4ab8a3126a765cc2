"""Gives gains and losses their names and places, and groups them by cause."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.ide.context import Context
from owl_lsp.ide.inferences.views import Cause, DiffEntry, DiffView
from owl_lsp.ide.inferences.wording import how_many, place_of
from owl_lsp.ide.presentation.justifications import WordedExplanation
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.places import Places
from owl_lsp.ide.presentation.views import AxiomView, Explanation
from owl_lsp.ide.presentation.words import some_of
from owl_lsp.model.axioms import Assertion, LogicalAxiom
from owl_lsp.model.expressions import Entity, NamedIndividual, signature
from owl_lsp.model.terms import sort_key
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.taxonomy.classifier import is_classified
from owl_lsp.reasoning.taxonomy.difference import DirectChange
from owl_lsp.syntax.source import Location
from owl_lsp.workspace.baseline import Baseline

_Edit = tuple[LogicalAxiom | None, LogicalAxiom | None]
"""An added axiom, and the removed one that it replaces."""


class Effect(NamedTuple):
    """A direct gain or loss, with the changed axioms that cause it."""

    change: DirectChange
    is_stated: bool
    causes: frozenset[LogicalAxiom]


class DiffWording:
    """Words a diff for one version of the text.

    Invariant: a location is in the old text only if `old_places` asks for that.
    """

    def __init__(self, context: Context, baseline: Baseline, *, old_places: bool) -> None:
        self._context = context
        self._baseline = baseline
        old_project = baseline.old_project if old_places else None
        self._old_places = Places(old_project) if old_project else context.places
        self._views: dict[LogicalAxiom, AxiomView] = {}

    def fill(
        self, view: DiffView, gained: Sequence[Effect], lost: Sequence[Effect], budget: Budget
    ) -> DiffView:
        edits = self._edits()
        entries: dict[LogicalAxiom, DiffEntry] = {}
        groups: defaultdict[_Edit, tuple[list[Effect], list[Effect]]] = defaultdict(
            lambda: ([], [])
        )
        sides = [sorted(effects, key=_biggest_first) for effects in (gained, lost)]
        for side, effects in enumerate(sides):
            for effect in effects:
                budget.check_cancelled()
                entries[effect.change.axiom] = self._entry(effect)
                for axiom in effect.causes or (None,):
                    alone = (None, axiom) if side else (axiom, None)
                    groups[edits.get(alone, alone)][side].append(effect)
        causes = [self._cause(edit, *group, entries) for edit, group in groups.items()]
        causes.sort(key=_cause_order)
        gains, losses = (tuple(entries[each.change.axiom] for each in side) for side in sides)
        return view._replace(causes=tuple(causes), gained=gains, lost=losses)

    def explanation(
        self, goal: LogicalAxiom, justification: Justification, budget: Budget
    ) -> Explanation:
        """Of an entailment of the baseline."""
        verbalized = self._context.verbalizations.fresh(goal, justification, budget)
        naming = self.naming_of(goal, *justification)
        worded = WordedExplanation.of(verbalized, goal, naming)
        explanation = worded.placed(self._old_places, lambda _: False)
        steps = (
            step._replace(note="removed") if step.axiom in self._baseline.removed else step
            for step in explanation.steps
        )
        return explanation._replace(steps=tuple(steps))

    def naming_of(self, *axioms: LogicalAxiom) -> Naming:
        """An entity that is gone has its label only in the old text."""
        present = self._context.project.all_entities
        named = (each for axiom in axioms for each in signature(axiom) if is_classified(each))
        naming = self._context.naming if all(e in present for e in named) else self._old_naming
        return naming.among(axioms)

    @cached_property
    def _old_naming(self) -> Naming:
        project = self._baseline.old_project
        return Naming(project, self._context.options.languages) if project else self._context.naming

    def _edits(self) -> dict[_Edit, _Edit]:
        """Where just one axiom of a kind about an entity came and one went, it was rewritten."""
        alike: defaultdict[object, tuple[list[LogicalAxiom], ...]] = defaultdict(lambda: ([], []))
        for side, axioms in enumerate((self._baseline.new, self._baseline.removed)):
            for axiom in axioms:
                alike[type(axiom), _subject(axiom)][side].append(axiom)
        pairs = [(new[0], old[0]) for new, old in alike.values() if len(new) == len(old) == 1]
        return {alone: pair for pair in pairs for alone in ((pair[0], None), (None, pair[1]))}

    def _entry(self, effect: Effect) -> DiffEntry:
        change = effect.change
        naming, text = self.naming_of(change.axiom), ""
        if change.parent is NOTHING:
            text = f"{naming.name(change.subject)} is unsatisfiable"
        return DiffEntry(
            change.axiom,
            text or naming.text(change.axiom),
            place_of(change.subject, self._context),
            effect.is_stated,
            len(change.entities.keys() - set(signature(change.axiom))),
            change.implied,
            tuple(map(self._view, sorted(effect.causes, key=sort_key))),
        )

    def _view(self, axiom: LogicalAxiom) -> AxiomView:
        if axiom not in self._views:
            places = self._old_places if axiom in self._baseline.removed else self._context.places
            runs, location = self.naming_of(axiom).runs(axiom), places.of(axiom)
            is_new, note = (
                axiom in self._baseline.new,
                "removed" * (axiom in self._baseline.removed),
            )
            self._views[axiom] = AxiomView(axiom, runs, location, location, 0, is_new, note)
        return self._views[axiom]

    def _cause(
        self,
        edit: _Edit,
        gained: list[Effect],
        lost: list[Effect],
        entries: dict[LogicalAxiom, DiffEntry],
    ) -> Cause:
        added, removed = (self._view(axiom) if axiom else None for axiom in edit)
        phrases = (self._phrase(gained, is_gain=True), self._phrase(lost, is_gain=False))
        return Cause(
            added,
            removed,
            added.location if added else self._place_of_subject(edit[1]),
            " and ".join(filter(None, phrases)),
            tuple(entries[each.change.axiom] for each in gained),
            tuple(entries[each.change.axiom] for each in lost),
            len(_union(each.change.entities for each in gained)),
            len(_union(each.change.entities for each in lost)),
        )

    def _place_of_subject(self, axiom: LogicalAxiom | None) -> Location | None:
        """What is left of a removed axiom is the definition of some entity that it named."""
        if axiom is None or not self._context.options.expects_edits:
            return None
        named = filter(is_classified, (*filter(None, [_subject(axiom)]), *signature(axiom)))
        return next(filter(None, map(self._context.places.definition, named)), None)

    def _phrase(self, effects: list[Effect], *, is_gain: bool) -> str:
        """Says what happens to the most entities. Anything unsatisfiable comes first."""
        by_parent: defaultdict[Entity | None, list[DirectChange]] = defaultdict(list)
        for effect in effects:
            by_parent[effect.change.parent].append(effect.change)
        if not by_parent:
            return ""
        moved = {
            parent: _union(each.moved for each in group) for parent, group in by_parent.items()
        }
        parent = max(by_parent, key=lambda e: (e is NOTHING, e is None, len(moved[e])))
        axiom = by_parent[parent][0].axiom
        naming = self.naming_of(axiom)
        if parent is None:
            names = naming.sentence(some_of(axiom.parts))
            return f"makes {names} equivalent" if is_gain else f"ends the equivalence of {names}"
        subjects = how_many(moved[parent], naming)
        if parent is NOTHING:
            return f"makes {subjects} {'unsatisfiable' if is_gain else 'satisfiable'}"
        return f"moves {subjects} {'into' if is_gain else 'out of'} {naming.name(parent)}"


def _subject(axiom: LogicalAxiom) -> Entity | None:
    """The entity in whose frame the axiom would stand."""
    kind = NamedIndividual if isinstance(axiom, Assertion) else Entity
    parts = (
        axiom.parts if isinstance(axiom, Assertion) or len(axiom.fields) == 1 else axiom.parts[:1]
    )
    return next((part for part in parts if isinstance(part, kind)), None)


def _union(groups: Iterable[Collection[Entity]]) -> set[Entity]:
    return {entity for group in groups for entity in group}


def _biggest_first(effect: Effect) -> tuple[int, str]:
    return -len(effect.change.entities), sort_key(effect.change.axiom)


def _cause_order(cause: Cause) -> tuple[int, tuple[Location, ...], str]:
    axiom = cause.added or cause.removed
    places = (cause.location,) if cause.location else ()
    return -cause.gains - cause.losses, places, axiom.text if axiom else ""
