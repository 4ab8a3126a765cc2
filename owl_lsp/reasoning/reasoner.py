"""The one door into reasoning: an ontology that can be edited and asked questions."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence

from owl_lsp.algorithms.budget import Budget, OutOfTimeError, UndecidedError
from owl_lsp.model.axioms import LogicalAxiom, SubClassOf
from owl_lsp.model.expressions import Class, ClassExpression, signature
from owl_lsp.model.structure import sort_key
from owl_lsp.model.vocabulary import THING, TOP_DATA_PROPERTY
from owl_lsp.reasoning.answers import (
    INCONSISTENCY,
    NO,
    Answer,
    ClassOrProperty,
    Coherence,
    Trace,
    TypeBounds,
    UnsatisfiabilityTrace,
    unsatisfiability_axiom,
)
from owl_lsp.reasoning.coherence.checker import CoherenceChecker, membership
from owl_lsp.reasoning.coherence.checkpoints import Checkpoints, class_defined_by
from owl_lsp.reasoning.engine import Engine, Witness
from owl_lsp.reasoning.entailment.goals import Reduction, reduce, without_anonymous_individuals
from owl_lsp.reasoning.entailment.modules import GrowingModule, module, seeds_of
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.fallback import EngineName, Strategy
from owl_lsp.reasoning.normalization.concepts import ATOM, NOMINAL, TOP, Concept, concept_of
from owl_lsp.reasoning.normalization.features import features_of
from owl_lsp.reasoning.profile.global_restrictions import GlobalRestrictions, Omission

_UNCHECKED = Answer(None, reason="it has not been checked yet")
_FIRST_TRY = 3.0
"""Seconds for each entity at first, so that a hard one does not starve the others."""


class Reasoner:
    """An ontology that can be edited, and asked about consistency, coherence and entailment.

    Invariant: a method that returns an `Answer` or a `Coherence` says in it what stayed undecided,
    and the others raise `UndecidedError`. After a `CancelledError` the work done so far is kept.
    """

    def __init__(
        self,
        axioms: Iterable[LogicalAxiom] = (),
        engine: EngineName = "auto",
        java: str | None = None,
        *,
        expects_edits: bool = True,
    ) -> None:
        """Where no edits are expected, models are let go, and an edit costs a whole new check."""
        self._engine = Engine()
        self.strategy = Strategy(engine, java)
        self.revision = 0
        """Grows with each update that changes the axioms."""
        self._axioms: dict[LogicalAxiom, None] = {}
        self._deciders: set[str] = set()
        self._restrictions = GlobalRestrictions()
        self._coherence_checker = CoherenceChecker(self._engine, keeps_witnesses=expects_edits)
        self._checkpoints = Checkpoints()
        self._inconsistency = _UNCHECKED
        self._recent: Sequence[LogicalAxiom] = ()
        self._superclasses: dict[Class, frozenset[Class]] = {}
        self.update(axioms)

    def __del__(self) -> None:
        # Its construction may have been interrupted.
        if hasattr(self, "_engine"):
            self._engine.close()

    @property
    def axioms(self) -> Collection[LogicalAxiom]:
        """Those that are reasoned with: all that were given, less `ignored_axioms`."""
        return self._axioms.keys()

    @property
    def ignored_axioms(self) -> Mapping[LogicalAxiom, Omission]:
        return self._restrictions.ignored_axioms

    @property
    def engine(self) -> Engine:
        return self._engine

    @property
    def model_types(self) -> Sequence[Collection[Concept]]:
        """The types in each model that was let go since the last update."""
        return self._coherence_checker.model_types

    def update(
        self, added: Iterable[LogicalAxiom] = (), removed: Iterable[LogicalAxiom] = ()
    ) -> None:
        """An axiom in both lists stays. Adding one twice or removing an absent one is harmless."""
        axioms, omitted = self._axioms, self.ignored_axioms
        wanted = dict.fromkeys(added)
        gone = {a: None for a in removed if a not in wanted and (a in axioms or a in omitted)}
        new = _without(_without(list(wanted), axioms), omitted)
        self._restrictions.update(new, gone)
        ignored_axioms = self.ignored_axioms
        newly_used = _without(_without([*new, *omitted], ignored_axioms), gone)
        no_longer_used = [a for a in {**gone, **ignored_axioms} if a in axioms]
        if not (newly_used or no_longer_used):
            return
        self.revision += 1
        axioms.update(dict.fromkeys(newly_used))
        for axiom in no_longer_used:
            del axioms[axiom]
        bridges = self._engine.index.pun_count
        defined = self._newly_defined(newly_used)
        rules, dropped = self._engine.update(newly_used, no_longer_used)
        self._coherence_checker.update(rules, set(no_longer_used), dropped)
        self._recent = newly_used
        self._superclasses = {}
        known = self._inconsistency
        if not (known.trace.isdisjoint(no_longer_used) if known.entailed else not newly_used):
            self._inconsistency = _UNCHECKED
        if self._engine.index.pun_count > bridges:
            self._checkpoints = Checkpoints()
        if defined is not None:
            self._checkpoints.record_definition(defined)
        self._checkpoints.record_changes(() if defined else newly_used, no_longer_used)
        if (doubtful := self._checkpoints.doubtful()) is not None:
            self._inconsistency = NO
            self._coherence_checker.clear_all_but(doubtful)

    def restore_witnesses(self, budget: Budget) -> None:
        """Idle work, which changes no answer: finds models for entities that were cleared without.

        The next edit then reopens only those that it touches. It may raise `UndecidedError`.
        """
        if self._inconsistency.entailed is False and self.strategy.engine != "hermit":
            self._coherence_checker.restore_witnesses(budget)

    def prepare_for_edits(self, budget: Budget) -> None:
        """Makes the time of later updates independent of the ontology's size."""
        self._engine.saturation.context_index.file(budget)

    def let_go(self, witness: Witness) -> None:
        """Frees a model that the engine gave, unless others rest on it."""
        self._coherence_checker.let_go(witness)

    def take_as_consistent(self) -> None:
        """For a caller who knows that the present axioms are a part of a consistent ontology."""
        self._inconsistency = NO

    def was_consistent_without(self, axioms: Collection[LogicalAxiom]) -> bool:
        """Whether a recent state that had all other present axioms is known to be consistent."""
        return self._checkpoints.is_consistent_without(axioms)

    def partial_coherence(self, budget: Budget, seconds_each: float = 0.006) -> Coherence:
        """What is known at once: entities whose traces survive, and plain clashes of the last edit.

        It takes a few milliseconds whatever the size of the ontology, and is never complete.
        """
        if len(self._recent) <= 8 and self.strategy.engine != "hermit":
            named = (entity for axiom in self._recent for entity in signature(axiom)[:6])
            entities = (each for each in named if isinstance(each, ClassOrProperty))
            self._coherence_checker.find_nearby_clash(entities, budget, seconds_each)
        self._recent = ()
        if self._inconsistency.entailed:
            return Coherence(self._inconsistency, {}, {})
        return Coherence(_UNCHECKED, dict(self._coherence_checker.unsatisfiable), {})

    def inconsistency(self, budget: Budget) -> Answer:
        def native(budget: Budget) -> Answer:
            result = self._engine.consistency(budget)
            self._deciders.add("native")
            return Answer(True, result) if isinstance(result, frozenset) else NO

        def hermit(budget: Budget) -> Answer:
            axioms = module(self._engine.index, (), budget, individuals=True)
            found = self.strategy.hermit.inconsistent(axioms, budget)
            self._deciders.add("hermit")
            return Answer(True, frozenset(axioms)) if found else NO

        if self._inconsistency.entailed is None:
            budget.report("Checking consistency")
            try:
                self._inconsistency = self.strategy.decide(native, hermit, budget)
            except UndecidedError as error:
                return Answer(None, reason=str(error))
        return self._inconsistency

    def coherence(self, budget: Budget) -> Coherence:
        """Consistency, and every unsatisfiable class and property."""
        inconsistency = self.inconsistency(budget.within(budget.remaining * 0.8))
        if inconsistency.entailed:
            return Coherence(inconsistency, {}, {}, self._engines())
        checker, engine = self._coherence_checker, self.strategy.engine
        checker.gather()
        errors: Mapping[ClassOrProperty, UndecidedError] = {}
        if engine != "hermit":
            share = budget.within(budget.remaining * 0.75) if engine == "auto" else budget
            errors = self._check_natively(share, _FIRST_TRY)
        advice = self._ask_hermit(budget) if engine != "native" and checker.pending else ""
        if checker.pending and any(isinstance(each, OutOfTimeError) for each in errors.values()):
            errors = self._check_natively(budget, math.inf)
        if inconsistency.entailed is False:
            self._checkpoints.add([*checker.unsatisfiable, *checker.pending])
        reasons = {e: dict.fromkeys((str(errors.get(e, "")), advice)) for e in checker.pending}
        undecided = {e: ", and ".join(filter(None, each)) for e, each in reasons.items()}
        return Coherence(inconsistency, dict(checker.unsatisfiable), undecided, self._engines())

    def entails(self, goal: LogicalAxiom, budget: Budget) -> Answer:
        """Anonymous individuals in the goal are the ontology's own."""
        if goal in self._axioms:
            return Answer(True, frozenset((goal,)))
        inconsistency = self.inconsistency(budget)
        if inconsistency.entailed or goal is INCONSISTENCY:
            return inconsistency
        known = Coherence(inconsistency, self._coherence_checker.unsatisfiable, {})
        for entity in known.unsatisfiable.keys() & signature(goal):
            if goal is unsatisfiability_axiom(entity):
                return Answer(True, known.trace(entity))
        try:
            trace = self._trace(goal, budget)
            if trace is None:
                self._require_decidable(reduce(goal))
        except UndecidedError as error:
            return Answer(None, reason=str(error))
        return inconsistency if trace is None else Answer(True, trace)

    @staticmethod
    def existential_goals(goals: Iterable[LogicalAxiom]) -> list[LogicalAxiom]:
        """Goals that together say what these do when their anonymous individuals mean "some"."""
        return without_anonymous_individuals(goals)

    def subset_checker(self, goal: LogicalAxiom, budget: Budget) -> SubsetEntailmentChecker:
        """The goal with its locality module, which holds all its justifications."""
        seeds = seeds_of(goal)
        individuals = goal is INCONSISTENCY or self._may_individuals_clash(budget)
        axioms = module(self._engine.index, seeds, budget, individuals=individuals)
        return SubsetEntailmentChecker(axioms, goal, self.strategy)

    def growing_module(self, budget: Budget) -> GrowingModule:
        """It holds only while the axioms stay as they are now."""
        return GrowingModule(self._engine.index, individuals=self._may_individuals_clash(budget))

    def justify(self, goal: LogicalAxiom, trace: Trace, budget: Budget) -> list[LogicalAxiom]:
        """Prunes a trace of the goal to one minimal justification."""
        checker = SubsetEntailmentChecker(sorted(trace, key=sort_key), goal, self.strategy)
        return checker.axioms_of(checker.minimise(checker.everything, budget))

    def needs(self, entity: ClassOrProperty) -> list[tuple[ClassOrProperty, LogicalAxiom]]:
        """The entities that one axiom each makes necessary for this one to have a member."""
        return list(self._coherence_checker.needs(entity))

    def superclasses(self, named: Class, budget: Budget) -> frozenset[Class] | None:
        """The other named classes above one, less owl:Thing. None if it is unsatisfiable."""
        if named not in self._superclasses:
            found = self.types(named, budget)
            if found is None:
                return None
            self._superclasses[named] = found - {named}
        return self._superclasses[named]

    def types(
        self, expression: ClassExpression, budget: Budget, among: frozenset[Class] | None = None
    ) -> frozenset[Class] | None:
        """The named classes above an expression, less owl:Thing. None if it is unsatisfiable.

        The expression may hold no union or complement. `ObjectOneOf((a,))` gives a's classes.
        With `among`, only those classes are looked for.
        """
        if (bounds := self.type_bounds(expression, budget)) is None:
            return None
        possible = bounds.possible if among is None else bounds.possible & among
        certain = set(map(concept_of, bounds.certain))
        for each in sorted(possible - bounds.certain, key=sort_key):
            is_open = concept_of(each) not in certain
            if is_open and self._trace(SubClassOf(expression, each), budget) is not None:
                certain = self._engine.index.closure([concept_of(each)], certain)
        return possible & _classes(certain)

    def type_bounds(self, expression: ClassExpression, budget: Budget) -> TypeBounds | None:
        """What one model tells of `types`."""
        inconsistency = self.inconsistency(budget)
        if inconsistency.entailed is None:
            raise UndecidedError(inconsistency.reason)
        if inconsistency.entailed or expression in self._coherence_checker.unsatisfiable:
            return None
        engine, concept = self._engine, concept_of(expression)
        if concept.kind == NOMINAL:
            engine.drop_leftovers(budget)
        model = engine.satisfiability(concept, budget)
        if not isinstance(model, Witness):
            return None
        engine.release(model)
        bound = engine.bound(concept, budget)
        certain = engine.index.closure([TOP, concept]) if bound.guessed else bound.facts
        return TypeBounds(_classes(certain), _classes(model.types))

    def _newly_defined(self, added: Sequence[LogicalAxiom]) -> Class | None:
        name = class_defined_by(added[0]) if len(added) == 1 and self._checkpoints else None
        return name if name and not self._coherence_checker.has_met(name) else None

    def _engines(self) -> tuple[str, ...]:
        return tuple(name for name in ("native", "hermit") if name in self._deciders)

    def _check_natively(
        self, budget: Budget, seconds_each: float
    ) -> Mapping[ClassOrProperty, UndecidedError]:
        before = len(self._coherence_checker.pending)
        errors = self._coherence_checker.run(budget, seconds_each)
        if len(errors) < before:
            self._deciders.add("native")
        return errors

    def _may_individuals_clash(self, budget: Budget) -> bool:
        has_any = bool(self._engine.index.individuals)
        return has_any and self.inconsistency(budget).entailed is not False

    def _trace(self, goal: LogicalAxiom, budget: Budget) -> Trace | None:
        reduction = reduce(goal)

        def in_module(budget: Budget) -> Trace | None:
            checker = self.subset_checker(goal, budget)
            mask = checker.test(checker.everything, budget)
            return None if mask is None else frozenset(checker.axioms_of(mask))

        def in_place(budget: Budget) -> Trace | None:
            trace: Trace = frozenset()
            for concept in reduction.concepts:
                result = self._engine.satisfiability(concept, budget)
                if isinstance(result, Witness):
                    self._engine.release(result)
                    return None
                trace |= result
            return trace

        def by_hermit(budget: Budget) -> Trace | None:
            axioms = self.subset_checker(goal, budget).axioms
            return (
                frozenset(axioms)
                if self.strategy.hermit_refutes(axioms, reduction, budget)
                else None
            )

        return (
            in_module(budget)
            if reduction.extra
            else self.strategy.decide(in_place, by_hermit, budget)
        )

    def _require_decidable(self, reduction: Reduction) -> None:
        reduction.require_exact()
        for term in (*reduction.tests, *reduction.extra):
            built_ins, simple, _, _ = features_of(term)
            if TOP_DATA_PROPERTY in built_ins:
                raise UndecidedError("OWL 2 DL allows owl:topDataProperty only as a super-property")
            if not all(map(self._restrictions.is_simple, simple)):
                raise UndecidedError("the axiom needs a simple property, and this one is not")

    def _ask_hermit(self, budget: Budget) -> str:
        """Has HermiT decide the pending entities. Returns why not, if it could not."""
        entities = list(self._coherence_checker.pending)
        last_resort = self.strategy.engine == "hermit"
        try:
            axioms = module(
                self._engine.index, map(membership, entities), budget, individuals=False
            )
            share = budget if last_resort else budget.within(min(120, budget.remaining * 0.75))
            unsatisfiable = self.strategy.hermit.unsatisfiable(axioms, entities, share)
            self._deciders.add("hermit")
            for entity in entities:
                trace = None
                if unsatisfiable is None or entity in unsatisfiable:
                    relevant = self.subset_checker(unsatisfiability_axiom(entity), budget).axioms
                    trace = UnsatisfiabilityTrace(frozenset(relevant))
                self._coherence_checker.record(entity, trace)
        except UndecidedError as error:
            return str(error)
        return ""


def _without(axioms: list[LogicalAxiom], others: Collection[LogicalAxiom]) -> list[LogicalAxiom]:
    return [axiom for axiom in axioms if axiom not in others] if others else axioms


def _classes(concepts: Iterable[Concept]) -> frozenset[Class]:
    return frozenset(c.source for c in concepts if c.kind == ATOM and type(c.source) is Class) - {
        THING
    }
