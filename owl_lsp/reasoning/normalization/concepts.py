"""Class expressions and data ranges in negation normal form, as all engines share them."""

from __future__ import annotations

from binascii import crc32
from collections.abc import Hashable, Iterable
from operator import attrgetter
from typing import Any, Final

from owl_lsp.model import expressions as owl
from owl_lsp.model.terms import Term, sort_key
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE

# The kinds of concept are plain numbers because the engines' inner loops compare them.
ATOM: Final = 0
"""A class (`source`), or a helper name that absorption made up."""
EDGE: Final = 1
"""A helper name for "has a `role` successor", which triggers domains and ranges."""
NOMINAL: Final = 2
SELF: Final = 3
RANGE: Final = 4
"""A whole data range (`source`)."""
NOT: Final = 5
"""The complement of `filler`, which is of one of the kinds above."""
AND: Final = 6
OR: Final = 7
SOME: Final = 8
"""At least `number` `role` successors in `filler`."""
MAX: Final = 9
ALL: Final = 10
FINAL: Final = 11
"""A `role` successor of something in `ALL(role, filler)`: an accepting automaton state."""


class Concept:
    """A class expression or data range in negation normal form.

    Invariant: concepts are interned, and only the fields of a concept's kind are set.
    """

    __slots__ = (
        "counted", "excluded", "filler", "key", "kind", "negation", "number", "operands", "order",
        "paired", "role", "source",
    )  # fmt: skip
    role: Role
    filler: Concept
    number: int
    operands: tuple[Concept, ...]
    source: Any
    key: Hashable
    """What a helper name stands for."""

    def __init__(self, kind: int, order: int) -> None:
        self.kind = kind
        self.order = order
        """A hash of its structure, so that searches take the same course in every process."""
        self.negation: Concept | None = None
        self.counted = False
        """Whether some `MAX` has this filler."""
        self.paired = False
        self.excluded = False
        """Whether any index has had it in `pairs`, and in `exclusions`. That spares look-ups."""


class Role:
    """A property or its inverse. A data property has one too, to lead back from the value."""

    __slots__ = ("edge", "inverse", "is_data", "loop", "property", "top")
    inverse: Role
    loop: Concept

    def __init__(self, property: owl.ObjectProperty | owl.DataProperty, backwards: bool) -> None:
        self.property = property
        self.is_data = isinstance(property, owl.DataProperty)
        self.top: Concept = DATA_TOP if self.is_data else TOP
        self.edge: Concept = Concept(EDGE, hash((_order_of(property), backwards)))
        self.edge.role = self


def role_of(expression: Term) -> Role:
    role = _roles.get(expression)
    if role is None:
        if isinstance(expression, owl.ObjectInverseOf):
            return role_of(expression.property).inverse
        assert isinstance(expression, owl.ObjectProperty | owl.DataProperty)
        role, inverse = Role(expression, False), Role(expression, True)
        role.inverse, inverse.inverse = inverse, role
        role.loop = inverse.loop = Concept(SELF, hash((SELF, role.edge.order)))
        role.loop.role = role
        _roles[expression] = role
    return role


def has_role(property: Term) -> bool:
    """False if no axiom or goal with this property has ever been compiled."""
    return property in _roles


def concept_of(expression: Term) -> Concept:
    """The normal form of a class expression, a data range, an individual or a literal."""
    concept = _translated.get(expression)
    if concept is None:
        concept = _translated[expression] = _translate(expression)
    return concept


def helper(key: Hashable) -> Concept:
    """The made-up class name for a key."""
    concept = _helpers.get(key)
    if concept is None:
        concept = Concept(ATOM, hash((ATOM, _order_of(key))))
        concept.source, concept.key = None, key
        _helpers[key] = concept
    return concept


def conjunction(operands: Iterable[Concept]) -> Concept:
    return _junction(AND, operands, TOP, BOTTOM)


def disjunction(operands: Iterable[Concept]) -> Concept:
    return _junction(OR, operands, BOTTOM, TOP)


def some(role: Role, filler: Concept, number: int = 1) -> Concept:
    if number <= 0:
        return TOP
    return BOTTOM if filler is BOTTOM else _restriction(SOME, role, filler, number)


def only(role: Role, filler: Concept) -> Concept:
    return TOP if filler is role.top else _restriction(ALL, role, filler, 0)


def at_most(role: Role, filler: Concept, number: int) -> Concept:
    if filler is BOTTOM:
        return TOP
    if number == 0:
        return only(role, complement(filler, role.top))
    filler.counted = filler is not role.top
    return _restriction(MAX, role, filler, number)


def final(role: Role, filler: Concept) -> Concept:
    return _restriction(FINAL, role, filler, 0)


def complement(concept: Concept, top: Concept | None = None) -> Concept:
    """`top` is `DATA_TOP` where the concept is a data range."""
    if concept is BOTTOM:
        return top or TOP
    if concept is TOP or concept is DATA_TOP:
        return BOTTOM
    if concept.negation is None:
        concept.negation = _negate(concept)
    return concept.negation


def in_order(concepts: list[Concept]) -> list[Concept]:
    """Sorts the list by `order`, and returns it."""
    if len(concepts) > 2:
        concepts.sort(key=by_order)
    elif len(concepts) == 2 and concepts[0].order > concepts[1].order:
        concepts.reverse()
    return concepts


