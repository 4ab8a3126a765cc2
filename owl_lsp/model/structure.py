"""The structure of axioms: what each abbreviates, the polarity of its parts, and their order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum
from typing import TypeVar

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Path, Term, sort_key
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE

__all__ = ["Occurrence", "Polarity", "desugar", "occurrences", "polarities", "sort_key", "unfold"]

T = TypeVar("T")


class Polarity(Enum):
    """How a term depends on one of its parts.

    A more general part in a positive place gives a more general expression, or a weaker axiom.
    In a negative place a more specific part does. With `BOTH`, neither is certain to.
    """

    POSITIVE = 1
    NEGATIVE = -1
    BOTH = 0

    def __mul__(self, inner: Polarity) -> Polarity:
        return Polarity(self.value * inner.value)


_POSITIVE, _NEGATIVE, _BOTH = Polarity


class Occurrence(NamedTuple):
    """A class expression or data range at one place in an axiom.

    Invariant: `is_positive` agrees with `polarity` unless that is `BOTH`.
    """

    path: Path
    term: Term
    polarity: Polarity
    is_positive: bool
    """The polarity with a definition read as a necessary condition, and `exactly` as `min`."""


def polarities(term: Term) -> tuple[Polarity, ...]:
    """One polarity for each of `term.parts`."""
    if isinstance(term, ax.DLSafeRule):
        return (_NEGATIVE,) * len(term.body) + (_POSITIVE,) * len(term.head)
    if isinstance(term, ax.Atom):
        predicate = () if term.predicate is None else (_POSITIVE,)
        return predicate + (_BOTH,) * len(term.arguments)
    first, others = _POLARITIES.get(type(term), (_BOTH, _BOTH))
    return (first, *[others] * len(term.parts))[: len(term.parts)]


def occurrences(axiom: ax.LogicalAxiom) -> Iterator[Occurrence]:
    """The class expressions and data ranges of an axiom, outermost first."""
    pending = [Occurrence((), axiom, _POSITIVE, True)]
    for occurrence in pending:
        path, term, polarity, is_positive = occurrence
        if isinstance(term, ex.ClassExpression | ex.DataRange):
            yield occurrence
        pending += [
            Occurrence((*path, index), part, polarity * own, is_positive != (own is _NEGATIVE))
            for index, (part, own) in enumerate(zip(term.parts, polarities(term), strict=True))
        ]


def desugar(axiom: ax.LogicalAxiom) -> Sequence[ax.LogicalAxiom]:
    """Core axioms that together have the same models as this one.

    The core is inclusion and disjointness of classes and of properties, with keys, datatype
    definitions and rules. A disjointness stays n-ary, since its pairs take quadratic space.
    """
    parts = unfold(axiom)
    return (axiom,) if parts is None else [core for part in parts for core in desugar(part)]


def unfold(axiom: ax.LogicalAxiom) -> Sequence[ax.LogicalAxiom] | None:
    """One step of `desugar`: the axioms that this one abbreviates. None for a core axiom."""
    if isinstance(axiom, ax.Assertion):
        return _unfold_assertion(axiom)
    if isinstance(axiom, ax.ObjectPropertyCharacteristic):
        return [_unfold_characteristic(axiom)]
    match axiom:
        case ax.EquivalentClasses(classes):
            return [ax.SubClassOf(*pair) for pair in _both_ways(classes)]
        case ax.DisjointUnion(union, classes):
            covering = ax.EquivalentClasses((union, ex.ObjectUnionOf(classes)))
            return [covering, ax.DisjointClasses(classes)]
        case ax.EquivalentObjectProperties(roles):
            return [ax.SubObjectPropertyOf(*pair) for pair in _both_ways(roles)]
        case ax.EquivalentDataProperties(properties):
            return [ax.SubDataPropertyOf(*pair) for pair in _both_ways(properties)]
        case ax.InverseObjectProperties((first, second)):
            return [ax.EquivalentObjectProperties((first, ex.inverse_of(second)))]
        case ax.ObjectPropertyDomain(role, domain):
            return [ax.SubClassOf(ex.ObjectSomeValuesFrom(role, THING), domain)]
        case ax.ObjectPropertyRange(role, range):
            return [ax.ObjectPropertyDomain(ex.inverse_of(role), range)]
        case ax.DataPropertyDomain(property, domain):
            return [ax.SubClassOf(ex.DataSomeValuesFrom(property, TOP_DATATYPE), domain)]
        case ax.DataPropertyRange(property, values):
            return [ax.SubClassOf(THING, ex.DataAllValuesFrom(property, values))]
        case ax.FunctionalDataProperty(property):
            return [ax.SubClassOf(THING, ex.DataMaxCardinality(1, property, TOP_DATATYPE))]
    return None


def _unfold_characteristic(axiom: ax.ObjectPropertyCharacteristic) -> ax.LogicalAxiom:
    role, inverse = axiom.property, ex.inverse_of(axiom.property)
    match axiom:
        case ax.FunctionalObjectProperty():
            return ax.SubClassOf(THING, ex.ObjectMaxCardinality(1, role, THING))
        case ax.InverseFunctionalObjectProperty():
            return ax.FunctionalObjectProperty(inverse)
        case ax.ReflexiveObjectProperty():
            return ax.SubClassOf(THING, ex.ObjectHasSelf(role))
        case ax.IrreflexiveObjectProperty():
            return ax.SubClassOf(ex.ObjectHasSelf(role), NOTHING)
        case ax.SymmetricObjectProperty():
            return ax.SubObjectPropertyOf(role, inverse)
        case ax.AsymmetricObjectProperty():
            return ax.DisjointObjectProperties((role, inverse))
    assert isinstance(axiom, ax.TransitiveObjectProperty)
    return ax.SubObjectPropertyOf(ex.ObjectPropertyChain((role, role)), role)


def _unfold_assertion(axiom: ax.Assertion) -> Sequence[ax.LogicalAxiom]:
    match axiom:
        case ax.ClassAssertion(type, subject):
            return [ax.SubClassOf(ex.ObjectOneOf((subject,)), type)]
        case ax.ObjectPropertyAssertion(role, subject, other):
            return [ax.ClassAssertion(ex.ObjectHasValue(role, other), subject)]
        case ax.NegativeObjectPropertyAssertion(role, subject, other):
            unrelated = ex.ObjectComplementOf(ex.ObjectHasValue(role, other))
            return [ax.ClassAssertion(unrelated, subject)]
        case ax.DataPropertyAssertion(property, subject, value):
            return [ax.ClassAssertion(ex.DataHasValue(property, value), subject)]
        case ax.NegativeDataPropertyAssertion(property, subject, value):
            without = ex.ObjectComplementOf(ex.DataHasValue(property, value))
            return [ax.ClassAssertion(without, subject)]
    assert isinstance(axiom, ax.SameIndividual | ax.DifferentIndividuals)
    nominals = tuple(ex.ObjectOneOf((each,)) for each in axiom.operands)
    if isinstance(axiom, ax.SameIndividual):
        return [ax.EquivalentClasses(nominals)]
    return [ax.DisjointClasses(nominals)]


def _both_ways(operands: Sequence[T]) -> Iterator[tuple[T, T]]:
    """Pairs each operand with the first, which is a name if any is."""
    for other in operands[1:]:
        yield operands[0], other
        yield other, operands[0]


_GROUPS: dict[tuple[Polarity, Polarity], tuple[type[Term], ...]] = {
    (_POSITIVE, _POSITIVE): (
        ex.ObjectInverseOf, ex.ObjectPropertyChain, ex.ObjectHasSelf,
        ex.ObjectIntersectionOf, ex.ObjectUnionOf, ex.DataIntersectionOf, ex.DataUnionOf,
        ex.ObjectSomeValuesFrom, ex.ObjectMinCardinality,
        ex.DataSomeValuesFrom, ex.DataMinCardinality, ax.ReflexiveObjectProperty,
    ),
    (_NEGATIVE, _POSITIVE): (
        ex.ObjectAllValuesFrom, ex.DataAllValuesFrom,
        ax.SubClassOf, ax.SubObjectPropertyOf, ax.SubDataPropertyOf,
        ax.ObjectPropertyDomain, ax.ObjectPropertyRange,
        ax.DataPropertyDomain, ax.DataPropertyRange,
    ),
    (_NEGATIVE, _NEGATIVE): (
        ex.ObjectComplementOf, ex.DataComplementOf, ex.ObjectMaxCardinality, ex.DataMaxCardinality,
        ax.DisjointClasses, ax.DisjointObjectProperties, ax.DisjointDataProperties, ax.HasKey,
        ax.FunctionalObjectProperty, ax.InverseFunctionalObjectProperty, ax.FunctionalDataProperty,
        ax.IrreflexiveObjectProperty, ax.AsymmetricObjectProperty,
    ),
    (_POSITIVE, _BOTH): (
        ex.ObjectHasValue, ex.DataHasValue,
        ax.ClassAssertion, ax.ObjectPropertyAssertion, ax.DataPropertyAssertion,
    ),
    (_NEGATIVE, _BOTH): (ax.NegativeObjectPropertyAssertion, ax.NegativeDataPropertyAssertion),
}  # fmt: skip
_POLARITIES = {kind: pair for pair, kinds in _GROUPS.items() for kind in kinds}
"""The polarity of a term's first part, and that of all its others."""
