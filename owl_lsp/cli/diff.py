"""`owl-lsp diff`."""

from __future__ import annotations

from argparse import Namespace

from owl_lsp.cli.inferences import inputs_for_inferences, status_of, warn_of_what_is_left_out
from owl_lsp.cli.output.terminal import Terminal
from owl_lsp.cli.status import ExitStatus
from owl_lsp.ide.batch.inferences import Comparison
from owl_lsp.ide.batch.job import Job


def run(arguments: Namespace, terminal: Terminal) -> ExitStatus:
    inputs = inputs_for_inferences(arguments, terminal)
    job = Job(arguments.file, inputs)
    warn_of_what_is_left_out(job, terminal)
    comparison = Comparison(job, inputs, arguments.against)
    _warn_of_the_old_version(comparison, terminal)
    view = comparison.view
    if arguments.format == "json":
        from owl_lsp.ide.batch.results.diff import DiffResult

        terminal.print_json(result := DiffResult.of(comparison, explain=arguments.explain))
        complete = result.complete
    else:
        from owl_lsp.cli.output.diff_formats import MarkdownDiff, TextDiff

        layout = MarkdownDiff if arguments.format == "markdown" else TextDiff
        report = layout(comparison, terminal, explain=arguments.explain)
        terminal.print(report.lines())
        complete = view.complete and report.is_explained
    if view.was_consistent is False or (arguments.exit_code and (view.gained or view.lost)):
        return ExitStatus.FAILED
    return status_of(view.consistent, complete)


def _warn_of_the_old_version(comparison: Comparison, terminal: Terminal) -> None:
    """What could not be read there shows as a gain, so users must know of it."""
    job, old = comparison.job, comparison.baseline.old_project
    known = {(code, message) for code, message, _ in job.project.problems}
    problems = [
        each
        for each in (old.problems if old else ())
        if each.code in ("syntax", "unresolved-import") and (each.code, each.message) not in known
    ]
    for _, message, location in problems[:3]:
        terminal.tell(f"warning: in {comparison.view.since}, {job.place_of(location)}: {message}")
