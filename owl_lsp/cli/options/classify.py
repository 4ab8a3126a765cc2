"""The options of `owl-lsp classify`."""

from __future__ import annotations

from argparse import ArgumentParser

from owl_lsp.cli.options.common import add_reasoning_options


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "--output",
        metavar="FILE",
        help="write the ontology there, with its inferred direct subclass axioms",
    )
    add_reasoning_options(parser)
