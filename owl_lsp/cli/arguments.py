"""The commands and their options."""

from __future__ import annotations

import argparse
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from typing import Any

_NAMES = (
    "NAME is an IRI, a prefixed name, a unique local name or a label. "
    "Axioms may be written in Manchester or in functional syntax."
)


def parse_arguments(arguments: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        "owl-lsp",
        description="Find, explain and repair the contradictions in OWL ontologies.",
        epilog="Exit status: 0 nothing wrong, 1 errors, 2 bad usage or input, 3 undecided.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary, add_options in (
        ("check", "report inconsistency, unsatisfiable classes and other problems", _check),
        ("explain", "show why something is entailed, or what it would take", _explain),
        ("repair", "plan the cheapest changes that end the contradictions", _repair),
        ("fetch", "download the imports that are not found on this machine", _fetch),
        ("serve", "run the language server on standard input and output", _serve),
    ):
        description = summary[0].upper() + summary[1:] + "."
        add_options(
            commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        )
    return parser.parse_args(arguments)


def _check(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="an ontology, or a folder of them")
    add("--exact-roots", action="store_true", help="tell roots by all their justifications")
    add(
        "--accept",
        action="store_true",
        help="record the problems as known, in the file that `accepted` in owl-lsp.toml names",
    )
    _reasoning(parser, "github", "sarif", "markdown")


def _explain(parser: ArgumentParser) -> None:
    parser.epilog = _NAMES
    parser.add_argument("file", metavar="FILE")
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--unsatisfiable", metavar="NAME", help="why a class or property is unsatisfiable")
    add("--inconsistency", action="store_true", help="why the ontology is inconsistent")
    add("--axiom", metavar="TEXT", help="why an axiom is entailed, or why not")
    add("--axioms-from", metavar="FILE", help="whether all axioms of another file are entailed")
    add("--mips", action="store_true", help="all minimal sets of axioms that empty some entity")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--max", type=_count, metavar="N", help="show at most N justifications")
    add("--all", action="store_true", help="show all justifications")
    add(
        "--smallest-repair",
        action="store_true",
        help="show only as many as it takes to find the fewest axioms to remove",
    )
    parser.add_argument(
        "--precise",
        action="store_true",
        help="tell apart reasons that use different parts of axioms",
    )
    _reasoning(parser, "markdown")


def _repair(parser: ArgumentParser) -> None:
    parser.epilog = _NAMES
    parser.add_argument("file", metavar="FILE")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--only", metavar="NAME", help="repair one class or property")
    add("--roots", action="store_true", help="repair the present roots")
    _repeatable(parser, "--keep", "AXIOM", "leave this axiom as it is")
    _repeatable(parser, "--remove", "AXIOM", "remove this axiom")
    parser.add_argument("--write", action="store_true", help="edit the files")
    _reasoning(parser)


def _fetch(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE")


def _serve(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="the default, which editors may pass")
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)


def _reasoning(parser: ArgumentParser, *formats: str) -> None:
    add = parser.add_argument
    add("--format", choices=("text", "json", *formats), default="text", help="default: text")
    _repeatable(parser, "--with", "FILE", "reason with this ontology too", dest="with_files")
    _repeatable(parser, "--mappings", "FILE", "an SSSOM table or an OAEI alignment")
    add(
        "--engine",
        choices=("auto", "native", "hermit"),
        help="default: auto, which asks HermiT what the native engine leaves undecided",
    )
    add("--java", metavar="PATH", help="the Java that runs HermiT")
    add("--timeout", type=_seconds, metavar="SECONDS", help="for each FILE (default: 100)")


def _repeatable(parser: ArgumentParser, flag: str, metavar: str, text: str, **more: Any) -> None:
    parser.add_argument(
        flag, action="append", default=[], metavar=metavar, help=f"{text}; repeatable", **more
    )


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _seconds(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number of seconds")


class _Version(argparse.Action):
    """Looks the version up only when it is asked for."""

    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        print(f"owl-lsp {installed_version()}")
        parser.exit()


def installed_version() -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return version("owl-lsp")
    except PackageNotFoundError:
        return "unknown"
