"""What each keyword of functional syntax takes, and the term that it makes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import THING, TOP_DATATYPE


class Sort:
    """What may stand in one position."""

    def __init__(
        self, description: str, named: type[Term] | None = None, others: tuple[type, ...] = ()
    ) -> None:
        self.description = description
        self.named = named
        """What a name means there."""
        self.others = others
        """The types of everything else that it takes."""


class Form(NamedTuple):
    """The arguments of one keyword, and the term that it makes.

    The last of `sorts` repeats up to `most` arguments, or without end if that is None.
    """

    result: type
    make: Callable[..., Any]
    sorts: tuple[Sort, ...]
    least: int
    most: int | None
    is_list: bool = False
    """Whether the term has one field, which holds all the arguments."""

    def sort_at(self, index: int) -> Sort | None:
        if self.most is not None and index >= self.most:
            return None
        return self.sorts[min(index, len(self.sorts) - 1)]


class Group(NamedTuple):
    """What a pair of parentheses holds when it makes no term of its own."""

    members: tuple[Term, ...]


_ANONYMOUS = ex.AnonymousIndividual
CLASS = Sort("a class expression", ex.Class, (ex.ClassExpression,))
OBJECT = Sort("an object property", ex.ObjectProperty, (ex.ObjectInverseOf,))
OBJECT_OR_CHAIN = Sort(
    "an object property", ex.ObjectProperty, (ex.ObjectInverseOf, ex.ObjectPropertyChain)
)
DATA = Sort("a data property", ex.DataProperty)
ANNOTATION = Sort("an annotation property", ex.AnnotationProperty)
RANGE = Sort("a data range", ex.Datatype, (ex.DataRange,))
INDIVIDUAL = Sort("an individual", ex.NamedIndividual, (_ANONYMOUS,))
LITERAL = Sort('a literal such as "text"', None, (ex.Literal,))
COUNT = Sort("a whole number", None, (int,))
IRI = Sort("an IRI", ex.IRI)
SUBJECT = Sort("the name to annotate", ex.IRI, (_ANONYMOUS,))
VALUE = Sort("a literal or an IRI", ex.IRI, (_ANONYMOUS, ex.Literal))
ENTITY = Sort("an entity such as `Class(:Name)`", None, (ex.Entity,))
CLASS_NAME = Sort("a class name", ex.Class)
DATATYPE = Sort("a datatype", ex.Datatype)
OBJECT_NAME = Sort("an object property name", ex.ObjectProperty)
FACET = Sort("a facet such as `xsd:minInclusive` with its value", None, (ex.FacetRestriction,))
KEYS = Sort("a list of properties in parentheses")
BODY = Sort("`Body`")
HEAD = Sort("`Head`")
ATOM = Sort("an atom such as `ClassAtom`", None, (ax.Atom,))
OBJECT_ARGUMENT = Sort("a variable or an individual", ex.NamedIndividual, (_ANONYMOUS, ax.Variable))
DATA_ARGUMENT = Sort("a variable or a literal", None, (ex.Literal, ax.Variable))


def _form(result: type, make: Callable[..., Any], *sorts: Sort) -> Form:
    return Form(result, make, sorts, len(sorts), len(sorts))


def _fixed(kind: type[Term], *sorts: Sort) -> Form:
    return _form(kind, kind, *sorts)


def _list(kind: Any, sort: Sort, least: int, most: int | None = None) -> Form:
    return Form(kind, lambda *operands: kind(operands), (sort,), least, most, is_list=True)


def _headed_list(kind: Any, head: Sort, sort: Sort) -> Form:
    return Form(kind, lambda first, *operands: kind(first, operands), (head, sort), 2, None)


def _cardinality(kind: Any, property_: Sort, filler: Sort, top: Term) -> Form:
    def make(count: int, counted: Term, qualifier: Term = top) -> Any:
        return kind(count, counted, qualifier)

    return Form(kind, make, (COUNT, property_, filler), 2, 3)


def _group(sort: Sort) -> Form:
    return Form(Group, lambda *members: Group(members), (sort,), 0, None)


def _atom(kind: str, predicate: Term | None, *arguments: Any) -> ax.Atom:
    return ax.Atom(kind, predicate, arguments)


def _key(subject: ex.ClassExpression, objects: Any, data: Any) -> ax.HasKey:
    return ax.HasKey(subject, objects.members + data.members)


_CONSTRUCTORS = (
    _list(ex.ObjectIntersectionOf, CLASS, 0),
    _list(ex.ObjectUnionOf, CLASS, 0),
    _fixed(ex.ObjectComplementOf, CLASS),
    _list(ex.ObjectOneOf, INDIVIDUAL, 0),
    _fixed(ex.ObjectSomeValuesFrom, OBJECT, CLASS),
    _fixed(ex.ObjectAllValuesFrom, OBJECT, CLASS),
    _fixed(ex.ObjectHasValue, OBJECT, INDIVIDUAL),
    _fixed(ex.ObjectHasSelf, OBJECT),
    *(_cardinality(kind, OBJECT, CLASS, THING) for kind in ex.ObjectCardinality.__subclasses__()),
    _fixed(ex.DataSomeValuesFrom, DATA, RANGE),
    _fixed(ex.DataAllValuesFrom, DATA, RANGE),
    _fixed(ex.DataHasValue, DATA, LITERAL),
    *(_cardinality(k, DATA, RANGE, TOP_DATATYPE) for k in ex.DataCardinality.__subclasses__()),
    _list(ex.DataIntersectionOf, RANGE, 0),
    _list(ex.DataUnionOf, RANGE, 0),
    _fixed(ex.DataComplementOf, RANGE),
    _list(ex.DataOneOf, LITERAL, 0),
    _headed_list(ex.DatatypeRestriction, DATATYPE, FACET),
    _fixed(ex.ObjectInverseOf, OBJECT_NAME),
    _list(ex.ObjectPropertyChain, OBJECT, 1),
    _form(ax.Variable, lambda name: ax.Variable(name.iri), IRI),
    _fixed(ex.Annotation, ANNOTATION, VALUE),
    _fixed(ax.Declaration, ENTITY),
    _fixed(ax.SubClassOf, CLASS, CLASS),
    _list(ax.EquivalentClasses, CLASS, 2),
    _list(ax.DisjointClasses, CLASS, 2),
    _headed_list(ax.DisjointUnion, CLASS_NAME, CLASS),
    _fixed(ax.SubObjectPropertyOf, OBJECT_OR_CHAIN, OBJECT),
    _list(ax.EquivalentObjectProperties, OBJECT, 2),
    _list(ax.DisjointObjectProperties, OBJECT, 2),
    _list(ax.InverseObjectProperties, OBJECT, 2, 2),
    _fixed(ax.ObjectPropertyDomain, OBJECT, CLASS),
    _fixed(ax.ObjectPropertyRange, OBJECT, CLASS),
    *(_fixed(kind, OBJECT) for kind in ax.ObjectPropertyCharacteristic.__subclasses__()),
    _fixed(ax.SubDataPropertyOf, DATA, DATA),
    _list(ax.EquivalentDataProperties, DATA, 2),
    _list(ax.DisjointDataProperties, DATA, 2),
    _fixed(ax.DataPropertyDomain, DATA, CLASS),
    _fixed(ax.DataPropertyRange, DATA, RANGE),
    _fixed(ax.FunctionalDataProperty, DATA),
    _fixed(ax.DatatypeDefinition, DATATYPE, RANGE),
    _form(ax.HasKey, _key, CLASS, KEYS, KEYS),
    _list(ax.SameIndividual, INDIVIDUAL, 1),
    _list(ax.DifferentIndividuals, INDIVIDUAL, 1),
    _fixed(ax.ClassAssertion, CLASS, INDIVIDUAL),
    _fixed(ax.ObjectPropertyAssertion, OBJECT, INDIVIDUAL, INDIVIDUAL),
    _fixed(ax.NegativeObjectPropertyAssertion, OBJECT, INDIVIDUAL, INDIVIDUAL),
    _fixed(ax.DataPropertyAssertion, DATA, INDIVIDUAL, LITERAL),
    _fixed(ax.NegativeDataPropertyAssertion, DATA, INDIVIDUAL, LITERAL),
    _fixed(ax.AnnotationAssertion, ANNOTATION, SUBJECT, VALUE),
    _fixed(ax.SubAnnotationPropertyOf, ANNOTATION, ANNOTATION),
    _fixed(ax.AnnotationPropertyDomain, ANNOTATION, IRI),
    _fixed(ax.AnnotationPropertyRange, ANNOTATION, IRI),
    _form(ax.DLSafeRule, lambda body, head: ax.DLSafeRule(body.members, head.members), BODY, HEAD),
)

ENTITY_SORTS = {
    "Class": CLASS_NAME,
    "Datatype": DATATYPE,
    "ObjectProperty": OBJECT_NAME,
    "DataProperty": DATA,
    "AnnotationProperty": ANNOTATION,
    "NamedIndividual": Sort("an individual's name", ex.NamedIndividual),
}

_ATOMS_WITH_PREDICATE = {
    "ClassAtom": (CLASS, OBJECT_ARGUMENT),
    "DataRangeAtom": (RANGE, DATA_ARGUMENT),
    "ObjectPropertyAtom": (OBJECT, OBJECT_ARGUMENT, OBJECT_ARGUMENT),
    "DataPropertyAtom": (DATA, OBJECT_ARGUMENT, DATA_ARGUMENT),
}

FORMS: dict[str, Form] = {
    **{form.result.__name__: form for form in _CONSTRUCTORS},
    **{name: _form(ex.Entity, lambda entity: entity, sort) for name, sort in ENTITY_SORTS.items()},
    **{
        name: _form(ax.Atom, partial(_atom, name), *sorts)
        for name, sorts in _ATOMS_WITH_PREDICATE.items()
    },
    **{
        name: _form(ax.Atom, partial(_atom, name, None), OBJECT_ARGUMENT, OBJECT_ARGUMENT)
        for name in ("SameIndividualAtom", "DifferentIndividualsAtom")
    },
    "BuiltInAtom": Form(ax.Atom, partial(_atom, "BuiltInAtom"), (IRI, DATA_ARGUMENT), 1, None),
    "Body": _group(ATOM),
    "Head": _group(ATOM),
    "Import": _form(str, lambda name: name.iri, IRI),
}

KEYWORDLESS_FORMS = {
    "object_keys": _group(OBJECT),
    "data_keys": _group(DATA),
    "facet": _form(
        ex.FacetRestriction, lambda name, value: ex.FacetRestriction(name.iri, value), IRI, LITERAL
    ),
}
"""By the name of their rule in the grammar."""

AXIOM_KEYWORDS = tuple(name for name, form in FORMS.items() if issubclass(form.result, ax.Axiom))
HEADER_KEYWORDS = ("Prefix", "Ontology", "Import")


def keywords_of(sort: Sort) -> list[str]:
    """The keywords that can begin something of this sort."""
    if sort in (BODY, HEAD):
        return [sort.description.strip("`")]
    return [name for name, form in FORMS.items() if issubclass(form.result, sort.others)]
