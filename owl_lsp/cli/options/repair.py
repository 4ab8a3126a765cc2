"""The options of `owl-lsp repair`."""

from __future__ import annotations

from argparse import ArgumentParser

from owl_lsp.cli.options.common import NAMES_HELP, add_reasoning_options, add_repeatable, add_since


def add_options(parser: ArgumentParser) -> None:
    parser.epilog = NAMES_HELP
    parser.add_argument("file", metavar="FILE")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--only", metavar="NAME", help="repair one class or property")
    add("--roots", action="store_true", help="repair the present roots")
    add_repeatable(parser, "--keep", "AXIOM", "leave this axiom as it is")
    add_repeatable(parser, "--remove", "AXIOM", "remove this axiom")
    parser.add_argument("--write", action="store_true", help="edit the files")
    parser.add_argument(
        "--interactive", action="store_true", help="ask questions until one diagnosis is left"
    )
    parser.add_argument(
        "--save-answers", action="store_true", help="add the answers to owl-lsp.toml as tests"
    )
    add_since(parser)
    add_reasoning_options(parser)
