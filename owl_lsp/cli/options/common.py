"""Options that several commands take."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

NAMES_HELP = (
    "NAME is an IRI, a prefixed name, a unique local name or a label. "
    "Axioms may be written in Manchester or in functional syntax."
)


def add_reasoning_options(parser: ArgumentParser, *formats: str) -> None:
    add = parser.add_argument
    add("--format", choices=("text", "json", *formats), default="text", help="default: text")
    add_repeatable(parser, "--with", "FILE", "reason with this ontology too", dest="with_files")
    add_repeatable(parser, "--mappings", "FILE", "an SSSOM table or an OAEI alignment")
    add(
        "--engine",
        choices=("auto", "native", "hermit"),
        help="default: auto, which asks HermiT what the native engine leaves undecided",
    )
    add("--java", metavar="PATH", help="the Java that runs HermiT")
    add("--timeout", type=_seconds, metavar="SECONDS", help="for each FILE (default: 100)")


def add_since(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--since", metavar="REV", help="suspect first the axioms that are new since a git revision"
    )


def add_repeatable(parser: ArgumentParser, flag: str, metavar: str, text: str, **more: Any) -> None:
    parser.add_argument(
        flag, action="append", default=[], metavar=metavar, help=f"{text}; repeatable", **more
    )


def positive_count(text: str) -> int:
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
