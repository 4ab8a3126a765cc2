"""The SWRL built-ins that are supported, on literals whose values are known."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import SWRLB
from owl_lsp.reasoning.swrl import arithmetic, strings
from owl_lsp.reasoning.swrl.comparisons import COMPARISONS, Outcomes, compare
from owl_lsp.reasoning.swrl.operands import Operand, identity_of, literal_of, operand_of


class BuiltIn(NamedTuple):
    """A comparison, another test, or a function whose result is its first argument.

    Invariant: exactly one of `outcomes`, `test` and `function` is set.
    """

    name: str
    fewest: int
    most: int | None
    """The bounds on the number of its arguments."""
    outcomes: Outcomes | None = None
    test: Callable[..., Any] | None = None
    function: Callable[..., Any] | None = None

    def takes(self, count: int) -> bool:
        return self.fewest <= count <= (self.most or count)

    def holds(self, arguments: Sequence[Literal]) -> bool:
        """An argument of the wrong type makes it false. It may raise `UndecidedError`."""
        if any(identity_of(each) is None for each in arguments):
            return False
        if self.outcomes is not None:
            return compare(*arguments) in self.outcomes
        if self.test is not None:
            return bool(self.test(*map(operand_of, arguments)))
        return any(compare(arguments[0], each) == 0 for each in self.results(arguments[1:]))

    def results(self, operands: Sequence[Literal]) -> list[Literal]:
        """The first arguments that make a function true of these others."""
        assert self.function is not None
        read = _as_text if self.name == "stringConcat" else operand_of
        result = self.function(*map(read, operands))
        found = [] if result is None else result if isinstance(result, list) else [result]
        return list(map(literal_of, found))


def _as_text(literal: Literal) -> Operand:
    """Concatenation takes values of any type."""
    value = identity_of(literal)
    if value is None:
        return None
    operand = None if value is literal else operand_of(literal)
    if isinstance(operand, Fraction | bool):
        return literal_of(operand).lexical
    return operand if isinstance(operand, str) else literal.lexical


BUILT_INS: dict[str, BuiltIn] = {
    SWRLB + each.name: each
    for each in (
        *(BuiltIn(name, 2, 2, outcomes=outcomes) for name, outcomes in COMPARISONS.items()),
        *(BuiltIn(name, low, high, test=test) for name, (test, low, high) in strings.TESTS.items()),
        *(
            BuiltIn(name, low + 1, high and high + 1, function=function)
            for name, (function, low, high) in (arithmetic.FUNCTIONS | strings.FUNCTIONS).items()
        ),
    )
}
"""By IRI."""
