"""Between our positions, which count code points, and the editor's."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from owl_lsp.server.documents import BYTE_ORDER_MARK, Documents
from owl_lsp.server.protocol import lsp
from owl_lsp.syntax.source import Location, Position, Span

_LINES_REMEMBERED = 1000
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """Converts between our columns and the editor's.

    It remembers lines, so it serves only until the next update.
    """

    def __init__(self, documents: Documents, encoding: str) -> None:
        self._documents = documents
        self._codec, self._unit = _CODECS[encoding]
        self._lines: dict[str, Callable[[int], str]] = {}

    def read_position(self, uri: str, position: lsp.Position) -> Position:
        number, units = position["line"], position["character"]
        units = max(0, units - self._units_of_mark(uri, number))
        text = self._line(uri, number)[:units] if units else ""
        if text.isascii():
            return Position(number, len(text))
        column = 0
        while column < len(text) and (units := units - self._units(text[column])) >= 0:
            column += 1
        return Position(number, column)

    def read_span(self, uri: str, range: lsp.Range) -> Span:
        ends = range["start"], range["end"]
        return Span(*sorted(self.read_position(uri, each) for each in ends))

    def column(self, uri: str, position: Position) -> int:
        number, column = position
        if column and not (line := self._line(uri, number)).isascii():
            column = self._units(line[:column])
        return column + self._units_of_mark(uri, number)

    def position(self, uri: str, position: Position) -> lsp.Position:
        return {"line": position.line, "character": self.column(uri, position)}

    def range(self, uri: str, span: Span) -> lsp.Range:
        return {"start": self.position(uri, span.start), "end": self.position(uri, span.end)}

    def location(self, location: Location) -> lsp.Location:
        return {"uri": self._documents.editor_uri(location.uri), "range": self.range(*location)}

    def _line(self, uri: str, number: int) -> str:
        if uri not in self._lines:
            self._lines[uri] = lru_cache(_LINES_REMEMBERED)(self._documents.lines(uri))
        return self._lines[uri](number)

    def _units(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._unit

    def _units_of_mark(self, uri: str, line: int) -> int:
        has_mark = line == 0 and uri in self._documents and self._documents[uri].has_byte_order_mark
        return self._units(BYTE_ORDER_MARK) if has_mark else 0
