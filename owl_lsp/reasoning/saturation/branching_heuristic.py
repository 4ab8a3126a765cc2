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
        self._disjoint_with: dict[Concept, set[Concept]] = {}

    def forget(self) -> None:
        self._disjoint_with.clear()
        self._consequences.clear()

    def note_failure(self, union: Concept, disjunct: Concept) -> None:
        self._failures[union, disjunct] += 1

    def ranked(
        self, union: Concept, disjuncts: Iterable[Concept], facts: AbstractSet[Concept]
    ) -> list[Concept]:
        """Those that keep failing come last; otherwise, the less one adds the better."""

        def rank(disjunct: Concept) -> tuple[int, int]:
            consequences = self._told(disjunct)
            added = sum([cost for each, cost in consequences.items() if each not in facts])
            return self._failures[union, disjunct].bit_length() // 2, added

        return sorted(disjuncts, key=rank)

    def viable(self, union: Concept, facts: AbstractSet[Concept]) -> list[Concept]:
        """The ranked disjuncts, less those whose told consequences plainly clash with the facts."""
        possible = [each for each in union.operands if not self._clashes(each, facts)]
        return self.ranked(union, possible, facts) if len(possible) > 1 else possible

    def is_hopeless(self, union: Concept, facts: AbstractSet[Concept]) -> bool:
        """Whether no disjunct is viable."""
        return all(self._clashes(each, facts) for each in union.operands)

    def _clashes(self, disjunct: Concept, facts: AbstractSet[Concept]) -> bool:
        for concept in self._told(disjunct):
            if concept not in facts:
                if concept is BOTTOM or concept.negation in facts:
                    return True
                if concept in self._index.pairs and not facts.isdisjoint(self._disjoints(concept)):
                    return True
        return False

    def _disjoints(self, concept: Concept) -> set[Concept]:
        found = self._disjoint_with.get(concept)
        if found is None:
            partners = self._index.pairs[concept]
            found = self._disjoint_with[concept] = {
                each for each in partners if any(rule.result is BOTTOM for rule in partners[each])
            }
        return found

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
