"""The removals and rewrites that could end a conflict, each with its cost."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.verbalization.sentence import Sentence, listed
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.reasoning.sandbox import ReasonerView
from owl_lsp.repair.decisions import follows
from owl_lsp.repair.ranking.costs import Costs, Tier
from owl_lsp.repair.ranking.evidence import Evidence, EvidenceFinder, total_weight
from owl_lsp.repair.ranking.guards import is_guard
from owl_lsp.repair.ranking.impact import MOST_SUSPECTS, Impact, suspects, told_hierarchy_of
from owl_lsp.repair.ranking.reasons import reason_for
from owl_lsp.repair.rewrites.context import Proposal, RewriteContext
from owl_lsp.repair.rewrites.pitfalls import HIGHEST_PRICE, PITFALLS, Pitfall
from owl_lsp.repair.rewrites.rewrites import directions, removal, removing
from owl_lsp.repair.settings import RepairSettings
from owl_lsp.repair.side_effects import Tests

MOST_STUDIED = 60
"""So many axioms of one conflict are studied, since each takes time in the conflict's length."""
_LONGEST = 12
"""An axiom that this many rewrites in a row have not cleared is removed."""


@dataclass(eq=False)
class RepairOperation:
    """One remedy. Invariant: operations that are chosen together change different axioms."""

    changes: tuple[Change, ...]
    title: Sentence
    price: float
    cost: float
    repeated_cost: float
    """What it costs beside another operation of its kind."""
    tier: Tier
    evidence: Sequence[Evidence]
    reason: Sentence
    suspects: Impact
    """What it seems to lose."""
    earlier: tuple[RepairOperation, ...] = ()
    """The operations whose results it rewrites further."""

    @cached_property
    def new_for(self) -> dict[LogicalAxiom, tuple[LogicalAxiom, ...]]:
        return dict(self.changes)

    @cached_property
    def kind(self) -> Hashable:
        """Operations that undo mistakes of one kind share it. None if there is no telling."""
        return next((each.kind for each in self.evidence if each.kind), None)

    @cached_property
    def order(self) -> tuple[Tier, float, list[str]]:
        old, new = min(self.changes, key=lambda change: sort_key(change.old))
        return self.tier, round(self.cost, 9), [sort_key(each) for each in (old, *new)]

    def add_cost(self, cost: float) -> None:
        self.cost += cost
        self.repeated_cost += cost
        vars(self).pop("order", None)

    def comes_from(self, other: RepairOperation) -> bool:
        """Rewriting it into such an operation would go round in a circle."""
        reached = [self]
        for operation in reached:
            reached += (each for each in operation.earlier if each not in reached)
        return other in reached

    def goes_beyond(self, other: RepairOperation) -> bool:
        """Whether it can take the other's place and still end what that ends."""
        removes_all = all(self.new_for.get(old) == () for old in other.new_for)
        return removes_all or other in self.earlier


class Conflict:
    """A justification of an unwanted entailment, found while some operations were assumed.

    Invariant: `axioms` entail the goal, and each is the form of one stated axiom.
    """

    def __init__(
        self,
        goal: LogicalAxiom,
        axioms: Iterable[LogicalAxiom],
        applied: Iterable[RepairOperation] = (),
    ) -> None:
        self.goal = goal
        self.axioms = sorted(axioms, key=sort_key)
        self.via: dict[LogicalAxiom, RepairOperation] = {}
        """For a stated axiom that had been rewritten, the operation that did so."""
        sources = {axiom: axiom for axiom in self.axioms}
        for operation in applied:
            for old, new in operation.changes:
                for axiom in sources.keys() & new:
                    sources[axiom], self.via[old] = old, operation
        self.forms = {source: axiom for axiom, source in sources.items()}
        """For each stated axiom, what it had become."""


