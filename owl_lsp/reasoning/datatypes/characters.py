"""Sets of characters, and the sets that XML Schema's patterns have names for."""

from __future__ import annotations

import sys
from bisect import bisect_right
from collections.abc import Iterable
from functools import cache
from itertools import groupby

Characters = tuple[int, ...]
"""The code points at which membership changes, in order. It starts out false."""


def has(characters: Characters, code: int) -> bool:
    return bisect_right(characters, code) % 2 == 1


def spans(characters: Characters) -> list[range]:
    return list(map(range, characters[::2], characters[1::2]))


def from_spans(given: Iterable[range]) -> Characters:
    changes: list[int] = []
    for span in sorted(given, key=lambda span: span.start):
        if changes and span.start <= changes[-1]:
            changes[-1] = max(changes[-1], span.stop)
        else:
            changes += span.start, span.stop
    return tuple(changes)


def listed(text: str) -> Characters:
    return from_spans(range(ord(character), ord(character) + 1) for character in text)


def union(*sets: Characters) -> Characters:
    return from_spans(span for characters in sets for span in spans(characters))


def without(characters: Characters, unwanted: Characters) -> Characters:
    changes: list[int] = []
    for code in sorted({*characters, *unwanted}):
        if (has(characters, code) and not has(unwanted, code)) != len(changes) % 2:
            changes.append(code)
    return tuple(changes)


def category(name: str) -> Characters | None:
    """The Unicode general category of one or two letters, such as `L` or `Nd`."""
    found = [each for key, each in _categories().items() if name in (key, key[0])]
    return union(*found) if found else None


XML_CHARACTERS: Characters = (0x1, 0xD800, 0xE000, 0xFFFE, 0x10000, 0x110000)
"""As in XML 1.1, since real files do have control characters in their strings."""

NAME_START = union(
    listed(":_"),
    (0x41, 0x5B, 0x61, 0x7B, 0xC0, 0xD7, 0xD8, 0xF7, 0xF8, 0x300, 0x370, 0x37E, 0x37F, 0x2000),
    (0x200C, 0x200E, 0x2070, 0x2190, 0x2C00, 0x2FF0, 0x3001, 0xD800, 0xF900, 0xFDD0),
    (0xFDF0, 0xFFFE, 0x10000, 0xF0000),
)
NAME = union(NAME_START, listed("-.0123456789\xb7\u203f\u2040"), (0x300, 0x370))


@cache
def _categories() -> dict[str, Characters]:
    import unicodedata

    changes: dict[str, list[int]] = {}
    start = 0
    for name, run in groupby(map(unicodedata.category, map(chr, range(sys.maxunicode + 1)))):
        stop = start + len(list(run))
        changes.setdefault(name, []).extend((start, stop))
        start = stop
    return {name: tuple(codes) for name, codes in changes.items()}
