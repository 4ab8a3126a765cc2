"""A backward pass from the negative rules, to find the few entities that could be unsatisfiable.

An entity from which no rule leads to anything negative has a model with one element,
in which everything that the rules do lead to holds.
"""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.model.expressions import Class
from owl_lsp.reasoning.normalization.concepts import (
    ALL,
    AND,
    ATOM,
    BOTTOM,
    DATA_TOP,
    EDGE,
    MAX,
    NOT,
    OR,
    SELF,
    SOME,
    TOP,
    Concept,
)
from owl_lsp.reasoning.normalization.rules import (
    ConceptDisjointness,
    ConceptInclusion,
    Key,
    RoleDisjointness,
    RoleInclusion,
    Rule,
    SafeRule,
)


class ClashReachability:
    """Over-approximates the entities that can be unsatisfiable.

    Invariant: the set only grows. A stale entry costs one needless test.
    """

    def __init__(self) -> None:
        self._reaches_clash: set[Concept] = {BOTTOM}
        self._causes: dict[Concept, list[Concept]] = {}
        """For each concept that is not known to reach a clash, those that lead to it."""
        self._seen: set[Concept] = {BOTTOM}
        self._named: list[Concept] = []
        self._found: list[Concept] = []

    def add(self, rules: Iterable[Rule]) -> list[Concept]:
        """Returns the class names and edges that these rules newly lead to a clash."""
        everything = TOP in self._reaches_clash
        known = len(self._named)
        for rule in rules:
            if isinstance(rule, ConceptInclusion):
                self._leads(rule.trigger, rule.result)
                if rule.partner is not None:
                    self._leads(rule.partner, rule.result)
            elif isinstance(rule, ConceptDisjointness):
                for member in rule.members:
                    self._leads(member, BOTTOM)
            elif isinstance(rule, RoleDisjointness):
                for role in rule.members:
                    self._leads(role.edge, BOTTOM)
            elif isinstance(rule, RoleInclusion):
                self._leads(rule.chain[0].edge, rule.sup.edge)
            elif isinstance(rule, Key):
                for concept in (rule.trigger, rule.escape):
                    self._leads(concept, concept)
            elif isinstance(rule, SafeRule):
                # It applies only where a nominal is reached, which is taken to lead to a clash.
                for concept in (*rule.conditions(), *rule.effects()):
                    self._leads(concept, concept)
        found, self._found = self._found, []
        if TOP in self._reaches_clash:
            return self._named[known if everything else 0 :]
        return [concept for concept in found if _is_named(concept)]

    def has_seen(self, concept: Concept) -> bool:
        """Whether any rule so far had the concept, even one that has been removed."""
        return concept in self._seen

    def _leads(self, cause: Concept, effect: Concept) -> None:
        seen = self._seen
        if cause not in seen:
            self._see(cause)
        if effect not in seen:
            self._see(effect)
        if cause in self._reaches_clash:
            return
        if effect not in self._reaches_clash:
            causes = self._causes.setdefault(effect, [])
            # An edit that is made and undone again and again would repeat its cause.
            if cause not in causes[-8:]:
                causes.append(cause)
            return
        pending = [cause]
        for concept in pending:
            if concept not in self._reaches_clash:
                self._reaches_clash.add(concept)
                self._found.append(concept)
                pending += self._causes.pop(concept, ())

    def _see(self, concept: Concept) -> None:
        self._seen.add(concept)
        if _is_named(concept):
            self._named.append(concept)
        if concept.kind == ATOM:
            return
        for effect in _effects(concept):
            self._leads(concept, effect)
        # These lead nowhere, but can be made unsatisfiable by a rule that holds of everything.
        if concept.kind in (ALL, MAX):
            self._leads(concept.role.edge, concept.role.edge)
        if concept.kind in (NOT, MAX):
            self._leads(concept.filler, concept.filler)


def _effects(concept: Concept) -> Iterable[Concept]:
    kind = concept.kind
    if kind in (ATOM, MAX) or concept is DATA_TOP:
        return ()
    if kind in (AND, OR):
        return concept.operands
    if kind == ALL:
        return (concept.filler,)
    if kind == SOME:
        return concept.filler, concept.role.edge, *([BOTTOM] if concept.number > 1 else [])
    if kind == SELF:
        return (concept.role.edge,)
    if kind == EDGE:
        role = concept.role
        return (role.inverse.edge,) if role.is_data else (role.inverse.edge, role.loop)
    return (BOTTOM,)


def _is_named(concept: Concept) -> bool:
    if concept.kind == ATOM:
        return isinstance(concept.source, Class) and concept is not TOP
    return concept.kind == EDGE
