"""Where names stand in a text. They are found from its tokens, so broken statements count too."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from operator import itemgetter

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import IRI, Datatype, Entity, signature
from owl_lsp.model.terms import subterms
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.manchester.keywords import BARE_CLASSES, RESERVED_WORDS
from owl_lsp.syntax.manchester.leaves import bare_literal
from owl_lsp.syntax.source import Name, Span
from owl_lsp.syntax.text.axiom_index import first_uses
from owl_lsp.syntax.text.blocks import Block, by_position
from owl_lsp.syntax.text.descriptions import Descriptions
from owl_lsp.syntax.text.lexicon import line_start
from owl_lsp.syntax.text.parsed_text import ParsedText
from owl_lsp.syntax.text.reading import ParseError, Stated

_SEARCHES_BEFORE_INDEXING = 100
_MOST_INDEXED = 2000
"""In a block with more statements, searching is quicker than listing all uses after each edit."""
_LONG_STATEMENT = 16_000
_LINES_IN_VIEW = 20
_DATATYPE_MARK = re.compile(r'"[ \t]*\^\^[ \t]*')


class Occurrences:
    """Finds the names in a parsed text. Its caches follow each replacement of blocks."""

    def __init__(self, parsed: ParsedText) -> None:
        self._parsed = parsed
        self._searches = 0
        self._users: dict[Entity, set[Block]] | None = None
        # One axiom may name thousands of entities, and each of them may be asked for.
        self._first_names = lru_cache(maxsize=8)(self._find_first_names)
        self._first_uses = lru_cache(maxsize=256)(first_uses)
        descriptions = Descriptions(parsed, self._blocks_that_may_mention)
        self._description = lru_cache(maxsize=8)(descriptions.first)
        parsed.observers.append(self._notice)

    def names(self, span: Span) -> Iterator[Name]:
        blocks = self._parsed.blocks
        first, start = blocks.locate(span.start)
        last, end = blocks.locate(max(span))
        for block in blocks.between(first, last):
            low = start if block is first else 0
            yield from self._names_in(block, low, end if block is last else len(block.text))

    def names_of(self, iri: str) -> list[Name]:
        return [
            name
            for block in self._blocks_that_may_mention(iri)
            for name in self._names_in(block, 0, len(block.text), iri)
        ]

    def description(self, entity: Entity) -> Span | None:
        if (description := self._description(entity)) is None:
            return None
        block, stated = description
        names = list(self._names_in(block, *stated[1:3], entity.iri))
        named = [each for each in names if each.kind is type(entity)] or names
        return named[0].span if named else None

    def definition(self, entity: Entity) -> Span | None:
        declared, described = self.declaration_or_use(entity), self.description(entity)
        distance = abs(declared.start.line - described.start.line) if declared and described else 0
        is_declared = Declaration(entity) in self._parsed.index
        return described if distance > (_LINES_IN_VIEW if is_declared else 0) else declared

    def declaration_or_use(self, entity: Entity) -> Span | None:
        for block, stated in self._parsed.statements_of(Declaration(entity)) or self._uses(entity):
            span = self._first_name(block, stated, entity)
            if span is not None:
                return span
        return None

    def _first_name(self, block: Block, stated: Stated, entity: Entity) -> Span | None:
        start, end = _beginning(block, stated), stated[2]
        if end - start > _LONG_STATEMENT and not self._is_labelled(entity.iri):
            at = block.text.find(self._needle(entity.iri), start, end)
            for name in self._names_in(block, at, at, entity.iri) if at >= 0 else ():
                if name.kind is type(entity):
                    return name.span
        return self._first_names(block, stated).get(entity)

    def _find_first_names(self, block: Block, stated: Stated) -> dict[Entity, Span]:
        names = list(self._names_in(block, _beginning(block, stated), stated[2]))
        return {name.kind(name.iri): name.span for name in reversed(names) if name.kind}

    def _uses(self, entity: Entity) -> Iterator[tuple[Block, Stated]]:
        """Searching the text is quicker for a few entities, and an index for many."""
        self._searches += 1
        if self._users is None and self._searches > _SEARCHES_BEFORE_INDEXING:
            self._users = {}
            self._notice((), list(self._parsed.blocks))
        if self._users is None:
            blocks = self._blocks_that_may_mention(entity.iri)
        else:
            blocks = sorted(self._users.get(entity, ()), key=by_position)
        for block in blocks:
            if len(block.reading.stated) > _MOST_INDEXED and not self._is_labelled(entity.iri):
                near = _statements_with(self._needle(entity.iri), block)
                first = next((each for each in near if entity in _entities(each)), None)
            else:
                first = self._first_uses(block).get(entity)
            if first:
                yield block, first

    def _notice(self, old: Sequence[Block], new: Sequence[Block]) -> None:
        self._first_names.cache_clear()
        self._description.cache_clear()
        if self._users is None:
            return
        for block in new:
            for entity in first_uses(block):
                self._users.setdefault(entity, set()).add(block)
        for block in old:
            for entity in first_uses(block):
                self._users[entity].remove(block)
                if not self._users[entity]:
                    del self._users[entity]

    def _blocks_that_may_mention(self, iri: str) -> Iterable[Block]:
        needle, by_label = self._needle(iri), self._is_labelled(iri)
        return (b for b in self._parsed.blocks if needle in b.text or (by_label and "'" in b.text))

    def _needle(self, iri: str) -> str:
        """Other characters may be escaped, so only the last run of letters is sure to be there."""
        namespaces = [n for n in self._parsed.scope.prefixes.values() if iri.startswith(n)]
        return re.split(r"[\W_]", iri[max(map(len, namespaces), default=0) :])[-1]

    def _is_labelled(self, iri: str) -> bool:
        return bool(self._parsed.knowledge.labels_written_for(iri))

    def _names_in(
        self, block: Block, low: int, high: int, only: str | None = None
    ) -> Iterator[Name]:
        """Begins at the statement before `low`, where the tokens are sure to be in step."""
        text, statements = block.text, block.reading.stated
        before = bisect_right(statements, low, key=itemgetter(1))
        begin = statements[before - 1][1] if before else 0
        if low - begin > _LONG_STATEMENT and text.find('"', begin, low) < 0:
            # Only a string runs over lines.
            begin = max(begin, line_start(text, low))
        prefixes = [(m.start, m.end) for m in block.reading.marks if m.keyword == "Prefix"]
        meanings = _Meanings(self._parsed, block)
        for token in self._parsed.dialect.token.finditer(text, begin):
            start, end = token.span()
            is_datatype = token.lastgroup == "literal"
            if start > high:
                return
            if is_datatype:
                mark = _DATATYPE_MARK.match(text, text.rindex('"', start, end), end)
                start = mark.end() if mark else end
            elif token.lastgroup != "name" or token.group().startswith("_:"):
                continue
            if (
                start == end
                or end < low
                or start > high
                or any(a <= start < b for a, b in prefixes)
            ):
                continue
            name = meanings.name(start, end, is_datatype, only)
            if name is not None:
                yield name


class _Meanings:
    """Tells names from the axioms of a block, and from their trees only where those leave doubt."""

    def __init__(self, parsed: ParsedText, block: Block) -> None:
        self._parsed = parsed
        self._block = block
        self._kinds: dict[int, dict[str, set[type[Entity]]]] = {}
        self._leaves: dict[int, dict[int, Entity | IRI]] = {}

    def name(self, start: int, end: int, is_datatype: bool, only: str | None) -> Name | None:
        written = self._block.text[start:end]
        may_be_keyword = self._parsed.syntax is Format.MANCHESTER and (
            written.lower() in RESERVED_WORDS
            or written in BARE_CLASSES
            or bare_literal(written) is not None
        )
        iri = self._iri(written, is_datatype)
        if not may_be_keyword and (iri is None or only not in (None, iri)):
            return None
        stated = None if is_datatype else self._statement_at(start)
        kinds = {Datatype} if is_datatype else self._kinds_in(stated, iri)
        if (may_be_keyword and not is_datatype) or len(kinds) > 1:
            leaf = self._leaves_of(stated).get(start) if stated else None
            if leaf is not None:
                iri, kinds = leaf.iri, {type(leaf)} if isinstance(leaf, Entity) else set()
            elif may_be_keyword and not self._is_in_annotation(stated, start, iri):
                return None
        if iri is None or only not in (None, iri):
            return None
        kind = next(iter(kinds)) if len(kinds) == 1 else None
        axiom = stated[0] if stated and stated[1] <= start else None
        declares = isinstance(axiom, Declaration) and kind is not None and axiom.entity is kind(iri)
        return Name(self._block.span(start, end), iri, kind, declares, written)

    def _iri(self, written: str, is_datatype: bool) -> str | None:
        scope = self._parsed.scope
        try:
            return scope.datatype_iri(written) if is_datatype else scope.iri(written)
        except ParseError:
            return None

    def _statement_at(self, offset: int) -> Stated | None:
        """A Manchester item's annotations, and its frame's subject, stand before its place."""
        reading = self._block.reading
        index = bisect_right(reading.stated, offset, key=itemgetter(2))
        if index == len(reading.stated):
            return None
        stated = reading.stated[index]
        if stated[1] <= offset:
            return stated
        here, there = reading.item_at(offset), reading.item_at(stated[1])
        if here is None or there is None or here.frame is not there.frame:
            return None
        return stated if here.item is there.item or here.section is here.frame.head else None

    def _is_in_annotation(self, stated: Stated | None, offset: int, iri: str | None) -> bool:
        if stated is None or offset >= stated[1]:
            return False
        named = (each for annotation in stated[3] for each in subterms(annotation))
        return any(isinstance(each, Entity | IRI) and each.iri == iri for each in named)

    def _kinds_in(self, stated: Stated | None, iri: str | None) -> set[type[Entity]]:
        if stated is None or iri is None:
            return set()
        if stated[1] not in self._kinds:
            kinds = self._kinds[stated[1]] = {}
            for entity in _entities(stated):
                kinds.setdefault(entity.iri, set()).add(type(entity))
        return self._kinds[stated[1]].get(iri, set())

    def _leaves_of(self, stated: Stated) -> dict[int, Entity | IRI]:
        if stated[1] not in self._leaves:
            leaves = self._leaves[stated[1]] = {}
            pending = [self._parsed.node_of(self._block, stated)]
            while pending:
                node = pending.pop()
                if isinstance(node.term, Entity | IRI):
                    leaves[node.start] = node.term
                pending += node.children
        return self._leaves[stated[1]]


def _statements_with(needle: str, block: Block) -> Iterator[Stated]:
    """Those that have the text in them, or between them and the statement before."""
    statements, offset = block.reading.stated, 0
    while (found := block.text.find(needle, offset)) >= 0:
        index = bisect_right(statements, found, key=itemgetter(2))
        if index == len(statements):
            return
        yield statements[index]
        offset = statements[index][2]


def _beginning(block: Block, stated: Stated) -> int:
    """Where the first name of an axiom may stand."""
    listing = block.reading.item_at(stated[1])
    if listing is None:
        return stated[1]
    is_named = isinstance(listing.frame.subject, Entity)
    return listing.item.start if is_named else listing.frame.head.start


def _entities(stated: Stated) -> list[Entity]:
    return [entity for term in (stated[0], *stated[3]) for entity in signature(term)]
