"""Keeps the axioms of a text in step with its edits, by reading only the blocks they touch."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.source import Delta
from owl_lsp.syntax.text.axiom_index import AxiomIndex, enter, strike
from owl_lsp.syntax.text.blocks import Block, BlockList, by_position, cut
from owl_lsp.syntax.text.knowledge import DocumentKnowledge
from owl_lsp.syntax.text.lexicon import CLOSING_QUOTE, NEXT_QUOTE
from owl_lsp.syntax.text.reading import Mark, Node, Reading, Stated
from owl_lsp.syntax.text.scope import NameContext, Scope

_LONG_BLOCK = 16_000
_SETTLING_ROUNDS = 4
"""Prefixes decide labels, labels decide frames, and frames decide expressions."""


class Dialect(NamedTuple):
    """The functions and patterns in which the two text syntaxes differ."""

    read: Callable[[str, Scope], Reading]
    node_of: Callable[[str, Reading, Stated, Scope], Node]
    boundary: re.Pattern[str]
    token: re.Pattern[str]


@cache
def dialect_of(syntax: Format) -> Dialect:
    """Each syntax is imported when it is first needed, since its patterns take long to compile."""
    if syntax is Format.MANCHESTER:
        from owl_lsp.syntax.manchester import reader, tokens

        return Dialect(reader.read, reader.node_of, tokens.BOUNDARY, tokens.TOKEN)
    from owl_lsp.syntax.functional.reader import node_of, read
    from owl_lsp.syntax.functional.tokens import BOUNDARY, TOKEN

    def node_in(text: str, reading: Reading, stated: Stated, scope: Scope) -> Node:
        return node_of(text, stated[1], stated[2], scope)

    return Dialect(read, node_in, BOUNDARY, TOKEN)


class ParsedText:
    """A text as parsed blocks, with an index from each axiom to the blocks that state it.

    Invariant: the result never depends on where the text was cut, or on the edits that led to it.
    """

    def __init__(self, uri: str, text: str, syntax: Format, context: NameContext | None) -> None:
        self.syntax = syntax
        self.dialect = dialect_of(syntax)
        self.blocks = BlockList()
        self.index: AxiomIndex = {}
        self.knowledge = DocumentKnowledge(self.index, context)
        self.prefixes: dict[str, str] = {}
        self.scope = Scope(uri, {}, self.knowledge)
        self.with_errors: set[Block] = set()
        self.observers: list[Callable[[Sequence[Block], Sequence[Block]], None]] = []
        """Each is told the old and the new blocks of every replacement."""
        self.node_of = lru_cache(maxsize=16)(self._node_of)
        """The tree of a statement, with the span of each part."""
        self._marked: set[Block] = set()
        self._ending_in_string: set[Block] = set()
        self._marks_changed = False
        self._touched_names: set[str] = set()
        self._added: dict[Axiom, None] = {}
        self._removed: dict[Axiom, None] = {}
        self._is_noting = syntax is Format.MANCHESTER
        """The first reading has no delta, and only in Manchester syntax depends on itself."""
        # Reading the header first spares reading everything again once its prefixes are known.
        header = self.dialect.boundary.search(text)
        self.splice([self.blocks.last], text[: header.end()] if header else text)
        if header:
            self.splice(list(self.blocks), text)
        self._is_noting = True

    def splice(self, old: Sequence[Block], text: str) -> Delta:
        """Replaces a run of blocks. The text must begin and end at boundaries."""
        self._replace(old, cut(text, self.dialect.boundary))
        self._join_strings()
        if self._marks_changed:
            self._update_prefixes()
        return self._settle()

    def reconsider(self, names: Iterable[str] | None) -> Delta:
        """Reads again what depends on the context's answers about these names, or about any."""
        self._read_again(self.knowledge.outdated(names))
        return self._settle()

    def marks(self) -> Iterator[tuple[Block, Mark]]:
        for block in sorted(self._marked, key=by_position):
            for mark in block.reading.marks:
                yield block, mark

    def statements_of(self, axiom: Axiom) -> list[tuple[Block, Stated]]:
        return [
            (block, stated)
            for block in sorted(self.index.get(axiom, ()), key=by_position)
            for stated in block.statements_of(axiom)
        ]

    def _node_of(self, block: Block, stated: Stated) -> Node:
        return self.dialect.node_of(block.text, block.reading, stated, self.scope)

    def _settle(self) -> Delta:
        for _ in range(_SETTLING_ROUNDS):
            names, self._touched_names = self._touched_names, set()
            self._read_again(self.knowledge.outdated(names))
        delta = Delta(list(self._added), list(self._removed))
        self._added, self._removed = {}, {}
        return delta

    def _read_again(self, blocks: Iterable[Block]) -> None:
        for block in sorted(blocks, key=by_position):
            fresh = self._add(block.text)
            self.blocks.exchange(block, fresh)
            self._retire([block], [fresh])

    def _replace(self, old: Sequence[Block], texts: Iterable[str]) -> list[Block]:
        texts = list(texts)
        longest, heir = max(old, key=lambda block: len(block.text)), max(texts, key=len)
        new = [self._add_in_place_of(longest, t) if t is heir else self._add(t) for t in texts]
        self.blocks.replace(old, new)
        self._retire(old, new)
        return new

    def _join_strings(self) -> None:
        """Undoes each cut that fell inside a string."""
        for block in sorted(self._ending_in_string, key=by_position):
            while block in self._ending_in_string and (last := self._closing_block(block)):
                old = self.blocks.between(block, last)
                [block] = self._replace(old, ["".join(each.text for each in old)])

    def _closing_block(self, block: Block) -> Block | None:
        for later in self.blocks.after(block):
            if '"' in later.text and NEXT_QUOTE.match(later.text):
                return later if CLOSING_QUOTE.match(later.text) else None
        return None

    def _update_prefixes(self) -> None:
        old = self.scope.prefixes
        self.prefixes = {m.values[0]: m.values[1] for _, m in self.marks() if m.keyword == "Prefix"}
        scope = Scope(self.scope.uri, self.prefixes, self.knowledge)
        changed = {name for name, _ in old.items() ^ scope.prefixes.items()}
        if changed:
            self.scope = scope
            self._read_again(
                block
                for block in self.blocks
                if any(not name or f"{name}:" in block.text for name in changed)
            )
        self._marks_changed = False

    def _add(self, text: str) -> Block:
        self.knowledge.asked = set()
        return self._enter(Block(text, self.dialect.read(text, self.scope)), None)

    def _add_in_place_of(self, earlier: Block, text: str) -> Block:
        """Reuses what it can of a long frame, which alone makes a block much longer than others."""
        if self.syntax is Format.MANCHESTER and min(len(text), len(earlier.text)) > _LONG_BLOCK:
            from owl_lsp.syntax.manchester.rereading import reread

            self.knowledge.asked = set()
            if reading := reread(earlier.text, earlier.reading, text, self.scope):
                return self._enter(Block(text, reading), earlier)
        return self._add(text)

    def _enter(self, block: Block, earlier: Block | None) -> Block:
        asked, self.knowledge.asked = self.knowledge.asked, set()
        self.knowledge.add(block, asked, earlier)
        new = enter(self.index, block, earlier)
        for axiom in new if self._is_noting else ():
            self._note(axiom, self._added, self._removed)
        self._touched_names.update(label for label, _ in block.reading.labels)
        if block.reading.marks:
            self._marked.add(block)
            self._marks_changed = True
        if block.reading.errors:
            self.with_errors.add(block)
            if self._ends_in_string(block.text):
                self._ending_in_string.add(block)
        return block

    def _retire(self, old: Sequence[Block], new: Sequence[Block]) -> None:
        for block in old:
            self.knowledge.remove(block)
            for axiom in strike(self.index, block):
                self._note(axiom, self._removed, self._added)
            self._touched_names.update(label for label, _ in block.reading.labels)
            self._marks_changed |= block in self._marked
            for blocks in (self._marked, self.with_errors, self._ending_in_string):
                blocks.discard(block)
        for observer in self.observers:
            observer(old, new)

    def _note(self, axiom: Axiom, side: dict[Axiom, None], opposite: dict[Axiom, None]) -> None:
        if axiom in opposite:
            del opposite[axiom]
        else:
            side[axiom] = None
        if type(axiom) is Declaration:
            self._touched_names.add(axiom.entity.iri)

    def _ends_in_string(self, text: str) -> bool:
        return '"' in text and any(
            token.lastgroup == "unclosed" and not NEXT_QUOTE.match(text, token.start() + 1)
            for token in self.dialect.token.finditer(text)
        )
