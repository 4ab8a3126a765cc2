"""The two text syntaxes."""

from __future__ import annotations

from enum import Enum

from owl_lsp.syntax.formats import TEXT_SYNTAXES, sniff


class Syntax(Enum):
    FUNCTIONAL = "functional"
    MANCHESTER = "manchester"


def detect_syntax(text: str) -> Syntax | None:
    """None for an empty text and for other formats."""
    found = sniff(text)
    return Syntax(found.value) if found and found in TEXT_SYNTAXES else None
