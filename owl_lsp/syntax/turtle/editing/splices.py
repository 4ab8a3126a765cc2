"""Changes to the tokens of a Turtle text, with the white space around them put right."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from owl_lsp.syntax.text.lexicon import LINE_END, line_start, starts_line
from owl_lsp.syntax.turtle.tokens import TOKEN, start_of

_SPACES = re.compile(r"[ \t]*+")
_REST_OF_LINE = re.compile(r"[ \t]*+(?:\r\n?|\n|\Z)")
_NEEDS_NO_SPACE = re.compile(r"[\s;,\])]|\.(?!\S)|\Z")


class Splice(NamedTuple):
    """New text for an extent, on behalf of the edit that `owner` numbers."""

    start: int
    end: int
    text: str
    owner: int


class Splices:
    """Collects changes to one text.

    Invariant: no comment is lost, and `finished` gives changes that neither overlap nor touch.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self._written: dict[int, Splice] = {}
        self._inserted: list[Splice] = []
        self._deleted: dict[int, Splice] = {}

    def insert(self, offset: int, text: str, owner: int) -> None:
        self._inserted.append(Splice(offset, offset, text, owner))

    def change_space(self, start: int, end: int, text: str, owner: int) -> None:
        self._inserted.append(Splice(start, end, text, owner))

    def replace(self, start: int, end: int, text: str, owner: int) -> None:
        """Writes over the tokens of an extent, up to its first comment, and deletes the others."""
        first, *others = self._runs(start, end)
        self._deleted.pop(start, None)
        self._written[start] = Splice(*first, text, owner)
        for run in others:
            self.delete(*run, owner)

    def delete(self, start: int, end: int, owner: int) -> None:
        for run in self._runs(start, end):
            self._written.pop(run[0], None)
            self._deleted[run[0]] = Splice(*run, "", owner)

    def close_gap(self, start: int, end: int, owner: int) -> None:
        """Deletes white space after a deleted token, so that the next token takes its place."""
        self._deleted[start] = Splice(start, end, "", owner)

    def drop_lines(self, line_end: int, end: int, owner: int) -> None:
        """Deletes the empty lines up to `end`, after the line that is deleted up to `line_end`."""
        rest = _REST_OF_LINE.match(self.text, line_end)
        start = rest.end() if rest else end
        self.change_space(start, end, "", owner)

    def current(self, offset: int) -> str:
        """What has become of the punctuation mark at an offset."""
        if offset in self._deleted:
            return ""
        return self._written[offset].text if offset in self._written else self.text[offset]

    def applied(self, start: int, end: int) -> str:
        """The text of an extent in which all the changes lie."""
        parts: list[str] = []
        for splice in self.finished():
            parts += self.text[start : splice.start], splice.text
            start = splice.end
        return "".join(parts) + self.text[start:end]

    def finished(self) -> list[Splice]:
        merged: list[Splice] = []
        changes = [*self._inserted, *self._written.values(), *map(self._tidied, self._deletions())]
        for splice in sorted(changes, key=lambda each: each[:2]):
            if merged and splice.start <= merged[-1].end:
                last = merged[-1]
                merged[-1] = last._replace(
                    end=max(last.end, splice.end), text=last.text + splice.text
                )
            else:
                merged.append(splice)
        return merged

    def _runs(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """The stretches of tokens between the comments of an extent."""
        for token in TOKEN.finditer(self.text, start, end):
            if token.lastgroup != "end" and "#" in self.text[token.start() : start_of(token)]:
                yield start, token.start()
                start = start_of(token)
        yield start, end

    def _deletions(self) -> list[Splice]:
        joined: list[Splice] = []
        for splice in sorted(self._deleted.values()):
            between = self.text[joined[-1].end : splice.start] if joined else "x"
            # Whole lines that go for different changes stay edits of their own.
            is_apart = bool(between.strip()) or (
                joined[-1].owner != splice.owner and bool(LINE_END.search(between))
            )
            if is_apart:
                joined.append(splice)
            else:
                joined[-1] = joined[-1]._replace(end=max(joined[-1].end, splice.end))
        return joined

    def _tidied(self, deletion: Splice) -> Splice:
        text, (start, end, _, owner) = self.text, deletion
        if text[end - 1].isspace():
            return deletion
        if starts_line(text, start):
            if rest := _REST_OF_LINE.match(text, end):
                return Splice(line_start(text, start), rest.end(), "", owner)
            return Splice(start, _after_spaces(text, end), "", owner)
        if not _NEEDS_NO_SPACE.match(text, end):
            return deletion._replace(text="" if text[start - 1].isspace() else " ")
        while text[start - 1] in " \t":
            start -= 1
        return Splice(start, end, "", owner)


def _after_spaces(text: str, offset: int) -> int:
    spaces = _SPACES.match(text, offset)
    return spaces.end() if spaces else offset
