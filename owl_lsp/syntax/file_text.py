"""The text of an XML or Turtle file, which its parser addresses by UTF-8 byte offsets."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import accumulate
from urllib.parse import unquote, urljoin

from owl_lsp.syntax.source import Position, Span, UnreadableError

MAX_NESTING = 10_000
"""For elements and brackets. It is high because RDF/XML may nest two elements per list item."""

MAX_NAMESPACE_LENGTH = 2_000
"""For namespaces and base IRIs, which are copied into every name that uses them."""

_SHORT_LINE = 2_000
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")


class FileText:
    """A text as UTF-8, with the way between its byte offsets and positions.

    Invariant: the text never changes. Positions are worked out on demand, as few are ever shown.
    """

    def __init__(self, uri: str, text: str) -> None:
        self.uri = uri
        self._with_stray_bytes: str | None = None
        try:
            self.data = text.encode("utf-8")
        except UnicodeEncodeError:
            self.data, self._with_stray_bytes = text.encode("utf-8", "replace"), text

    @property
    def text(self) -> str:
        return self._with_stray_bytes or self.data.decode("utf-8")

    @property
    def line_count(self) -> int:
        return len(self._line_starts)

    def position(self, offset: int) -> Position:
        line = bisect_right(self._line_starts, offset) - 1
        start = self._line_starts[line]
        if offset - start <= _SHORT_LINE:
            return Position(line, len(self.between(start, offset)))
        trailing = self._trailing_bytes
        skipped = bisect_left(trailing, offset) - bisect_left(trailing, start)
        return Position(line, offset - start - skipped)

    def offset(self, position: Position) -> int:
        """A position past the end of its line, or of the text, means that end."""
        if position.line >= self.line_count:
            return len(self.data)
        before = self.line(position.line)[: position.column]
        return self._line_starts[position.line] + len(before.encode("utf-8"))

    def start_of_line(self, offset: int) -> int:
        return self._line_starts[bisect_right(self._line_starts, offset) - 1]

    def replaced(self, start: int, end: int, text: str) -> FileText:
        """Another text, with these bytes replaced."""
        before, after = self.between(0, start), self.between(end, len(self.data))
        if whole := self._with_stray_bytes:
            before, after = whole[: len(before)], whole[len(whole) - len(after) :]
        return FileText(self.uri, before + text + after)

    def span(self, start: int, end: int) -> Span:
        return Span(self.position(start), self.position(end))

    def between(self, start: int, end: int) -> str:
        return self.data[start:end].decode("utf-8", "replace")

    def line(self, number: int) -> str:
        if not 0 <= number < len(self._line_starts):
            return ""
        start = self._line_starts[number]
        return self.between(start, self.end_of_line(start))

    def end_of_line(self, offset: int) -> int:
        following = bisect_right(self._line_starts, offset)
        if following == len(self._line_starts):
            return len(self.data)
        end = self._line_starts[following]
        return max(offset, end - (2 if self.data.endswith(b"\r\n", 0, end) else 1))

    def error(self, offset: int, cause: str) -> UnreadableError:
        name = unquote(self.uri.rpartition("/")[2])
        return UnreadableError(f"{name}:{self.position(offset).line + 1}: {cause}")

    def checked_namespace(self, iri: str, offset: int) -> str:
        if len(iri) > MAX_NAMESPACE_LENGTH:
            cause = f"a namespace or base IRI is longer than {MAX_NAMESPACE_LENGTH:,} characters"
            raise self.error(offset, cause)
        return iri

    @cached_property
    def _line_starts(self) -> list[int]:
        starts = [0, *accumulate(map(len, self.data.splitlines(keepends=True)))]
        return starts[:-1] if self.data and not self.data.endswith((b"\n", b"\r")) else starts

    @cached_property
    def _trailing_bytes(self) -> list[int]:
        """The offsets of the bytes that begin no code point."""
        return [match.start() for match in re.finditer(rb"[\x80-\xbf]", self.data)]


def is_absolute(reference: str) -> bool:
    return _SCHEME.match(reference) is not None


def resolve_iri(base: str, reference: str) -> str:
    """RFC 3986 resolution, except that an absolute IRI stays exactly as it is written."""
    if is_absolute(reference):
        return reference
    path, mark, fragment = reference.partition("#")
    base = base.partition("#")[0]
    if not path:
        return base + reference
    scheme, _, rest = base.partition(":")
    if not rest.startswith("//"):
        folder = "" if path.startswith("/") else rest[: rest.rfind("/") + 1]
        return f"{scheme}:{folder}{reference}"
    try:
        # urljoin resolves only against schemes that it knows, and drops an empty fragment.
        return scheme + urljoin("http:" + rest, path).removeprefix("http") + mark + fragment
    except ValueError:
        return reference
