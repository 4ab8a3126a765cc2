"""Axioms and rules. Annotations on an axiom belong to the places that state it."""

from __future__ import annotations

from typing import NamedTuple

from owl_lsp.model.expressions import (
    IRI,
    AnnotationProperty,
    AnonymousIndividual,
    Class,
    ClassExpression,
    DataProperty,
    DataRange,
    Datatype,
    Entity,
    Individual,
    Literal,
    ObjectPropertyChain,
    ObjectPropertyExpression,
)
from owl_lsp.model.terms import Term


class Axiom(Term):
    pass


class LogicalAxiom(Axiom):
    """An axiom or rule that constrains models, unlike a declaration or an annotation axiom."""


class Assertion(LogicalAxiom):
    """A logical axiom about individuals."""


class Declaration(Axiom):
    entity: Entity


class SubClassOf(LogicalAxiom):
    sub: ClassExpression
    sup: ClassExpression


class EquivalentClasses(LogicalAxiom):
    operands: tuple[ClassExpression, ...]
    _unordered = 0


class DisjointClasses(LogicalAxiom):
    """A repeated operand is kept: a class that is disjoint with itself is empty."""

    operands: tuple[ClassExpression, ...]
    _unordered = 0
    _repeats_matter = True


class DisjointUnion(LogicalAxiom):
    union: Class
    operands: tuple[ClassExpression, ...]
    _unordered = 1
    _repeats_matter = True


class SubObjectPropertyOf(LogicalAxiom):
    sub: ObjectPropertyExpression | ObjectPropertyChain
    sup: ObjectPropertyExpression


class EquivalentObjectProperties(LogicalAxiom):
    operands: tuple[ObjectPropertyExpression, ...]
    _unordered = 0


class DisjointObjectProperties(LogicalAxiom):
    operands: tuple[ObjectPropertyExpression, ...]
    _unordered = 0
    _repeats_matter = True


class InverseObjectProperties(LogicalAxiom):
    """Always has two operands."""

    operands: tuple[ObjectPropertyExpression, ...]
    _unordered = 0
    _repeats_matter = True


class ObjectPropertyDomain(LogicalAxiom):
    property: ObjectPropertyExpression
    domain: ClassExpression


class ObjectPropertyRange(LogicalAxiom):
    property: ObjectPropertyExpression
    range: ClassExpression


class ObjectPropertyCharacteristic(LogicalAxiom):
    property: ObjectPropertyExpression


class FunctionalObjectProperty(ObjectPropertyCharacteristic):
    pass


class InverseFunctionalObjectProperty(ObjectPropertyCharacteristic):
    pass


class ReflexiveObjectProperty(ObjectPropertyCharacteristic):
    pass


class IrreflexiveObjectProperty(ObjectPropertyCharacteristic):
    pass


class SymmetricObjectProperty(ObjectPropertyCharacteristic):
    pass


class AsymmetricObjectProperty(ObjectPropertyCharacteristic):
    pass


class TransitiveObjectProperty(ObjectPropertyCharacteristic):
    pass


class SubDataPropertyOf(LogicalAxiom):
    sub: DataProperty
    sup: DataProperty


class EquivalentDataProperties(LogicalAxiom):
    operands: tuple[DataProperty, ...]
    _unordered = 0


class DisjointDataProperties(LogicalAxiom):
    operands: tuple[DataProperty, ...]
    _unordered = 0
    _repeats_matter = True


class DataPropertyDomain(LogicalAxiom):
    property: DataProperty
    domain: ClassExpression


class DataPropertyRange(LogicalAxiom):
    property: DataProperty
    range: DataRange


class FunctionalDataProperty(LogicalAxiom):
    property: DataProperty


class DatatypeDefinition(LogicalAxiom):
    datatype: Datatype
    range: DataRange


class HasKey(LogicalAxiom):
    subject: ClassExpression
    properties: tuple[ObjectPropertyExpression | DataProperty, ...]
    _unordered = 1


class SameIndividual(Assertion):
    operands: tuple[Individual, ...]
    _unordered = 0


class DifferentIndividuals(Assertion):
    operands: tuple[Individual, ...]
    _unordered = 0
    _repeats_matter = True


class ClassAssertion(Assertion):
    type: ClassExpression
    individual: Individual


class ObjectPropertyAssertion(Assertion):
    property: ObjectPropertyExpression
    subject: Individual
    value: Individual


class NegativeObjectPropertyAssertion(Assertion):
    property: ObjectPropertyExpression
    subject: Individual
    value: Individual


class DataPropertyAssertion(Assertion):
    property: DataProperty
    subject: Individual
    value: Literal


class NegativeDataPropertyAssertion(Assertion):
    property: DataProperty
    subject: Individual
    value: Literal


class AnnotationAssertion(Axiom):
    property: AnnotationProperty
    subject: IRI | AnonymousIndividual
    value: IRI | Literal | AnonymousIndividual


class SubAnnotationPropertyOf(Axiom):
    sub: AnnotationProperty
    sup: AnnotationProperty


class AnnotationPropertyDomain(Axiom):
    property: AnnotationProperty
    domain: IRI


class AnnotationPropertyRange(Axiom):
    property: AnnotationProperty
    range: IRI


class Variable(Term):
    iri: str


class Atom(Term):
    """`kind` is the keyword in functional syntax, such as `ClassAtom`."""

    kind: str
    predicate: Term | None
    arguments: tuple[Variable | Individual | Literal, ...]


class DLSafeRule(LogicalAxiom):
    """A SWRL rule. Its individual variables range over the named individuals alone."""

    body: tuple[Atom, ...]
    head: tuple[Atom, ...]


class Change(NamedTuple):
    """One axiom to take out, and what to state in its place, if anything."""

    old: LogicalAxiom
    new: tuple[LogicalAxiom, ...] = ()
