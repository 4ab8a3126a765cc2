"""The tokens of both text syntaxes as regular expressions, for the code that cuts text up.

The grammars define the same tokens, and tests hold the two equal. Every repetition is
possessive, so that no input can make a match backtrack.
"""

from __future__ import annotations

import re

SPACE = r"\s\ufeff\u200b"
COMMENT = r"#[^\r\n]*+"
GAP = rf"(?:[{SPACE}]++|{COMMENT})*+"
FULL_IRI = r'<(?![\s=]|(?:[\d+-]|\.\d)(?![^\s<>",\]]*>))[^<>"\r\n]*+>'
LANGUAGE = r"@[A-Za-z]++(?:[-_][A-Za-z0-9]++)*+"

_TO_QUOTE = r'(?:[^"\\]++|\\[\s\S])*+"'
_LOOKS_CLOSED = r'(?:(?<!\s")(?=\s)|(?=@[A-Za-z]|\^\^|\s++"|[ \t]*+(?:[,)}\]#\r\n]|\Z)))'
STRING = rf'"(?:(?:[^"\\\r\n]++|\\[^\r\n])*+"|{_TO_QUOTE}{_LOOKS_CLOSED})'
"""A string runs over lines only if its last quote looks like an end and not like a start.

That keeps one missing quote from turning the rest of the file inside out.
"""
UNCLOSED_STRING = r'"[^\r\n]*+'

NEXT_QUOTE = re.compile(_TO_QUOTE)
CLOSING_QUOTE = re.compile(_TO_QUOTE + _LOOKS_CLOSED)
LINE_END = re.compile(r"\r\n?|\n")
_GAP = re.compile(GAP)


def skip_gap(text: str, offset: int, end: int | None = None) -> int:
    """The offset of the next character that is neither white space nor comment."""
    match = _GAP.match(text, offset, len(text) if end is None else end)
    assert match is not None
    return match.end()


def line_start(text: str, offset: int) -> int:
    after_feed = text.rfind("\n", 0, offset) + 1
    return max(after_feed, text.rfind("\r", after_feed, offset) + 1)


def starts_line(text: str, offset: int) -> bool:
    """Whether only white space stands before the offset on its line."""
    while offset and text[offset - 1] not in "\r\n":
        offset -= 1
        if not text[offset].isspace():
            return False
    return True


def indentation(text: str, offset: int) -> str:
    """The white space that begins the line of an offset."""
    before = text[line_start(text, offset) : offset]
    return before[: len(before) - len(before.lstrip())]
