"""Finds the contexts in which a new or a removed rule fires."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.normalization.concepts import EDGE, Concept
from owl_lsp.reasoning.normalization.rules import Rule, triggers_of
from owl_lsp.reasoning.saturation.contexts import Context


class ContextIndex:
    """The live contexts, by the facts that they hold.

    Contexts are searched one by one until `file` has listed them under their facts. Filing costs
    about a tenth of saturating, so only those who expect edits ask for it.
    """

    def __init__(self) -> None:
        self._unfiled: dict[Context, None] = {}
        self._filed: dict[Context, None] = {}
        self._holders: defaultdict[Concept, list[Context]] = defaultdict(list)
        self._dead = 0
        """How many contexts in `_holders` have been discarded."""

    def add(self, context: Context) -> None:
        self._unfiled[context] = None

    def discard(self, context: Context) -> None:
        self._dead += context in self._filed
        self._filed.pop(context, None)
        self._unfiled.pop(context, None)

    def unlink(self) -> None:
        """For when nobody will use the contexts again."""
        for context in [*self._filed, *self._unfiled]:
            context.links = []

    def file(self, budget: Budget) -> None:
        """Only while no context is being saturated."""
        if self._dead > len(self._filed) // 4:
            self._unfiled.update(self._filed)
            self._filed, self._holders, self._dead = {}, defaultdict(list), 0
        holders = self._holders
        while self._unfiled:
            budget.check()
            context = self._unfiled.popitem()[0]
            self._filed[context] = None
            for fact in context.facts:
                holders[fact].append(context)

    def touched_by(self, rules: Sequence[Rule]) -> Iterable[Context]:
        """It may repeat itself, and name contexts that are gone."""
        if not (self._filed or self._unfiled):
            return []
        singles: set[Concept] = set()
        pairs: dict[Concept, set[Concept]] = {}
        for rule in rules:
            if not (triggers := triggers_of(rule)):
                return [*self._filed, *self._unfiled]
            # A successor's core leaves an inert edge out, so look for its predecessor.
            singles.update(each.role.inverse.edge for each in triggers if each.kind == EDGE)
            if len(triggers) == 2:
                rarer, other = sorted(triggers, key=lambda each: len(self._holders.get(each, ())))
                pairs.setdefault(rarer, set()).add(other)
            else:
                singles.update(triggers)
        watched = singles | pairs.keys()
        suspects = [each for each in self._unfiled if not watched.isdisjoint(each.facts)]
        suspects += {each: None for fact in watched for each in self._holders.get(fact, ())}
        return [
            context
            for context in suspects
            if any(
                fact in singles or not pairs[fact].isdisjoint(context.facts)
                for fact in watched & context.facts
            )
        ]
