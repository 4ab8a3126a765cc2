"""The string built-ins, with XPath's meaning. None is a result that does not exist."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

from owl_lsp.algorithms.budget import UndecidedError
from owl_lsp.reasoning.datatypes.languages import ANY_WORD, Language, sequence
from owl_lsp.reasoning.datatypes.patterns import language_of_pattern
from owl_lsp.reasoning.swrl.arithmetic import round_half_up
from owl_lsp.reasoning.swrl.comparisons import is_number
from owl_lsp.reasoning.swrl.operands import Operand, as_double

_TOKEN = r"\\[pP]\{[^}]*\}|\\.|\[(?:\\.|[^\\\[\]]|\[(?:\\.|[^\\\]])*\])*\]|."
"""One escape, character class or character of a regular expression."""
_MOST_REPETITIONS = 3
"""Backtracking takes up to the text's length to this power, and cannot be interrupted."""
_AS_PYTHON = {"$": r"\Z", ".": r"[^\n\r]", r"\s": r"[ \t\n\r]", r"\S": r"[^ \t\n\r]"}


def _on_strings(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *texts: function(*texts) if all(type(t) is str for t in texts) else None


def _substring(text: Operand, start: Operand, length: Operand = math.inf) -> str | None:
    """Positions count from 1."""
    if not (isinstance(text, str) and is_number(start) and is_number(length)):
        return None
    first = as_double(round_half_up(start))
    end = first + as_double(round_half_up(length))
    return "".join(each for position, each in enumerate(text, 1) if first <= position < end)


def _translate(text: str, old: str, new: str) -> str:
    return "".join(new[old.index(c) : old.index(c) + 1] if c in old else c for c in text)


def _matches(text: str, pattern: str, flags: str = "") -> bool:
    if flags:
        return _backtracking(pattern, flags).search(text) is not None
    return any(language.after(text).nullable for language in _alternatives(pattern))


def _replace(text: str, pattern: str, replacement: str, flags: str = "") -> str | None:
    compiled = _backtracking(pattern, flags)

    def expanded(match: re.Match[str]) -> str:
        groups = [match[0], *match.groups(""), *[""] * 9]
        return re.sub(r"\\(.)|\$(\d)", lambda m: m[1] or groups[int(m[2])], replacement)

    return None if compiled.search("") else compiled.sub(expanded, text)


def _tokenize(text: str, pattern: str, flags: str = "") -> list[str] | None:
    compiled = _backtracking(pattern, flags)
    if compiled.search("") or not text:
        return None
    return compiled.split(text)[:: compiled.groups + 1]


@lru_cache(maxsize=256)
def _alternatives(pattern: str) -> list[Language]:
    """Unlike a pattern facet, each may match anywhere in the text unless it is anchored."""
    branches: list[list[str]] = [[]]
    depth, previous = 0, ""
    for token in re.findall(_TOKEN, pattern, re.DOTALL):
        depth += (token == "(") - (token == ")")
        if token == "|" and not depth:
            branches.append([])
        elif token != "?" or previous not in ("?", "*", "+", "}"):
            branches[-1].append(token)
        previous = token
    languages = []
    for tokens in branches:
        before = [] if tokens[:1] == ["^"] else [ANY_WORD]
        after = [] if tokens[-1:] == ["$"] else [ANY_WORD]
        inner = tokens[not before : len(tokens) - (not after)]
        try:
            if "^" in inner or "$" in inner:
                raise ValueError(pattern)
            body = language_of_pattern("".join("[$]" if t == r"\$" else t for t in inner))
        except ValueError:
            raise _unsupported() from None
        languages.append(sequence(*before, body, *after))
    return languages


@lru_cache(maxsize=256)
def _backtracking(pattern: str, flags: str) -> re.Pattern[str]:
    """Only for patterns that mean to Python what they do to XPath, and that cannot explode."""
    tokens = re.findall(_TOKEN, pattern, re.DOTALL)
    repeated = [one for one, then in pairwise(tokens) if then in "*+{"]
    if (
        flags not in ("", "i")
        or ")" in repeated
        or len(repeated) + sum(map(tokens.count, "?|")) // 4 > _MOST_REPETITIONS
        or any(token[0] == "[" and "[" in token[1:].replace(r"\[", "") for token in tokens)
    ):
        raise _unsupported()
    try:
        text = "".join(_AS_PYTHON.get(token, token) for token in tokens)
        return re.compile(text, re.IGNORECASE if flags else 0)
    except (re.error, OverflowError):
        raise _unsupported() from None


def _unsupported() -> UndecidedError:
    return UndecidedError("a rule's regular expression is ill-formed or not supported")


FUNCTIONS: dict[str, tuple[Callable[..., Any], int, int | None]] = {
    "stringConcat": (_on_strings(lambda *texts: "".join(texts)), 1, None),
    "substring": (_substring, 2, 3),
    "stringLength": (_on_strings(lambda text: Fraction(len(text))), 1, 1),
    "normalizeSpace": (_on_strings(lambda text: " ".join(re.findall("[^ \t\n\r]+", text))), 1, 1),
    "upperCase": (_on_strings(str.upper), 1, 1),
    "lowerCase": (_on_strings(str.lower), 1, 1),
    "translate": (_on_strings(_translate), 3, 3),
    "substringBefore": (_on_strings(lambda text, part: text[: max(text.find(part), 0)]), 2, 2),
    "substringAfter": (
        _on_strings(lambda text, part: text.partition(part)[2] if part else text),
        2,
        2,
    ),
    "replace": (_on_strings(_replace), 3, 4),
    "tokenize": (_on_strings(_tokenize), 2, 3),
}
"""Each with the fewest and the most operands that it takes, besides its result."""

TESTS: dict[str, tuple[Callable[..., Any], int, int | None]] = {
    "stringEqualIgnoreCase": (_on_strings(lambda a, b: a.casefold() == b.casefold()), 2, 2),
    "contains": (_on_strings(str.__contains__), 2, 2),
    "containsIgnoreCase": (_on_strings(lambda a, b: b.casefold() in a.casefold()), 2, 2),
    "startsWith": (_on_strings(str.startswith), 2, 2),
    "endsWith": (_on_strings(str.endswith), 2, 2),
    "matches": (_on_strings(_matches), 2, 3),
}
