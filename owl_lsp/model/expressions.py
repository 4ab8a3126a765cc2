"""Entities, literals and expressions, named as in the OWL 2 structural specification."""

from __future__ import annotations

from owl_lsp.model.interning import entities_in
from owl_lsp.model.terms import Term


class ClassExpression(Term):
    """A description of a set of individuals."""


class ObjectPropertyExpression(Term):
    """An object property or its inverse."""


class DataRange(Term):
    """A description of a set of data values."""


class Individual(Term):
    """A named or an anonymous individual."""


class Entity(Term):
    """A name of one kind. A punned IRI is several entities."""

    iri: str
    _is_entity = True


class Class(Entity, ClassExpression):
    """A named set of individuals."""


class ObjectProperty(Entity, ObjectPropertyExpression):
    """A named relation between individuals."""


class DataProperty(Entity):
    """A named relation from individuals to data values."""


class AnnotationProperty(Entity):
    """A named relation for annotations, which has no logical meaning."""


class Datatype(Entity, DataRange):
    """A named set of data values."""


class NamedIndividual(Entity, Individual):
    """An individual that an IRI names. Two names may denote one individual."""


class AnonymousIndividual(Individual):
    """An individual that a blank node stands for.

    Invariant: `label` is without `_:`, and `scope` keeps different documents' blank nodes apart.
    """

    label: str
    scope: str


class IRI(Term):
    """A name of no particular kind, as annotations use."""

    iri: str


class Literal(Term):
    """A data value as it is written.

    Invariant: a plain string is an xsd:string, and one with a (lower-case) tag an rdf:PlainLiteral.
    """

    lexical: str
    datatype: str
    language: str


class Annotation(Term):
    """A property and a value attached to an axiom or an ontology, with its own annotations."""

    property: AnnotationProperty
    value: IRI | Literal | AnonymousIndividual
    annotations: tuple[Annotation, ...]
    _unordered = 2


class ObjectInverseOf(ObjectPropertyExpression):
    """A named object property, read from value to subject."""

    property: ObjectProperty


class ObjectPropertyChain(Term):
    """The composition of properties, in order."""

    properties: tuple[ObjectPropertyExpression, ...]


class DataIntersectionOf(DataRange):
    """The values that are in all the operands."""

    operands: tuple[DataRange, ...]
    _unordered = 0


class DataUnionOf(DataRange):
    """The values that are in at least one operand."""

    operands: tuple[DataRange, ...]
    _unordered = 0


class DataComplementOf(DataRange):
    """All data values, of any datatype, that are outside the operand."""

    operand: DataRange


class DataOneOf(DataRange):
    """Exactly the values of these literals."""

    literals: tuple[Literal, ...]
    _unordered = 0


class FacetRestriction(Term):
    """One facet, such as xsd:minInclusive, with its value."""

    facet: str
    value: Literal


class DatatypeRestriction(DataRange):
    """The values of a datatype that meet all the facets."""

    datatype: Datatype
    restrictions: tuple[FacetRestriction, ...]
    _unordered = 1


class ObjectIntersectionOf(ClassExpression):
    """The individuals that are in all the operands."""

    operands: tuple[ClassExpression, ...]
    _unordered = 0


class ObjectUnionOf(ClassExpression):
    """The individuals that are in at least one operand."""

    operands: tuple[ClassExpression, ...]
    _unordered = 0


class ObjectComplementOf(ClassExpression):
    """The individuals that are not in the operand."""

    operand: ClassExpression


class ObjectOneOf(ClassExpression):
    """Exactly these individuals."""

    individuals: tuple[Individual, ...]
    _unordered = 0


class ObjectSomeValuesFrom(ClassExpression):
    """The individuals that have some value of the property in the filler."""

    property: ObjectPropertyExpression
    filler: ClassExpression


class ObjectAllValuesFrom(ClassExpression):
    """The individuals whose values of the property, if any, are all in the filler."""

    property: ObjectPropertyExpression
    filler: ClassExpression


class ObjectHasValue(ClassExpression):
    """The individuals that the property relates to this one."""

    property: ObjectPropertyExpression
    value: Individual


class ObjectHasSelf(ClassExpression):
    """The individuals that the property relates to themselves."""

    property: ObjectPropertyExpression


class ObjectCardinality(ClassExpression):
    """A bound on the number of an object property's values in the filler.

    Invariant: an unqualified restriction has the filler owl:Thing.
    """

    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression


class ObjectMinCardinality(ObjectCardinality):
    """The individuals with at least so many values of the property in the filler."""


class ObjectMaxCardinality(ObjectCardinality):
    """The individuals with at most so many values of the property in the filler."""


class ObjectExactCardinality(ObjectCardinality):
    """The individuals with exactly so many values of the property in the filler."""


class DataSomeValuesFrom(ClassExpression):
    """The individuals that have some value of the property in the data range."""

    property: DataProperty
    filler: DataRange


class DataAllValuesFrom(ClassExpression):
    """The individuals whose values of the property, if any, are all in the data range."""

    property: DataProperty
    filler: DataRange


class DataHasValue(ClassExpression):
    """The individuals that have this value for the property."""

    property: DataProperty
    value: Literal


class DataCardinality(ClassExpression):
    """A bound on the number of a data property's values in the data range.

    Invariant: an unqualified restriction has the filler rdfs:Literal.
    """

    cardinality: int
    property: DataProperty
    filler: DataRange


class DataMinCardinality(DataCardinality):
    """The individuals with at least so many values of the property in the data range."""


class DataMaxCardinality(DataCardinality):
    """The individuals with at most so many values of the property in the data range."""


class DataExactCardinality(DataCardinality):
    """The individuals with exactly so many values of the property in the data range."""


def signature(term: Term) -> list[Entity]:
    """The entities that a term names, each once, in the order of their first mention."""
    return entities_in(term)


def inverse_of(expression: ObjectPropertyExpression) -> ObjectPropertyExpression:
    if isinstance(expression, ObjectInverseOf):
        return expression.property
    assert isinstance(expression, ObjectProperty)
    return ObjectInverseOf(expression)
