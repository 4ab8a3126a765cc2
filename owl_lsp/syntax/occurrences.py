"""Where names stand in a text. They are found from its tokens, so broken statements count too."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import Datatype, Entity, signature
from owl_lsp.syntax.blocks import Block, by_position
from owl_lsp.syntax.dialects import Syntax
from owl_lsp.syntax.manchester.keywords import BARE_DATATYPES, RESERVED_WORDS
from owl_lsp.syntax.parsed_text import ParsedText
from owl_lsp.syntax.reading import Fault, Node, Stated
from owl_lsp.syntax.source import Span

_SEARCHES_BEFORE_INDEXING = 100
_DATATYPE_MARK = re.compile(r"\^\^[ \t]*")


class Name(NamedTuple):
    """`kind` is None for a plain IRI, as in an annotation, and in a broken statement."""

    span: Span
    iri: str
    kind: type[Entity] | None
    is_declaration: bool
    written: str


class Occurrences:
    def __init__(self, parsed: ParsedText) -> None:
        self._parsed = parsed
        self._searches = 0
        self._users: dict[Entity, set[Block]] | None = None

    def names(self, span: Span) -> Iterator[Name]:
        blocks = self._parsed.blocks
        first, start = blocks.locate(span.start)
        last, end = blocks.locate(max(span))
        for block in blocks.between(first, last):
            low = start if block is first else 0
            yield from self._names_in(block, low, end if block is last else len(block.text))

    def mentions(self, iri: str) -> list[Span]:
        return [
            name.span
            for block in self._blocks_that_may_mention(iri)
            for name in self._names_in(block, 0, len(block.text), iri)
        ]

    def home(self, entity: Entity) -> Span | None:
        name = self.home_name(entity)
        return None if name is None else name.span

    def home_name(self, entity: Entity) -> Name | None:
        for block, stated in self._parsed.statements_of(Declaration(entity)) or self._uses(entity):
            for name in self._names_in(block, stated[1], stated[2], entity.iri):
                if name.kind is type(entity):
                    return name
        return None

    def _uses(self, entity: Entity) -> Iterator[tuple[Block, Stated]]:
        """Searching the text is quicker for a few entities, and an index for many."""
        self._searches += 1
        if self._users is None and self._searches > _SEARCHES_BEFORE_INDEXING:
            self._users = {}
            self._update_users((), list(self._parsed.blocks))
            self._parsed.observers.append(self._update_users)
        if self._users is None:
            blocks = self._blocks_that_may_mention(entity.iri)
        else:
            blocks = sorted(self._users.get(entity, ()), key=by_position)
        for block in blocks:
            for stated in block.reading.stated:
                if entity in _entities(stated):
                    yield block, stated

    def _update_users(self, old: Sequence[Block], new: Sequence[Block]) -> None:
        assert self._users is not None
        for block in new:
            for stated in block.reading.stated:
                for entity in _entities(stated):
                    self._users.setdefault(entity, set()).add(block)
        for block in old:
            for entity in {e for stated in block.reading.stated for e in _entities(stated)}:
                self._users[entity].remove(block)
                if not self._users[entity]:
                    del self._users[entity]

    def _blocks_that_may_mention(self, iri: str) -> Iterable[Block]:
        namespaces = [n for n in self._parsed.scope.prefixes.values() if iri.startswith(n)]
        local = iri[max(map(len, namespaces), default=0) :]
        # Other characters may be escaped, so only the last run of letters is sure to be there.
        needle = re.split(r"[\W_]", local)[-1]
        by_label = bool(self._parsed.knowledge.labels_written_for(iri))
        return (b for b in self._parsed.blocks if needle in b.text or (by_label and "'" in b.text))

    def _names_in(
        self, block: Block, low: int, high: int, only: str | None = None
    ) -> Iterator[Name]:
        """Begins at the statement before `low`, where the tokens are sure to be in step."""
        statements = block.reading.stated
        before = bisect_right(statements, low, key=itemgetter(1))
        begin = statements[before - 1][1] if before else 0
        prefixes = [(m.start, m.end) for m in block.reading.marks if m.keyword == "Prefix"]
        for token in self._parsed.dialect.token.finditer(block.text, begin):
            if token.start() > high:
                return
            start, end = token.span()
            if token.lastgroup == "literal":
                mark = _DATATYPE_MARK.search(block.text, block.text.rindex('"', start, end), end)
                if mark is None:
                    continue
                start = mark.end()
            elif token.lastgroup != "name":
                continue
            if end >= low and start <= high and not any(a <= start < b for a, b in prefixes):
                name = self._name(block, start, end, token.lastgroup == "literal", only)
                if name is not None:
                    yield name

    def _name(
        self, block: Block, start: int, end: int, is_datatype: bool, only: str | None
    ) -> Name | None:
        written = block.text[start:end]
        if written.startswith("_:"):
            return None
        iri = self._iri(written)
        is_doubtful = self._parsed.syntax is Syntax.MANCHESTER and (
            written.lower() in RESERVED_WORDS or written[0] in "+-.0123456789"
        )
        if is_datatype:
            iri = BARE_DATATYPES.get(written, iri)
        elif not is_doubtful and (iri is None or only not in (None, iri)):
            return None
        stated = _statement_at(block, start)
        kind: type[Entity] | None = Datatype if is_datatype else None
        if not is_datatype and stated is not None:
            kinds = {type(entity) for entity in _entities(stated) if entity.iri == iri}
            if is_doubtful or len(kinds) > 1:
                entity = _entity_at(self._parsed.node_of(block, stated), start)
                iri = entity.iri if entity else None if is_doubtful else iri
                kinds = {type(entity)} if entity else set()
            kind = next(iter(kinds), None)
        elif is_doubtful and not is_datatype:
            return None
        if iri is None or only not in (None, iri):
            return None
        axiom = stated[0] if stated and stated[1] <= start else None
        declares = isinstance(axiom, Declaration) and kind is not None and axiom.entity is kind(iri)
        return Name(block.span(start, end), iri, kind, declares, written)

    def _iri(self, written: str) -> str | None:
        try:
            return self._parsed.scope.iri(written)
        except Fault:
            return None


def _statement_at(block: Block, offset: int) -> Stated | None:
    statements = block.reading.stated
    index = bisect_right(statements, offset, key=itemgetter(2))
    if index == len(statements):
        return None
    stated = statements[index]
    if stated[1] <= offset:
        return stated
    # The annotations of a Manchester item stand before its place.
    found = block.reading.item_at(stated[1]) if stated[3] else None
    return stated if found and found.item.start <= offset else None


def _entities(stated: Stated) -> list[Entity]:
    return [entity for term in (stated[0], *stated[3]) for entity in signature(term)]


def _entity_at(node: Node, offset: int) -> Entity | None:
    pending = [node]
    while pending:
        node = pending.pop()
        if node.start == offset and isinstance(node.term, Entity):
            return node.term
        pending += node.children
    return None
