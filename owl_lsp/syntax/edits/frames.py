"""Edits to Manchester frames. All are gathered first, since they share commas and keywords."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.edits.insertion import end_of_line
from owl_lsp.syntax.edits.splices import Splices
from owl_lsp.syntax.edits.style import style_of
from owl_lsp.syntax.manchester.keywords import LEADING_SECTIONS, ONE_AXIOM_SECTIONS
from owl_lsp.syntax.manchester.tokens import TOKEN
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.lexicon import indentation, skip_gap, starts_line
from owl_lsp.syntax.text.reading import Frame, Item, Section


class Addition(NamedTuple):
    """A new item, with its annotations, and the number of the statement that it is for."""

    text: str
    owner: int


Additions = dict[str, list[Addition]]
"""By the keyword of their section."""


@dataclass
class FrameEdit:
    """All the changes to one Manchester frame. They are written together, and once."""

    block: Block
    frame: Frame
    removed: dict[Item, int] = field(default_factory=dict)
    added: Additions = field(default_factory=dict)
    renamed: set[int] = field(default_factory=set)
    """The starts of the sections that got another keyword."""
    new_frames: list[tuple[str, Addition, Additions]] = field(default_factory=list)
    """The keyword, the head and the sections of each frame to put after this one."""

    def write(self, out: Splices, line_end: str) -> None:
        frame, text = self.frame, self.block.text
        style = style_of(text, [frame, *self.block.reading.frames], line_end)
        left = [section for section in frame.sections if self._remove_items(section, out)]
        new_text: list[Addition] = []
        for keyword, additions in _leading_first(self.added):
            if not self._append(keyword, additions, left, line_end, out):
                items = [addition.text for addition in additions]
                new_text.append(Addition(style.section_text(keyword, items), additions[0].owner))
        is_broken = self.block.reading.is_broken(frame, text)
        is_too_late = frame.head.keyword == "Class" and any(
            each.keyword not in LEADING_SECTIONS for each in left
        )
        adds_leading = any(keyword in self.added for keyword in LEADING_SECTIONS)
        if new_text and (is_broken or (is_too_late and adds_leading)):
            subject = text[frame.head.items[0].body : frame.head.end]
            head = style.frame_text(frame.head.keyword, subject)
            new_text.insert(0, Addition(head, new_text[0].owner))
        is_emptied = not (left or new_text or is_broken or isinstance(frame.subject, Entity))
        if self.removed and (frame.subject is None or is_emptied):
            # The frame of an expression or of a list says nothing once its axioms are gone.
            out.replace(frame.head.start, frame.head.end, "", min(self.removed.values()), TOKEN)
        for keyword, (head, owner), sections in self.new_frames:
            new_text.append(Addition(style.frame_text(keyword, head), owner))
            for section, additions in _leading_first(sections):
                items = [addition.text for addition in additions]
                new_text.append(Addition(style.section_text(section, items), additions[0].owner))
        self._insert(new_text, is_broken, style.frame, line_end, out)

    def _remove_items(self, section: Section, out: Splices) -> bool:
        """Says whether the section is still there."""
        text = self.block.text
        gone = [item for item in section.items if item in self.removed]
        if not gone:
            return True
        # The items after the last one that stays take the comma before them, not the one after.
        closing: list[Item] = []
        for item in reversed(gone):
            comma = self._comma_after(item)
            is_adjacent = closing and comma and skip_gap(text, comma) == closing[-1].start
            if is_adjacent or (comma is None and not closing):
                closing.append(item)
        for item in gone:
            out.replace(
                item.start, self._comma_after(item) or item.end, "", self.removed[item], TOKEN
            )
        if not closing:
            return True
        first = closing[-1]
        start, end = self._token_before(section, first)
        out.replace(start, end, "", self.removed[first], TOKEN)
        return start != section.start

    def _comma_after(self, item: Item) -> int | None:
        """The end of the comma."""
        offset = skip_gap(self.block.text, item.end)
        return offset + 1 if self.block.text.startswith(",", offset) else None

    def _token_before(self, section: Section, item: Item) -> tuple[int, int]:
        index = section.items.index(item)
        start = section.items[index - 1].end if index else section.start
        tokens = TOKEN.finditer(self.block.text, start, item.start)
        return [token.span() for token in tokens if token.lastgroup != "comment"][-1]

    def _append(
        self,
        keyword: str,
        additions: list[Addition],
        left: list[Section],
        line_end: str,
        out: Splices,
    ) -> bool:
        """Adds items to a section that is there, and says whether it could."""
        if keyword in ONE_AXIOM_SECTIONS:
            return False
        text = self.block.text
        for section in reversed(left):
            staying = [item for item in section.items if item not in self.removed]
            if section.keyword == keyword and staying and section.start not in self.renamed:
                last = staying[-1]
                has_own_line = starts_line(text, last.start)
                gap = line_end + indentation(text, last.start) if has_own_line else " "
                offset = end_of_line(text, last.end) if has_own_line else None
                if offset is None or self._comma_after(last):
                    offset = last.end
                out.insert(last.end, ",", additions[0].owner)
                items = f",{gap}".join(addition.text for addition in additions)
                out.insert(offset, gap + items, additions[0].owner)
                return True
        return False

    def _insert(
        self, pieces: Sequence[Addition], is_broken: bool, gap: str, line_end: str, out: Splices
    ) -> None:
        """Each piece begins with the white space before it."""
        if not pieces:
            return
        text, owner = self.block.text, pieces[0].owner
        written = "".join(piece.text for piece in pieces)
        rest = end_of_line(text, self.frame.end)
        if is_broken:
            out.insert(self.frame.head.start, written.lstrip() + gap, owner)
        elif rest is None or rest == len(text):
            out.insert(rest or self.frame.end, written + line_end * (rest is None), owner)
        else:
            next_line = rest + (2 if text.startswith("\r\n", rest) else 1)
            out.insert(next_line, written.removeprefix(line_end) + line_end, owner)


def _leading_first(additions: Additions) -> list[tuple[str, list[Addition]]]:
    return sorted(additions.items(), key=lambda pair: pair[0] not in LEADING_SECTIONS)
