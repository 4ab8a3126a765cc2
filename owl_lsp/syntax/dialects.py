"""The two text syntaxes, and how to tell them apart."""

from __future__ import annotations

import re
from enum import Enum

from owl_lsp.syntax.functional.forms import AXIOM_KEYWORDS, HEADER_KEYWORDS
from owl_lsp.syntax.manchester.keywords import TOP_LEVEL_KEYWORDS
from owl_lsp.syntax.text.lexicon import GAP, LINE_END, skip_gap

DECIDING_LINES = 5
"""How many lines that are neither blank nor comments are looked at."""

_FUNCTIONAL = re.compile(rf"(?:{'|'.join((*AXIOM_KEYWORDS, *HEADER_KEYWORDS))}|Annotation){GAP}\(")
_MANCHESTER = re.compile(rf"(?:{'|'.join(TOP_LEVEL_KEYWORDS)}):")


class Syntax(Enum):
    FUNCTIONAL = "functional"
    MANCHESTER = "manchester"


def detect_syntax(text: str) -> Syntax | None:
    """None for an empty text and for other formats. A broken first line does not matter."""
    offset = skip_gap(text, 0)
    if text.startswith(("<", "@", "{", "["), offset):
        return None
    for _ in range(DECIDING_LINES):
        if _FUNCTIONAL.match(text, offset):
            return Syntax.FUNCTIONAL
        if _MANCHESTER.match(text, offset):
            return Syntax.MANCHESTER
        line_end = LINE_END.search(text, offset)
        if line_end is None:
            break
        offset = skip_gap(text, line_end.end())
    return None
