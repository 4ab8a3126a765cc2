import random
import re
from functools import reduce
from itertools import combinations, product
from operator import and_, or_

import pytest

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import OWL, PLAIN_LITERAL, RDF, RDFS, XSD
from owl_lsp.reasoning.datatypes import (
    EVERYTHING,
    NO_VALUES,
    is_supported,
    values_of_datatype,
    values_of_literal,
    values_of_restriction,
)
from tests.support import random_data
from tests.support.data_values import POOL
from tests.support.direct_semantics import TRUE, Circuit, Semantics
from tests.support.random_data import xsd

MANY = 10**30
CHARACTERS = 1_112_061
NOON = "2020-06-01T12:00:00"


def iri(name):
    return {"real": OWL, "rational": OWL, "PlainLiteral": RDF, "XMLLiteral": RDF}.get(
        name, XSD
    ) + name


def of(name):
    return values_of_datatype(iri(name))


def one(lexical, name):
    return values_of_literal(ex.Literal(lexical, iri(name), ""))


def tagged(text, tag):
    return values_of_literal(ex.Literal(text, PLAIN_LITERAL, tag))


def where(name, **facets):
    def literal(facet, value):
        if isinstance(value, ex.Literal):
            return value
        textual = facet in ("pattern", "langRange")
        return xsd(value, "integer" if isinstance(value, int) else "string" if textual else name)

    restrictions = tuple(
        ex.FacetRestriction((RDF if facet == "langRange" else XSD) + facet, literal(facet, value))
        for facet, value in facets.items()
    )
    return values_of_restriction(ex.DatatypeRestriction(ex.Datatype(iri(name)), restrictions))


def within(small, large):
    return (small & ~large).size(1) == 0


@pytest.mark.parametrize(
    ("values", "size"),
    [
        (of("byte"), 256),
        (of("unsignedLong") | of("long"), 2**64 + 2**63),
        (of("nonNegativeInteger") & of("nonPositiveInteger"), 1),
        (of("boolean") & ~one("1", "boolean"), 1),
        (of("float"), 2**32 - 2**24 + 3),
        (of("double"), 2**64 - 2**53 + 3),
        (where("integer", minExclusive=xsd("0.5", "decimal"), maxExclusive=4), 3),
        (where("decimal", minInclusive=1, maxInclusive=1) & ~of("integer"), 0),
        (where("decimal", minExclusive=0, maxExclusive=1), MANY),
        (where("rational", minInclusive=0, maxInclusive=1) & ~of("decimal"), MANY),
        (where("real", minInclusive=0, maxInclusive=1) & ~of("rational"), MANY),
        (where("float", minInclusive="0", maxInclusive="-0"), 2),
        (where("float", minExclusive="0", maxExclusive="1.401298464324817e-45"), 0),
        (where("float", minExclusive="-0", maxInclusive="1.4e-45"), 1),
        (where("double", minInclusive="INF"), 1),
        (where("double", maxInclusive="NaN"), 0),
        (of("double") & ~where("double", minInclusive="-INF"), 1),
        (where("string", maxLength=1), 1 + CHARACTERS),
        (where("string", length=10**9), MANY),
        (where("string", pattern="[ab]{2,3}|c"), 13),
        (where("string", pattern="(aa)*", minLength=10**9, maxLength=10**9 + 9), 5),
        (where("string", pattern="a*b*", length=100), 101),
        (where("string", pattern="[a-z-[aeiou]]") & ~one("b", "string"), 20),
        (where("string", pattern=r"\d") & where("string", pattern=r"\p{IsBasicLatin}"), 10),
        (where("string", pattern=r"^[+\-]$"), 2),
        (where("language", length=1), 52),
        (where("token", length=0) | where("NCName", length=0), 1),
        (where("anyURI", pattern="a|b") & of("string"), 0),
        (where("PlainLiteral", length=0), MANY),
        (where("PlainLiteral", langRange="en") & where("PlainLiteral", langRange="de"), 0),
        (where("PlainLiteral", langRange="en", pattern="a", length=2), 0),
        (where("PlainLiteral", langRange="en-GB") & where("PlainLiteral", langRange="*-US"), MANY),
        (of("PlainLiteral") & ~of("string") & ~where("PlainLiteral", langRange="*"), 0),
        (where("hexBinary", maxLength=1), 257),
        (where("base64Binary", length=10**12), MANY),
        (where("dateTime", minInclusive=NOON, maxInclusive=NOON), 1),
        (where("dateTime", minInclusive=NOON + "Z", maxInclusive=NOON + "Z"), 1681),
        (where("dateTime", minInclusive=NOON, maxInclusive=NOON + "Z"), 0),
        (of("XMLLiteral"), MANY),
        (~EVERYTHING, 0),
    ],
)
def test_sizes_and_elements(values, size):
    assert values.size(MANY) == size
    assert values.size(2) == min(2, size)
    try:
        elements = values.elements(300)
    except UndecidedError as error:
        assert "too long to list" in str(error)
    else:
        assert len(set(elements)) == len(elements) == min(300, size)


