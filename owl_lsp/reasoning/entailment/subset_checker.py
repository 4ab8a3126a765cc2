"""One goal and the axioms that could matter to it, for asking about many of their subsets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from owl_lsp.algorithms.bits import bits_of
from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model.axioms import HasKey, LogicalAxiom
from owl_lsp.model.expressions import DataProperty, Literal
from owl_lsp.model.vocabulary import XSD, XSD_STRING
from owl_lsp.reasoning.answers import Proofs
from owl_lsp.reasoning.engine import Engine
from owl_lsp.reasoning.entailment.black_box import minimal_subset
from owl_lsp.reasoning.entailment.goals import reduce
from owl_lsp.reasoning.fallback import Strategy
from owl_lsp.reasoning.normalization.rule_index import RuleIndex

_SMALL = 24
"""Up to this many axioms, the tableau alone is quicker than saturating first."""
_MOST_INCOMPLETE_PROOFS = 2
"""After so many in a row, a checker no longer looks for shortcuts in proofs."""
_SECONDS_FOR_HINT = 1.0
_SAMPLE_VALUES = (Literal("key", XSD_STRING, ""), Literal("1", XSD + "integer", ""))


class SubsetEntailmentChecker:
    """Tests which subsets of some axioms entail one goal. A subset is a bit mask over `axioms`.

    Invariant: the axioms keep OWL 2 DL's restrictions on properties, as any subset of a
    `Reasoner`'s axioms does. Every method may raise `UndecidedError`.
    """

    def __init__(
        self, axioms: Iterable[LogicalAxiom], goal: LogicalAxiom, strategy: Strategy | None = None
    ) -> None:
        self.axioms: Sequence[LogicalAxiom] = list(axioms)
        self.goal = goal
        self.everything = (1 << len(self.axioms)) - 1
        self._numbers = {axiom: number for number, axiom in enumerate(self.axioms)}
        self._strategy = strategy or Strategy()
        self._reduction = reduce(goal)
        self._engine: Engine | None = None
        self._loaded = 0
        self._traced = True
        self._incomplete_proofs = 0

    def mask_of(self, axioms: Iterable[LogicalAxiom]) -> int:
        """Axioms that the checker does not have are ignored."""
        bits = bytearray(len(self.axioms) // 8 + 1)
        for axiom in axioms:
            if (number := self._numbers.get(axiom)) is not None:
                bits[number >> 3] |= 1 << (number & 7)
        return int.from_bytes(bits, "little")

    def axioms_of(self, mask: int) -> list[LogicalAxiom]:
        return [self.axioms[number] for number in bits_of(mask)]

    def test(self, mask: int, budget: Budget) -> int | None:
        """None if the subset does not entail the goal; else a part of it that does."""

        if not self._reduction.is_exact and (stated := mask & self.mask_of([self.goal])):
            return stated

        def hermit(budget: Budget) -> int | None:
            self._traced = False
            refuted = self._strategy.hermit_refutes(self.axioms_of(mask), self._reduction, budget)
            return mask if refuted else None

        return self._strategy.decide(lambda budget: self._trace(mask, budget), hermit, budget)

    def minimise(self, mask: int, budget: Budget, needed: int = 0) -> int:
        """A justification within a subset that entails the goal, and that cannot spare `needed`."""
        if self._strategy.engine == "hermit" and (hint := self._confirmed_hint(mask, budget)):
            return hint
        if mask.bit_count() > _SMALL or self._strategy.engine == "hermit":
            mask = self.test(mask, budget) or 0
        if not self._traced:
            kept = minimal_subset(
                self.axioms_of(mask), lambda part: self.test(self.mask_of(part), budget) is not None
            )
            return self.mask_of(kept)
        settled = needed
        if (mask & ~needed).bit_count() > 4:
            settled |= self._indispensable(mask, budget)
        while unsettled := mask & ~settled:
            bit = unsettled & -unsettled
            smaller = self.test(mask ^ bit, budget)
            if smaller is None:
                settled |= bit
            else:
                mask = smaller
        return mask

    def proofs(self, budget: Budget, mask: int | None = None) -> Proofs:
        """Saturation's inferences for the goal, from all the axioms or from a subset."""
        from owl_lsp.reasoning.saturation.inferences import proofs_of

        if self._strategy.engine == "hermit" or not self._reduction.is_exact:
            return Proofs((), False)
        index = RuleIndex()
        index.update(
            [*(self.axioms if mask is None else self.axioms_of(mask)), *self._reduction.extra], ()
        )
        return proofs_of(index, self._reduction.concepts, self._numbers, budget)

    def _confirmed_hint(self, mask: int, budget: Budget) -> int | None:
        """A justification by the native engines takes one run of Java, and a black box dozens."""
        native = SubsetEntailmentChecker(self.axioms, self.goal, Strategy("native"))
        try:
            trace = native.test(mask, budget.within(_SECONDS_FOR_HINT))
            hint = trace and native.minimise(trace, budget.within(_SECONDS_FOR_HINT))
        except UndecidedError:
            return None
        return hint and self.test(hint, budget)

    def _indispensable(self, mask: int, budget: Budget) -> int:
        """The axioms of inferences that every proof goes through."""
        if self._incomplete_proofs >= _MOST_INCOMPLETE_PROOFS:
            return 0
        inferences, complete = self.proofs(budget, mask)
        self._incomplete_proofs = 0 if complete else self._incomplete_proofs + 1
        if not complete:
            return 0
        ways = Counter(inference.conclusion for inference in inferences)
        forced, axioms = {0}, []
        for conclusion, premises, used in inferences:
            if conclusion in forced and ways[conclusion] == 1:
                forced.update(premises)
                axioms += [self.axioms[number] for number in used]
        return self.mask_of(axioms)

    def _trace(self, mask: int, budget: Budget) -> int | None:
        engine, trace = self._engine_for(mask), 0
        for concept in self._reduction.concepts:
            found = engine.refute(concept, budget)
            if len(self._reduction.concepts) > 1:
                budget.check()
            if found is None:
                self._reduction.require_exact()
                self._confirm_key(mask, budget)
                return None
            trace |= self.mask_of(found)
        return trace

    def _engine_for(self, mask: int) -> Engine:
        if mask.bit_count() <= _SMALL:
            return Engine([*self.axioms_of(mask), *self._reduction.extra], saturate=False)
        if self._engine is None or (mask ^ self._loaded).bit_count() > mask.bit_count():
            self._engine = Engine([*self.axioms_of(mask), *self._reduction.extra])
        else:
            self._engine.update(
                self.axioms_of(mask & ~self._loaded), self.axioms_of(self._loaded & ~mask)
            )
        self._loaded = mask
        return self._engine

    def _confirm_key(self, mask: int, budget: Budget) -> None:
        """An unknown value is no counterexample to a key until a real one can stand in for it."""
        goal = self.goal
        if isinstance(goal, HasKey) and any(isinstance(p, DataProperty) for p in goal.properties):
            for value in _SAMPLE_VALUES:
                _, [concept], extra, _ = reduce(goal, value)
                if Engine([*self.axioms_of(mask), *extra]).refute(concept, budget) is None:
                    return
            raise UndecidedError("no value was found that two individuals could share for this key")
