"""Finds the names above one class or property.

Saturation without choices gives the known subsumers, and a model gives the possible ones. Only
what lies between is tested (Glimm, Horrocks, Motik, Shearer and Stoilos, J. Web Semantics 2012).
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model.axioms import SubDataPropertyOf
from owl_lsp.model.expressions import Class, DataProperty, Entity, ObjectProperty
from owl_lsp.reasoning.answers import Trace
from owl_lsp.reasoning.engine import Witness
from owl_lsp.reasoning.normalization.concepts import (
    ATOM,
    EDGE,
    TOP,
    Concept,
    Role,
    complement,
    concept_of,
    conjunction,
    only,
    role_of,
    some,
)
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.saturation.contexts import Context
from owl_lsp.reasoning.saturation.saturation import Saturation
from owl_lsp.reasoning.taxonomy.taxonomy import BUILT_IN, UNSATISFIABLE, Subsumers

_MARK = Class("urn:owl-lsp:fresh:mark")
_NO_AXIOMS: Trace = frozenset()


class Derivation(NamedTuple):
    """The subsumers of one entity, with what shows that they are exactly these.

    It holds while the models are alive and the axioms are present. The models show that there
    are no more subsumers. A subsumer that saturation derived is lost only with a rule that
    fired in every model, and `axioms` entail the others.
    """

    subsumers: Subsumers
    models: Sequence[Context]
    axioms: Trace = _NO_AXIOMS
    revision: int | None = None
    """If it is set, the derivation holds only in that revision of the reasoner."""

    def holds_in(self, reasoner: Reasoner) -> bool:
        if self.revision is not None:
            return self.revision == reasoner.revision
        for model in self.models:
            if not model.alive:
                return False
        return not self.axioms or all(map(reasoner.axioms.__contains__, self.axioms))


class SubsumerSearch:
    """The tests behind classification, on the engine of one reasoner.

    Invariant: it is asked only while the ontology is consistent, and leaves the axioms alone.
    """

    def __init__(self, reasoner: Reasoner, derived: Callable[[Entity], Derivation | None]) -> None:
        """`derived` gives what is known of other entities in the present revision."""
        self._reasoner = reasoner
        self._engine = reasoner.engine
        self._derived = derived
        self._horn: tuple[int, Saturation] | None = None
        self._proofs: dict[tuple[Concept, Entity], Trace] = {}
        """The subsumptions that took a test. Each holds for as long as its axioms are present."""

    def by_saturation(self, named: Class, budget: Budget) -> Derivation | None:
        """None if saturation alone cannot tell."""
        context = self._engine.bound(concept := concept_of(named), budget)
        if context.is_model and not context.guessed:
            return Derivation(tuple(classes_in(context.facts)), (context,))
        if context.open and not context.clash:
            return None
        certain = self.certain((concept,), budget)
        if certain.clash:
            return self._unsatisfiable()
        if context.is_model and not classes_in(context.facts - certain.facts):
            return Derivation(tuple(classes_in(context.facts)), (context,))
        return None

    def confirmed(self, named: Class, ceiling: Subsumers, budget: Budget) -> Derivation | None:
        """For a satisfiable class that has no other subsumers. None if some may not be its own."""
        concept = concept_of(named)
        bounds = Bounds(concept, classes_in(self.certain((concept,), budget).facts))
        bounds.open = set(ceiling) - bounds.known
        if bounds.open:
            self.inherit(bounds, list(bounds.known))
            self.recall(bounds)
        return (
            None if bounds.open else Derivation(ceiling, (), bounds.axioms, self._reasoner.revision)
        )

    def of_concept(self, concept: Concept, budget: Budget) -> Derivation:
        """The named classes above a class or a nominal."""
        certain = self._engine.bound(concept, budget)
        if certain.guessed:
            certain = self.certain((concept,), budget)
        bounds = Bounds(concept, classes_in(certain.facts))
        if self.inherit(bounds, list(bounds.known)) or certain.clash:
            return self._unsatisfiable()
        model = self._engine.satisfiability(concept, budget)
        if not isinstance(model, Witness):
            return Derivation(UNSATISFIABLE, (), model)
        bounds.models.append(model.context)
        bounds.open = set(classes_in(model.types)) - bounds.known
        self.close(bounds, budget)
        return bounds.derivation()

    def of_property(self, named: ObjectProperty | DataProperty, budget: Budget) -> Derivation:
        """r is below s if something with a marked r-successor has a marked s-successor."""
        role = role_of(named)
        concept = some(role, role.top if role.is_data else concept_of(_MARK))
        model = self._engine.satisfiability(concept, budget)
        if not isinstance(model, Witness):
            return Derivation(UNSATISFIABLE, (), model)
        bounds = Bounds(concept, _properties(self._engine.index.roles.supers(role), role))
        bounds.models.append(model.context)
        edges = (each.role for each in model.types if each.kind == EDGE)
        bounds.open = set(_properties(edges, role)) - bounds.known
        if isinstance(named, DataProperty):
            self._close_data_property(named, bounds, budget)
        else:
            self.close(bounds, budget)
        return bounds.derivation()

    def certain(self, concepts: Iterable[Concept], budget: Budget) -> Context:
        """A context whose facts follow from these concepts without any choice."""
        revision = self._reasoner.revision
        if self._horn is None or self._horn[0] != revision:
            self._horn = revision, _HornSaturation(self._engine.index)
        return self._horn[1].context(frozenset((TOP, *concepts)), budget)

    def inherit(self, bounds: Bounds, known: Iterable[Entity]) -> bool:
        """Takes over the subsumers of these known ones. Returns whether one is unsatisfiable."""
        for derivation in filter(None, map(self._derived, known)):
            if derivation.subsumers is UNSATISFIABLE:
                return True
            if not bounds.known.issuperset(derivation.subsumers):
                bounds.add(derivation.subsumers, derivation.axioms)
                bounds.revision = derivation.revision or bounds.revision
        return False

    def recall(self, bounds: Bounds) -> None:
        """Accepts the open candidates whose proofs of earlier revisions still hold."""
        for candidate in list(bounds.open):
            trace = self._proofs.get((bounds.concept, candidate))
            if trace is not None and all(map(self._reasoner.axioms.__contains__, trace)):
                self.accept(bounds, candidate, trace)

    def accept(self, bounds: Bounds, candidate: Entity, trace: Trace) -> None:
        self._proofs[bounds.concept, candidate] = trace
        bounds.add((candidate,), trace)
        self.inherit(bounds, (candidate,))

    def close(self, bounds: Bounds, budget: Budget) -> None:
        """Decides the open candidates. Most are mere choices, which one model refutes at once."""
        self.recall(bounds)
        if len(bounds.open) > 1 and self._refute(bounds, list(bounds.open), budget) is None:
            return
        for candidate in sorted(bounds.open, key=self._lowest_first):
            if candidate in bounds.open:
                trace = self._refute(bounds, [candidate], budget)
                if trace is not None:
                    self.accept(bounds, candidate, trace)

    def _refute(self, bounds: Bounds, candidates: list[Entity], budget: Budget) -> Trace | None:
        """None if some member of the concept is outside all these, which are then not open."""
        model = self._engine.satisfiability(bounds.outside(candidates), budget)
        if not isinstance(model, Witness):
            return model
        bounds.models.append(model.context)
        bounds.open.difference_update(candidates)
        if isinstance(candidates[0], Class):
            bounds.open.intersection_update(classes_in(model.types))
        return None

    def _close_data_property(self, named: DataProperty, bounds: Bounds, budget: Budget) -> None:
        """A value cannot be marked, so each test takes axioms of its own, and leaves no model."""
        for candidate in list(bounds.open):
            assert isinstance(candidate, DataProperty)
            answer = self._reasoner.entails(SubDataPropertyOf(named, candidate), budget)
            if answer.entailed is None:
                raise UndecidedError(answer.reason)
            bounds.revision = self._reasoner.revision
            if answer.entailed:
                bounds.add((candidate,), answer.trace)

    def _lowest_first(self, candidate: Entity) -> tuple[int, str]:
        """Whatever is above a proven subsumer needs no test."""
        derivation = self._derived(candidate)
        return -len(derivation.subsumers) if derivation else 0, candidate.iri

    def _unsatisfiable(self) -> Derivation:
        return Derivation(UNSATISFIABLE, (), revision=self._reasoner.revision)


class Bounds:
    """The subsumers of a concept while they are being sought.

    Invariant: all in `known` are subsumers, and once a model is found no others but `open` are.
    """

    def __init__(self, concept: Concept, known: Iterable[Entity]) -> None:
        self.concept = concept
        self.known = set(known)
        self.open: set[Entity] = set()
        self.models: list[Context] = []
        self.axioms = _NO_AXIOMS
        self.revision: int | None = None

    def add(self, subsumers: Collection[Entity], trace: Trace = _NO_AXIOMS) -> None:
        self.known.update(subsumers)
        self.open.difference_update(subsumers)
        self.axioms |= trace

    def outside(self, candidates: Iterable[Entity]) -> Concept:
        """The members of the concept that show that none of the candidates is a subsumer."""
        negations = (
            complement(concept_of(each))
            if isinstance(each, Class)
            else only(role_of(each), complement(concept_of(_MARK)))
            for each in candidates
        )
        return conjunction((self.concept, *negations))

    def derivation(self) -> Derivation:
        return Derivation(tuple(self.known), self.models, self.axioms, self.revision)


def classes_in(concepts: Iterable[Concept]) -> list[Entity]:
    """Helper names are left out."""
    return [each.source for each in concepts if each.kind == ATOM and type(each.source) is Class]


def _properties(roles: Iterable[Role], sub: Role) -> list[Entity]:
    """The named properties among the roles that could be above this one. Inverses are none."""
    return [
        role.property
        for role in roles
        if role.is_data == sub.is_data and role is role_of(role.property)
        if role.property not in BUILT_IN
    ]


class _HornSaturation(Saturation):
    """Leaves every disjunction open, so its facts are consequences but describe no model."""

    def _pick(self, context: Context, budget: Budget) -> list[Context]:
        return []

    def _settle(self) -> None:
        pass
