"""Writes a new axiom as much like the statement that it replaces as it can."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Axiom
from owl_lsp.model.terms import Term, subterms
from owl_lsp.model.vocabulary import RESERVED_NAMESPACES, THING, TOP_DATATYPE
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.layout import Part, Piece, reading_order
from owl_lsp.syntax.render.names import Names
from owl_lsp.syntax.render.term_text import LAYOUTS
from owl_lsp.syntax.text.document import Document
from owl_lsp.syntax.text.parsed_text import dialect_of
from owl_lsp.syntax.text.reading import Node

_CONNECTIVES = (ex.ObjectIntersectionOf, ex.ObjectUnionOf, ex.DataIntersectionOf, ex.DataUnionOf)
_CARDINALITIES = (ex.ObjectCardinality, ex.DataCardinality)


def needs_frame(entity: ex.Entity) -> bool:
    """Of OWL's own names, OWL API knows all without a frame but the top and bottom properties."""
    is_property = isinstance(entity, ex.ObjectProperty | ex.DataProperty)
    return is_property or not entity.iri.startswith(RESERVED_NAMESPACES)


class FileNames:
    """How one file spells its entities.

    OWL API reads a Manchester name only in the spelling of its frame, so that one is used.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.names = Names(document.prefixes)
        self._written: dict[ex.Entity, str | None] = {}

    def written(self, entity: ex.Entity) -> str | None:
        """None for an entity that the file does not name."""
        if entity not in self._written:
            definition = self.document.declaration_or_use(entity)
            name = self.document.name_at(definition.start) if definition else None
            self._written[entity] = name.written if name else None
        return self._written[entity]


class Speller:
    """Writes terms in the spelling and order of the statement that they replace.

    `old` is the tree of that statement, whose offsets are those of `text`.
    """

    def __init__(
        self, names: FileNames, syntax: Format, text: str = "", old: Node | None = None
    ) -> None:
        self._names = names
        self._syntax = syntax
        self._text = text
        self._old = old
        self._nodes: dict[Term, Node] = {}
        if old is not None:
            self._collect(old.children)

    def order(self, term: Term, old: Node | None = None) -> list[int]:
        """The numbers of the parts, with operands in the order that the old text has."""
        parts = term.parts
        order = reading_order(term, parts)
        old = old or self._old
        if term._unordered is None or old is None:
            return order
        fixed = len(parts) - len(term.fields[term._unordered])
        starts = [len(self._text) if n is None else n.start for n in self._counterparts(parts, old)]
        return order[:fixed] + sorted(order[fixed:], key=starts.__getitem__)

    def axiom(self, axiom: Term, pieces: Sequence[Piece] | None = None) -> str:
        """The whole axiom, or those pieces of it that make a Manchester item."""
        return self._pieces(axiom, pieces or self._layout(axiom, self._old), self._old)

    def term(self, term: Term, old: Node | None = None) -> str:
        known = old if old is not None and old.term is term else None
        if term in self._nodes:
            known = known or self._nodes[term]
            return one_line(self._text, known.start, known.end, dialect_of(self._syntax).token)
        if isinstance(term, ex.Entity) and self._syntax is self._names.document.syntax:
            written = self._names.written(term)
            if written is not None:
                return written
        return self._pieces(term, self._layout(term, old), old)

    def _layout(self, term: Term, old: Node | None) -> list[Piece]:
        order = self.order(term, old) if old else None
        pieces = LAYOUTS[self._syntax](term, self._names.names, order)
        if isinstance(term, _CARDINALITIES) and old and isinstance(old.term, _CARDINALITIES):
            is_implied = len(old.children) == 1 and old.term.property is term.property
            if is_implied and term.filler in (THING, TOP_DATATYPE) and pieces[-1] != ")":
                return pieces[:-2]
        return pieces

    def _pieces(self, term: Term, pieces: Iterable[Piece], old: Node | None) -> str:
        parts = term.parts
        counterparts = self._counterparts(parts, old)
        texts = []
        for piece in pieces:
            if isinstance(piece, str):
                texts.append(piece)
                continue
            counterpart = counterparts[piece.number]
            text = self.term(parts[piece.number], counterpart)
            is_enclosed = _is_enclosed(piece, parts[piece.number], term, counterpart, old)
            texts.append(f"({text})" if is_enclosed else text)
        return "".join(texts)

    def _counterparts(self, parts: Sequence[Term], old: Node | None) -> list[Node | None]:
        """For each part, the node that it is most like: the same, or one that is gone."""
        if old is None:
            return [None] * len(parts)
        same = {node.term: node for node in (old, *reversed(old.children))}
        kept = set(parts)
        gone = [(node, set(subterms(node.term))) for node in old.children if node.term not in kept]
        found: list[Node | None] = []
        for part in parts:
            node = same.get(part)
            if node is None and gone:
                inside = set(subterms(part))
                node = max(gone, key=lambda pair: len(pair[1] & inside))[0]
            found.append(node)
        return found

    def _collect(self, nodes: Sequence[Node]) -> None:
        for node in nodes:
            if self._means_the_same_anywhere(node):
                self._nodes.setdefault(node.term, node)
            extent = (node.start, node.end)
            for child in node.children:
                # The restrictions that `onlysome` stands for have no text of their own.
                is_implied = (child.start, child.end) == extent
                self._collect(_written_below(child) if is_implied else [child])

    def _means_the_same_anywhere(self, node: Node) -> bool:
        """A bare number in a facet may take the datatype that it restricts."""
        is_value = isinstance(node.term, ex.Literal | ex.FacetRestriction)
        return not is_value or '"' in self._text[node.start : node.end]


def _written_below(node: Node) -> list[Node]:
    shared = [each for each in node.children if (each.start, each.end) == (node.start, node.end)]
    own = [each for each in node.children if each not in shared]
    return own + [below for each in shared for below in _written_below(each)]


def _is_enclosed(
    piece: Part, part: Term, parent: Term, node: Node | None, old: Node | None
) -> bool:
    """The author's choice stands where it is safe."""
    if node is None or old is None or node is old:
        return piece.parenthesised
    if node.parenthesised:
        is_expression = isinstance(part, ex.ClassExpression | ex.DataRange)
        is_alike = node.term is part or not isinstance(part, ex.Entity)
        is_in_place = type(parent) is type(old.term) or isinstance(parent, Axiom)
        return piece.parenthesised or (is_expression and is_alike and is_in_place)
    in_list = isinstance(parent, _CONNECTIVES) and isinstance(old.term, _CONNECTIVES)
    is_plain = in_list and not isinstance(part, _CONNECTIVES)
    return piece.parenthesised and not (is_plain and node.term is part)


def one_line(text: str, start: int, end: int, token: re.Pattern[str]) -> str:
    """The tokens between two offsets, without comments and with single spaces."""
    words = []
    for match in token.finditer(text, start, end):
        if match.lastgroup != "comment":
            words.append(" " * (match.start() > start) + match.group())
            start = match.end()
    return "".join(words)
