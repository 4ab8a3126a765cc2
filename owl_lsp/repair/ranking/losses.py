"""What changes lose, as the reasoner confirms it.

An unsatisfiable class entails everything, so the present ontology cannot tell what held of it.
The baseline can, and without one, the ontology as another repair would leave it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import without_abox
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.model.terms import subterms
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.answers import INCONSISTENCY, TypeBounds
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox
from owl_lsp.repair.decisions import decided
from owl_lsp.repair.ranking.guards import is_guard
from owl_lsp.repair.ranking.impact import MOST_SUSPECTS, Impact, suspects, told_hierarchy_of
from owl_lsp.repair.ranking.subjects import affected, members, membership
from owl_lsp.repair.ranking.told_hierarchy import (
    Node,
    ToldHierarchy,
    only_forbids,
)
from owl_lsp.repair.results import Plan
from owl_lsp.repair.settings import History, RepairSettings

_MOST_SET_ASIDE = 8
"""So many justifications are broken, beside all disjointness, to see past a contradiction."""


class Effort(NamedTuple):
    """How far to measure. Invariant: the counts are the limit, and the seconds a last resort."""

    subjects: int
    disjoint_pairs: int
    seconds: float
    settles_doubts: bool = True
    """Whether to test the classes that a model of the subject leaves open."""


QUICK = Effort(10, 16, 2.0, settles_doubts=False)
EXACT = Effort(10, 16, 2.0)
THOROUGH = Effort(100, 100, 5.0)


def measure(
    changes: Sequence[Change],
    whole: ReasonerView,
    hierarchy: ToldHierarchy,
    history: History,
    budget: Budget,
    effort: Effort,
) -> Impact:
    """The subsumptions, disjointness, types and guards that held before and do not after."""
    stated = {axiom for change in changes for axiom in change.new}
    keeps_baseline = all(old in history.new for old, _ in changes) and stated.issuperset(
        history.removed
    )
    if keeps_baseline and all(axiom in history.removed for axiom in stated):
        # Every axiom of the baseline is there, so all that followed from it still does.
        return Impact((), is_all=True, is_against_baseline=True)
    measurement = _Measurement(changes, whole, hierarchy, budget.within(effort.seconds), effort)
    is_finished = True
    try:
        measurement.run(history)
    except UndecidedError:
        measurement.is_all = is_finished = False
    if keeps_baseline:
        return Impact((), True, tuple(measurement.gained), is_against_baseline=True)
    return Impact(
        tuple(dict.fromkeys([*measurement.guards, *measurement.lost])),
        measurement.is_all,
        tuple(measurement.gained),
        len(measurement.guards),
        measurement.is_against_baseline,
        is_finished,
    )


def with_losses(plan: Plan, whole: ReasonerView, settings: RepairSettings, budget: Budget) -> Plan:
    """Adds what the steps lose together, and gives each step the share that it accounts for."""
    if not plan.steps:
        return plan
    hierarchy = told_hierarchy_of(whole, settings)
    impact = measure(plan.changes, whole, hierarchy, settings.history, budget, THOROUGH)
    if not (impact.is_finished or impact.lost):
        impact = measure(plan.changes, whole, hierarchy, settings.history, budget, QUICK)
    steps = []
    for step in plan.steps:
        own = set(suspects(hierarchy, step.changes).lost if len(plan.steps) > 1 else impact.lost)
        own.update(change.old for change in step.changes)
        defined = {old.parts[0] for old, _ in step.changes if type(old) is ax.EquivalentClasses}
        own.update(each for each in impact.lost if _superclass_in(each) in defined)
        steps.append(step._replace(lost=tuple(filter(own.__contains__, impact.lost))))
    return plan._replace(
        steps=tuple(steps),
        lost=impact.lost,
        lost_is_all=impact.is_all,
        gained=impact.gained,
        is_measured=impact.is_finished or bool(impact.lost),
        is_against_baseline=impact.is_against_baseline,
    )


class _Measurement:
    """Its lists hold what was confirmed so far, even if the time runs out."""

    def __init__(
        self,
        changes: Sequence[Change],
        whole: ReasonerView,
        hierarchy: ToldHierarchy,
        budget: Budget,
        effort: Effort,
    ) -> None:
        self.lost: list[LogicalAxiom] = []
        self.guards: list[LogicalAxiom] = []
        self.gained: list[LogicalAxiom] = []
        self.is_against_baseline = False
        self._changes = changes
        self._whole = whole
        self._hierarchy = hierarchy
        self._budget = budget
        self._effort = effort
        self._subjects, self.is_all = affected(hierarchy, changes, effort.subjects)
        is_sample = not (self.is_all or effort.settles_doubts)
        if is_sample and all(only_forbids(old) for old, _ in changes):
            # Few subsumptions follow from a disjointness, so a mere sample is not worth its time.
            self._subjects = []
        estimate = suspects(hierarchy, changes, MOST_SUSPECTS + effort.disjoint_pairs)
        pairs = [each for each in estimate.lost if isinstance(each, ax.DisjointClasses)]
        guards = [old for old, _ in changes if is_guard(old)]
        most = effort.disjoint_pairs
        self.is_all = self.is_all and estimate.is_all and max(len(pairs), len(guards)) <= most
        self._pairs: list[LogicalAxiom] = [*pairs[:most]]
        self._guards = guards[:most]

    def run(self, history: History) -> None:
        budget, changes = self._budget, self._changes
        new_axioms = [axiom for change in changes for axiom in change.new]
        terms = [*self._subjects, *self._pairs, *self._guards, *new_axioms]
        sandbox = Sandbox.over_module(self._whole, terms, budget)
        is_consistent = not self._whole.inconsistency(budget).entailed
        self.is_all = self.is_all and is_consistent
        now = self._types_in(self._whole, self._subjects) if is_consistent else {}
        before = self._in_baseline(sandbox, history) if history.new or history.removed else {}
        for subject, known in now.items():
            if subject in before:
                # What the edit itself gave up is not lost by its repair.
                old = before[subject]
                known = TypeBounds(known.certain & old.certain, known.possible & old.possible)
            before[subject] = known
        hidden = [each for each in self._subjects if each not in before]
        before.update(self._beneath_contradiction(sandbox, hidden))
        sandbox.suppose(changes)
        changed = sandbox
        if not is_consistent and sandbox.inconsistency(budget).entailed:
            changed = without_abox(sandbox)
            before = {each: before[each] for each in before if isinstance(each, ex.Class)}
        if changed.inconsistency(budget).entailed:
            self.is_all = False
            return
        self.guards += (each for each in self._guards if not self._holds(each, changed))
        for subject in filter(before.__contains__, self._subjects):
            self._compare(subject, before[subject], changed)
            if new_axioms and subject in now:
                self._find_gains(subject, now[subject], changed)
        self.lost += (each for each in self._pairs if not self._holds(each, changed))

    def _in_baseline(self, sandbox: Sandbox, history: History) -> dict[Node, TypeBounds]:
        """The types there. The pairs and guards that did not hold there are dropped."""
        sandbox.suppose([*map(Change, history.new)], history.removed)
        if sandbox.inconsistency(self._budget).entailed:
            return {}
        found = self._types_in(sandbox, self._subjects)
        self._pairs = [each for each in self._pairs if self._holds(each, sandbox)]
        self._guards = [each for each in self._guards if self._holds(each, sandbox)]
        self.is_against_baseline = len(found) == len(self._subjects)
        return found

    def _beneath_contradiction(
        self, sandbox: Sandbox, subjects: Sequence[Node]
    ) -> dict[Node, TypeBounds]:
        """The stated types, with those that follow if other axioms give way to the changed ones."""
        if not subjects:
            return {}
        sandbox.suppose(())
        changed = {change.old for change in self._changes}
        aside = [each for each in sandbox.axioms if only_forbids(each) and each not in changed]
        goals = (INCONSISTENCY, *(ax.SubClassOf(members(each), NOTHING) for each in subjects))
        sandbox.suppose([*map(Change, aside)])
        for goal in goals:
            for _ in range(_MOST_SET_ASIDE):
                answer = sandbox.entails(goal, self._budget)
                negative = [a for a in answer.trace if a not in changed and _can_clash(a)]
                if not negative:
                    break
                aside += negative
                sandbox.suppose([*map(Change, aside)])
        found = {}
        for subject in subjects:
            above = self._hierarchy.ancestors(subject)
            types = frozenset(each for each in above if isinstance(each, ex.Class))
            inferred = sandbox.type_bounds(members(subject), self._budget)
            certain, possible = inferred or (types, types)
            found[subject] = TypeBounds(types | certain, types | possible)
        return found

    def _compare(self, subject: Node, before: TypeBounds, changed: Sandbox) -> None:
        if not before.possible:
            return
        after = changed.types(members(subject), self._budget, before.certain)
        # A class that stays unsatisfiable goes on entailing everything.
        if after is not None:
            self.lost += _memberships(subject, before.certain - after)
            self.is_all = self.is_all and before.certain == before.possible

    def _find_gains(self, subject: Node, now: TypeBounds, changed: Sandbox) -> None:
        if after := changed.type_bounds(members(subject), self._budget):
            self.gained += _memberships(subject, after.certain - now.possible)

    def _types_in(self, reasoner: ReasonerView, subjects: Iterable[Node]) -> dict[Node, TypeBounds]:
        """Of those that are satisfiable."""
        found = {}
        for subject in subjects:
            if self._effort.settles_doubts:
                if (types := reasoner.types(members(subject), self._budget)) is not None:
                    found[subject] = TypeBounds(types, types)
            elif bounds := reasoner.type_bounds(members(subject), self._budget):
                found[subject] = bounds
        return found

    def _holds(self, axiom: LogicalAxiom, reasoner: ReasonerView) -> bool:
        return decided(reasoner.entails(axiom, self._budget))


def _can_clash(axiom: LogicalAxiom) -> bool:
    """Whether it rules something out, as an axiom that only classifies does not."""
    if isinstance(axiom, ax.ObjectPropertyDomain | ax.ObjectPropertyRange | ax.DataPropertyDomain):
        return any(isinstance(part, _NEGATIVE) for part in subterms(axiom))
    return (
        is_guard(axiom)
        or isinstance(axiom, _DENIALS)
        or any(part is NOTHING or isinstance(part, _NEGATIVE) for part in subterms(axiom))
    )


def _superclass_in(lost: LogicalAxiom) -> ex.ClassExpression | None:
    match lost:
        case ax.SubClassOf(_, above) | ax.ClassAssertion(above, _):
            return above
    return None


def _memberships(subject: Node, classes: Iterable[ex.Class]) -> list[LogicalAxiom]:
    return [membership(subject, each) for each in sorted(classes, key=sort_key)]


_NEGATIVE = (
    ex.ObjectComplementOf,
    ex.ObjectMaxCardinality,
    ex.ObjectExactCardinality,
    ex.DataMaxCardinality,
    ex.DataExactCardinality,
    ex.DataAllValuesFrom,
)
_DENIALS = (
    ax.DifferentIndividuals,
    ax.NegativeObjectPropertyAssertion,
    ax.NegativeDataPropertyAssertion,
)
