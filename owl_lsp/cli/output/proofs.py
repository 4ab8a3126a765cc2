"""A proof as an indented tree for a terminal."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.cli.output.terminal import Style, Terminal
from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.presentation.proofs import ProofView


def proof_lines(job: Job, terminal: Terminal, proof: ProofView) -> Iterator[str]:
    """Each statement stands above its premises. A stated axiom has its place."""
    paint = terminal.paint
    for line in proof.lines():
        step, at = line.step, line.step.axiom.location
        # A line must not start with a label, which could pose as a workflow command.
        text = "  " * (line.depth + 1) + paint("- " if step.is_stated else "= ", Style.BLUE)
        text += paint(step.sentence, None if step.is_stated else Style.BOLD) + line.remark
        if at:
            text += "   " + paint(job.place_of(at), Style.BLUE)
        yield text + paint(step.axiom.remark, Style.YELLOW if step.axiom.is_new else None)
