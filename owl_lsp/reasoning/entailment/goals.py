"""Reduces the entailment of any axiom to the unsatisfiability of concepts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any, TypeVar

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.structure import unfold
from owl_lsp.model.terms import Term, subterms
from owl_lsp.model.vocabulary import (
    NOTHING,
    THING,
    TOP_DATA_PROPERTY,
    TOP_DATATYPE,
    TOP_OBJECT_PROPERTY,
)
from owl_lsp.reasoning.normalization.absorption import Absorber
from owl_lsp.reasoning.normalization.concepts import Concept, concept_of
from owl_lsp.reasoning.normalization.features import features_of

T = TypeVar("T")

_MOST_PAIRED = 60
"""A longer disjointness is not tested pair by pair, as that takes quadratic space."""
_FRESH = "urn:owl-lsp:fresh:"
_MARK = ex.Class(_FRESH + "mark")
_SOMEONE = ex.ObjectOneOf((ex.AnonymousIndividual("someone", _FRESH),))
_REFUTED_WITHOUT_COUNTING = (
    ax.FunctionalObjectProperty,
    ax.ReflexiveObjectProperty,
    ax.AsymmetricObjectProperty,
)
"""Their desugared forms would need a simple property."""

UNKNOWN_VALUE = ex.Literal("", _FRESH + "value", "")
"""Stands for the value that two individuals share, when a key is asked for."""


class Reduction(NamedTuple):
    """A goal as satisfiability tests.

    Invariant: the goal is entailed when, with the extra axioms, all the tests are unsatisfiable.
    """

    tests: Sequence[ex.ClassExpression]
    concepts: Sequence[Concept]
    """The tests as the native engines take them."""
    extra: Sequence[ax.LogicalAxiom]
    is_exact: bool = True
    """Whether a test with a member shows that the goal is not entailed."""

    def require_exact(self) -> None:
        if not self.is_exact:
            raise UndecidedError("it cannot be decided whether a rule with data variables follows")


@lru_cache(maxsize=256)
def reduce(goal: ax.LogicalAxiom, shared_value: ex.Literal = UNKNOWN_VALUE) -> Reduction:
    extra: list[ax.LogicalAxiom] = []
    if isinstance(goal, ax.HasKey):
        tests = [_key_counterexample(goal, extra, shared_value)]
    elif isinstance(goal, ax.DLSafeRule):
        if (found := _rule_counterexamples(goal, extra)) is None:
            return Reduction([THING], [concept_of(THING)], [], is_exact=False)
        tests = found
    else:
        tests = list(_counterexamples(goal, extra))
    concepts = []
    for number, test in enumerate(tests):
        absorber = Absorber(goal)
        concept = absorber.result(concept_of(test))
        if absorber.rules or features_of(test).built_ins:
            name = ex.Class(f"{_FRESH}test{number}")
            extra.append(ax.SubClassOf(name, test))
            concept = concept_of(name)
        concepts.append(concept)
    return Reduction(tests, concepts, extra)


def without_anonymous_individuals(goals: Iterable[ax.LogicalAxiom]) -> list[ax.LogicalAxiom]:
    """Reads anonymous individuals as existential, rolling each tree of them into one axiom."""
    plain: list[ax.LogicalAxiom] = []
    facts: dict[ex.Individual, list[ax.LogicalAxiom]] = {}
    for goal in goals:
        anonymous = [part for part in subterms(goal) if isinstance(part, ex.AnonymousIndividual)]
        rollable = ax.ClassAssertion | ax.ObjectPropertyAssertion | ax.DataPropertyAssertion
        if not anonymous:
            plain.append(goal)
        elif not isinstance(goal, rollable) or not set(anonymous) <= set(goal.fields):
            raise UndecidedError("an anonymous individual stands where OWL 2 DL allows none")
        for individual in anonymous:
            facts.setdefault(individual, []).append(goal)
    while facts:
        something = _roll_up(next(iter(facts)), None, facts)
        somewhere = ex.ObjectSomeValuesFrom(TOP_OBJECT_PROPERTY, something)
        plain.append(ax.SubClassOf(THING, somewhere))
    return plain


def _roll_up(
    individual: ex.Individual,
    arrived_by: ax.LogicalAxiom | None,
    facts: dict[ex.Individual, list[ax.LogicalAxiom]],
) -> ex.ClassExpression:
    if not isinstance(individual, ex.AnonymousIndividual):
        return ex.ObjectOneOf((individual,))
    if individual not in facts:
        raise UndecidedError("the anonymous individuals form a cycle, which OWL 2 DL forbids")
    parts: list[ex.ClassExpression] = [THING]
    for fact in facts.pop(individual):
        if isinstance(fact, ax.ClassAssertion):
            parts.append(fact.type)
        elif isinstance(fact, ax.DataPropertyAssertion):
            parts.append(ex.DataHasValue(fact.property, fact.value))
        elif isinstance(fact, ax.ObjectPropertyAssertion) and fact is not arrived_by:
            forwards = fact.subject is individual
            role = fact.property if forwards else ex.inverse_of(fact.property)
            other = _roll_up(fact.value if forwards else fact.subject, fact, facts)
            parts.append(ex.ObjectSomeValuesFrom(role, other))
    return _and(*parts)


def _counterexamples(
    goal: ax.LogicalAxiom, extra: list[ax.LogicalAxiom]
) -> Iterator[ex.ClassExpression]:
    """Each describes something whose existence would refute the goal."""
    for part in _simpler_goals(goal):
        if part is not goal:
            yield from _counterexamples(part, extra)
        elif isinstance(goal, ax.SubClassOf):
            yield goal.sub if goal.sup is NOTHING else _and(goal.sub, _not(goal.sup))
        else:
            yield from _against_object_property_axiom(goal)
            yield from _against_data_axiom(goal, extra)


def _simpler_goals(goal: ax.LogicalAxiom) -> Sequence[ax.LogicalAxiom]:
    match goal:
        case ax.DisjointClasses(classes) if len(classes) > _MOST_PAIRED:
            unions = (map(ex.ObjectUnionOf, halves) for halves in _halvings(classes))
            return [ax.SubClassOf(_and(*each), NOTHING) for each in unions]
        case ax.DisjointClasses(classes):
            return [ax.SubClassOf(_and(a, b), NOTHING) for a, b in combinations(classes, 2)]
    parts = None if isinstance(goal, _REFUTED_WITHOUT_COUNTING) else unfold(goal)
    return [goal] if parts is None else parts


def _halvings(items: Sequence[T]) -> Iterator[list[tuple[T, ...]]]:
    """A few ways to split the items in two, of which some separates any pair."""
    for bit in range((len(items) - 1).bit_length()):
        yield [tuple(x for n, x in enumerate(items) if n >> bit & 1 == side) for side in (0, 1)]


def _against_object_property_axiom(goal: ax.LogicalAxiom) -> Iterator[ex.ClassExpression]:
    """None of these counts, so they are right for properties that are not simple too."""
    some = ex.ObjectSomeValuesFrom
    match goal:
        case ax.SubObjectPropertyOf(sub, sup):
            path: ex.ClassExpression = _MARK
            for role in reversed(
                sub.properties if isinstance(sub, ex.ObjectPropertyChain) else [sub]
            ):
                path = some(role, path)
            yield _and(path, _not(some(sup, _MARK)))
        case ax.DisjointObjectProperties(roles):
            yield from (
                _and(some(a, _SOMEONE), some(b, _SOMEONE)) for a, b in combinations(roles, 2)
            )
        case ax.FunctionalObjectProperty(role):
            yield _and(some(role, _MARK), some(role, _not(_MARK)))
        case ax.ReflexiveObjectProperty(role):
            yield _and(_MARK, _not(some(role, _MARK)))
        case ax.AsymmetricObjectProperty(role):
            yield _and(_SOMEONE, some(role, some(role, _SOMEONE)))


def _against_data_axiom(
    goal: ax.LogicalAxiom, extra: list[ax.LogicalAxiom]
) -> Iterator[ex.ClassExpression]:
    def probe(*above: ex.DataProperty) -> ex.DataProperty:
        property = ex.DataProperty(f"{_FRESH}probe{len(extra)}")
        extra.extend(ax.SubDataPropertyOf(property, each) for each in above)
        return property

    some = ex.DataSomeValuesFrom
    match goal:
        case ax.SubDataPropertyOf(sub, sup) if sup is not TOP_DATA_PROPERTY:
            fresh = probe(sub)
            extra.append(ax.DisjointDataProperties((fresh, sup)))
            yield some(fresh, TOP_DATATYPE)
        case ax.DisjointDataProperties(properties):
            yield from (some(probe(*pair), TOP_DATATYPE) for pair in combinations(properties, 2))
        case ax.DatatypeDefinition(datatype, range):
            for inside, outside in ((datatype, range), (range, datatype)):
                value = ex.DataComplementOf(outside)
                yield _and(some(probe(), inside), ex.DataAllValuesFrom(probe(), value))


def _key_counterexample(
    goal: ax.HasKey, extra: list[ax.LogicalAxiom], shared_value: ex.Literal
) -> ex.ClassExpression:
    twins = (ex.NamedIndividual(_FRESH + "one"), ex.NamedIndividual(_FRESH + "other"))
    extra.append(ax.DifferentIndividuals(twins))
    for twin in twins:
        extra.append(ax.ClassAssertion(goal.subject, twin))
        for number, property in enumerate(goal.properties):
            if isinstance(property, ex.DataProperty):
                extra.append(ax.DataPropertyAssertion(property, twin, shared_value))
            else:
                value = ex.NamedIndividual(f"{_FRESH}value{number}")
                extra.append(ax.ObjectPropertyAssertion(property, twin, value))
    return _one(twins[0])


def _rule_counterexamples(
    goal: ax.DLSafeRule, extra: list[ax.LogicalAxiom]
) -> list[ex.ClassExpression] | None:
    """The body is asserted of new individuals. None if a data value would have to be made up."""
    body, head = ([_asserted(atom) for atom in side] for side in (goal.body, goal.head))
    if None in body or None in head:
        return None
    extra += filter(None, body)
    named = (part for each in filter(None, head) for part in ex.signature(each))
    extra += [ax.ClassAssertion(THING, e) for e in named if isinstance(e, ex.NamedIndividual)]
    tests = [test for each in filter(None, head) for test in _counterexamples(each, extra)]
    return tests if head else [THING]


def _asserted(atom: ax.Atom) -> ax.LogicalAxiom | None:
    arguments = [
        ex.NamedIndividual(f"{_FRESH}variable:{each.iri}") if type(each) is ax.Variable else each
        for each in atom.arguments
    ]
    return assertion_of(atom, arguments)


def assertion_of(atom: ax.Atom, arguments: Sequence[Term]) -> ax.LogicalAxiom | None:
    """What the atom says of these individuals and literals, if an axiom can say it."""
    terms: list[Any] = [*filter(None, [atom.predicate]), *arguments]
    match atom.kind, terms:
        case "ClassAtom", [_, ex.Individual()]:
            return ax.ClassAssertion(*terms)
        case "ObjectPropertyAtom", [_, ex.Individual(), ex.Individual()]:
            return ax.ObjectPropertyAssertion(*terms)
        case "DataPropertyAtom", [_, ex.Individual(), ex.Literal()]:
            return ax.DataPropertyAssertion(*terms)
        case "SameIndividualAtom", [ex.Individual(), ex.Individual()]:
            return ax.SameIndividual(tuple(terms))
        case "DifferentIndividualsAtom", [ex.Individual(), ex.Individual()]:
            return ax.DifferentIndividuals(tuple(terms))
    return None


def _and(*operands: ex.ClassExpression) -> ex.ClassExpression:
    return ex.ObjectIntersectionOf(operands)


def _one(individual: ex.Individual) -> ex.ClassExpression:
    return ex.ObjectOneOf((individual,))


_not = ex.ObjectComplementOf
