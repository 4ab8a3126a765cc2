"""Reading no more of an XML file than its header takes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from owl_lsp.syntax.file_text import FileText

_GROWTH = 4


def growing_starts(chunks: Iterable[str], uri: str) -> Iterator[tuple[FileText, bool]]:
    """Ever longer starts of a text, each with whether it is known to be the whole.

    They grow so fast that parsing them all costs little more than parsing the last.
    """
    taken: list[str] = []
    length = tried = 0
    for chunk in chunks:
        taken.append(chunk)
        length += len(chunk)
        if length > tried * _GROWTH:
            tried = length
            yield FileText(uri, "".join(taken)), False
    yield FileText(uri, "".join(taken)), True
