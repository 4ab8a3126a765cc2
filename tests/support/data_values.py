"""What the datatypes of `random_data` mean, value by value, independent of the product."""

import operator
import re
from fractions import Fraction

from owl_lsp.model.vocabulary import OWL, PLAIN_LITERAL, TOP_DATATYPE, XSD, local_name

POOL = [
    *(("number", Fraction(n)) for n in ["-1", "0", "1", "2", "3", "4", "1/2", "3/2", "5/2", "1/3"]),
    *(("string", text) for text in ["", "a", "b", "ab", "aa"]),
    ("boolean", False),
    ("boolean", True),
    *(("double", number) for number in [1.0, 2.0, 3.0]),
    ("tagged", ("a", "en")),
    ("other", None),
]
"""A value is its kind and a Python value."""


def _integers(test):
    return lambda kind, value: kind == "number" and value.denominator == 1 and test(value)


DATATYPES = {
    TOP_DATATYPE.iri: lambda kind, value: True,
    OWL + "real": lambda kind, value: kind == "number",
    XSD + "decimal": lambda kind, value: kind == "number" and (value * 10**20).denominator == 1,
    XSD + "integer": _integers(lambda value: True),
    XSD + "int": _integers(lambda value: -(2**31) <= value < 2**31),
    XSD + "nonNegativeInteger": _integers(lambda value: value >= 0),
    XSD + "nonPositiveInteger": _integers(lambda value: value <= 0),
    XSD + "double": lambda kind, value: kind == "double",
    XSD + "boolean": lambda kind, value: kind == "boolean",
    XSD + "string": lambda kind, value: kind == "string",
    PLAIN_LITERAL: lambda kind, value: kind in ("string", "tagged"),
}

_FACETS = {
    "minInclusive": operator.ge,
    "minExclusive": operator.gt,
    "maxInclusive": operator.le,
    "maxExclusive": operator.lt,
    "length": lambda text, length: len(text) == length,
    "minLength": lambda text, length: len(text) >= length,
    "maxLength": lambda text, length: len(text) <= length,
    "pattern": lambda text, pattern: re.fullmatch(pattern, text) is not None,
}


_ORDERS = {
    "lessThan": operator.lt,
    "lessThanOrEqual": operator.le,
    "greaterThan": operator.gt,
    "greaterThanOrEqual": operator.ge,
}


def compares(built_in, first, second):
    """Numbers compare across datatypes, and other values only within theirs."""
    kinds = {first[0], second[0]}
    alike = len(kinds) == 1 or kinds == {"number", "double"}
    if built_in in ("equal", "notEqual"):
        return (alike and first[1] == second[1]) == (built_in == "equal")
    if alike and first[1] is None:
        return built_in.endswith("OrEqual")
    return alike and _ORDERS[built_in](first[1], second[1])


def value_of(literal):
    """The literal must be well-formed."""
    if literal.language:
        return "tagged", (literal.lexical, literal.language)
    match local_name(literal.datatype):
        case "string":
            return "string", literal.lexical
        case "boolean":
            return "boolean", literal.lexical in ("true", "1")
        case "double":
            return "double", float(literal.lexical)
        case "decimal" | "integer" | "int" | "nonNegativeInteger" | "nonPositiveInteger":
            return "number", Fraction(literal.lexical)
    raise NotImplementedError(literal)


def in_restriction(value, restriction):
    return DATATYPES[restriction.datatype.iri](*value) and all(
        _FACETS[local_name(each.facet)](value[1], value_of(each.value)[1])
        for each in restriction.restrictions
    )
