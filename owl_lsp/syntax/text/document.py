"""An ontology in functional or Manchester syntax that can be edited."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import islice

from owl_lsp.model.axioms import Axiom, Change
from owl_lsp.model.expressions import Entity
from owl_lsp.model.terms import Path
from owl_lsp.model.vocabulary import STANDARD_PREFIXES
from owl_lsp.syntax.editable import CompletionContext, EditableSource, PlaceEdit
from owl_lsp.syntax.formats import DECIDING_LINES, TEXT_SYNTAXES, Format, sniff
from owl_lsp.syntax.render.names import full_iri
from owl_lsp.syntax.source import (
    AxiomOccurrence,
    Delta,
    Fold,
    Header,
    Import,
    Name,
    NameContext,
    OutlineEntry,
    Position,
    Problem,
    Span,
    TextEdit,
)
from owl_lsp.syntax.text.blocks import Block
from owl_lsp.syntax.text.grammars import load_parser
from owl_lsp.syntax.text.lexicon import LINE_END, skip_gap
from owl_lsp.syntax.text.occurrences import Occurrences
from owl_lsp.syntax.text.parsed_text import ParsedText, dialect_of
from owl_lsp.syntax.text.problems import problems_of
from owl_lsp.syntax.text.reading import Stated

_LONGEST_BOUNDARY = 200
_ONTOLOGY_KEYWORD = re.compile(r"Ontology\s*[(:#]|(?i:ontology:)")


class Document(EditableSource):
    """A file in functional or Manchester syntax, which is read again one block at a time.

    `syntax` is only for a text that does not show its own, such as an empty one.
    """

    def __init__(self, uri: str, text: str, syntax: Format | None = None) -> None:
        self.uri = uri
        self._fallback = syntax or Format.FUNCTIONAL
        self._parse(text, None)
        self._refresh()

    @property
    def text(self) -> str:
        """Takes time in proportion to the file; `line` does not."""
        return "".join(block.text for block in self.parsed.blocks)

    @property
    def syntax(self) -> Format:
        return self.parsed.syntax

    @property
    def line_count(self) -> int:
        """A line end at the end of the text begins one more, empty line."""
        last = self.parsed.blocks.last
        return last.first_line + last.line_ends + 1

    @property
    def line_end(self) -> str:
        """What ends the first line."""
        first = LINE_END.search(self.parsed.blocks.at_line(0).text)
        return first.group() if first else "\n"

    @property
    def axioms(self) -> Collection[Axiom]:
        return self.parsed.index.keys()

    @property
    def problems(self) -> Sequence[Problem]:
        return list(self._problems_with_prefixes())

    def missing_prefix(self, problem: Problem) -> str | None:
        """The undeclared prefix, without its colon, that causes a problem."""
        return self._problems_with_prefixes().get(problem)

    def apply(self, edit: TextEdit) -> Delta:
        blocks = self.parsed.blocks
        start, end = sorted(edit.span)
        first, begin = blocks.locate(start)
        last, stop = blocks.locate(end)
        text = first.text[:begin] + edit.text + last.text[stop:]
        # An edit to a block's first line may leave it no boundary.
        if 0 < start.line == first.first_line:
            first = blocks.at_line(start.line - 1)
            text = first.text + text
        return self._splice(blocks.between(first, last), text)

    def replace_text(self, text: str) -> Delta:
        """Reads only the blocks from the first difference to the last."""
        blocks = list(self.parsed.blocks)
        first, last, start, end = 0, len(blocks) - 1, 0, len(text)
        while first < last and _begins_with(text, start, blocks[first], blocks[first + 1]):
            start += len(blocks[first].text)
            first += 1
        while first < last and text.endswith(
            blocks[last - 1].text[-1] + blocks[last].text, start, end
        ):
            end -= len(blocks[last].text)
            last -= 1
        return self._splice(blocks[first : last + 1], text[start:end])

    def set_context(self, context: NameContext, changed: Iterable[str] | None = None) -> Delta:
        """`changed` holds the IRIs and the labels about which the context's answers changed."""
        self.parsed.knowledge.context = context
        delta = self.parsed.reconsider(changed)
        self._refresh()
        return delta

    def line(self, number: int) -> str:
        if number < 0:
            return ""
        block = self.parsed.blocks.at_line(number)
        start, end = block.line_extent(number)
        return block.text[start:end]

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        return [self.occurrence(*found) for found in self.parsed.statements_of(axiom)]

    def occurrence(self, block: Block, stated: Stated) -> AxiomOccurrence:
        axiom, start, end, annotations = stated
        return AxiomOccurrence(self.uri, block.span(start, end), axiom, annotations)

    def span_of(self, occurrence: AxiomOccurrence, path: Path) -> Span | None:
        """A part that is only implied, like the filler of `p min 1`, gives what implies it."""
        if not path or occurrence.span is None:
            return occurrence.span
        block, offset = self.parsed.blocks.locate(occurrence.span.start)
        for stated in block.statements_of(occurrence.axiom):
            if stated[1] == offset:
                node = self.parsed.node_of(block, stated)
                for index in path:
                    part = node.part(index)
                    if part is None:
                        break
                    node = part
                return block.span(node.start, node.end)
        return occurrence.span

    def definition(self, entity: Entity) -> Span | None:
        return self._occurrences.definition(entity)

    def description(self, entity: Entity) -> Span | None:
        return self._occurrences.description(entity)

    def declaration_or_use(self, entity: Entity) -> Span | None:
        return self._occurrences.declaration_or_use(entity)

    def mentions(self, iri: str) -> Iterable[Span]:
        return [name.span for name in self.names_of(iri)]

    def names_of(self, iri: str) -> list[Name]:
        return self._occurrences.names_of(iri)

    def names(self, span: Span | None = None) -> Iterable[Name]:
        """The names that touch a span, or all, in the order of the file."""
        return self._occurrences.names(span or Span(Position(0, 0), Position(self.line_count, 0)))

    def outline(self) -> Iterable[OutlineEntry]:
        """The axioms of functional syntax and the frames of Manchester syntax."""
        from owl_lsp.syntax.text.outline import outline_of

        is_manchester = self.syntax is Format.MANCHESTER
        return (each for block in self.parsed.blocks for each in outline_of(block, is_manchester))

    def folds(self) -> Iterable[Fold]:
        from owl_lsp.syntax.text.outline import folds_of

        return folds_of(self.parsed)

    def block_at(self, line: int) -> Block:
        return self.parsed.blocks.at_line(line)

    def prepare_for_edits(self) -> None:
        load_parser(self.syntax.value)

    def can_write(self, change: Change) -> bool:
        """Where OWL API cannot read the old axiom either, nothing is lost by a new one."""
        from owl_lsp.syntax.manchester.placement import placements

        if self.syntax is Format.FUNCTIONAL or not placements(change.old)[0].is_readable:
            return True
        return all(placements(axiom)[0].is_readable for axiom in change.new)

    def edits_for(self, changes: Sequence[Change]) -> list[PlaceEdit]:
        from owl_lsp.syntax.edits.planning import edits_for

        return edits_for(self, changes)

    def addition_edits(self, axiom: Axiom) -> list[TextEdit]:
        from owl_lsp.syntax.edits.addition import add_axiom_edit

        return [add_axiom_edit(self, axiom)]

    def format_edits(self, indent: str) -> list[TextEdit]:
        from owl_lsp.syntax.edits.formatting import format_edits

        return format_edits(self, indent)

    @property
    def usable_prefixes(self) -> Mapping[str, str]:
        return {**STANDARD_PREFIXES, **self.prefixes}

    def spelling(self, iri: str) -> str:
        from owl_lsp.syntax.edits import naming

        return naming.spelling(self, iri)

    def respelling(self, name: Name, iri: str) -> str:
        from owl_lsp.syntax.edits import naming

        return naming.respelling(self, name, iri)

    def rename_edits(self, old: str, new: str) -> list[TextEdit]:
        from owl_lsp.syntax.edits import naming

        return naming.rename_edits(self, old, new)

    def replacement_edits(self, slip: str, meant: str) -> list[TextEdit]:
        from owl_lsp.syntax.edits import naming

        return naming.replacement_edits(self, slip, meant)

    def completion_edits(self, entity: Entity, context: CompletionContext) -> list[TextEdit]:
        from owl_lsp.syntax.edits import naming

        return naming.frame_edits(self, entity, self.spelling(entity.iri), context.span.end)

    def expected_at(self, position: Position) -> CompletionContext:
        from owl_lsp.syntax.text.completion_context import expected_at

        return expected_at(self.parsed, position)

    def prefix_edit(self, name: str, iri: str) -> TextEdit:
        """Declares a prefix, given without its colon, after the others."""
        from owl_lsp.syntax.edits.insertion import statement_after, statement_before

        is_functional = self.syntax is Format.FUNCTIONAL
        template = "Prefix({}:={})" if is_functional else "Prefix: {}: {}"
        statement = template.format(name, full_iri(iri))
        prefixes = [(b, mark) for b, mark in self.parsed.marks() if mark.keyword == "Prefix"]
        if prefixes:
            block, last = prefixes[-1]
            return statement_after(block, last.start, last.end, statement, self.line_end)
        block = self.parsed.blocks.at_line(0)
        return statement_before(block, skip_gap(block.text, 0), statement, self.line_end)

    def _parse(self, text: str, context: NameContext | None) -> None:
        self.parsed = ParsedText(self.uri, text, self._syntax_of(text), context)
        self._occurrences = Occurrences(self.parsed)

    def _splice(self, old: list[Block], text: str) -> Delta:
        if self._syntax_after(old, text) is self.syntax:
            delta = self.parsed.splice(old, text)
        else:
            before = self.parsed
            whole = "".join(_texts_after(before.blocks, old, text))
            self._parse(whole, before.knowledge.context)
            delta = Delta.between(before.index, self.axioms)
        self._refresh()
        return delta

    def _syntax_after(self, old: list[Block], text: str) -> Format:
        # Each block after the first begins with a line that counts.
        beginning = islice(_texts_after(self.parsed.blocks, old, text), DECIDING_LINES + 2)
        return self._syntax_of("".join(beginning))

    def _syntax_of(self, text: str) -> Format:
        found = sniff(text)
        return found if found and found in TEXT_SYNTAXES else self._fallback

    def _refresh(self) -> None:
        self._problems: dict[Problem, str | None] | None = None
        self.format = self.syntax
        self.prefixes = self.parsed.prefixes
        marks = list(self.parsed.marks())
        iris = next((mark.values for _, mark in marks if mark.keyword == "Ontology"), ())
        self.ontology_iri = iris[0] if iris else None
        self.version_iri = iris[1] if iris[1:] else None
        self.imports = [
            Import(mark.values[0], block.span(mark.start, mark.end))
            for block, mark in marks
            if mark.keyword == "Import"
        ]

    def _problems_with_prefixes(self) -> dict[Problem, str | None]:
        if self._problems is None:
            self._problems = problems_of(self.parsed)
        return self._problems


