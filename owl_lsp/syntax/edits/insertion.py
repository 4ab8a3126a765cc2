"""Where a new statement goes, so that comments stay with the lines that they are on."""

from __future__ import annotations

import re

from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.lexicon import COMMENT, indentation, line_start, starts_line

_REST_OF_LINE = re.compile(rf"[ \t]*+(?:{COMMENT})?+(?=[\r\n]|\Z)")


def end_of_line(text: str, offset: int) -> int | None:
    """The end of the line, if at most a comment follows the offset on it."""
    rest = _REST_OF_LINE.match(text, offset)
    return rest.end() if rest else None


def statement_after(block: Block, start: int, end: int, statement: str, line_end: str) -> TextEdit:
    """On a line of its own after the statement between two offsets, and indented like it."""
    offset = end_of_line(block.text, end) or end
    text = line_end + indentation(block.text, start) + statement
    return TextEdit(block.span(offset, offset), text)


def statement_before(block: Block, offset: int, statement: str, line_end: str) -> TextEdit:
    if starts_line(block.text, offset):
        statement = indentation(block.text, offset) + statement
        offset = line_start(block.text, offset)
    elif block.text[:offset] != "\ufeff":
        statement = line_end + statement
    return TextEdit(block.span(offset, offset), statement + line_end)
