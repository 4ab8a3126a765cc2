"""Consequence-based reasoning over shared contexts, as a bound on both sides.

The Horn part is derived exactly. Where that leaves a disjunction open, a disjunct is
picked, which only strengthens the ontology. A context that ends without a clash, with
its counting restrictions met and no nominal in reach, describes a model of its core. One
in which nothing was picked holds only true consequences. Conclusions alone are stored.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Final

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.normalization.concepts import (
    ALL,
    AND,
    BOTTOM,
    DATA_TOP,
    EDGE,
    FINAL,
    MAX,
    NOMINAL,
    NOT,
    SELF,
    SOME,
    Concept,
    Role,
)
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.normalization.rules import Rule
from owl_lsp.reasoning.saturation.branching_heuristic import BranchingHeuristic
from owl_lsp.reasoning.saturation.context_index import ContextIndex
from owl_lsp.reasoning.saturation.contexts import Context, Link, spread


class _Trial:
    """One pick: the disjuncts left to try, and what it takes to undo it."""

    def __init__(self, options: list[Concept], known: int) -> None:
        self.options = options
        self.saved: dict[Context, Context] = {}
        self.known = known
        """How many contexts were fresh before it."""


class Saturation:
    """The saturated contexts of an index, one for each core.

    Invariant: between calls each context is finished, and changes only by being dropped.
    """

    def __init__(self, index: RuleIndex) -> None:
        self.index = index
        self.heuristic = BranchingHeuristic(index)
        self.context_index = ContextIndex()
        self._contexts: dict[frozenset[Concept], Context] = {}
        self._links: dict[frozenset[Concept], dict[Concept, Link]] = {}
        """The latest link for each existential restriction, under what its source exports."""
        self._dropped = 0
        """How many contexts have been dropped since `_links` was last emptied."""
        self._work_left = 0
        self._overruns = 0
        self._fresh: list[Context] = []
        self._stale: dict[Context, None] = {}
        self._saved: dict[Context, Context] | None = None
        """While a disjunct is on trial, how each context that it changed was before."""

    @property
    def size(self) -> int:
        return len(self._contexts)

    def context(self, core: frozenset[Concept], budget: Budget) -> Context:
        """The finished context of a core, which holds `TOP` or `DATA_TOP`."""
        context = self._contexts.get(core)
        if context is None:
            context = self._build(core, budget)[0]
            if self._work_left <= 0:
                self._overruns += 2
        return context

    def try_context(self, core: frozenset[Concept], budget: Budget) -> Context | None:
        """The core's context, which is kept only if it is a model. None if that takes long.

        A failure makes no later call any harder.
        """
        context = self._contexts.get(core)
        if context is None:
            context, *others = self._build(core, budget)
            if self._work_left <= 0:
                self.drop([context, *others])
                return None
            if not (context.is_model or context.sources):
                self.drop([context])
        return context

    def exports(self, context: Context, edge: Role) -> frozenset[Concept]:
        """What the context's universal restrictions put at the far end of an edge."""
        if not context.universals:
            return _NOTHING
        found = context.exports.get(edge)
        if found is None:
            roles = self.index.roles
            started = roles.started_by(edge)
            concepts = [
                step[0]
                for universal in context.universals
                if universal.role in started
                for step in roles.step(universal, edge)
            ]
            found = context.exports[edge] = frozenset(concepts) if concepts else _NOTHING
        return found

    def accepts(self, link: Link) -> bool:
        """Whether the target's model can hang from a predecessor by this link."""
        roles, number, target = link.roles, link.number, link.target
        if not target.is_model:
            return False
        if roles[0].is_data:
            return number == 1 or self._capacity(target, number) == number
        box = self.index.roles
        for limit in target.limits:
            is_counted = any(limit.role in box.supers(role.inverse) for role in roles)
            if is_counted and self._count(target, limit) >= limit.number:
                return False
        return True

    def witness(self, facts: set[Concept], parts: Iterable[Context]) -> Context:
        """Records what a tableau's model used, so that changes outdate it like a context."""
        witness = Context(None)
        witness.facts = facts
        witness.links = [Link((), 1, part) for part in parts]
        for link in witness.links:
            link.target.sources.add(witness)
        self.context_index.add(witness)
        return witness

    def outdate(self, rules: Sequence[Rule], also: Iterable[Context] = ()) -> list[Context]:
        """Drops the contexts in which these rules fire, with all that rest on them."""
        self.heuristic.forget(rules)
        self._forget_links()
        return self.drop([*also, *self.context_index.touched_by(rules)])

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
                self.context_index.discard(context)
                if context.core is not None:
                    del self._contexts[context.core]
                    context.shed()
        self._dropped += len(dropped)
        if self._dropped > len(self._contexts) + _MOST_DEAD_LINKS:
            self._forget_links()
        return dropped

    def _forget_links(self) -> None:
        self._links, self._dropped = {}, 0

    def _build(self, core: frozenset[Concept], budget: Budget) -> list[Context]:
        """Returns the new contexts, the core's first."""
        try:
            self._create(core)
            self._saturate(budget)
            return self._fresh
        except BaseException:
            self.drop(self._fresh)
            raise
        finally:
            self._fresh, self._stale, self._saved = [], {}, None

    def _create(self, core: frozenset[Concept]) -> Context:
        context = self._contexts[core] = Context(core)
        self._fresh.append(context)
        self.context_index.add(context)
        self._derive(context, list(core))
        self._stale[context] = None
        return context

    def _saturate(self, budget: Budget) -> None:
        """Contexts of earlier calls are finished, so only the fresh ones can change.

        Cores can multiply exponentially. Past an allowance, what is unfinished is left open
        for the tableau, and later calls give up sooner.
        """
        allowance = (_ALLOWANCE + 10 * len(self.index.told)) >> self._overruns
        self._work_left = max(allowance, _LEAST_ALLOWANCE)
        self._propagate(budget)
        unsettled = dict.fromkeys(self._fresh)
        while unsettled and self._work_left > 0:
            context = unsettled.popitem()[0]
            if not context.clash and context.open_union() is not None:
                unsettled.update(dict.fromkeys(self._pick(context, budget)))
        if self._work_left <= 0:
            spread([*self._stale, *[c for c in self._fresh if c.open_union() is not None]], "open")
        self._settle()
        for context in self._fresh:
            context.facts = set(context.facts)  # A copy has no room to grow, and is half the size.
            context.members = None

    def _propagate(self, budget: Budget) -> None:
        while self._stale and self._work_left > 0:
            budget.check()
            self._work_left -= 1
            self._link(self._stale.popitem()[0])

    def _pick(self, context: Context, budget: Budget) -> list[Context]:
        """Satisfies the context's disjunctions, taking back a few picks that clash.

        Returns the contexts that this changed.
        """
        spread([context], "guessed")
        trials: list[_Trial] = []
        retries = _MAX_RETRIES
        known = len(self._fresh)
        while self._work_left > 0 and not context.clash:
            union = context.open_union()
            if union is None:
                break
            options = self.heuristic.viable(union, context.facts) or [union.operands[0]]
            while not self._try(context, options, trials, budget) and retries:
                retries -= 1
                culprit = next((trial for trial in reversed(trials) if trial.options), None)
                if culprit is None or self._work_left <= 0:
                    break
                while self._take_back(trials.pop()) is not culprit:
                    pass
                options = culprit.options
        return [each for trial in trials for each in trial.saved] + self._fresh[known:]

    def _try(
        self, context: Context, options: list[Concept], trials: list[_Trial], budget: Budget
    ) -> bool:
        """Adds the first option. Returns False if an earlier context clashes or is sure to."""
        trial = _Trial(options[1:], len(self._fresh))
        trials.append(trial)
        self._saved = trial.saved
        self._derive(context, options[:1])
        self._stale[context] = None
        self._propagate(budget)
        self._saved = None
        for created in self._fresh[trial.known :]:
            trial.saved.pop(created, None)
        return not any(each.clash or self._is_stuck(each) for each in trial.saved)

    def _is_stuck(self, context: Context) -> bool:
        return any(self.heuristic.is_hopeless(u, context.facts) for u in context.open_unions())

    def _take_back(self, trial: _Trial) -> _Trial:
        for context, saved in trial.saved.items():
            context.restore(saved)
        self.drop(self._fresh[trial.known :])
        del self._fresh[trial.known :]
        return trial

    def _save(self, context: Context) -> None:
        if self._saved is not None and context not in self._saved:
            self._saved[context] = context.saved()

    def _derive(self, context: Context, pending: list[Concept]) -> None:
        """Closes the facts under the rules that stay within one context. It uses the list up."""
        self._save(context)
        facts, index = context.facts, self.index
        exclusions = index.exclusions
        exporting = False
        for concept in pending:
            if concept in facts:
                continue
            facts.add(concept)
            index.fire(concept, facts, pending)
            if concept.excluded and context.is_excluded(concept, exclusions.get(concept, [])):
                pending.append(BOTTOM)
            if (concept.negation is not None and concept.negation in facts) or concept is BOTTOM:
                context.clash = exporting = True
                break
            kind = concept.kind
            if kind <= EDGE:
                continue
            if kind == ALL:
                context.universals.append(concept)
                exporting = True
            elif kind == AND:
                pending += concept.operands
            elif kind == FINAL:
                pending += [result for result, _ in index.roles.unfold(concept)]
            elif kind == NOT:
                context.open = context.open or concept.filler.kind == NOMINAL
            else:
                context.restrictions.append(concept)
                if kind == SOME:
                    pending.append(concept.role.edge)
                elif kind == MAX:
                    context.limits += (concept,)
                elif kind == SELF:
                    pending += concept.role.edge, concept.role.inverse.edge
        if exporting:
            context.exports.clear()
            for source in context.sources:
                self._stale[source] = None

    def _link(self, context: Context) -> None:
        """Gives each existential restriction its context, and takes what comes back."""
        if context.clash or not context.restrictions:
            return
        links = self._successors(context)
        has_exclusions = len(self.index.roles.exclusions) > 0
        facts = context.facts
        arriving: list[Concept] = []
        for link in links:
            target = link.target
            if target.clash or (has_exclusions and self._is_impossible(link.roles)):
                arriving.append(BOTTOM)
            if target.universals:
                for role in link.roles:
                    exported = self.exports(target, role.inverse)
                    if exported is not _NOTHING and not exported <= facts:
                        arriving += exported
            context.guessed = context.guessed or target.guessed
        for role in context.loops():
            arriving += self.exports(context, role) - facts
        if not context.has_links(links):
            self._save(context)
            context.relink(links)
        if arriving:
            self._derive(context, arriving)
            self._stale[context] = None

    def _successors(self, context: Context) -> list[Link]:
        """One for each existential restriction, merged where a role is functional."""
        existentials = [
            fact
            for fact in context.restrictions
            if fact.kind == SOME and fact.filler.kind != NOMINAL
        ]
        functional = self._shared_functional_roles(context, existentials)
        if not functional:
            return [self._successor(context, each) for each in existentials]
        box, groups = self.index.roles, [[each] for each in existentials]
        for above in functional:
            merged: list[Concept] = []
            others: list[list[Concept]] = []
            for group in groups:
                if any(above in box.supers(each.role) for each in group):
                    merged += group
                else:
                    others.append(group)
            groups = [*others, merged]
        return [
            self._joint_successor(context, group)
            if len(group) > 1
            else self._successor(context, group[0])
            for group in groups
        ]

    def _shared_functional_roles(self, context: Context, existentials: list[Concept]) -> list[Role]:
        """Those that lie above the roles of several existential restrictions."""
        if not context.limits or len(existentials) < 2:
            return []
        counts = {
            limit.role: 0
            for limit in context.limits
            if limit.number == 1 and limit.filler is limit.role.top
        }
        for existential in existentials:
            for above in self.index.roles.supers(existential.role):
                if above in counts:
                    counts[above] += 1
        return [role for role, count in counts.items() if count > 1]

    def _successor(self, context: Context, existential: Concept) -> Link:
        role = existential.role
        exported = self.exports(context, role)
        known = self._links.get(exported)
        if known is None:
            known = self._links[exported] = {}
        link = known.get(existential)
        if link is None or not link.target.alive:
            core = self.index.successor_core(role, [existential.filler, *exported])
            link = known[existential] = Link((role,), existential.number, self._target(core))
        return link

    def _joint_successor(self, context: Context, existentials: list[Concept]) -> Link:
        roles = tuple({each.role: None for each in existentials})
        core = frozenset([each.filler for each in existentials])
        for role in roles:
            core |= self.index.successor_core(role, self.exports(context, role))
        return Link(roles, max([each.number for each in existentials]), self._target(core))

    def _target(self, core: frozenset[Concept]) -> Context:
        context = self._contexts.get(core)
        return self._create(core) if context is None else context

    def _is_impossible(self, roles: tuple[Role, ...]) -> bool:
        box = self.index.roles
        return any(box.conflict(one, other) is not None for one in roles for other in roles)

    def _settle(self) -> None:
        """Marks the contexts that describe no model, and then those that rest on them."""
        fresh = self._fresh
        spread([context for context in fresh if context.guessed], "guessed")
        spread([c for c in fresh if c.open or not (c.clash or self._is_met(c))], "open")
        spread([c for c in fresh if not (c.clash or all(self.accepts(e) for e in c.links))], "open")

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
        return not any(self._is_impossible(tuple(each)) for each in (context.loops(), data_roles))

    def _count(self, context: Context, limit: Concept) -> int:
        count, loops = 0, context.loops()
        if loops and limit.filler in context.facts and self._is_counted(tuple(loops), limit):
            count = 1
        for link in context.links:
            if self._is_counted(link.roles, limit) and limit.filler in link.target.facts:
                count += link.number
        return count

    def _is_counted(self, roles: tuple[Role, ...], limit: Concept) -> bool:
        return any(limit.role in self.index.roles.supers(role) for role in roles)

    def _capacity(self, context: Context, limit: int) -> int:
        return self.index.values.common(context.facts)[0].size(limit)


_MAX_RETRIES: Final = 24
_MOST_DEAD_LINKS: Final = 2000
_ALLOWANCE, _LEAST_ALLOWANCE = 10_000, 30
_NOTHING: Final[frozenset[Concept]] = frozenset()
