"""One line of an OBO file, taken apart, and the escapes of its values."""

from __future__ import annotations

import re
from enum import Enum
from typing import NamedTuple

Extent = tuple[int, int]
"""A start and an end column."""


class Kind(Enum):
    """A part of a file. The values are the words in brackets, in the order that OWL API writes."""

    HEADER = "Header"
    TERM = "Term"
    TYPEDEF = "Typedef"
    INSTANCE = "Instance"


class Qualifier(NamedTuple):
    """A `key="value"` in braces. `value_extent` excludes the quotes, and lies within `extent`."""

    key: str
    value: str
    extent: Extent
    value_extent: Extent


class Clause(NamedTuple):
    """A tag with its values, which are unescaped and each have one of `extents`."""

    line: int
    """Counted from the start of the stanza."""
    start: int
    end: int
    """After the qualifiers, and before the comment."""
    tag: str
    values: tuple[str, ...]
    extents: tuple[Extent, ...]
    """Without the quotes."""
    xrefs: tuple[str, ...] = ()
    qualifiers: tuple[Qualifier, ...] = ()

    def qualifier(self, key: str) -> Qualifier | None:
        return next((each for each in self.qualifiers if each.key == key), None)


class LineProblem(NamedTuple):
    """A problem within one line, which is counted from the start of its stanza."""

    line: int
    start: int
    end: int
    message: str
    code: str = "syntax"


ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_MEANINGS = {"n": "\n", "t": "\t", "W": " "}


def unescape(text: str) -> str:
    if "\\" not in text:
        return text
    return ESCAPE.sub(lambda escape: _MEANINGS.get(escape[1], escape[1]), text)


def escape(text: str) -> str:
    """Fit for any place in a line, unless the text has a space where an id is expected."""
    escaped = re.sub(r'[\\!{}"]', r"\\\g<0>", text)
    return escaped.replace("\r\n", "\n").replace("\r", "\n").replace("\n", "\\n")
