"""The findings about the tests of owl-lsp.toml."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import Finding, Test, subject_of
from owl_lsp.ide.diagnostics.report import Target
from owl_lsp.reasoning.answers import Answer
from owl_lsp.reasoning.reasoner import Reasoner

_CODE = "failed-test"
_SECONDS_FOR_SUGGESTIONS = 0.5
_MOST_WITH_SUGGESTIONS = 5


def failed_tests(context: Context, budget: Budget) -> Iterator[Finding]:
    missing = 0
    for done, test in enumerate(context.tests if context.policy.is_on(_CODE) else ()):
        budget.report("Running tests", done, len(context.tests))
        try:
            answer = _entails(context.reasoner, test, budget)
            if answer.entailed and not test.entailed:
                yield _unwanted(context.reasoner, test, answer, budget)
            elif test.entailed and not answer.entailed:
                missing += 1
                seconds = _SECONDS_FOR_SUGGESTIONS * (missing <= _MOST_WITH_SUGGESTIONS)
                yield _missing(context, test, budget.within(seconds))
        except UndecidedError as error:
            yield context.undecided(("whether the test ", test.axiom, " passes"), str(error), test)


def _entails(reasoner: Reasoner, test: Test, budget: Budget) -> Answer:
    """An anonymous individual in a test means "something"."""
    answer = Answer(True)
    for goal in Reasoner.existential_goals([test.axiom]):
        entailed, trace, reason = reasoner.entails(goal, budget)
        if entailed is None:
            raise UndecidedError(reason)
        if not entailed:
            return Answer(False)
        answer = Answer(True, trace)
    return answer


def _unwanted(reasoner: Reasoner, test: Test, answer: Answer, budget: Budget) -> Finding:
    headline = ("Test failed: ", test.axiom, " must not be entailed, but is")
    finding = Finding(_CODE, "not " + subject_of(test.axiom), headline, (test,))
    for goal in Reasoner.existential_goals([test.axiom])[-1:]:
        justification = frozenset(reasoner.justify(goal, answer.trace, budget))
        finding = finding._replace(target=Target(goal), justifications=(justification,))
    return finding


def _missing(context: Context, test: Test, budget: Budget) -> Finding:
    from owl_lsp.ide.inquiry import suggestions_for

    headline = ("Test failed: ", test.axiom, " must be entailed, but is not")
    notes = tuple(
        (test, ("It would follow from ", axiom))
        for axiom in suggestions_for(context.reasoner, test.axiom, budget)[:3]
    )
    return Finding(_CODE, subject_of(test.axiom), headline, (test,), notes=notes)
