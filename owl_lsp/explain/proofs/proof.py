"""Turns a justification into a proof whose steps each follow from their premises alone."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.proofs.assumptions import Assumptions
from owl_lsp.explain.proofs.derivation import Context, Derivation
from owl_lsp.explain.proofs.equivalences import Expression
from owl_lsp.explain.proofs.facts import Fact, Premise, Rule, Stated, conjuncts, infer
from owl_lsp.explain.proofs.gaps import SMALL, Gaps
from owl_lsp.explain.proofs.told import ToldAxioms
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.structure import desugar
from owl_lsp.model.terms import sort_key
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.reasoning.fallback import Strategy

_SECONDS_OF_REASONING = 2.0
"""After this long, what is left becomes one larger step."""
_MOST_FACTS = 1500
_FACTS_PER_AXIOM = 40


class Step(NamedTuple):
    """A statement that follows from its premises. With `rule` None it is a stated axiom."""

    axiom: ax.LogicalAxiom
    premises: tuple[int, ...]
    """Positions in the proof, all after this step's own."""
    rule: Rule | None


Proof = Sequence[Step]
"""The goal comes first, and no statement comes twice."""


def prove(goal: ax.LogicalAxiom, axioms: Iterable[ax.LogicalAxiom], budget: Budget) -> Proof:
    """The axioms must entail the goal. It raises only `CancelledError`."""
    stated = [Stated(each, 1 << n) for n, each in enumerate(sorted(axioms, key=sort_key))]
    if any(each.axiom is goal for each in stated):
        return [Step(goal, (), None)]
    rule = Rule.REASONER
    premises: Sequence[Premise] = stated
    if stated[1:]:
        with suppress(UndecidedError):
            rule, premises = _Search(goal, stated, budget.within(_SECONDS_OF_REASONING)).last_step()
    return _steps(goal, rule, premises, {each.axiom for each in stated})


class _Search:
    def __init__(self, goal: ax.LogicalAxiom, stated: list[Stated], budget: Budget) -> None:
        self._goal = goal
        self._stated = stated
        self._budget = budget
        told = ToldAxioms(stated)
        derivation = Derivation(told, _MOST_FACTS + _FACTS_PER_AXIOM * len(stated))
        self._derivation = derivation
        self._subsumptions = _as_subsumptions(goal)
        self._goals: list[tuple[Context, Expression]] = []
        for sub, sup in self._subsumptions or ():
            told.expect(sub)
            told.want(sup)
            self._goals.append((derivation.context(conjuncts(sub)), sup))
        for nominal in told.individuals:
            derivation.context([nominal])
        # Starting Java for each of these small questions would take far longer than the rest.
        self._gaps = Gaps(derivation, stated, Strategy("native"), budget)

    def last_step(self) -> tuple[Rule, Sequence[Premise]]:
        derivation = self._derivation
        assumptions, gaps = Assumptions(derivation), self._gaps
        while True:
            derivation.run(self._is_done, self._budget)
            if derivation.inconsistency or self._is_done():
                return self._conclusion()
            goals = [(context, sup) for context, sup in self._goals if sup is not NOTHING]
            if derivation.is_exhausted or not (
                gaps.find_data_clashes()
                or assumptions.split_unions()
                or assumptions.add_up_values()
                or assumptions.refute_opposites()
                or (goals and assumptions.refute_opposites(goals))
                or (len(self._stated) > SMALL and gaps.find_lemma(self._goals))
            ):
                return Rule.REASONER, gaps.premises_for(self._goal, (1 << len(self._stated)) - 1)

    def _is_done(self) -> bool:
        for context, sup in self._goals:
            if sup not in context.facts and NOTHING not in context.facts:
                return False
        return self._subsumptions is not None

    def _conclusion(self) -> tuple[Rule, Sequence[Premise]]:
        if inconsistency := self._derivation.inconsistency:
            facts = [inconsistency]
        else:
            facts = [c.facts.get(sup) or c.facts[NOTHING] for c, sup in self._goals]
        if len(facts) == 1 and facts[0].premises[1:]:
            is_asked = bool(self._goals) and all(sup is NOTHING for _, sup in self._goals)
            if facts[0].expression is NOTHING and not is_asked:
                return Rule.ANYTHING, facts
        last = infer(frozenset(), NOTHING, Rule.CONJUNCTION, facts)
        return last.rule, last.premises


def _as_subsumptions(goal: ax.LogicalAxiom) -> list[tuple[Expression, Expression]] | None:
    """None for a goal that is not about classes and individuals."""
    found = []
    for core in sorted(desugar(goal), key=sort_key):
        if isinstance(core, ax.SubClassOf):
            found.append((core.sub, core.sup))
        elif isinstance(core, ax.DisjointClasses) and len(core.operands) <= SMALL:
            pairs = combinations(sorted(core.operands, key=sort_key), 2)
            found += ((ex.ObjectIntersectionOf(pair), NOTHING) for pair in pairs)
        else:
            return None
    return found


def _steps(
    goal: ax.LogicalAxiom, rule: Rule, premises: Sequence[Premise], stated: set[ax.LogicalAxiom]
) -> Proof:
    """Numbers the steps from the leaves up, without recursion, since a chain may be very long."""
    numbers: dict[ax.LogicalAxiom, int] = {}
    known: dict[Premise, int] = {}
    steps: list[Step] = []

    def finish(axiom: ax.LogicalAxiom, rule: Rule | None, grounds: Sequence[Premise]) -> int:
        if axiom not in numbers:
            numbers[axiom] = len(steps)
            steps.append(Step(axiom, tuple(dict.fromkeys(known[each] for each in grounds)), rule))
        return numbers[axiom]

    shortened: dict[Fact, Sequence[Premise]] = {}
    shared = _shared(premises)
    premises = _shortened(rule, premises, shared)
    pending = list(premises)
    while pending:
        premise = pending[-1]
        if premise in known:
            pending.pop()
        elif isinstance(premise, Stated) or premise.axiom in stated:
            known[pending.pop()] = finish(premise.axiom, None, ())
        elif premise in shortened:
            known[pending.pop()] = finish(premise.axiom, premise.rule, shortened[premise])
        else:
            shortened[premise] = _shortened(premise.rule, premise.premises, shared)
            pending += shortened[premise]
    return _from_the_top(steps, finish(goal, rule, premises))


def _shared(premises: Sequence[Premise]) -> set[Premise]:
    """The premises of more than one step."""
    seen: set[Premise] = set()
    shared: set[Premise] = set()
    for premise in (pending := list(premises)):
        if premise in seen:
            shared.add(premise)
        elif isinstance(premise, Fact):
            seen.add(premise)
            pending += premise.premises
    return shared


def _shortened(rule: Rule, premises: Sequence[Premise], shared: set[Premise]) -> Sequence[Premise]:
    """A step along a chain of subclasses may take in the one before it."""
    first = premises[0] if len(premises) == 2 else None
    is_chain = isinstance(first, Fact) and rule is first.rule is Rule.SUBSUMPTION
    if isinstance(first, Fact) and is_chain and len(first.premises) == 2 and first not in shared:
        return *first.premises, premises[1]
    return premises


def _from_the_top(steps: list[Step], root: int) -> Proof:
    """The steps that the root needs, in reverse."""
    needed = {root}
    for number in range(root, -1, -1):
        if number in needed:
            needed.update(steps[number].premises)
    position = {number: new for new, number in enumerate(sorted(needed, reverse=True))}
    return [
        steps[number]._replace(premises=tuple(position[each] for each in steps[number].premises))
        for number in position
    ]
