"""Seeded random literals and data ranges, most of them about a handful of small numbers."""

from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import OWL, PLAIN_LITERAL, TOP_DATATYPE, XSD


def xsd(lexical, datatype):
    return ex.Literal(str(lexical), XSD + datatype, "")


def restriction(datatype, **facets):
    pairs = tuple(ex.FacetRestriction(XSD + name, value) for name, value in facets.items())
    return ex.DatatypeRestriction(ex.Datatype(XSD + datatype), pairs)


_INTEGERS = [xsd(number, "integer") for number in (0, 1, 2, 3)]
_OTHERS = [
    xsd("01", "int"),
    xsd("1.0", "decimal"),
    xsd("1.5", "decimal"),
    xsd("1", "double"),
    xsd("true", "boolean"),
    xsd("false", "boolean"),
    xsd("", "string"),
    xsd("a", "string"),
    xsd("ab", "string"),
    ex.Literal("a", PLAIN_LITERAL, "en"),
]
_DATATYPES = [
    *(ex.Datatype(XSD + name) for name in ["integer", "integer", "boolean", "boolean", "string"]),
    *(ex.Datatype(XSD + name) for name in ["nonNegativeInteger", "nonPositiveInteger"]),
    *(ex.Datatype(iri) for iri in [XSD + "decimal", XSD + "double", OWL + "real", PLAIN_LITERAL]),
    TOP_DATATYPE,
]


def literal(rng):
    return rng.choice(_INTEGERS[:3] if rng.random() < 0.7 else _OTHERS)


def data_range(rng, facets=True, depth=2):
    if facets and rng.random() < 0.45:
        return _restricted(rng)
    kind = rng.randrange(10 if depth else 6)
    if kind < 4:
        return rng.choice(_DATATYPES)
    if kind < 6:
        return ex.DataOneOf(tuple(literal(rng) for _ in range(rng.randint(1, 3))))
    first, second = (data_range(rng, facets, depth - 1) for _ in range(2))
    if kind < 8 or first is second:
        return ex.DataComplementOf(first)
    return (ex.DataUnionOf if kind == 8 else ex.DataIntersectionOf)((first, second))


def _restricted(rng):
    if rng.random() < 0.2:
        if rng.random() < 0.5:
            return restriction("string", pattern=xsd(rng.choice(["a|b", "ab?", "a*"]), "string"))
        facet = rng.choice(["length", "minLength", "maxLength"])
        return restriction("string", **{facet: rng.choice(_INTEGERS[:3])})
    low, high = sorted(rng.choices(range(4), k=2))
    bounds = [
        (rng.choice(["minInclusive", "minInclusive", "minExclusive"]), _INTEGERS[low]),
        (rng.choice(["maxInclusive", "maxInclusive", "maxExclusive"]), _INTEGERS[high]),
    ]
    datatype = rng.choice(["integer", "integer", "integer", "decimal"])
    return restriction(datatype, **dict(rng.sample(bounds, rng.randint(1, 2))))
