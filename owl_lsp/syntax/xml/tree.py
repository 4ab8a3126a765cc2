"""XML as a tree whose elements know exactly where they stand. Nothing external is read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from xml.parsers import expat

from owl_lsp.model.vocabulary import XML
from owl_lsp.syntax.file_text import MAX_NESTING, FileText, resolve_iri
from owl_lsp.syntax.source import Span
from owl_lsp.syntax.xml.entities import EntityGuard

# No XML document can hold this character, so no namespace does.
_SEPARATOR = "\x01"
_BASE = XML + "base"
_LANGUAGE = XML + "lang"
_TAG_OR_ENTITY = re.compile(rb"""<(?:[^>"']++|"[^"]*+"|'[^']*+')*+>|&[^;]*+;""")


def parse_xml(uri: str, content: str) -> Element:
    """The root element. Raises `UnreadableError` for bad XML and past a limit."""
    return XmlParser(FileText(uri, content)).parse()


class Element:
    """An element that comes out of an entity has the span of the entity's reference."""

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
        end = self._end_of_tag(self.offset if self._is_one_tag() else self._closing)
        return self._source.span(self.offset, end)

    @property
    def start_tag_span(self) -> Span:
        return self._source.span(self.offset, self._end_of_tag(self.offset))

    @property
    def content_span(self) -> Span:
        """What lies between the tags; for `<a/>`, the empty span at its end."""
        return self._source.span(*self._content())

    @property
    def markup(self) -> str:
        """What lies between the tags, as it is written."""
        return self._source.between(*self._content())

    def walk(self) -> Iterator[Element]:
        """This element and all below it, in the order of the file."""
        pending = [self]
        while pending:
            element = pending.pop()
            yield element
            pending += reversed(element.children)

    def _content(self) -> tuple[int, int]:
        start = self._end_of_tag(self.offset)
        return start, start if self._is_one_tag() else self._closing

    def _is_one_tag(self) -> bool:
        return self._source.data.endswith((b"/>", b";"), 0, self._end_of_tag(self.offset))

    def _end_of_tag(self, offset: int) -> int:
        match = _TAG_OR_ENTITY.match(self._source.data, offset)
        return match.end() if match else offset


class XmlParser:
    """Parses one file.

    `consume(root, child)` sees each finished child of the root. If it returns True the child is
    dropped, so that the tree of a large file is never whole in memory.
    """

    def __init__(
        self, text: FileText, consume: Callable[[Element, Element], bool] | None = None
    ) -> None:
        self.prefixes: dict[str, str] = {}
        """The first namespace that each prefix was bound to."""
        self._text = text
        self._consume = consume
        self._names: dict[str, tuple[str, str, str]] = {}
        document = Element()
        document.base, document.language, document.children = text.uri, "", []
        self._open = [document]
        self._chunks: list[str] = []
        self._first_chunks: list[int] = []
        self._expat = expat.ParserCreate("utf-8", _SEPARATOR)

    def parse(self) -> Element:
        parser = self._expat
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._chunks.append
        parser.StartNamespaceDeclHandler = self._bind
        EntityGuard(self._text, parser)
        try:
            parser.Parse(self._text.data, True)
        except expat.ExpatError as error:
            raise self._text.error(max(parser.ErrorByteIndex, 0), self._cause(error)) from None
        # Expat and its handlers form a cycle, which must not hold on to what was consumed.
        self._consume = None
        return self._open[0].children.pop()

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        parent, names = self._open[-1], self._names
        element = Element()
        element.namespace, element.name, element.tag = names.get(name) or self._split(name)
        element.offset = offset = self._expat.CurrentByteIndex
        element._source = self._text
        element.children = []
        element.attributes = named = {}
        for key, value in attributes.items():
            named[(names.get(key) or self._split(key))[2]] = value
        element.language = named.pop(_LANGUAGE, parent.language)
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
        element._closing = self._expat.CurrentByteIndex
        first = self._first_chunks.pop()
        element.text = "".join(self._chunks[first:])
        del self._chunks[first:]
        parent = self._open[-1]
        if not (len(self._open) == 2 and self._consume and self._consume(parent, element)):
            parent.children.append(element)

    def _bind(self, prefix: str | None, namespace: str | None) -> None:
        if namespace:
            self._text.checked_namespace(namespace, self._expat.CurrentByteIndex)
            self.prefixes.setdefault(prefix or "", namespace)

    def _split(self, qualified: str) -> tuple[str, str, str]:
        namespace, _, name = qualified.rpartition(_SEPARATOR)
        parts = self._names[qualified] = namespace, name, namespace + name
        return parts

    def _cause(self, error: expat.ExpatError) -> str:
        reason = expat.ErrorString(error.code)
        cut_short = reason == expat.errors.XML_ERROR_NO_ELEMENTS
        if len(self._open) > 1 and (cut_short or reason == expat.errors.XML_ERROR_TAG_MISMATCH):
            element = self._open[-1]
            line = self._text.position(element.offset).line + 1
            return f"bad XML: <{element.name}> from line {line} is not closed"
        return f"bad XML at column {error.offset + 1}: {reason}"
