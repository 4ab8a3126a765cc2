"""What `classify`, `query` and `diff` have in common."""

from __future__ import annotations

import shlex
from argparse import Namespace

from owl_lsp.cli.common import inputs_of
from owl_lsp.cli.output.terminal import Terminal
from owl_lsp.cli.status import ExitStatus
from owl_lsp.ide.batch.job import Inputs, Job
from owl_lsp.ide.inferences.wording import INCONSISTENT
from owl_lsp.ide.options import Options


def inputs_for_inferences(arguments: Namespace, terminal: Terminal) -> Inputs:
    return inputs_of(arguments, terminal, Options(expects_edits=False))


def open_for_inferences(arguments: Namespace, terminal: Terminal) -> Job:
    job = Job(arguments.file, inputs_for_inferences(arguments, terminal))
    warn_of_what_is_left_out(job, terminal)
    return job


def warn_of_what_is_left_out(job: Job, terminal: Terminal) -> None:
    for problem in job.reading_problems():
        terminal.tell(f"warning: {job.place_of(problem.location)}: {problem.message}")
    if count := len(job.analysis.context.reasoner.ignored_axioms):
        axioms = "1 axiom is" if count == 1 else f"{count:,} axioms are"
        terminal.tell(f"warning: {axioms} not reasoned with: `owl-lsp check` says why")


def inconsistency_advice(job: Job) -> str:
    return (
        f"{INCONSISTENT} To see why, run: owl-lsp explain {shlex.quote(job.file)} --inconsistency"
    )


def tell_why(reason: str, consistent: bool | None, job: Job, terminal: Terminal) -> None:
    """Ends a text with what there is to say about it."""
    if consistent is False:
        reason = inconsistency_advice(job)
    if reason:
        terminal.print([terminal.paint(reason)])


def status_of(consistent: bool | None, complete: bool) -> ExitStatus:
    if consistent is False:
        return ExitStatus.FAILED
    return ExitStatus.FINE if complete else ExitStatus.UNDECIDED
