"""The removals and rewrites that could end a conflict, each with its cost."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.verbalization.sentence import Sentence, listed
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.reasoning.sandbox import ReasonerView
from owl_lsp.repair.decisions import follows
from owl_lsp.repair.ranking.costs import Costs
from owl_lsp.repair.ranking.impact import MOST_SUSPECTS, Impact, suspects, told_hierarchy_of
from owl_lsp.repair.rewrites.context import Proposal, RewriteContext
from owl_lsp.repair.rewrites.pitfalls import HIGHEST_PRICE, PITFALLS
from owl_lsp.repair.rewrites.rewrites import directions, removal, removing
from owl_lsp.repair.settings import RepairSettings
from owl_lsp.repair.side_effects import Tests

_LONGEST = 12
"""An axiom that this many rewrites in a row have not cleared is removed."""


@dataclass(eq=False)
class RepairOperation:
    """One remedy. Moves that are chosen together change different axioms."""

    changes: tuple[Change, ...]
    title: Sentence
    price: float
    cost: float
    suspects: Impact
    """What it seems to lose."""
    earlier: tuple[RepairOperation, ...] = ()
    """The moves whose results it rewrites further."""

    @cached_property
    def new_for(self) -> dict[LogicalAxiom, tuple[LogicalAxiom, ...]]:
        return dict(self.changes)

    @cached_property
    def order(self) -> tuple[float, list[str]]:
        old, new = min(self.changes, key=lambda change: sort_key(change.old))
        return round(self.cost, 9), [sort_key(each) for each in (old, *new)]

    def add_cost(self, cost: float) -> None:
        self.cost += cost
        vars(self).pop("order", None)

    def comes_from(self, other: RepairOperation) -> bool:
        """Rewriting it into such a move would go round in a circle."""
        reached = [self]
        for operation in reached:
            reached += (each for each in operation.earlier if each not in reached)
        return other in reached

    def goes_beyond(self, other: RepairOperation) -> bool:
        """Whether it can take the other's place and still end what that ends."""
        removes_all = all(self.new_for.get(old) == () for old in other.new_for)
        return removes_all or other in self.earlier


class Conflict:
    """A justification of an unwanted entailment, found while some moves were applied."""

    def __init__(
        self,
        goal: LogicalAxiom,
        axioms: Iterable[LogicalAxiom],
        applied: Iterable[RepairOperation] = (),
    ) -> None:
        self.goal = goal
        self.axioms = sorted(axioms, key=sort_key)
        self.via: dict[LogicalAxiom, RepairOperation] = {}
        """For a stated axiom that had been rewritten, the move that did so."""
        sources = {axiom: axiom for axiom in self.axioms}
        for operation in applied:
            for old, new in operation.changes:
                for axiom in sources.keys() & new:
                    sources[axiom], self.via[old] = old, operation
        self.forms = {source: axiom for axiom, source in sources.items()}
        """For each stated axiom, what it had become."""


