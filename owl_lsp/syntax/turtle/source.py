"""A Turtle file that can be edited."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from owl_lsp.model.axioms import Axiom, Change, Declaration
from owl_lsp.model.expressions import AnonymousIndividual, Entity
from owl_lsp.model.terms import Path, subterms
from owl_lsp.model.vocabulary import STANDARD_PREFIXES
from owl_lsp.syntax.editable import CompletionContext, EditableSource, PlaceEdit
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.rdf.declarations import declarations_in
from owl_lsp.syntax.rdf.graph import TYPE, Blank
from owl_lsp.syntax.rdf.header import ONTOLOGY, imports_in, ontology_header
from owl_lsp.syntax.rdf.mapping import GraphMapping
from owl_lsp.syntax.rdf.statements import Statement, part_at, statements_of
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
from owl_lsp.syntax.text import grammars
from owl_lsp.syntax.turtle.blocks import ParsedTurtle
from owl_lsp.syntax.turtle.names import TurtleNames
from owl_lsp.syntax.turtle.places import Place, axiom_extent, in_order, places_of, triple_extent
from owl_lsp.syntax.turtle.scope import Scope
from owl_lsp.syntax.turtle.tokens import start_of, token_at

if TYPE_CHECKING:
    from owl_lsp.syntax.rdf.descriptions import Description
    from owl_lsp.syntax.turtle.editing.splices import Splice

_MOST_ERRORS = 1_000
_COMPARED_AT_ONCE = 4096


def read_turtle(uri: str, text: str, base: str) -> TurtleSource:
    return TurtleSource(uri, text, base)


class TurtleSource(EditableSource):
    """An ontology in Turtle, whose axioms also depend on what its imports declare.

    Invariant: the header is known at once. Triples are mapped when axioms are first asked for,
    and from then on only those that an edit affects.
    """

    format = Format.TURTLE

    def __init__(self, uri: str, text: str, base: str | None = None) -> None:
        self.uri = uri
        self.parsed = ParsedTurtle(text, base or uri)
        self._lines = LineIndex(text)
        self._context: NameContext | None = None
        self._problems: dict[Problem, str | None] | None = None
        graph = self.parsed.graph
        self._typed = {t: None for t in graph.with_predicate(TYPE) if t[2] == ONTOLOGY}
        self._refresh(is_first=True)

    @property
    def text(self) -> str:
        return self.parsed.text

    @property
    def line_count(self) -> int:
        return self._lines.position(len(self.text)).line + 1

    @property
    def axioms(self) -> Collection[Axiom]:
        return self.mapping.axioms.keys()

    @property
    def problems(self) -> Sequence[Problem]:
        return list(self._problems_with_prefixes())

    @cached_property
    def mapping(self) -> GraphMapping:
        return GraphMapping(self.parsed.graph, self.uri, self._context)

    def line(self, number: int) -> str:
        return self._lines.line(number)

    def declarations_before_context(self) -> Collection[Entity]:
        return declarations_in(self.parsed.graph)

    def set_context(self, context: NameContext, changed: Collection[str] | None = None) -> Delta:
        """The delta is against the axioms that were last read, and empty if none ever were."""
        self._context, self._problems = context, None
        is_mapped = "mapping" in vars(self)
        return self.mapping.set_context(context, changed) if is_mapped else Delta((), ())

    def prepare_for_edits(self) -> None:
        self.mapping.prepare_for_updates()
        grammars.load_parser("turtle")

    def apply(self, edit: TextEdit) -> Delta:
        start, end = map(self._lines.offset, sorted(edit.span))
        return self._splice(start, end, edit.text)

    def replace_text(self, text: str) -> Delta:
        """Reads only the statements from the first difference to the last."""
        old = self.text
        head = _common_length(old, text)
        tail = _common_length(old[head:][::-1], text[head:][::-1])
        return self._splice(head, len(old) - tail, text[head : len(text) - tail])

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        return [occurrence for occurrence, _, _ in self._stated(axiom)]

    def span_of(self, occurrence: AxiomOccurrence, path: Path) -> Span | None:
        for stated, statement, main in self._stated(occurrence.axiom) if path else ():
            if stated.span == occurrence.span and (part := part_at(self.mapping, statement, path)):
                places = [main] if part[0] == statement.main else places_of(self.parsed, part[0])
                return self._lines.span(*places[0].node_extent(part[1]))
        return occurrence.span

    def definition(self, entity: Entity) -> Span | None:
        return self._names.definition(entity)

    def description(self, entity: Entity) -> Span | None:
        return self._names.description(entity)

    def names(self, span: Span | None = None) -> Iterable[Name]:
        low, high = map(self._lines.offset, span) if span else (0, len(self.text))
        return self._names.between(low, high)

    def mentions(self, iri: str) -> Iterable[Span]:
        return self._names.mentions(iri)

    def outline(self) -> Iterable[OutlineEntry]:
        return self._names.outline()

    def shows_label(self, name: Name, label: str) -> bool:
        return name.is_declaration and f'"{label}"' in self.line(name.span.end.line)

    def can_write(self, change: Change) -> bool:
        """Not in a broken statement, and not of an individual to which nothing can refer."""
        parts = (part for axiom in change.new for part in subterms(axiom))
        if any(
            isinstance(p, AnonymousIndividual) and not Blank(p.label).is_labelled for p in parts
        ):
            return False
        graph, broken = self.parsed.graph, self.parsed.broken
        mains = self.mapping.axioms.get(change.old, ()) if broken else ()
        return all(broken.isdisjoint(graph.locations_of(main)) for main in mains)

    def edits_for(self, changes: Sequence[Change]) -> list[PlaceEdit]:
        from owl_lsp.syntax.rdf.changes import plan_changes
        from owl_lsp.syntax.turtle.editing.statements import splices_for

        planned = plan_changes(self.mapping, changes)
        found = [
            PlaceEdit(self._occurrence(edit.statement, place), edit.change, [])
            for edit in planned
            for place in places_of(self.parsed, edit.statement.main)
        ]
        for splice in splices_for(self.parsed, planned):
            found[splice.owner].edits.append(self._edit(splice))
        order = {change.old: number for number, change in enumerate(changes)}
        return sorted(found, key=lambda each: (order[each.change.old], each.place.span))

    def addition_edits(self, axiom: Axiom) -> list[TextEdit] | None:
        from owl_lsp.syntax.turtle.editing.additions import axiom_addition

        return [self._edit(axiom_addition(self.parsed, axiom))]

    def description_edits(self, description: Description, after: Entity | None) -> list[TextEdit]:
        """Writes one new statement after the one that declares an entity."""
        from owl_lsp.syntax.turtle.editing.additions import description_addition

        declaring = self.mapping.axioms.get(Declaration(after), ()) if after else ()
        first = next((triple for triple, _ in in_order(self.parsed, declaring)), None)
        return [self._edit(description_addition(self.parsed, description, first))]

    def missing_prefix(self, problem: Problem) -> str | None:
        return self._problems_with_prefixes().get(problem)

    def prefix_edit(self, name: str, iri: str) -> TextEdit | None:
        from owl_lsp.syntax.turtle.editing.additions import prefix_addition

        return self._edit(prefix_addition(self.parsed, name, iri))

    def spelling(self, iri: str) -> str:
        return self._spelled(iri, self.parsed.blocks[-1].scope)

    def respelling(self, name: Name, iri: str) -> str | None:
        """A full IRI stays one."""
        if not name.written.startswith("<"):
            return self._spelled(iri, self._scope_at(name.span.start))
        scope = self._scope_at(name.span.start)
        relative = super().respelling(name, iri)
        is_right = relative is not None and "\\" not in relative and scope.iri(relative) == iri
        return relative if is_right else self._spelled(iri, Scope(scope.base))

    def expected_at(self, position: Position) -> CompletionContext:
        from owl_lsp.syntax.turtle.completion_context import expected_at

        offset = self._lines.offset(position)
        start, end, keywords, kinds = expected_at(self.parsed, self.mapping.kinds, offset)
        span, typed = self._lines.span(start, end), self.text[start:offset]
        is_subject = "@prefix" in keywords
        return CompletionContext(span, typed, keywords, kinds, is_subject and typed[:1] != "@")

    def completion_text(self, iri: str, label: str | None, context: CompletionContext) -> str:
        return self._spelled(iri, self._scope_at(context.span.start))

    @cached_property
    def _names(self) -> TurtleNames:
        return TurtleNames(self.parsed, self._lines, self.mapping)

    def _scope_at(self, position: Position) -> Scope:
        return self.parsed.blocks[self.parsed.index_at(self._lines.offset(position))].scope

    def _spelled(self, iri: str, scope: Scope) -> str:
        from owl_lsp.syntax.turtle.editing.writer import spelled

        return spelled(iri, scope.declared)

    def _edit(self, splice: Splice) -> TextEdit:
        return TextEdit(self._lines.span(splice.start, splice.end), splice.text)

    def _stated(self, axiom: Axiom) -> list[tuple[AxiomOccurrence, Statement, Place]]:
        found = [
            (self._occurrence(statement, place), statement, place)
            for statement in statements_of(self.mapping, axiom)
            for place in places_of(self.parsed, statement.main)
        ]
        return sorted(found, key=lambda each: each[2].offset + each[2].item.start)

    def _occurrence(self, statement: Statement, place: Place) -> AxiomOccurrence:
        span = self._lines.span(*axiom_extent(self.parsed, self.mapping, statement, place))
        return AxiomOccurrence(self.uri, span, statement.axiom, statement.annotations)

    def _splice(self, start: int, end: int, text: str) -> Delta:
        mapping, lines, old = self.mapping, self._lines, self.text
        # The index takes whole lines, and those beside them keep a CR and an LF together.
        low = lines.offset(Position(max(lines.position(start).line - 1, 0), 0))
        high = lines.offset(Position(lines.position(end).line + 2, 0))
        lines.splice(low, high, old[low:start] + text + old[end:high])
        changed = self.parsed.splice(start, end, lines.text)
        typed = [*self._typed, *(t for t in changed if t[1:] == (TYPE, ONTOLOGY))]
        self._typed = {t: None for t in typed if t in self.parsed.graph.locations}
        self._refresh()
        return mapping.update(changed)

    def _refresh(self, *, is_first: bool = False) -> None:
        parsed, graph = self.parsed, self.parsed.graph
        self._problems = None
        self.prefixes = graph.prefixes = {**STANDARD_PREFIXES, **parsed.blocks[-1].scope.declared}
        typed = [triple for triple, _ in in_order(parsed, self._typed)]
        _, self.ontology_iri, self.version_iri = ontology_header(graph, [t[0] for t in typed])
        imported = {triple: iri for iri, triple in imports_in(graph)}
        extents = [(imported[t], triple_extent(parsed, at)) for t, at in in_order(parsed, imported)]
        # Most imported files never need the lines after their header.
        lines = LineIndex(self.text[: extents[-1][1][1]]) if is_first and extents else self._lines
        self.imports = [Import(iri, lines.span(*extent)) for iri, extent in extents]

    def _triple_span(self, place: Place) -> Span:
        return self._lines.span(*triple_extent(self.parsed, place))

    def _problems_with_prefixes(self) -> dict[Problem, str | None]:
        if self._problems is None:
            found = [*self._syntax_errors(), *((each, None) for each in self._left_out())]
            self._problems = dict(sorted(found, key=lambda pair: pair[0].location))
        return self._problems

    def _syntax_errors(self) -> Iterable[tuple[Problem, str | None]]:
        parsed = self.parsed
        broken = sorted(parsed.broken, key=parsed.start)
        for block in broken[:_MOST_ERRORS]:
            error, offset = parsed.error_of(block), parsed.start(block)
            span = self._lines.span(offset + error.start, offset + error.end)
            yield Problem("syntax", error.message, Location(self.uri, span)), error.prefix
        if others := broken[_MOST_ERRORS:]:
            token = token_at(self.text, parsed.start(others[0]))
            message = f"From here on, {len(others):,} more statements cannot be read."
            span = self._lines.span(start_of(token), token.end())
            yield Problem("syntax", message, Location(self.uri, span)), None

    def _left_out(self) -> Iterable[Problem]:
        examples = self.mapping.left_over_examples()
        for triple, place in in_order(self.parsed, examples):
            span = self._triple_span(place)
            message = self.mapping.left_over_message(triple, span.start.line)
            return [Problem("unsupported-axiom", message, Location(self.uri, span))]
        return []


def _common_length(old: str, new: str) -> int:
    """Of the longest beginning that the two share."""
    length, limit, step = 0, min(len(old), len(new)), _COMPARED_AT_ONCE
    while step:
        if length + step <= limit and old[length : length + step] == new[length : length + step]:
            length += step
        else:
            step //= 2
    return length
