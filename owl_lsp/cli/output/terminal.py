"""Standard output and standard error, with colour and progress only on a terminal."""

from __future__ import annotations

import json
import os
import sys
import time
import unicodedata
from collections.abc import Iterable
from enum import StrEnum

from owl_lsp.ide.presentation.markup import Run, printable, runs_to_plain

_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN_UPDATES = 0.1


class Style(StrEnum):
    """A colour or a typeface, as the parameters of its ANSI escape sequence."""

    BOLD = "1"
    STRUCK = "2;9"
    RED = "1;31"
    GREEN = "1;32"
    YELLOW = "1;33"
    BLUE = "1;34"
    CYAN = "1;36"


class Terminal:
    """The streams that a command prints to.

    Users' text reaches them without control characters or CI commands, except through
    `print_exactly`, and progress is wiped before anything else is printed.
    """

    def __init__(self) -> None:
        self.is_interactive = sys.stdout.isatty()
        self.has_colour = self.is_interactive and _understands_escapes()
        self._shows_progress = sys.stderr.isatty()
        self._next_update = time.monotonic() + _QUIET_SECONDS
        self._progress_width = 0

    def __enter__(self) -> Terminal:
        return self

    def __exit__(self, *_: object) -> None:
        self._clear_progress()

    def print(self, lines: Iterable[str]) -> None:
        """The lines must hold users' text only as `paint` or `runs` returned it."""
        text = "".join(f"{line}\n" for line in lines)
        self._clear_progress()
        sys.stdout.write(text)
        sys.stdout.flush()

    def print_json(self, result: object) -> None:
        self.print([json.dumps(result, default=vars)])

    def print_exactly(self, text: str) -> None:
        """For a program to read: as UTF-8, with the line ends that it has."""
        try:
            # The bytes of a legacy code page were read as surrogates, and a patch needs them back.
            data = text.encode(errors="surrogateescape")
        except UnicodeEncodeError:
            data = text.encode(errors="backslashreplace")
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        sys.stdout.flush()

    def tell(self, message: str) -> None:
        """What is no result goes to standard error."""
        self._clear_progress()
        print(f"owl-lsp: {harmless(message)}", file=sys.stderr)

    def paint(self, text: str, style: Style | None = None) -> str:
        text = harmless(text)
        return f"\x1b[{style}m{text}\x1b[0m" if style and text and self.has_colour else text

    def runs(self, runs: Iterable[Run]) -> str:
        if not self.has_colour:
            return harmless(runs_to_plain(runs))
        return "".join(self.paint(run.text, Style.STRUCK if run.struck else None) for run in runs)

    def progress(self, activity: str, done: int = 0, total: int = 0) -> None:
        if self._shows_progress and (now := time.monotonic()) >= self._next_update:
            self._next_update = now + _SECONDS_BETWEEN_UPDATES
            amount = f" {done:,}/{total:,}" if total else f" {done:,}" if done else ""
            text = harmless(f"{activity[:56]}{amount}")
            self._clear_progress()
            print(text, end="", file=sys.stderr, flush=True)
            self._progress_width = width_of(text)

    def _clear_progress(self) -> None:
        if self._progress_width:
            print(f"\r{' ' * self._progress_width}\r", end="", file=sys.stderr, flush=True)
            self._progress_width = 0


def harmless(text: str) -> str:
    """CI runners obey `##[command]` anywhere in a line."""
    return printable(text).replace("##[", "## [")


def width_of(text: str) -> int:
    """How many cells of a terminal the text takes."""
    return len(text) if text.isascii() else sum(map(_cells, text))


def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def _understands_escapes() -> bool:
    environment = os.environ
    if environment.get("NO_COLOR") or environment.get("TERM") == "dumb":
        return False
    return os.name != "nt" or any(name in environment for name in ("WT_SESSION", "TERM_PROGRAM"))
