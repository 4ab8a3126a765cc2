"""What changes lose: subsumptions, disjointness and types (Kalyanpur 2006, 6.3.1)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import without_abox
from owl_lsp.explain.names import names_in
from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.model.terms import Term, subterms
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.answers import TypeBounds
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox
from owl_lsp.repair.decisions import decided
from owl_lsp.repair.ranking.told_hierarchy import (
    ChangedToldHierarchy,
    Node,
    ToldHierarchy,
    index_of,
    links_of,
    only_forbids,
    walk,
)
from owl_lsp.repair.results import Plan
from owl_lsp.repair.settings import RepairSettings

MOST_SUSPECTS = 60
_HUB = 5
"""Of a name with more axioms than this for each wanted subject, only so many are read."""
_WORK_FOR_SUBJECT = 20
"""An estimate takes fewer subjects where they have many more ancestors than this."""


class Impact(NamedTuple):
    lost: tuple[LogicalAxiom, ...]
    is_all: bool
    gained: tuple[LogicalAxiom, ...] = ()
    """Changing a definition can make more things fit it."""

    @property
    def remark(self) -> Sentence:
        """For the end of a title."""
        gains = f"; adds at least {len(self.gained):,}" if self.gained else ""
        if not self.lost:
            return (f" (no loss found{gains}{' new' * bool(gains)})",)
        noun = "entailment" if len(self.lost) == 1 else "entailments"
        return (f" (loses {'' if self.is_all else 'at least '}{len(self.lost):,} {noun}{gains})",)


class Effort(NamedTuple):
    """How far to measure. The counts are the limit, and the seconds only a last resort."""

    subjects: int
    disjoint_pairs: int
    seconds: float
    settles_doubts: bool = True
    """Whether to test the classes that a model of the subject leaves open."""


QUICK = Effort(10, 16, 0.5, settles_doubts=False)
EXACT = Effort(10, 16, 0.5)
THOROUGH = Effort(100, 100, 3.0)


def suspects(
    hierarchy: ToldHierarchy, changes: Sequence[Change], most: int = MOST_SUSPECTS
) -> Impact:
    """What the stated hierarchy shows before the changes and not after. It takes no reasoning."""
    cut = _cut_nodes(changes)
    after = ChangedToldHierarchy(hierarchy, changes if cut else ())
    below = walk(cut, lambda each: sorted(hierarchy.children(each), key=sort_key))
    found: dict[LogicalAxiom, None] = {}
    work = 0
    for subject in filter(_is_subject, below):
        work += _WORK_FOR_SUBJECT + len(hierarchy.ancestors(subject))
        found.update(dict.fromkeys(islice(_lost_by(subject, hierarchy, after), most - len(found))))
        if len(found) == most or work > most * _WORK_FOR_SUBJECT:
            return Impact(tuple(found), False)
    return Impact(tuple(found), True)


def measure(
    changes: Sequence[Change],
    whole: ReasonerView,
    hierarchy: ToldHierarchy,
    budget: Budget,
    effort: Effort,
) -> Impact:
    """Each loss is confirmed by the reasoner. Of an unsatisfiable class, only what the stated
    hierarchy shows counts as having held. In an inconsistent ontology, that is so of individuals,
    and classes are judged without the assertions."""
    budget = budget.within(effort.seconds)
    subjects, is_all = _affected(hierarchy, changes, effort.subjects)
    if not (is_all or effort.settles_doubts) and all(only_forbids(old) for old, _ in changes):
        # Few subsumptions follow from a disjointness, so a mere sample is not worth its time.
        subjects = []
    estimate = suspects(hierarchy, changes, MOST_SUSPECTS + effort.disjoint_pairs)
    pairs = [each for each in estimate.lost if isinstance(each, ax.DisjointClasses)]
    is_all = is_all and estimate.is_all and len(pairs) <= effort.disjoint_pairs
    pairs = pairs[: effort.disjoint_pairs]
    lost: list[LogicalAxiom] = []
    gained: list[LogicalAxiom] = []
    try:
        new_axioms = (axiom for change in changes for axiom in change.new)
        sandbox = Sandbox.over_module(whole, [*subjects, *pairs, *new_axioms], budget)
        is_sound = not whole.inconsistency(budget).entailed
        is_all = is_all and is_sound
        general = whole if is_sound else without_abox(sandbox)
        before = {
            each: _bounds(each, general if isinstance(each, ex.Class) else whole, effort, budget)
            for each in subjects
        }
        with sandbox.assume(changes):
            changed = sandbox
            if not is_sound and changed.inconsistency(budget).entailed:
                changed = without_abox(changed)
                before = {each: before[each] for each in before if isinstance(each, ex.Class)}
            for subject, known in before.items():
                above, perhaps = known or _stated_bounds(subject, hierarchy)
                # A class that stays empty goes on entailing everything.
                if perhaps and (after := _bounds(subject, changed, effort, budget, perhaps)):
                    gone = above - after.possible
                    lost += _memberships(subject, gone)
                    is_all = is_all and perhaps - after.certain == gone
                    if known and is_sound and any(new for _, new in changes):
                        if effort.settles_doubts:
                            after = _bounds(subject, changed, QUICK, budget) or after
                        gained += _memberships(subject, after.certain - perhaps)
            lost += (pair for pair in pairs if not decided(changed.entails(pair, budget)))
    except UndecidedError:
        is_all = False
    return Impact(tuple(lost), is_all, tuple(gained))


def with_losses(plan: Plan, whole: ReasonerView, settings: RepairSettings, budget: Budget) -> Plan:
    """Adds what the steps lose together, and gives each step the share that it accounts for."""
    if not plan.steps:
        return plan
    hierarchy = told_hierarchy_of(whole, settings)
    impact = measure(plan.changes, whole, hierarchy, budget, THOROUGH)
    steps = []
    for step in plan.steps:
        own = set(suspects(hierarchy, step.changes).lost if len(plan.steps) > 1 else impact.lost)
        steps.append(step._replace(lost=tuple(filter(own.__contains__, impact.lost))))
    lost, is_all, gained = impact
    return plan._replace(steps=tuple(steps), lost=lost, lost_is_all=is_all, gained=gained)


def told_hierarchy_of(reasoner: ReasonerView, settings: RepairSettings) -> ToldHierarchy:
    return settings.hierarchy or ToldHierarchy(index_of(reasoner.axioms))


def _cut_nodes(changes: Sequence[Change]) -> list[Node]:
    """Those that lose a parent or a rival."""
    nodes: set[Node] = set()
    for old, new in changes:
        edges, apart = links_of(old)
        remaining = [links_of(axiom) for axiom in new]
        kept = {edge for each in remaining for edge in each.edges}
        nodes.update(edge[0] for edge in edges if edge not in kept)
        groups = [group for each in remaining for group in each.apart]
        for group in apart:
            # A pair that loses its disjointness has a member outside the largest remnant.
            remnant = max((set(group).intersection(each) for each in groups), key=len, default=())
            nodes.update(each for each in group if each not in remnant)
    return sorted(nodes, key=sort_key)


def _lost_by(
    subject: Node, before: ToldHierarchy, after: ChangedToldHierarchy
) -> Iterator[LogicalAxiom]:
    above, still_above = before.ancestors(subject), after.ancestors(subject)
    for each in sorted(above - still_above, key=sort_key):
        if isinstance(each, ex.Class):
            yield _membership(subject, each)
    if isinstance(subject, ex.Class):
        told_disjoints = set[Node]().union(*map(before.told_disjoints, above))
        still_disjoint = set[Node]().union(*map(after.told_disjoints, still_above))
        for disjoint in sorted(told_disjoints - still_disjoint, key=sort_key):
            is_implied = not still_disjoint.isdisjoint(after.ancestors(disjoint))
            if not (is_implied or before.are_in_line(subject, disjoint)):
                assert isinstance(disjoint, ex.Class)
                yield ax.DisjointClasses((subject, disjoint))


def _affected(
    hierarchy: ToldHierarchy, changes: Sequence[Change], most: int
) -> tuple[list[Node], bool]:
    """The nearest subjects that the changes can concern, and whether those are all."""
    is_local = all(_is_local(change.old) for change in changes)

    def users(name: Node) -> list[Node]:
        nonlocal is_local
        assert isinstance(name, ex.Entity)
        axioms = [each for each in hierarchy.using(name) if not only_forbids(each)]
        is_local = is_local and len(axioms) <= _HUB * most and all(map(_is_local, axioms))
        axioms = axioms[: _HUB * most]
        below = {low for axiom in axioms for low, high in links_of(axiom).edges if high is name}
        found = {each for axiom in axioms for each in _triggers(axiom)}
        return sorted(found, key=lambda each: (each not in below, sort_key(each)))

    starts = {name for change in changes for name in _triggers(change.old)}
    names = walk(sorted(starts, key=sort_key), users)
    subjects = list(islice(filter(_is_subject, names), most + 1))
    return subjects[:most], is_local and len(subjects) <= most


def _triggers(axiom: LogicalAxiom) -> list[ex.Entity]:
    """The names without whose members the axiom says nothing."""
    return [name for side in _conditions(axiom) for name in names_in(side)]


def _conditions(axiom: LogicalAxiom) -> Iterable[Term]:
    if isinstance(axiom, ax.Assertion):
        return [part for part in subterms(axiom) if isinstance(part, ex.Individual)]
    is_symmetric = any(isinstance(field, tuple) for field in axiom.fields)
    return axiom.parts if is_symmetric else axiom.parts[:1]


def _is_local(axiom: LogicalAxiom) -> bool:
    """False if it may hold of things that none of its names describes."""
    return not isinstance(axiom, ax.ReflexiveObjectProperty) and not any(
        side is THING or any(isinstance(part, _UNIVERSAL) for part in subterms(side))
        for side in _conditions(axiom)
    )


def _is_subject(node: Node) -> bool:
    return isinstance(node, ex.Class | ex.NamedIndividual)


def _bounds(
    subject: Node,
    reasoner: ReasonerView,
    effort: Effort,
    budget: Budget,
    among: frozenset[ex.Class] | None = None,
) -> TypeBounds | None:
    if not effort.settles_doubts:
        return reasoner.type_bounds(_members(subject), budget)
    found = reasoner.types(_members(subject), budget, among)
    return None if found is None else TypeBounds(found, found)


def _stated_bounds(subject: Node, hierarchy: ToldHierarchy) -> TypeBounds:
    stated = frozenset(each for each in hierarchy.ancestors(subject) if isinstance(each, ex.Class))
    return TypeBounds(stated, stated)


def _members(subject: Node) -> ex.ClassExpression:
    if isinstance(subject, ex.Individual):
        return ex.ObjectOneOf((subject,))
    assert isinstance(subject, ex.Class)
    return subject


def _memberships(subject: Node, classes: Iterable[ex.Class]) -> list[LogicalAxiom]:
    return [_membership(subject, each) for each in sorted(classes, key=sort_key)]


def _membership(subject: Node, above: ex.Class) -> LogicalAxiom:
    if isinstance(subject, ex.Individual):
        return ax.ClassAssertion(above, subject)
    return ax.SubClassOf(_members(subject), above)


_UNIVERSAL = (
    ex.ObjectComplementOf,
    ex.ObjectAllValuesFrom,
    ex.DataAllValuesFrom,
    ex.ObjectMaxCardinality,
    ex.DataMaxCardinality,
)
