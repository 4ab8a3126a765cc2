"""Cuts delimited text into rows and cells, quoted as in RFC 4180."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.source import Span
from owl_lsp.syntax.text.lexicon import LINE_END

_LINE = re.compile(r"([^\r\n]*+)(?:\r\n?|\n)?")


class Row:
    """One row of a table. `cells` are as written, with their quotes and blanks."""

    __slots__ = ("_lines", "cells", "start")

    def __init__(self, lines: LineIndex, start: int, cells: list[str]) -> None:
        self._lines = lines
        self.start = start
        self.cells = cells

    @property
    def span(self) -> Span:
        return self._lines.span(self.start, self._offset(len(self.cells)) - 1)

    @property
    def stands_alone(self) -> bool:
        """Whether it is one line, in which every quote is closed."""
        return not any('"' in c and (c.count('"') % 2 or LINE_END.search(c)) for c in self.cells)

    def value(self, column: int | None) -> str:
        """Empty for a column that the table, or this row, does not have."""
        if column is None or column >= len(self.cells):
            return ""
        return unquoted(self.cells[column]).strip()

    def cell_span(self, column: int) -> Span:
        if column >= len(self.cells):
            return Span(self.span.end, self.span.end)
        start = self._offset(column)
        return self._lines.span(start, start + len(self.cells[column]))

    def _offset(self, column: int) -> int:
        return self.start + sum(map(len, self.cells[:column])) + column


def read_rows(lines: LineIndex, delimiter: str, start: int = 0) -> Iterator[Row]:
    text = lines.text
    while start < len(text):
        line = _match(_LINE, text, start)
        if '"' in line[1] and not line[1].startswith("#"):
            cells, end = _read_quoted_cells(text, start, delimiter)
            line = _match(_LINE, text, end)
        else:
            cells = line[1].split(delimiter)
        yield Row(lines, start, cells)
        start = line.end()


def unquoted(cell: str) -> str:
    inner = cell.strip()
    if len(inner) > 1 and inner[0] == inner[-1] == '"':
        return inner[1:-1].replace('""', '"')
    return cell


def _read_quoted_cells(text: str, start: int, delimiter: str) -> tuple[list[str], int]:
    """A stray quote is plain text, so that it swallows no other row."""
    cells = []
    quoted, plain, other_row = _cell_patterns(delimiter)
    while True:
        cell = quoted.match(text, start)
        if cell is None or other_row.search(text, *cell.span()):
            cell = _match(plain, text, start)
        cells.append(cell[0])
        if not text.startswith(delimiter, cell.end()):
            return cells, cell.end()
        start = cell.end() + 1


@cache
def _cell_patterns(delimiter: str) -> tuple[re.Pattern[str], ...]:
    """A quoted cell, a plain one, and a further line that has a predicate in a cell."""
    between = re.escape(delimiter)
    plain = f"[^{between}\r\n]"
    return (
        re.compile(f' *+"(?:[^"]++|"")*+" *+(?!{plain})'),
        re.compile(f"{plain}*+"),
        re.compile(rf"[\r\n][^\r\n]*?{between}(?:owl|rdfs|skos):\w+{between}"),
    )


def _match(pattern: re.Pattern[str], text: str, start: int) -> re.Match[str]:
    match = pattern.match(text, start)
    assert match, "these patterns match the empty string"
    return match
