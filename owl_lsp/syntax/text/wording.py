"""The sentences of syntax errors."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.text.reading import ParseError

_WORD = re.compile(r'<[^\s<>]*>?|"[^"\r\n]*"?|[^\s(),\[\]{}"<]+|[\s\S]')
_CURLY = "“”„"
_HINTS = {
    _CURLY: ' Curly quotes do not delimit a string: use straight quotes (").',
    "‘’": " Curly quotes do not delimit a label: use straight quotes (').",
}


class Next(NamedTuple):
    """What may come next in a text.

    `descriptions` are for a sentence. Any name will do where `kinds` holds `Entity`.
    """

    descriptions: Sequence[str]
    keywords: Sequence[str] = ()
    kinds: Sequence[type[Entity]] = ()


def unexpected(
    text: str, offset: int, expected: Sequence[str], keywords: Iterable[str] = ()
) -> ParseError:
    """A error on the word at an offset. `keywords` are what it may be a misspelling of."""
    match = _WORD.match(text, offset)
    assert match is not None
    word = match.group()
    message = f"Expected {either(expected)}, but found {quoted(word)}.{_hint(word, keywords)}"
    return ParseError(message, offset, match.end())


def unfinished(text: str, start: int, end: int, expected: Sequence[str]) -> ParseError:
    """A error on the last token of a statement that stops too early."""
    return ParseError(f"Expected {either(expected)} after {quoted(text[start:end])}.", start, end)


def unclosed_string(token: re.Match[str]) -> ParseError:
    hint = _HINTS[_CURLY] if any(quote in token.group() for quote in _CURLY) else ""
    return ParseError(f'This string is not closed: expected a `"` at its end.{hint}', *token.span())


def either(choices: Sequence[str]) -> str:
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last


def quoted(text: str) -> str:
    """Text from the file, short and printable."""
    shown = text if len(text) <= 60 else text[:57] + "..."
    return "`" + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in shown) + "`"


def _hint(word: str, keywords: Iterable[str]) -> str:
    from difflib import get_close_matches

    for characters, hint in _HINTS.items():
        if word[0] in characters or word[-1] in characters:
            return hint
    if word[0] == "<" and not word.endswith(">") and len(word) > 2:
        return " An IRI ends with `>`."
    if word[0] == "'" and not word.endswith("'"):
        return " A label ends with `'`."
    spellings = {keyword.lower(): keyword for keyword in keywords if keyword != word}
    close = get_close_matches(word[:60].lower(), spellings, n=1, cutoff=0.75)
    return f" Did you mean `{spellings[close[0]]}`?" if close else ""


def kind_in_words(kind: type[Entity]) -> str:
    """As in "an object property"."""
    name = re.sub(r"\B(?=[A-Z])", " ", kind.__name__).lower()
    return ("an " if name[0] in "ao" else "a ") + name
