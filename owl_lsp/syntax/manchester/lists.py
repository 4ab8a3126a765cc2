"""Reads the list after a Manchester keyword item by item, so that an error costs one item."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from owl_lsp.model.expressions import Annotation
from owl_lsp.model.terms import Term
from owl_lsp.syntax.manchester.completion_context import next_after
from owl_lsp.syntax.manchester.descent import tree_of
from owl_lsp.syntax.manchester.expressions import terms_of
from owl_lsp.syntax.manchester.fast_path import flat_annotation, flat_item
from owl_lsp.syntax.manchester.items import Items
from owl_lsp.syntax.manchester.keywords import ANNOTATIONS, SectionRule, Shape
from owl_lsp.syntax.manchester.plain_items import annotation_parts, read_plain_items
from owl_lsp.syntax.manchester.tokens import (
    COLON,
    SPELLINGS,
    TOKEN,
    Token,
    item_tokens,
    tokens_to_keyword,
)
from owl_lsp.syntax.text import wording
from owl_lsp.syntax.text.grammars import Rejection, Tree, parse
from owl_lsp.syntax.text.lexicon import GAP, indentation, skip_gap, starts_line
from owl_lsp.syntax.text.reading import MAX_DEPTH, TOO_DEEP, Item, ParseError, Reading, Section
from owl_lsp.syntax.text.scope import Scope

Consumer = Callable[[Tree, Item, tuple[Annotation, ...]], None]
"""Takes an item that the grammar accepts, and raises a `ParseError` if it has no meaning."""

_ANNOTATIONS = re.compile(rf"(?i:Annotations){COLON}").match
_COMMA = re.compile(rf"{GAP},").match


class _Written(NamedTuple):
    """An annotation before its names are resolved."""

    tree: Tree
    start: int
    annotations: list[_Written]


class ListReader:
    """Reads the comma-separated items of a section. A broken item costs only itself."""

    def __init__(self, text: str, scope: Scope, reading: Reading, use_fast_path: bool) -> None:
        self.text = text
        self.scope = scope
        self.reading = reading
        self.use_fast_path = use_fast_path
        self.stray_indentation: int | None = None
        """The least indentation of a line that was not understood, since this was reset."""

    def read(
        self, section: Section, rule: SectionRule, consume: Consumer, subject: Term | None = None
    ) -> int:
        """Fills in the items of the section, and says where they end.

        With a subject, the axioms of plain items are added to the reading without `consume`.
        """
        introducer = (section.start, section.keyword_end)
        while True:
            if subject is not None and self.use_fast_path:
                end, is_over = read_plain_items(
                    self.text, introducer[1], section, rule, subject, self.scope, self.reading
                )
                if is_over:
                    return end
                if end > introducer[1]:
                    introducer = (end - 1, end)
            end = self._read_item(section, rule, introducer, consume)
            comma = _COMMA(self.text, end)
            if comma is None:
                return end
            introducer = (comma.end() - 1, comma.end())

    def report(self, error: ParseError, start: int, end: int) -> None:
        self.reading.errors.append(error.at(error.start, error.end))
        self.reading.broken.append((start, end))

    def skip_section(self, offset: int) -> int:
        """The end of the last token before the next keyword other than `Annotations:`."""
        for token in TOKEN.finditer(self.text, offset):
            if token.lastgroup in ("keyword", "functional") and not _ANNOTATIONS(token.group()):
                break
            offset = token.end()
        return offset

    def _read_item(
        self, section: Section, rule: SectionRule, introducer: tuple[int, int], consume: Consumer
    ) -> int:
        text = self.text
        start = skip_gap(text, introducer[1])
        try:
            written, body = self._annotations(start, 1)
        except ParseError as error:
            end = self.skip_section(start)
            self.report(error, start, end)
            return end
        flat = self.use_fast_path and flat_item(text, body, rule.start, rule.is_one_item)
        if flat:
            tree, end = flat
            self._consume(section, tree, Item(start, body, end), written, consume)
            return end
        tokens = item_tokens(text, body, rule.is_one_item)
        if not tokens:
            # Annotations with nothing after them are read again, as the frame's own.
            expected = next_after([], rule, self.scope).descriptions
            self.report(wording.unfinished(text, *introducer, expected), *introducer)
            return introducer[1]
        end = tokens[-1].end()
        try:
            tree = self._parse(tokens, rule)
        except ParseError as error:
            kept, end = self._recover(section, rule, tokens, error)
            self.report(error, start, end)
            if kept is not None:
                self._consume(section, kept[0], Item(start, body, kept[1]), written, consume)
        else:
            self._consume(section, tree, Item(start, body, end), written, consume)
        return end

    def _consume(
        self, section: Section, tree: Tree, item: Item, written: list[_Written], consume: Consumer
    ) -> None:
        section.items.append(item)
        try:
            consume(tree, item, self._resolve(written) if written else ())
        except ParseError as error:
            self.report(error, item.start, item.end)

    def _parse(self, tokens: list[Token], rule: SectionRule) -> Tree:
        if self.use_fast_path and (common := tree_of(tokens, rule.start)):
            return common
        for token in tokens:
            if token.lastgroup == "unclosed":
                raise wording.unclosed_string(token)
        start = tokens[0].start()
        tree = parse("manchester", rule.start, self.text[start : tokens[-1].end()])
        if not isinstance(tree, Rejection):
            return tree
        before = [token for token in tokens if token.end() <= start + tree.offset]
        words = [token.group() for token in before]
        expected = next_after(words, rule, self.scope)
        descriptions = expected.descriptions or ["something else"]
        if len(before) == len(tokens):
            raise wording.unfinished(self.text, *tokens[-1].span(), descriptions)
        keywords = [*expected.keywords, *(f"{keyword}:" for keyword in SPELLINGS.values())]
        raise wording.unexpected(self.text, tokens[len(before)].start(), descriptions, keywords)

    def _recover(
        self, section: Section, rule: SectionRule, tokens: list[Token], error: ParseError
    ) -> tuple[tuple[Tree, int] | None, int]:
        """Keeps a whole item that stands before a half-typed keyword, and drops what follows."""
        text, end = self.text, tokens[-1].end()
        depth = len(indentation(text, section.start))
        strays = {
            token.start(): len(indentation(text, token.start()))
            for token in tokens
            if token.lastgroup == "name" and starts_line(text, token.start())
        }
        if rule.shape is not Shape.SUBJECT:
            strays = {start: width for start, width in strays.items() if width <= depth}
        if strays:
            self.stray_indentation = min(strays.values())
        if strays or any(token.group().lower() in SPELLINGS for token in tokens):
            end = tokens_to_keyword(text, tokens[0].start())[-1].end()
        whole = [token for token in tokens if token.end() <= error.start]
        if whole and error.start in strays:
            tree = parse("manchester", rule.start, text[whole[0].start() : whole[-1].end()])
            if not isinstance(tree, Rejection):
                return (tree, whole[-1].end()), end
        return None, end

    def _annotations(self, offset: int, depth: int) -> tuple[list[_Written], int]:
        """The annotations at an offset, and the start of what they annotate."""
        written: list[_Written] = []
        while keyword := _ANNOTATIONS(self.text, offset):
            introducer: re.Match[str] | None = keyword
            if depth >= MAX_DEPTH:
                raise ParseError(TOO_DEEP, *keyword.span())
            while introducer is not None:
                nested, start = self._annotations(skip_gap(self.text, introducer.end()), depth + 1)
                tree, offset = self._annotation(start, introducer)
                written.append(_Written(tree, start, nested))
                introducer = _COMMA(self.text, offset)
            offset = skip_gap(self.text, offset)
        return written, offset

    def _annotation(self, start: int, introducer: re.Match[str]) -> tuple[Tree, int]:
        flat = self.use_fast_path and flat_annotation(self.text, start)
        if flat:
            return flat
        tokens = item_tokens(self.text, start, False)[:2]
        if not tokens:
            span = (skip_gap(self.text, introducer.start()), introducer.end())
            raise wording.unfinished(self.text, *span, ["an annotation property"])
        return self._parse(tokens, ANNOTATIONS), tokens[-1].end()

    def _resolve(self, written: list[_Written]) -> tuple[Annotation, ...]:
        found = []
        for tree, start, nested in written:
            name, value = map(str, tree.children)
            parts = annotation_parts(name, value, self.scope) if self.use_fast_path else None
            held = parts or terms_of(Items(self.scope, start).annotation(tree))
            found.append(Annotation(held[0], held[1], self._resolve(nested) if nested else ()))
        return tuple(found)
