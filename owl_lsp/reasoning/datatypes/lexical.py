"""From lexical forms to the keys of values. Readers raise `ValueError` for ill-formed ones."""

from __future__ import annotations

import binascii
import math
import re
import struct
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache

from owl_lsp.reasoning.datatypes.spaces import DOUBLES, FLOATS, LARGEST_OFFSET
from owl_lsp.reasoning.datatypes.steps import Number

WHITE_SPACE = " \t\n\r"

_MOST_DIGITS = 4000
_DECIMAL = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_FLOATING_POINT = _DECIMAL + r"(?:[eE][+-]?[0-9]+)?|[+-]?INF|NaN"
_INSTANT = (
    r"(-?(?:[1-9][0-9]{3,}|0[0-9]{3}))-([0-9]{2})-([0-9]{2})"
    r"T([01][0-9]|2[0-4]):([0-5][0-9]):([0-5][0-9](?:\.[0-9]+)?)(Z|[+-][0-9]{2}:[0-5][0-9])?"
)
_DAYS_IN_400_YEARS = 146_097


class TooLongError(Exception):
    """A number has so many digits that arithmetic with it would be slow."""


def read_integer(text: str) -> int:
    _match(r"[+-]?[0-9]+", text)
    return _digits(text)


def read_decimal(text: str) -> Number:
    _match(_DECIMAL, text)
    whole, _, fraction = text.partition(".")
    numerator = _digits(whole + fraction)
    return Fraction(numerator, 10 ** len(fraction)) if fraction else numerator


def read_rational(text: str) -> Number:
    match = _match(r"([+-]?[0-9]+)/\+?(0*[1-9][0-9]*)", text)
    return Fraction(_digits(match[1]), _digits(match[2]))


def read_double(text: str) -> int:
    _match(_FLOATING_POINT, text)
    if text == "NaN":
        return DOUBLES.infinity + 1
    bits = int.from_bytes(struct.pack(">d", abs(float(text))))
    return ~bits if text[0] == "-" else bits


def read_float(text: str) -> int:
    _match(_FLOATING_POINT, text)
    if text == "NaN":
        return FLOATS.infinity + 1
    magnitude = abs(float(text))
    bits = _float_bits(magnitude)
    # Rounding twice goes wrong where the first rounding lands halfway between two floats.
    below = _float_bits(math.nextafter(magnitude, 0))
    above = _float_bits(math.nextafter(magnitude, math.inf))
    if below != above and (exact := Decimal(text).copy_abs()) != Decimal(magnitude):
        halfway = (_float_value(below) + _float_value(above)) / 2
        bits = bits if exact == Decimal(halfway) else below if exact < Decimal(halfway) else above
    return ~bits if text[0] == "-" else bits


def read_boolean(text: str) -> int:
    return ("false", "true", "0", "1").index(text) % 2


def read_instant(text: str) -> tuple[Number, int | None]:
    year, month, day, hour, minute, second, zone = _match(_INSTANT, text).groups()
    cycles, year_in_cycle = divmod(_digits(year), 400)
    days = date(400 + year_in_cycle, int(month), int(day)).toordinal() + cycles * _DAYS_IN_400_YEARS
    time = (int(hour) * 60 + int(minute)) * 60 + read_decimal(second)
    minutes = int(zone[1:3]) * 60 + int(zone[4:]) if zone and zone != "Z" else 0
    if time > 86_400 or minutes > LARGEST_OFFSET:
        raise ValueError(text)
    offset = -minutes if zone and zone[0] == "-" else minutes
    return days * 86_400 + time - offset * 60, offset if zone else None


def read_hex(text: str) -> bytes:
    return binascii.unhexlify(text)


def read_base64(text: str) -> bytes:
    packed = re.sub(f"[{WHITE_SPACE}]", "", text)
    octets = binascii.a2b_base64(packed)
    if binascii.b2a_base64(octets, newline=False).decode() != packed:
        raise ValueError(text)
    return octets


def read_string(text: str) -> str:
    if not text.isprintable() and any(
        character in "\0\ufffe\uffff" or "\ud800" <= character <= "\udfff" for character in text
    ):
        raise ValueError(text)
    return text


def read_xml(text: str) -> str:
    """The canonical form. Inside an element no entity can be declared, so none is expanded."""
    from xml.etree.ElementTree import ParseError, canonicalize

    try:
        return canonicalize(f"<x>{text}</x>", with_comments=True)
    except ParseError as error:
        raise ValueError(text) from error


@cache
def _matcher(pattern: str) -> Callable[[str], re.Match[str] | None]:
    return re.compile(pattern).fullmatch


def _match(pattern: str, text: str) -> re.Match[str]:
    match = _matcher(pattern)(text)
    if match is None:
        raise ValueError(text)
    return match


def _digits(text: str) -> int:
    if len(text) > _MOST_DIGITS:
        raise TooLongError
    return int(text)


def _float_bits(magnitude: float) -> int:
    try:
        return int.from_bytes(struct.pack(">f", magnitude))
    except OverflowError:
        return FLOATS.infinity


def _float_value(bits: int) -> float:
    return 2.0**128 if bits == FLOATS.infinity else struct.unpack(">f", bits.to_bytes(4))[0]
