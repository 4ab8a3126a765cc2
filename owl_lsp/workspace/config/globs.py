"""Patterns for files, relative to a folder: `*` stays within a name and `**` crosses folders."""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_WILDCARDS = {"**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}


def matches(path: Path, folder: Path, patterns: Iterable[str]) -> bool:
    """A pattern that matches a folder matches all that is in it."""
    absolute = path.as_posix()
    return any(_compile(folder, pattern).match(absolute) for pattern in patterns)


def fixed_start(folder: Path, pattern: str) -> Path:
    """The file or folder below which all matches lie."""
    before, *wildcard = re.split(r"[*?]", pattern.replace("\\", "/"), maxsplit=1)
    return Path(os.path.normpath(folder / (posixpath.dirname(before) if wildcard else before)))


@cache
def _compile(folder: Path, pattern: str) -> re.Pattern[str]:
    whole = Path(os.path.normpath(folder / pattern.replace("\\", "/"))).as_posix()
    pieces = re.split(r"(\*\*+/?|\*|\?)", whole)
    body = "".join(_WILDCARDS.get(piece) or re.escape(piece) for piece in pieces)
    return re.compile(body + "(?:/|$)", re.IGNORECASE if os.name == "nt" else 0)
