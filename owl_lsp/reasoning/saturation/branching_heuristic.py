"""Which disjunct to try first. This decides how long a search takes, never its answer."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import Final

from owl_lsp.reasoning.normalization.concepts import (
    ALL,
    AND,
    BOTTOM,
    DATA_TOP,
    MAX,
    NOMINAL,
    OR,
    SOME,
    TOP,
    Concept,
)
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.normalization.rules import Rule, triggers_of

_LOOKAHEAD: Final = 300
_MOST_FOLLOWED: Final = 50
_MOST_KEPT: Final = 500


class BranchingHeuristic:
    """Ranks the disjuncts of a union by their past failures and their likely cost.

    Invariant: it changes how long a search takes, and never its answer.
    """

    def __init__(self, index: RuleIndex) -> None:
        self._index = index
        self._failures: dict[Concept, dict[Concept, int]] = {}
        self._consequences: dict[Concept, dict[Concept, int]] = {}
        self._opposites: dict[Concept, set[Concept]] = {}

    def forget(self, changed: Sequence[Rule]) -> None:
        """Drops what it knows of the disjuncts that lead to these rules."""
        if len(changed) > _MOST_FOLLOWED or len(self._consequences) > _MOST_KEPT:
            self._opposites, self._consequences = {}, {}
            return
        triggers = [trigger for rule in changed for trigger in triggers_of(rule)]
        for disjunct, consequences in list(self._consequences.items()):
            if any(trigger in consequences for trigger in triggers):
                del self._consequences[disjunct]
                self._opposites.pop(disjunct, None)

    def note_failure(self, union: Concept, disjunct: Concept) -> None:
        failures = self._failures.setdefault(union, {})
        failures[disjunct] = failures.get(disjunct, 0) + 1

    def ranked(
        self, union: Concept, disjuncts: list[Concept], facts: Container[Concept]
    ) -> list[Concept]:
        """Those that keep failing come last; otherwise, the less one adds the better."""
        failures = self._failures.get(union, {})
        ranks = []
        for position, disjunct in enumerate(disjuncts):
            added = 0
            for consequence, price in self._told(disjunct).items():
                if consequence not in facts:
                    added += price
            ranks.append((failures.get(disjunct, 0).bit_length() // 2, added, position))
        ranks.sort()
        return [disjuncts[rank[2]] for rank in ranks]

    def viable(self, union: Concept, facts: set[Concept]) -> list[Concept]:
        """The ranked disjuncts, less those whose told consequences plainly clash with the facts."""
        possible = [each for each in union.operands if not self._clashes(each, facts)]
        return self.ranked(union, possible, facts) if len(possible) > 1 else possible

    def is_hopeless(self, union: Concept, facts: set[Concept]) -> bool:
        """Whether no disjunct is viable."""
        return all(self._clashes(each, facts) for each in union.operands)

    def _clashes(self, disjunct: Concept, facts: set[Concept]) -> bool:
        opposites = self._opposites.get(disjunct)
        if opposites is None:
            opposites = self._opposites[disjunct] = self._find_opposites(disjunct)
        return not opposites.isdisjoint(facts)

    def _find_opposites(self, disjunct: Concept) -> set[Concept]:
        """The facts that one of its told consequences cannot stand with."""
        found: set[Concept] = set()
        for concept in self._told(disjunct):
            if concept is BOTTOM:
                found.update((TOP, DATA_TOP))
            elif concept.negation is not None:
                found.add(concept.negation)
            if concept.paired and (partners := self._index.pairs.get(concept)) is not None:
                for partner, rules in partners.items():
                    if any(rule[2] is BOTTOM for rule in rules):
                        found.add(partner)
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
                    if (rules := self._index.told.get(concept)) is not None:
                        for rule in rules:
                            pending.append(rule.result)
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
_COSTS: Final = {MAX: 6, OR: 10, NOMINAL: 40, ALL: 100}
