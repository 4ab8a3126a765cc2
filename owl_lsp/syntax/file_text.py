"""The text of an XML or Turtle file, which its parser addresses by UTF-8 byte offsets."""

from __future__ import annotations

import codecs
import re
from bisect import bisect_left, bisect_right
from functools import cached_property
from urllib.parse import unquote, urljoin

from owl_lsp.syntax.source import Position, Span, UnreadableError

MAX_NESTING = 10_000
"""For elements and brackets. It is high because RDF/XML may nest two elements per list item."""

MAX_NAMESPACE_LENGTH = 2_000
"""For namespaces and base IRIs, which are copied into every name that uses them."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_ENCODING = re.compile(rb"""<\?xml\s[^>]{0,200}?encoding\s*=\s*["']([\w.-]+)""")
_LINE_END = re.compile(rb"\r\n?|\n")
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")


class FileText:
    """Positions are worked out on demand, since few of them are ever shown."""

    def __init__(self, uri: str, content: bytes | str) -> None:
        self.uri = uri
        text = content if isinstance(content, str) else self._decode(content)
        self.data = text.encode("utf-8", "surrogatepass")

    def position(self, offset: int) -> Position:
        line = bisect_right(self._line_starts, offset) - 1
        start, trailing = self._line_starts[line], self._trailing_bytes
        skipped = bisect_left(trailing, offset) - bisect_left(trailing, start)
        return Position(line, offset - start - skipped)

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
        return self._error_on_line(self.position(offset).line, cause)

    def checked_namespace(self, iri: str, offset: int) -> str:
        if len(iri) > MAX_NAMESPACE_LENGTH:
            cause = f"a namespace or base IRI is longer than {MAX_NAMESPACE_LENGTH:,} characters"
            raise self.error(offset, cause)
        return iri

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in _LINE_END.finditer(self.data))]

    @cached_property
    def _trailing_bytes(self) -> list[int]:
        """The offsets of the bytes that begin no code point."""
        return [match.start() for match in re.finditer(rb"[\x80-\xbf]", self.data)]

    def _decode(self, content: bytes) -> str:
        encoding = encoding_of(content)
        try:
            return content.decode(encoding)
        except UnicodeDecodeError as error:
            before = error.object[: error.start].decode(encoding, "replace")
            cause = (
                f"byte 0x{error.object[error.start]:02X} is not valid {error.encoding.upper()}; "
                "save the file as UTF-8"
            )
            raise self._error_on_line(len(re.findall(r"\r\n?|\n", before)), cause) from None

    def _error_on_line(self, line: int, cause: str) -> UnreadableError:
        name = unquote(self.uri.rpartition("/")[2])
        return UnreadableError(f"{name}:{line + 1}: {cause}")


def encoding_of(content: bytes) -> str:
    """The codec that a byte-order mark, zero bytes or an XML declaration call for."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if 0 in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    if declared := _DECLARED_ENCODING.match(content):
        # The declaration was just read as ASCII, so a codec that reads it otherwise is wrong.
        name = declared[1].decode()
        try:
            if declared[0].decode(name, "replace") == declared[0].decode("latin-1"):
                return name
        except (LookupError, UnicodeError):
            pass
    return "utf-8"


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
