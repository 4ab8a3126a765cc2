"""Finds the few constructs in an axiom that need care beyond its own rules."""

from __future__ import annotations

from typing import Any, Final, NamedTuple

from owl_lsp.model import axioms
from owl_lsp.model.expressions import (
    AnonymousIndividual,
    Class,
    DataProperty,
    Datatype,
    Literal,
    NamedIndividual,
    ObjectCardinality,
    ObjectExactCardinality,
    ObjectHasSelf,
    ObjectHasValue,
    ObjectMaxCardinality,
    ObjectMinCardinality,
    ObjectOneOf,
    ObjectProperty,
    ObjectSomeValuesFrom,
    signature,
)
from owl_lsp.model.interning import Fields
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import (
    BOTTOM_DATA_PROPERTY,
    BOTTOM_OBJECT_PROPERTY,
    TOP_DATA_PROPERTY,
    TOP_OBJECT_PROPERTY,
)


class Features(NamedTuple):
    """The constructs in a term that matter beyond its own rules."""

    built_ins: tuple[Term, ...]
    """The top and bottom properties that it names."""
    simple: tuple[Term, ...]
    """The object properties that OWL 2 DL wants to be simple for its sake."""
    data: tuple[DataProperty, ...]
    individual: NamedIndividual | None = None
    """One that a class expression names."""


def features_of(term: Term) -> Features:
    """It runs on every axiom, so it tells terms apart by one look-up of their type."""
    if is_between_two_classes(term) or is_plain_existential(term):
        return _NONE
    if is_between_two_roles(term):
        return Features((), term.fields[0], ())
    built_ins: tuple[Term, ...] = ()
    simple: tuple[Term, ...] = ()
    data: tuple[DataProperty, ...] = ()
    individual = None
    everything = type(term) in _NEED_SIMPLE
    pending: list[Any] = [term]
    for part in pending:
        kind = type(part)
        if kind in _PLAIN:
            continue
        if isinstance(part, tuple):
            pending += part
        elif kind is _ROLE or kind is DataProperty:
            if part in _BUILT_INS and part not in built_ins:
                built_ins += (part,)
            elif kind is DataProperty and part not in data:
                data += (part,)
            if everything:
                simple += (part,)
        else:
            pending += part.fields
            if kind in _COUNTING and counts(part):
                simple += tuple(signature(part.property))
            elif kind in _NOMINAL and individual is None:
                individual = next((p for p in part.parts if type(p) is NamedIndividual), None)
    is_plain = not (built_ins or simple or data or individual)
    return _NONE if is_plain else Features(built_ins, simple, data, individual)


def is_between_two_classes(term: Term) -> bool:
    """Such axioms are the bulk of a large ontology, and have no features."""
    if type(term) is _SUBCLASS:
        pair: Fields = term.fields
    elif type(term) is _DISJOINT_CLASSES:
        pair = term.fields[0]
    else:
        return False
    return len(pair) == 2 and type(pair[0]) is _CLASS and type(pair[1]) is _CLASS


def is_plain_existential(term: Term) -> bool:
    """Whether it says that a named class has some value of a named property in another."""
    if type(term) is not _SUBCLASS:
        return False
    sub, sup = term.fields
    if type(sub) is not _CLASS or type(sup) is not _SOME:
        return False
    role, filler = sup.fields
    return type(filler) is _CLASS and type(role) is _ROLE and role not in _BUILT_INS


def is_between_two_roles(term: Term) -> bool:
    """Whether it makes two named object properties disjoint, neither of which is built in."""
    if type(term) is not _DISJOINT_ROLES:
        return False
    pair: Fields = term.fields[0]
    return len(pair) == 2 and all(type(e) is _ROLE and e not in _BUILT_INS for e in pair)


def counts(restriction: ObjectCardinality | ObjectHasSelf) -> bool:
    """False where `some` or `only` says the same, as for `min 1` and `max 0`."""
    if isinstance(restriction, ObjectHasSelf):
        return True
    return restriction.cardinality > (1 if type(restriction) is ObjectMinCardinality else 0)


_CLASS: Final[type] = Class
_ROLE: Final[type] = ObjectProperty
_SOME: Final[type[Term]] = ObjectSomeValuesFrom
_SUBCLASS: Final[type] = axioms.SubClassOf
_DISJOINT_CLASSES: Final[type] = axioms.DisjointClasses
_DISJOINT_ROLES: Final[type] = axioms.DisjointObjectProperties
_PLAIN: Final = {
    Class,
    NamedIndividual,
    AnonymousIndividual,
    Datatype,
    Literal,
    int,
    str,
    type(None),
}
_NOMINAL: Final = {ObjectOneOf, ObjectHasValue}
_COUNTING: Final = {
    ObjectMinCardinality,
    ObjectMaxCardinality,
    ObjectExactCardinality,
    ObjectHasSelf,
}
_NONE: Final = Features((), (), ())
_BUILT_INS: Final = {
    TOP_OBJECT_PROPERTY,
    BOTTOM_OBJECT_PROPERTY,
    TOP_DATA_PROPERTY,
    BOTTOM_DATA_PROPERTY,
}
_NEED_SIMPLE: Final = {
    axioms.FunctionalObjectProperty,
    axioms.InverseFunctionalObjectProperty,
    axioms.IrreflexiveObjectProperty,
    axioms.AsymmetricObjectProperty,
    axioms.DisjointObjectProperties,
}
