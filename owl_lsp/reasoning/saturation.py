"""Consequence-based reasoning over shared contexts, as a bound on both sides.

The Horn part is derived exactly. Where that leaves a disjunction open, a disjunct is
picked, which only strengthens the ontology. A context that ends without a clash, with
its counting restrictions met and no nominal in reach, describes a model of its core. One
in which nothing was picked holds only true consequences. Conclusions alone are stored.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from owl_lsp.reasoning.budget import Budget
from owl_lsp.reasoning.concepts import (
    ALL,
    AND,
    BOTTOM,
    DATA_TOP,
    EDGE,
    FINAL,
    MAX,
    NOMINAL,
    NOT,
    OR,
    SELF,
    SOME,
    Concept,
    Role,
)
from owl_lsp.reasoning.index import Index
from owl_lsp.reasoning.rules import Exclusion, Rule, triggers_of


class Link(NamedTuple):
    """`number` successors, related by all the roles, that look like the target."""

    roles: tuple[Role, ...]
    number: int
    target: Context


class Context:
    """All that holds of one typical member of a core, a set of concepts."""

    __slots__ = (
        "alive", "clash", "core", "exports", "facts", "guessed", "links", "members", "open",
        "restrictions", "sources", "universals",
    )  # fmt: skip

    def __init__(self, core: frozenset[Concept] | None) -> None:
        self.core = core
        self.facts: set[Concept] = set()
        self.universals: dict[Role, list[Concept]] = {}
        self.restrictions: list[Concept] = []
        """The facts that `_link` and `_settle` look at: SOME, MAX, OR, SELF and NOMINAL."""
        self.members: dict[int, Concept] | None = None
        """For each exclusion, by identity, its member among the facts."""
        self.exports: dict[Role, frozenset[Concept]] = {}
        self.links: Sequence[Link] = ()
        self.sources: set[Context] = set()
        self.clash = self.guessed = self.open = False
        self.alive = True

    @property
    def is_model(self) -> bool:
        return not (self.clash or self.open)


class Saturation:
    def __init__(self, index: Index) -> None:
        self.index = index
        self.failures: dict[tuple[Concept, Concept], int] = {}
        """How often the tableau saw each disjunct of a union fail."""
        self._contexts: dict[frozenset[Concept], Context] = {}
        self._witnesses: set[Context] = set()
        self._fresh: list[Context] = []
        self._stale: dict[Context, None] = {}

    def context(self, core: frozenset[Concept], budget: Budget) -> Context:
        """The finished context of a core, which holds `TOP` or `DATA_TOP`."""
        context = self._contexts.get(core)
        if context is None:
            try:
                context = self._create(core)
                self._saturate(budget)
            except BaseException:
                self.drop(self._fresh)
                raise
            finally:
                self._fresh, self._stale = [], {}
        return context

    def successor_core(self, role: Role, concepts: Iterable[Concept]) -> frozenset[Concept]:
        back = role.top if self.index.is_inert(role.inverse) else role.inverse.edge
        return frozenset((role.top, back, *concepts))

    def exports(self, context: Context, edge: Role) -> frozenset[Concept]:
        """What the context's universal restrictions put at the far end of an edge."""
        if not context.universals:
            return _NOTHING
        found = context.exports.get(edge)
        if found is None:
            roles = self.index.roles
            found = context.exports[edge] = frozenset(
                concept
                for role in context.universals.keys() & roles.started_by(edge)
                for universal in context.universals[role]
                for concept, _ in roles.step(universal, edge)
            )
        return found

    def accepts(self, link: Link) -> bool:
        """Whether the target's model can hang from a predecessor by this link."""
        roles, number, target = link
        if not target.is_model:
            return False
        if roles[0].is_data:
            return number == 1 or self._capacity(target, number) == number
        supers = self.index.roles.supers
        return not any(
            self._count(target, limit) >= limit.number
            for limit in target.restrictions
            if limit.kind == MAX and any(limit.role in supers(role.inverse) for role in roles)
        )

    def witness(self, facts: set[Concept], parts: Iterable[Context]) -> Context:
        """Records what a tableau's model used, so that changes outdate it like a context."""
        witness = Context(None)
        witness.facts = facts
        witness.links = [Link((), 1, part) for part in parts]
        for link in witness.links:
            link.target.sources.add(witness)
        self._witnesses.add(witness)
        return witness

    def outdate(self, rules: Sequence[Rule], also: Iterable[Context] = ()) -> list[Context]:
        """Drops the contexts in which these rules fire, with all that rest on them."""
        everything = [*self._contexts.values(), *self._witnesses]
        touched = _touched_by(rules)
        return self.drop([*also, *(filter(touched, everything) if touched else everything)])

    def drop(self, contexts: Iterable[Context]) -> list[Context]:
        dropped: list[Context] = []
        pending = list(contexts)
        while pending:
            context = pending.pop()
            if context.alive:
                context.alive = False
                dropped.append(context)
                pending += context.sources
                for link in context.links:
                    link.target.sources.discard(context)
                if context.core is None:
                    self._witnesses.discard(context)
                else:
                    del self._contexts[context.core]
        return dropped

    def _create(self, core: frozenset[Concept]) -> Context:
        context = self._contexts[core] = Context(core)
        self._fresh.append(context)
        self._derive(context, core)
        self._stale[context] = None
        return context

    def _saturate(self, budget: Budget) -> None:
        """Contexts of earlier calls are finished, so only the fresh ones can change."""
        stale, undecided, seen = self._stale, deque[Context](), 0
        while True:
            while stale:
                budget.check()
                context = stale.popitem()[0]
                self._link(context)
                if seen:
                    undecided.append(context)
            undecided += reversed(self._fresh[seen:])
            seen = len(self._fresh)
            while undecided and not stale:
                self._pick(undecided.popleft())
            if not stale:
                break
        self._settle()

    def _derive(self, context: Context, concepts: Iterable[Concept]) -> None:
        """Closes the facts under the rules that stay within one context."""
        facts, index = context.facts, self.index
        told, pairs, exclusions = index.told, index.pairs, index.exclusions
        pending = list(concepts)
        exporting = False
        for concept in pending:
            if concept in facts:
                continue
            facts.add(concept)
            if concept in told:
                for rule in told[concept]:
                    pending.append(rule[2])
            if concept in pairs:
                partners = pairs[concept]
                for partner in partners.keys() & facts:
                    for rule in partners[partner]:
                        pending.append(rule[2])
            if concept in exclusions and _is_excluded(context, concept, exclusions[concept]):
                pending.append(BOTTOM)
            if concept.negation in facts or concept is BOTTOM:
                context.clash = exporting = True
                break
            kind = concept.kind
            if kind <= EDGE:
                continue
            if kind == ALL:
                context.universals.setdefault(concept.role, []).append(concept)
                exporting = True
            elif kind == AND:
                pending += concept.operands
            elif kind == FINAL:
                pending += [result for result, _ in index.roles.unfold(concept)]
            elif kind == NOT:
                context.open |= concept.filler.kind == NOMINAL
            else:
                context.restrictions.append(concept)
                if kind == SOME:
                    pending.append(concept.role.edge)
                elif kind == SELF:
                    pending += concept.role.edge, concept.role.inverse.edge
        if exporting:
            context.exports.clear()
            self._stale.update(dict.fromkeys(context.sources))

    def _link(self, context: Context) -> None:
        """Gives each existential restriction its context, and takes what comes back."""
        if context.clash or not context.restrictions:
            return
        links: list[Link] = []
        arriving: set[Concept] = set()
        for roles, number, fillers in self._successors(context):
            core = self.successor_core(roles[0], (*fillers, *self.exports(context, roles[0])))
            for role in roles[1:]:
                core |= self.successor_core(role, self.exports(context, role))
            target = self._contexts.get(core) or self._create(core)
            links.append(Link(roles, number, target))
            if target.clash or self._is_impossible(roles):
                arriving.add(BOTTOM)
            for role in roles:
                arriving |= self.exports(target, role.inverse)
            context.guessed |= target.guessed
        for role in _loops(context):
            arriving |= self.exports(context, role)
        for link in context.links:
            link.target.sources.discard(context)
        for link in links:
            link.target.sources.add(context)
        context.links = links
        if arriving := arriving - context.facts:
            self._derive(context, arriving)
            self._stale[context] = None

    def _successors(
        self, context: Context
    ) -> list[tuple[tuple[Role, ...], int, tuple[Concept, ...]]]:
        """One for each existential restriction, merged where a role is functional."""
        successors = [
            ((fact.role,), fact.number, (fact.filler,))
            for fact in context.restrictions
            if fact.kind == SOME and fact.filler.kind != NOMINAL
        ]
        merged: list[tuple[tuple[Role, ...], int, tuple[Concept, ...]]] = list(successors)
        supers = self.index.roles.supers
        for limit in context.restrictions:
            if limit.kind == MAX and limit.number == 1 and limit.filler is limit.role.top:
                same = [one for one in merged if any(limit.role in supers(r) for r in one[0])]
                if len(same) > 1:
                    merged = [one for one in merged if one not in same]
                    roles = tuple({role: None for one in same for role in one[0]})
                    fillers = tuple(filler for one in same for filler in one[2])
                    merged.append((roles, max(one[1] for one in same), fillers))
        return merged

    def _is_impossible(self, roles: Sequence[Role]) -> bool:
        box = self.index.roles
        return bool(box.exclusions) and any(box.conflict(a, b) for a in roles for b in roles)

    def _pick(self, context: Context) -> None:
        """Satisfies the first open disjunction, by the disjunct that promises least trouble."""
        facts = context.facts
        for union in () if context.clash else context.restrictions:
            if union.kind == OR and facts.isdisjoint(union.operands):
                choice = min(
                    union.operands,
                    key=lambda c: (
                        self._clashes(facts, c),
                        self.failures.get((union, c), 0),
                        cost(c),
                    ),
                )
                _spread([context], "guessed")
                self._derive(context, (choice,))
                self._stale[context] = None
                return

    def _clashes(self, facts: set[Concept], disjunct: Concept) -> bool:
        """Looks ahead through the told rules alone."""
        index, new, pending = self.index, {disjunct}, [disjunct]
        for concept in pending:
            if concept is BOTTOM or concept.negation in facts:
                return True
            for rule in index.exclusions.get(concept, ()):
                if not facts.isdisjoint(rule.members):
                    return True
            results = [rule.result for rule in index.told.get(concept, ())]
            partners = index.pairs.get(concept, {})
            results += [
                rule.result for other in partners.keys() & facts for rule in partners[other]
            ]
            if concept.kind == AND:
                results += concept.operands
            elif concept.kind == SOME:
                results.append(concept.role.edge)
            fresh = set(results) - facts - new
            new |= fresh
            pending += fresh
        return False

    def _settle(self) -> None:
        """Marks the contexts that describe no model, and then those that rest on them."""
        _spread([context for context in self._fresh if context.guessed], "guessed")
        _spread([c for c in self._fresh if c.open or not (c.clash or self._is_met(c))], "open")
        _spread(
            [c for c in self._fresh if not (c.clash or all(map(self.accepts, c.links)))], "open"
        )

    def _is_met(self, context: Context) -> bool:
        if DATA_TOP in context.facts:
            return self._capacity(context, 1) == 1
        for fact in context.restrictions:
            if fact.kind == NOMINAL or (fact.kind == SOME and fact.filler.kind == NOMINAL):
                return False
            if fact.kind == MAX and self._count(context, fact) > fact.number:
                return False
        if not self.index.roles.exclusions:
            return True
        data_roles = [role for link in context.links for role in link.roles if role.is_data]
        return not (self._is_impossible(_loops(context)) or self._is_impossible(data_roles))

    def _count(self, context: Context, limit: Concept) -> int:
        supers = self.index.roles.supers
        looped = limit.filler in context.facts and any(
            limit.role in supers(role) for role in _loops(context)
        )
        return looped + sum(
            number
            for roles, number, target in context.links
            if limit.filler in target.facts and any(limit.role in supers(role) for role in roles)
        )

    def _capacity(self, context: Context, limit: int) -> int:
        return self.index.values.common(context.facts)[0].size(limit)


