"""Loads the Lark grammars when they are first needed, and keeps the built parsers on disk."""

from __future__ import annotations

import os
import sys
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.syntax.user_cache import user_cache

if TYPE_CHECKING:
    from lark import Lark

Tree = Any
"""A Lark tree or token. A token is a `str` with `type`, `start_pos` and `end_pos`."""

_STARTS = {
    "functional": ("statement",),
    "turtle": ("statement",),
    "manchester": (
        "expression",
        "expressions",
        "name",
        "names",
        "property",
        "properties",
        "chain",
        "fact",
        "annotation",
        "rule",
    ),
}


class Rejection(NamedTuple):
    """Where the grammar stopped. At the end of the text, more was needed."""

    offset: int


@lru_cache(maxsize=512)
def parse(grammar: str, start: str, text: str) -> Tree | Rejection:
    from lark import UnexpectedInput, UnexpectedToken

    try:
        return build_parser(grammar, _STARTS[grammar]).parse(text, start)
    except UnexpectedInput as error:
        ran_out = isinstance(error, UnexpectedToken) and error.token.type == "$END"
        return Rejection(len(text) if ran_out else error.pos_in_stream or 0)


def load_parser(grammar: str) -> None:
    """Spares the first `parse` the wait."""
    build_parser(grammar, _STARTS[grammar])


def terminals_after(grammar: str, start: str, text: str) -> set[str]:
    """The terminals that can follow the text, with `$END` if it is whole."""
    from lark import UnexpectedInput

    parser = build_parser(grammar, _STARTS[grammar]).parse_interactive(text, start)
    try:
        parser.exhaust_lexer()
    except UnexpectedInput:
        return set()
    # Lark's own `accepts` copies every tree on the stack, which deep nesting overflows.
    parser.parser_state.value_stack = [None] * len(parser.parser_state.value_stack)
    return set(parser.accepts())  # type: ignore[no-untyped-call]


@cache
def build_parser(grammar: str, starts: tuple[str, ...]) -> Lark:
    from importlib.resources import files

    from lark import Lark

    text = files("owl_lsp_grammar").joinpath(f"{grammar}.lark").read_text(encoding="utf-8")
    # Lark builds the parser anew if the cached one is stale, damaged or cannot be written.
    return Lark(
        text,
        parser="lalr",
        start=list(starts),
        keep_all_tokens=True,
        maybe_placeholders=False,
        cache=_cache_file(f"{grammar}-{starts[0]}") or False,
    )


def _cache_file(name: str) -> str | None:
    folder = user_cache() / "parsers"
    # The cache is a pickle, so it must never be looked for in a project's folder.
    if not folder.is_absolute():
        return None
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
    except OSError:
        return None
    return os.path.join(folder, f"{name}-{sys.implementation.cache_tag}.pickle")
