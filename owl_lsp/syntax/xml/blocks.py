"""An XML file as blocks of its root's children, so that an edit or an error concerns only a few."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from itertools import count
from operator import attrgetter
from typing import Protocol

from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.source import Location, Problem
from owl_lsp.syntax.statements import rest_of_line
from owl_lsp.syntax.xml.errors import XmlError
from owl_lsp.syntax.xml.tree import Element, XmlParser

BLOCK_SIZE = 2_048
MAX_ERRORS = 100
"""In one file. Each can cost a pass over the text after it, so the rest is then left out."""

Address = int
"""An offset that survives edits to other blocks: a block's number, and the offset within it."""

_OFFSET_BITS = 32
_BLOCKS_KEPT = 128
_GAP = rb"(?:\s++|<!--.*?-->|<\?.*?\?>)*+"
_LEADING_GAP = re.compile(_GAP, re.DOTALL)
_LINE_WITH_TAG = re.compile(
    rb"<!--.*?-->|<!\[CDATA\[.*?]]>|(?<=[\r\n])([ \t]*+)(<[^\s/!?<>][^<>]*+)", re.DOTALL
)
_by_start = attrgetter("start")


class Block:
    """Whole children of the root with what follows them, or else one stretch that is broken.

    Invariant: the blocks of a file cover its root's content without a gap.
    """

    __slots__ = ("end", "error", "number", "start")

    def __init__(
        self, number: int, start: int, end: int, error: tuple[int, str] | None = None
    ) -> None:
        self.number, self.start, self.end = number, start, end
        self.error = error
        """The offset within the block, and the cause."""

    def address(self, offset: int) -> Address:
        return self.number << _OFFSET_BITS | offset - self.start


def block_number(address: Address) -> int:
    return address >> _OFFSET_BITS


class StatementReader(Protocol):
    """What a format makes of the root's children."""

    def read(self, element: Element, block: Block, text: FileText) -> None:
        """If it raises `XmlError`, it has kept nothing of the element."""

    def is_statement(self, start_tag: bytes) -> bool:
        """Whether reading can go on at this tag after an error."""

    def is_container(self, root: Element, namespaces: Mapping[str, str]) -> bool:
        """False if the root is itself the one statement. May raise `UnreadableError`."""


