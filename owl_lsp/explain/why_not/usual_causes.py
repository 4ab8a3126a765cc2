"""The misunderstandings that most often keep a subject from meeting a condition.

Compare Rector and others, "OWL pizzas: practical experience of teaching OWL-DL", EKAW 2004.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.verbalization.sentence import Sentence, listed
from owl_lsp.explain.why_not.conditions import (
    AxiomsUsing,
    Checklist,
    Status,
    Subject,
    conjuncts,
    membership,
)
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.structure import sort_key
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox

_Role = ex.ObjectPropertyExpression
_Filler = ex.ClassExpression | ex.Individual

_MOST_NAMED = 4


class UsualCause(NamedTuple):
    """A misunderstanding, with the axiom that was probably taken for granted.

    Invariant: with the axiom, the subject meets a condition that it did not, and can still exist.
    """

    sentence: Sentence
    axiom: ax.LogicalAxiom


class UsualCauses:
    """Guesses at the usual causes for one subject, and keeps those that a sandbox confirms."""

    def __init__(
        self, reasoner: ReasonerView, axioms_using: AxiomsUsing, subject: Subject, budget: Budget
    ) -> None:
        self._reasoner = reasoner
        self._axioms_using = axioms_using
        self._subject = subject
        self._budget = budget

    def find(self, target: ex.ClassExpression, checklist: Checklist) -> Iterator[UsualCause]:
        """May raise `UndecidedError`."""
        guesses = [
            (part, guess)
            for each in ([] if checklist.is_primitive else checklist.unmet())
            for part in _bounds(each.expression)
            if not self._entails(membership(self._subject, part))
            for guess in self._guesses(part)
        ]
        guesses += ((target, guess) for guess in _primitive(self._subject, target, checklist))
        if not guesses:
            return
        goals = [membership(self._subject, condition) for condition, _ in guesses]
        sandbox = Sandbox.over_module(self._reasoner, goals, self._budget)
        confirmed: set[ax.LogicalAxiom] = set()
        for goal, (condition, guess) in zip(goals, guesses, strict=True):
            sandbox.suppose((), [guess.axiom])
            opposite = membership(self._subject, ex.ObjectComplementOf(condition))
            verdicts = [sandbox.entails(each, self._budget).entailed for each in (goal, opposite)]
            if verdicts == [True, False] and guess.axiom not in confirmed:
                confirmed.add(guess.axiom)
                yield guess

    def _guesses(self, condition: ex.ClassExpression) -> Iterator[UsualCause]:
        match condition:
            case (
                ex.ObjectAllValuesFrom(role, _)
                | ex.ObjectMaxCardinality(_, role, _)
                | ex.ObjectComplementOf(ex.ObjectSomeValuesFrom(role, _))
                | ex.ObjectComplementOf(ex.ObjectHasValue(role, _))
            ):
                yield from self._no_closure(role)
            case ex.ObjectSomeValuesFrom(role, _) | ex.ObjectMinCardinality(1, role, _):
                yield from self._only_without_some(role)
            case ex.ObjectMinCardinality(_, role, _):
                yield from self._not_known_to_differ(role)
            case ex.ObjectComplementOf(ex.ObjectOneOf(others)):
                if isinstance(self._subject, ex.Individual):
                    yield _different([self._subject, *others])

    def _no_closure(self, role: _Role) -> Iterator[UsualCause]:
        if not (fillers := self._fillers(role)):
            return
        individuals = tuple(each for each in fillers if isinstance(each, ex.Individual))
        cases = [each for each in fillers if isinstance(each, ex.ClassExpression)]
        cases += [ex.ObjectOneOf(individuals)] if individuals else []
        closure = cases[0] if len(cases) == 1 else ex.ObjectUnionOf(tuple(cases))
        words = (
            *("There is no closure axiom. What is stated of ", self._subject, " for ", role),
            *(" is ", *_some_of(fillers), ", but not that this is all."),
            " OWL assumes an open world, so there may be more.",
        )
        yield UsualCause(words, membership(self._subject, ex.ObjectAllValuesFrom(role, closure)))

    def _only_without_some(self, role: _Role) -> Iterator[UsualCause]:
        for each in self._stated():
            if isinstance(each, ex.ObjectAllValuesFrom) and each.property is role:
                words = (
                    *("There is an 'only' without a 'some'. That ", self._subject, " is ", each),
                    " is also true where there is none at all.",
                )
                some = ex.ObjectSomeValuesFrom(role, each.filler)
                if not self._entails(
                    membership(self._subject, ex.ObjectSomeValuesFrom(role, THING))
                ):
                    yield UsualCause(words, membership(self._subject, some))

    def _not_known_to_differ(self, role: _Role) -> Iterator[UsualCause]:
        fillers = self._fillers(role)
        individuals = [each for each in fillers if isinstance(each, ex.Individual)]
        classes = [each for each in fillers if isinstance(each, ex.ClassExpression)]
        if len(individuals) > 1:
            yield _different(individuals)
        if len(classes) > 1:
            words = (*_some_of(classes), " are not known to be disjoint, so one thing may be all.")
            yield UsualCause(words, ax.DisjointClasses(tuple(classes)))

    def _fillers(self, role: _Role) -> list[_Filler]:
        """What the subject is stated to be related to, by this property or by one below it."""
        found: set[_Filler] = set()
        for each in self._stated():
            match each:
                case (
                    ex.ObjectSomeValuesFrom(own, filler)
                    | ex.ObjectHasValue(own, filler)
                    | ex.ObjectMinCardinality(_, own, filler)
                    | ex.ObjectExactCardinality(_, own, filler)
                ) if own is role or self._entails(ax.SubObjectPropertyOf(own, role)):
                    found.add(filler)
        # What a parent says more vaguely would let in too much.
        vague = {
            general
            for general in found
            for specific in found
            if isinstance(general, ex.ClassExpression) and specific is not general
            if self._entails(membership(specific, general))
            if isinstance(specific, ex.Individual)
            or not self._entails(membership(general, specific))
        }
        return sorted(found - vague, key=sort_key)

    def _stated(self) -> list[ex.ClassExpression]:
        """The conjuncts that are stated of the subject, and of the classes stated above it."""
        subject = self._subject
        found = [] if isinstance(subject, ex.Individual) else conjuncts(subject)
        for axiom in self._axioms_using(subject) if isinstance(subject, ex.NamedIndividual) else ():
            if isinstance(axiom, ax.ClassAssertion) and axiom.individual is subject:
                found += conjuncts(axiom.type)
            elif isinstance(axiom, ax.ObjectPropertyAssertion):
                role, source, value = axiom.fields
                role, other = (role, value) if source is subject else (ex.inverse_of(role), source)
                found.append(ex.ObjectHasValue(role, other))
        for each in found:
            for axiom in self._axioms_using(each) if isinstance(each, ex.Class) else ():
                above: tuple[ex.ClassExpression, ...] = ()
                if isinstance(axiom, ax.SubClassOf) and axiom.sub is each:
                    above = (axiom.sup,)
                elif isinstance(axiom, ax.EquivalentClasses) and each in axiom.operands:
                    above = axiom.operands
                found += [part for sup in above for part in conjuncts(sup) if part not in found]
        return found

    def _entails(self, goal: ax.LogicalAxiom) -> bool:
        return bool(self._reasoner.entails(goal, self._budget).entailed)


def _bounds(condition: ex.ClassExpression) -> list[ex.ClassExpression]:
    """An exact number is two conditions, which fail for different reasons."""
    if isinstance(condition, ex.ObjectExactCardinality):
        return [
            each(*condition.fields) for each in (ex.ObjectMinCardinality, ex.ObjectMaxCardinality)
        ]
    return [condition]


def _primitive(
    subject: Subject, target: ex.ClassExpression, checklist: Checklist
) -> Iterator[UsualCause]:
    """A class with only a parent would, once defined, be the same as that parent."""
    parts = tuple(each.expression for each in checklist.conditions)
    is_met = all(each.status is Status.MET for each in checklist.conditions)
    if checklist.is_primitive and is_met and not all(isinstance(e, ex.Class) for e in parts):
        words = (
            *(target, " is a primitive class, where a defined one may be meant. ", subject),
            " meets all its conditions, but SubClassOf does not say that they are enough.",
        )
        definition = parts[0] if len(parts) == 1 else ex.ObjectIntersectionOf(parts)
        yield UsualCause(words, ax.EquivalentClasses((target, definition)))


def _different(individuals: list[ex.Individual]) -> UsualCause:
    words = (
        *(*_some_of(individuals), " are not known to be different individuals."),
        " In OWL, several names may stand for one thing.",
    )
    return UsualCause(words, ax.DifferentIndividuals(tuple(individuals)))


def _some_of(terms: Sequence[_Filler]) -> Sentence:
    names: list[Sentence] = [(each,) for each in terms]
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED:] = [(f"{len(names) - _MOST_NAMED:,} more",)]
    return listed(names)