def cost(disjunct: Concept) -> int:
    """Ranks disjuncts by how much they tend to add."""
    return _COSTS.get(disjunct.kind, 2)


_COSTS = {NOT: 0, ALL: 1, MAX: 1, SOME: 3, AND: 3, NOMINAL: 4}
_NOTHING: frozenset[Concept] = frozenset()


def _loops(context: Context) -> list[Role]:
    loops = [fact.role for fact in context.restrictions if fact.kind == SELF]
    return loops and loops + [role.inverse for role in loops]


def _is_excluded(context: Context, concept: Concept, rules: list[Exclusion]) -> bool:
    if context.members is None:
        context.members = {}
    members = context.members
    return any(members.setdefault(id(rule), concept) is not concept for rule in rules)


def _spread(contexts: list[Context], flag: str) -> None:
    """Sets a flag on the contexts and on all that link to them."""
    for context in contexts:
        setattr(context, flag, True)
    while contexts:
        for source in contexts.pop().sources:
            if not getattr(source, flag):
                setattr(source, flag, True)
                contexts.append(source)


def _touched_by(rules: Sequence[Rule]) -> Callable[[Context], bool] | None:
    """A test for the contexts that the rules may fire in; None if that is all of them."""
    singles: set[Concept] = set()
    pairs: dict[Concept, set[Concept]] = {}
    for rule in rules:
        if not (triggers := triggers_of(rule)):
            return None
        # A successor's core leaves an inert edge out, so look for its predecessor.
        singles.update(each.role.inverse.edge for each in triggers if each.kind == EDGE)
        if len(triggers) == 2:
            pairs.setdefault(triggers[0], set()).add(triggers[1])
        else:
            singles.update(triggers)
    watched = singles | pairs.keys()

    def touched(context: Context) -> bool:
        facts = context.facts
        return not watched.isdisjoint(facts) and any(
            each in singles or not pairs[each].isdisjoint(facts) for each in watched & facts
        )

    return touched
