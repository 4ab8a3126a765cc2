"""What the commands that reason have in common."""

from __future__ import annotations

from argparse import Namespace

from owl_lsp.cli.output.terminal import Terminal
from owl_lsp.ide.batch.job import Inputs, Job
from owl_lsp.ide.options import Options


def inputs_of(arguments: Namespace, terminal: Terminal, options: Options | None = None) -> Inputs:
    options = (options or Options())._replace(engine=arguments.engine, java=arguments.java)
    return Inputs(
        arguments.with_files,
        arguments.mappings,
        arguments.timeout,
        options,
        terminal.progress,
        getattr(arguments, "since", None),
    )


def open_job(arguments: Namespace, terminal: Terminal) -> Job:
    """For a command that prints no diagnostics, and so must warn of what it could not read."""
    job = Job(arguments.file, inputs_of(arguments, terminal))
    for problem in job.reading_problems():
        terminal.tell(f"warning: {job.place_of(problem.location)}: {problem.message}")
    return job
