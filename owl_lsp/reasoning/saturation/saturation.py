"""Consequence-based reasoning over shared contexts, as a bound on both sides.

The Horn part is derived exactly. Where that leaves a disjunction open, a disjunct is
picked, which only strengthens the ontology. A context that ends without a clash, with
its counting restrictions met and no nominal in reach, describes a model of its core. One
in which nothing was picked holds only true consequences. Conclusions alone are stored.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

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


class _Trial(NamedTuple):
    """One pick: the disjuncts left to try, and what it takes to undo it."""

    options: list[Concept]
    saved: dict[Context, Context]
    known: int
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
        self._work_left = self._overruns = 0
        self._fresh: list[Context] = []
        self._stale: dict[Context, None] = {}
        self._saved: dict[Context, Context] | None = None
        """While a disjunct is on trial, how each context that it changed was before."""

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
            roles, universals = self.index.roles, context.universals
            concepts = [
                concept
                for role in universals.keys() & roles.started_by(edge)
                for universal in universals[role]
                for concept, _ in roles.step(universal, edge)
            ]
            found = context.exports[edge] = frozenset(concepts) if concepts else _NOTHING
        return found

    def accepts(self, link: Link) -> bool:
        """Whether the target's model can hang from a predecessor by this link."""
        roles, number, target = link
        if not target.is_model:
            return False
        if roles[0].is_data:
            return number == 1 or self._capacity(target, number) == number
        supers = self.index.roles.supers
        return not target.limits or not any(
            self._count(target, limit) >= limit.number
            for limit in target.limits
            if any(limit.role in supers(role.inverse) for role in roles)
        )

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
        self.heuristic.forget()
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
        return dropped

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
        self._derive(context, core)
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
            if not context.clash and any(context.open_unions()):
                unsettled.update(dict.fromkeys(self._pick(context, budget)))
        if self._work_left <= 0:
            spread([*self._stale, *(c for c in self._fresh if any(c.open_unions()))], "open")
        self._settle()
        for context in self._fresh:
            context.facts = set(context.facts)  # A copy has no room to grow, and is half the size.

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
            union = next(context.open_unions(), None)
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
        return [*(each for trial in trials for each in trial.saved), *self._fresh[known:]]

    def _try(
        self, context: Context, options: list[Concept], trials: list[_Trial], budget: Budget
    ) -> bool:
        """Adds the first option. Returns False if an earlier context clashes or is sure to."""
        trial = _Trial(options[1:], {}, len(self._fresh))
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

    def _derive(self, context: Context, concepts: Iterable[Concept]) -> None:
        """Closes the facts under the rules that stay within one context."""
        self._save(context)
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
            if concept in exclusions and context.is_excluded(concept, exclusions[concept]):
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
                elif kind == MAX:
                    context.limits += (concept,)
                elif kind == SELF:
                    pending += concept.role.edge, concept.role.inverse.edge
        if exporting:
            context.exports.clear()
            self._stale.update(dict.fromkeys(context.sources))

    def _link(self, context: Context) -> None:
        """Gives each existential restriction its context, and takes what comes back."""
        if context.clash or not context.restrictions:
            return
        index = self.index
        has_exclusions = bool(index.roles.exclusions)
        links: list[Link] = []
        arriving: set[Concept] = set()
        for roles, number, fillers in self._successors(context):
            core = index.successor_core(roles[0], fillers)
            if exported := self.exports(context, roles[0]):
                core |= exported
            for role in roles[1:]:
                core |= index.successor_core(role, self.exports(context, role))
            target = self._contexts.get(core) or self._create(core)
            links.append(Link(roles, number, target))
            if target.clash or (has_exclusions and self._is_impossible(roles)):
                arriving.add(BOTTOM)
            for role in roles if target.universals else ():
                arriving |= self.exports(target, role.inverse)
            context.guessed |= target.guessed
        for role in context.loops():
            arriving |= self.exports(context, role)
        if links != context.links:
            self._save(context)
            context.relink(links)
        if arriving := arriving - context.facts:
            self._derive(context, arriving)
            self._stale[context] = None

    def _successors(
        self, context: Context
    ) -> list[tuple[tuple[Role, ...], int, tuple[Concept, ...]]]:
        """One for each existential restriction, merged where a role is functional."""
        merged: list[tuple[tuple[Role, ...], int, tuple[Concept, ...]]] = [
            ((fact.role,), fact.number, (fact.filler,))
            for fact in context.restrictions
            if fact.kind == SOME and fact.filler.kind != NOMINAL
        ]
        supers = self.index.roles.supers
        functional = {
            limit.role: 0
            for limit in context.limits
            if limit.number == 1 and limit.filler is limit.role.top
        }
        for roles, _, _ in merged if functional and len(merged) > 1 else ():
            for above in supers(roles[0]):
                if above in functional:
                    functional[above] += 1
        for above in [role for role, count in functional.items() if count > 1]:
            same = [one for one in merged if any(above in supers(r) for r in one[0])]
            if len(same) > 1:
                merged = [one for one in merged if one not in same]
                roles = tuple({role: None for one in same for role in one[0]})
                fillers = tuple(filler for one in same for filler in one[2])
                merged.append((roles, max(one[1] for one in same), fillers))
        return merged

    def _is_impossible(self, roles: Sequence[Role]) -> bool:
        box = self.index.roles
        return bool(box.exclusions) and any(box.conflict(a, b) for a in roles for b in roles)

    def _settle(self) -> None:
        """Marks the contexts that describe no model, and then those that rest on them."""
        spread([context for context in self._fresh if context.guessed], "guessed")
        spread([c for c in self._fresh if c.open or not (c.clash or self._is_met(c))], "open")
        spread([c for c in self._fresh if not (c.clash or all(map(self.accepts, c.links)))], "open")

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
        return not (self._is_impossible(context.loops()) or self._is_impossible(data_roles))

    def _count(self, context: Context, limit: Concept) -> int:
        supers = self.index.roles.supers
        looped = limit.filler in context.facts and any(
            limit.role in supers(role) for role in context.loops()
        )
        return looped + sum(
            number
            for roles, number, target in context.links
            if limit.filler in target.facts and any(limit.role in supers(role) for role in roles)
        )

    def _capacity(self, context: Context, limit: int) -> int:
        return self.index.values.common(context.facts)[0].size(limit)


_MAX_RETRIES = 24
_ALLOWANCE, _LEAST_ALLOWANCE = 10_000, 30
_NOTHING: frozenset[Concept] = frozenset()
