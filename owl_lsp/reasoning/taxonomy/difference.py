"""What one taxonomy entails and another does not, reduced to the direct changes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import product
from operator import attrgetter

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Class, DataProperty, Entity, NamedIndividual, ObjectProperty
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.reasoning.answers import ClassOrProperty, unsatisfiability_axiom
from owl_lsp.reasoning.taxonomy.taxonomy import Taxonomy

_AxiomTest = Callable[[ax.LogicalAxiom], bool]

_by_iri = attrgetter("iri")
_INCLUSIONS: dict[type, Callable[..., ax.LogicalAxiom]] = {
    Class: ax.SubClassOf,
    ObjectProperty: ax.SubObjectPropertyOf,
    DataProperty: ax.SubDataPropertyOf,
    NamedIndividual: lambda individual, named: ax.ClassAssertion(named, individual),
}
_EQUIVALENCES: dict[type, Callable[..., ax.LogicalAxiom]] = {
    Class: ax.EquivalentClasses,
    ObjectProperty: ax.EquivalentObjectProperties,
    DataProperty: ax.EquivalentDataProperties,
}


@dataclass
class DirectChange:
    """An entailment of only one of two taxonomies, which follows from no other such entailment.

    Invariant: each pair of an entity and a subsumer that only that taxonomy has is counted in
    exactly one direct change.
    """

    axiom: ax.LogicalAxiom
    subject: Entity
    parent: Entity | None
    """It is owl:Nothing for an unsatisfiable entity, and None for an equivalence."""
    goals: list[ax.LogicalAxiom] = field(default_factory=list)
    """The parts of the axiom that changed: of an equivalence, one direction may have held."""
    entities: dict[Entity, None] = field(default_factory=dict)
    """All that have a subsumer because of it."""
    moved: dict[Entity, None] = field(default_factory=dict)
    """Those of them that have `parent` as such a subsumer."""
    pairs: int = 0

    @property
    def implied(self) -> int:
        """How many further subsumptions and types merely follow from it."""
        return self.pairs - len(self.goals)


def direct_changes(
    here: Taxonomy, there: Taxonomy, is_stated: _AxiomTest, budget: Budget
) -> list[DirectChange]:
    """What holds here and is known not to hold there. Both must be consistent.

    Each must list all entities of its own ontology. The axioms that `here` states are
    preferred where equivalent classes give several ways to say the same.
    """
    comparison = _Comparison(here, there, is_stated)
    for entity in sorted(here.changed_since(there), key=_by_iri):
        if entity not in there.undecided and not there.is_unsatisfiable(entity):
            budget.check_cancelled()
            comparison.count(entity)
    return list(comparison.changes.values())


def inclusion(sub: Entity, sup: Entity) -> ax.LogicalAxiom:
    """The axiom that puts a class, a property or an individual below a name."""
    if sup is NOTHING and isinstance(sub, ClassOrProperty):
        return unsatisfiability_axiom(sub)
    return _INCLUSIONS[type(sub)](sub, sup)


def equivalence(entities: Iterable[Entity]) -> ax.LogicalAxiom:
    operands = tuple(entities)
    return _EQUIVALENCES[type(operands[0])](operands)


class _Comparison:
    """Follows each pair that holds only here down to the direct change that it follows from."""

    def __init__(self, here: Taxonomy, there: Taxonomy, is_stated: _AxiomTest) -> None:
        self.changes: dict[ax.LogicalAxiom, DirectChange] = {}
        self._here = here
        self._there = there
        self._is_stated = is_stated
        self._sources: dict[tuple[Entity, Entity], DirectChange] = {}
        self._earlier: dict[Entity, frozenset[Entity]] = {}

    def count(self, entity: Entity) -> None:
        for sup in sorted(set(self._here.subsumers[entity]) - self._held(entity), key=_by_iri):
            change = self._source(entity, sup)
            change.pairs += 1
            change.entities[entity] = None
            if sup is change.parent:
                change.moved[entity] = None

    def _held(self, entity: Entity) -> frozenset[Entity]:
        """Of an entity that is not listed there, nothing is said there."""
        if entity not in self._earlier:
            subsumers = self._there.subsumers
            general = subsumers[THING] if isinstance(entity, Class | NamedIndividual) else ()
            self._earlier[entity] = frozenset(subsumers.get(entity) or (entity, *general))
        return self._earlier[entity]

    def _source(self, sub: Entity, sup: Entity) -> DirectChange:
        if (sub, sup) not in self._sources:
            find = self._unsatisfiability if sup is NOTHING else self._subsumption
            self._sources[sub, sup] = find(sub, sup)
        return self._sources[sub, sup]

    def _unsatisfiability(self, sub: Entity, sup: Entity) -> DirectChange:
        parents = sorted(filter(self._here.is_unsatisfiable, self._there.parents(sub)), key=_by_iri)
        return self._source(parents[0], sup) if parents else self._edge(sub, sup)

    def _subsumption(self, sub: Entity, sup: Entity) -> DirectChange:
        here = self._here
        equal = here.equivalents(sub)
        if sup in equal:
            return self._equivalence(sorted((sub, *equal), key=_by_iri))
        if sup in here.subsumers[THING]:
            return self._source(THING, sup)
        kept = self._held(sub).intersection(here.subsumers[sub]).difference((sub, *equal))
        if between := [each for each in kept if sup in here.subsumers[each]]:
            return self._source(min(between, key=lambda e: (len(here.subsumers[e]), e.iri)), sup)
        leading = sorted((p for p in here.parents(sub) if sup in here.subsumers[p]), key=_by_iri)
        for other in equal:
            if sup in self._held(other):
                return self._source(sub, other)
        if sup not in leading:
            return self._source(sub, leading[0])
        subs = sorted((each for each in (sub, *equal) if sup not in self._held(each)), key=_by_iri)
        pairs = [(a, b) for a, b in product(subs, leading) if self._is_new(a, b)] or [(sub, sup)]
        return self._edge(*min(pairs, key=lambda pair: not self._is_stated(inclusion(*pair))))

    def _is_new(self, sub: Entity, sup: Entity) -> bool:
        held = self._held(sub)
        return sup not in held and NOTHING not in held and sub not in self._there.undecided

    def _edge(self, sub: Entity, sup: Entity) -> DirectChange:
        axiom = inclusion(sub, sup)
        return self.changes.setdefault(axiom, DirectChange(axiom, sub, sup, [axiom]))

    def _equivalence(self, members: list[Entity]) -> DirectChange:
        """Of those that were equivalent already, one stands for all."""
        leaders: list[Entity] = []
        for each in members:
            if not any(each in self._held(one) and one in self._held(each) for one in leaders):
                leaders.append(each)
        axiom = equivalence(leaders)
        if axiom not in self.changes:
            around = zip(leaders, (*leaders[1:], leaders[0]), strict=True)
            pairs = [pair for pair in around if self._is_new(*pair)]
            subject = next(each for each in (*(a for a, _ in pairs), *leaders) if each is not THING)
            goals = [inclusion(*pair) for pair in pairs] or [axiom]
            self.changes[axiom] = DirectChange(axiom, subject, None, goals)
        return self.changes[axiom]
