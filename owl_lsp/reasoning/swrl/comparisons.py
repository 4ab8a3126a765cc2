"""The comparison built-ins, on two known values or as a data range for an unknown one."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import OWL, TOP_DATATYPE, XSD
from owl_lsp.reasoning.datatypes.spaces import LARGEST_OFFSET
from owl_lsp.reasoning.swrl.operands import (
    Instant,
    Operand,
    Single,
    as_double,
    as_single,
    identity_of,
    literal_of,
    operand_of,
)

Outcomes = frozenset[int | None]
"""What a comparison accepts: -1 for less, 0 for equal, 1 for greater, None for none of these."""

EQUAL: Outcomes = frozenset({0})
COMPARISONS: dict[str, Outcomes] = {
    "equal": EQUAL,
    "notEqual": frozenset({-1, 1, None}),
    "lessThan": frozenset({-1}),
    "lessThanOrEqual": frozenset({-1, 0}),
    "greaterThan": frozenset({1}),
    "greaterThanOrEqual": frozenset({0, 1}),
}
_FACETS = {
    -1: ("maxExclusive",),
    0: ("minInclusive", "maxInclusive"),
    1: ("minExclusive",),
}


def is_number(operand: Operand) -> bool:
    return isinstance(operand, Fraction | float)


def promoted(*numbers: Any) -> list[Any]:
    """All in the widest of their types, as XPath has it: decimal, then float, then double."""
    kinds = set(map(type, numbers))
    if float in kinds:
        return list(map(as_double, numbers))
    return list(map(as_single, numbers) if Single in kinds else numbers)


def compare(first: ex.Literal, second: ex.Literal) -> int | None:
    """One of the `Outcomes`."""
    if first is second and identity_of(first) is first:
        return 0
    one: Any = operand_of(first)
    other: Any = operand_of(second)
    if is_number(one) and is_number(other):
        one, other = promoted(one, other)
    elif isinstance(one, Instant) and isinstance(other, Instant):
        return _compare_instants(one, other)
    elif one is None or type(one) is not type(other) or first.language != second.language:
        return 0 if identity_of(first) == identity_of(second) else None
    return -1 if one < other else 1 if one > other else 0 if one == other else None


def range_of(outcomes: Outcomes, bound: ex.Literal) -> ex.DataRange | None:
    """The values that compare with the bound in one of these ways, if a data range can say."""
    if None in outcomes:
        others = range_of(EQUAL, bound)
        return others and ex.DataComplementOf(others)
    operand = operand_of(bound)
    bounds: dict[str, ex.Literal]
    if isinstance(operand, Fraction):
        bounds = {
            OWL + "real": bound,
            XSD + "float": literal_of(as_single(operand)),
            XSD + "double": literal_of(as_double(operand)),
        }
    elif isinstance(operand, float) and math.isnan(operand):
        return ex.DataComplementOf(TOP_DATATYPE)
    elif isinstance(operand, Instant) and operand.datatype == XSD + "dateTime":
        bounds = {operand.datatype: bound}
    elif outcomes == EQUAL and isinstance(operand, str) and not bound.language:
        spellings = (ex.Literal(operand, XSD + name, "") for name in ("string", "anyURI"))
        return ex.DataOneOf(tuple(spellings))
    else:
        is_plain = outcomes == EQUAL and not isinstance(operand, float)
        return ex.DataOneOf((bound,)) if is_plain else None
    return ex.DataUnionOf(
        tuple(
            ex.DatatypeRestriction(
                ex.Datatype(datatype),
                tuple(ex.FacetRestriction(XSD + facet, value) for facet in facets),
            )
            for datatype, value in bounds.items()
            for outcome, facets in _FACETS.items()
            if outcome in outcomes
        )
    )


def _compare_instants(one: Instant, other: Instant) -> int | None:
    """With only one time zone between them, they compare only if they do in every zone."""
    gap = Fraction(one.seconds - other.seconds)
    is_vague = one.has_zone != other.has_zone and abs(gap) <= LARGEST_OFFSET * 60
    return None if is_vague or one.datatype != other.datatype else (gap > 0) - (gap < 0)
