"""Positions in, and edits to, a text that is held as one string."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property

from owl_lsp.syntax.source import Position, Span, TextEdit, UnreadableError
from owl_lsp.syntax.text.lexicon import LINE_END


class LineIndex:
    """A text with the offsets of its lines, which are found when first needed."""

    def __init__(self, text: str) -> None:
        self.text = text

    def position(self, offset: int) -> Position:
        line = bisect_right(self._starts, offset) - 1
        return Position(line, offset - self._starts[line])

    def span(self, start: int, end: int) -> Span:
        return Span(self.position(start), self.position(end))

    def offset(self, position: Position) -> int:
        """A position past the end of its line, or of the text, means that end."""
        if position.line >= len(self._starts):
            return len(self.text)
        return self._starts[position.line] + min(position.column, len(self.line(position.line)))

    def line(self, number: int) -> str:
        starts = self._starts
        if not 0 <= number < len(starts):
            return ""
        end = starts[number + 1] if number + 1 < len(starts) else None
        return self.text[starts[number] : end].rstrip("\r\n")

    def deletion(self, span: Span) -> TextEdit:
        """Takes the span's lines along when nothing else stands on them."""
        start, end = span
        before, after = self.line(start.line)[: start.column], self.line(end.line)[end.column :]
        if before.strip() or after.strip():
            return TextEdit(span, "")
        following = self.position(self.offset(Position(end.line + 1, 0)))
        return TextEdit(Span(Position(start.line, 0), following), "")

    def splice(self, start: int, end: int, text: str) -> None:
        """Replaces whole lines, without joining a CR and an LF at either end."""
        starts, shift = self._starts, len(text) - (end - start)
        first, last = bisect_right(starts, start), bisect_right(starts, end)
        new = [start + match.end() for match in LINE_END.finditer(text)]
        starts[first:] = new + [each + shift for each in starts[last:]]
        self.text = self.text[:start] + text + self.text[end:]

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in LINE_END.finditer(self.text))]


def line_and_cause(error: UnreadableError) -> tuple[int, str]:
    """Takes apart the message of a parser's error. The line counts from 0."""
    found = re.search(r":(\d+): (.*)", str(error), re.DOTALL)
    return (int(found[1]) - 1, found[2]) if found else (0, str(error))


def apply_edits(text: str, edits: Iterable[TextEdit]) -> str:
    """All spans refer to `text` as it is. Raises ValueError if two of them overlap."""
    lines = LineIndex(text)
    pieces: list[str] = []
    done = 0
    for span, replacement in sorted(edits, key=lambda edit: edit.span):
        start = lines.offset(span.start)
        if start < done:
            raise ValueError(f"two edits overlap on line {span.start.line + 1}")
        pieces += text[done:start], replacement
        done = max(start, lines.offset(span.end))
    return "".join([*pieces, text[done:]])
