"""The commands. Each has its options in `cli.options` and its work in `cli`, under its name."""

from __future__ import annotations

import argparse
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from owl_lsp import compiled

COMMANDS = {
    "check": "report inconsistency, unsatisfiable classes and other problems",
    "explain": "show why something is entailed, or what it would take",
    "repair": "plan the cheapest changes that end the contradictions",
    "classify": "print the inferred class hierarchy",
    "query": "list the subclasses, superclasses or instances of a class expression",
    "diff": "show the entailments that a change gained and lost",
    "fetch": "download the imports that are not found on this machine",
    "serve": "run the language server on standard input and output",
}


def parse_arguments(arguments: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        "owl-lsp",
        description="Find, explain and repair the contradictions in OWL ontologies.",
        epilog="Exit status: 0 nothing wrong, 1 errors, 2 bad usage or input, 3 undecided.",
        allow_abbrev=False,
        formatter_class=_formatter,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    chosen = next((word for word in arguments if word in COMMANDS), None)
    # The others are only listed in the help, and in errors that come before the command.
    is_first = arguments and arguments[0] == chosen
    for name, summary in COMMANDS.items():
        if is_first and name != chosen:
            continue
        description = summary[0].upper() + summary[1:] + "."
        command = commands.add_parser(
            name,
            help=summary,
            description=description,
            allow_abbrev=False,
            formatter_class=_formatter,
        )
        if name == chosen:
            import_module(f"owl_lsp.cli.options.{name}").add_options(command)
    return parser.parse_args(arguments)


def _formatter(prog: str) -> argparse.HelpFormatter:
    """Without a width, argparse imports shutil and its compressors for every command."""
    try:
        columns = os.get_terminal_size().columns
    except (OSError, ValueError):
        columns = 0
    return argparse.HelpFormatter(prog, width=(columns or 80) - 2)


class _Version(argparse.Action):
    """Looks the version up only when it is asked for."""

    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        print(f"owl-lsp {installed_version()} ({compiled.description()})")
        parser.exit()


def installed_version() -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return version("owl-lsp")
    except PackageNotFoundError:
        return "unknown"
