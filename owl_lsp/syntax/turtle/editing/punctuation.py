"""Deletes predicates and objects from their lists, and mends the `;`, `,` and `.` around them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import TypeVar

from owl_lsp.syntax.text.lexicon import LINE_END, starts_line
from owl_lsp.syntax.turtle.editing.splices import Splices
from owl_lsp.syntax.turtle.editing.writer import before_on_line
from owl_lsp.syntax.turtle.tokens import start_of, token_at
from owl_lsp.syntax.turtle.tree import Item, Verb

E = TypeVar("E", bound=Item | Verb)


def delete_entries(out: Splices, offset: int, entries: Sequence[E], gone: Mapping[E, int]) -> None:
    """`gone` has the owner of each deletion. A list's verbs must be done before their objects."""
    previous: E | None = None
    groups: list[list[E]] = [list(group) for _, group in groupby(entries, key=gone.__contains__)]
    for run, after in zip(groups, [*groups[1:], None], strict=False):
        if run[0] in gone:
            _delete_run(out, offset, run, gone, previous, after[0] if after else None)
        previous = run[-1]


def _delete_run(
    out: Splices,
    offset: int,
    run: Sequence[E],
    gone: Mapping[E, int],
    previous: E | None,
    following: E | None,
) -> None:
    text, first, last = out.text, run[0], run[-1]

    def delete_separators(entry: E, owner: int) -> None:
        for at in entry.separators:
            out.delete(offset + at, offset + at + 1, owner)

    for entry in run:
        out.delete(offset + entry.start, offset + entry.end, gone[entry])
        if entry is not last:
            delete_separators(entry, gone[entry])
    # Some authors begin each line with its separator.
    is_led = previous is not None and starts_line(text, offset + previous.separators[-1])
    if previous is None or (last.separators and not is_led):
        delete_separators(last, gone[last])
        if following and _can_move_up(text, offset + first.start, offset + following.start):
            gap = offset + last.separators[-1] + 1, offset + following.start
            if text[slice(*gap)].isspace():
                out.close_gap(*gap, gone[last])
        return
    delete_separators(previous, gone[first])
    separator, closer = offset + previous.separators[0], start_of(token_at(text, offset + last.end))
    mark = out.current(closer)
    is_left_alone = LINE_END.search(text, separator, closer) and not LINE_END.search(
        text, offset + last.end, closer
    )
    if mark.strip() in (".", ";") and is_left_alone and not is_led:
        is_apart = text[closer - 1].isspace() and not text[separator - 1].isspace()
        out.replace(separator, separator + 1, " " * (is_apart and mark == ".") + mark, gone[first])
        out.delete(closer, closer + 1, gone[last])


def _can_move_up(text: str, start: int, following: int) -> bool:
    """Whether an entry is aligned below one that does not begin its line."""
    columns = [len(before_on_line(text, each)) for each in (start, following)]
    is_below = starts_line(text, following) and abs(columns[0] - columns[1]) <= 1
    return is_below and not starts_line(text, start)
