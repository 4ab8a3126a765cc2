"""Reads the IRIs of an OBO file without its stanzas."""

from __future__ import annotations

from collections.abc import Iterable

from owl_lsp.syntax.obo.scope import Directives
from owl_lsp.syntax.obo.stanzas import STANZA_START, content_of, cut
from owl_lsp.syntax.source import Header


def read_header(chunks: Iterable[str], base: str = "") -> Header:
    """Takes chunks until the first stanza begins."""
    taken: list[str] = []
    for chunk in chunks:
        taken.append(chunk)
        if STANZA_START.search("".join(taken[-2:])):
            break
    first = next(cut("".join(taken)))
    content = content_of(first)
    return Directives.of(() if content.id else content.clauses).header
