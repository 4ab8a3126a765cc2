"""Replays saturation for one goal, keeping every inference, so that all proofs can be read off.

Unlike `saturation`, this does not stop at the first clash or the first proof of a fact, and
it derives the role hierarchy too. In the rules' drawings, `x: C` says that a node is in C,
and `x -r-> y` that the edge into y has the role r.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.inference import Inference
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.answers import Proofs
from owl_lsp.reasoning.dependencies import axioms_of
from owl_lsp.reasoning.normalization.concepts import (
    ALL,
    AND,
    BOTTOM,
    DATA_TOP,
    MAX,
    NOMINAL,
    NOT,
    OR,
    RANGE,
    SELF,
    SOME,
    TOP,
    Concept,
    Role,
    only,
)
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.saturation.branching_heuristic import cost

_MAX_CONCLUSIONS = 400_000
_MAX_PRIVATE = 600
_MAX_RANGES = 8
_SHARED, _PRIVATE, _INDIVIDUAL, _ROLE = range(4)
_GUESS = -1
"""A premise that marks the pick of a disjunct, which proves nothing but may show completeness."""


def proofs_of(
    index: RuleIndex, tests: Sequence[Concept], numbers: Mapping[LogicalAxiom, int], budget: Budget
) -> Proofs:
    """The proofs that all the tests are unsatisfiable. Axioms without a number are given."""
    replay = _Replay(index, numbers)
    try:
        return replay.run(tests, budget)
    finally:
        replay.unlink()


class _Node:
    """A typical successor. Facts map to conclusion numbers; a role is one of the edge into it."""

    __slots__ = ("ancestry", "facts", "incoming", "kind", "outgoing", "restrictions", "roles")

    def __init__(self, kind: int, ancestry: tuple[Concept, ...]) -> None:
        self.kind = kind
        self.ancestry = ancestry
        """The existential restrictions that lead here from a shared node or a root."""
        self.facts: dict[Concept, int] = {}
        self.roles: dict[Role, int] = {}
        self.restrictions: dict[tuple[int, Role], list[Concept]] = {}
        """The ALL and MAX facts, by kind and role."""
        self.outgoing: list[_Link] = []
        self.incoming: list[_Link] = []


class _Link(NamedTuple):
    source: _Node
    existential: Concept
    target: _Node
    edge: _Node
    """Holds the roles. It is the target, unless that is an individual."""

    @property
    def premise(self) -> int:
        return self.source.facts[self.existential]


class _Replay:
    def __init__(self, index: RuleIndex, numbers: Mapping[LogicalAxiom, int]) -> None:
        self._index = index
        self._numbers = numbers
        self._inferences: list[dict[tuple[tuple[int, ...], tuple[int, ...]], None]] = [{}]
        self._conclusions: dict[tuple[_Node, Concept | Role], int] = {}
        self._pending: list[tuple[_Node, Concept | Role]] = []
        self._shared: dict[tuple[Role, Concept | None], _Node] = {}
        self._private: dict[tuple[_Node, Concept], _Link] = {}
        self._individuals: dict[Concept, _Node] = {}
        self._nodes: list[_Node] = []
        self._transitive = [r for r in index.roles.chains if r.chain == (r.sup, r.sup)]
        self._complete = len(self._transitive) == len(index.roles.chains) and not index.keys

    def run(self, tests: Sequence[Concept], budget: Budget) -> Proofs:
        roots = [self._node(_PRIVATE, TOP, test) for test in tests]
        for nominal in self._index.individuals:
            self._individual(nominal)
        for done, (node, fact) in enumerate(self._pending):
            if not done & 255:
                budget.check()
            if done > _MAX_CONCLUSIONS:
                self._complete = False
                break
            if isinstance(fact, Role):
                self._take_role(node, fact)
            else:
                self._take_concept(node, fact)
        for unsatisfiable in (roots, *([node] for node in self._individuals.values())):
            if all(BOTTOM in node.facts for node in unsatisfiable):
                self._inferences[0][tuple(node.facts[BOTTOM] for node in unsatisfiable), ()] = None
        self._complete &= not (self._index.safe_rules and self._individuals)
        complete = self._complete and all(map(self._is_horn, self._nodes))
        return self._cone(complete)

    def unlink(self) -> None:
        """Breaks the cycles, which would leave all this to a pause of the garbage collector."""
        for node in self._nodes:
            node.outgoing, node.incoming = [], []

    def _cone(self, complete: bool) -> Proofs:
        found: list[Inference] = []
        seen, pending = {0}, [0]
        for conclusion in pending:
            for premises, axioms in self._inferences[conclusion]:
                if _GUESS in premises:
                    complete = False
                elif conclusion not in premises:
                    found.append(Inference(conclusion, premises, axioms))
                    pending += [premise for premise in premises if premise not in seen]
                    seen.update(premises)
        return Proofs(found, complete)

    def _node(self, kind: int, *seeds: Concept | Role, ancestry: tuple[Concept, ...] = ()) -> _Node:
        node = _Node(kind, ancestry)
        self._nodes.append(node)
        for seed in seeds:
            self._derive(node, seed, ())
        return node

    def _individual(self, nominal: Concept) -> _Node:
        if nominal not in self._individuals:
            self._individuals[nominal] = self._node(_INDIVIDUAL, TOP, nominal)
        return self._individuals[nominal]

    def _shared_node(self, role: Role, filler: Concept | None = None) -> _Node:
        """Without a filler, the node only serves to hold the roles above this one."""
        if (role, filler) not in self._shared:
            node = (
                self._node(_SHARED, role, role.top, filler) if filler else self._node(_ROLE, role)
            )
            self._shared[role, filler] = node
        return self._shared[role, filler]

    def _conclusion(self, node: _Node, fact: Concept | Role) -> int:
        number = self._conclusions.get((node, fact))
        if number is None:
            number = self._conclusions[node, fact] = len(self._inferences)
            self._inferences.append({})
        return number

    def _derive(
        self,
        node: _Node,
        fact: Concept | Role,
        premises: Iterable[int],
        *axioms: LogicalAxiom | None,
    ) -> None:
        known = self._inferences[self._conclusion(node, fact)]
        if not known:
            self._pending.append((node, fact))
        numbers = self._numbers
        known[
            tuple(sorted(set(premises))), tuple(numbers[a] for a in axioms if a and a in numbers)
        ] = None

    def _above(self, role: Role, sup: Role) -> int:
        """The conclusion that `role ⊑ sup`, which the caller knows to follow."""
        return self._conclusion(self._shared_node(role), sup)

    def _take_concept(self, node: _Node, concept: Concept) -> None:
        this = node.facts[concept] = self._conclusions[node, concept]
        self._result_from_triggers(node, concept, this)
        kind = concept.kind
        if concept is BOTTOM:
            for link in node.incoming:
                self._bottom_from_successor(link)
        elif kind == AND:
            for operand in concept.operands:
                self._derive(node, operand, (this,))
        elif kind == OR:
            self._derive(node, min(concept.operands, key=cost), (this, _GUESS))
        elif kind == SOME:
            self._link_from_existential(node, concept)
        elif kind in (ALL, MAX):
            node.restrictions.setdefault((kind, concept.role), []).append(concept)
            self._universal_from_transitive_subrole(node, concept)
            for link in (*node.outgoing, *node.incoming):
                self._along(link, concept)
        elif kind in (RANGE, NOT) and (concept.filler if kind == NOT else concept).kind == RANGE:
            self._bottom_from_ranges(node, concept)

    def _take_role(self, node: _Node, role: Role) -> None:
        """`x -r-> y` and `r ⊑ s` give `x -s-> y`, and `y: ∃r⁻`."""
        this = node.roles[role] = self._conclusions[node, role]
        for chain, sup, axiom in self._index.roles.starting_with.get(role, ()):
            if len(chain) == 1:
                self._derive(node, sup, (this,), axiom)
        if node.kind != _ROLE:
            self._derive(node, role.inverse.edge, (this,))
            self._bottom_from_disjoint_roles(node, role)
            for link in node.incoming:
                self._across(link, role)

    def _result_from_triggers(self, node: _Node, concept: Concept, this: int) -> None:
        """`x: A`, `x: B` and `A ⊓ B ⊑ C` give `x: C`; B may be absent, and C may be ⊥."""
        index, facts = self._index, node.facts
        for rule in index.told.get(concept, ()):
            self._derive(node, rule.result, (this,), rule.axiom)
        partners = index.pairs.get(concept, {})
        for partner in sorted(partners.keys() & facts.keys(), key=facts.__getitem__):
            for rule in partners[partner]:
                self._derive(node, rule.result, (this, facts[partner]), rule.axiom)
        for members, axiom in index.exclusions.get(concept, ()):
            for other in members:
                if other in facts and other is not concept:
                    self._derive(node, BOTTOM, (this, facts[other]), axiom)
        if concept.negation in facts:
            self._derive(node, BOTTOM, (this, facts[concept.negation]))

    def _link_from_existential(self, node: _Node, existential: Concept) -> None:
        """`x: ∃r.C` gives `x -r-> y` and `y: C`."""
        role, filler = existential.role, existential.filler
        self._derive(node, role.edge, (node.facts[existential],))
        if filler.kind == NOMINAL and existential.number == 1 and node.kind == _INDIVIDUAL:
            target = self._individual(filler)
            link = _Link(node, existential, target, self._shared_node(role))
            self._derive(target, role.inverse.edge, (link.premise,))
        else:
            target = self._shared_node(role, filler)
            link = _Link(node, existential, target, target)
        self._attach(link)

    def _attach(self, link: _Link) -> None:
        link.source.outgoing.append(link)
        link.target.incoming.append(link)
        if BOTTOM in link.target.facts:
            self._bottom_from_successor(link)
        for role in list(self._roles_of(link)):
            self._across(link, role)

    def _roles_of(self, link: _Link) -> Iterable[Role]:
        if link.edge is link.target:
            return link.edge.roles
        return self._index.roles.supers(link.existential.role)

    def _own(self, link: _Link) -> _Link | None:
        """The link to a successor that only this source has, so that it may tell it things."""
        source, existential, target, _ = link
        if target.kind != _SHARED:
            return link
        if (source, existential) not in self._private:
            # Past a cycle the tree has no end, and what is incomplete anyway need not be deep.
            room = _MAX_PRIVATE if self._complete else _MAX_PRIVATE // 20
            if source.ancestry.count(existential) > 1 or len(self._private) >= room:
                self._complete = False
                return None
            role = existential.role
            target = self._node(
                _PRIVATE,
                role,
                role.top,
                existential.filler,
                ancestry=(*source.ancestry, existential),
            )
            self._private[source, existential] = _Link(source, existential, target, target)
            self._attach(self._private[source, existential])
        return None

    def _along(self, link: _Link, restriction: Concept) -> None:
        for role in (restriction.role, restriction.role.inverse):
            if role in self._roles_of(link):
                self._across(link, role)

    def _across(self, link: _Link, role: Role) -> None:
        """Applies every rule about one role of one link."""
        source, _, target, edge = link
        related = (link.premise, self._conclusion(edge, role))
        if (ALL, role) in source.restrictions and self._own(link):
            self._filler_from_universal(source, target, role, related)
        self._filler_from_universal(target, source, role.inverse, related)
        for limit in source.restrictions.get((MAX, role), ()):
            self._merge_from_limit(link, limit, related)

    def _bottom_from_successor(self, link: _Link) -> None:
        """`x -r-> y` and `y: ⊥` give `x: ⊥`."""
        self._derive(link.source, BOTTOM, (link.premise, link.target.facts[BOTTOM]))

    def _filler_from_universal(
        self, near: _Node, far: _Node, role: Role, related: tuple[int, ...]
    ) -> None:
        """`x: ∀r.C` and `x -r-> y` give `y: C`, and `y: ∀r.C` too if r is transitive."""
        for universal in near.restrictions.get((ALL, role), ()):
            premises = (near.facts[universal], *related)
            self._derive(far, universal.filler, premises)
            for rule in self._transitive:
                if rule.sup is role:
                    self._derive(far, universal, premises, rule.axiom)

    def _universal_from_transitive_subrole(self, node: _Node, universal: Concept) -> None:
        """`x: ∀r.C` and `t ⊑ r` give `x: ∀t.C`, which matters only if t is transitive."""
        for _, sub, _ in self._transitive if universal.kind == ALL else ():
            if sub is not universal.role and universal.role in self._index.roles.supers(sub):
                premises = (node.facts[universal], self._above(sub, universal.role))
                self._derive(node, only(sub, universal.filler), premises)

    def _merge_from_limit(self, link: _Link, limit: Concept, related: tuple[int, ...]) -> None:
        """`x: ≤n r` and `x: ≥n+1 r` give `x: ⊥`; with `x: ≤1 r`, two successors are one."""
        source, role = link.source, limit.role
        if limit.filler is not role.top:
            return
        premises = (source.facts[limit], *related)
        if link.existential.number > limit.number:
            self._derive(source, BOTTOM, premises)
        if limit.number > 1 or link.edge is not link.target:
            return
        for other in list(source.outgoing):
            rival = other.existential is not link.existential and other.edge is other.target
            if rival and role in other.edge.roles:
                both = (*premises, other.premise, other.edge.roles[role])
                for one, another in ((link, other), (other, link)):
                    if self._own(one):
                        self._derive(one.target, another.existential.filler, both)
                        self._derive(one.target, another.existential.role, both)

    def _bottom_from_disjoint_roles(self, node: _Node, role: Role) -> None:
        """`x -r-> y`, `x -s-> y` and the disjointness of r and s give `y: ⊥`."""
        exclusions = self._index.roles.exclusions
        for other, premise in node.roles.items() if exclusions else ():
            for first, second in ((role, other), (role.inverse, other.inverse)):
                shared = exclusions.get(first, set()) & exclusions.get(second, set())
                for members, axiom in sorted(shared, key=lambda rule: sort_key(rule.axiom)):
                    if first is not second or members.count(first) > 1:
                        self._derive(node, BOTTOM, (node.roles[role], premise), axiom)

    def _bottom_from_ranges(self, node: _Node, new: Concept) -> None:
        """`v: D` and `v: E` give `v: ⊥` if no value is in both; likewise for more or fewer."""
        others = [c for c in node.facts if c.kind in (RANGE, NOT) and c not in (new, DATA_TOP)]
        values = self._index.values
        if values.common([new, *others])[0].size(1):
            return
        self._complete &= len(others) < _MAX_RANGES
        unsatisfiable: list[set[Concept]] = []
        for size in range(len(others) + 1 if len(others) < _MAX_RANGES else 2):
            for chosen in combinations(others, size):
                allowed, definitions = values.common([new, *chosen])
                if not allowed.size(1) and not any(each <= {*chosen} for each in unsatisfiable):
                    unsatisfiable.append({*chosen})
                    premises = [node.facts[each] for each in (new, *chosen)]
                    self._derive(node, BOTTOM, premises, *axioms_of(definitions))

    def _is_horn(self, node: _Node) -> bool:
        """Whether the rules above are all that this node could need."""
        roles = self._index.roles
        for fact in node.facts:
            named = fact.filler if fact.kind == NOT else fact
            if named.kind == SELF or (named.kind == RANGE and self._index.values.definitions):
                return False
            if named.kind == NOMINAL and self._individuals.get(fact) is not node:
                return False
            if fact.kind == MAX and not self._is_simple_limit(node, fact):
                return False
        data = [link for link in node.outgoing if link.existential.role.is_data]
        for link in data:
            wanted = link.existential.number
            if wanted > 1 and self._index.values.common(link.target.facts)[0].size(wanted) < wanted:
                return False
        for link in node.outgoing:
            if link.edge is not link.target and (roles.exclusions or link.target is node):
                return False
        return not roles.exclusions or not any(
            roles.conflict(one.existential.role, other.existential.role)
            for one, other in combinations(data, 2)
            if one.existential is not other.existential
        )

    def _is_simple_limit(self, node: _Node, limit: Concept) -> bool:
        counted = {
            link.existential: link for link in node.outgoing if limit.role in self._roles_of(link)
        }
        above = {
            (link.source, link.existential) if link.edge is not node else None
            for link in node.incoming
            if limit.role.inverse in self._roles_of(link)
        }
        if sum(each.number for each in counted) + len(above) <= limit.number:
            return True
        if above or limit.filler is not limit.role.top:
            return False
        merges = limit.number == 1 and all(link.edge is link.target for link in counted.values())
        return merges or len(counted) == 1
