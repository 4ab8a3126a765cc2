"""Derived subsumptions, each with the premises that a reader is shown for it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import Any, NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import Term, sort_key
from owl_lsp.model.vocabulary import NOTHING, THING


class Rule(Enum):
    """The kind of a step. The value is what a reader is told, where a word helps."""

    SUBSUMPTION = ""
    DEFINITION = "by the definition"
    CONJUNCTION = "taken together"
    CONTRADICTION = "these contradict each other"
    VALUE = "by what is known of the value"
    IMPOSSIBLE_VALUE = "the value cannot exist"
    RESTRICTION = "the restriction holds for every value"
    PROPERTY = "by the hierarchy of properties"
    CHAIN = "along the chain of properties"
    ONE_VALUE = "there is at most one value"
    COUNTING = "there would be too many values"
    DIFFERENT_VALUES = "these values cannot be the same"
    CASES = "in each case"
    ANYTHING = "anything follows from a contradiction"
    REASONER = "from all of these"


class Stated(NamedTuple):
    """An axiom of the justification. `leaves` has its one bit."""

    axiom: ax.LogicalAxiom
    leaves: int
    size: int = 1


class Fact:
    """Whatever is in all of `subject` is in `expression`.

    Invariant: the statements of `premises` entail this. A fact with one premise at most is no
    step of its own: whatever uses it takes that premise instead.
    """

    __slots__ = ("expression", "leaves", "premises", "rule", "size", "subject")

    def __init__(
        self,
        subject: frozenset[ex.ClassExpression],
        expression: ex.ClassExpression,
        rule: Rule,
        premises: tuple[Premise, ...],
    ) -> None:
        self.subject = subject
        self.expression = expression
        self.rule = rule
        self.premises = premises
        self.size: int = len(premises) > 1
        """The number of lines in its proof."""
        self.leaves: int = 0
        """The axioms of the justification that it rests on, as bits."""
        for premise in premises:
            self.size += premise.size
            self.leaves |= premise.leaves

    @property
    def axiom(self) -> ax.LogicalAxiom:
        """In the form in which a person would state it."""
        operands = sorted(self.subject, key=sort_key)
        if not operands:
            return _about_everything(self.expression)
        if len(operands) == 1 and (individual := individual_of(operands[0])):
            return _about_individual(individual, self.expression)
        if len(operands) == 2 and self.expression is NOTHING:
            return ax.DisjointClasses(tuple(operands))
        return ax.SubClassOf(conjunction(operands), self.expression)


class PropertyFact(Fact):
    """An inclusion of properties, which serves as a lemma where the reasoner takes a step."""

    __slots__ = ("_axiom",)

    def __init__(self, sub: Term, sup: Term, premises: tuple[Premise, ...]) -> None:
        super().__init__(frozenset(), THING, Rule.PROPERTY, premises)
        kind: Any = ax.SubDataPropertyOf if type(sub) is ex.DataProperty else ax.SubObjectPropertyOf
        self._axiom: ax.LogicalAxiom = kind(sub, sup)

    @property
    def axiom(self) -> ax.LogicalAxiom:
        return self._axiom


Premise = Fact | Stated


def infer(
    subject: frozenset[ex.ClassExpression],
    expression: ex.ClassExpression,
    rule: Rule,
    grounds: Sequence[Premise],
) -> Fact:
    """Where one of the grounds rests on all that the others do, the step merges with its step."""
    premises: dict[Premise, None] = {}
    derived = None
    for ground in grounds:
        if isinstance(ground, Stated):
            premises[ground] = None
        elif len(ground.premises) == 1:
            premises[ground.premises[0]] = None
        elif ground.premises:
            premises[ground] = None
            derived = ground
    if derived and all(each is derived or each in derived.premises for each in premises):
        is_decisive = rule is Rule.CONTRADICTION or rule is Rule.COUNTING
        return Fact(subject, expression, rule if is_decisive else derived.rule, derived.premises)
    return Fact(subject, expression, rule, tuple(premises))


def conjunction(operands: Iterable[ex.ClassExpression]) -> ex.ClassExpression:
    distinct = tuple(dict.fromkeys(operands))
    return ex.ObjectIntersectionOf(distinct) if distinct[1:] else next(iter(distinct), THING)


def conjuncts(expression: ex.ClassExpression) -> list[ex.ClassExpression]:
    if isinstance(expression, ex.ObjectIntersectionOf):
        operands = sorted(expression.operands, key=sort_key)
        return [each for operand in operands for each in conjuncts(operand)]
    return [] if expression is THING else [expression]


def individual_of(expression: ex.ClassExpression) -> ex.Individual | None:
    is_nominal = isinstance(expression, ex.ObjectOneOf) and len(expression.individuals) == 1
    return expression.fields[0][0] if is_nominal else None


def _about_everything(expression: ex.ClassExpression) -> ax.LogicalAxiom:
    match expression:
        case ex.ObjectAllValuesFrom(ex.ObjectInverseOf(role), domain):
            return ax.ObjectPropertyDomain(role, domain)
        case ex.ObjectAllValuesFrom(role, values):
            return ax.ObjectPropertyRange(role, values)
        case ex.DataAllValuesFrom(attribute, literals):
            return ax.DataPropertyRange(attribute, literals)
        case ex.ObjectMaxCardinality(1, role, filler) if filler is THING:
            return ax.FunctionalObjectProperty(role)
    return ax.SubClassOf(THING, expression)


def _about_individual(subject: ex.Individual, expression: ex.ClassExpression) -> ax.LogicalAxiom:
    if same := individual_of(expression):
        return ax.SameIndividual((subject, same))
    match expression:
        case ex.ObjectSomeValuesFrom(role, filler) if value := individual_of(filler):
            return _relating(role, subject, value)
        case ex.ObjectHasValue(role, other):
            return _relating(role, subject, other)
        case ex.DataHasValue(attribute, literal):
            return ax.DataPropertyAssertion(attribute, subject, literal)
    return ax.ClassAssertion(expression, subject)


def _relating(
    role: ex.ObjectPropertyExpression, subject: ex.Individual, value: ex.Individual
) -> ax.LogicalAxiom:
    if isinstance(role, ex.ObjectInverseOf):
        return ax.ObjectPropertyAssertion(role.property, value, subject)
    return ax.ObjectPropertyAssertion(role, subject, value)
