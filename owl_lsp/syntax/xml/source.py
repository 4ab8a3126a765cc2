"""What OWL/XML and RDF/XML files share: following edits, and finding names."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from enum import Enum
from typing import NamedTuple

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Entity, signature
from owl_lsp.model.terms import Path, Term
from owl_lsp.model.vocabulary import STANDARD_PREFIXES
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.lines import line_and_cause
from owl_lsp.syntax.source import (
    AxiomOccurrence,
    Delta,
    Import,
    Location,
    Name,
    Position,
    Problem,
    Span,
    TextEdit,
    UnreadableError,
)
from owl_lsp.syntax.xml.blocks import Block, XmlBlocks
from owl_lsp.syntax.xml.tree import Element

_LAST_WORD = re.compile(r"[A-Za-z0-9]*\Z")


class NameForm(Enum):
    """How an IRI is written, which limits what can be written in its place."""

    REFERENCE = "absolute, or relative to the base"
    ABBREVIATED = "a prefix of OWL/XML, and the rest"
    QUALIFIED = "the name of an element or an attribute"
    FRAGMENT = "the value of rdf:ID"


class WrittenName(NamedTuple):
    """An IRI, and the range of the text that stands for it."""

    start: int
    end: int
    iri: str
    form: NameForm
    kind: type[Entity] | None = None
    is_declaration: bool = False


class XmlSource(EditableSource):
    """An ontology in XML.

    Invariant: a fault in one child of the root costs only that child. Construction raises
    `UnreadableError` where nothing can be read; after an edit, that is the one problem.
    """

    def __init__(self, uri: str, text: str, base: str | None = None) -> None:
        self.uri = uri
        self._base = base or uri
        self._text = FileText(uri, text)
        self._refusal: UnreadableError | None = None
        self._xml: XmlBlocks | None = self._read(self._text)
        self._update_header()

    @property
    def text(self) -> str:
        return self._text.text

    @property
    def line_count(self) -> int:
        return self._text.line_count

    def line(self, number: int) -> str:
        return self._text.line(number)

    @property
    def problems(self) -> Sequence[Problem]:
        if self._xml is not None:
            return [*self._xml.problems, *self._unmapped_problems()]
        assert self._refusal is not None
        line, cause = line_and_cause(self._refusal)
        span = Span(Position(line, 0), Position(line, len(self.line(line))))
        return [Problem("syntax", cause, Location(self.uri, span))]

    def replace_text(self, text: str) -> Delta:
        if text == self.text:
            return Delta((), ())
        return self._read_anew(FileText(self.uri, text))

    def apply(self, edit: TextEdit) -> Delta:
        start, end = map(self._text.offset, edit.span)
        text = self._text.replaced(start, end, edit.text)
        if self._xml is not None:
            self.prepare_for_edits()
            try:
                gone = self._xml.replace(start, end, text)
            except UnreadableError:
                gone = None
            if gone is not None and (delta := self._forget(gone)) is not None:
                self._text = text
                self._update_header()
                return delta
        return self._read_anew(text)

    def span_of(self, occurrence: AxiomOccurrence, path: Path) -> Span | None:
        """The smallest element that names all the entities of the part."""
        if self._xml is None or occurrence.span is None or not path:
            return occurrence.span
        part: Term = occurrence.axiom
        for index in path:
            part = part.parts[index]
        around = self._xml.path_to(self._text.offset(occurrence.span.start))
        wanted = {entity.iri for entity in signature(part)}
        names = [each for each in self._names_in(around[0]) if each.iri in wanted]

        def holds_all(child: Element) -> bool:
            start, end = child.offset, child.end
            return bool(wanted) and wanted == {n.iri for n in names if start <= n.start < end}

        element, span = around[-1], occurrence.span
        while len(holding := list(filter(holds_all, element.children))) == 1:
            element = holding[0]
            if not (isinstance(part, Entity) or element.children):
                break
            span = element.span
        return span

    def names(self, span: Span | None = None) -> Iterator[Name]:
        start, end = map(self._text.offset, span) if span else (0, len(self._text.data))
        for name in self._written_names(self._xml.touching(start, end) if self._xml else ()):
            if name.start <= end and start <= name.end:
                yield self._name(name)

    def mentions(self, iri: str) -> Iterable[Span]:
        return [self._span(each) for each in self._names_of(iri)]

    def respelling(self, name: Name, iri: str) -> str | None:
        from owl_lsp.syntax.xml.markup import respelled

        start = self._text.offset(name.span.start)
        written = next((each for each in self._names_of(name.iri) if each.start == start), None)
        return written and respelled(name.written, written.form, name.iri, iri)

    def rename_edits(self, old: str, new: str) -> list[TextEdit] | None:
        from owl_lsp.syntax.xml.markup import respelled

        edits = []
        for name in self._names_of(old):
            text = respelled(self._text.between(name.start, name.end), name.form, old, new)
            if text is None:
                return None
            edits.append(TextEdit(self._span(name), text))
        return edits

    @abstractmethod
    def _read(self, text: FileText) -> XmlBlocks:
        """Reads a whole text in place of the last."""

    @abstractmethod
    def _clear(self) -> None:
        """Leaves no axioms."""

    def _axioms_before_edit(self) -> Collection[Axiom]:
        """Those of the last text that was read to its end."""
        return self.axioms

    @abstractmethod
    def _forget(self, gone: Collection[Block]) -> Delta | None:
        """Drops what the replaced blocks stated. None if the whole text must be read anew."""

    @abstractmethod
    def _update_header(self) -> None: ...

    @abstractmethod
    def _unmapped_problems(self) -> Sequence[Problem]: ...

    @abstractmethod
    def _names_in(self, statement: Element) -> Iterable[WrittenName]: ...

    def _read_anew(self, text: FileText) -> Delta:
        before = self._axioms_before_edit()
        self._text = text
        try:
            self._xml = self._read(text)
            self._update_header()
        except UnreadableError as error:
            self._xml, self._refusal = None, error
            self.prefixes = dict(STANDARD_PREFIXES)
            self.imports: Sequence[Import] = ()
            self.ontology_iri = self.version_iri = None
            self._clear()
        return Delta.between(before, self.axioms)

    def _names_of(self, iri: str) -> Iterator[WrittenName]:
        """Only the blocks are parsed that hold the IRI's end, which no abbreviation hides."""
        if self._xml is None:
            return
        xml = self._xml
        beginnings = (*self.prefixes.values(), *xml.entities.values(), xml.root.base)
        rest = min((iri.removeprefix(each) for each in beginnings), key=len)
        word = _LAST_WORD.search(rest[-40:])
        blocks = xml.holding(word[0].encode()) if word and word[0] else xml.blocks
        yield from (name for name in self._written_names(blocks) if name.iri == iri)

    def _written_names(self, blocks: Iterable[Block]) -> Iterator[WrittenName]:
        for block in blocks:
            for statement in self._xml.elements(block) if self._xml else ():
                for name in sorted(self._names_in(statement), key=lambda each: each.start):
                    if not re.search(rb"[\r\n]", self._text.data[name.start : name.end]):
                        yield name

    def _name(self, name: WrittenName) -> Name:
        written = self._text.between(name.start, name.end)
        return Name(self._span(name), name.iri, name.kind, name.is_declaration, written)

    def _span(self, name: WrittenName) -> Span:
        return self._text.span(name.start, name.end)

    def _element_at(self, address: int) -> Element:
        assert self._xml is not None
        return self._xml.path_to(self._xml.offset(address))[-1]
