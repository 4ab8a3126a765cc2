import pytest

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import SWRLB
from owl_lsp.reasoning.swrl.built_ins import BUILT_INS
from owl_lsp.reasoning.swrl.operands import identity_of
from tests.support.random_data import xsd


def literal(value):
    if isinstance(value, Literal):
        return value
    kind = {bool: "boolean", int: "integer", float: "double", str: "string"}[type(value)]
    return xsd(str(value).lower() if kind == "boolean" else value, kind)


def decimal(text):
    return xsd(text, "decimal")


@pytest.mark.parametrize(
    ("name", "operands", "results"),
    [
        ("add", [1, 2, 3], [6]),
        ("add", [decimal("0.1"), decimal("0.2")], [decimal("0.3")]),
        ("add", [1, 0.5], [1.5]),
        ("add", [1, xsd("0.1", "float")], [xsd("1.1", "float")]),
        ("add", [1, "2"], []),
        ("add", [1, True], []),
        ("subtract", [1, 3], [-2]),
        ("multiply", [decimal("2.5"), 4], [10]),
        ("divide", [-1, 8], [decimal("-0.125")]),
        ("divide", [2, 3], [decimal("0.666666666666666667")]),
        ("divide", [1, 0], []),
        ("divide", [-1.0, 0], [xsd("-INF", "double")]),
        ("divide", [0.0, 0], [xsd("NaN", "double")]),
        ("integerDivide", [-7, 2], [-3]),
        ("mod", [-7, 2], [-1]),
        ("mod", [7, 0], []),
        ("pow", [2, 10], [1024]),
        ("pow", [2, -2], [decimal("0.25")]),
        ("pow", [9, decimal("0.5")], [3.0]),
        ("unaryMinus", [3], [-3]),
        ("abs", [-2.5], [2.5]),
        ("ceiling", [decimal("-1.5")], [-1]),
        ("floor", [1.5], [1.0]),
        ("round", [decimal("-2.5")], [-2]),
        ("round", [decimal("2.5")], [3]),
        ("roundHalfToEven", [decimal("2.5")], [2]),
        ("roundHalfToEven", [decimal("1.125"), 2], [decimal("1.12")]),
        ("cos", [0], [1.0]),
        ("booleanNot", [True], [False]),
        ("stringConcat", ["no. ", xsd("07", "int")], ["no. 7"]),
        ("substring", ["harbour", 2, 3], ["arb"]),
        ("substring", ["harbour", 0, 3], ["ha"]),
        ("substring", ["harbour", 5], ["our"]),
        ("stringLength", ["né😀"], [3]),
        ("normalizeSpace", [" a \n b "], ["a b"]),
        ("upperCase", ["quay"], ["QUAY"]),
        ("lowerCase", ["QUAY"], ["quay"]),
        ("translate", ["a-b_c", "_-", " "], ["ab c"]),
        ("substringBefore", ["a=b=c", "="], ["a"]),
        ("substringBefore", ["abc", "="], [""]),
        ("substringAfter", ["a=b=c", "="], ["b=c"]),
        ("replace", ["pier 12", r"(\d+)", "[$1]"], ["pier [12]"]),
        ("tokenize", ["a, b,c", ", ?"], ["a", "b", "c"]),
    ],
)
def test_functions(name, operands, results):
    built_in, given = BUILT_INS[SWRLB + name], list(map(literal, operands))
    found = built_in.results(given)
    assert list(map(identity_of, found)) == [identity_of(literal(each)) for each in results]
    assert not built_in.holds([literal("no result"), *given])
    assert all(built_in.holds([each, *given]) for each in found if each.lexical != "NaN")


@pytest.mark.parametrize(
    ("name", "first", "second", "expected"),
    [
        ("equal", 1, 1.0, True),
        ("equal", decimal("0.1"), 0.1, True),
        ("equal", 1, "1", False),
        ("equal", 1, True, False),
        ("notEqual", xsd("NaN", "double"), xsd("NaN", "double"), True),
        ("lessThan", 9, 10, True),
        ("lessThan", "9", "10", False),
        ("lessThan", 1, "2", False),
        ("lessThanOrEqual", xsd("one", "int"), xsd("one", "int"), False),
        ("greaterThan", xsd("2020-01-02", "date"), xsd("2019-12-31", "date"), True),
        ("greaterThan", xsd("2020", "gYear"), xsd("2019-12-31", "date"), False),
        (
            "equal",
            xsd("2020-01-01T12:00:00Z", "dateTime"),
            xsd("2020-01-01T13:00:00+01:00", "dateTime"),
            True,
        ),
        ("stringEqualIgnoreCase", "Dock", "dOCK", True),
        ("contains", "harbour", "arb", True),
        ("contains", "harbour", "ARB", False),
        ("containsIgnoreCase", "harbour", "ARB", True),
        ("startsWith", "harbour", "our", False),
        ("endsWith", "harbour", "our", True),
        ("matches", "berth 12", "[0-9]+", True),
        ("matches", "berth 12", "^[0-9]+$", False),
        ("matches", "berth 12", "^x|2$", True),
        ("matches", "a" * 200, "^(a*)*b$", False),
    ],
)
def test_comparisons_and_tests(name, first, second, expected):
    assert BUILT_INS[SWRLB + name].holds([literal(first), literal(second)]) == expected


@pytest.mark.parametrize("pattern", ["(a*)*b", "(", "a*a*a*a*b"])
def test_a_pattern_that_is_broken_or_could_explode_is_undecided(pattern):
    with pytest.raises(UndecidedError):
        BUILT_INS[SWRLB + "replace"].results(list(map(literal, ["aaa", pattern, ""])))
