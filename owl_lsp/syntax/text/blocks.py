"""A text as blocks of whole lines, so that an edit touches a few kilobytes of it."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from operator import attrgetter

from owl_lsp.model.axioms import Axiom
from owl_lsp.syntax.source import Position, Span
from owl_lsp.syntax.text.lexicon import LINE_END
from owl_lsp.syntax.text.reading import Reading, Stated

BLOCK_SIZE = 2048
PAGE_SIZE = 128
_STATEMENTS_WORTH_AN_INDEX = 300
"""Only a huge frame, or a file without line ends, makes a block so large."""


class Block:
    """A run of whole statements, with its reading. Each block but the last ends with a line end."""

    __slots__ = (
        "_by_axiom",
        "_line_starts",
        "line_ends",
        "line_in_page",
        "page",
        "reading",
        "text",
    )

    page: _Page
    line_in_page: int

    def __init__(self, text: str, reading: Reading) -> None:
        self.text = text
        self.reading = reading
        self.line_ends = text.count("\n")
        if "\r" in text:
            self.line_ends += text.count("\r") - text.count("\r\n")
        self._line_starts: list[int] | None = None
        self._by_axiom: dict[Axiom, list[Stated]] | None = None

    @property
    def first_line(self) -> int:
        return self.page.first_line + self.line_in_page

    @property
    def line_starts(self) -> list[int]:
        if self._line_starts is None:
            text, starts = self.text, [0]
            if "\r" in text:
                starts += [match.end() for match in LINE_END.finditer(text)]
            else:
                while start := text.find("\n", starts[-1]) + 1:
                    starts.append(start)
            self._line_starts = starts
        return self._line_starts

    def statements_of(self, axiom: Axiom) -> list[Stated]:
        statements = self.reading.stated
        if len(statements) < _STATEMENTS_WORTH_AN_INDEX:
            return [stated for stated in statements if stated[0] is axiom]
        if self._by_axiom is None:
            self._by_axiom = {}
            for stated in statements:
                self._by_axiom.setdefault(stated[0], []).append(stated)
        return self._by_axiom.get(axiom, [])

    def position(self, offset: int) -> Position:
        starts = self.line_starts
        line = bisect_right(starts, offset) - 1
        return Position(self.first_line + line, offset - starts[line])

    def span(self, start: int, end: int) -> Span:
        return Span(self.position(start), self.position(end))

    def line_extent(self, number: int) -> tuple[int, int]:
        """The offsets of a line of the file, without its end."""
        index, starts = number - self.first_line, self.line_starts
        if index + 1 >= len(starts):
            return starts[index] if index < len(starts) else len(self.text), len(self.text)
        end = starts[index + 1]
        return starts[index], end - (2 if self.text.endswith("\r\n", 0, end) else 1)

    def offset(self, position: Position) -> int:
        """A position past the end of its line, or of the file, means that end."""
        start, end = self.line_extent(position.line)
        return min(start + position.column, end)


by_position = attrgetter("first_line")


class _Page:
    """A run of blocks. Lines are counted within it, so an edit renumbers only this one."""

    __slots__ = ("blocks", "first_line", "line_ends")

    def __init__(self, blocks: list[Block]) -> None:
        self.blocks = blocks
        self.first_line = self.line_ends = 0
        for block in blocks:
            block.page, block.line_in_page = self, self.line_ends
            self.line_ends += block.line_ends


class BlockList:
    """The blocks of a text, in order. It is never empty: an empty text is one empty block."""

    def __init__(self) -> None:
        self._pages = [_Page([Block("", Reading())])]

    def __iter__(self) -> Iterator[Block]:
        for page in self._pages:
            yield from page.blocks

    @property
    def last(self) -> Block:
        return self._pages[-1].blocks[-1]

    def at_line(self, line: int) -> Block:
        page = self._pages[bisect_right(self._pages, line, 1, key=by_position) - 1]
        return page.blocks[bisect_right(page.blocks, line, 1, key=by_position) - 1]

    def locate(self, position: Position) -> tuple[Block, int]:
        block = self.at_line(position.line)
        return block, block.offset(position)

    def after(self, block: Block) -> Iterator[Block]:
        page = block.page
        yield from page.blocks[page.blocks.index(block) + 1 :]
        for later in self._pages[self._pages.index(page) + 1 :]:
            yield from later.blocks

    def between(self, first: Block, last: Block) -> list[Block]:
        found = [first]
        following = self.after(first)
        while found[-1] is not last:
            found.append(next(following))
        return found

    def exchange(self, old: Block, new: Block) -> None:
        """Puts a block in the place of one with the same text."""
        new.page, new.line_in_page = old.page, old.line_in_page
        old.page.blocks[old.page.blocks.index(old)] = new

    def replace(self, old: Sequence[Block], new: Sequence[Block]) -> None:
        """Puts at least one block in the place of a run of blocks."""
        head, tail = old[0].page, old[-1].page
        blocks = [
            *head.blocks[: head.blocks.index(old[0])],
            *new,
            *tail.blocks[tail.blocks.index(old[-1]) + 1 :],
        ]
        size = PAGE_SIZE if len(blocks) > 2 * PAGE_SIZE else len(blocks)
        self._pages[self._pages.index(head) : self._pages.index(tail) + 1] = [
            _Page(blocks[start : start + size]) for start in range(0, len(blocks), size)
        ]
        line = 0
        for page in self._pages:
            page.first_line = line
            line += page.line_ends


def cut(text: str, boundary: re.Pattern[str]) -> Iterator[str]:
    """Pieces of about a block's size, each after the first beginning at a boundary."""
    start = 0
    while len(text) - start > 2 * BLOCK_SIZE and (end := boundary.search(text, start + BLOCK_SIZE)):
        yield text[start : end.end()]
        start = end.end()
    yield text[start:]
