"""Finds the few constructs in an axiom that need care beyond its own rules."""

from __future__ import annotations

from typing import NamedTuple

from owl_lsp.model import axioms
from owl_lsp.model.expressions import (
    Entity,
    Literal,
    ObjectCardinality,
    ObjectHasSelf,
    signature,
)
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import (
    BOTTOM_DATA_PROPERTY,
    BOTTOM_OBJECT_PROPERTY,
    TOP_DATA_PROPERTY,
    TOP_OBJECT_PROPERTY,
)


class Features(NamedTuple):
    built_ins: tuple[Term, ...]
    """The top and bottom properties that it names."""
    simple: tuple[Term, ...]
    """The object properties that OWL 2 DL wants to be simple for its sake."""


def features_of(axiom: Term) -> Features:
    built_ins: tuple[Term, ...] = ()
    simple: tuple[Term, ...] = ()
    pending = [axiom]
    for term in pending:
        for field in term.fields:
            for part in field if type(field) is tuple else (field,):
                if isinstance(part, Entity):
                    if part in _BUILT_INS and part not in built_ins:
                        built_ins += (part,)
                elif isinstance(part, Term) and type(part) is not Literal:
                    pending.append(part)
                    if isinstance(part, ObjectCardinality | ObjectHasSelf):
                        simple += tuple(signature(part.property))
    if type(axiom) in _NEED_SIMPLE:
        simple = tuple(signature(axiom))
    return Features(built_ins, simple) if built_ins or simple else _NONE


_NONE = Features((), ())
_BUILT_INS = {TOP_OBJECT_PROPERTY, BOTTOM_OBJECT_PROPERTY, TOP_DATA_PROPERTY, BOTTOM_DATA_PROPERTY}
_NEED_SIMPLE = {
    axioms.FunctionalObjectProperty,
    axioms.InverseFunctionalObjectProperty,
    axioms.IrreflexiveObjectProperty,
    axioms.AsymmetricObjectProperty,
    axioms.DisjointObjectProperties,
}
