"""Asks a reasoner for the steps that the rules do not have, and keeps those steps small.

The lemmas come from the derivation so far (after Horridge, Parsia and Sattler, ISWC 2010).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.proofs.derivation import Context, Derivation
from owl_lsp.explain.proofs.equivalences import Expression, about_data
from owl_lsp.explain.proofs.facts import (
    Fact,
    Premise,
    PropertyFact,
    Rule,
    Stated,
    conjunction,
    infer,
)
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE
from owl_lsp.reasoning.entailment.black_box import minimal_subset
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.fallback import Strategy

SMALL = 3
"""A step with so many premises is not split further."""
_MOST_QUESTIONS = 40
_MOST_LEMMAS = 24


class Gaps:
    """Every method may raise `UndecidedError`. No question is asked twice."""

    def __init__(
        self, derivation: Derivation, stated: Sequence[Stated], strategy: Strategy, budget: Budget
    ) -> None:
        self._derivation = derivation
        self._stated = stated
        self._strategy = strategy
        self._budget = budget
        self._asked: set[object] = set()

    def find_data_clashes(self) -> bool:
        """Whether the restrictions on some data property contradict each other in a context."""
        definitions = [s for s in self._stated if isinstance(s.axiom, ax.DatatypeDefinition)]
        has_found = False
        for context in list(self._derivation.contexts.values()):
            groups: dict[ex.DataProperty, list[Fact]] = {}
            for fact in context.facts.values() if NOTHING not in context.facts else ():
                if attribute := about_data(fact.expression):
                    groups.setdefault(attribute, []).append(fact)
            for facts in groups.values():
                key = context, *(fact.expression for fact in facts)
                if key not in self._asked and any(map(_restricts_values, facts)):
                    self._asked.add(key)
                    has_found |= self._clash(context, facts, definitions)
        return has_found

    def find_lemma(self, goals: Sequence[tuple[Context, Expression]]) -> bool:
        """Adds one missing fact that needs only a part of the justification, if it finds one."""
        everything, axioms = (1 << len(self._stated)) - 1, [each.axiom for each in self._stated]
        for context, expression, excluded in self._candidates(goals):
            if (context, expression) in self._asked:
                continue
            if len(self._asked) >= _MOST_QUESTIONS + len(axioms):
                break
            self._asked.add((context, expression))
            claim = ax.SubClassOf(conjunction(context.core), expression)
            checker = SubsetEntailmentChecker(axioms, claim, self._strategy)
            trace = checker.test(everything & ~excluded, self._budget)
            if trace is not None and (mask := checker.minimise(trace, self._budget)) != everything:
                premises = self.premises_for(claim, mask)
                fact = Fact(frozenset(context.core), expression, Rule.REASONER, tuple(premises))
                self._derivation.add(context, fact)
                return True
        return False

    def premises_for(self, claim: ax.LogicalAxiom, leaves: int) -> Sequence[Premise]:
        """Few premises for a claim that follows from these axioms of the justification."""
        stated = [each for each in self._stated if each.leaves & leaves]
        if len(stated) <= SMALL:
            return stated
        lemmas: dict[ax.LogicalAxiom, Premise] = {}
        for fact in sorted(self._lemmas(leaves), key=_most_useful_first):
            if len(lemmas) < _MOST_LEMMAS and (axiom := fact.axiom) is not claim:
                lemmas.setdefault(axiom, fact)
        if not lemmas:
            return stated
        pool = lemmas | {each.axiom: each for each in stated}
        checker = SubsetEntailmentChecker(pool, claim, self._strategy)
        # The least useful go first. What the last trace does not use can go without a question.
        kept = trace = checker.everything
        for bit in (1 << number for number in reversed(range(len(pool)))):
            smaller = checker.test(kept ^ bit, self._budget) if trace & bit else trace
            if smaller is not None:
                kept, trace = kept ^ bit, smaller
        chosen = checker.axioms_of(kept)
        return [pool[each] for each in chosen] if len(chosen) < len(stated) else stated

    def _lemmas(self, leaves: int) -> Iterator[Fact]:
        for context in self._derivation.contexts.values():
            for fact in context.facts.values():
                if fact.premises[1:] and not fact.leaves & ~leaves:
                    yield fact
        named = (each for each in self._derivation.told.above if isinstance(each, ex.Entity))
        for start in islice(named, _MOST_LEMMAS):
            yield from self._superproperties(start, leaves)

    def _superproperties(self, start: Term, leaves: int) -> Iterator[Fact]:
        reached: dict[Term, tuple[Premise, ...]] = {start: ()}
        for current in (order := [start]):
            for higher, stated in self._derivation.told.above.get(current, ()):
                if higher not in reached and stated.leaves & leaves:
                    order.append(higher)
                    reached[higher] = (stated,)
                    if reached[current] not in ((), (stated,)):
                        lemma = PropertyFact(start, higher, (*reached[current], stated))
                        reached[higher] = (lemma,)
                        yield lemma

    def _candidates(
        self, goals: Sequence[tuple[Context, Expression]]
    ) -> Iterator[tuple[Context, Expression, int]]:
        """Each with the axioms that it must do without.

        Every axiom of a justification is needed, so one that never applied points to a gap.
        """
        derivation = self._derivation
        contexts = [
            c for c in derivation.contexts.values() if not c.depth and NOTHING not in c.facts
        ]
        for context in reversed(contexts):
            if context.core and all(context is not root for root, _ in goals):
                yield context, NOTHING, 0
        reached = {expression for context in contexts for expression in context.facts}
        for condition, told in list(derivation.told.superclasses.items()):
            if condition not in reached and condition is not THING:
                excluded = sum({each.leaves for _, each in told if isinstance(each, Stated)})
                yield from ((context, condition, excluded) for context in contexts)
        for condition, disjoint in derivation.told.disjoint.items():
            if condition not in reached and all(len(axiom.operands) == 2 for axiom, _ in disjoint):
                excluded = sum({each.leaves for _, each in disjoint})
                yield from ((context, condition, excluded) for context in contexts)

    def _clash(self, context: Context, facts: list[Fact], definitions: list[Stated]) -> bool:
        def is_contradictory(part: Sequence[Fact]) -> bool:
            claim = ax.SubClassOf(conjunction(each.expression for each in part), NOTHING)
            checker = SubsetEntailmentChecker((s.axiom for s in definitions), claim, self._strategy)
            return checker.test(checker.everything, self._budget) is not None

        if not is_contradictory(facts):
            return False
        is_needless = len({each.leaves for each in facts}) > 2
        own = minimal_subset(facts, is_contradictory) if is_needless else facts
        subject = own[0].subject.union(*(each.subject for each in own))
        grounds: list[Premise] = [*own, *definitions]
        self._derivation.add(context, infer(subject, NOTHING, Rule.CONTRADICTION, grounds))
        return True


def _restricts_values(fact: Fact) -> bool:
    expression = fact.expression
    return not (isinstance(expression, ex.DataSomeValuesFrom) and expression.filler is TOP_DATATYPE)


def _most_useful_first(fact: Fact) -> tuple[int, int]:
    return -fact.leaves.bit_count(), fact.size
