"""Reads a long frame after an edit by reading only the items around that edit.

An excerpt, from an intact item before the edit to one after it, is read under the frame's head.
Whatever is in doubt is left to a whole reading. A property test holds the two equal.
"""

from __future__ import annotations

from bisect import bisect_left
from operator import itemgetter
from typing import Any, Final

from owl_lsp.syntax.manchester.reader import read_frame
from owl_lsp.syntax.text.lexicon import indentation, line_start, starts_line
from owl_lsp.syntax.text.reading import Frame, Item, Reading, Section, Stated
from owl_lsp.syntax.text.scope import Scope

_MOST_ITEMS_BACK: Final = 50
_START: Final = itemgetter(0)
_SECOND: Final = itemgetter(1)
_END_OF_ITEM: Final = itemgetter(2)
_new_tuple: Final[Any] = tuple.__new__


class _Opening:
    """Where an excerpt begins, with the text that must be read before it."""

    def __init__(self, start: int, lead: str, sections: int, items: int | None = None) -> None:
        self.start = start
        self.lead = lead
        self.sections = sections
        """How many sections end before it."""
        self.items = items
        """How many items of the next come before it, if it begins within that section."""


def reread(old_text: str, old: Reading, text: str, scope: Scope) -> Reading | None:
    """The reading of `text`, if it differs from the old text only within the last frame."""
    if not old.frames or (frame := old.frames[-1]).subject is None:
        return None
    changed, unchanged = _difference(old_text, text)
    if changed <= frame.head.end or any(mark.start > frame.head.start for mark in old.marks):
        return None
    opening, closing = _opening(old_text, frame, changed), _closing(frame, unchanged)
    start, shift = opening.start, len(text) - len(old_text)
    end = frame.sections[closing[0]].items[closing[1]].end if closing else len(old_text)
    if any(first < start or last > end for first, last in old.broken):
        return None
    before = read_frame(opening.lead + old_text[start:end], scope)
    excerpt = read_frame(opening.lead + text[start : end + shift], scope)
    if before is None or excerpt is None or excerpt.frames[0].head != before.frames[0].head:
        return None
    # A quotation mark that is left open may be closed far beyond the excerpt.
    if excerpt.errors and '"' in text[start : end + shift]:
        return None
    base = start - len(opening.lead)
    sections = [_moved_section(each, base) for each in excerpt.frames[0].sections]
    if closing and not _close(sections, frame, closing, shift):
        return None
    if opening.items is not None:
        keyword, at, items = frame.sections[opening.sections]
        sections[0] = Section(keyword, at, items[: opening.items] + sections[0].items)

    reading = Reading()
    reading.marks = old.marks
    reading.frames = [
        *old.frames[:-1],
        Frame(frame.head, frame.subject, frame.sections[: opening.sections] + sections),
    ]
    reading.stated = [
        *old.stated[: bisect_left(old.stated, start, key=_SECOND)],
        *_moved([each for each in excerpt.stated if each[1] >= len(opening.lead)], base),
        *_moved(old.stated[bisect_left(old.stated, end, key=_SECOND) :], shift),
    ]
    reading.errors = [error.at(error.start + base, error.end + base) for error in excerpt.errors]
    reading.broken = [(first + base, last + base) for first, last in excerpt.broken]
    reading.labels = old.labels + excerpt.labels
    for label in before.labels:
        reading.labels.remove(label)
    return reading


def _difference(old: str, new: str) -> tuple[int, int]:
    """The range of the old text outside which the two are the same."""
    shorter = min(len(old), len(new))
    head = tail = 0
    for step in (65_536, 4_096, 256, 16, 1):
        while head + step <= shorter and new.startswith(old[head : head + step], head):
            head += step
    for step in (65_536, 4_096, 256, 16, 1):
        while head + tail + step <= shorter and new.startswith(
            old[len(old) - tail - step : len(old) - tail], len(new) - tail - step
        ):
            tail += step
    return head, len(old) - tail


def _opening(text: str, frame: Frame, changed: int) -> _Opening:
    """It begins a line, since recovery from an error goes by indentation."""
    head = indentation(text, frame.head.start) + text[frame.head.start : frame.head.end]
    last = bisect_left(frame.sections, changed, key=_SECOND)
    for number in reversed(range(max(last - _MOST_ITEMS_BACK, 0), last)):
        section = frame.sections[number]
        intact = bisect_left(section.items, changed, key=_END_OF_ITEM)
        for position in reversed(range(max(intact - _MOST_ITEMS_BACK, 1), intact)):
            if starts_line(text, at := section.items[position].start):
                keyword = text[section.start : section.keyword_end]
                lead = f"{head}\n{indentation(text, section.start)}{keyword}\n"
                return _Opening(line_start(text, at), lead, number, position)
        if intact and starts_line(text, section.start):
            return _Opening(line_start(text, section.start), head + "\n", number)
    return _Opening(frame.head.end, head, 0)


def _closing(frame: Frame, unchanged: int) -> tuple[int, int] | None:
    """The numbers of the section and of the item that are the first after an offset."""
    first = max(bisect_left(frame.sections, unchanged, key=_SECOND) - 1, 0)
    for number in range(first, len(frame.sections)):
        items = frame.sections[number].items
        if (position := bisect_left(items, unchanged + 1, key=_START)) < len(items):
            return number, position
    return None


def _close(sections: list[Section], frame: Frame, closing: tuple[int, int], shift: int) -> bool:
    """Appends what follows the excerpt. False unless that ends with its last item as it was."""
    old = frame.sections[closing[0]]
    rest = _moved_items(old.items[closing[1] :], shift)
    if not sections or sections[-1].keyword != old.keyword or sections[-1].items[-1:] != rest[:1]:
        return False
    sections[-1].items.extend(rest[1:])
    sections += [_moved_section(each, shift) for each in frame.sections[closing[0] + 1 :]]
    return True


def _moved(statements: list[Stated], shift: int) -> list[Stated]:
    return [(axiom, start + shift, end + shift, notes) for axiom, start, end, notes in statements]


def _moved_section(section: Section, shift: int) -> Section:
    items = _moved_items(section.items, shift)
    moved: Section = _new_tuple(Section, (section.keyword, section.start + shift, items))
    return moved


def _moved_items(items: list[Item], shift: int) -> list[Item]:
    return [
        _new_tuple(Item, (each.start + shift, each.body + shift, each.end + shift))
        for each in items
    ]
