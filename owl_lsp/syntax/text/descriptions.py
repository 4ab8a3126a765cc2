"""Finds the statement with which a text begins to describe an entity."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Final

from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import IRI, Entity
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.text.blocks import Block, by_position
from owl_lsp.syntax.text.parsed_text import ParsedText
from owl_lsp.syntax.text.reading import Stated

_SEARCHES_BEFORE_INDEXING = 10
_SUBJECT_SECOND: Final[set[type]] = {
    ax.AnnotationAssertion,
    ax.ClassAssertion,
    ax.ObjectPropertyAssertion,
    ax.DataPropertyAssertion,
    ax.NegativeObjectPropertyAssertion,
    ax.NegativeDataPropertyAssertion,
}
_NAMES: Final[set[type]] = {IRI, *Entity.__subclasses__()}
_DECLARATION: Final[type] = ax.Declaration
_EQUIVALENCES: Final[set[type]] = {
    ax.EquivalentClasses,
    ax.EquivalentObjectProperties,
    ax.EquivalentDataProperties,
}


class Descriptions:
    """The statements of a text by their subjects. The index follows each replacement of blocks."""

    def __init__(self, parsed: ParsedText, candidates: Callable[[str], Iterable[Block]]) -> None:
        self._parsed = parsed
        self._candidates = candidates
        self._searches = 0
        self._blocks: dict[str, list[Block]] | None = None
        parsed.observers.append(self._notice)

    def first(self, entity: Entity) -> tuple[Block, Stated] | None:
        """In Manchester syntax, the first of its frames that has a section.

        In functional syntax, the first logical axiom about it, or else its first annotation.
        """
        if self._parsed.syntax is Format.MANCHESTER:
            for block, stated in self._parsed.statements_of(ax.Declaration(entity)):
                if (listing := block.reading.item_at(stated[1])) and listing.frame.sections:
                    return block, stated
            return None
        annotation, iri = None, IRI(entity.iri)
        for block in self._blocks_about(entity.iri):
            for subject, stated in _subjects(block.reading.stated):
                if subject is entity:
                    return block, stated
                if subject is iri:
                    annotation = annotation or (block, stated)
        return annotation

    def _blocks_about(self, iri: str) -> Iterable[Block]:
        """Searching the text is quicker for a few entities, and an index for many."""
        self._searches += 1
        if self._blocks is None:
            if self._searches <= _SEARCHES_BEFORE_INDEXING:
                return self._candidates(iri)
            self._blocks = {}
            self._notice((), list(self._parsed.blocks))
        return sorted(self._blocks.get(iri, ()), key=by_position)

    def _notice(self, old: Sequence[Block], new: Sequence[Block]) -> None:
        if self._blocks is None:
            return
        for block in new:
            for iri in {subject.iri for subject, _ in _subjects(block.reading.stated)}:
                self._blocks.setdefault(iri, []).append(block)
        for block in old:
            for iri in {subject.iri for subject, _ in _subjects(block.reading.stated)}:
                self._blocks[iri].remove(block)
                if not self._blocks[iri]:
                    del self._blocks[iri]


def _subjects(statements: list[Stated]) -> list[tuple[Any, Stated]]:
    """Of axioms with unordered operands, only equivalences describe them."""
    found: list[tuple[Any, Stated]] = []
    for stated in statements:
        kind = type(stated[0])
        if kind is _DECLARATION:
            continue
        subject = stated[0].fields[1 if kind in _SUBJECT_SECOND else 0]
        if kind in _EQUIVALENCES:
            found += [(each, stated) for each in subject if type(each) in _NAMES]
        elif type(subject) in _NAMES:
            found.append((subject, stated))
    return found
