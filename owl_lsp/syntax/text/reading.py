"""What reading a stretch of text gives. Offsets count from the start of that stretch."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import TypeVar

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Annotation
from owl_lsp.model.terms import Term
from owl_lsp.syntax.text.lexicon import skip_gap

T = TypeVar("T")

MAX_DIGITS = 100
MAX_DEPTH = 200
TOO_DEEP = f"This is nested more than {MAX_DEPTH} levels deep, which is the limit."

Stated = tuple[Axiom, int, int, tuple[Annotation, ...]]
"""An axiom, its start and end, and its annotations. A plain tuple is the quickest to make."""


class ParseError(Exception):
    """Text that cannot be read. `prefix` is set when an undeclared prefix is the cause."""

    def __init__(
        self, message: str, start: int = 0, end: int = 0, prefix: str | None = None
    ) -> None:
        self.message = message
        self.start = start
        self.end = end
        self.prefix = prefix

    def at(self, start: int, end: int) -> ParseError:
        return ParseError(self.message, start, end, self.prefix)


class Mark(NamedTuple):
    """A statement that is no axiom: `Prefix`, `Ontology`, `Import`, `Annotation` or `)`."""

    keyword: str
    start: int
    end: int
    values: tuple[str, ...] = ()


class Node(NamedTuple):
    """A term where it is written. `children` lack the parts that the text only implies."""

    term: Term
    start: int
    end: int
    children: Sequence[Node] = ()
    parenthesised: tuple[int, int] | None = None
    """The extent with the optional parentheses of Manchester syntax, if it has any."""

    @property
    def outer(self) -> tuple[int, int]:
        return self.parenthesised or (self.start, self.end)

    def part(self, index: int) -> Node | None:
        """The node of `term.parts[index]`."""
        parts = self.term.parts
        wanted = parts[index]
        found = [child for child in self.children if child.term is wanted]
        return found[min(parts[:index].count(wanted), len(found) - 1)] if found else None


class Item(NamedTuple):
    """A member of a Manchester list. Its annotations stand between `start` and `body`."""

    start: int
    body: int
    end: int


class Section(NamedTuple):
    """A Manchester keyword, without its colon, and the list that follows it."""

    keyword: str
    start: int
    items: list[Item]

    @property
    def keyword_end(self) -> int:
        return self.start + len(self.keyword) + 1

    @property
    def end(self) -> int:
        return self.items[-1].end if self.items else self.keyword_end


class Frame(NamedTuple):
    """A Manchester frame. `subject` is None for a list, a rule, or a head that is broken."""

    head: Section
    subject: Term | None
    sections: list[Section]

    @property
    def end(self) -> int:
        return (self.sections[-1] if self.sections else self.head).end


class Listing(NamedTuple):
    """An item with what holds it."""

    frame: Frame
    section: Section
    item: Item


class Reading:
    """All that was found in a stretch of text. `stated` and `frames` are in the text's order."""

    __slots__ = ("broken", "errors", "frames", "labels", "marks", "stated")

    def __init__(self) -> None:
        self.stated: list[Stated] = []
        self.errors: list[ParseError] = []
        self.broken: list[tuple[int, int]] = []
        """The extent of each statement that has an error."""
        self.marks: list[Mark] = []
        self.frames: list[Frame] = []
        self.labels: list[tuple[str, str]] = []
        """Each label that a Manchester frame gives, with the IRI that has it."""

    def item_at(self, offset: int) -> Listing | None:
        frame = _last_from(self.frames, offset, lambda frame: frame.head.start)
        if frame is None:
            return None
        section = _last_from(frame.sections, offset, attrgetter("start")) or frame.head
        item = _last_from(section.items, offset, attrgetter("start"))
        return Listing(frame, section, item) if item and offset <= item.end else None

    def is_broken(self, frame: Frame, text: str) -> bool:
        """Whether something in the frame, or right after it, was not understood."""
        after = skip_gap(text, frame.end)
        if text.startswith(",", after):
            return True
        return any(frame.head.start <= start <= after for start, _ in self.broken)


def count_of(digits: str) -> int:
    if len(digits) > MAX_DIGITS:
        raise ParseError(f"This number has more than {MAX_DIGITS} digits, which is the limit.")
    return int(digits)


def _last_from(ordered: Sequence[T], offset: int, start: Callable[[T], int]) -> T | None:
    index = bisect_right(ordered, offset, key=start)
    return ordered[index - 1] if index else None
