"""What it takes to be in a class, and which of that a subject is known to meet."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.structure import sort_key
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.sandbox import ReasonerView

Subject = ex.ClassExpression | ex.Individual
AxiomsUsing = Callable[[ex.Entity], Iterable[ax.Axiom]]

_DEEPEST = 2
_MOST_DEFINITIONS, _MOST_CONDITIONS = 4, 30


class Status(Enum):
    """Whether a subject is known to meet a condition."""

    MET = auto()
    UNMET = auto()
    UNDECIDED = auto()


class Condition(NamedTuple):
    """One conjunct. If it is an unmet class with a definition, `parts` are that definition's."""

    expression: ex.ClassExpression
    status: Status
    parts: Sequence[Condition] = ()


class Checklist(NamedTuple):
    """The conditions for being in a class. They are enough for that only if it is defined."""

    conditions: Sequence[Condition]
    definition: ax.LogicalAxiom | None = None
    """The axiom that they come from, if the class is a name."""
    is_primitive: bool = False

    def unmet(self) -> Iterator[Condition]:
        """Those that have no parts."""
        pending = list(self.conditions)
        for each in pending:
            pending += each.parts
            if each.status is Status.UNMET and not each.parts:
                yield each


def membership(subject: Subject, expression: ex.ClassExpression) -> ax.LogicalAxiom:
    if isinstance(subject, ex.Individual):
        return ax.ClassAssertion(expression, subject)
    return ax.SubClassOf(subject, expression)


def conjuncts(expression: ex.ClassExpression) -> list[ex.ClassExpression]:
    if isinstance(expression, ex.ObjectIntersectionOf):
        return [part for each in expression.operands for part in conjuncts(each)]
    return [] if expression is THING else [expression]


class Conditions:
    """Tests one subject against the definitions of classes.

    Invariant: a condition is met only if the reasoner says that it is entailed.
    """

    def __init__(
        self, reasoner: ReasonerView, axioms_using: AxiomsUsing, subject: Subject, budget: Budget
    ) -> None:
        self._reasoner = reasoner
        self._axioms_using = axioms_using
        self._subject = subject
        self._budget = budget

    def checklist(self, target: ex.ClassExpression) -> Checklist:
        """For a class without a definition, it lists what is stated of all its members."""
        if not isinstance(target, ex.Class):
            return Checklist(self._tested(conjuncts(target), ()))
        if found := self._nearest_definition(target, ()):
            return found
        stated = (
            a.sup for a in self._about(target) if type(a) is ax.SubClassOf and a.sub is target
        )
        necessary = list({part: None for each in stated for part in conjuncts(each)})
        return Checklist(self._tested(necessary, None), is_primitive=True)

    def status(self, expression: ex.ClassExpression) -> Status:
        goal = membership(self._subject, expression)
        entailed = self._reasoner.entails(goal, self._budget).entailed
        return Status.UNDECIDED if entailed is None else Status.MET if entailed else Status.UNMET

    def _nearest_definition(self, named: ex.Class, path: Sequence[ex.Class]) -> Checklist | None:
        checklists = [
            Checklist(self._tested(conjuncts(expression), (*path, named)), axiom)
            for axiom, expression in list(self._definitions(named))[:_MOST_DEFINITIONS]
            if expression not in path
        ]
        return min(checklists, key=_distance, default=None)

    def _definitions(self, named: ex.Class) -> Iterator[tuple[ax.LogicalAxiom, ex.ClassExpression]]:
        for axiom in self._about(named):
            if isinstance(axiom, ax.EquivalentClasses) and named in axiom.operands:
                yield from ((axiom, each) for each in axiom.operands if each is not named)
            elif isinstance(axiom, ax.DisjointUnion) and axiom.union is named:
                yield axiom, ex.ObjectUnionOf(axiom.operands)
            elif isinstance(axiom, ax.SubClassOf) and not isinstance(axiom.sub, ex.Class):
                yield from [(axiom, axiom.sub)] if axiom.sup is named else ()

    def _tested(
        self, expressions: Sequence[ex.ClassExpression], path: Sequence[ex.Class] | None
    ) -> list[Condition]:
        """`path` has the classes whose definitions lead here. With None, none is unfolded."""
        conditions = []
        for each in sorted(expressions, key=sort_key)[:_MOST_CONDITIONS]:
            status, inner = self.status(each), None
            if status is Status.UNMET and isinstance(each, ex.Class) and path is not None:
                is_open = len(path) <= _DEEPEST and each not in path
                inner = self._nearest_definition(each, path) if is_open else None
            conditions.append(Condition(each, status, inner.conditions if inner else ()))
        return conditions

    def _about(self, named: ex.Class) -> list[ax.LogicalAxiom]:
        used = (each for each in self._axioms_using(named) if isinstance(each, ax.LogicalAxiom))
        return sorted((each for each in used if each in self._reasoner.axioms), key=sort_key)


def _distance(checklist: Checklist) -> tuple[int, int]:
    met = sum(each.status is Status.MET for each in checklist.conditions)
    return len(checklist.conditions) - met, -met
