"""One file of the workspace: its text parsed by the reader that its content calls for."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.dialects import Syntax
from owl_lsp.syntax.formats import (
    HEAD_LENGTH,
    MAPPING_FORMATS,
    Format,
    format_by_name,
    refusal,
    sniff,
)
from owl_lsp.syntax.headers import Header
from owl_lsp.syntax.mappings.alignment import Alignment
from owl_lsp.syntax.mappings.source import MappingSource
from owl_lsp.syntax.mappings.sssom import SssomTable
from owl_lsp.syntax.mappings.text import LineIndex, line_and_cause
from owl_lsp.syntax.source import (
    AxiomOccurrence,
    Delta,
    Location,
    Position,
    Problem,
    Source,
    Span,
    UnreadableError,
)
from owl_lsp.syntax.text.document import Document
from owl_lsp.workspace.imports.cache import is_fetched
from owl_lsp.workspace.imports_closure import ImportsClosure, Names
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.reading import MAX_FILE_BYTES, read_text


class File:
    """A file that cannot be read has an `error`, and a source with that problem and no axioms."""

    def __init__(self, uri: str, text: str | None = None, language_hint: str | None = None) -> None:
        """Reads from disk unless a buffer's text is given."""
        self.uri = uri
        self.format: Format | None = None
        self.error: UnreadableError | None = None
        self.stated_in: list[ImportsClosure] = []
        self.has_context = False
        self.buffer: str | None = None
        """The text of an open file whose source does not keep it."""
        try:
            content = read_from_disk(uri) if text is None else text
            self.format = sniff(content) or format_by_name(uri)
            self.source = _parse(uri, content, self.format, language_hint)
        except UnreadableError as error:
            self.error = error
            self.source = _UnreadableSource(uri, text or "", error)
        if self.editable_source is None:
            self.buffer = text
        if is_fetched(uri):
            self.source.editable = False
        self.names = Names(uses_count=self.is_mapping)

    @property
    def is_mapping(self) -> bool:
        return self.format in MAPPING_FORMATS

    @property
    def editable_source(self) -> Document | MappingSource | None:
        return self.source if isinstance(self.source, Document | MappingSource) else None

    @property
    def text(self) -> str:
        if source := self.editable_source:
            return source.text
        return read_from_disk(self.uri) if self.buffer is None else self.buffer

    @property
    def header(self) -> Header:
        return Header(self.source.ontology_iri, self.source.version_iri)

    @property
    def links(self) -> object:
        """All that decides which files belong together."""
        aligned = self.source.ontologies if isinstance(self.source, Alignment) else None
        return self.header, [each.iri for each in self.source.imports], aligned

    def has_turned_into_another_format(self) -> bool:
        """Looks at the first lines only, so that it can follow every edit."""
        lines = (self.source.line(number)[:HEAD_LENGTH] for number in range(_DECIDING_LINES))
        return sniff("\n".join(lines)) not in (None, self.format)

    def declarations_before_context(self) -> list[Axiom] | None:
        """For RDF, whose other axioms are better not asked for until it has a context."""
        if self.has_context or self.error or self.format not in (Format.RDF_XML, Format.TURTLE):
            return None
        declared: Collection[Entity] = self.source.declarations  # type: ignore[attr-defined]
        return [Declaration(entity) for entity in sorted(declared, key=_by_name)]

    def update_context(self, suspects: Collection[str] | None) -> Delta | None:
        """Tells the source which of its questions about names now have another answer."""
        set_context = getattr(self.source, "set_context", None)
        changed = self.names.refresh(suspects)
        if set_context is None or (self.has_context and not changed):
            return None
        delta: Delta = set_context(self.names, changed if self.has_context else None)
        self.has_context = True
        return delta


def read_from_disk(uri: str) -> str:
    path = uris.to_path(uri)
    if path is None:
        raise UnreadableError(f"{uri}: this is not a file on this machine")
    return read_text(path).text


_DECIDING_LINES = 30
_SYNTAX_HINTS = {
    "owl-functional": Syntax.FUNCTIONAL,
    "owl-manchester": Syntax.MANCHESTER,
    "ofn": Syntax.FUNCTIONAL,
    "omn": Syntax.MANCHESTER,
}


def _parse(uri: str, text: str, found: Format, language_hint: str | None) -> Source:
    name = uris.file_name(uri)
    if len(text) > MAX_FILE_BYTES:
        raise UnreadableError(f"{name}: the limit is {MAX_FILE_BYTES:,} characters")
    if cause := refusal(found, name):
        raise UnreadableError(f"{uris.to_path(uri) or name}: {cause}")
    if found is Format.TEXT:
        hint = _SYNTAX_HINTS.get(language_hint or name.rpartition(".")[2].lower())
        return Document(uri, text, hint)
    if found is Format.SSSOM:
        return SssomTable(uri, text)
    if found is Format.ALIGNMENT:
        return Alignment(uri, text)
    if found is Format.OWL_XML:
        from owl_lsp.syntax.xml.owl_xml import read_owl_xml

        return read_owl_xml(uri, text)
    from owl_lsp.syntax.rdf import read_rdf

    return read_rdf(uri, text, "turtle" if found is Format.TURTLE else "rdfxml")


def _by_name(entity: Entity) -> tuple[str, str]:
    return entity.iri, type(entity).__name__


class _UnreadableSource(Source):
    def __init__(self, uri: str, text: str, error: UnreadableError) -> None:
        self.uri, self.prefixes, self.imports = uri, {}, ()
        self._lines = LineIndex(text)
        line, cause = line_and_cause(error)
        span = Span(Position(line, 0), Position(line, len(self.line(line))))
        self._problem = Problem("syntax", cause, Location(uri, span))

    @property
    def axioms(self) -> Collection[Axiom]:
        return ()

    @property
    def problems(self) -> Sequence[Problem]:
        return [self._problem]

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        return []

    def line(self, number: int) -> str:
        return self._lines.line(number)

    def definition(self, entity: Entity) -> Span | None:
        return None
