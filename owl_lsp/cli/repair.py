"""`owl-lsp repair`. Its text is a patch, with the reasons in comments before the diff."""

from __future__ import annotations

import codecs
import difflib
import re
import secrets
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path

from owl_lsp.cli.common import open_job
from owl_lsp.cli.output.excerpts import Excerpts
from owl_lsp.cli.output.terminal import Style, Terminal, harmless
from owl_lsp.cli.status import ExitStatus
from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.batch.results.repair import RepairResult
from owl_lsp.ide.errors import OwlLspError
from owl_lsp.ide.presentation.views import PlanView
from owl_lsp.workspace.vfs.reading import read_bytes
from owl_lsp.workspace.vfs.writing import exact_texts

_MOST_LOSSES = 5
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_WORKFLOW_COMMAND = re.compile(r"(?:^|\r)\s*::|##\[", re.MULTILINE)
_STYLES = {"+": Style.GREEN, "-": Style.RED, "@": Style.CYAN}


def run(arguments: Namespace, terminal: Terminal) -> ExitStatus:
    if arguments.save_answers and not arguments.interactive:
        raise OwlLspError("--save-answers needs --interactive.")
    job = open_job(arguments, terminal)
    if not arguments.interactive:
        plan = job.plan(arguments.only, arguments.roots, arguments.keep, arguments.remove)
        return _deliver(job, plan, arguments, terminal)
    from owl_lsp.cli.interview import Interview

    interview = Interview(job, arguments, terminal)
    status = _deliver(job, interview.plan(), arguments, terminal)
    interview.save_answers()
    return status


def _deliver(job: Job, plan: PlanView, arguments: Namespace, terminal: Terminal) -> ExitStatus:
    # The diff needs the old text. It is printed last, so that a closed pipe cannot stop the write.
    diff = list(_diff(job, plan)) if arguments.format == "text" else []
    written = arguments.write and job.write(plan)
    if arguments.format == "json":
        terminal.print_json(RepairResult.of(job, plan, written=written))
        return ExitStatus.of(plan.repairs)
    comments = [*_reasons(job, plan, terminal), *_last_word(job, plan, arguments.write)]
    terminal.print(f"# {line}".rstrip() for line in comments)
    if terminal.is_interactive:
        lines = (line.rstrip("\r\n").expandtabs() for line in diff)
        terminal.print(terminal.paint(line, _STYLES.get(line[:1])) for line in lines)
    else:
        terminal.print_exactly(_without_commands("".join(diff)))
    return ExitStatus.of(plan.repairs)


def _reasons(job: Job, plan: PlanView, terminal: Terminal) -> Iterator[str]:
    paint = terminal.paint
    for number, change in enumerate(plan.changes, 1):
        at = change.old.location
        yield paint(f"{number}. {change.title}" + (f" ({job.place_of(at)})" if at else ""))
        yield paint(f"     why: {change.reason}")
        yield from _losses(change.lost, terminal)
    shown = {text for change in plan.changes for text in change.lost}
    if joint := [text for text in plan.lost if text not in shown]:
        yield "Beyond that, the plan as a whole:"
        yield from _losses(joint, terminal)
    if plan.changes:
        yield ""
    yield paint(plan.summary, Style.BOLD)
    yield from Excerpts(job, terminal).axioms(plan.blocked_by)
    if plan.upstream_report:
        yield from ("", "For the tracker of that project:")
        yield from (paint(f"  {line}") for line in plan.upstream_report.split("\n"))
        yield ""


def _losses(lost: Sequence[str], terminal: Terminal) -> Iterator[str]:
    yield from (terminal.paint(f"     loses: {text}") for text in lost[:_MOST_LOSSES])
    if rest := len(lost[_MOST_LOSSES:]):
        yield f"     and {rest:,} more"


def _last_word(job: Job, plan: PlanView, write: bool) -> Iterator[str]:
    if plan.edits and plan.repairs:
        files = harmless(", ".join(map(job.path_of, plan.edits)))
        yield f"Written: {files}" if write else "Nothing is written without --write."
    elif write and not plan.repairs:
        yield "Nothing was written, since this is no full repair."


def _diff(job: Job, plan: PlanView) -> Iterator[str]:
    for uri, edits in plan.edits.items():
        old, new = exact_texts(job.workspace, uri, edits)
        path = Path(job.path_of(uri, as_given=False))
        names = [f"{'' if path.is_absolute() else side}{path.as_posix()}" for side in ("a/", "b/")]
        # Only a line feed ends a line for `patch`, and only a tab ends a name with spaces.
        names = [name + "\t" * (" " in name) for name in names]
        mark = _byte_order_mark(path)
        texts = _LINE.findall(mark + old), _LINE.findall(mark + new)
        for line in difflib.unified_diff(*texts, names[0], names[1]):
            if line.endswith("\n"):
                yield line
            else:
                yield from (line + "\n", "\\ No newline at end of file\n")


def _without_commands(diff: str) -> str:
    """A patch cannot escape what it quotes, but it may have other lines around it."""
    if not _WORKFLOW_COMMAND.search(diff):
        return diff
    token = secrets.token_hex(16)
    return f"::stop-commands::{token}\n{diff}::{token}::\n"


def _byte_order_mark(path: Path) -> str:
    """For `patch` it is part of the first line."""
    return "\ufeff" * (read_bytes(path, len(codecs.BOM_UTF8)) == codecs.BOM_UTF8)
