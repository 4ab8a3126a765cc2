"""XML as a tree whose elements know exactly where they stand. Nothing external is read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Final, NamedTuple
from xml.parsers import expat

from owl_lsp.model.vocabulary import XML
from owl_lsp.syntax.file_text import MAX_NESTING, FileText, resolve_iri
from owl_lsp.syntax.source import Span
from owl_lsp.syntax.xml.entities import EntityGuard
from owl_lsp.syntax.xml.errors import XmlError

# No XML document can hold this character, so no namespace does.
_SEPARATOR: Final = "\x01"
_BASE: Final = XML + "base"
_LANGUAGE: Final = XML + "lang"
_TAG_OR_ENTITY = re.compile(rb"""<(?:[^>"']++|"[^"]*+"|'[^']*+')*+>|&[^;]*+;""")
_TAG_NAME = re.compile(rb"</?([^\s/>]++)")
_ATTRIBUTE = re.compile(rb"""\s++([^\s=/>]++)\s*+=\s*+("[^"]*+"|'[^']*+')""")
_CAUSES = {
    expat.errors.XML_ERROR_INVALID_TOKEN: "a character that cannot stand here. "
    "Is a tag or a quotation unfinished, or should & or < be written &amp; or &lt;?",
    expat.errors.XML_ERROR_UNBOUND_PREFIX: "a prefix has no xmlns declaration",
    expat.errors.XML_ERROR_UNCLOSED_TOKEN: "a tag or a comment is not closed",
}

_StartHandler = Callable[[str, dict[str, str]], None]


def parse_xml(uri: str, content: str) -> Element:
    """The root element. Raises `UnreadableError` for bad XML and past a limit."""
    return XmlParser(FileText(uri, content)).parse()


class WrittenAttribute(NamedTuple):
    """An attribute as it stands in a start tag. The offsets are those of a `FileText`."""

    name: str
    """With its prefix."""
    start: int
    value_start: int
    value_end: int
    """The value's range leaves out the quotes."""


class Element:
    """An XML element with its place in the text.

    Invariant: one that comes out of an entity has the span of the entity's reference.
    """

    __slots__ = (
        "_closing",
        "_source",
        "attributes",
        "base",
        "children",
        "language",
        "name",
        "namespace",
        "offset",
        "tag",
        "text",
    )

    namespace: str
    name: str
    """The local name."""
    tag: str
    """The namespace and the local name run together, as RDF has them."""
    attributes: dict[str, str]
    """Named as `tag` is, and without xml:base and xml:lang."""
    children: list[Element]
    text: str
    """All the character data directly inside, unescaped and not stripped."""
    base: str
    """The xml:base in force, made absolute; the file's URI where there is none."""
    language: str
    offset: int
    """Where the start tag begins in the `FileText`."""
    _closing: int
    _source: FileText

    @property
    def span(self) -> Span:
        """From the `<` of the start tag to just past the `>` of the end tag."""
        return self._source.span(self.offset, self.end)

    @property
    def end(self) -> int:
        return self._end_of_tag(self.offset if self.is_one_tag else self._closing)

    @property
    def is_from_entity(self) -> bool:
        return self._source.data.startswith(b"&", self.offset)

    @property
    def end_of_start_tag(self) -> int:
        return self._end_of_tag(self.offset)

    @property
    def name_range(self) -> tuple[int, int]:
        """Where its name is written in the start tag."""
        found = _TAG_NAME.match(self._source.data, self.offset)
        return found.span(1) if found else (self.offset, self.offset)

    @property
    def name_ranges(self) -> list[tuple[int, int]]:
        """Where its name is written: in the start tag, and in the end tag if it has one."""
        tags = (self.offset,) if self.is_one_tag else (self.offset, self._closing)
        return [found.span(1) for at in tags if (found := _TAG_NAME.match(self._source.data, at))]

    @property
    def written_attributes(self) -> Iterator[WrittenAttribute]:
        """Namespace declarations too."""
        _, offset = self.name_range
        while found := _ATTRIBUTE.match(self._source.data, offset):
            offset = found.end()
            yield WrittenAttribute(
                found[1].decode(), found.start(1), found.start(2) + 1, offset - 1
            )

    @property
    def attribute_places(self) -> Iterator[tuple[str, WrittenAttribute]]:
        """Each of `attributes` by its name, but for the defaults that a DOCTYPE adds."""
        written = (
            each
            for each in self.written_attributes
            if each.name.partition(":")[0] != "xmlns" and each.name not in ("xml:base", "xml:lang")
        )
        return zip(self.attributes, written, strict=False)

    @property
    def start_tag_span(self) -> Span:
        return self._source.span(self.offset, self._end_of_tag(self.offset))

    @property
    def content_span(self) -> Span:
        """What lies between the tags; for `<a/>`, the empty span at its end."""
        return self._source.span(*self.content_range)

    @property
    def markup(self) -> str:
        """What lies between the tags, as it is written."""
        return self._source.between(*self.content_range)

    def walk(self) -> Iterator[Element]:
        """This element and all below it, in the order of the file."""
        pending = [self]
        while pending:
            element = pending.pop()
            yield element
            pending += reversed(element.children)

    @property
    def content_range(self) -> tuple[int, int]:
        start = self._end_of_tag(self.offset)
        return start, start if self.is_one_tag else self._closing

    @property
    def is_one_tag(self) -> bool:
        return self._source.data.endswith((b"/>", b";"), 0, self._end_of_tag(self.offset))

    def _end_of_tag(self, offset: int) -> int:
        match = _TAG_OR_ENTITY.match(self._source.data, offset)
        return match.end() if match else offset


class XmlParser:
    """A parser for one file, or for a part of its root's content. It is used once.

    `consume(root, child)` sees each finished child of the root. If it returns True the child is
    dropped, so that the tree of a large file is never whole in memory.
    """

    def __init__(
        self,
        text: FileText,
        consume: Callable[[Element, Element], bool] | None = None,
        base: str | None = None,
    ) -> None:
        self.prefixes: dict[str, str] = {}
        """The first namespace that each prefix was bound to."""
        self.entities: dict[str, str | None] = {}
        self._text = text
        self._consume = consume
        self._names: dict[str, tuple[str, str, str]] = {}
        document = Element()
        document.base, document.language, document.children = base or text.uri, "", []
        self._open = [document]
        self._chunks: list[str] = []
        self._first_chunks: list[int] = []
        self._expat = expat.ParserCreate("utf-8", _SEPARATOR)
        self._shift = 0

    def parse(self) -> Element:
        return self.parse_part(b"", 0, len(self._text.data), b"")

    def parse_root_tag(self) -> Element:
        """The root without its content."""

        def start(name: str, attributes: dict[str, str]) -> None:
            self._start(name, attributes)
            raise StopIteration

        with suppress(StopIteration):
            self._run(start, b"", 0, len(self._text.data), b"")
        return self._open[1]

    def parse_part(self, opening: bytes, start: int, end: int, closing: bytes) -> Element:
        """The root of a document that has only this range of the text between two pieces."""
        self._run(self._start, opening, start, end, closing)
        self._check_entities(end)
        return self._open[0].children.pop()

    def _run(
        self, on_start: _StartHandler, opening: bytes, start: int, end: int, closing: bytes
    ) -> None:
        parser = self._expat
        parser.buffer_text = True
        parser.StartElementHandler = on_start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._chunks.append
        parser.StartNamespaceDeclHandler = self._bind
        self._guard = EntityGuard(self._text, parser, start, end)
        self.entities = self._guard.values
        self._shift = start - len(opening)
        try:
            parser.Parse(b"".join((opening, memoryview(self._text.data)[start:end], closing)), True)
        except expat.ExpatError as error:
            raise self._fault(error, start, end) from None
        finally:
            # Expat and its handlers form a cycle, which must not hold on to what was consumed.
            self._consume = None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        parent, names = self._open[-1], self._names
        element = Element()
        element.namespace, element.name, element.tag = names.get(name) or self._split(name)
        element.offset = offset = self._expat.CurrentByteIndex + self._shift
        element._source = self._text
        element.children = []
        element.attributes = named = {}
        for key, value in attributes.items():
            named[(names.get(key) or self._split(key))[2]] = value
        element.language = named.pop(_LANGUAGE) if _LANGUAGE in named else parent.language
        element.base = parent.base
        if _BASE in named:
            base = resolve_iri(parent.base, named.pop(_BASE))
            element.base = self._text.checked_namespace(base, offset)
        if len(self._open) > MAX_NESTING:
            raise self._text.error(offset, f"elements nest more than {MAX_NESTING:,} deep")
        self._open.append(element)
        self._first_chunks.append(len(self._chunks))

    def _end(self, name: str) -> None:
        element = self._open.pop()
        element._closing = self._expat.CurrentByteIndex + self._shift
        first = self._first_chunks.pop()
        chunks = self._chunks
        if len(chunks) > first + 1:
            element.text = "".join(chunks[first:])
            del chunks[first:]
        else:
            element.text = chunks.pop() if len(chunks) > first else ""
        parent = self._open[-1]
        if len(self._open) == 2 and self._consume:
            if self._guard.unexpandable:
                self._check_entities(element.end)
            if self._consume(parent, element):
                return
        parent.children.append(element)

    def _bind(self, prefix: str | None, namespace: str | None) -> None:
        if namespace:
            self._text.checked_namespace(namespace, self._expat.CurrentByteIndex + self._shift)
            self.prefixes.setdefault(prefix or "", namespace)

    def _split(self, qualified: str) -> tuple[str, str, str]:
        namespace, _, name = qualified.rpartition(_SEPARATOR)
        parts = self._names[qualified] = namespace, name, namespace + name
        return parts

    def _check_entities(self, up_to: int) -> None:
        if self._guard.unexpandable and self._guard.unexpandable[0] < up_to:
            raise XmlError(self._text, *self._guard.unexpandable)

    def _fault(self, error: expat.ExpatError, start: int, end: int) -> XmlError:
        reason, errors = expat.ErrorString(error.code), expat.errors
        offset = min(max(self._expat.ErrorByteIndex + self._shift, start), end)
        refused = self._guard.unexpandable
        if refused and (refused[0] < offset or reason == errors.XML_ERROR_UNDEFINED_ENTITY):
            return XmlError(self._text, *refused)
        element = self._open[-1]
        if reason in (errors.XML_ERROR_NO_ELEMENTS, errors.XML_ERROR_TAG_MISMATCH):
            if len(self._open) > (2 if start else 1):
                unclosed = XmlError(
                    self._text, element.offset, f"bad XML: <{element.name}> is not closed"
                )
                line = self._text.position(element.offset).line + 1
                cause = f"bad XML: <{element.name}> from line {line} is not closed"
                unclosed.args = self._text.error(offset, cause).args
                return unclosed
            if reason == errors.XML_ERROR_TAG_MISMATCH:
                return XmlError(self._text, offset - 2, "bad XML: this end tag closes no element")
        is_open = reason in (
            errors.XML_ERROR_UNCLOSED_TOKEN,
            errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
        )
        cause = _CAUSES.get(reason, reason)
        return XmlError(self._text, offset, f"bad XML: {cause}", is_open=is_open)
