"""`owl-lsp repair --interactive`. Questions go to standard error, and answers come from input."""

from __future__ import annotations

import sys
from argparse import Namespace

from owl_lsp.algorithms.budget import Budget
from owl_lsp.cli.output.terminal import Terminal, harmless
from owl_lsp.ide.batch.job import DEFAULT_TIMEOUT, Job
from owl_lsp.ide.errors import OwlLspError
from owl_lsp.ide.presentation.views import PlanView
from owl_lsp.ide.presentation.words import counted
from owl_lsp.ide.repairs.questions import Answer, next_step, plan_so_far, saved_answers
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.replacing import write_file
from owl_lsp.workspace.vfs.writing import WriteError, write_edits

_CHOICES = ("yes", "no", "skip", "quit")
_MEANINGS = {"yes": True, "no": False, "skip": None}


class Interview:
    """The questions and answers of one run.

    Invariant: the time limit holds for each step, so that the user's thinking uses none of it.
    """

    def __init__(self, job: Job, arguments: Namespace, terminal: Terminal) -> None:
        self._job = job
        self._arguments = arguments
        self._terminal = terminal
        self._answers: list[Answer] = []

    def plan(self) -> PlanView:
        """Asks until one diagnosis is left, or until the user quits or the input ends."""
        job, arguments, answers = self._job, self._arguments, self._answers
        scope, keep, remove = job.repair_request(
            arguments.only, arguments.roots, arguments.keep, arguments.remove
        )
        context = job.analysis.context
        while True:
            step = next_step(context, scope, answers, self._budget(), keep, remove)
            if isinstance(step, PlanView):
                return step
            place = f" ({job.place_of(step.location)})" if step.location else ""
            self._terminal.tell(f"question {len(answers) + 1} is about {step.statement}{place}")
            choice = _ask(step.text, _CHOICES)
            if choice in (None, "quit"):
                return plan_so_far(context, scope, answers, self._budget(), keep, remove)
            answers.append(Answer(step.axiom, _MEANINGS[choice]))

    def save_answers(self) -> None:
        """With --save-answers, or if the user at a terminal wants it."""
        if all(answer.holds is None for answer in self._answers):
            return
        question = "Save the answers as tests in owl-lsp.toml?"
        if not (
            self._arguments.save_answers
            or (sys.stdin.isatty() and _ask(question, _CHOICES[:2]) == "yes")
        ):
            return
        job = self._job
        saved = saved_answers(job.analysis.context, self._answers)
        path = uris.to_path(saved.uri)
        try:
            if saved.added and saved.old_text is not None:
                write_edits(job.workspace, {saved.uri: [saved.edit]})
            elif saved.added and path:
                write_file(path, saved.text.encode())
        except WriteError as error:
            raise OwlLspError(str(error)) from None
        self._terminal.tell(f"added {counted(saved.added, 'test')} to {job.path_of(saved.uri)}")

    def _budget(self) -> Budget:
        seconds = self._arguments.timeout
        if seconds is None:
            seconds = self._job.project.config.timeout or DEFAULT_TIMEOUT
        return Budget(seconds, progress=self._terminal.progress)


def _ask(question: str, choices: tuple[str, ...]) -> str | None:
    """Any start of a choice picks it. None says that the input has ended."""
    while True:
        print(f"{harmless(question)} [{'/'.join(choices)}] ", end="", file=sys.stderr, flush=True)
        try:
            line = sys.stdin.readline() if sys.stdin else ""
        except UnicodeDecodeError:
            line = "?"
        if not (line and sys.stdin.isatty()):
            print(file=sys.stderr)
        if not line:
            return None
        typed = line.strip().lower()
        if picked := [each for each in choices if typed and each.startswith(typed)]:
            return picked[0]