class RepairOperations:
    """The operations against conflicts. Invariant: each is made once, and compares by identity."""

    def __init__(
        self,
        reasoner: ReasonerView,
        settings: RepairSettings,
        frequency: Mapping[LogicalAxiom, int],
        budget: Budget,
        *,
        for_plan: bool = False,
    ) -> None:
        """An operation for a plan changes no more axioms than it must."""
        self.hierarchy = told_hierarchy_of(reasoner, settings)
        self.costs = Costs(settings, self.hierarchy, frequency, for_plan)
        self._evidence = EvidenceFinder(self.hierarchy, settings, for_plan)
        self.tests = Tests(reasoner, settings, budget)
        self._strategy = reasoner.strategy
        self._settings = settings
        self._budget = budget
        self._for_plan = for_plan
        self._frequency = frequency
        self._made: dict[frozenset[Change], RepairOperation] = {}
        self._touching: defaultdict[LogicalAxiom, list[RepairOperation]] = defaultdict(list)
        self._suspects: dict[Conflict, list[LogicalAxiom]] = {}
        self._studied: set[tuple[Conflict, LogicalAxiom]] = set()
        self._verdicts: dict[tuple[RepairOperation, Conflict], bool] = {}
        self._surpluses: dict[frozenset[RepairOperation], float] = {}

    def against(
        self, conflict: Conflict, only: Collection[LogicalAxiom] | None = None
    ) -> list[RepairOperation]:
        """Those that end it, the cheapest first. With `only`, no other axiom is studied now."""
        if only is None and conflict not in self._suspects:
            self._suspects[conflict] = self._likeliest(conflict)
        for source in self._suspects[conflict] if only is None else only:
            self.of(source, conflict)
        found = {each for source in conflict.forms for each in self._touching.get(source, ())}
        return sorted((each for each in found if self.ends(each, conflict)), key=lambda m: m.order)

    def of(self, source: LogicalAxiom, conflict: Conflict) -> Sequence[RepairOperation]:
        """All that change the axiom, with those that this conflict suggests. Some may not help."""
        if (conflict, source) not in self._studied and not self._settings.keep(source):
            self._budget.check()
            self._studied.add((conflict, source))
            for pitfall, proposal in self._proposals(source, conflict):
                self._make(pitfall, proposal, source, conflict)
        return self._touching[source]

    def ends(self, operation: RepairOperation, conflict: Conflict) -> bool:
        touched = [source for source in conflict.forms if source in operation.new_for]
        new = [axiom for source in touched for axiom in operation.new_for[source]]
        if not new:
            return bool(touched)
        if (operation, conflict) not in self._verdicts:
            gone = {conflict.forms[source] for source in touched}
            rest = [axiom for axiom in conflict.axioms if axiom not in gone]
            self._verdicts[operation, conflict] = not follows(
                conflict.goal, [*rest, *new], self._strategy, self._budget
            )
        return self._verdicts[operation, conflict]

    def unforeseen(self, operations: Iterable[RepairOperation], measured: Impact) -> float:
        """The cost of what the reasoner found beyond the estimate. A gain counts double."""
        suspected = {each for operation in operations for each in operation.suspects.lost}
        of_losing, count = self.costs.of_losing, self.costs.count_sound
        more = max(0.0, of_losing(count(measured.lost)) - of_losing(count(suspected)))
        return more + 2 * of_losing(len(measured.gained))

    def hypothetical(self, source: LogicalAxiom, conflict: Conflict) -> list[RepairOperation]:
        """What could be done to an axiom if it might be changed. None of these may be chosen."""
        return [
            self._operation(pitfall, step.title, step.changes, _price(pitfall, step), conflict)
            for pitfall, step in self._proposals(source, conflict)
            if len(step.changes) == 1
        ]

    def surplus(self, operations: Collection[RepairOperation]) -> float:
        """The cost of what the operations lose only together."""
        known = frozenset(operation for operation in operations if operation.suspects.is_all)
        if len(known) > 1 and known not in self._surpluses:
            apart = {each for operation in known for each in operation.suspects.lost}
            together = suspects(self.hierarchy, changes_of(known), len(apart) + MOST_SUSPECTS)
            self._surpluses[known] = self.costs.of_losing(len(set(together.lost) - apart))
        return self._surpluses.get(known, 0.0)

    def _likeliest(self, conflict: Conflict) -> list[LogicalAxiom]:
        """Of a very long conflict, only those that the quick evidence singles out."""
        sources = [each for each in conflict.forms if not self._settings.keep(each)]
        if len(sources) <= MOST_STUDIED:
            return sources

        def doubt(source: LogicalAxiom) -> tuple[Tier, bool, float, int]:
            changes = [Change(source)]
            weight = total_weight(self._evidence.of(changes, ()))
            frequency = self._frequency.get(source, 0)
            return self.costs.tier(changes), not is_guard(source), weight, -frequency

        return sorted(sources, key=doubt)[:MOST_STUDIED]

    def _proposals(
        self, source: LogicalAxiom, conflict: Conflict
    ) -> Iterator[tuple[Pitfall, Proposal]]:
        axiom, history = conflict.forms[source], self._settings.history
        others = [each for each in conflict.axioms if each is not axiom]
        replaced = history.removed if axiom in history.new else ()
        context = RewriteContext(axiom, others, conflict.goal, self.hierarchy, replaced)
        is_mapping = source in self._settings.mappings
        is_exhausted = source in conflict.via and len(conflict.via[source].earlier) > _LONGEST
        may_rewrite = not (is_exhausted or source in self._settings.remove)
        for pitfall in PITFALLS:
            if (may_rewrite or pitfall.remedy is removal) and pitfall.sign(context):
                for proposal in pitfall.remedy(context):
                    if not is_mapping or proposal in (removing(axiom), *directions(axiom)):
                        yield pitfall, proposal

    def _make(
        self, pitfall: Pitfall, step: Proposal, source: LogicalAxiom, conflict: Conflict
    ) -> None:
        via, price = conflict.via.get(source), _price(pitfall, step)
        title, changes = step[:2] if via is None else _continued(via, source, step)
        if not self._is_allowed(step, changes, via):
            return
        earlier = () if via is None else (*via.earlier, via)
        if known := self._made.get(frozenset(changes)):
            if via is not None and not via.comes_from(known):
                known.earlier = tuple(dict.fromkeys((*known.earlier, *earlier)))
            return
        if via is not None and any(new for _, new in changes) and not step.is_vacuous:
            # However often it is rewritten, an axiom is better kept than removed.
            price = min(via.price + price, HIGHEST_PRICE - 1 / (1 + len(earlier)))
        operation = self._operation(pitfall, title, changes, price, conflict)
        operation.earlier = earlier
        self._made[frozenset(changes)] = operation
        for change in changes:
            self._touching[change.old].append(operation)

    def _operation(
        self,
        pitfall: Pitfall,
        title: Sentence,
        changes: tuple[Change, ...],
        price: float,
        conflict: Conflict,
    ) -> RepairOperation:
        history, tier = self._settings.history, self.costs.tier(changes)
        rivals = sum(source in history.new for source in conflict.forms) - len(changes)
        if tier.is_old or rivals or history.removed:
            lost = suspects(self.hierarchy, changes)
        else:
            # Nothing of the baseline rests on it, and no other axiom of its tier competes.
            lost = Impact((), is_all=False)
        evidence = self._evidence.of(changes, conflict.axioms)
        mended = self.tests.likely_mended(changes)
        cost = self.costs.of(price, evidence, changes, lost.lost, mended)
        reason = reason_for(changes, evidence, pitfall.reason, mended, self._settings)
        return RepairOperation(changes, title, price, *cost, tier, evidence, reason, lost)

    def _is_allowed(
        self, step: Proposal, changes: Sequence[Change], via: RepairOperation | None
    ) -> bool:
        settings = self._settings
        if any(old in new for old, new in changes):
            return False
        if len(step.changes) > 1:
            if via is not None or (self._for_plan and not step.suits_plans):
                return False
            if any(settings.keep(old) or old in settings.mappings for old, _ in changes):
                return False
        if any(axiom in settings.remove for _, new in changes for axiom in new):
            return False
        return all(map(settings.can_write, changes))


