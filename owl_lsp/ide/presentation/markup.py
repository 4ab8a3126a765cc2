"""A little rich text, and the one place where users' text is made harmless."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from urllib.parse import quote

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.syntax.source import Location
from owl_lsp.workspace.vfs import uris


class Run(NamedTuple):
    """A stretch of text in one style. The text is as the user wrote it, not yet escaped."""

    text: str
    struck: bool = False
    strong: bool = False
    code: bool = False
    link: Location | None = None


class Line(NamedTuple):
    """A paragraph, or with a depth an item of a nested list."""

    runs: tuple[Run, ...]
    depth: int | None = None


def paragraph(*parts: str | Run) -> Line:
    return Line(tuple(Run(part) if isinstance(part, str) else part for part in parts))


def item(depth: int, *parts: str | Run) -> Line:
    return paragraph(*parts)._replace(depth=depth)


def link_to(location: Location) -> Run:
    """Reads like `zoo.omn:41`."""
    return Run(f"{uris.file_name(location.uri)}:{location.span.start.line + 1}", link=location)


def file_link(location: Location) -> str | None:
    """The form of address that editors open at a line."""
    if not location.uri.startswith("file:"):
        return None
    line, column = location.span.start
    return f"{location.uri}#L{line + 1},{column + 1}"


class Markup(NamedTuple):
    """Paragraphs and nested lists, whose text is escaped only when it is written out."""

    lines: tuple[Line, ...]

    def to_markdown(self, address: Callable[[Location], str | None] = file_link) -> str:
        """`address` says where a link leads; without an answer the link is plain text."""
        return self._join(lambda runs: runs_to_markdown(runs, address), "- ")

    def to_plain(self) -> str:
        """Struck text stands between `~~`."""
        return self._join(runs_to_plain, "  ")

    def _join(self, write: Callable[[tuple[Run, ...]], str], bullet: str) -> str:
        texts: list[str] = []
        above: int | None = None
        for runs, depth in self.lines:
            if texts and (depth is None or above is None):
                texts.append("")
            # A list that skips a level would turn into a code block.
            above = None if depth is None else min(depth, 0 if above is None else above + 1)
            texts.append(("" if above is None else "  " * above + bullet) + write(runs))
        return "\n".join(texts)


def runs_to_plain(runs: Iterable[Run]) -> str:
    return "".join(_between("~~" * run.struck, printable(run.text)) for run in runs)


def runs_to_markdown(
    runs: Iterable[Run], address: Callable[[Location], str | None] = file_link
) -> str:
    texts = []
    for run in _merged(runs):
        text = _code_span(run.text) if run.code else escape_markdown(run.text)
        if run.link and (target := address(run.link)):
            text = f"[{text}]({quote(target, safe=':/%#,?=&')})"
        texts.append(_between("~~" * run.struck, _between("**" * run.strong, text)))
    return re.sub(_BLOCK_MARKER, r"\1\\\2", "".join(texts).lstrip())


def printable(text: str) -> str:
    """One line, in which control characters and changes of direction are spelled out."""
    if text.isprintable():
        return text
    return _HIDDEN.sub(lambda found: f"\\u{ord(found[0]):04x}", _BREAKS.sub(" ", text))


def escape_markdown(text: str) -> str:
    """The text can form no link, mention, emphasis, table cell or HTML."""
    escaped = re.sub(_SPECIAL, r"\\\g<0>", printable(text))
    # Hosts find mail addresses, mentions and ticket numbers after they undo the escapes.
    return re.sub(_MENTION, "\\g<0>\u2060", escaped)


_BREAKS = re.compile(r"[\t\r\n\x85\u2028\u2029]+")
_HIDDEN = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
)
# Only Markdown needs these, so they are compiled where they are used.
_SPECIAL = r"[\\`*\[\]<>&~|$]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=[wW]{3})\.|!$"
_MENTION = r"@(?=\S)|#(?=\d)"
_BLOCK_MARKER = r"\A(\d+(?=[.)])|(?=[#+=-]))(.)"


def _between(mark: str, text: str) -> str:
    """Markdown ignores a mark that has a space on its inner side."""
    core = text.strip()
    return text.replace(core, mark + core + mark, 1) if mark and core else text


def _code_span(text: str) -> str:
    fence = "`" * (max(map(len, re.findall("`+", text)), default=0) + 1)
    padding = " " * (len(fence) > 1)
    return fence + padding + printable(text) + padding + fence


def _merged(runs: Iterable[Run]) -> list[Run]:
    """Neighbours of one style are escaped together, as they could form an address together."""
    merged: list[Run] = []
    for run in runs:
        if merged and merged[-1][1:] == run[1:]:
            merged[-1] = run._replace(text=merged[-1].text + run.text)
        elif run.text:
            merged.append(run)
    return merged
