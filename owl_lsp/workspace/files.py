"""One file of the workspace: its text parsed by the reader that its content calls for."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from owl_lsp.model.axioms import Axiom, Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.formats import (
    HEAD_LENGTH,
    MAPPING_FORMATS,
    Format,
    detect,
    refusal,
    sniff,
)
from owl_lsp.syntax.lines import LineIndex, line_and_cause
from owl_lsp.syntax.readers import read_source
from owl_lsp.syntax.source import (
    AxiomOccurrence,
    Delta,
    Header,
    Location,
    Position,
    Problem,
    Source,
    Span,
    UnreadableError,
)
from owl_lsp.workspace.imports.cache import is_fetched
from owl_lsp.workspace.imports.discovery import unpacked_name
from owl_lsp.workspace.imports_closure import ImportsClosure, Names
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.reading import MAX_FILE_BYTES, Decoded, read_text

if TYPE_CHECKING:
    from owl_lsp.workspace.parse_cache.store import ParseCache


class File:
    """One file and its parsed source, which all the projects that have the file share.

    A file that cannot be read has an `error`, and a source with that problem and no axioms.
    """

    def __init__(
        self,
        uri: str,
        text: str | None = None,
        language_hint: str | None = None,
        base: str | None = None,
        cache: ParseCache | None = None,
    ) -> None:
        """Reads from disk unless a buffer's text is given. `base` is a fetched file's address."""
        self.uri = uri
        self.error: UnreadableError | None = None
        self.stated_in: list[ImportsClosure] = []
        self.has_context = False
        self.buffer: str | None = None
        """The text of an open file whose source does not keep it."""
        self.encoding_problem: Problem | None = None
        name = unpacked_name(uri)
        found = detect("", name, language_hint)
        try:
            decoded = _decoded(uri, lenient=True) if text is None else None
            content = decoded.text if decoded else text or ""
            found = detect(content, name, language_hint)
            is_worth_caching = len(content) >= _FEWEST_CACHED and found not in MAPPING_FORMATS
            cached = cache.load(uri, content, found, base) if cache and is_worth_caching else None
            self.source: Source = cached or _parse(uri, content, found, base)
            if decoded and decoded.is_compressed:
                self.source.editable = False
            if decoded and decoded.exact_text is not decoded.text:
                from owl_lsp.workspace.vfs.undecoded import encoding_warning

                path = str(uris.to_path(uri))
                self.encoding_problem = encoding_warning(decoded, self.source, path)
        except UnreadableError as error:
            self.error = error
            self.source = _UnreadableSource(uri, text or "", found, error)
        if self.editable_source is None:
            self.buffer = text
        if is_fetched(uri):
            self.source.editable = False
        self.names = Names(uses_count=self.is_mapping)

    @property
    def format(self) -> Format:
        return self.source.format

    @property
    def is_mapping(self) -> bool:
        return self.format in MAPPING_FORMATS

    @property
    def editable_source(self) -> EditableSource | None:
        return self.source if isinstance(self.source, EditableSource) else None

    @property
    def text(self) -> str:
        if source := self.editable_source:
            return source.text
        return read_from_disk(self.uri, lenient=True) if self.buffer is None else self.buffer

    @property
    def header(self) -> Header:
        return Header(self.source.ontology_iri, self.source.version_iri)

    @property
    def links(self) -> object:
        """All that decides which files belong together."""
        source = self.source
        return self.header, [each.iri for each in source.imports], source.mapped_ontologies()

    def has_turned_into_another_format(self) -> bool:
        """Looks at the first lines only, so that it can follow every edit."""
        lines = (self.source.line(number)[:HEAD_LENGTH] for number in range(_DECIDING_LINES))
        return sniff("\n".join(lines)) not in (None, self.format)

    def declarations_before_context(self) -> list[Axiom] | None:
        """For RDF, whose other axioms are better not asked for until it has a context."""
        declared = None if self.has_context else self.source.declarations_before_context()
        return None if declared is None else list(map(Declaration, sorted(declared, key=_by_name)))

    def update_context(self, suspects: Collection[str] | None) -> Delta | None:
        """Tells the source which of its questions about names now have another answer."""
        changed = self.names.refresh(suspects)
        if self.has_context and not changed:
            return None
        delta = self.source.set_context(self.names, changed if self.has_context else None)
        self.has_context = True
        return delta


def read_from_disk(uri: str, *, lenient: bool = False) -> str:
    """`lenient` puts U+FFFD for a byte that is not UTF-8."""
    return _decoded(uri, lenient=lenient).text


def _decoded(uri: str, *, lenient: bool) -> Decoded:
    path = uris.to_path(uri)
    if path is None:
        raise UnreadableError(f"{uri}: this is not a file on this machine")
    return read_text(path, lenient=lenient)


_DECIDING_LINES = 30
_FEWEST_CACHED = 16_000
"""Characters. A shorter text is parsed as quickly as its entry is found."""


def _parse(uri: str, text: str, found: Format, base: str | None) -> Source:
    name = uris.file_name(uri)
    if len(text) > MAX_FILE_BYTES:
        raise UnreadableError(f"{name}: the limit is {MAX_FILE_BYTES:,} characters")
    if cause := refusal(found, name):
        raise UnreadableError(f"{uris.to_path(uri) or name}: {cause}")
    return read_source(uri, text, found, base)


def _by_name(entity: Entity) -> tuple[str, str]:
    return entity.iri, type(entity).__name__


class _UnreadableSource(Source):
    def __init__(self, uri: str, text: str, found: Format, error: UnreadableError) -> None:
        self.uri, self.format, self.prefixes, self.imports = uri, found, {}, ()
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
