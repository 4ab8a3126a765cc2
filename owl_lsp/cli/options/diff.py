"""The options of `owl-lsp diff`."""

from __future__ import annotations

from argparse import ArgumentParser

from owl_lsp.cli.options.common import add_reasoning_options


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--since", metavar="REV", help="compare with a git revision")
    add("--against", metavar="OLD_FILE", help="compare with another file")
    add = parser.add_argument
    add("--explain", action="store_true", help="give a justification for each gain and loss")
    add("--exit-code", action="store_true", help="exit with 1 if anything is gained or lost")
    add_reasoning_options(parser, "markdown")
