"""Edits that follow each other, as one set of edits to the text before the first."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.readers import read_source
from owl_lsp.syntax.source import NameContext, TextEdit

_Part = range | str
"""Offsets into the original text, or new text."""


class Draft:
    """A copy of a source, to which edits are applied step by step.

    Invariant: the original is never changed, and `edits` turn its text into that of `source`.
    """

    def __init__(self, original: EditableSource, context: NameContext) -> None:
        self._original = LineIndex(original.text)
        copy = read_source(original.uri, self._original.text, original.format)
        assert isinstance(copy, EditableSource)
        copy.set_context(context)
        self.source = copy
        self._parts: list[_Part] = [range(len(self._original.text))]

    def apply(self, edits: Iterable[TextEdit]) -> None:
        """The edits refer to the present text of `source`."""
        lines = LineIndex(self.source.text)
        for edit in sorted(edits, key=lambda each: each.span)[::-1]:
            start, end = map(lines.offset, edit.span)
            self._parts = [*self._between(0, start), edit.text, *self._between(end, None)]
            self.source.apply(edit)

    def edits(self) -> list[TextEdit]:
        size = len(self._original.text)
        found, done, text = [], 0, ""
        for part in (*filter(None, self._parts), range(size, size)):
            if isinstance(part, str):
                text += part
                continue
            if text or done < part.start:
                found.append(TextEdit(self._original.span(done, part.start), text))
            done, text = part.stop, ""
        return found

    def _between(self, start: int, end: int | None) -> list[_Part]:
        found, offset = [], 0
        for part in self._parts:
            found.append(
                part[max(start - offset, 0) : None if end is None else max(end - offset, 0)]
            )
            offset += len(part)
        return list(filter(None, found))
