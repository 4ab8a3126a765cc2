"""Measures what a DOCTYPE would expand to, and refuses too much before any is expanded."""

from __future__ import annotations

import re
from xml.parsers.expat import XMLParserType

from owl_lsp.syntax.file_text import FileText

MAX_DECLARATIONS = 1_000
MAX_ENTITY_NESTING = 20
EXPANSION_ALLOWANCE = 1_000_000
EXPANSION_FACTOR = 10
"""Entities may add the allowance, in characters, and this many times the file's size."""

_PREDEFINED = ("amp", "lt", "gt", "quot", "apos")
_REFERENCE = re.compile(
    rb"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)|<\?.*?(?:\?>|\Z)|&([^\s#&;<>]+);", re.DOTALL
)


class EntityGuard:
    """The check of a DOCTYPE's entities, and of the references to them in a range of the text.

    Invariant: it has run before expat expands any. Expat opens no file itself, but would silently
    skip what it cannot expand, so the first such reference is noted as `unexpandable`.
    """

    def __init__(self, text: FileText, parser: XMLParserType, start: int, end: int) -> None:
        self.values: dict[str, str | None] = {}
        """None for an external entity."""
        self.unexpandable: tuple[int, str] | None = None
        """Its offset, and the cause."""
        self._text = text
        self._parser = parser
        self._range = start, end
        self._sizes = dict.fromkeys(_PREDEFINED, 1)
        self._declarations = 0
        self._default_attributes_size = 0
        parser.EntityDeclHandler = self._declare_entity
        parser.AttlistDeclHandler = self._declare_attribute
        parser.EndDoctypeDeclHandler = self._check_references

    def _declare_entity(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        self._count_declaration()
        if not is_parameter:
            self.values.setdefault(name, value)

    def _declare_attribute(
        self, element: str, name: str, kind: str, default: str | None, required: bool
    ) -> None:
        self._count_declaration()
        if default is not None:
            uses = self._text.data.count(b"<" + element.encode())
            self._default_attributes_size += uses * (len(name) + len(default))

    def _count_declaration(self) -> None:
        self._declarations += 1
        if self._declarations > MAX_DECLARATIONS:
            cause = f"the DOCTYPE has more than {MAX_DECLARATIONS:,} declarations"
            raise self._text.error(self._parser.CurrentByteIndex, cause)

    def _check_references(self) -> None:
        start = self._parser.CurrentByteIndex
        total = self._default_attributes_size
        self._check_total(total, start)
        for match in _REFERENCE.finditer(
            self._text.data, max(start, self._range[0]), self._range[1]
        ):
            if match[1]:
                total += self._size(match[1].decode("utf-8", "replace"), match.start(), 0)
                self._check_total(total, match.start())

    def _check_total(self, total: int, offset: int) -> None:
        limit = EXPANSION_ALLOWANCE + EXPANSION_FACTOR * len(self._text.data)
        if total > limit:
            raise self._text.error(offset, f"XML entities expand to over {limit:,} characters")

    def _size(self, name: str, offset: int, depth: int) -> int:
        if name in self._sizes:
            return self._sizes[name]
        value = self.values.get(name)
        if value is None:
            cause = (
                f"&{name}; is an external entity, which is never read"
                if name in self.values
                else f"the entity &{name}; is not declared in this file"
            )
            self.unexpandable = self.unexpandable or (offset, cause)
            return 0
        if depth >= MAX_ENTITY_NESTING:
            cause = f"XML entities form a cycle or nest more than {MAX_ENTITY_NESTING} deep"
            raise self._text.error(offset, cause)
        inner = filter(None, _REFERENCE.findall(value.encode()))
        size = len(value) + sum(self._size(part.decode(), offset, depth + 1) for part in inner)
        self._sizes[name] = size
        return size
