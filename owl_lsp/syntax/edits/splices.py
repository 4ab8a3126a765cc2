"""Changes to the tokens of one block, which keep its comments and leave no ragged white space."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from owl_lsp.syntax.edits.differences import differences
from owl_lsp.syntax.text.lexicon import LINE_END, starts_line

_BLANKS = " \t\xa0"


class Splice(NamedTuple):
    """New text for a range of offsets, made on behalf of the statement numbered `owner`."""

    start: int
    end: int
    text: str
    owner: int


class Splices:
    """The edits to the text of one block. None of them removes a comment."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._splices: list[Splice] = []

    def insert(self, offset: int, text: str, owner: int) -> None:
        self._splices.append(Splice(offset, offset, text, owner))

    def replace(self, start: int, end: int, text: str, owner: int, token: re.Pattern[str]) -> None:
        """Comments between the offsets stay where they are."""
        for first, last in _between_comments(self.text, start, end, token):
            self._splices.append(Splice(first, last, text, owner))
            text = ""

    def rewrite(self, start: int, end: int, new: str, owner: int, token: re.Pattern[str]) -> None:
        """Changes only the tokens that differ from those of the new text."""
        old_spans, new_spans = _spans(self.text, start, end, token), _spans(new, 0, len(new), token)
        old_words = [self.text[a:b] for a, b in old_spans]
        for i, j, k, m in differences(old_words, [new[a:b] for a, b in new_spans]):
            if k == m:
                self.replace(old_spans[i][0], old_spans[j - 1][1], "", owner, token)
                continue
            first, last = new_spans[k][0], new_spans[m - 1][1]
            spaced = new.endswith(" ", 0, first), new.startswith(" ", last)
            left, right = self._extent(old_spans, i, j, *spaced)
            text = new[first:last]
            if spaced[0] and not self.text[left - 1].isspace():
                text = " " + text
            if spaced[1] and not self.text[right : right + 1].isspace():
                text += " "
            if left < right:
                self.replace(left, right, text, owner, token)
            else:
                self.insert(left, text, owner)

    def finished(self) -> list[Splice]:
        """In order, and no two overlap or begin at the same offset."""
        runs: list[list[Splice]] = []
        for splice in sorted(self._splices, key=lambda each: each[:2]):
            if runs and not self.text[runs[-1][-1].end : splice.start].strip(_BLANKS):
                runs[-1].append(splice)
            else:
                runs.append([splice])
        finished: list[Splice] = []
        for run in runs:
            for splice in self._tidied_run(run):
                last = finished[-1] if finished else None
                if last is not None and last.start == splice.start:
                    finished[-1] = splice._replace(text=last.text + splice.text, owner=last.owner)
                else:
                    finished.append(splice)
        return finished

    def _extent(
        self, spans: list[tuple[int, int]], i: int, j: int, space_before: bool, space_after: bool
    ) -> tuple[int, int]:
        """Where new tokens go that take the place of `spans[i:j]`, which may be none."""
        if i == j:
            leans_right = i == 0 or (i < len(spans) and space_before and not space_after)
            return (spans[i][0],) * 2 if leans_right else (spans[i - 1][1],) * 2
        left, right = spans[i][0], spans[j - 1][1]
        if not space_after and j < len(spans) and self.text[right : spans[j][0]] == " ":
            right += 1
        return left, right

    def _tidied_run(self, run: list[Splice]) -> Iterator[Splice]:
        """A run has only blanks between its splices. Its deletions take those with them."""
        deletions: list[Splice] = []
        floor = 0
        for splice in run:
            if not splice.text:
                deletions.append(splice)
                continue
            yield from self._tidied(deletions, floor, splice.start)
            yield splice
            deletions, floor = [], splice.end
        yield from self._tidied(deletions, floor, len(self.text) + 1)

    def _tidied(self, deletions: list[Splice], floor: int, ceiling: int) -> Iterator[Splice]:
        if not deletions:
            return
        start, end, filler = self._widened(deletions[0].start, deletions[-1].end, floor, ceiling)
        ends = [*(later.start for later in deletions[1:]), end]
        for deletion, stop in zip(deletions, ends, strict=True):
            yield Splice(start, stop, filler, deletion.owner)
            start, filler = stop, ""

    def _widened(self, start: int, end: int, floor: int, ceiling: int) -> tuple[int, int, str]:
        """What to delete, and what to put there so that two words stay apart."""
        text, left, right = self.text, start, end
        while left > floor and text[left - 1] in _BLANKS:
            left -= 1
        while right < min(ceiling, len(text)) and text[right] in _BLANKS:
            right += 1
        before, after = text[left - 1 : left], text[right : right + 1]
        line_end = LINE_END.match(text, right) if right < ceiling else None
        begins_line = not floor and starts_line(text, start)
        if begins_line and line_end:
            return left, line_end.end(), ""
        if begins_line and after:
            return start, right, ""
        if after in ("", "\r", "\n", ",", ")", "]", "}"):
            return left, right, ""
        if before in ("(", "[", "{") or left < start:
            return start, right, ""
        return start, end, "" if end < right else " "


def _between_comments(
    text: str, start: int, end: int, token: re.Pattern[str]
) -> Iterator[tuple[int, int]]:
    if text.find("#", start, end) < 0:
        yield start, end
        return
    first: int | None = None
    last = start
    for match in token.finditer(text, start, end):
        if match.lastgroup != "comment":
            first, last = match.start() if first is None else first, match.end()
        elif first is not None:
            yield first, last
            first = None
    if first is not None:
        yield first, last


def _spans(text: str, start: int, end: int, token: re.Pattern[str]) -> list[tuple[int, int]]:
    """A keyword of functional syntax counts as one token with its parenthesis."""
    spans: list[tuple[int, int]] = []
    keyword_end = -1
    for match in token.finditer(text, start, end):
        if match.group() == "(" and match.start() == keyword_end:
            spans[-1] = spans[-1][0], match.end()
        elif match.lastgroup != "comment":
            spans.append(match.span())
        keyword_end = match.end() if match.lastgroup == "word" else -1
    return spans
