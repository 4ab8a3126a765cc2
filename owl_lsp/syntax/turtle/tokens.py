"""The tokens of Turtle, and the values of its strings."""

from __future__ import annotations

import re

from owl_lsp.syntax.text.reading import ParseError

_LETTER = r"[^\x00-,./:-@\[-^`{-\x7f\xa0\ufeff]"
_LETTERS = rf"{_LETTER}++(?:\.++{_LETTER}++)*+"
_LOCAL = rf"(?:{_LETTER}++|:|%[0-9A-Fa-f]{{2}}|\\[-_~.!$&'()*+,;=/?\#@%])"
_GAP = r"(?:[\s\xa0\ufeff]++|\#[^\r\n]*+)*+"
_NAME = rf"""(?:(?![-0-9_]){_LETTERS})?+:(?:{_LOCAL}(?:\.*+{_LOCAL})*+)?+|<[^<>"\r\n]*+>"""
_TAG = r"@[A-Za-z]++(?:-[A-Za-z0-9]++)*+"
_STRING = r"""
      "{3}(?:[^"\\]++|\\.|"(?!""))*+"{3} | '{3}(?:[^'\\]++|\\.|'(?!''))*+'{3}
    | "(?!"")(?:[^"\\\r\n]++|\\[^\r\n])*+" | '(?!'')(?:[^'\\\r\n]++|\\[^\r\n])*+'
"""

# Repeats are possessive, so that no input makes the expression backtrack.
TOKEN = re.compile(
    rf"""{_GAP}(?:
      (?P<mark>     [;,\[\]()] | \.(?![0-9]) )
    | (?P<name>     {_NAME} )
    | (?P<literal>  (?P<string>{_STRING})
                    (?:{_GAP}(?:(?P<language>{_TAG})|\^\^{_GAP}(?P<datatype>{_NAME})))?+ )
    | (?P<blank>    _:{_LETTERS} )
    | (?P<double>   [+-]?(?:\d++\.?+\d*+|\.\d++)[eE][+-]?\d++ )
    | (?P<decimal>  [+-]?\d*+\.\d++ )
    | (?P<integer>  [+-]?\d++ )
    | (?P<word>     {_TAG}|{_LETTER}++ )
    | (?P<unclosed> ["'][^\r\n]*+ | <[^\s<>"]*+ )
    | (?P<other>    \^\^|. )
    | (?P<end>      \Z )
    )""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)
"""Each match begins with the white space and comments before its token."""

COMMENT = re.compile(r"#[^\r\n]*")
DIRECTIVES = ("@prefix", "@base", "prefix", "base")
NUMBERS = ("integer", "decimal", "double")

_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.?)", re.DOTALL)
_ESCAPED = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))


def token_at(text: str, offset: int) -> re.Match[str]:
    """The first token at or after an offset."""
    token = TOKEN.match(text, offset)
    assert token is not None
    return token


def start_of(token: re.Match[str]) -> int:
    return token.start(token.lastgroup or 0)


def text_of(token: re.Match[str]) -> str:
    return token[token.lastgroup or 0]


def unescaped(text: str) -> str:
    """What stands between the delimiters of a string or an IRI. An error has no position yet."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\\" not in text:
        return text
    try:
        # The round trip joins the surrogate pairs that some writers use.
        return _ESCAPE.sub(_character, text).encode("utf-16", "surrogatepass").decode("utf-16")
    except (KeyError, ValueError, OverflowError):
        raise ParseError(
            "A backslash begins no valid escape here. Write `\\\\` for the character itself."
        ) from None


def _character(escape: re.Match[str]) -> str:
    code = escape[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _ESCAPED[code]
