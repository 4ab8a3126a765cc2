"""Sequential diagnosis: what the answers so far leave in doubt, and the plan that they allow.

The method is that of Shchekotykhin, Friedrich, Fleiss and Rodler (J. Web Semantics 2012), taken
one conflict at a time, so that independent faults do not multiply the diagnoses.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import exp
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.expressions import signature
from owl_lsp.model.structure import sort_key
from owl_lsp.reasoning.answers import Trace
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox
from owl_lsp.repair.decisions import follows, full_coherence
from owl_lsp.repair.interactive.questions import Question, best_question
from owl_lsp.repair.operations import Conflict, RepairOperations
from owl_lsp.repair.plans import plan
from owl_lsp.repair.results import Plan
from owl_lsp.repair.scopes import EVERYTHING, Scope, entailed_among, first_goals, own_faults
from owl_lsp.repair.settings import RepairSettings

_BATCH = 20
"""So many conflicts are compared to choose the one to ask about."""
_TIER = 3.0
"""An old axiom is taken as twenty times less suspect than a new one, and so is an upstream one."""


class Answer(NamedTuple):
    """Whether the user wants an axiom to hold. Invariant: with None, it is not asked again."""

    axiom: LogicalAxiom
    holds: bool | None


class _Doubt(NamedTuple):
    """At least one of the suspects is wrong, since the rest of the conflict is right."""

    conflict: Conflict
    suspects: list[LogicalAxiom]


def next_step(
    reasoner: ReasonerView,
    scope: Scope,
    settings: RepairSettings,
    answers: Sequence[Answer],
    budget: Budget,
) -> Question | Plan:
    """The plan, once no question is left. It may raise `UndecidedError`."""
    diagnosis = _Diagnosis(reasoner, scope, settings, answers, budget)
    if question := diagnosis.next_question():
        return question
    if diagnosis.has_doubts:
        return plan_so_far(reasoner, scope, settings, answers, budget)
    wrong = diagnosis.wrong
    narrowed = replace(
        settings,
        keep=lambda axiom: axiom not in wrong,
        remove=list(wrong) if settings.mappings else settings.remove,
        rejected=_answered(answers, holds=False),
    )
    found = plan(reasoner, scope, narrowed, budget)
    if not answers:
        return found
    steps = tuple(step._replace(reason=("your answers point to it",)) for step in found.steps)
    return found._replace(steps=steps, upstream=None)


def plan_so_far(
    reasoner: ReasonerView,
    scope: Scope,
    settings: RepairSettings,
    answers: Sequence[Answer],
    budget: Budget,
) -> Plan:
    """The likeliest plan among those that the answers allow."""
    wanted, rejected = _answered(answers, holds=True), _answered(answers, holds=False)
    dropped = [each for each in rejected if each in settings.mappings and not settings.keep(each)]
    narrowed = replace(
        settings,
        keep=lambda axiom: axiom in wanted or settings.keep(axiom),
        remove=[each for each in (*settings.remove, *dropped) if each not in wanted],
        entailed=[*settings.entailed, *wanted],
        rejected=rejected,
    )
    return plan(reasoner, scope, narrowed, budget)


class _Diagnosis:
    """With truthful answers, and with kept axioms right, every axiom in `wrong` is a mistake."""

    def __init__(
        self,
        reasoner: ReasonerView,
        scope: Scope,
        settings: RepairSettings,
        answers: Sequence[Answer],
        budget: Budget,
    ) -> None:
        self.wrong = dict.fromkeys(settings.remove)
        self.has_doubts = False
        self._reasoner = reasoner
        self._settings = settings
        self._budget = budget
        self._asked = {axiom for axiom, _ in answers}
        self._rejected = _answered(answers, holds=False)
        # Tests are the answers of earlier days.
        self._wanted = dict.fromkeys([*_answered(answers, holds=True), *settings.entailed])
        self._unwanted = [*self._rejected, *settings.not_entailed]
        self._goals = None if scope == EVERYTHING else first_goals(reasoner, scope, budget)
        coherence = full_coherence(reasoner, budget)
        faulty = coherence.unsatisfiable if self._goals is None else self._goals
        self._sandbox = Sandbox.over_module(reasoner, [*faulty, *self._rejected], budget)
        if reasoner.ignored_axioms or not coherence.consistent:
            self._sandbox.include(None)

    def next_question(self) -> Question | None:
        while True:
            self._budget.report("Diagnosing", len(self.wrong), 0)
            self._sandbox.suppose([*map(Change, self.wrong)])
            doubts = self._doubts()
            certain = [each.suspects[0] for each in doubts if len(each.suspects) == 1]
            if not certain:
                break
            self.wrong.update(dict.fromkeys(certain))
        self.has_doubts = bool(doubts)
        frequency = Counter(axiom for doubt in doubts for axiom in doubt.suspects)
        operations = RepairOperations(self._reasoner, self._settings, frequency, self._budget)
        for doubt in sorted(doubts, key=lambda each: len(each.suspects)):
            weights = _weights(doubt, operations)
            strategy = self._reasoner.strategy
            if found := best_question(doubt.conflict, weights, self._asked, strategy, self._budget):
                return found
        return None

    def _doubts(self) -> list[_Doubt]:
        found: list[_Doubt] = []
        for goal, trace in self._faults():
            if not any(trace.issuperset(each.conflict.axioms) for each in found):
                axioms = self._sandbox.justify(goal, trace, self._budget)
                if (doubt := self._narrowed(goal, axioms)).suspects:
                    found.append(doubt)
                if len(found) == _BATCH:
                    break
        return found

    def _faults(self) -> Iterator[tuple[LogicalAxiom, Trace]]:
        sandbox, budget = self._sandbox, self._budget
        if self._goals is None:
            yield from own_faults(sandbox, budget)
        else:
            yield from entailed_among(sandbox, self._goals, budget)
        if not sandbox.inconsistency(budget).entailed:
            yield from entailed_among(sandbox, self._rejected, budget)

    def _narrowed(self, goal: LogicalAxiom, justification: Sequence[LogicalAxiom]) -> _Doubt:
        """A wanted axiom can stand in for suspects, and an unwanted one may need only a few."""
        names = {name for axiom in (goal, *justification) for name in signature(axiom)}
        wanted = [each for each in self._wanted if names.issuperset(signature(each))]
        unwanted = [each for each in self._unwanted if names.issuperset(signature(each))]
        suspects = sorted(filter(self._is_suspect, justification), key=sort_key)
        right = list(dict.fromkeys([*(a for a in justification if a not in suspects), *wanted]))
        best = _Doubt(Conflict(goal, [*right, *suspects]), suspects)
        if not (wanted or unwanted):
            return best
        for each in (goal, *unwanted):
            needed = suspects
            for axiom in suspects:
                rest = [other for other in needed if other is not axiom]
                if follows(each, [*right, *rest], self._reasoner.strategy, self._budget):
                    needed = rest
            if len(needed) < len(best.suspects):
                best = _Doubt(Conflict(each, [*right, *needed]), needed)
        return best

    def _is_suspect(self, axiom: LogicalAxiom) -> bool:
        settings = self._settings
        is_changeable = axiom in settings.mappings or not settings.mappings
        return is_changeable and not (axiom in self._wanted or settings.keep(axiom))


def _weights(doubt: _Doubt, operations: RepairOperations) -> dict[LogicalAxiom, float]:
    """For each suspect, a number in proportion to the probability that it is the mistake."""
    costs = {}
    for axiom in doubt.suspects:
        own = [
            each.cost + _TIER * sum(each.tier)
            for each in operations.of(axiom, doubt.conflict)
            if len(each.changes) == 1 and operations.ends(each, doubt.conflict)
        ]
        costs[axiom] = min(own, default=float("inf"))
    least = min(costs.values())
    return {axiom: exp(least - cost) if cost > least else 1.0 for axiom, cost in costs.items()}


def _answered(answers: Sequence[Answer], *, holds: bool) -> list[LogicalAxiom]:
    """A later answer to the same question takes the place of an earlier one."""
    return [axiom for axiom, answer in dict(answers).items() if answer is holds]
