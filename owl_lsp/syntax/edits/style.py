"""How the frames of a file are laid out, so that new text looks like the old."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from owl_lsp.syntax.manchester.keywords import ONE_AXIOM_SECTIONS
from owl_lsp.syntax.text.lexicon import LINE_END, indentation, starts_line
from owl_lsp.syntax.text.reading import Frame


class Style(NamedTuple):
    """The layout of a file's frames. Each field but the last is the white space before a part."""

    frame: str
    section: str
    first_item: str
    next_item: str
    line_end: str

    def section_text(self, keyword: str, items: Sequence[str]) -> str:
        groups = items if keyword in ONE_AXIOM_SECTIONS else [f",{self.next_item}".join(items)]
        return "".join(f"{self.section}{keyword}:{self.first_item}{group}" for group in groups)

    def frame_text(self, keyword: str, head: str) -> str:
        return f"{self.frame}{keyword}: {head}"


def style_of(text: str, frames: Sequence[Frame], line_end: str) -> Style:
    """That of the first of the frames that has a section."""
    margin = indentation(text, frames[0].head.start) if frames else ""
    frame_gap = line_end * 2 + margin
    if len(frames) > 2 and starts_line(text, frames[-1].head.start):
        frame_gap = _gap_before(text, frames[-1].head.start, line_end)
    for frame in frames:
        for section in frame.sections:
            if section.items and starts_line(text, section.start):
                first = _gap_before(text, section.items[0].start, line_end)
                following = _gap_before(text, section.items[-1].start, line_end)
                section_gap = _gap_before(text, section.start, line_end)
                return Style(frame_gap, section_gap, first, following, line_end)
    return Style(frame_gap, line_end + margin + "    ", " ", " ", line_end)


def _gap_before(text: str, offset: int, line_end: str) -> str:
    if not starts_line(text, offset):
        return " "
    start = offset
    while start and text[start - 1].isspace():
        start -= 1
    return line_end * min(len(LINE_END.findall(text, start, offset)), 2) + indentation(text, offset)
