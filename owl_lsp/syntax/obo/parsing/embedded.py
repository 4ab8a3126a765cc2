"""The `owl-axioms:` clause, whose value is an escaped ontology in functional syntax."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.terms import Path
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.obo.clauses import ESCAPE, Clause, LineProblem, escape
from owl_lsp.syntax.readers import read_source
from owl_lsp.syntax.source import AxiomOccurrence, Name, Position, Span, TextEdit


class EmbeddedAxioms:
    """The value as a source of its own. Every span that it hands out is one in the OBO file."""

    source: EditableSource
    _lines: LineIndex

    def __init__(
        self, uri: str, clause: Clause, line: str, earlier: Sequence[EmbeddedAxioms]
    ) -> None:
        """A source of `earlier` is used again if its text is the same."""
        text = clause.values[0]
        source = next((each.source for each in earlier if each._lines.text == text), None)
        found = source or read_source(uri, text, Format.FUNCTIONAL)
        assert isinstance(found, EditableSource)
        self.source = found
        self.line_number = clause.line
        self._line = line
        self._lines = LineIndex(text)
        self._start, end = clause.extents[0]
        escapes = (each.start() - self._start for each in ESCAPE.finditer(line, self._start, end))
        self._columns = list(escapes)
        self._offsets = [column - before for before, column in enumerate(self._columns)]
        """Where each escaped character lies in the value."""

    def problems(self) -> Iterator[LineProblem]:
        for code, message, (_, span) in self.source.problems:
            start, end = self._outer(span)
            yield LineProblem(self.line_number, start.column, end.column, message, code)

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        return list(map(self.outer_occurrence, self.source.occurrences_of(axiom)))

    def outer_occurrence(self, inner: AxiomOccurrence) -> AxiomOccurrence:
        return inner._replace(span=inner.span and self._outer(inner.span))

    def span_of(self, occurrence: AxiomOccurrence, path: Path) -> Span | None:
        inner = occurrence._replace(span=occurrence.span and self._inner(occurrence.span))
        span = self.source.span_of(inner, path)
        return span and self._outer(span)

    def names(self, span: Span | None = None) -> Iterator[Name]:
        for name in self.source.names(span and self._inner(span)):
            start, end = outer = self._outer(name.span)
            yield name._replace(span=outer, written=self._line[start.column : end.column])

    def outer_edits(self, edits: Iterable[TextEdit]) -> list[TextEdit]:
        return [TextEdit(self._outer(span), escape(text)) for span, text in edits]

    def _outer(self, span: Span) -> Span:
        offsets = map(self._lines.offset, span)
        columns = (self._start + each + bisect_left(self._offsets, each) for each in offsets)
        return Span(*(Position(self.line_number, column) for column in columns))

    def _inner(self, span: Span) -> Span:
        def offset(position: Position) -> int:
            if position.line != self.line_number:
                return 0 if position.line < self.line_number else len(self._lines.text)
            column = max(position.column - self._start, 0)
            return min(column - bisect_right(self._columns, column - 1), len(self._lines.text))

        return self._lines.span(*map(offset, span))
