"""Entities, literals and expressions, named as in the OWL 2 structural specification."""

from __future__ import annotations

from owl_lsp.model.terms import Term, subterms


class ClassExpression(Term):
    pass


class ObjectPropertyExpression(Term):
    pass


class DataRange(Term):
    pass


class Individual(Term):
    pass


class Entity(Term):
    """A name of one kind. A punned IRI is several entities."""

    iri: str
    _is_entity = True


class Class(Entity, ClassExpression):
    pass


class ObjectProperty(Entity, ObjectPropertyExpression):
    pass


class DataProperty(Entity):
    pass


class AnnotationProperty(Entity):
    pass


class Datatype(Entity, DataRange):
    pass


class NamedIndividual(Entity, Individual):
    pass


class AnonymousIndividual(Individual):
    """`label` is without `_:`. `scope` keeps the blank nodes of different documents apart."""

    label: str
    scope: str


class IRI(Term):
    """A name of no particular kind, as annotations use."""

    iri: str


class Literal(Term):
    """A plain string is an xsd:string; one with a (lower-case) tag an rdf:PlainLiteral."""

    lexical: str
    datatype: str
    language: str


class Annotation(Term):
    property: AnnotationProperty
    value: IRI | Literal | AnonymousIndividual
    annotations: tuple[Annotation, ...]
    _unordered = 2


class ObjectInverseOf(ObjectPropertyExpression):
    property: ObjectProperty


class ObjectPropertyChain(Term):
    properties: tuple[ObjectPropertyExpression, ...]


class DataIntersectionOf(DataRange):
    operands: tuple[DataRange, ...]
    _unordered = 0


class DataUnionOf(DataRange):
    operands: tuple[DataRange, ...]
    _unordered = 0


class DataComplementOf(DataRange):
    operand: DataRange


class DataOneOf(DataRange):
    literals: tuple[Literal, ...]
    _unordered = 0


class FacetRestriction(Term):
    facet: str
    value: Literal


class DatatypeRestriction(DataRange):
    datatype: Datatype
    restrictions: tuple[FacetRestriction, ...]
    _unordered = 1


class ObjectIntersectionOf(ClassExpression):
    operands: tuple[ClassExpression, ...]
    _unordered = 0


class ObjectUnionOf(ClassExpression):
    operands: tuple[ClassExpression, ...]
    _unordered = 0


class ObjectComplementOf(ClassExpression):
    operand: ClassExpression


class ObjectOneOf(ClassExpression):
    individuals: tuple[Individual, ...]
    _unordered = 0


class ObjectSomeValuesFrom(ClassExpression):
    property: ObjectPropertyExpression
    filler: ClassExpression


class ObjectAllValuesFrom(ClassExpression):
    property: ObjectPropertyExpression
    filler: ClassExpression


class ObjectHasValue(ClassExpression):
    property: ObjectPropertyExpression
    value: Individual


class ObjectHasSelf(ClassExpression):
    property: ObjectPropertyExpression


class ObjectCardinality(ClassExpression):
    """An unqualified restriction has the filler owl:Thing."""

    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression


class ObjectMinCardinality(ObjectCardinality):
    pass


class ObjectMaxCardinality(ObjectCardinality):
    pass


class ObjectExactCardinality(ObjectCardinality):
    pass


class DataSomeValuesFrom(ClassExpression):
    property: DataProperty
    filler: DataRange


class DataAllValuesFrom(ClassExpression):
    property: DataProperty
    filler: DataRange


class DataHasValue(ClassExpression):
    property: DataProperty
    value: Literal


class DataCardinality(ClassExpression):
    """An unqualified restriction has the filler rdfs:Literal."""

    cardinality: int
    property: DataProperty
    filler: DataRange


class DataMinCardinality(DataCardinality):
    pass


class DataMaxCardinality(DataCardinality):
    pass


class DataExactCardinality(DataCardinality):
    pass


def signature(term: Term) -> list[Entity]:
    """The entities that a term names, each once, in the order of their first mention."""
    return list({part: None for part in subterms(term) if isinstance(part, Entity)})


def inverse_of(expression: ObjectPropertyExpression) -> ObjectPropertyExpression:
    if isinstance(expression, ObjectInverseOf):
        return expression.property
    assert isinstance(expression, ObjectProperty)
    return ObjectInverseOf(expression)
