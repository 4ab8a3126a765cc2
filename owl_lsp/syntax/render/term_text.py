"""Terms as text, in either syntax."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from owl_lsp.model.expressions import Entity
from owl_lsp.model.terms import Path, Term
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.functional import layout as functional
from owl_lsp.syntax.manchester import layout as manchester
from owl_lsp.syntax.render.layout import Piece
from owl_lsp.syntax.render.names import FULL_IRIS, Names

LAYOUTS: dict[Format, Callable[..., list[Piece]]] = {
    Format.FUNCTIONAL: functional.layout,
    Format.MANCHESTER: manchester.layout,
}


class Segment(NamedTuple):
    """A run of rendered text.

    `path` is the innermost term that the text belongs to. A part's parentheses are its own.
    """

    text: str
    path: Path
    entity: Entity | None


def render(term: Term, syntax: Format, names: Names = FULL_IRIS) -> str:
    """One line, unless a literal holds a line end."""
    return render_pieces(LAYOUTS[syntax](term, names), term, syntax, names)


def render_pieces(pieces: Iterable[Piece], term: Term, syntax: Format, names: Names) -> str:
    parts = term.parts
    texts = []
    for piece in pieces:
        if isinstance(piece, str):
            texts.append(piece)
        else:
            text = render(parts[piece.number], syntax, names)
            texts.append(f"({text})" if piece.parenthesised else text)
    return "".join(texts)


def render_segments(term: Term, syntax: Format, names: Names = FULL_IRIS) -> list[Segment]:
    """The text of `render` in pieces."""
    segments: list[Segment] = []

    def add(current: Term, path: Path) -> None:
        parts = current.parts
        for piece in LAYOUTS[syntax](current, names):
            if isinstance(piece, str):
                entity = current if isinstance(current, Entity) else None
                segments.append(Segment(piece, path, entity))
                continue
            inner = (*path, piece.number)
            if piece.parenthesised:
                segments.append(Segment("(", inner, None))
            add(parts[piece.number], inner)
            if piece.parenthesised:
                segments.append(Segment(")", inner, None))

    add(term, ())
    return segments
