"""The options of `owl-lsp check`."""

from __future__ import annotations

from argparse import ArgumentParser

from owl_lsp.cli.options.common import add_reasoning_options, add_since


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="an ontology, or a folder of them")
    add("--exact-roots", action="store_true", help="tell roots by all their justifications")
    add("--strict", action="store_true", help="exit with 3 if anything was left out of the check")
    add_since(parser)
    add(
        "--accept",
        action="store_true",
        help="record the problems as known, in the file that `accepted` in owl-lsp.toml names",
    )
    add_reasoning_options(parser, "github", "sarif", "markdown")
