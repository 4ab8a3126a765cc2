"""Case analysis and indirect proof, which are tried when the direct rules have stopped."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations

from owl_lsp.explain.proofs.derivation import Context, Derivation, Link
from owl_lsp.explain.proofs.equivalences import Expression, about_data, cases, negation
from owl_lsp.explain.proofs.facts import Fact, Rule, conjunction, conjuncts, infer
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import NOTHING

_DEEPEST = 3
_MOST_CASES = 40
_MOST_PAIRS = 60


class Assumptions:
    """Opens contexts with one more conjunct, and carries their results back. Each opens once."""

    def __init__(self, derivation: Derivation) -> None:
        self._derivation = derivation
        self._opened: set[tuple[Context, Expression]] = set()
        self._paired: set[tuple[Link, Link]] = set()

    def split_unions(self) -> bool:
        """Whether there was one to split. Those under the fewest assumptions come first."""
        found = [
            (context, fact, alternatives)
            for context in self._open_contexts()
            for fact in context.facts.values()
            if 1 < len(alternatives := cases(fact.expression)) <= _MOST_CASES
            if (context, fact.expression) not in self._opened
            if not any(each in context.facts for each in alternatives)
        ]
        depth = min((context.depth for context, _, _ in found), default=0)
        for context, fact, alternatives in found:
            if context.depth == depth:
                self._opened.add((context, fact.expression))
                _CaseAnalysis(self._derivation, context, fact, alternatives)
        return bool(found)

    def add_up_values(self) -> bool:
        """Whether there were two values of a counted property that might be different."""
        told, known = self._derivation.told, len(self._paired)
        for context in self._open_contexts() if told.largest_count > 1 else ():
            for role, links in list(context.links.items()):
                few = [each for each in links if each.number < told.largest_count]
                for one, other in combinations(few, 2) if role in told.counted else ():
                    fillers = _alternatives(one.target) + _alternatives(other.target)
                    is_new = (one, other) not in self._paired and len(self._paired) < _MOST_PAIRS
                    if is_new and len(set(fillers)) == len(fillers):
                        self._paired.add((one, other))
                        self._add_up(one, other, fillers)
        return len(self._paired) > known

    def _add_up(self, one: Link, other: Link, fillers: tuple[Expression, ...]) -> None:
        """
        K ⊑ ≥m r.C   K ⊑ ≥n r.D   C ⊓ D ⊑ ⊥
        ───────────────────────────────────
               K ⊑ ≥(m+n) r.(C ⊔ D)
        """
        number, context = one.number + other.number, one.source
        total = ex.ObjectMinCardinality(number, one.role, ex.ObjectUnionOf(fillers))

        def conclude(fact: Fact) -> None:
            own = one.fact, other.fact
            self._derivation.derive(context, total, Rule.DIFFERENT_VALUES, own, (fact,))

        self._when_impossible((*one.target.core, *other.target.core), context.depth, conclude)

    def refute_opposites(self, goals: Sequence[tuple[Context, Expression]] = ()) -> bool:
        """Tries the goals, or else each wanted expression that no rule composes."""
        if not goals:
            wanted = [each for each in self._derivation.told.wanted if _needs_refutation(each)]
            goals = [(c, each) for c in self._open_contexts() if not c.depth for each in wanted]
        new = [
            (context, goal)
            for context, goal in goals
            if goal not in context.facts and (context, goal) not in self._opened
        ]
        for context, goal in new:
            self._opened.add((context, goal))
            self._refute_opposite(context, goal)
        return bool(new)

    def _refute_opposite(self, context: Context, goal: Expression) -> None:
        """
        K ⊓ ¬C ⊑ ⊥
        ──────────
          K ⊑ C
        """

        def conclude(fact: Fact) -> None:
            subject = fact.subject.intersection(context.core)
            self._derivation.add(context, infer(subject, goal, fact.rule, (fact,)))

        opposite = negation(goal)
        self._derivation.told.expect(opposite)
        self._when_impossible((*context.core, *conjuncts(opposite)), context.depth + 1, conclude)

    def _when_impossible(
        self, core: Sequence[Expression], depth: int, conclude: Callable[[Fact], None]
    ) -> None:
        assumed = self._derivation.context(core, depth)
        assumed.listeners.append(
            lambda fact: conclude(fact) if fact.expression is NOTHING else None
        )
        if NOTHING in assumed.facts:
            conclude(assumed.facts[NOTHING])

    def _open_contexts(self) -> list[Context]:
        contexts = self._derivation.contexts.values()
        return [each for each in contexts if each.depth < _DEEPEST and NOTHING not in each.facts]


class _CaseAnalysis:
    """
    K ⊑ C ⊔ D   K ⊓ C ⊑ E   K ⊓ D ⊑ E
    ─────────────────────────────────
                 K ⊑ E

    A case that is impossible agrees with any conclusion.
    """

    def __init__(
        self, derivation: Derivation, context: Context, union: Fact, parts: Sequence[Expression]
    ) -> None:
        self._derivation = derivation
        self._context = context
        self._union = union
        self._parts = parts
        self._cases = [
            derivation.context((*context.core, *conjuncts(part)), context.depth + 1)
            for part in parts
        ]
        for case in self._cases:
            case.listeners.append(self._consider)
        self._conclude_all()

    def _consider(self, fact: Fact) -> None:
        if fact.expression is NOTHING:
            self._conclude_all()
        else:
            self._conclude(fact.expression)

    def _conclude_all(self) -> None:
        possible = next((each for each in self._cases if NOTHING not in each.facts), None)
        for expression in possible.facts if possible else [NOTHING]:
            self._conclude(expression)

    def _conclude(self, expression: Expression) -> None:
        context, core = self._context, frozenset(self._context.core)
        if expression in context.facts:
            return
        results: list[tuple[tuple[Expression, ...], Fact]] = []
        for part, case in zip(self._parts, self._cases, strict=True):
            fact = case.facts.get(expression) or case.facts.get(NOTHING)
            if fact is None:
                return
            results.append(((part,), fact))
        # Two cases are joined at a time, so that no step has more than three premises.
        shown = [each for each in results if each[1].premises]
        while len(shown) > 2:
            (parts, one), (more, other), *rest = shown
            subject = (one.subject | other.subject) & core | {ex.ObjectUnionOf(parts + more)}
            is_impossible = one.expression is NOTHING and other.expression is NOTHING
            joined = infer(
                subject, NOTHING if is_impossible else expression, Rule.CASES, (one, other)
            )
            shown = [*rest, (parts + more, joined)]
        subject = self._union.subject.union(*(fact.subject & core for _, fact in results))
        grounds = (self._union, *(fact for _, fact in shown))
        self._derivation.add(context, infer(subject, expression, Rule.CASES, grounds))


def _alternatives(context: Context) -> tuple[Expression, ...]:
    whole = conjunction(context.core)
    return tuple(cases(whole)) if isinstance(whole, ex.ObjectUnionOf) else (whole,)


def _needs_refutation(expression: Expression) -> bool:
    indirect = (ex.ObjectComplementOf, ex.ObjectAllValuesFrom, ex.ObjectMaxCardinality)
    is_count = isinstance(expression, ex.ObjectMinCardinality) and expression.cardinality > 1
    return isinstance(expression, indirect) or is_count or about_data(expression) is not None
