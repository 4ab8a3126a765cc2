"""The tokens of functional syntax, and where its statements begin and end."""

from __future__ import annotations

import re

from owl_lsp.syntax.functional.forms import AXIOM_KEYWORDS, HEADER_KEYWORDS
from owl_lsp.syntax.text.lexicon import (
    COMMENT,
    FULL_IRI,
    LANGUAGE,
    SPACE,
    STRING,
    UNCLOSED_STRING,
    skip_gap,
)

PREFIX_NAME = rf"""[^{SPACE}()<>"^\\“”‘’'#:=@]*+:"""
NAME = rf'(?:{FULL_IRI}|{PREFIX_NAME}(?:[^{SPACE}()<>"^\\“”]++|\\\S)*+)'
LITERAL = rf"{STRING}(?:[ \t]*+(?:{LANGUAGE}|\^\^[ \t]*+(?!_:){NAME}))?+"
AXIOM_START = rf"(?:{'|'.join(AXIOM_KEYWORDS)})[ \t]*+\("

TOKEN = re.compile(
    rf"(?P<name>{NAME})|(?P<literal>{LITERAL})|(?P<comment>{COMMENT})"
    rf'|(?P<unclosed>{UNCLOSED_STRING})|(?P<word>[^{SPACE}()<"\\#]++)'
    rf"|(?P<other>\\\S|[^{SPACE}])"
)
BOUNDARY = re.compile(rf"[\r\n](?=[ \t]*+{AXIOM_START})")
"""Axioms never nest, so outside a string such a line begins a statement whatever came before."""

_STATEMENT_KEYWORDS = frozenset((*AXIOM_KEYWORDS, *HEADER_KEYWORDS))


def statement_tokens(text: str, start: int, limit: int) -> list[re.Match[str]]:
    """The tokens from `start` until its parentheses close or another statement begins."""
    tokens: list[re.Match[str]] = []
    depth = 0
    for token in TOKEN.finditer(text, start, limit):
        word = token.group()
        if token.lastgroup == "comment":
            continue
        if tokens and _begins_statement(token, depth):
            break
        if word == ")" and depth == 0:
            return tokens or [token]
        tokens.append(token)
        if word == "(":
            # The parenthesis of the header stays open until the end of the file.
            depth += len(tokens) != 2 or tokens[0].group() != "Ontology"
        elif word == ")":
            depth -= 1
            if depth == 0:
                break
    return tokens


def _begins_statement(token: re.Match[str], depth: int) -> bool:
    word, text = token.group(), token.string
    if word in _STATEMENT_KEYWORDS or (depth == 0 and word == "Annotation"):
        return text.startswith("(", skip_gap(text, token.end()))
    return False
