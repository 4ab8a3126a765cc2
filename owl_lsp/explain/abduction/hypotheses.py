"""Guesses at axioms that join what a subject is known to have to what a class asks for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import NOTHING, THING

_Told = dict[Term, list[ex.ClassExpression]]

_DEPTH = 3
_WIDTH = 60
_MOST_GUESSES = 120
_LIMITS = (ex.ObjectAllValuesFrom, ex.ObjectMaxCardinality, ex.ObjectExactCardinality)
_RESTRICTIONS = (
    ex.ObjectSomeValuesFrom,
    ex.ObjectAllValuesFrom,
    ex.ObjectHasValue,
    ex.ObjectCardinality,
)


class AbductiveHypotheses:
    """Axioms that could close the gap between a subject and a goal, by level.

    Level 0 is about the subject, level 1 about what it is related to, and so on.

    Invariant: no reasoner has checked them, so some may not help.
    """

    def __init__(
        self, axioms: Iterable[ax.LogicalAxiom], goal: ax.SubClassOf | ax.ClassAssertion
    ) -> None:
        self._necessary: _Told = defaultdict(list)
        self._sufficient: _Told = defaultdict(list)
        for axiom in axioms:
            self._read(axiom)
        self._subject, self._target = (
            goal.parts if isinstance(goal, ax.SubClassOf) else reversed(goal.parts)
        )
        self._had = _levels(self._subject, self._necessary)
        self._wanted = _levels(self._target, self._sufficient)

    def about_properties(self) -> list[ax.LogicalAxiom]:
        return _first(self._property_guesses())

    def about_classes(self) -> list[ax.LogicalAxiom]:
        return _first([*self._definitions(), *self._class_guesses()])

    def _read(self, axiom: ax.LogicalAxiom) -> None:
        match axiom:
            case ax.SubClassOf(sub, sup):
                self._necessary[sub].append(sup)
                if not isinstance(sub, ex.Class):
                    self._sufficient[sup].append(sub)
            case ax.EquivalentClasses(operands):
                for one, other in zip(operands, (*operands[1:], operands[0]), strict=True):
                    self._necessary[one].append(other)
                    self._sufficient[one].append(other)
            case ax.ClassAssertion(type, individual):
                self._necessary[individual].append(type)
            case ax.ObjectPropertyAssertion(property, subject, value):
                self._necessary[subject].append(ex.ObjectHasValue(property, value))

    def _property_guesses(self) -> Iterator[ax.LogicalAxiom]:
        for level, wanted in enumerate(self._wanted[:-1]):
            near, far = _properties(self._had[level]), _properties(self._had[level + 1])
            goals = _properties(wanted)
            yield from map(ax.TransitiveObjectProperty, goals)
            for term in wanted:
                if isinstance(term, _LIMITS) and term.property in near:
                    yield ax.FunctionalObjectProperty(term.property)
            for goal in goals:
                for other in near:
                    if other is not goal:
                        yield ax.SubObjectPropertyOf(other, goal)
                for other in far if goal in near else ():
                    if other is not goal:
                        yield ax.SubObjectPropertyOf(ex.ObjectPropertyChain((goal, other)), goal)

    def _definitions(self) -> Iterator[ax.LogicalAxiom]:
        """A class with only necessary conditions recognises nothing as its member."""
        for named in (term for level in self._wanted for term in level):
            if isinstance(named, ex.Class) and named not in self._sufficient:
                told = self._necessary.get(named, ())
                if not all(isinstance(each, ex.Class) for each in told):
                    whole = told[0] if len(told) == 1 else ex.ObjectIntersectionOf(tuple(told))
                    yield ax.EquivalentClasses((named, whole))

    def _class_guesses(self) -> Iterator[ax.LogicalAxiom]:
        holders = [self._subject]
        for had, wanted in zip(self._had, self._wanted, strict=True):
            for holder in holders:
                for term in wanted:
                    if term is not self._target and term is not holder:
                        yield from _statements(holder, term)
            holders = _fillers(had)


def _statements(holder: Term, wanted: Term) -> Iterator[ax.LogicalAxiom]:
    if not isinstance(wanted, ex.ClassExpression) or wanted in (THING, NOTHING):
        return
    if isinstance(wanted, ex.ObjectIntersectionOf | ex.ObjectUnionOf):
        return
    if isinstance(holder, ex.Individual):
        if isinstance(wanted, ex.ObjectHasValue):
            yield ax.ObjectPropertyAssertion(wanted.property, holder, wanted.value)
        else:
            yield ax.ClassAssertion(wanted, holder)
    elif isinstance(holder, ex.Class) and holder is not THING:
        if isinstance(wanted, ex.ObjectComplementOf):
            yield ax.DisjointClasses((holder, wanted.operand))
        else:
            yield ax.SubClassOf(holder, wanted)


def _levels(start: Term, told: _Told) -> list[list[Term]]:
    levels, starts = [], [start]
    for _ in range(_DEPTH):
        level = list(starts)
        for term in level:
            junction = isinstance(term, ex.ObjectIntersectionOf | ex.ObjectUnionOf)
            for each in term.parts if junction else told.get(term, ()):
                if each not in level and len(level) < _WIDTH:
                    level.append(each)
        levels.append(level)
        starts = _fillers(level)
    return levels


def _fillers(level: Iterable[Term]) -> list[Term]:
    return list({term.parts[1]: None for term in level if isinstance(term, _RESTRICTIONS)})


def _properties(level: Iterable[Term]) -> list[ex.ObjectPropertyExpression]:
    return list({term.property: None for term in level if isinstance(term, _RESTRICTIONS)})


def _first(guesses: Iterable[ax.LogicalAxiom]) -> list[ax.LogicalAxiom]:
    return list(islice(dict.fromkeys(guesses), _MOST_GUESSES))
