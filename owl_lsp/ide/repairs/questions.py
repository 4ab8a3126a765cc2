"""Repair by questions. Each step is worked out anew from the answers so far."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import takewhile
from operator import eq
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.ide.context import Context
from owl_lsp.ide.errors import OwlLspError
from owl_lsp.ide.presentation.views import PlanView, Scope
from owl_lsp.ide.repairs.repairs import Repairs, subject_of
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.repair.interactive import diagnosis
from owl_lsp.repair.interactive.diagnosis import Answer
from owl_lsp.repair.interactive.questions import in_words
from owl_lsp.repair.results import Plan
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.render.term_text import render
from owl_lsp.syntax.source import Location, TextEdit, UnreadableError
from owl_lsp.workspace.config.appending import appended
from owl_lsp.workspace.config.settings import CONFIG_NAME
from owl_lsp.workspace.files import read_from_disk
from owl_lsp.workspace.names import NameProblem
from owl_lsp.workspace.vfs import uris

__all__ = ["Answer", "QuestionView", "SavedAnswers", "next_step", "plan_so_far", "saved_answers"]

Answers = Sequence[tuple[LogicalAxiom, bool | None]]


class QuestionView(NamedTuple):
    """A question for the user. Invariant: "yes" says that the axiom should hold."""

    axiom: LogicalAxiom
    text: str
    statement: str
    """The axiom in Manchester syntax."""
    location: Location | None
    """Where it is stated, unless it only follows from others."""
    suspects: int
    """How many axioms could still be the mistake in the fault that it is about."""


class SavedAnswers(NamedTuple):
    """An owl-lsp.toml with answers added as tests. Invariant: `edit` makes `text` of the old."""

    uri: str
    text: str
    old_text: str | None
    """None if the file has to be created."""
    edit: TextEdit
    added: int
    """How many tests are added. An answer that is a test already adds none."""


def next_step(
    context: Context,
    scope: Scope | Entity,
    answers: Answers,
    budget: Budget,
    keep: Iterable[LogicalAxiom] = (),
    remove: Iterable[LogicalAxiom] = (),
) -> QuestionView | PlanView:
    """The next question, or the plan once one diagnosis is left or nothing more can be asked."""
    repairs, given = Repairs(context, budget, keep, remove), [Answer(*each) for each in answers]
    try:
        step = diagnosis.next_step(
            context.reasoner, subject_of(scope), repairs.settings, given, budget
        )
    except UndecidedError as error:
        step = Plan(complete=False, reason=str(error))
    if isinstance(step, Plan):
        return repairs.view(step, scope)
    naming, [view] = context.naming.among([step.axiom]), context.views([step.axiom])
    text = naming.sentence(in_words(step.axiom, naming.name))
    return QuestionView(step.axiom, text, naming.text(step.axiom), view.location, step.suspects)


def plan_so_far(
    context: Context,
    scope: Scope | Entity,
    answers: Answers,
    budget: Budget,
    keep: Iterable[LogicalAxiom] = (),
    remove: Iterable[LogicalAxiom] = (),
) -> PlanView:
    """For a user who stops answering: the likeliest plan that the answers allow."""
    repairs, given = Repairs(context, budget, keep, remove), [Answer(*each) for each in answers]
    found = diagnosis.plan_so_far(
        context.reasoner, subject_of(scope), repairs.settings, given, budget
    )
    return repairs.view(found, scope)


def saved_answers(context: Context, answers: Answers) -> SavedAnswers:
    """It writes nothing. Raises `OwlLspError` if the file cannot take the tests."""
    project = context.project
    uri = project.config.uri or next(
        (f + CONFIG_NAME for f in uris.folders_above(project.root)), ""
    )
    if uris.to_path(uri) is None:
        raise OwlLspError("the answers can be saved only beside an ontology that is on disk.")
    known = {(test.axiom, test.entailed) for test in project.tests()}
    fresh = [each for each in dict(answers).items() if each not in known]
    count = 0
    try:
        old = read_from_disk(uri) if uris.exists(uri) else None
        new = old or ""
        for key, holds in (("entailed", True), ("not-entailed", False)):
            texts = (_as_test(context, axiom) for axiom, answer in fresh if answer is holds)
            tests = [each for each in texts if each]
            new, count = appended(new, "tests", key, tests), count + len(tests)
    except (UnreadableError, ValueError) as error:
        raise OwlLspError(f"the answers cannot be saved in {CONFIG_NAME}: {error}.") from None
    return SavedAnswers(uri, new, old, _difference(old or "", new), count)


def _as_test(context: Context, axiom: LogicalAxiom) -> str | None:
    """The most readable text that reads back as the axiom, if any does."""
    for text in (context.naming.text(axiom), render(axiom, Format.FUNCTIONAL)):
        with suppress(NameProblem):
            if context.project.parse_axiom(text) is axiom:
                return text
    return None


def _difference(old: str, new: str) -> TextEdit:
    """It replaces whole lines, so that it never parts a carriage return from its line feed."""
    before, after = old.splitlines(keepends=True), new.splitlines(keepends=True)
    head = _common_start(before, after)
    tail = _common_start(before[head:][::-1], after[head:][::-1])
    start, end = (sum(map(len, before[:count])) for count in (head, len(before) - tail))
    return TextEdit(LineIndex(old).span(start, end), "".join(after[head : len(after) - tail]))


def _common_start(one: Sequence[str], other: Sequence[str]) -> int:
    return sum(takewhile(bool, map(eq, one, other)))
