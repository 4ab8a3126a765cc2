"""The `owl-lsp` command: runs a subcommand, and turns whatever goes wrong into one line."""

from __future__ import annotations

import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from owl_lsp.cli.arguments import parse_arguments
from owl_lsp.cli.memory import MemoryReserve, report_unraisable
from owl_lsp.cli.status import ExitStatus
from owl_lsp.ide.errors import AbandonedError, OwlLspError
from owl_lsp.ide.tuning import tune_interpreter

_DEBUG = "OWL_LSP_DEBUG"


def main() -> NoReturn:
    arguments = parse_arguments(sys.argv[1:])
    tune_interpreter(is_short_lived=arguments.command != "serve")
    if arguments.command == "serve":
        from owl_lsp.server.main import serve

        serve()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A program that reads a pipe expects UTF-8, whatever the machine's code page is.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    sys.unraisablehook = report_unraisable
    status = _run(arguments)
    with suppress(OSError):
        sys.stderr.flush()
    # Freeing a large ontology object by object would take a good share of the whole run.
    os._exit(status)


def run(arguments: Sequence[str]) -> int:
    """Any command but `serve`, within this process."""
    return _run(parse_arguments(arguments))


def _run(arguments: Namespace) -> int:
    memory = MemoryReserve()
    try:
        return _run_command(arguments)
    except KeyboardInterrupt:
        return _fail("interrupted", ExitStatus.INTERRUPTED)
    except BrokenPipeError:
        return ExitStatus.PIPE_CLOSED
    except Exception as error:
        if not memory.is_exhausted_by(error):
            return _fail(_described(error), ExitStatus.UNUSABLE)
    # Only here are the frames let go that hold the memory.
    return _fail("out of memory, so nothing is decided", ExitStatus.UNDECIDED)


def _run_command(arguments: Namespace) -> int:
    from owl_lsp.cli.output.terminal import Terminal

    with Terminal() as terminal:
        try:
            return int(import_module(f"owl_lsp.cli.{arguments.command}").run(arguments, terminal))
        except AbandonedError as error:
            from owl_lsp.ide.batch.results.abandoned import abandoned_result

            terminal.tell(f"undecided: {error}")
            if arguments.format == "json":
                terminal.print_json(abandoned_result(arguments.command, arguments.file, str(error)))
            return ExitStatus.UNDECIDED


def _described(error: Exception) -> str:
    if isinstance(error, OwlLspError):
        return f"error: {error}"
    if isinstance(error, OSError):
        where = f"{error.filename}: " if error.filename else ""
        return f"{where}{error.strerror or error}"
    if os.environ.get(_DEBUG):
        raise error
    return f"internal error: {error!r:.200}. Set {_DEBUG}=1 to see where"


def _fail(message: str, status: ExitStatus) -> ExitStatus:
    with suppress(OSError):
        print("owl-lsp:", message if message.isprintable() else ascii(message), file=sys.stderr)
    return status