@pytest.mark.parametrize(
    "names",
    [
        "byte short int long integer decimal rational real",
        "unsignedByte unsignedShort unsignedInt unsignedLong nonNegativeInteger",
        "language NCName Name NMTOKEN token normalizedString string PlainLiteral",
        "dateTimeStamp dateTime",
    ],
)
def test_datatypes_are_strictly_nested(names):
    for small, large in combinations(map(of, names.split()), 2):
        assert within(small, large) and not within(large, small)


def test_primitive_datatypes_are_disjoint_and_leave_values_over():
    names = (
        "real float double PlainLiteral boolean hexBinary base64Binary anyURI dateTime XMLLiteral"
    )
    rest = values_of_datatype(RDFS + "Literal")
    for values in map(of, names.split()):
        assert within(values, rest)
        rest &= ~values
    assert rest.size(MANY) == MANY


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        (one(" +01\n", "byte"), one("1.", "decimal"), True),
        (one("2/4", "rational"), one(".50", "decimal"), True),
        (one("1", "float"), one("1", "double"), False),
        (one("0", "double"), one("-0", "double"), False),
        (one("NaN", "float"), one("NaN", "float"), True),
        (one("1e99999999999999999999", "float"), one("INF", "float"), True),
        (one("-1e-99999999999999999999", "double"), one("-0", "double"), True),
        (one("16777217", "float"), one("16777216", "float"), True),
        (one("16777217.0000000000000000001", "float"), one("16777218", "float"), True),
        (one("16777218.9999999999999999999", "float"), one("16777218", "float"), True),
        (one("a", "token"), one("a@", "PlainLiteral"), True),
        (one("a", "string"), one(" a", "string"), False),
        (one("a@EN", "PlainLiteral"), tagged("a", "en"), True),
        (one("0aff", "hexBinary"), one("0AFF", "hexBinary"), True),
        (one("", "hexBinary"), one("", "base64Binary"), False),
        (one("YQ==", "base64Binary"), one("Y Q = =", "base64Binary"), True),
        (one(NOON + "Z", "dateTime"), one(NOON + ".0+00:00", "dateTimeStamp"), True),
        (one(NOON + "Z", "dateTime"), one("2020-06-01T13:00:00+01:00", "dateTime"), False),
        (one("-0001-12-31T24:00:00", "dateTime"), one("0000-01-01T00:00:00", "dateTime"), True),
        (one("<a b='1'/>", "XMLLiteral"), one('<a b="1"></a>', "XMLLiteral"), True),
    ],
)
def test_identity_of_literals(first, second, same):
    assert first.size(2) == second.size(2) == 1
    assert (first | second).size(3) == (1 if same else 2)


@pytest.mark.parametrize(
    ("name", "forms"),
    [
        ("integer", ["", "1.0", "1_000", "١", "1 2"]),
        ("byte", ["128"]),
        ("decimal", ["1e3", ".", "1,5"]),
        ("rational", ["1/0", "1", "1/-2"]),
        ("real", ["1"]),
        ("double", ["inf", "1e", "nan"]),
        ("boolean", ["True", "yes"]),
        ("string", ["\0", "\ud800"]),
        ("NCName", ["a:b", "1a"]),
        ("hexBinary", ["A", "é0"]),
        ("base64Binary", ["YQ", "YR==", "*"]),
        ("dateTime", ["2020-06-01", "2100-02-29T00:00:00", NOON + "+14:01", "2020-06-01T24:00:01"]),
        ("dateTimeStamp", [NOON]),
        ("XMLLiteral", ["<a>", "&b;", "</x><x>", "\ud800"]),
    ],
)
def test_ill_formed_literals(name, forms):
    assert [form for form in forms if one(form, name) is not NO_VALUES] == []


