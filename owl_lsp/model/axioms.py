"""Axioms and rules. Annotations on an axiom belong to the places that state it."""

from __future__ import annotations

from owl_lsp.algorithms.tuples import NamedTuple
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
    """A statement of an ontology, without its annotations or its position."""


class LogicalAxiom(Axiom):
    """An axiom or rule that constrains models, unlike a declaration or an annotation axiom."""


class Assertion(LogicalAxiom):
    """A logical axiom about individuals."""


class Declaration(Axiom):
    """Says that an entity exists, and of which kind it is."""

    entity: Entity


class SubClassOf(LogicalAxiom):
    """Every member of `sub` is a member of `sup`."""

    sub: ClassExpression
    sup: ClassExpression


class EquivalentClasses(LogicalAxiom):
    """The operands have the same members."""

    operands: tuple[ClassExpression, ...]
    _unordered = 0


class DisjointClasses(LogicalAxiom):
    """No two operands share a member.

    Invariant: a repeated operand is kept, since a class disjoint with itself is unsatisfiable.
    """

    operands: tuple[ClassExpression, ...]
    _unordered = 0
    _repeats_matter = True


class DisjointUnion(LogicalAxiom):
    """The class is the union of the operands, of which no two share a member."""

    union: Class
    operands: tuple[ClassExpression, ...]
    _unordered = 1
    _repeats_matter = True


class SubObjectPropertyOf(LogicalAxiom):
    """Every pair that the property or chain `sub` relates, `sup` relates too."""

    sub: ObjectPropertyExpression | ObjectPropertyChain
    sup: ObjectPropertyExpression


class EquivalentObjectProperties(LogicalAxiom):
    """The object properties relate the same pairs."""

    operands: tuple[ObjectPropertyExpression, ...]
    _unordered = 0


class DisjointObjectProperties(LogicalAxiom):
    """No two of the object properties relate the same pair."""

    operands: tuple[ObjectPropertyExpression, ...]
    _unordered = 0
    _repeats_matter = True


class InverseObjectProperties(LogicalAxiom):
    """Each property is the other read backwards.

    Invariant: it has exactly two operands.
    """

    operands: tuple[ObjectPropertyExpression, ...]
    _unordered = 0
    _repeats_matter = True


class ObjectPropertyDomain(LogicalAxiom):
    """Whatever has a value for the object property is in the class."""

    property: ObjectPropertyExpression
    domain: ClassExpression


class ObjectPropertyRange(LogicalAxiom):
    """Every value of the object property is in the class."""

    property: ObjectPropertyExpression
    range: ClassExpression


class ObjectPropertyCharacteristic(LogicalAxiom):
    """An axiom that says one thing of one object property."""

    property: ObjectPropertyExpression


class FunctionalObjectProperty(ObjectPropertyCharacteristic):
    """Nothing has two values for the object property."""


class InverseFunctionalObjectProperty(ObjectPropertyCharacteristic):
    """Nothing is the property's value for two individuals."""


class ReflexiveObjectProperty(ObjectPropertyCharacteristic):
    """The property relates everything to itself."""


class IrreflexiveObjectProperty(ObjectPropertyCharacteristic):
    """The property relates nothing to itself."""


class SymmetricObjectProperty(ObjectPropertyCharacteristic):
    """The property relates each of its pairs both ways."""


class AsymmetricObjectProperty(ObjectPropertyCharacteristic):
    """The property relates no pair both ways."""


class TransitiveObjectProperty(ObjectPropertyCharacteristic):
    """The property relates the two ends of any path along it."""


class SubDataPropertyOf(LogicalAxiom):
    """Every value for `sub` is a value for `sup` too."""

    sub: DataProperty
    sup: DataProperty


class EquivalentDataProperties(LogicalAxiom):
    """The data properties give each individual the same values."""

    operands: tuple[DataProperty, ...]
    _unordered = 0


class DisjointDataProperties(LogicalAxiom):
    """No individual has the same value for two of the data properties."""

    operands: tuple[DataProperty, ...]
    _unordered = 0
    _repeats_matter = True


class DataPropertyDomain(LogicalAxiom):
    """Whatever has a value for the data property is in the class."""

    property: DataProperty
    domain: ClassExpression


class DataPropertyRange(LogicalAxiom):
    """Every value of the data property is in the data range."""

    property: DataProperty
    range: DataRange


class FunctionalDataProperty(LogicalAxiom):
    """Nothing has two values for the data property."""

    property: DataProperty


class DatatypeDefinition(LogicalAxiom):
    """The datatype is a name for the data range."""

    datatype: Datatype
    range: DataRange


class HasKey(LogicalAxiom):
    """Named members of the class that share a value for each property are one individual."""

    subject: ClassExpression
    properties: tuple[ObjectPropertyExpression | DataProperty, ...]
    _unordered = 1


class SameIndividual(Assertion):
    """The operands are names for one individual."""

    operands: tuple[Individual, ...]
    _unordered = 0


class DifferentIndividuals(Assertion):
    """No two operands are the same individual."""

    operands: tuple[Individual, ...]
    _unordered = 0
    _repeats_matter = True


class ClassAssertion(Assertion):
    """The individual is a member of the class."""

    type: ClassExpression
    individual: Individual


class ObjectPropertyAssertion(Assertion):
    """The property relates the subject to the value."""

    property: ObjectPropertyExpression
    subject: Individual
    value: Individual


class NegativeObjectPropertyAssertion(Assertion):
    """The property does not relate the subject to the value."""

    property: ObjectPropertyExpression
    subject: Individual
    value: Individual


class DataPropertyAssertion(Assertion):
    """The subject has this value for the data property."""

    property: DataProperty
    subject: Individual
    value: Literal


class NegativeDataPropertyAssertion(Assertion):
    """The subject does not have this value for the data property."""

    property: DataProperty
    subject: Individual
    value: Literal


class AnnotationAssertion(Axiom):
    """An annotation, such as a label, on whatever the subject names."""

    property: AnnotationProperty
    subject: IRI | AnonymousIndividual
    value: IRI | Literal | AnonymousIndividual


class SubAnnotationPropertyOf(Axiom):
    """One annotation property is a special case of another."""

    sub: AnnotationProperty
    sup: AnnotationProperty


class AnnotationPropertyDomain(Axiom):
    """Names the kind of thing that an annotation property annotates."""

    property: AnnotationProperty
    domain: IRI


class AnnotationPropertyRange(Axiom):
    """Names the kind of value that an annotation property has."""

    property: AnnotationProperty
    range: IRI


class Variable(Term):
    """A variable of a SWRL rule."""

    iri: str


class Atom(Term):
    """One condition or conclusion of a SWRL rule.

    Invariant: `kind` is the keyword in functional syntax, such as `ClassAtom`. The predicate is an
    `IRI` for a built-in, and None where individuals are the same or different.
    """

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
