"""The options of `owl-lsp query`."""

from __future__ import annotations

from argparse import ArgumentParser

from owl_lsp.cli.options.common import add_reasoning_options


def add_options(parser: ArgumentParser) -> None:
    parser.epilog = (
        "EXPRESSION is in Manchester or in functional syntax. A label that has spaces stands in "
        "single quotes, as in: cell and 'part of' some brain"
    )
    add = parser.add_argument
    add("file", metavar="FILE")
    add("expression", metavar="EXPRESSION", help="a class expression")
    add(
        "--ask",
        choices=("subclasses", "superclasses", "equivalents", "instances"),
        default="subclasses",
        help="default: subclasses",
    )
    add("--direct", action="store_true", help="list only the nearest answers")
    add("--explain", action="store_true", help="give a justification for each answer")
    add_reasoning_options(parser)
