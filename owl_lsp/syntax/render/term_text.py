"""Terms as text, in either syntax."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from owl_lsp.algorithms.tuples import NamedTuple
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
    return list(_segments(term, (), syntax, names))


def _segments(term: Term, path: Path, syntax: Format, names: Names) -> Iterator[Segment]:
    parts, entity = term.parts, term if isinstance(term, Entity) else None
    for piece in LAYOUTS[syntax](term, names):
        if isinstance(piece, str):
            yield Segment(piece, path, entity)
            continue
        inner = (*path, piece.number)
        if piece.parenthesised:
            yield Segment("(", inner, None)
        yield from _segments(parts[piece.number], inner, syntax, names)
        if piece.parenthesised:
            yield Segment(")", inner, None)