def _negate(concept: Concept) -> Concept:
    kind = concept.kind
    if kind == AND:
        return disjunction(map(complement, concept.operands))
    if kind == OR:
        return conjunction(map(complement, concept.operands))
    if kind == SOME:
        return at_most(concept.role, concept.filler, concept.number - 1)
    if kind == MAX:
        return some(concept.role, concept.filler, concept.number + 1)
    if kind == ALL:
        return some(concept.role, complement(concept.filler, concept.role.top))
    negation = Concept(NOT, hash((NOT, concept.order)))
    negation.filler = negation.negation = concept
    return negation


def _translate(expression: Term) -> Concept:
    kind, fields = type(expression), expression.fields
    if kind is owl.Class:
        return _leaf(ATOM, expression)
    if kind is owl.ObjectSomeValuesFrom or kind is owl.DataSomeValuesFrom:
        return some(role_of(fields[0]), concept_of(fields[1]))
    if kind is owl.ObjectIntersectionOf:
        return conjunction([concept_of(operand) for operand in fields[0]])
    match expression:
        case owl.Individual():
            return _leaf(NOMINAL, expression)
        case owl.Literal():
            return concept_of(owl.DataOneOf((expression,)))
        case owl.DataComplementOf(operand):
            return complement(concept_of(operand), DATA_TOP)
        case owl.DataRange():
            return _leaf(RANGE, expression)
        case owl.ObjectUnionOf(members) | owl.ObjectOneOf(members):
            return disjunction(map(concept_of, members))
        case owl.ObjectComplementOf(negated):
            return complement(concept_of(negated))
        case owl.ObjectAllValuesFrom(property, filler) | owl.DataAllValuesFrom(property, filler):
            return only(role_of(property), concept_of(filler))
        case owl.ObjectHasValue(property, value) | owl.DataHasValue(property, value):
            return some(role_of(property), concept_of(value))
        case owl.ObjectHasSelf(property):
            return role_of(property).loop
    assert isinstance(expression, owl.ObjectCardinality | owl.DataCardinality)
    bounds = role_of(expression.property), concept_of(expression.filler), expression.cardinality
    if isinstance(expression, owl.ObjectMinCardinality | owl.DataMinCardinality):
        return some(*bounds)
    if isinstance(expression, owl.ObjectMaxCardinality | owl.DataMaxCardinality):
        return at_most(*bounds)
    return conjunction((some(*bounds), at_most(*bounds)))


def _order_of(key: object) -> int:
    if isinstance(key, Concept):
        return key.order
    if isinstance(key, Role):
        return key.edge.order
    if isinstance(key, tuple):
        return hash(tuple([_order_of(each) for each in key]))
    return _order_of_text(sort_key(key) if isinstance(key, Term) else str(key))


def _order_of_text(text: str) -> int:
    return crc32(text.encode("utf-8", "replace"))


def _leaf(kind: int, source: Term) -> Concept:
    concept = Concept(kind, _order_of_text(sort_key(source)))
    concept.source = source
    return concept


def _junction(kind: int, given: Iterable[Concept], unit: Concept, zero: Concept) -> Concept:
    flat: set[Concept] = set()
    for operand in given:
        if operand.kind == kind:
            flat.update(operand.operands)
        elif operand is not unit:
            flat.add(operand)
    if zero in flat:
        return zero
    if len(flat) < 2:
        return flat.pop() if flat else unit
    operands = tuple(in_order(list(flat)))
    concept = _compounds.get((kind, operands))
    if concept is None:
        concept = Concept(kind, hash(tuple([kind] + [each.order for each in operands])))
        concept.operands = operands
        _compounds[kind, operands] = concept
    return concept


def _restriction(kind: int, role: Role, filler: Concept, number: int) -> Concept:
    key = (kind, role, filler, number)
    concept = _compounds.get(key)
    if concept is None:
        order = hash((kind, role.edge.order, filler.order, number))
        concept = Concept(kind, order)
        concept.role, concept.filler, concept.number = role, filler, number
        _compounds[key] = concept
    return concept


def clear_tables() -> None:
    """Forgets every concept. Those still in use must be given to `reintern` before any is made."""
    for table in (_roles, _helpers, _compounds, _translated):
        table.clear()


def reintern(concept: Concept) -> None:
    kind = concept.kind
    if kind in (AND, OR):
        _compounds[kind, concept.operands] = concept
    elif kind >= SOME:
        _compounds[kind, concept.role, concept.filler, concept.number] = concept
    elif kind == SELF:
        _roles[concept.role.property] = concept.role
    elif kind != EDGE and kind != NOT:
        if isinstance(concept.source, Term):
            _translated[concept.source] = concept
        else:
            _helpers[concept.key] = concept


by_order: Final = attrgetter("order")
_roles: Final[dict[Term, Role]] = {}
_helpers: Final[dict[Hashable, Concept]] = {}
_compounds: Final[dict[tuple[Any, ...], Concept]] = {}

TOP: Final = _leaf(ATOM, THING)
BOTTOM: Final = _leaf(ATOM, NOTHING)
DATA_TOP: Final = _leaf(RANGE, TOP_DATATYPE)
_translated: Final[dict[Term, Concept]] = {THING: TOP, NOTHING: BOTTOM, TOP_DATATYPE: DATA_TOP}
