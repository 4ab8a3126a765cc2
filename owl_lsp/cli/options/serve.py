"""The options of `owl-lsp serve`."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="the default, which editors may pass")
    parser.add_argument("--clientProcessId", help=SUPPRESS)