class RepairOperations:
    """Makes each move once, so that moves compare by identity."""

    def __init__(
        self,
        reasoner: ReasonerView,
        settings: RepairSettings,
        frequency: Mapping[LogicalAxiom, int],
        budget: Budget,
        *,
        for_plan: bool = False,
    ) -> None:
        """A move for a plan changes no more axioms than it must."""
        self.hierarchy = told_hierarchy_of(reasoner, settings)
        self.costs = Costs(settings, self.hierarchy, frequency, for_plan)
        self.tests = Tests(reasoner, settings, budget)
        self._strategy = reasoner.strategy
        self._settings = settings
        self._budget = budget
        self._for_plan = for_plan
        self._made: dict[frozenset[Change], RepairOperation] = {}
        self._touching: defaultdict[LogicalAxiom, list[RepairOperation]] = defaultdict(list)
        self._studied: set[tuple[Conflict, LogicalAxiom]] = set()
        self._verdicts: dict[tuple[RepairOperation, Conflict], bool] = {}
        self._surpluses: dict[frozenset[RepairOperation], float] = {}

    def against(self, conflict: Conflict) -> list[RepairOperation]:
        """Those that end it, the cheapest first."""
        found = {operation for source in conflict.forms for operation in self.of(source, conflict)}
        return sorted((each for each in found if self.ends(each, conflict)), key=lambda m: m.order)

    def of(self, source: LogicalAxiom, conflict: Conflict) -> Sequence[RepairOperation]:
        """All that change the axiom, with those that this conflict suggests. Some may not help."""
        if (conflict, source) not in self._studied and not self._settings.keep(source):
            self._budget.check()
            self._studied.add((conflict, source))
            for price, proposal in self._proposals(source, conflict):
                self._make(price, proposal, source, conflict.via.get(source))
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
        suspected = len({each for operation in operations for each in operation.suspects.lost})
        of_losing = self.costs.of_losing
        more = max(0.0, of_losing(len(measured.lost)) - of_losing(suspected))
        return more + 2 * of_losing(len(measured.gained))

    def surplus(self, operations: Collection[RepairOperation]) -> float:
        """The cost of what the moves lose only together."""
        known = frozenset(operation for operation in operations if operation.suspects.is_all)
        if len(known) > 1 and known not in self._surpluses:
            apart = {each for operation in known for each in operation.suspects.lost}
            together = suspects(self.hierarchy, changes_of(known), len(apart) + MOST_SUSPECTS)
            self._surpluses[known] = self.costs.of_losing(len(set(together.lost) - apart))
        return self._surpluses.get(known, 0.0)

    def _proposals(
        self, source: LogicalAxiom, conflict: Conflict
    ) -> Iterator[tuple[float, Proposal]]:
        axiom = conflict.forms[source]
        others = [each for each in conflict.axioms if each is not axiom]
        context = RewriteContext(axiom, others, conflict.goal, self.hierarchy)
        is_mapping = source in self._settings.mappings
        is_worn_out = source in conflict.via and len(conflict.via[source].earlier) > _LONGEST
        for price, remedy, sign in PITFALLS:
            may_rewrite = not (is_worn_out or source in self._settings.remove)
            if (may_rewrite or remedy is removal) and sign(context):
                for proposal in remedy(context):
                    if not is_mapping or proposal in (removing(axiom), *directions(axiom)):
                        yield price, proposal

    def _make(
        self, price: float, step: Proposal, source: LogicalAxiom, via: RepairOperation | None
    ) -> None:
        title, changes = step[:2] if via is None else _continued(via, source, step)
        if not self._is_allowed(step, changes, via):
            return
        earlier = () if via is None else (*via.earlier, via)
        if known := self._made.get(frozenset(changes)):
            if via is not None and not via.comes_from(known):
                known.earlier = tuple(dict.fromkeys((*known.earlier, *earlier)))
            return
        if via is not None and any(new for _, new in changes):
            # However often it is rewritten, an axiom is better kept than removed.
            price = min(via.price + price, HIGHEST_PRICE - 1 / (1 + len(earlier)))
        lost = suspects(self.hierarchy, changes)
        cost = self.costs.of(price, changes, len(lost.lost), self.tests.likely_mended(changes))
        operation = self._made[frozenset(changes)] = RepairOperation(
            changes, title, price, cost, lost, earlier
        )
        for change in changes:
            self._touching[change.old].append(operation)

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
        return not any(axiom in settings.remove for _, new in changes for axiom in new)


def changes_of(operations: Iterable[RepairOperation]) -> tuple[Change, ...]:
    return tuple(change for operation in operations for change in operation.changes)


def title_of(operations: Sequence[RepairOperation]) -> Sentence:
    titles = [operations[0].title, *(_lowered(operation.title) for operation in operations[1:])]
    if len(titles) > 3:
        titles[2:] = [(f"make {len(titles) - 2:,} more changes",)]
    return listed(titles)


def _continued(
    operation: RepairOperation, source: LogicalAxiom, step: Proposal
) -> tuple[Sentence, tuple[Change, ...]]:
    """The move with what it made of one axiom changed again."""
    old, new = step.changes[0]
    changes = tuple(Change(c.old, new) if old in c.new else c for c in operation.changes)
    if len(changes) > 1:
        return (*operation.title, ", then ", *_lowered(step.title)), changes
    return ("Replace ", source, " with ", *new) if new else ("Remove ", source), changes


def _lowered(title: Sentence) -> Sentence:
    first = title[0]
    return (first[:1].lower() + first[1:] if isinstance(first, str) else first, *title[1:])
