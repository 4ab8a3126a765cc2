"""Finds the `<map>` elements of an alignment that are not well-formed XML, each on its own."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.parsers import expat

_TAG = re.compile(r"<!--.*?(?:-->|\Z)|<(/?)(?:[\w.-]++:)?(map|Alignment)\s*+>", re.DOTALL)


class XmlFault(NamedTuple):
    """An XML error at `offset`, within the cell from `start` to `end`."""

    start: int
    end: int
    """Of the element."""
    offset: int
    cause: str


def map_extents(text: str) -> Iterator[tuple[int, int]]:
    """One that is never closed ends at the next, or with the alignment."""
    opening = None
    for tag in _TAG.finditer(text):
        if tag[2]:
            is_map = tag[2] == "map"
            if opening is not None:
                yield opening, tag.end() if is_map and tag[1] else tag.start()
            opening = tag.start() if is_map and not tag[1] else None


def fault_in(text: str, start: int, end: int) -> XmlFault | None:
    """Prefixes and entities are declared outside the element, so any is taken for good."""
    data = text[start:end].encode("utf-8", "replace")
    parser, names = expat.ParserCreate("utf-8"), list[str]()
    parser.UseForeignDTD(True)
    parser.StartElementHandler = lambda name, _: names.append(name)
    parser.EndElementHandler = lambda _: names.pop()
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        offset = start + len(data[: max(0, parser.ErrorByteIndex)].decode("utf-8", "ignore"))
        if names and reason == expat.errors.XML_ERROR_NO_ELEMENTS:
            return XmlFault(start, end, start, f"bad XML: <{names[-1]}> is not closed")
        if names and reason == expat.errors.XML_ERROR_TAG_MISMATCH:
            reason = f"<{names[-1]}> is not closed"
        return XmlFault(start, end, offset, f"bad XML: {reason}")
    return None


def blanked(text: str, extents: Iterable[tuple[int, int]]) -> str:
    """Everything else keeps its line and column."""
    pieces: list[str] = []
    done = 0
    for start, end in extents:
        pieces += text[done:start], re.sub(r"[^\r\n]", " ", text[start:end])
        done = end
    return "".join([*pieces, text[done:]])
