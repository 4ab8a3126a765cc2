"""Answers "why is this not inferred?", and offers the edits that would make it so."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.verbalization.sentence import Sentence, article, listed
from owl_lsp.explain.why_not.conditions import (
    Checklist,
    Condition,
    Conditions,
    Status,
    Subject,
    membership,
)
from owl_lsp.explain.why_not.counterexample import Element, counterexample
from owl_lsp.explain.why_not.usual_causes import UsualCause, UsualCauses
from owl_lsp.ide.context import Context
from owl_lsp.ide.inferences.additions import addition_edits
from owl_lsp.ide.inferences.justifying import explanation_of
from owl_lsp.ide.presentation.views import Action
from owl_lsp.ide.presentation.why_not import ConditionView, Statement, WhyNot
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.reasoning.sandbox import Sandbox

_SECONDS_FOR_EACH_PART = 5.0
_SECONDS_FOR_A_MODEL = 2.0
_IS_MET = {Status.MET: True, Status.UNMET: False, Status.UNDECIDED: None}


def answer_why_not(
    context: Context, goal: ax.LogicalAxiom, budget: Budget
) -> tuple[WhyNot | None, list[ax.LogicalAxiom]]:
    """For a goal that is not entailed. The axioms would each make it hold.

    A part that is not found in a few seconds is left out.
    """
    if misplaced := _class_as_individual(context, goal):
        return WhyNot(causes=(context.naming.sentence(misplaced),)), []
    question = _question(context, goal, budget)
    if question is None:
        return None, []
    return _Answering(context, goal, *question, budget).answer()


class _Answering:
    """The work on one question: why is the subject not known to be in the target?"""

    def __init__(
        self,
        context: Context,
        goal: ax.LogicalAxiom,
        subject: Subject,
        target: ex.ClassExpression,
        budget: Budget,
    ) -> None:
        self._context = context
        self._goal = goal
        self._subject = subject
        self._target = target
        self._budget = budget

    def answer(self) -> tuple[WhyNot, list[ax.LogicalAxiom]]:
        context, subject, target = self._context, self._subject, self._target
        if target is NOTHING:
            return WhyNot(counterexample=self._counterexample([])), []
        if contrary := self._contrary():
            return contrary, []
        using = context.project.axioms_using
        checklist = Conditions(context.reasoner, using, subject, self._share()).checklist(target)
        causes: list[UsualCause] = []
        with suppress(UndecidedError):
            guesser = UsualCauses(context.reasoner, using, subject, self._share())
            causes.extend(guesser.find(target, checklist))
        helpful = self._helpful([each.axiom for each in causes])
        is_joint = len(helpful) > 1
        singles = list(dict.fromkeys([*([] if is_joint else helpful), *self._suggestions()]))
        groups = [*([helpful] if is_joint else []), *([each] for each in singles)]
        unmet = [target, *(each.expression for each in checklist.unmet())]
        is_trivial = [each.expression for each in checklist.conditions] == [target]
        answer = WhyNot(
            None,
            "" if is_trivial else context.naming.sentence(self._introduction(checklist)),
            context.places.of(checklist.definition) if checklist.definition else None,
            () if is_trivial else tuple(self._conditions(checklist.conditions, 0)),
            tuple(map(context.naming.sentence, [*(e.sentence for e in causes), *self._converse()])),
            self._counterexample(unmet),
            context.views(helpful if is_joint else ()),
            tuple(filter(None, map(self._action, groups))),
        )
        return answer, singles

    def _contrary(self) -> WhyNot | None:
        subject, target, budget = self._subject, self._target, self._share()
        opposite = membership(subject, ex.ObjectComplementOf(target))
        words: Sentence = (subject, " cannot be in ", target)
        if isinstance(target, ex.ObjectComplementOf):
            opposite = membership(subject, target.operand)
            words = (opposite,)
        elif isinstance(subject, ex.ClassExpression):
            opposite = ax.DisjointClasses((subject, target))
            words = (subject, " and ", target, " are disjoint")
        if (explanation := explanation_of(self._context, opposite, budget)) is None:
            return None
        heading = self._context.naming.sentence(("The opposite holds: ", *words, "."))
        return WhyNot(explanation._replace(heading=heading))

    def _converse(self) -> Iterator[Sentence]:
        subject, target = self._subject, self._target
        if isinstance(subject, ex.Class) and isinstance(target, ex.Class) and subject is not THING:
            converse = ax.SubClassOf(target, subject)
            if self._context.reasoner.entails(converse, self._share()).entailed:
                yield "It holds the other way round: ", converse, "."

    def _introduction(self, checklist: Checklist) -> Sentence:
        subject, target = self._subject, self._target
        if not checklist.is_primitive:
            source = "the definition of " * (checklist.definition is not None)
            return "What ", subject, f" is known to meet of {source}", target
        opening = (target, " has no definition, so meeting conditions puts nothing in it")
        if not checklist.conditions:
            return opening
        return *opening, ". What ", subject, " is known to meet of all that is said of its members"

    def _conditions(self, conditions: Iterable[Condition], depth: int) -> Iterator[ConditionView]:
        for expression, status, parts in conditions:
            yield ConditionView(self._context.naming.text(expression), _IS_MET[status], depth)
            yield from self._conditions(parts, depth + 1)

    def _counterexample(self, unmet: Sequence[ex.ClassExpression]) -> tuple[Statement, ...]:
        """One that only restates the question is of no use."""
        goal, budget = membership(self._subject, self._target), self._share(_SECONDS_FOR_A_MODEL)
        with suppress(UndecidedError):
            element = counterexample(self._context.reasoner, goal, unmet, budget)
            if element and (element.neighbours or self._target is not NOTHING):
                if isinstance(self._subject, ex.Class) and self._subject is not THING:
                    element = element._replace(types=[self._subject])
                return tuple(self._statements(element, "", 0))
        return ()

    def _statements(self, element: Element, role: str, depth: int) -> Iterator[Statement]:
        naming = self._context.naming

        def members(classes: Sequence[ex.Class]) -> list[Sentence]:
            return [(article(naming.name(each)), each) for each in classes]

        words: Sentence = (element.name, ", which") if element.name else ("something that",)
        claims = [listed(members(element.types))] if element.types else []
        claims += [("not ", *each) for each in members(element.outside)]
        for number, claim in enumerate(claims):
            link = ", but " if number == 1 and element.types else ", and " if number else " is "
            words += (link, *claim)
        text = naming.sentence(words if claims else (element.name or "something",))
        yield Statement(f"{role} {text}".strip(), depth)
        for property, neighbour in element.neighbours:
            yield from self._statements(neighbour, naming.text(property), depth + 1)
        if element.more:
            yield Statement(f"and {element.more:,} more", depth + 1)

    def _helpful(self, axioms: list[ax.LogicalAxiom]) -> list[ax.LogicalAxiom]:
        """Those that the goal needs, if together they give it and make nothing unsatisfiable."""
        if not axioms:
            return []
        reasoner, budget = self._context.reasoner, self._share()
        before, sandbox = reasoner.coherence(budget), Sandbox(reasoner)
        sandbox.suppose((), axioms)
        after, answer = sandbox.coherence(budget), sandbox.entails(self._goal, budget)
        is_harmless = after.complete and after.unsatisfiable.keys() <= before.unsatisfiable.keys()
        is_in_profile = sandbox.ignored_axioms.keys() == reasoner.ignored_axioms.keys()
        with suppress(UndecidedError):
            if answer.entailed and after.consistent and is_harmless and is_in_profile:
                needed = sandbox.justify(self._goal, answer.trace, budget)
                return [each for each in axioms if each in needed]
        return []

    def _suggestions(self) -> list[ax.LogicalAxiom]:
        from owl_lsp.explain.abduction.why_not import why_not

        with suppress(UndecidedError):
            return [e.axiom for e in why_not(self._context.reasoner, self._goal, self._share())]
        return []

    def _action(self, axioms: Sequence[ax.LogicalAxiom]) -> Action | None:
        edits = addition_edits(self._context, axioms)
        title = self._context.naming.sentence(("Add ", *listed([(each,) for each in axioms])))
        return Action(title, edits) if edits else None

    def _share(self, seconds: float = _SECONDS_FOR_EACH_PART) -> Budget:
        return self._budget.within(seconds)


def _question(
    context: Context, goal: ax.LogicalAxiom, budget: Budget
) -> tuple[Subject, ex.ClassExpression] | None:
    """The goal, or a part of it that is missing, as a subject that is to be in a class."""
    match goal:
        case ax.SubClassOf(sub, sup):
            return sub, sup
        case ax.ClassAssertion(type, individual):
            return individual, type
        case ax.ObjectPropertyAssertion(role, individual, value):
            return individual, ex.ObjectHasValue(role, value)
        case ax.DifferentIndividuals((one, other)):
            return one, ex.ObjectComplementOf(ex.ObjectOneOf((other,)))
        case ax.DisjointClasses((first, second)):
            return first, ex.ObjectComplementOf(second)
        case ax.EquivalentClasses((first, second)):
            holds = context.reasoner.entails(ax.SubClassOf(first, second), budget).entailed
            return None if holds is None else (second, first) if holds else (first, second)
    return None


def _class_as_individual(context: Context, goal: ax.LogicalAxiom) -> Sentence | None:
    """OWL lets a class's name stand for an individual too, but nothing is known of that one."""
    for entity in ex.signature(goal):
        known, named = context.project.entities(entity.iri), ex.Class(entity.iri)
        if isinstance(entity, ex.NamedIndividual) and entity not in known and named in known:
            words = (named, " is a class, but stands here in the place of an individual.")
            if isinstance(goal, ax.ClassAssertion) and goal.individual is entity:
                return *words, " To ask about its members: ", ax.SubClassOf(named, goal.type)
            return *words, " To speak of its members, use SubClassOf and 'some'."
    return None
