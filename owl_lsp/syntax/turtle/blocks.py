"""A Turtle text as one block for each statement, so that an edit reads only those it touches."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence

from owl_lsp.syntax.rdf.graph import Blank, Graph, Triple
from owl_lsp.syntax.text.lexicon import line_start
from owl_lsp.syntax.text.reading import ParseError
from owl_lsp.syntax.turtle.fast_path import label_blanks, read_statement
from owl_lsp.syntax.turtle.recovery import end_of_broken, syntax_error
from owl_lsp.syntax.turtle.scope import Scope
from owl_lsp.syntax.turtle.tokens import start_of, token_at
from owl_lsp.syntax.turtle.tree import StatementTree, build_tree


class Block:
    """One statement, with the white space and comments before it. The last block has only those.

    Invariant: the offsets in `tree` and `error` count from the block's start, so they survive
    edits elsewhere.
    """

    __slots__ = (
        "anchor",
        "blanks",
        "error",
        "is_broken",
        "length",
        "scope",
        "sound_length",
        "tree",
        "triples",
    )

    def __init__(self, start: int, length: int, scope: Scope) -> None:
        self.anchor = start
        """Only `ParsedTurtle.start` can read it."""
        self.length = length
        self.scope = scope
        self.triples: Sequence[Triple] = ()
        self.blanks: Sequence[Blank] = ()
        self.sound_length = 0
        """The length of the text that states the triples."""
        self.is_broken = False
        self.error: ParseError | None = None
        self.tree: StatementTree | None = None


def read_blocks(
    text: str, start: int, scope: Scope, labelled: Callable[[str], Blank]
) -> Iterator[Block]:
    """From the start of a block to the end of the text."""
    size = len(text)
    while (first := token_at(text, start)).lastgroup != "end":
        begin = start_of(first)
        reading = read_statement(text, begin, size, scope, labelled)
        end = reading.end
        if reading.rejected_at is not None:
            end = end_of_broken(text, start, reading.rejected_at, scope)
            reading = read_statement(text, begin, end, scope, labelled)
        block = Block(start, end - start, scope)
        if reading.triples:
            block.triples, block.sound_length = reading.triples, reading.sound_end - start
            if reading.blanks:
                block.blanks = reading.blanks
                label_blanks(reading.blanks, text[begin : reading.sound_end], scope)
        if reading.rejected_at is not None or reading.end != end:
            block.is_broken = True
        elif error := reading.error:
            block.is_broken, block.error = True, error.at(error.start - start, error.end - start)
        yield block
        start, scope = end, reading.scope
    yield Block(start, size - start, scope)


def may_hold_long_string(broken: str) -> bool:
    """If so, quotes at any later place can change where the broken statement ends."""
    return '"""' in broken or "'''" in broken


class ParsedTurtle:
    """A text with its blocks, and the graph of their triples, in which a location is a block.

    Invariant: the blocks cover the text, and are those that reading it afresh would give. The
    ones after the latest edit are anchored to the end of the text, so an edit need not move them.
    """

    def __init__(self, text: str, base: str) -> None:
        self.text = text
        self.graph = Graph[Block]()
        self.blocks = list(read_blocks(text, 0, Scope(base), self.graph.labelled_blank))
        self.broken = {block for block in self.blocks if block.is_broken}
        self._anchored_to_start = len(self.blocks)
        for block in self.blocks:
            self.graph.add_all(block.triples, block)

    def start(self, block: Block) -> int:
        return block.anchor if block.anchor >= 0 else block.anchor + len(self.text) + 1

    def text_of(self, block: Block) -> str:
        start = self.start(block)
        return self.text[start : start + block.length]

    def index_at(self, offset: int) -> int:
        """Of the block that holds the character at an offset."""
        return bisect_right(self.blocks, offset, 1, key=self.start) - 1

    def tree_of(self, block: Block) -> StatementTree:
        """For a block that has triples."""
        if block.tree is None:
            text = self.text_of(block)[: block.sound_length]
            block.tree = build_tree(text, block.scope, block.blanks, self.graph.labelled_blank)
        return block.tree

    def error_of(self, block: Block) -> ParseError:
        """For a broken block."""
        if block.error is None:
            block.error = syntax_error(self.text_of(block))
        return block.error

    def splice(self, start: int, end: int, text: str) -> list[Triple]:
        """Takes on a text that differs in what was between two offsets.

        Returns the triples that appeared or disappeared.
        """
        first = self._first_affected(start)
        self._anchor_to_end(first)
        begin, scope = self.start(self.blocks[first]), self.blocks[first].scope
        last = bisect_left(self.blocks, end + 1, first, key=self.start)
        self.text = text
        new: list[Block] = []
        for block in read_blocks(text, begin, scope, self.graph.labelled_blank):
            last = bisect_left(self.blocks, block.anchor, last, key=self.start)
            kept = self.blocks[last] if last < len(self.blocks) else None
            if kept and self.start(kept) == block.anchor > 0 and kept.scope.is_like(block.scope):
                break
            new.append(block)
        else:
            last = len(self.blocks)
        old = self.blocks[first:last]
        self.blocks[first:last] = new
        self._anchored_to_start = first + len(new)
        self.broken.difference_update(old)
        self.broken.update(block for block in new if block.is_broken)
        return self._exchange_triples(old, new)

    def _first_affected(self, offset: int) -> int:
        """A token can depend on the rest of its line, and recovery on the next statement."""
        index = self.index_at(max(line_start(self.text, offset) - 1, 0))
        for block in self.broken:
            if may_hold_long_string(self.text_of(block)):
                index = min(index, self.index_at(self.start(block)))
        while any(block.is_broken for block in self.blocks[max(index - 2, 0) : index]):
            index -= 1
        return index

    def _anchor_to_end(self, first: int) -> None:
        shift = len(self.text) + 1
        for block in self.blocks[first : self._anchored_to_start]:
            block.anchor -= shift
        for block in self.blocks[self._anchored_to_start : first]:
            block.anchor += shift

    def _exchange_triples(self, old: Sequence[Block], new: Sequence[Block]) -> list[Triple]:
        graph = self.graph
        changed = [t for block in new for t in block.triples if t not in graph.locations]
        for block in new:
            graph.add_all(block.triples, block)
        for block in old:
            for triple in block.triples:
                graph.remove(triple, block)
                if triple not in graph.locations:
                    changed.append(triple)
        return changed
