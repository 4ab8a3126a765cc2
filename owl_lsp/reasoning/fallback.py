"""Which engine answers: the native ones, HermiT, or the first with the second behind them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Literal, TypeVar

from owl_lsp.algorithms.budget import Budget, OutOfTimeError, UndecidedError
from owl_lsp.model.axioms import LogicalAxiom, SubClassOf
from owl_lsp.model.expressions import Class, ObjectUnionOf
from owl_lsp.reasoning.entailment.goals import Reduction

if TYPE_CHECKING:
    from owl_lsp.reasoning.hermit.hermit import Hermit

T = TypeVar("T")
EngineName = Literal["auto", "native", "hermit"]

_HEAD_START = 15.0
"""Seconds that the native engines get under `auto` before HermiT is asked."""
_TEST = Class("urn:owl-lsp:fresh:goal")


class Strategy:
    """The choice between the native engines and HermiT.

    Invariant: under `auto`, HermiT is asked only about what the native engines leave undecided.
    """

    def __init__(self, engine: EngineName = "auto", java: str | None = None) -> None:
        self.engine = engine
        self._java = java
        self._hermit: Hermit | None = None

    @property
    def hermit(self) -> Hermit:
        if self._hermit is None:
            from owl_lsp.reasoning.hermit.hermit import Hermit

            self._hermit = Hermit(self._java)
        return self._hermit

    def decide(
        self, native: Callable[[Budget], T], hermit: Callable[[Budget], T], budget: Budget
    ) -> T:
        """Raises `UndecidedError` with the reason of each engine that was asked."""
        if self.engine == "hermit":
            return hermit(budget)
        if self.engine == "native":
            return _guarded(native, budget)
        try:
            return _guarded(native, budget.within(_HEAD_START))
        except UndecidedError as error:
            budget.check()
            native_error = error
        try:
            return hermit(budget.within(max(_HEAD_START, min(60, budget.remaining / 2))))
        except UndecidedError as error:
            hermit_error = error
        try:
            if isinstance(native_error, OutOfTimeError):
                return _guarded(native, budget)
        except UndecidedError as error:
            native_error = error
        raise type(native_error)(f"{native_error}, and {hermit_error}")

    def hermit_refutes(
        self, axioms: Sequence[LogicalAxiom], reduction: Reduction, budget: Budget
    ) -> bool:
        if not reduction.tests:
            return True
        goal = SubClassOf(_TEST, ObjectUnionOf(tuple(reduction.tests)))
        unsatisfiable = self.hermit.unsatisfiable(
            [*axioms, *reduction.extra, goal], [_TEST], budget
        )
        if unsatisfiable is None or _TEST in unsatisfiable:
            return True
        reduction.require_exact()
        return False


def _guarded(native: Callable[[Budget], T], budget: Budget) -> T:
    try:
        return native(budget)
    except RecursionError:
        raise UndecidedError("property chains are nested too deeply") from None
