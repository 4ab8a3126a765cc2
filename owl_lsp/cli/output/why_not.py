"""Why an axiom is not entailed, for a terminal and as Markdown."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.cli.output.terminal import Terminal
from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.presentation.markup import Markup, Run
from owl_lsp.ide.presentation.why_not import WhyNot


def why_not_text(job: Job, why_not: WhyNot, terminal: Terminal) -> Iterator[str]:
    """No line starts with a label, which could pose as a workflow command."""
    lines = _markup(job, why_not).lines
    for number, (runs, depth) in enumerate(lines):
        yield ("= " if depth is None else "  " * depth + "  - ") + terminal.runs(runs)
        if number + 1 == len(lines) or (depth is not None and lines[number + 1].depth is None):
            yield ""


def why_not_markdown(job: Job, why_not: WhyNot) -> Iterator[str]:
    if text := _markup(job, why_not).to_markdown():
        yield text + "\n"


def _markup(job: Job, why_not: WhyNot) -> Markup:
    return why_not.citing(lambda at: Run(job.place_of(at)))
