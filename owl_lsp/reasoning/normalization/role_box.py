"""The role hierarchy, disjoint roles, and the automata for chains."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Final

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.dependencies import FREE, Dependency, all_of, both
from owl_lsp.reasoning.normalization.concepts import Concept, Role, final, only
from owl_lsp.reasoning.normalization.rules import RoleDisjointness, RoleInclusion

Steps = list[tuple[Concept, Dependency]]

_DEEPEST: Final = 4500
"""Compiled code has no limit of its own to recursion, and would overflow its stack."""


class RoleBox:
    """The role inclusions and disjoint roles, with an automaton for each role.

    Automata are never built whole. Their states are the concepts `ALL(r, C)` and `FINAL(r, C)`, and
    `step` derives the transitions that an edge needs.

    Invariant: the chains are regular, and `forget_answers` follows each change.
    """

    def __init__(self) -> None:
        self.starting_with: dict[Role, list[RoleInclusion]] = defaultdict(list)
        self.chains: dict[RoleInclusion, None] = {}
        self.exclusions: dict[Role, set[RoleDisjointness]] = defaultdict(set)
        """The exclusions that a role is a member of."""
        self._supers: dict[Role, dict[Role, Dependency]] = {}
        self._started: dict[Role, set[Role]] = {}
        self._chains_below: dict[Role, list[RoleInclusion]] = {}
        self._steps: dict[Role, dict[Concept, Steps]] = {}
        self._unfolded: dict[Concept, Steps] = {}
        self._conflicts: dict[Role, dict[Role, Dependency | None]] = {}

    def add(self, rule: RoleInclusion | RoleDisjointness) -> None:
        if isinstance(rule, RoleDisjointness):
            for role in rule.members:
                self.exclusions[role].add(rule)
        else:
            self.starting_with[rule.chain[0]].append(rule)
            if len(rule.chain) > 1:
                self.chains[rule] = None

    def remove(self, rule: RoleInclusion | RoleDisjointness) -> None:
        if isinstance(rule, RoleDisjointness):
            for role in rule.members:
                self.exclusions[role].discard(rule)
        else:
            self.starting_with[rule.chain[0]].remove(rule)
            self.chains.pop(rule, None)

    def forget_answers(self) -> None:
        self._supers, self._started, self._chains_below = {}, {}, {}
        self._steps, self._unfolded, self._conflicts = {}, {}, {}

    def supers(self, role: Role) -> dict[Role, Dependency]:
        """The role and all above it, each with the axioms of a shortest path there."""
        found = self._supers.get(role)
        if found is None:
            found = self._supers[role] = {role: FREE}
            pending = [role]
            for current in pending:
                for chain, sup, axiom in self.starting_with.get(current, ()):
                    if len(chain) == 1 and sup not in found:
                        found[sup] = (0, found[current], axiom)
                        pending.append(sup)
        return found

    def started_by(self, edge: Role) -> set[Role]:
        """The roles whose universal restrictions send something across such an edge."""
        found = self._started.get(edge)
        if found is None:
            found = self._started[edge] = {edge}
            pending = [edge]
            for current in pending:
                for rule in self.starting_with.get(current, ()):
                    if rule.sup not in found:
                        found.add(rule.sup)
                        pending.append(rule.sup)
        return found

    def step(self, universal: Concept, edge: Role, depth: int = 0) -> Steps:
        """What a universal restriction puts at the far end of an edge."""
        known = self._steps.get(edge)
        if known is None:
            known = self._steps[edge] = {}
        steps = known.get(universal)
        if steps is None:
            if depth > _DEEPEST:
                raise UndecidedError("property chains are nested too deeply")
            steps = known[universal] = self._derive_steps(universal, edge, depth)
        return steps

    def unfold(self, state: Concept) -> Steps:
        """What holds in an accepting state: the filler, and the ways to go on."""
        steps = self._unfolded.get(state)
        if steps is None:
            role, found = state.role, [(state.filler, FREE)]
            for rule in self._continuations(role):
                why = both(self._chain_to(rule, role), self.supers(role)[rule.chain[0]])
                if len(rule.chain) == 2 and self._equivalent(rule.chain[1], role):
                    why = both(why, self.supers(role)[rule.chain[1]])
                    found.append((only(role, state.filler), why))
                else:
                    found.append((_along(rule.chain[1:], state), why))
            steps = self._unfolded[state] = found
        return steps

    def conflict(self, first: Role, second: Role) -> Dependency | None:
        """Why no pair can be related by both roles, if that is so."""
        if not self.exclusions:
            return None
        known = self._conflicts.get(first)
        if known is None:
            known = self._conflicts[first] = {}
        if second not in known:
            found = self._find_conflict(first, second)
            known[second] = found or self._find_conflict(first.inverse, second.inverse)
        return known[second]

    def chains_below(self, role: Role) -> list[RoleInclusion]:
        found = self._chains_below.get(role)
        if found is None:
            found = [rule for rule in self.chains if role in self.supers(rule.sup)]
            self._chains_below[role] = found
        return found

    def _find_conflict(self, first: Role, second: Role) -> Dependency | None:
        for one, first_path in self.supers(first).items():
            if rules := self.exclusions.get(one):
                for other, second_path in self.supers(second).items():
                    shared = rules & self.exclusions.get(other, _NO_RULES)
                    if one is other:
                        shared = {rule for rule in shared if rule.members.count(one) > 1}
                    if shared:
                        rule = min(shared, key=lambda rule: sort_key(rule.axiom))
                        return 0, both(first_path, second_path), rule.axiom
        return None

    def _derive_steps(self, universal: Concept, edge: Role, depth: int) -> Steps:
        role, filler = universal.role, universal.filler
        if role not in self.started_by(edge):
            return []
        accepting = final(role, filler) if self._continuations(role) else filler
        steps: dict[Concept, Dependency] = {}
        if role in self.supers(edge):
            steps[accepting] = self.supers(edge)[role]
        for rule in self.chains_below(role):
            chain = rule.chain
            if not self._equivalent(rule.sup, role):
                inner, why = only(rule.sup, accepting), self.supers(rule.sup)[role]
            elif self._equivalent(chain[0], role):
                continue
            elif self._equivalent(chain[-1], role):
                inner = _along(chain[:-1], universal)
                why = both(self._chain_to(rule, role), self.supers(role)[chain[-1]])
            else:
                inner, why = _along(chain, accepting), self._chain_to(rule, role)
            for concept, inner_why in self.step(inner, edge, depth + 1):
                steps.setdefault(concept, both(why, inner_why))
        return list(steps.items())

    def _continuations(self, role: Role) -> list[RoleInclusion]:
        """The chains `r ∘ … ⊑ r` by which a path of this role may go on."""
        return [
            rule
            for rule in self.chains_below(role)
            if self._equivalent(rule.sup, role) and self._equivalent(rule.chain[0], role)
        ]

    def _chain_to(self, rule: RoleInclusion, role: Role) -> Dependency:
        return all_of([self.supers(rule.sup)[role], (0, None, rule.axiom)])

    def _equivalent(self, first: Role, second: Role) -> bool:
        return first in self.supers(second) and second in self.supers(first)


_NO_RULES: frozenset[RoleDisjointness] = frozenset()


def _along(chain: Sequence[Role], filler: Concept) -> Concept:
    for role in reversed(chain):
        filler = only(role, filler)
    return filler
