"""An ontology in OBO format that can be edited."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from owl_lsp.model.axioms import AnnotationAssertion, Axiom, Change, Declaration
from owl_lsp.model.expressions import (
    IRI,
    AnnotationProperty,
    Class,
    Entity,
    Literal,
    NamedIndividual,
    ObjectProperty,
)
from owl_lsp.model.terms import Path
from owl_lsp.model.vocabulary import LABEL
from owl_lsp.syntax.editable import CompletionContext, EditableSource, PlaceEdit
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import LineIndex, apply_edits
from owl_lsp.syntax.obo.clauses import Kind, escape, unescape
from owl_lsp.syntax.obo.mapping import subject_of
from owl_lsp.syntax.obo.names import names_in
from owl_lsp.syntax.obo.parsing.parsed_file import ParsedFile, by_position
from owl_lsp.syntax.obo.parsing.problems import INSTANCES_IGNORED
from owl_lsp.syntax.obo.scope import Scope
from owl_lsp.syntax.obo.stanzas import Stanza
from owl_lsp.syntax.obo.statements import span_of_part, stanzas_of, statements_of
from owl_lsp.syntax.source import (
    AxiomOccurrence,
    Delta,
    Import,
    Location,
    Name,
    NameContext,
    OutlineEntry,
    Position,
    Problem,
    Span,
    TextEdit,
)
from owl_lsp.syntax.text.lexicon import LINE_END

if TYPE_CHECKING:
    from owl_lsp.syntax.obo.edits import Planner
    from owl_lsp.syntax.obo.spelling import Speller


def read_obo(uri: str, text: str, base: str = "") -> OboSource:
    """OBO has no relative IRIs, so the base does not matter."""
    return OboSource(uri, text)


class OboSource(EditableSource):
    """An OBO file. Its axioms depend on its own text alone; the context only supplies labels."""

    format = Format.OBO
    _split: tuple[Stanza | None, list[str]]
    """The stanza that a line was last asked of, and its lines."""

    def __init__(self, uri: str, text: str) -> None:
        self.uri = uri
        self.parsed = ParsedFile(uri, text)
        self._context: NameContext | None = None
        self._refresh()

    @property
    def text(self) -> str:
        return "".join(stanza.text for stanza in self.parsed.stanzas)

    @property
    def line_count(self) -> int:
        last = self.parsed.stanzas[-1]
        return last.first_line + last.line_ends + 1

    @property
    def axioms(self) -> Collection[Axiom]:
        return self.parsed.index.keys()

    @property
    def problems(self) -> Sequence[Problem]:
        found = [
            Problem(code, message, Location(self.uri, stanza.span(line, start, end)))
            for stanza in self.parsed.faulty
            for line, start, end, message, code in stanza.problems
        ]
        if self.parsed.instances:
            first = min(self.parsed.instances, key=by_position)
            location = Location(self.uri, first.span(0, 0, len(first.lines[0])))
            found.append(Problem("obo-instance", INSTANCES_IGNORED, location))
        return sorted(found, key=lambda problem: problem.location)

    def line(self, number: int) -> str:
        stanza = self.parsed.at_line(number)
        if stanza is not self._split[0]:
            self._split = stanza, stanza.lines
        index, lines = number - stanza.first_line, self._split[1]
        return lines[index] if 0 <= index < len(lines) else ""

    def block_at(self, line: int) -> Stanza:
        return self.parsed.at_line(line)

    def apply(self, edit: TextEdit) -> Delta:
        parsed, (start, end) = self.parsed, sorted(edit.span)
        # An edit to a stanza's first line may join it to the one before.
        first, last = parsed.number_at(start.line - 1), parsed.number_at(end.line)
        old = LineIndex("".join(stanza.text for stanza in parsed.stanzas[first : last + 1]))
        shift = parsed.stanzas[first].first_line
        begin, stop = (old.offset(Position(line - shift, column)) for line, column in (start, end))
        return self._splice(first, last + 1, old.text[:begin] + edit.text + old.text[stop:])

    def replace_text(self, text: str) -> Delta:
        """Reads only the stanzas whose text is new."""
        return self._splice(0, len(self.parsed.stanzas), text)

    def set_context(self, context: NameContext, changed: Collection[str] | None = None) -> Delta:
        self._context = context
        return Delta((), ())

    def prepare_for_edits(self) -> None:
        from owl_lsp.syntax.obo.parsing.grammar import parser

        parser()

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        found = [each.occurrence for each in statements_of(self.parsed, axiom)]
        found += (place for each in self.parsed.embedded for place in each.occurrences_of(axiom))
        return sorted(found, key=lambda each: each.span or ())

    def span_of(self, occurrence: AxiomOccurrence, path: Path) -> Span | None:
        if not path or occurrence.span is None:
            return occurrence.span
        for embedded in self.parsed.embedded:
            if embedded.line_number == occurrence.span.start.line:
                return embedded.span_of(occurrence, path)
        for statement in statements_of(self.parsed, occurrence.axiom):
            if statement.occurrence.span == occurrence.span:
                return span_of_part(self.parsed, statement, path)
        return occurrence.span

    def definition(self, entity: Entity) -> Span | None:
        for stanza in stanzas_of(self.parsed, entity)[:1]:
            clause = self.parsed.content(stanza).id
            return clause and stanza.span(clause.line, *clause.extents[0])
        names = (each for each in self._names_of(entity.iri) if each.kind in (type(entity), None))
        first = next(names, None)
        if first and not first.is_declaration and Declaration(entity) in self.axioms:
            first = next((name for name in names if name.is_declaration), first)
        return first and first.span

    def names(self, span: Span | None = None) -> Iterable[Name]:
        parsed = self.parsed
        start, end = span or (Position(0, 0), Position(self.line_count, 0))
        for stanza in parsed.stanzas[parsed.number_at(start.line) : parsed.number_at(end.line) + 1]:
            for name in self._names_in(stanza, span):
                if start <= name.span.end and name.span.start <= end:
                    yield name

    def mentions(self, iri: str) -> Iterable[Span]:
        return [name.span for name in self._names_of(iri)]

    def shows_label(self, name: Name, label: str) -> bool:
        number, column = name.span.end
        # The id of a subset or of a synonym type is a word already, and stands on many lines.
        if name.kind is AnnotationProperty and ":" not in name.written:
            return True
        if name.is_declaration and unescape(self.line(number + 1)).strip() == f"name: {label}":
            return True
        rest = self.line(number)[column:]
        is_the_id = label.replace("_", " ") == name.written.replace("_", " ")
        return is_the_id or label in rest.partition("!")[2] or f'"{label}"' in rest

    def outline(self) -> Iterable[OutlineEntry]:
        for stanza in self.parsed.stanzas.copy():
            lines = stanza.lines
            last = max((n for n, line in enumerate(lines) if line.strip()), default=None)
            if last is None or stanza.kind is None:
                continue
            head = stanza.span(0, 0, len(lines[0]))
            span = Span(head.start, stanza.span(last, 0, len(lines[last])).end)
            if clause := self.parsed.content(stanza).id:
                subject = subject_of(stanza.kind, clause.values[0], self.parsed.scope)
                name_span = stanza.span(clause.line, *clause.extents[0])
                yield OutlineEntry(stanza.kind.value, span, subject, name_span)
            else:
                yield OutlineEntry(stanza.kind.value, span, None, head, is_symbol=False)

    def can_write(self, change: Change) -> bool:
        from owl_lsp.syntax.obo.edits import can_write

        return can_write(self.parsed, change)

    def edits_for(self, changes: Sequence[Change]) -> list[PlaceEdit]:
        return self._planner().edits_for(changes)

    def addition_edits(self, axiom: Axiom) -> list[TextEdit] | None:
        return self._planner().addition_edits(axiom)

    def axiom_text(self, axiom: Axiom) -> str:
        """As in `X:1 (leaf) is_a: X:2 ! organ`. What OBO cannot say is in Manchester syntax."""
        from owl_lsp.syntax.obo.phrasing import phrases_of

        phrases = phrases_of(axiom, self.parsed.scope)
        stating = set(self.parsed.stating(axiom))
        at_home = (p for p in phrases if stating.intersection(stanzas_of(self.parsed, p.subject)))
        phrase = next(at_home, phrases[0] if phrases else None)
        return self._speller().summary(phrase) if phrase else super().axiom_text(axiom)

    def iri_of(self, prefixed_name: str) -> str | None:
        """Every prefix has a meaning in OBO."""
        return self.parsed.scope.iri(prefixed_name)

    def spelling(self, iri: str) -> str:
        return escape(self._id_of(iri) or iri)

    def respelling(self, name: Name, iri: str) -> str | None:
        is_relation = name.kind in (ObjectProperty, AnnotationProperty)
        found = self.parsed.scope.id_of(iri, is_relation=is_relation)
        return found and escape(found)

    def rename_edits(self, old: str, new: str) -> list[TextEdit] | None:
        """A shorthand stays, and the xref that gives it its IRI changes."""
        scope = self.parsed.scope
        plain = Scope(scope.directives, {})
        names = self._in_clauses(old)
        aliases = [name for name in names if plain.iri(unescape(name.written)) != old]
        edits = self._respelt([name for name in names if name not in aliases], new)
        for each in self.parsed.embedded:
            inner = each.source.rename_edits(old, new)
            edits = None if edits is None or inner is None else edits + each.outer_edits(inner)
        # Another xref of the Typedef may now win.
        if edits and aliases:
            renamed = OboSource(self.uri, apply_edits(self.text, edits))
            if len(renamed._in_clauses(new)) != len(names):
                return None
        return edits

    def replacement_edits(self, slip: str, meant: str) -> list[TextEdit] | None:
        """The `! label` after a replaced id is replaced too."""
        from owl_lsp.syntax.obo.spelling import comment_of

        names, label = self._in_clauses(slip), self.label_of(meant)
        edits = self._respelt(names, meant)
        if edits is None:
            return None
        for number, (span, text) in enumerate(edits):
            line = self.line(span.end.line)
            if label and _ONLY_A_COMMENT.match(line, span.end.column):
                whole = Span(span.start, span.end._replace(column=len(line)))
                edits[number] = TextEdit(whole, text + comment_of(label))
        for each in self.parsed.embedded:
            edits += each.outer_edits(each.source.replacement_edits(slip, meant) or ())
        return edits

    def expected_at(self, position: Position) -> CompletionContext:
        from owl_lsp.syntax.obo.completion import expected_at

        kind = self.parsed.at_line(position.line).kind or Kind.TERM
        return expected_at(self.line(position.line), position, kind, self.parsed.scope)

    def completion_text(self, iri: str, label: str | None, context: CompletionContext) -> str:
        from owl_lsp.syntax.obo.completion import takes_label
        from owl_lsp.syntax.obo.spelling import comment_of

        text = self.spelling(iri)
        awaits_filler = len(context.kinds) > 1 and self._is_relation(iri)
        if label and not awaits_filler and takes_label(self.line(context.span.end.line), context):
            return text + comment_of(label)
        return text

    def label_of(self, iri: str) -> str | None:
        """The `name:` in this file, or else the label in its imports closure."""
        for kind in (Class, ObjectProperty, NamedIndividual):
            for stanza in stanzas_of(self.parsed, kind(iri)):
                for axiom in stanza.axioms:
                    match axiom:
                        case AnnotationAssertion(key, IRI(subject), Literal(text)):
                            if key is LABEL and subject == iri and text:
                                return str(text)
        return self._context.label(iri) if self._context else None

    def _splice(self, start: int, stop: int, text: str) -> Delta:
        delta = self.parsed.splice(start, stop, text)
        self._refresh()
        return delta

    def _refresh(self) -> None:
        parsed, scope = self.parsed, self.parsed.scope
        self._split = None, []
        self.ontology_iri, self.version_iri = scope.directives.header
        self.imports = [
            Import(clause.values[0], parsed.stanzas[0].span(clause.line, clause.start, clause.end))
            for clause in parsed.header
            if clause.tag == "import"
        ]
        names = sorted({*parsed.prefixes, *scope.idspaces})
        self.prefixes = {name: iri for name in names if name and (iri := scope.prefix_iri(name))}

    def _names_in(self, stanza: Stanza, span: Span | None = None) -> Iterable[Name]:
        parsed = self.parsed
        names = names_in(stanza, parsed.content(stanza), parsed.scope)
        if stanza.kind is not Kind.HEADER or not parsed.embedded:
            return names
        embedded = (name for each in parsed.embedded for name in each.names(span))
        return sorted((*names, *embedded), key=lambda name: name.span)

    def _names_of(self, iri: str) -> Iterator[Name]:
        """Looks only into stanzas that have the end of the IRI, or a shorthand for it."""
        scope = self.parsed.scope
        words = _ALPHANUMERIC.findall(_PERCENT_ESCAPE.sub(" ", iri))
        ends = [words[-1] if words and iri.endswith(words[-1]) else ""]
        for name in scope.typedefs:
            if iri in (scope.iri(name), scope.relation(name).property.iri):
                ends += _ALPHANUMERIC.findall(name)[-1:] or [""]
        search = re.compile("|".join(ends)).search
        for stanza in self.parsed.stanzas:
            if search(stanza.text):
                yield from (name for name in self._names_in(stanza) if name.iri == iri)

    def _in_clauses(self, iri: str) -> list[Name]:
        """The names of an IRI outside `owl-axioms:`."""
        embedded = [each.line_number for each in self.parsed.embedded]
        return [name for name in self._names_of(iri) if name.span.start.line not in embedded]

    def _respelt(self, names: Iterable[Name], iri: str) -> list[TextEdit] | None:
        edits = [TextEdit(name.span, self.respelling(name, iri) or "") for name in names]
        return edits if all(edit.text for edit in edits) else None

    def _is_relation(self, iri: str) -> bool:
        kinds = self._context.kinds(iri) if self._context else ()
        return ObjectProperty in kinds or Declaration(ObjectProperty(iri)) in self.axioms

    def _id_of(self, iri: str) -> str | None:
        scope = self.parsed.scope
        return scope.id_of(iri, is_relation=True) or scope.id_of(iri, is_relation=False)

    def _speller(self) -> Speller:
        from owl_lsp.syntax.obo.spelling import Speller

        return Speller(self.parsed.scope, self.label_of)

    def _planner(self) -> Planner:
        from owl_lsp.syntax.obo.edits import Planner

        line_end = LINE_END.search(self.parsed.stanzas[0].text)
        return Planner(self.parsed, self._speller(), line_end[0] if line_end else "\n")


_ALPHANUMERIC = re.compile("[A-Za-z0-9]+")
_PERCENT_ESCAPE = re.compile("%[0-9A-F]{2}")
_ONLY_A_COMMENT = re.compile(r"\s*(?:!|\Z)")
