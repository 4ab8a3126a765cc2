"""The order in which a rule's atoms are joined, and which new facts can complete a match."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from owl_lsp.model.terms import Term
from owl_lsp.reasoning.normalization.concepts import NOMINAL, TOP, Concept, Role
from owl_lsp.reasoning.normalization.role_box import RoleBox
from owl_lsp.reasoning.normalization.rules import AtomKind, RuleAtom, SafeRule

Plan = Sequence[RuleAtom]
Entry = tuple[SafeRule, tuple[Term, ...]]
"""A rule, and those of its variables that a new fact binds."""

_LAST = (AtomKind.RANGE, AtomKind.BUILT_IN)


class Plans:
    """The rules of an index, arranged by the facts that set them off.

    Invariant: it holds only while the rules and the role box stay as they are.
    """

    def __init__(self, rules: Iterable[SafeRule], roles: RoleBox) -> None:
        self.rules = list(rules)
        self.by_concept: dict[Concept, list[Entry]] = defaultdict(list)
        self.by_role: dict[Role, list[Entry]] = defaultdict(list)
        """Each object property atom stands under its role, and reversed under the inverse."""
        self.by_data_role: dict[Role, list[Entry]] = defaultdict(list)
        self._plans: dict[tuple[int, tuple[Term, ...]], Plan] = {}
        for rule in self.rules:
            for kind, predicate, arguments, _ in rule.body:
                if kind is AtomKind.CLASS:
                    self.by_concept[predicate].append((rule, arguments))
                elif kind is AtomKind.DATA:
                    self.by_data_role[predicate].append((rule, arguments[:1]))
                elif kind is AtomKind.ROLE:
                    for role, ends in (predicate, arguments), (predicate.inverse, arguments[::-1]):
                        self.by_role[role].append((rule, ends))
                        if roles.chains_below(role):
                            # A path is followed only from an individual that has one.
                            self.by_concept[role.edge].append((rule, ends[:1]))

    def plan(self, rule: SafeRule, bound: tuple[Term, ...]) -> Plan:
        """The body in an order in which each atom has the values that it needs.

        Extra class atoms list the candidates for variables that no join would bind.
        """
        key = id(rule), bound
        if key not in self._plans:
            self._plans[key] = _plan(rule, set(bound))
        return self._plans[key]


def _plan(rule: SafeRule, bound: set[Term]) -> Plan:
    waiting = [atom for atom in rule.body if atom.kind not in _LAST]
    plan: list[RuleAtom] = []

    def take(atom: RuleAtom) -> None:
        plan.append(atom)
        bound.update(atom.arguments)

    while waiting:
        atom = min(waiting, key=lambda each: _cost(each, bound))
        if _cost(atom, bound) < _NOT_READY:
            waiting.remove(atom)
            take(atom)
        else:
            first = next(each for each in atom.arguments if each not in bound)
            trigger = TOP if atom.kind is AtomKind.DIFFERENT else atom.predicate.edge
            take(RuleAtom(AtomKind.CLASS, trigger, (first,)))
    for atom in rule.head:
        for argument in _individual_arguments(atom):
            if argument not in bound:
                take(RuleAtom(AtomKind.CLASS, TOP, (argument,)))
    # Computing comes last, so that no value is guessed for a match that fails anyway.
    return [*plan, *(atom for atom in rule.body if atom.kind in _LAST)]


_TEST, _LOOK_UP, _JOIN, _LIST, _NOT_READY, _ANY_INDIVIDUAL = range(6)


def _cost(atom: RuleAtom, bound: set[Term]) -> int:
    known = [each in bound for each in atom.arguments]
    if all(known):
        return _TEST
    if atom.kind is AtomKind.DIFFERENT:
        return _ANY_INDIVIDUAL
    if atom.kind is AtomKind.CLASS:
        return _LOOK_UP if atom.predicate.kind == NOMINAL else _LIST
    return _JOIN if any(known) else _NOT_READY


def _individual_arguments(atom: RuleAtom) -> Sequence[Term]:
    if atom.kind is AtomKind.DATA:
        return atom.arguments[:1]
    return () if atom.kind in _LAST else atom.arguments
