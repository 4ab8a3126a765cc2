"""An OWL/XML file as a source of axioms."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from owl_lsp.model import axioms
from owl_lsp.model.axioms import Axiom, Change, Declaration, LogicalAxiom
from owl_lsp.model.expressions import Annotation, Entity
from owl_lsp.model.terms import Path
from owl_lsp.model.vocabulary import OWL
from owl_lsp.syntax.editable import PlaceEdit
from owl_lsp.syntax.file_text import FileText, resolve_iri
from owl_lsp.syntax.source import (
    AxiomOccurrence,
    Delta,
    Header,
    Import,
    Problem,
    Span,
    TextEdit,
    UnreadableError,
)
from owl_lsp.syntax.statements import NoAxiomError, unmapped_problem
from owl_lsp.syntax.xml.blocks import Address, Block, XmlBlocks, block_number
from owl_lsp.syntax.xml.header import growing_starts
from owl_lsp.syntax.xml.owl.reader import NAMED, AxiomReader
from owl_lsp.syntax.xml.source import NameForm, WrittenName, XmlSource
from owl_lsp.syntax.xml.tree import Element, XmlParser

if TYPE_CHECKING:
    from owl_lsp.syntax.xml.owl.writer import OwlXmlWriter

_TAG_NAME = re.compile(rb"<(?:[^\s:/]+:)?([^\s/]+)")


def read_header(chunks: Iterable[str], base: str) -> Header:
    for text, _ in growing_starts(chunks, base):
        with suppress(UnreadableError):
            return _header_of(XmlParser(text).parse_root_tag())
    return Header()


class OwlXmlSource(XmlSource):
    """An ontology in OWL/XML. Invariant: each statement of an axiom is one child of the root."""

    @property
    def axioms(self) -> Collection[Axiom]:
        return self._stated.axioms.keys()

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        return [
            AxiomOccurrence(self.uri, element.span, axiom, annotations)
            for element, annotations in self._statements_of(axiom)
        ]

    def span_of(self, occurrence: AxiomOccurrence, path: Path) -> Span | None:
        """That of the whole axiom leaves out its annotations, if it has any."""
        if path or not (occurrence.annotations and occurrence.span and self._xml):
            return super().span_of(occurrence, path)
        element = self._xml.path_to(self._text.offset(occurrence.span.start))[-1]
        parts = [child for child in element.children if child.name != "Annotation"]
        return self._text.span(parts[0].offset, parts[-1].end)

    def definition(self, entity: Entity) -> Span | None:
        """Where a logical axiom begins with it; else its declaration; else its first use."""
        names = [each for each in self._names_of(entity.iri) if each.kind is type(entity)]
        best = min(
            names, key=lambda n: (not self._is_subject(n), not n.is_declaration), default=None
        )
        return best and self._span(best)

    def can_write(self, change: Change) -> bool:
        statements = self._statements_of(change.old)
        return bool(statements) and self._writer().can_write(statements, change.new)

    def edits_for(self, changes: Sequence[Change]) -> list[PlaceEdit]:
        writer = self._writer()
        places = [
            (AxiomOccurrence(self.uri, element.span, change.old, annotations), change, element)
            for change in changes
            for element, annotations in self._statements_of(change.old)
        ]
        return [
            PlaceEdit(place, change, writer.change(element, place.annotations, change.new))
            for place, change, element in places
        ]

    def addition_edits(self, axiom: Axiom) -> list[TextEdit] | None:
        """After the last axiom of its kind, or else after the last one."""
        stated = self._stated.axioms
        kind = Declaration if isinstance(axiom, Declaration) else LogicalAxiom
        alike = [each for each in stated if isinstance(each, kind)] or stated
        addresses = [address for each in alike for address, _ in stated[each]]
        if self._xml is None or not addresses:
            return None
        return self._writer().add(self._element_at(max(addresses, key=self._xml.offset)), axiom)

    def _read(self, text: FileText) -> XmlBlocks:
        self._stated = _Statements(text, self._base)
        xml = XmlBlocks(text, self._base, self._stated)
        xml.read_all()
        self._stated.has_new_prefix = False
        self._stated.added.clear()
        return xml

    def _clear(self) -> None:
        self._stated = _Statements(self._text, self._base)

    def _axioms_before_edit(self) -> Collection[Axiom]:
        return dict.fromkeys(each for each in self.axioms if each not in self._stated.added)

    def _forget(self, gone: Collection[Block]) -> Delta | None:
        return self._stated.forget([block.number for block in gone])

    def _update_header(self) -> None:
        assert self._xml is not None
        self.ontology_iri, self.version_iri = _header_of(self._xml.root)
        self.prefixes = self._stated.reader.prefixes
        addresses = sorted(self._stated.imports, key=self._xml.offset)
        self.imports = [
            Import(self._stated.imports[a], self._element_at(a).span) for a in addresses
        ]

    def _unmapped_problems(self) -> Sequence[Problem]:
        unmapped = self._stated.unmapped
        if self._xml is None or not unmapped:
            return []
        first = min(unmapped, key=self._xml.offset)
        offset = self._xml.offset(first)
        return [unmapped_problem(self._text, len(unmapped), "element", offset, unmapped[first])]

    def _names_in(self, statement: Element) -> Iterator[WrittenName]:
        reader = self._stated.reader
        for element in statement.walk():
            kind = NAMED.get(element.name)
            with suppress(NoAxiomError):
                if isinstance(kind, type) and issubclass(kind, Entity):
                    declares = statement.name == "Declaration" and element in statement.children
                    for name, _, start, end in element.written_attributes:
                        if name in ("IRI", "abbreviatedIRI"):
                            iri = reader.iri(element)
                            yield WrittenName(start, end, iri, _form(name), kind, declares)
                elif element.name in ("IRI", "AbbreviatedIRI") and element.markup.strip():
                    start, end = element.content_range
                    written = self._text.data[start:end]
                    start += len(written) - len(written.lstrip())
                    end -= len(written) - len(written.rstrip())
                    yield WrittenName(start, end, reader.term(element).iri, _form(element.name))

    def _is_subject(self, name: WrittenName) -> bool:
        assert self._xml is not None
        statement, *_ = self._xml.path_to(name.start)
        parts = [child for child in statement.children if child.name != "Annotation"]
        at = 1 if statement.name.endswith("Assertion") else 0
        subject = parts[at] if len(parts) > at else statement
        return (
            not (name.is_declaration or subject.children)
            and subject.offset < name.start < subject.end
        )

    def _statements_of(self, axiom: Axiom) -> list[tuple[Element, tuple[Annotation, ...]]]:
        found = [(self._element_at(at), notes) for at, notes in self._stated.axioms.get(axiom, ())]
        return sorted(found, key=lambda each: each[0].offset)

    def _writer(self) -> OwlXmlWriter:
        from owl_lsp.syntax.xml.owl.writer import OwlXmlWriter

        assert self._xml is not None
        return OwlXmlWriter(self._xml, self._stated.reader)


class _Statements:
    """What the children of the root say, by their addresses."""

    def __init__(self, text: FileText, base: str) -> None:
        self.reader = AxiomReader(text.uri, base)
        self.axioms: dict[Axiom, list[tuple[Address, tuple[Annotation, ...]]]] = {}
        self.imports: dict[Address, str] = {}
        self.unmapped: dict[Address, str] = {}
        self.added: dict[Axiom, None] = {}
        """The axioms that the edit under way has brought."""
        self.has_new_prefix = False
        self._text = text
        self._by_block: dict[int, list[Axiom]] = {}
        self._last_prefix_block = -1

    def is_container(self, root: Element, namespaces: Mapping[str, str]) -> bool:
        if root.tag != OWL + "Ontology":
            cause = f"OWL/XML begins with <Ontology> in the namespace {OWL}"
            raise self._text.error(root.offset, cause)
        return True

    def is_statement(self, start_tag: bytes) -> bool:
        found = _TAG_NAME.match(start_tag)
        name = found[1].decode("utf-8", "replace") if found else ""
        kind = getattr(axioms, name, None)
        return name in ("Prefix", "Import") or (isinstance(kind, type) and issubclass(kind, Axiom))

    def read(self, element: Element, block: Block, text: FileText) -> None:
        address = block.address(element.offset)
        try:
            if element.name == "Prefix":
                self.has_new_prefix, self._last_prefix_block = True, block.number
                self.reader.declare_prefix(element, text)
            elif element.name == "Import":
                self.imports[address] = resolve_iri(element.base, element.text.strip())
            elif element.name != "Annotation":
                axiom, annotations = self.reader.axiom(element)
                if axiom not in self.axioms:
                    self.added[axiom] = None
                self.axioms.setdefault(axiom, []).append((address, annotations))
                self._by_block.setdefault(block.number, []).append(axiom)
        except NoAxiomError as error:
            self.unmapped[address] = str(error)

    def forget(self, numbers: Collection[int]) -> Delta | None:
        """None where a prefix may have changed, or may not yet have been declared."""
        if self.has_new_prefix or min(numbers) <= self._last_prefix_block:
            return None
        delta = Delta(list(self.added), removed := list[Axiom]())
        self.added.clear()
        for axiom in dict.fromkeys(each for n in numbers for each in self._by_block.pop(n, ())):
            self.axioms[axiom] = [
                s for s in self.axioms[axiom] if block_number(s[0]) not in numbers
            ]
            if not self.axioms[axiom]:
                del self.axioms[axiom]
                removed.append(axiom)
        for found in (self.imports, self.unmapped):
            for address in [each for each in found if block_number(each) in numbers]:
                del found[address]
        return delta


def _header_of(root: Element) -> Header:
    return Header(root.attributes.get("ontologyIRI"), root.attributes.get("versionIRI"))


def _form(name: str) -> NameForm:
    return NameForm.REFERENCE if name == "IRI" else NameForm.ABBREVIATED
