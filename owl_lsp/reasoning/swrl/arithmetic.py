"""The arithmetic built-ins, with XPath's meaning. None is a result that does not exist."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

from owl_lsp.reasoning.swrl.comparisons import is_number, promoted
from owl_lsp.reasoning.swrl.operands import (
    LONGEST_NUMBER,
    Operand,
    Single,
    as_double,
    as_single,
    require_size,
    size_of,
)

_MOST_PLACES = 4000


def _numeric(function: Callable[..., Any]) -> Callable[..., Any]:
    """Promotes the operands to one type, and keeps a result of xsd:floats one."""

    def apply(*operands: Operand) -> Any:
        if not all(map(is_number, operands)):
            return None
        numbers = promoted(*operands)
        result = function(*numbers)
        is_single = isinstance(numbers[0], Single) and isinstance(result, float)
        return as_single(result) if is_single else result

    return apply


def _fold(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    step = _numeric(function)
    return lambda first, *others: reduce(step, others, first) if is_number(first) else None


def _divide(dividend: Any, divisor: Any) -> Any:
    if divisor:
        return dividend / divisor
    if isinstance(divisor, Fraction):
        return None
    return dividend * math.copysign(math.inf, divisor)


def _integer_divide(dividend: Any, divisor: Any) -> Fraction | None:
    quotient = _divide(dividend, divisor)
    return Fraction(math.trunc(quotient)) if quotient is not None and _is_finite(quotient) else None


def _mod(dividend: Any, divisor: Any) -> Any:
    """The result has the sign of the dividend."""
    if isinstance(dividend, float):
        return math.fmod(dividend, divisor) if divisor and _is_finite(dividend) else math.nan
    return dividend - divisor * math.trunc(dividend / divisor) if divisor else None


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(base, Fraction) and exponent.denominator == 1:
        require_size((size_of(base) - 2) * abs(exponent), LONGEST_NUMBER)
        return base**exponent if base or exponent >= 0 else None
    try:
        return math.pow(as_double(base), as_double(exponent))
    except OverflowError:
        return -math.inf if base < 0 and exponent % 2 == 1 else math.inf
    except ValueError:
        return math.nan if base else math.inf


def _rounding(function: Callable[[Fraction], int | Fraction]) -> Callable[..., Any]:
    def apply(number: Any) -> Any:
        if isinstance(number, Fraction):
            return Fraction(function(number))
        if not _is_finite(number):
            return number
        return math.copysign(as_double(Fraction(function(Fraction(number)))), number)

    return _numeric(apply)


def _round_half_to_even(number: Operand, places: Operand = Fraction(0)) -> Any:
    if not isinstance(places, Fraction) or places.denominator != 1:
        return None
    digits = max(-_MOST_PLACES, min(places.numerator, _MOST_PLACES))
    return _rounding(lambda each: round(each, digits))(number)


def _trigonometric(function: Callable[[float], float]) -> Callable[..., Any]:
    return _numeric(lambda x: function(as_double(x)) if _is_finite(as_double(x)) else math.nan)


def _is_finite(number: Fraction | float) -> bool:
    return isinstance(number, Fraction) or math.isfinite(number)


round_half_up = _rounding(lambda number: math.floor(number + Fraction(1, 2)))

FUNCTIONS: dict[str, tuple[Callable[..., Any], int, int | None]] = {
    "add": (_fold(operator.add), 1, None),
    "subtract": (_numeric(operator.sub), 2, 2),
    "multiply": (_fold(operator.mul), 1, None),
    "divide": (_numeric(_divide), 2, 2),
    "integerDivide": (_numeric(_integer_divide), 2, 2),
    "mod": (_numeric(_mod), 2, 2),
    "pow": (_numeric(_power), 2, 2),
    "unaryPlus": (_numeric(operator.pos), 1, 1),
    "unaryMinus": (_numeric(operator.neg), 1, 1),
    "abs": (_numeric(abs), 1, 1),
    "ceiling": (_rounding(math.ceil), 1, 1),
    "floor": (_rounding(math.floor), 1, 1),
    "round": (round_half_up, 1, 1),
    "roundHalfToEven": (_round_half_to_even, 1, 2),
    "sin": (_trigonometric(math.sin), 1, 1),
    "cos": (_trigonometric(math.cos), 1, 1),
    "tan": (_trigonometric(math.tan), 1, 1),
    "booleanNot": (lambda value: not value if isinstance(value, bool) else None, 1, 1),
}
"""Each with the fewest and the most operands that it takes, besides its result."""
