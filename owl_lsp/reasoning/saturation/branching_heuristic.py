"""Which disjunct to try first. This decides how long a search takes, never its answer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from collections.abc import Set as AbstractSet

from owl_lsp.reasoning.normalization.concepts import (
    ALL,
    AND,
    BOTTOM,
    MAX,
    NOMINAL,
    OR,
    SOME,
    Concept,
)
from owl_lsp.reasoning.normalization.rule_index import RuleIndex

_LOOKAHEAD = 300


class BranchingHeuristic:
    """Ranks the disjuncts of a union by their past failures and their likely cost.

    Invariant: it changes how long a search takes, and never its answer.
    """

    def __init__(self, index: RuleIndex) -> None:
        self._index = index
        self._failures: Counter[tuple[Concept, Concept]] = Counter()
        self._consequences: dict[Concept, dict[Concept, int]] = {}

    def forget(self) -> None:
        self._consequences.clear()

    def note_failure(self, union: Concept, disjunct: Concept) -> None:
        self._failures[union, disjunct] += 1

    def ranked(
        self, union: Concept, disjuncts: Iterable[Concept], facts: AbstractSet[Concept]
    ) -> list[Concept]:
        """Those that keep failing come last; otherwise, the less one adds the better."""

        def rank(disjunct: Concept) -> tuple[int, int]:
            consequences = self._told(disjunct)
            added = sum(consequences[each] for each in consequences.keys() - facts)
            return self._failures[union, disjunct].bit_length() // 2, added

        return sorted(disjuncts, key=rank)

    def viable(self, union: Concept, facts: AbstractSet[Concept]) -> list[Concept]:
        """The ranked disjuncts, less those whose told consequences plainly clash with the facts."""
        possible = (each for each in union.operands if not self._clashes(each, facts))
        return self.ranked(union, possible, facts)

    def _clashes(self, disjunct: Concept, facts: AbstractSet[Concept]) -> bool:
        index = self._index
        for concept in self._told(disjunct).keys() - facts:
            if concept is BOTTOM or concept.negation in facts:
                return True
            partners = index.pairs.get(concept, {})
            if any(r.result is BOTTOM for each in partners.keys() & facts for r in partners[each]):
                return True
        return False

    def _told(self, disjunct: Concept) -> dict[Concept, int]:
        """The nearest told consequences, each with a guess at the work that it brings."""
        found = self._consequences.get(disjunct)
        if found is None:
            found = self._consequences[disjunct] = {}
            pending = [disjunct]
            for concept in pending:
                if concept not in found and len(found) < _LOOKAHEAD:
                    found[concept] = cost(concept)
                    pending += [rule.result for rule in self._index.told.get(concept, ())]
                    if concept.kind == AND:
                        pending += concept.operands
                    elif concept.kind == SOME:
                        pending.append(concept.role.edge)
        return found


def cost(concept: Concept) -> int:
    if concept.kind == SOME:
        plain = concept.role.is_data or concept.filler is concept.role.top
        return (8 if plain else 30) * min(concept.number, 3)
    return _COSTS.get(concept.kind, 1)


# A universal restriction is dear because it makes every successor a new kind of successor.
_COSTS = {MAX: 6, OR: 10, NOMINAL: 40, ALL: 100}
