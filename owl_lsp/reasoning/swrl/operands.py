"""Literals as the Python values that built-ins compute with, and back."""

from __future__ import annotations

import math
import re
import struct
from collections.abc import Hashable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import XSD, XSD_STRING, local_name
from owl_lsp.reasoning import datatypes
from owl_lsp.reasoning.datatypes import lexical, spaces

_DECIMAL_PLACES = 18
"""The precision of a quotient that does not terminate, which XPath leaves to implementations."""
LONGEST_NUMBER = 10_000
"""In bits."""
LONGEST_STRING = 100_000
_ZONE = r"(Z|[+-]\d\d:\d\d)?"
_AS_DATE_TIME = {
    XSD + "date": (r"(-?\d+-\d\d-\d\d)" + _ZONE, "{}T00:00:00{}"),
    XSD + "gYearMonth": (r"(-?\d+-\d\d)" + _ZONE, "{}-01T00:00:00{}"),
    XSD + "gYear": (r"(-?\d+)" + _ZONE, "{}-01-01T00:00:00{}"),
    XSD + "time": (r"([\d:.]+)" + _ZONE, "1972-12-31T{}{}"),
}
"""These are outside OWL 2, but rules often compare them."""


class Single(float):
    """An xsd:float. A plain `float` is an xsd:double."""


class Instant(NamedTuple):
    """A point on the time line. Only those of one datatype compare."""

    datatype: str
    seconds: int | Fraction
    has_zone: bool


Operand = bool | Fraction | float | str | Instant | None
"""None is a value that no built-in computes with."""


@lru_cache(maxsize=16384)
def identity_of(literal: Literal) -> Hashable | None:
    """Equal for literals that are known to be one value. None for an ill-formed literal."""
    values = datatypes.values_of_literal(literal)
    return literal if values is None else next(iter(values.elements(1)), None)


def operand_of(literal: Literal) -> Operand:
    """Raises `UndecidedError` for a literal whose value is unknown."""
    value = identity_of(literal)
    if isinstance(value, Literal):
        return _partial_instant(literal)
    return _operand(value) if isinstance(value, tuple) else None


def literal_of(operand: bool | Fraction | float | str) -> Literal:
    if isinstance(operand, bool):
        return Literal(str(operand).lower(), XSD + "boolean", "")
    if isinstance(operand, str):
        require_size(len(operand), LONGEST_STRING)
        return Literal(operand, XSD_STRING, "")
    if isinstance(operand, float):
        text = {"inf": "INF", "-inf": "-INF", "nan": "NaN"}.get(repr(operand), repr(operand))
        return Literal(text, XSD + ("float" if isinstance(operand, Single) else "double"), "")
    require_size(size_of(operand), LONGEST_NUMBER)
    if operand.denominator == 1:
        return Literal(str(operand), XSD + "integer", "")
    return Literal(_decimal_text(operand), XSD + "decimal", "")


def literal_denoting(value: Any) -> Literal | None:
    """A literal for an element of a `ValueSet`, if it is a number, a string or a truth value."""
    operand = None if isinstance(value[1], spaces.Irrational) else _operand(value)
    if operand is None or isinstance(operand, Instant):
        return None
    literal = literal_of(operand)
    return literal if identity_of(literal) == value else None


def as_double(number: Fraction | float) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def as_single(number: Fraction | float) -> Single:
    try:
        return Single(struct.unpack(">f", struct.pack(">f", as_double(number)))[0])
    except OverflowError:
        return Single(math.inf if number > 0 else -math.inf)


def size_of(number: Fraction) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


def require_size(size: int | Fraction, limit: int) -> None:
    if size > limit:
        raise UndecidedError("a rule computes a value that is too long")


def _operand(value: tuple[Any, ...]) -> Operand:
    space, key = value
    if space is spaces.REALS:
        return Fraction(key)
    if space is spaces.BOOLEANS:
        return bool(key)
    if space in (spaces.STRINGS, spaces.URIS):
        return str(key)
    if space is spaces.TAGGED_STRINGS:
        return str(key[0])
    if space is spaces.INSTANTS:
        return Instant(XSD + "dateTime", key[0], key[1] is not None)
    if not isinstance(space, spaces.FloatingPoint):
        return None
    code, width = (">f", 4) if space is spaces.FLOATS else (">d", 8)
    magnitude: float = struct.unpack(code, (~key if key < 0 else key).to_bytes(width))[0]
    number = -magnitude if key < 0 else magnitude
    return Single(number) if space is spaces.FLOATS else number


def _partial_instant(literal: Literal) -> Instant:
    pattern, template = _AS_DATE_TIME.get(literal.datatype, ("(?!)", ""))
    try:
        if match := re.fullmatch(pattern, literal.lexical.strip(lexical.WHITE_SPACE)):
            seconds, offset = lexical.read_instant(template.format(*match.groups("")))
            return Instant(literal.datatype, seconds, offset is not None)
    except (ValueError, lexical.TooLongError):
        pass
    name = local_name(literal.datatype)
    raise UndecidedError(f"a rule's built-in meets a {name} literal whose value is unknown")


def _decimal_text(number: Fraction) -> str:
    places = number.denominator.bit_length()
    if pow(10, places, number.denominator):
        leading_zeros = Decimal(number.denominator // abs(number.numerator)).adjusted()
        places = _DECIMAL_PLACES + leading_zeros
    digits = Decimal(round(abs(number) * 10**places)).as_tuple().digits
    text = format(Decimal((number < 0, digits, -places)), "f")
    return text.rstrip("0").removesuffix(".")