class XmlBlocks:
    """The text of an XML file, cut into blocks. Elements are parsed again when they are asked for.

    Invariant: `reader` has been given each element of each block that is not broken, once.
    Construction raises `UnreadableError` past a limit, or if the root's start tag is not reached.
    """

    def __init__(self, text: FileText, base: str, reader: StatementReader) -> None:
        self.text = text
        self._base, self._reader = base, reader
        self._numbers = count()
        self._parsed: dict[Block, list[Element]] = {}
        self._by_number: dict[int, Block] = {}
        parser = XmlParser(text, base=base)
        self.root = parser.parse_root_tag()
        self.namespaces = parser.prefixes
        """Those that the root declares."""
        self.prefixes = dict(parser.prefixes)
        """Those, and the first binding of each prefix that is declared further in."""
        self.entities = {name: value for name, value in parser.entities.items() if value}
        self.has_container = reader.is_container(self.root, self.namespaces)
        self.blocks: list[Block] = []
        self._start = self._end = self.root.offset
        """The range of the root's content."""
        self._find_content()

    def read_all(self, *, recovers: bool = True) -> None:
        """Unless it recovers, it stops at the first error, as a text that was cut short needs."""
        start, end = self._start, self._end
        read = self._read(start, end) if recovers else self._read_up_to_error(start, end)[0]
        self.blocks = list(read)
        self._by_number = {block.number: block for block in self.blocks}

    def replace(self, start: int, end: int, text: FileText) -> list[Block] | None:
        """Follows an edit of a range, which gave `text`, and returns the blocks that are gone.

        After None, this object and its reader are of no use: the text must be read anew.
        """
        if not (self.has_container and self._start <= start and end <= self._end and self.blocks):
            return None
        indent, shift = self._indent, len(text.data) - len(self.text.data)
        # An element that one error leaves open may be closed by another.
        broken = [at for at, block in enumerate(self.blocks) if block.error]
        first = max(min(self._index_at(start - 1), *broken, len(self.blocks)) - 1, 0)
        last = max(self._index_at(end), *broken, 0)
        gone = self.blocks[first : last + 1]
        stretch = gone[0].start, gone[-1].end
        if b"xmlns" in self.text.data[slice(*stretch)] + text.data[stretch[0] : stretch[1] + shift]:
            return None
        self.text, self._end = text, self._end + shift
        self._parsed.clear()
        if self._tail_error or indent != self._indent:
            return None
        try:
            new = list(self._read(gone[0].start, gone[-1].end + shift))
        except _ReachesFurtherError:
            return None
        for block in self.blocks[last + 1 :]:
            block.start += shift
            block.end += shift
        self.blocks[first : last + 1] = new
        for block in gone:
            del self._by_number[block.number]
        self._by_number.update({block.number: block for block in new})
        return gone

    @property
    def problems(self) -> list[Problem]:
        errors = [(b.start + b.error[0], b.error[1]) for b in self.blocks if b.error]
        return [
            Problem("syntax", cause, Location(self.text.uri, rest_of_line(self.text, offset)))
            for offset, cause in filter(None, (*errors, self._tail_error))
        ]

    def offset(self, address: Address) -> int:
        return self._by_number[block_number(address)].start + (address & (1 << _OFFSET_BITS) - 1)

    def block_at(self, offset: int) -> Block:
        return self.blocks[self._index_at(offset)]

    def touching(self, start: int, end: int) -> list[Block]:
        return self.blocks[self._index_at(start) : self._index_at(end) + 1]

    def holding(self, written: bytes) -> Iterator[Block]:
        """The blocks in whose text these bytes occur, in order."""
        offset = self._start
        while (
            offset < self._end and (found := self.text.data.find(written, offset, self._end)) >= 0
        ):
            block = self.block_at(found)
            yield block
            offset = block.end

    def elements(self, block: Block) -> list[Element]:
        if block.error:
            return []
        if block not in self._parsed:
            if len(self._parsed) >= _BLOCKS_KEPT:
                del self._parsed[next(iter(self._parsed))]
            self._parsed[block] = self._parse(block.start, block.end).children
        return self._parsed[block]

    def path_to(self, offset: int) -> list[Element]:
        """The element that begins at the offset, after those around it, the root aside."""
        path: list[Element] = []
        siblings = self.elements(self.block_at(offset))
        while siblings and not (path and path[-1].offset == offset):
            path.append(siblings[bisect_right(siblings, offset, key=attrgetter("offset")) - 1])
            siblings = path[-1].children
        return path

    def _find_content(self) -> None:
        data, root = self.text.data, self.root
        self._tail_error: tuple[int, str] | None = None
        if not self.has_container or root.is_one_tag:
            self._opening, self._closing = data[: root.offset] + b"<_>", b"</_>"
            self._end = root.offset if self.has_container else len(data)
            self.has_container = False
            return
        self._start = root.end_of_start_tag
        name = data[slice(*root.name_range)]
        self._opening, self._closing = data[: self._start], b"</" + name + b">"
        ends = list(re.compile(rb"</" + re.escape(name) + rb"\s*>").finditer(data, self._start))
        last = (each for each in ends if _end_of_gap(data, each.end()) == len(data))
        end = next(last, ends[-1] if ends else None)
        self._end = end.start() if end else len(data)
        if end is None:
            self._tail_error = (
                root.offset,
                f"<{root.name}> is not closed: the file may be cut short",
            )
        elif (after := _end_of_gap(data, end.end())) < len(data):
            self._tail_error = after, f"nothing may follow the end tag of <{root.name}>"

    def _read(self, start: int, end: int) -> Iterator[Block]:
        for errors in count(1):
            blocks, error = self._read_up_to_error(start, end)
            yield from blocks
            if error is None:
                return
            start = blocks[-1].end if blocks else start
            resumption = self._next_statement(start, error, self._end)
            if errors >= MAX_ERRORS:
                cause = f"after {MAX_ERRORS} errors, the rest of the file is not read"
                error, resumption = XmlError(self.text, error.offset, cause), self._end
            elif resumption < end:
                error = self._error_within(start, resumption) or error
            if end < self._end and (error.is_open or resumption > end):
                raise _ReachesFurtherError
            offset = min(max(error.offset, start), resumption) - start
            yield Block(next(self._numbers), start, resumption, (offset, error.cause))
            start = resumption

    def _read_up_to_error(self, start: int, end: int) -> tuple[list[Block], XmlError | None]:
        blocks = [Block(next(self._numbers), start, end)]
        latest: Element | None = None

        def consume(root: Element, element: Element) -> bool:
            nonlocal latest
            block = blocks[-1]
            if (
                latest
                and element.offset - block.start > BLOCK_SIZE
                and element.offset > latest.offset
            ):
                block.end = element.offset
                blocks.append(block := Block(next(self._numbers), element.offset, end))
            self._reader.read(element, block, self.text)
            latest = element
            return True

        parser = XmlParser(self.text, consume, self._base)
        try:
            parser.parse_part(self._opening, start, end, self._closing)
        except XmlError as error:
            if latest is None:
                return [], error
            blocks = [block for block in blocks if block.start <= latest.offset]
            blocks[-1].end = latest.end
            return blocks, error
        finally:
            self.prefixes = parser.prefixes | self.prefixes
        return (blocks if start < end else []), None

    def _next_statement(self, start: int, error: XmlError, end: int) -> int:
        """The first after the broken one that begins a line, and is not indented like a part."""
        data = self.text.data
        broken = min(_end_of_gap(data, start), max(error.offset, start))
        indent = max(self._indent, self._indent_at(broken))
        for found in _LINE_WITH_TAG.finditer(data, broken + 1, end):
            if found[2] and len(found[1]) <= indent and self._reader.is_statement(found[2]):
                return found.start(2)
        return end

    def _error_within(self, start: int, end: int) -> XmlError | None:
        """An element that is left open takes in all after it, and so seems to have their errors."""
        try:
            self._parse(start, end)
        except XmlError as error:
            return error
        return None

    def _parse(self, start: int, end: int) -> Element:
        parser = XmlParser(self.text, base=self._base)
        return parser.parse_part(self._opening, start, end, self._closing)

    @property
    def _indent(self) -> int:
        return self._indent_at(_end_of_gap(self.text.data, self._start))

    def _indent_at(self, offset: int) -> int:
        before = self.text.data[self.text.start_of_line(offset) : offset]
        return len(before) - len(before.lstrip(b" \t"))

    def _index_at(self, offset: int) -> int:
        return max(bisect_right(self.blocks, offset, key=_by_start) - 1, 0)


class _ReachesFurtherError(Exception):
    """What is broken in the blocks being read may go on in those after them."""


def _end_of_gap(data: bytes, offset: int) -> int:
    """Past white space, comments and processing instructions."""
    found = _LEADING_GAP.match(data, offset)
    return found.end() if found else offset
