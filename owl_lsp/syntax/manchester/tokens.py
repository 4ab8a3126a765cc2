"""The tokens of Manchester syntax, and where its items end."""

from __future__ import annotations

import re

from owl_lsp.syntax.functional.tokens import AXIOM_START
from owl_lsp.syntax.manchester.keywords import FRAME_KEYWORDS, SECTIONS, TOP_LEVEL_KEYWORDS
from owl_lsp.syntax.text.lexicon import COMMENT, FULL_IRI, LANGUAGE, SPACE, STRING, UNCLOSED_STRING

Token = re.Match[str]

SPELLINGS = {
    keyword.lower(): keyword
    for keywords in (TOP_LEVEL_KEYWORDS, *SECTIONS.values())
    for keyword in keywords
}
"""From each keyword that takes a colon, in lower case, to its usual spelling."""

_DELIMITERS = rf'{SPACE}()\[\]{{}},<>"^“”'
COLON = rf":(?![^{_DELIMITERS}'#])"
"""The colon of a keyword, as opposed to that of a prefixed name."""
KEYWORD = rf"(?=[A-Za-z]++{COLON})(?:[A-Z][a-z][A-Za-z]*+|(?i:{'|'.join(SPELLINGS)})):"
"""Any capitalised word counts, so that a misspelt keyword is told as one."""
FUNCTIONAL_AXIOM = rf"(?=[A-Za-z]++[ \t]*+\((?![ \t]*+\?)){AXIOM_START}"

_WORD = rf"[^{_DELIMITERS}\\‘’'#?@=](?:[^{_DELIMITERS}\\]++|\\\S)*+"
LABEL = r"'(?:[^'\\\r\n]++|\\[^\r\n])++'"
_OPERATOR = rf"(?:and|or|not|some|only)(?![^{_DELIMITERS}])"
NAME = rf"(?:{FULL_IRI}|{LABEL}|(?![A-Za-z]++(?:{COLON}|[ \t]*+\()|{_OPERATOR}){_WORD})"
"""What is surely a name. It leaves out all that looks like a keyword, and is quick to compile."""
LITERAL = rf"{STRING}(?:[ \t]*+(?:{LANGUAGE}|\^\^[ \t]*+(?:{FULL_IRI}|{_WORD})))?+"

TOKEN = re.compile(
    rf"(?P<keyword>{KEYWORD})|(?P<functional>{FUNCTIONAL_AXIOM})"
    rf"|(?P<operator>{_OPERATOR}|->|\?(?:{FULL_IRI}|{_WORD}))"
    rf"|(?P<name>{FULL_IRI}|{LABEL}|{_WORD})|(?P<literal>{LITERAL})|(?P<comment>{COMMENT})"
    rf"|(?P<unclosed>{UNCLOSED_STRING})|(?P<other>[<>]=|\\\S|[^{SPACE}])"
)
BOUNDARY = re.compile(
    rf"[\r\n](?=[ \t]*+(?:(?:{'|'.join(FRAME_KEYWORDS)}){COLON}|{FUNCTIONAL_AXIOM}))"
)
"""Frames never nest, so outside a string such a line begins one whatever came before."""

_LINE_IS_OVER = re.compile(r"[ \t]*+[#\r\n]")


def tokens_to_keyword(text: str, start: int) -> list[Token]:
    return item_tokens(text, start, is_one_item=True)


def item_tokens(text: str, start: int, is_one_item: bool) -> list[Token]:
    """The tokens from `start` to the next keyword, or to a comma between items."""
    tokens: list[Token] = []
    brackets = parentheses = 0
    for token in TOKEN.finditer(text, start):
        kind, word = token.lastgroup, token.group()
        if kind in ("keyword", "functional"):
            break
        if kind == "other":
            brackets += (word in "[{") - (word in "]}")
            parentheses += (word == "(") - (word == ")")
            # No valid item has a comma in parentheses: at the end of a line, one is missing.
            separates = parentheses <= 0 or _LINE_IS_OVER.match(text, token.end())
            if word == "," and not is_one_item and brackets <= 0 and separates:
                break
        if kind != "comment":
            tokens.append(token)
    return tokens