def test_what_is_opaque():
    assert not is_supported(XSD + "date") and is_supported(RDFS + "Literal")
    opaque = [of("date"), one("2020-06-01", "date"), one("9" * 10**6, "integer")]
    opaque += [where("double", minInclusive=1), where("integer", length=1)]
    opaque += [where("string", length=-1), where("string", langRange="en")]
    opaque += [where("boolean", pattern="true"), where("integer", totalDigits=1)]
    patterns = ["(", "a)", "[a", "[]", "[b-a]", "a**", "a{2,1}", r"\b", r"\p{X}", "(" * 5000]
    opaque += [where("string", pattern=pattern) for pattern in patterns]
    assert opaque == [None] * len(opaque)


def test_instants_without_a_zone_compare_only_beyond_fourteen_hours():
    later = where("dateTime", minInclusive=NOON + "Z")
    assert within(one("2020-06-01T13:00:00+01:00", "dateTime"), later)
    assert not within(one("2020-06-02T02:00:00", "dateTime"), later)
    assert within(one("2020-06-02T02:00:00.1", "dateTime"), later)


@pytest.mark.parametrize(
    ("tag", "matches"),
    [("de-de", True), ("de-latn-de-1996", True), ("de-x-de", False), ("de", False)],
)
def test_language_ranges_filter_in_the_extended_way(tag, matches):
    assert within(tagged("a", tag), where("PlainLiteral", langRange="de-*-DE")) == matches


def test_a_huge_automaton_is_undecided_but_still_matches_literals():
    values = where("string", pattern="[ab]*a[ab]{30}")
    assert within(one("a" * 40, "string"), values)
    with pytest.raises(UndecidedError, match="too complex"):
        values.size(1)


def random_pattern(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "c", "[ab]", "[a-c]", ""])
    first, second = random_pattern(rng, depth - 1), random_pattern(rng, depth - 1)
    repeated = f"({first}){rng.choice(['*', '+', '?', '{2}', '{0,2}', '{2,}'])}"
    return rng.choice([first + second, f"({first}|{second})", repeated])


def test_patterns_agree_with_pythons():
    rng = random.Random(0)
    words = ["".join(word) for length in range(5) for word in product("abc", repeat=length)]
    for _ in range(150):
        wanted, unwanted, shortest = (
            random_pattern(rng, 3),
            random_pattern(rng, 2),
            rng.randrange(4),
        )
        values = where("string", pattern=wanted, minLength=shortest, maxLength=4)
        values &= ~where("string", pattern=unwanted)
        expected = [
            one(word, "string").elements(1)[0]
            for word in words
            if len(word) >= shortest and re.fullmatch(wanted, word)
            if not re.fullmatch(unwanted, word)
        ]
        assert values.size(MANY) == len(expected)
        assert set(values.elements(200)) == set(expected)


def values_of(term):
    match term:
        case ex.Datatype(name):
            return values_of_datatype(name)
        case ex.DatatypeRestriction():
            return values_of_restriction(term)
        case ex.Literal():
            return values_of_literal(term)
        case ex.DataComplementOf(operand):
            return ~values_of(operand)
    return reduce(
        and_ if isinstance(term, ex.DataIntersectionOf) else or_, map(values_of, term.parts)
    )


def test_random_ranges_agree_with_the_direct_semantics():
    rng = random.Random(0)
    semantics = Semantics(Circuit(), None, 1, POOL, [])
    singletons = {
        (kind, value): one(f"{value.numerator}/{value.denominator}", "rational")
        if kind == "number"
        else one(str(value).lower(), kind)
        for kind, value in POOL
        if kind not in ("tagged", "other")
    }
    for _ in range(400):
        data_range = random_data.data_range(rng, depth=4)
        values = values_of(data_range)
        for value, singleton in singletons.items():
            assert (values & singleton).size(1) == (semantics.member(data_range, value) == TRUE)
        assert (values & ~values).size(1) == (~(values | ~values)).size(1) == 0
