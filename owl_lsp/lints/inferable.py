"""The classes that reasoning, and not only a stated parent, can put something in."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.axioms import LogicalAxiom, SubClassOf
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.reasoning.normalization.compiler import rules_of
from owl_lsp.reasoning.normalization.concepts import (
    ALL,
    AND,
    ATOM,
    BOTTOM,
    MAX,
    NOMINAL,
    OR,
    SELF,
    SOME,
    Concept,
    Role,
)
from owl_lsp.reasoning.normalization.features import is_between_two_classes
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.normalization.rules import ConceptInclusion


class InferableClasses:
    """Over-approximates the classes that can be above a class without plain axioms that say so.

    What a successor or an individual is put in counts only if a member of a class can turn out
    to be that successor or individual. Whatever is stated above an inferable class is so too.

    Invariant: the set only grows. A stale entry costs one needless model.
    """

    def __init__(self, index: RuleIndex) -> None:
        self._index = index
        self._concepts: dict[Concept, None] = {}
        self._unread: list[LogicalAxiom] | None = None
        """The axioms that came since the last look, or None before the first."""
        self._seen: tuple[set[Concept], set[Concept]] = set(), set()
        self._elsewhere: list[Concept] = []
        """The names that only other elements are put in."""
        self._counted: set[Role] = set()
        self._backwards: set[Role] = set()
        """The roles that lead from a successor back to its predecessor."""
        self._has_nominals = False
        self._steps = 0

    def add(self, axioms: Iterable[LogicalAxiom]) -> None:
        if self._unread is not None:
            self._unread += axioms

    def concepts(self, budget: Budget) -> dict[Concept, None]:
        index = self._index
        pending = [(key.escape, True) for key in index.keys]
        if self._unread is None:
            for rules in index.told.values():
                self._note(rules, pending, budget)
            for partners in index.pairs.values():
                for rules in partners.values():
                    self._note(rules, pending, budget)
        else:
            new = [rule for axiom in self._unread for rule in rules_of(axiom)]
            self._note([each for each in new if type(each) is ConceptInclusion], pending, budget)
        self._unread = []
        self._read(pending)
        while self._elsewhere and self._can_merge():
            names, self._elsewhere = self._elsewhere, []
            self._read([(each, False) for each in names])
        return self._concepts

    def _note(
        self, rules: list[ConceptInclusion], pending: list[tuple[Concept, bool]], budget: Budget
    ) -> None:
        self._steps += 1
        if not self._steps & 4095:
            budget.check()
        for rule in rules:
            if rule.result is not BOTTOM and (
                rule.trigger in self._concepts or not is_plain(rule.axiom)
            ):
                pending.append((rule.result, rule.trigger.kind == NOMINAL))

    def _read(self, pending: list[tuple[Concept, bool]]) -> None:
        """Each concept comes with whether it is about another element."""
        for concept, is_elsewhere in pending:
            if concept in self._seen[is_elsewhere]:
                continue
            self._seen[is_elsewhere].add(concept)
            kind = concept.kind
            if kind == ATOM and is_elsewhere:
                self._elsewhere.append(concept)
            elif kind == ATOM and concept.source not in (None, THING, NOTHING):
                self._concepts[concept] = None
                pending += [(rule.result, False) for rule in self._index.told.get(concept, ())]
            elif kind in (AND, OR):
                pending += [(each, is_elsewhere) for each in concept.operands]
            elif kind == ALL:
                pending.append((concept.filler, False))
            elif kind == SOME:
                self._backwards.add(concept.role.inverse)
                if concept.filler.kind != NOMINAL:
                    pending.append((concept.filler, True))
            elif kind == SELF:
                self._backwards.update((concept.role, concept.role.inverse))
            elif kind == MAX:
                self._counted.add(concept.role)
            elif kind == NOMINAL:
                self._has_nominals = True

    def _can_merge(self) -> bool:
        supers = self._index.roles.supers
        return self._has_nominals or any(
            not self._counted.isdisjoint(supers(role)) for role in self._backwards
        )


def is_plain(axiom: LogicalAxiom | None) -> bool:
    """Whether it puts one class name below another."""
    if axiom is None or type(axiom) is not SubClassOf:
        return False
    return is_between_two_classes(axiom) and axiom.fields[0] is not THING
