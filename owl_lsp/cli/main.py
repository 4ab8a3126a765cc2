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
from owl_lsp.cli.status import ExitStatus
from owl_lsp.ide.errors import OwlLspError
from owl_lsp.ide.tuning import tune_interpreter

_DEBUG = "OWL_LSP_DEBUG"


def main() -> NoReturn:
    arguments = parse_arguments(sys.argv[1:])
    tune_interpreter()
    if arguments.command == "serve":
        from owl_lsp.server.main import serve

        serve()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A program that reads a pipe expects UTF-8, whatever the machine's code page is.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    status = _run(arguments)
    with suppress(OSError):
        sys.stderr.flush()
    # Freeing a large ontology object by object would take a good share of the whole run.
    os._exit(status)


def run(arguments: Sequence[str]) -> int:
    """Any command but `serve`, within this process."""
    return _run(parse_arguments(arguments))


def _run(arguments: Namespace) -> int:
    try:
        from owl_lsp.cli.output.terminal import Terminal

        with Terminal() as terminal:
            command = import_module(f"owl_lsp.cli.{arguments.command}")
            return int(command.run(arguments, terminal))
    except OwlLspError as error:
        return _fail(f"error: {error}", ExitStatus.UNUSABLE)
    except KeyboardInterrupt:
        return _fail("interrupted", ExitStatus.INTERRUPTED)
    except BrokenPipeError:
        return ExitStatus.PIPE_CLOSED
    except MemoryError:
        return _fail("out of memory, so nothing is decided", ExitStatus.UNDECIDED)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        return _fail(f"{where}{error.strerror or error}", ExitStatus.UNUSABLE)
    except Exception as error:
        if os.environ.get(_DEBUG):
            raise
        message = f"internal error: {error!r:.200}. Set {_DEBUG}=1 to see where"
        return _fail(message, ExitStatus.UNUSABLE)


def _fail(message: str, status: ExitStatus) -> ExitStatus:
    with suppress(OSError):
        print("owl-lsp:", message if message.isprintable() else ascii(message), file=sys.stderr)
    return status