def read_header(chunks: Iterable[str], syntax: Format) -> Header:
    """Reads up to the first axiom or frame, and on to the end if the header is not before it."""
    rest, text = iter(chunks), ""
    for chunk in rest:
        searched, text = max(0, len(text) - _LONGEST_BOUNDARY), text + chunk
        if boundary := dialect_of(syntax).boundary.search(text, searched):
            document = Document("", text[: boundary.end()], syntax)
            if any(mark.keyword == "Ontology" for _, mark in document.parsed.marks()):
                return Header(document.ontology_iri, document.version_iri)
            break
    text += "".join(rest)
    document = Document("", text if _ONTOLOGY_KEYWORD.search(text) else "", syntax)
    return Header(document.ontology_iri, document.version_iri)


def _begins_with(text: str, offset: int, block: Block, following: Block) -> bool:
    """Whether the block stands at the offset, with the whole line that makes its end a boundary."""
    line_end = LINE_END.search(following.text)
    if line_end is None:
        return False
    return text.startswith(block.text + following.text[: line_end.end()], offset)


def _texts_after(blocks: Iterable[Block], old: list[Block], text: str) -> Iterable[str]:
    replaced = set(old)
    for block in blocks:
        if block is old[0]:
            yield text
        elif block not in replaced:
            yield block.text
