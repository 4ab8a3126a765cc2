"""The values that a facet allows."""

from __future__ import annotations

from operator import or_
from typing import Any

from owl_lsp.model.vocabulary import RDF, XSD
from owl_lsp.reasoning.datatypes import spaces
from owl_lsp.reasoning.datatypes.automata import END_OF_TAG
from owl_lsp.reasoning.datatypes.characters import XML_CHARACTERS, listed
from owl_lsp.reasoning.datatypes.languages import ANY_WORD, one_of, repeated, sequence
from owl_lsp.reasoning.datatypes.patterns import language_of_pattern, tags_in_range
from owl_lsp.reasoning.datatypes.spaces import ALL, LOCAL, ZONED, FloatingPoint, Space
from owl_lsp.reasoning.datatypes.steps import Number, Steps, between, constant
from owl_lsp.reasoning.datatypes.value_set import Value

_BOUNDS = {
    XSD + "minInclusive": (True, True),
    XSD + "minExclusive": (True, False),
    XSD + "maxInclusive": (False, True),
    XSD + "maxExclusive": (False, False),
}
"""Whether each is a lower bound, and whether it is inclusive."""

_LENGTHS = {
    XSD + "length": (True, True),
    XSD + "minLength": (True, False),
    XSD + "maxLength": (False, True),
}
"""Whether each bounds the length from below, and whether from above."""

_TEXTS = (spaces.STRINGS, spaces.TAGGED_STRINGS, spaces.URIS)


def allowed_by_facet(space: Space, facet: str, value: Value) -> Steps:
    """Raises `ValueError` if the facet, or its value, does not apply to the space."""
    value_space = value[0]
    key: Any = value[1]
    if facet in _BOUNDS and value_space is space:
        return _ordered(space, key, *_BOUNDS[facet])
    if facet in _LENGTHS and value_space is spaces.REALS:
        return _lengths(space, key, *_LENGTHS[facet])
    if value_space is spaces.STRINGS and space in _TEXTS:
        end_of_tag = one_of(listed(END_OF_TAG))
        if facet == XSD + "pattern" and space is spaces.TAGGED_STRINGS:
            any_tag = repeated(one_of(XML_CHARACTERS))
            return constant(sequence(any_tag, end_of_tag, language_of_pattern(key)))
        if facet == XSD + "pattern":
            return constant(language_of_pattern(key))
        if facet == RDF + "langRange" and space is not spaces.URIS:
            tagged = constant(sequence(tags_in_range(key), end_of_tag, ANY_WORD))
            return tagged if space is spaces.TAGGED_STRINGS else space.empty
    raise ValueError(facet)


def _ordered(space: Space, key: Any, lower: bool, inclusive: bool) -> Steps:
    if space is spaces.REALS:
        return _half_line(key, lower, inclusive, ALL)
    if isinstance(space, FloatingPoint):
        return _floating_point(space, key, lower, inclusive)
    if space is spaces.INSTANTS:
        time, offset = key
        same, other = (LOCAL, ZONED) if offset is None else (ZONED, LOCAL)
        # Instants with and without a time zone compare only if they do in every zone.
        margin = spaces.LARGEST_OFFSET * (60 if lower else -60)
        certain = _half_line(time + margin, lower, False, other)
        return _half_line(time, lower, inclusive, same).combine(certain, or_)
    raise ValueError("the values have no order")


def _floating_point(space: FloatingPoint, key: int, lower: bool, inclusive: bool) -> Steps:
    if key > space.infinity:
        return space.empty
    if key in (-1, 0):
        # The two zeros are different values, but neither is less than the other.
        key = -1 if lower == inclusive else 0
    if not lower:
        return _half_line(key, lower, inclusive, ALL)
    return between((key, not inclusive), (space.infinity + 1, False), ALL)


def _half_line(bound: Number, lower: bool, inclusive: bool, level: int) -> Steps:
    if lower:
        return between((bound, not inclusive), None, level)
    return between(None, (bound, inclusive), level)


def _lengths(space: Space, length: Number, lower: bool, upper: bool) -> Steps:
    if space not in (*_TEXTS, spaces.HEX_OCTETS, spaces.BASE64_OCTETS):
        raise ValueError("the values have no length")
    if length < 0 or length.denominator != 1:
        raise ValueError("not a length")
    low = (length, False) if lower else None
    high = (length, True) if upper else None
    return between(low, high, space.full.levels[0])
