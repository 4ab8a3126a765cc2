"""Turns inclusions between concepts into rules that fire on names, with few disjunctions."""

from __future__ import annotations

from functools import lru_cache

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.reasoning.normalization.concepts import (
    ALL,
    AND,
    BOTTOM,
    MAX,
    OR,
    SELF,
    SOME,
    TOP,
    Concept,
    at_most,
    complement,
    conjunction,
    disjunction,
    helper,
    only,
    some,
)
from owl_lsp.reasoning.normalization.rules import Rule, inclusion


class Absorber:
    """Collects the rules of one axiom.

    Every helper name stands for exactly the concept that it is keyed by, so axioms share them.
    """

    def __init__(self, axiom: LogicalAxiom) -> None:
        self.axiom = axiom
        self.rules: list[Rule] = []
        # An exact cardinality holds its filler twice, so nested ones would cost exponential time.
        self._results: dict[Concept, Concept] = {}
        self._triggered: set[Concept] = set()

    def include(self, sub: Concept, sup: Concept, *, defining: bool = False) -> None:
        """Adds `sub ⊑ sup`, which with `defining` only gives a helper name its meaning."""
        if sup is TOP:
            return
        for case in _operands(sub, OR):
            if case is BOTTOM:
                continue
            body: list[Concept] = []
            head: list[Concept] = []
            for conjunct in _operands(case, AND):
                if guard_of(conjunct) is conjunct:
                    body.append(conjunct)
                else:
                    head.append(complement(conjunct))
            if sup is not BOTTOM:
                head += _operands(sup, OR)
            self._clause(*_absorb(body, head), None if defining else self.axiom)

    def name(self, concept: Concept) -> Concept:
        """A trigger that everything in the concept gets."""
        if guard_of(concept) is concept:
            return self.trigger(concept)
        self.include(concept, helper(concept), defining=True)
        return helper(concept)

    def condition(self, concept: Concept) -> tuple[Concept, Concept]:
        """A trigger for all in the concept, and what holds of the others that get the trigger."""
        guard = guard_of(concept)
        escape = BOTTOM if guard is concept else self.result(complement(concept))
        return self.trigger(guard), escape

    def trigger(self, concept: Concept) -> Concept:
        """The name that rules derive for whatever is in a concept that is its own guard."""
        kind = concept.kind
        if kind <= SELF:
            return concept
        if kind == SOME and concept.filler is concept.role.top:
            return concept.role.edge
        name = helper(concept)
        if concept in self._triggered:
            return name
        self._triggered.add(concept)
        if kind == SOME:
            backwards = only(concept.role.inverse, name)
            self.rules.append(inclusion(self.trigger(concept.filler), None, backwards, None))
        elif kind == AND:
            self._clause(list(concept.operands), [name], None)
        else:
            for operand in concept.operands:
                self.rules.append(inclusion(self.trigger(operand), None, name, None))
        return name

    def result(self, concept: Concept) -> Concept:
        """The concept as engines take it: disjunctions absorbed, and only names counted."""
        if concept.kind < AND:
            return concept
        if concept not in self._results:
            self._results[concept] = self._rewrite(concept)
        return self._results[concept]

    def _rewrite(self, concept: Concept) -> Concept:
        kind = concept.kind
        if kind == AND:
            return conjunction([self.result(each) for each in concept.operands])
        if kind == OR:
            body, head = _absorb([], list(concept.operands))
            if not body:
                return disjunction(map(self.result, head))
            self._clause([helper(concept), *body], head, None)
            return helper(concept)
        if kind == MAX:
            return self._limit(concept)
        if concept.role.is_data:
            return concept
        filler = self.result(concept.filler)
        if kind == ALL:
            return only(concept.role, filler)
        return some(concept.role, filler, concept.number)

    def _limit(self, concept: Concept) -> Concept:
        """Makes every successor show whether it counts, which spares a choose rule."""
        role, filler = concept.role, concept.filler
        if filler is role.top:
            return concept
        if role.is_data:
            return conjunction((concept, only(role, disjunction((filler, complement(filler))))))
        if guard_of(filler) is filler:
            return at_most(role, self.trigger(filler), concept.number)
        name = helper(("counted", filler))
        decided = self.result(disjunction((complement(filler), name)))
        return conjunction((at_most(role, name, concept.number), only(role, decided)))

    def _clause(self, body: list[Concept], head: list[Concept], axiom: LogicalAxiom | None) -> None:
        triggers = [self.trigger(part) for part in body if part is not TOP]
        first, *rest = list(dict.fromkeys(triggers)) if len(triggers) > 1 else triggers or [TOP]
        for second in rest[:-1]:
            joined = helper((first, second))
            self.rules.append(inclusion(first, second, joined, None))
            first = joined
        result = disjunction([self.result(each) for each in head])
        partner = rest[-1] if rest else None
        self.rules.append(inclusion(first, partner, result, axiom))


def guard_of(concept: Concept) -> Concept:
    """The closest superconcept that rules can recognise without guessing."""
    if concept.kind <= SELF or _is_plain_existential(concept):
        return concept
    if concept.kind == AND and all(
        each.kind <= SELF or _is_plain_existential(each) for each in concept.operands
    ):
        return concept
    return _guard_of_compound(concept)


def _is_plain_existential(concept: Concept) -> bool:
    if concept.kind != SOME or concept.number > 1:
        return False
    return concept.filler.kind <= SELF and not concept.role.is_data


@lru_cache(maxsize=4096)
def _guard_of_compound(concept: Concept) -> Concept:
    kind = concept.kind
    if kind == SOME:
        role = concept.role
        return some(role, role.top if role.is_data else guard_of(concept.filler))
    if kind == AND:
        return conjunction(map(guard_of, concept.operands))
    if kind == OR:
        return disjunction(map(guard_of, concept.operands))
    return TOP


def _absorb(body: list[Concept], head: list[Concept]) -> tuple[list[Concept], list[Concept]]:
    """Moves disjuncts into the body until one is left, then guards those that stay."""
    body = [part for part in body if part is not TOP]
    if body and len(head) < 2:
        return body, head
    staying: list[Concept] = []
    guards: list[Concept] = []
    for position, disjunct in enumerate(head):
        if body and not staying and position == len(head) - 1:
            return body, [disjunct]
        opposite = complement(disjunct)
        guard = guard_of(opposite)
        if guard is opposite:
            body.append(guard)
        else:
            staying.append(disjunct)
            if guard is not TOP:
                guards.append(guard)
    return (body if body and len(staying) < 2 else body + guards), staying


def _operands(concept: Concept, kind: int) -> tuple[Concept, ...]:
    return concept.operands if concept.kind == kind else (concept,)
