"""Finds the unsatisfiable entities, and after an edit tests only those that it may concern."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from owl_lsp.algorithms.budget import Budget, OutOfTimeError, UndecidedError
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Class
from owl_lsp.model.vocabulary import (
    BOTTOM_DATA_PROPERTY,
    BOTTOM_OBJECT_PROPERTY,
    NOTHING,
    THING,
    TOP_OBJECT_PROPERTY,
)
from owl_lsp.reasoning.answers import ClassOrProperty, Trace, UnsatisfiabilityTrace
from owl_lsp.reasoning.coherence.clash_reachability import ClashReachability
from owl_lsp.reasoning.coherence.model_sharing import leaves_in_tree_order, try_in_groups
from owl_lsp.reasoning.engine import Engine, Witness
from owl_lsp.reasoning.normalization.concepts import (
    AND,
    ATOM,
    EDGE,
    SOME,
    Concept,
    concept_of,
    role_of,
    some,
)
from owl_lsp.reasoning.normalization.rules import Rule
from owl_lsp.reasoning.saturation.contexts import Context

_BUILT_IN = {THING, NOTHING, BOTTOM_OBJECT_PROPERTY, BOTTOM_DATA_PROPERTY, TOP_OBJECT_PROPERTY}
_SECONDS_TO_RESTORE = 5.0
_MOST_CONTEXTS = 30_000
_LONG = 48
"""From this many undecided ancestors on, bisection beats testing them from the top down."""


class CoherenceChecker:
    """Keeps the verdict on each class and property across edits.

    Invariant: an unsatisfiable entity stays so while its trace survives, and a satisfiable one
    until an added axiom touches what its witness used. All others are pending.
    """

    def __init__(self, engine: Engine, keeps_witnesses: bool) -> None:
        self.unsatisfiable: dict[ClassOrProperty, UnsatisfiabilityTrace] = {}
        """A parent always comes before its children."""
        self.pending: dict[ClassOrProperty, None] = {}
        self.model_types: list[tuple[Concept, ...]] = []
        """The types in each model that was let go since the last update."""
        self._engine = engine
        self._keeps_witnesses = keeps_witnesses
        self._reachability = ClashReachability()
        self._new_rules: list[Rule] = []
        self._cleared: dict[Context, list[ClassOrProperty]] = {}
        self._unwitnessed: list[ClassOrProperty] = []
        """Satisfiable until an axiom is added, but with nothing to show for it."""

    def update(
        self, added_rules: Sequence[Rule], removed: set[LogicalAxiom], dropped: Iterable[Context]
    ) -> None:
        self._new_rules += added_rules
        self.model_types = []
        for context in dropped:
            self._unwitnessed += self._cleared.pop(context, ())
        if added_rules:
            self.pending.update(dict.fromkeys(self._unwitnessed))
            self._unwitnessed = []
        reopened: dict[ClassOrProperty, None] = {}
        for entity, (axioms, parent) in self.unsatisfiable.items() if removed else ():
            if parent in reopened or not removed.isdisjoint(axioms):
                reopened[entity] = None
        for entity in reopened:
            del self.unsatisfiable[entity]
        self.pending.update(reopened)

    def gather(self) -> None:
        """Brings `pending` up to date with the rules that were added."""
        for concept in self._reachability.add(self._new_rules):
            entity = _entity_of(concept)
            if entity is not None and entity not in self.unsatisfiable:
                self.pending[entity] = None
        self._new_rules = []

    def has_met(self, named: Class) -> bool:
        """False if no rule has ever had the class."""
        self.gather()
        return self._reachability.has_seen(concept_of(named))

    def clear_all_but(self, doubtful: Container[ClassOrProperty]) -> None:
        """For a caller who knows that all other entities are satisfiable."""
        self.gather()
        for entity in [each for each in self.pending if each not in doubtful]:
            self.record(entity, None)

    def restore_witnesses(self, budget: Budget) -> None:
        if self.pending or not self._keeps_witnesses:
            return
        known = [each for each in self._unwitnessed if each not in self.unsatisfiable]
        self.pending, self._unwitnessed = dict.fromkeys(known), []
        try:
            self.run(budget.within(_SECONDS_TO_RESTORE), _SECONDS_TO_RESTORE / 10)
        finally:
            self._unwitnessed += self.pending
            self.pending = {}

    def find_nearby_clash(
        self, entities: Iterable[ClassOrProperty], budget: Budget, seconds_each: float
    ) -> None:
        """Looks briefly for a clash in each, whether or not the ontology is consistent."""
        for entity in entities:
            if entity not in self.unsatisfiable and entity not in _BUILT_IN:
                try:
                    trace = self._engine.find_nearby_clash(
                        membership(entity), budget.within(seconds_each)
                    )
                except UndecidedError:
                    continue
                if trace is not None:
                    self.record(entity, UnsatisfiabilityTrace(trace))

    def run(self, budget: Budget, seconds_each: float) -> dict[ClassOrProperty, UndecidedError]:
        """Decides the pending entities of a consistent ontology, and returns what is left."""
        undecided: dict[ClassOrProperty, UndecidedError] = {}
        total = len(self.pending)
        with suppress(UndecidedError):
            self._clear_together(budget, seconds_each)
        for done, entity in enumerate(self._leaves_first()):
            if entity in self.pending and entity not in undecided:
                try:
                    budget.check()
                except OutOfTimeError as error:
                    return {each: undecided.get(each, error) for each in self.pending}
                if not done & 63:
                    budget.report("Checking classes", total - len(self.pending), total)
                self._decide(entity, undecided, budget, seconds_each)
        return {entity: undecided[entity] for entity in self.pending}

    def record(self, entity: ClassOrProperty, trace: UnsatisfiabilityTrace | None) -> None:
        """Takes a verdict from elsewhere: None for a satisfiable entity."""
        self.pending.pop(entity, None)
        if trace is None:
            self._unwitnessed.append(entity)
        else:
            self.unsatisfiable[entity] = trace

    def let_go(self, witness: Witness) -> None:
        """Once there are many contexts, those that only this model needed go with it."""
        saturation, contexts = self._engine.saturation, [witness.context]
        for context in contexts:
            if context.alive and not context.sources:
                if saturation.size > _MOST_CONTEXTS:
                    contexts += [link.target for link in context.links if link.target.core]
                self._unwitnessed += self._cleared.pop(context, [])
                saturation.drop([context])

    def needs(self, entity: ClassOrProperty) -> Iterator[tuple[ClassOrProperty, LogicalAxiom]]:
        """Each entity that one axiom makes necessary for this one to have a member."""
        if isinstance(entity, Class):
            triggers = [concept_of(entity)]
        else:
            triggers = [role_of(entity).edge, role_of(entity).inverse.edge]
        for trigger in triggers:
            for _, _, result, axiom in self._engine.index.told.get(trigger, ()):
                parts = [result]
                for part in parts:
                    if part.kind == AND:
                        parts += part.operands
                    elif part.kind == SOME:
                        parts += part.filler, part.role.edge
                    elif axiom and (needed := _entity_of(part)) and needed is not entity:
                        yield needed, axiom

    def _clear_together(self, budget: Budget, seconds_each: float) -> None:
        classes = {concept_of(entity): None for entity in self.pending if type(entity) is Class}
        leaves = filter(self._is_pending, leaves_in_tree_order(classes, self._engine.index))
        try_in_groups(leaves, partial(self._clear_group, budget, seconds_each, len(self.pending)))

    def _is_pending(self, concept: Concept) -> bool:
        return concept.source in self.pending

    def _clear_group(
        self, budget: Budget, seconds: float, total: int, group: list[Concept]
    ) -> bool:
        budget.report("Checking classes", total - len(self.pending), total)
        witness = self._engine.shared_witness(group, budget.within(seconds))
        if witness:
            self._clear(group[0].source, witness)
        return witness is not None

    def _leaves_first(self) -> list[ClassOrProperty]:
        """A model of one class clears all its superclasses, so those come last."""
        told = self._engine.index.told
        classes = [concept_of(entity) for entity in self.pending if type(entity) is Class]
        above = {
            rule[2].source
            for each in classes
            for rule in told.get(each, ())
            if rule[2].kind == ATOM
        }
        return sorted(self.pending, key=lambda each: type(each) is not Class or each in above)

    def _decide(
        self,
        start: ClassOrProperty,
        undecided: dict[ClassOrProperty, UndecidedError],
        budget: Budget,
        seconds: float,
    ) -> None:
        """What an unsatisfiable entity needs is decided first, since it may be derived from it."""
        stack = [start]
        unsatisfiable: dict[ClassOrProperty, Trace | None] = {}
        while stack:
            entity = stack[-1]
            if entity not in self.pending or entity in undecided or self._inherit(entity):
                stack.pop()
                continue
            try:
                if entity not in unsatisfiable:
                    verdict = self._test(entity, budget.within(seconds), trust_bound=True)
                    if isinstance(verdict, Witness):
                        self._clear(entity, verdict)
                        continue
                    unsatisfiable[entity] = verdict
                ancestors = self._pending_ancestors(entity, {*unsatisfiable, *undecided})
                if len(ancestors) > _LONG:
                    stack.append(ancestors[len(ancestors) // 2])
                elif ancestors:
                    stack += reversed(ancestors)
                elif not self._inherit(entity):
                    trace = unsatisfiable[entity] or self._test(entity, budget.within(seconds))
                    assert isinstance(trace, frozenset)
                    self.record(entity, UnsatisfiabilityTrace(trace))
            except UndecidedError as error:
                undecided[entity] = error

    def _test(
        self, entity: ClassOrProperty, budget: Budget, trust_bound: bool = False
    ) -> Witness | Trace | None:
        """None says that it is unsatisfiable, by saturation, which gives no trace."""
        concept = membership(entity)
        if trust_bound:
            bound = self._engine.bound(concept, budget)
            if bound.clash and not bound.guessed:
                return None
        return self._engine.satisfiability(concept, budget)

    def _clear(self, entity: ClassOrProperty, witness: Witness) -> None:
        if not self._keeps_witnesses:
            self.model_types.append(tuple(witness.types))
        pending = self.pending
        cleared = [entity]
        del pending[entity]
        for concept in witness.types:
            if concept.kind == ATOM and concept.source in pending:
                del pending[concept.source]
                cleared.append(concept.source)
        self._cleared.setdefault(witness.context, []).extend(cleared)
        if not self._keeps_witnesses:
            self.let_go(witness)

    def _inherit(self, entity: ClassOrProperty) -> bool:
        for needed, axiom in self.needs(entity) if self.unsatisfiable else ():
            if needed in self.unsatisfiable:
                self.record(entity, UnsatisfiabilityTrace(frozenset((axiom,)), needed))
                return True
        return False

    def _pending_ancestors(
        self, entity: ClassOrProperty, skipped: set[ClassOrProperty]
    ) -> list[ClassOrProperty]:
        """From the top down, less those that turn out to inherit a known unsatisfiability."""
        order: list[ClassOrProperty] = []
        stack = [(entity, self.needs(entity))]
        while stack:
            for needed, _ in stack[-1][1]:
                if needed in self.pending and needed not in skipped:
                    skipped.add(needed)
                    stack.append((needed, self.needs(needed)))
                    break
            else:
                current = stack.pop()[0]
                if stack and not self._inherit(current):
                    order.append(current)
        return order


def membership(entity: ClassOrProperty) -> Concept:
    """The concept that has a member exactly when the entity is satisfiable."""
    if isinstance(entity, Class):
        return concept_of(entity)
    role = role_of(entity)
    return some(role, role.top)


def _entity_of(concept: Concept) -> ClassOrProperty | None:
    entity = (
        concept.role.property
        if concept.kind == EDGE
        else concept.source
        if concept.kind == ATOM
        else None
    )
    return entity if isinstance(entity, ClassOrProperty) and entity not in _BUILT_IN else None
