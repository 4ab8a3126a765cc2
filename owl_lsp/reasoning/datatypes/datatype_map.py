"""The datatypes of OWL 2. None means opaque: nothing is known of the values."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cache, lru_cache
from typing import NamedTuple

from owl_lsp.model.expressions import DatatypeRestriction, Literal
from owl_lsp.model.vocabulary import OWL, PLAIN_LITERAL, RDF, TOP_DATATYPE, XSD, XSD_STRING
from owl_lsp.reasoning.datatypes import lexical, spaces
from owl_lsp.reasoning.datatypes.facets import allowed_by_facet
from owl_lsp.reasoning.datatypes.patterns import language_of_pattern
from owl_lsp.reasoning.datatypes.spaces import DECIMAL, INTEGER, RATIONAL, REALS, STRINGS, Space
from owl_lsp.reasoning.datatypes.steps import Steps, between, constant
from owl_lsp.reasoning.datatypes.value_set import EVERYTHING, NO_VALUES, Value, ValueSet


def is_supported(datatype_iri: str) -> bool:
    return datatype_iri in _DATATYPES or datatype_iri == TOP_DATATYPE.iri


def values_of_datatype(iri: str) -> ValueSet | None:
    if iri in _DATATYPES:
        return _values(iri)
    return EVERYTHING if iri == TOP_DATATYPE.iri else None


@lru_cache(maxsize=4096)
def values_of_restriction(restriction: DatatypeRestriction) -> ValueSet | None:
    """None also where a facet, or its value, does not apply to the datatype."""
    iri = restriction.datatype.iri
    if iri not in _DATATYPES:
        return None
    values = _values(iri)
    for each in restriction.restrictions:
        if each.facet == RDF + "langRange" and iri != PLAIN_LITERAL:
            return None
        try:
            bound = _value(each.value)
            allowed = {space: allowed_by_facet(space, each.facet, bound) for space in _subsets(iri)}
        except (ValueError, lexical.TooLongError):
            return None
        values &= ValueSet(allowed)
    return values


def values_of_literal(literal: Literal) -> ValueSet | None:
    """One value, or `NO_VALUES` if it is ill-formed. None also for thousands of digits."""
    if literal.datatype not in _DATATYPES:
        return None
    try:
        return ValueSet({}, frozenset((_value(literal),)))
    except ValueError:
        return NO_VALUES
    except lexical.TooLongError:
        return None


class _Datatype(NamedTuple):
    space: Space
    read: Callable[[str], Hashable]
    subset: Steps | str | None = None
    """Its part of the space, if not all. A pattern is compiled only when needed."""


def _integers(least: int | None = None, greatest: int | None = None) -> _Datatype:
    low = None if least is None else (least, False)
    high = None if greatest is None else (greatest, True)
    return _Datatype(REALS, lexical.read_integer, between(low, high, INTEGER))


def _strings(pattern: str | None = None) -> _Datatype:
    return _Datatype(STRINGS, lexical.read_string, pattern)


def _no_lexical_form(text: str) -> Hashable:
    raise ValueError(text)


_DATATYPES = {
    OWL + "real": _Datatype(REALS, _no_lexical_form),
    OWL + "rational": _Datatype(
        REALS, lexical.read_rational, constant(INTEGER | DECIMAL | RATIONAL)
    ),
    XSD + "decimal": _Datatype(REALS, lexical.read_decimal, constant(INTEGER | DECIMAL)),
    XSD + "integer": _integers(),
    XSD + "nonNegativeInteger": _integers(0),
    XSD + "positiveInteger": _integers(1),
    XSD + "nonPositiveInteger": _integers(None, 0),
    XSD + "negativeInteger": _integers(None, -1),
    XSD + "long": _integers(-(2**63), 2**63 - 1),
    XSD + "int": _integers(-(2**31), 2**31 - 1),
    XSD + "short": _integers(-(2**15), 2**15 - 1),
    XSD + "byte": _integers(-(2**7), 2**7 - 1),
    XSD + "unsignedLong": _integers(0, 2**64 - 1),
    XSD + "unsignedInt": _integers(0, 2**32 - 1),
    XSD + "unsignedShort": _integers(0, 2**16 - 1),
    XSD + "unsignedByte": _integers(0, 2**8 - 1),
    XSD + "float": _Datatype(spaces.FLOATS, lexical.read_float),
    XSD + "double": _Datatype(spaces.DOUBLES, lexical.read_double),
    PLAIN_LITERAL: _strings(),
    XSD_STRING: _strings(),
    XSD + "normalizedString": _strings(r"[^\t\n\r]*"),
    XSD + "token": _strings(r"(\S+( \S+)*)?"),
    XSD + "language": _strings("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"),
    XSD + "NMTOKEN": _strings(r"\c+"),
    XSD + "Name": _strings(r"\i\c*"),
    XSD + "NCName": _strings(r"[\i-[:]][\c-[:]]*"),
    XSD + "boolean": _Datatype(spaces.BOOLEANS, lexical.read_boolean),
    XSD + "hexBinary": _Datatype(spaces.HEX_OCTETS, lexical.read_hex),
    XSD + "base64Binary": _Datatype(spaces.BASE64_OCTETS, lexical.read_base64),
    XSD + "anyURI": _Datatype(spaces.URIS, lexical.read_string),
    XSD + "dateTime": _Datatype(spaces.INSTANTS, lexical.read_instant),
    XSD + "dateTimeStamp": _Datatype(spaces.INSTANTS, lexical.read_instant, constant(spaces.ZONED)),
    RDF + "XMLLiteral": _Datatype(spaces.XML_FRAGMENTS, lexical.read_xml),
}

_KEEP_WHITE_SPACE = {XSD_STRING, XSD + "normalizedString", RDF + "XMLLiteral"}


@cache
def _values(iri: str) -> ValueSet:
    return ValueSet(_subsets(iri))


@cache
def _subsets(iri: str) -> dict[Space, Steps]:
    if iri == PLAIN_LITERAL:
        return {space: space.full for space in (STRINGS, spaces.TAGGED_STRINGS)}
    space, _, subset = _DATATYPES[iri]
    if isinstance(subset, str):
        return {space: constant(language_of_pattern(subset))}
    return {space: subset or space.full}


def _value(literal: Literal) -> Value:
    text, iri, tag = literal.fields
    if iri == PLAIN_LITERAL:
        if not tag and "@" in text:
            text, _, tag = text.rpartition("@")
        lexical.read_string(text + tag)
        return (spaces.TAGGED_STRINGS, (text, tag.lower())) if tag else (STRINGS, text)
    if iri not in _DATATYPES:
        raise ValueError(iri)
    space, read, subset = _DATATYPES[iri]
    key = read(text if iri in _KEEP_WHITE_SPACE else text.strip(lexical.WHITE_SPACE))
    if subset is not None and not space.contains(_subsets(iri)[space], key):
        raise ValueError(text)
    return space, key