def changes_of(operations: Iterable[RepairOperation]) -> tuple[Change, ...]:
    return tuple(change for operation in operations for change in operation.changes)


def cost_of(operations: Iterable[RepairOperation]) -> float:
    """Mistakes of one kind are one event, so only one of them costs in full."""
    total = 0.0
    surcharges: dict[Hashable, float] = {}
    for each in operations:
        kind, surcharge = each.kind or each, each.cost - each.repeated_cost
        total += each.repeated_cost
        surcharges[kind] = min(surcharge, surcharges.get(kind, surcharge))
    return total + sum(surcharges.values())


def title_of(operations: Sequence[RepairOperation]) -> Sentence:
    titles = [operations[0].title, *(_lowered(operation.title) for operation in operations[1:])]
    if len(titles) > 3:
        titles[2:] = [(f"make {len(titles) - 2:,} more changes",)]
    return listed(titles)


def _price(pitfall: Pitfall, proposal: Proposal) -> float:
    """A guard that checks nothing has been removed, and an open removal comes before that."""
    return HIGHEST_PRICE + 1 if proposal.is_vacuous else pitfall.price


def _continued(
    operation: RepairOperation, source: LogicalAxiom, step: Proposal
) -> tuple[Sentence, tuple[Change, ...]]:
    """The operation with what it made of one axiom changed again."""
    old, new = step.changes[0]
    changes = tuple(Change(c.old, new) if old in c.new else c for c in operation.changes)
    if len(changes) > 1:
        return (*operation.title, ", then ", *_lowered(step.title)), changes
    return ("Replace ", source, " with ", *new) if new else ("Remove ", source), changes


def _lowered(title: Sentence) -> Sentence:
    first = title[0]
    return (first[:1].lower() + first[1:] if isinstance(first, str) else first, *title[1:])
