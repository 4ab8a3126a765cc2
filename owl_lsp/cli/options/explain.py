"""The options of `owl-lsp explain`."""

from __future__ import annotations

from argparse import ArgumentParser

from owl_lsp.cli.options.common import NAMES_HELP, add_reasoning_options, positive_count


def add_options(parser: ArgumentParser) -> None:
    parser.epilog = NAMES_HELP
    parser.add_argument("file", metavar="FILE")
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--unsatisfiable", metavar="NAME", help="why a class or property is unsatisfiable")
    add("--inconsistency", action="store_true", help="why the ontology is inconsistent")
    add("--axiom", metavar="TEXT", help="why an axiom is entailed, or why not")
    add("--axioms-from", metavar="FILE", help="whether all axioms of another file are entailed")
    add(
        "--mips",
        action="store_true",
        help="all minimal sets of axioms that make some entity unsatisfiable",
    )
    add = parser.add_mutually_exclusive_group().add_argument
    add("--max", type=positive_count, metavar="N", help="show at most N justifications")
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
    parser.add_argument(
        "--proof", action="store_true", help="show each justification as a tree of small steps"
    )
    add_reasoning_options(parser, "markdown")
