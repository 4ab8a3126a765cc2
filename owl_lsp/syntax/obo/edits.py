"""Turns changes of axioms into edits of whole lines, in the stanza's order of tags."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from owl_lsp.model.axioms import Axiom, Change, Declaration
from owl_lsp.model.expressions import (
    AnnotationProperty,
    Class,
    Entity,
    NamedIndividual,
    ObjectProperty,
)
from owl_lsp.syntax.editable import PlaceEdit
from owl_lsp.syntax.obo.clauses import Clause, Kind
from owl_lsp.syntax.obo.parsing.parsed_file import ParsedFile
from owl_lsp.syntax.obo.phrasing import Line, Phrase, id_of, phrases_of
from owl_lsp.syntax.obo.spelling import Speller, kind_of
from owl_lsp.syntax.obo.stanzas import Stanza
from owl_lsp.syntax.obo.statements import Statement, stanzas_of, statements_of
from owl_lsp.syntax.obo.tags import CHARACTERISTICS, DEFINING_TAGS, LOGICAL_QUALIFIERS, ORDER
from owl_lsp.syntax.source import Position, Span, TextEdit


def can_write(parsed: ParsedFile, change: Change) -> bool:
    statements = list(statements_of(parsed, change.old))
    for stanza, clauses, _ in statements:
        # A definition may go on in another stanza with the same id.
        if clauses[0].tag in DEFINING_TAGS and parsed.with_same_id(stanza)[1:]:
            return False
    if not statements:
        embedded = (each.source for each in parsed.embedded if change.old in each.source.axioms)
        return all(source.can_write(change) for source in embedded)
    phrases = [
        _phrase(parsed, new, [*statements, *statements_of(parsed, new)]) for new in change.new
    ]
    single = [(p.subject, tag) for p in phrases if p for tag in _single_tags(p)]
    return all(phrases) and len(single) == len(set(single))


class Planner:
    """Collects the changes to each stanza, and then writes them so that no two edits overlap."""

    def __init__(self, parsed: ParsedFile, speller: Speller, line_end: str) -> None:
        self._parsed = parsed
        self._speller = speller
        self._line_end = line_end
        self._outgoing: dict[Stanza, list[_Removal]] = {}
        self._incoming: dict[Stanza | Entity, list[_Addition]] = {}
        self._insertions: dict[Span, tuple[list[TextEdit], int]] = {}

    def edits_for(self, changes: Sequence[Change]) -> list[PlaceEdit]:
        parsed, results = self._parsed, []
        distinct = {change.old: change for change in changes}
        written: set[Axiom] = set()
        for old, change in distinct.items():
            statements = list(statements_of(parsed, old))
            own = [PlaceEdit(each.occurrence, change, []) for each in statements]
            results += own
            for (stanza, clauses, _), place in zip(statements, own, strict=True):
                self._outgoing.setdefault(stanza, []).extend((c, place.edits) for c in clauses)
            for new in change.new if statements else ():
                if new not in written and (new not in parsed.index or new in distinct):
                    written.add(new)
                    phrase = _phrase(parsed, new, [*statements, *statements_of(parsed, new)])
                    assert phrase is not None
                    self._add(phrase, statements, [place.edits for place in own])
        self._write()
        for embedded in parsed.embedded:
            inner = [
                change._replace(new=tuple(new for new in change.new if new not in written))
                for change in distinct.values()
                if change.old in embedded.source.axioms
            ]
            for inside, change, edits in embedded.source.edits_for(inner) if inner else ():
                occurrence = embedded.outer_occurrence(inside)
                outer = embedded.outer_edits(edits)
                results.append(PlaceEdit(occurrence, distinct[change.old], outer))
        order = {old: number for number, old in enumerate(distinct)}
        return sorted(results, key=lambda each: (order[each.change.old], each.place.span))

    def addition_edits(self, axiom: Axiom) -> list[TextEdit] | None:
        edits: list[TextEdit] = []
        if isinstance(axiom, Declaration):
            entity = axiom.entity
            if not isinstance(entity, _DECLARABLE) or not id_of(entity, self._parsed.scope):
                return None
            return [self._new_stanza(entity, [])]
        if phrase := _phrase(self._parsed, axiom, []):
            self._add(phrase, [], [edits])
            self._write()
        return edits or None

    def _add(self, phrase: Phrase, replaced: list[Statement], owners: list[list[TextEdit]]) -> None:
        """The lines take over the annotations of the statements that they replace."""
        stanzas = stanzas_of(self._parsed, phrase.subject)
        number = next((n for n, each in enumerate(replaced) if each.stanza in stanzas), None)
        home: Stanza | Entity = stanzas[0] if stanzas else phrase.subject
        if number is not None:
            home = replaced[number].stanza
        annotations = list(dict.fromkeys(_annotations(replaced)))
        additions = self._incoming.setdefault(home, [])
        for line in phrase.lines:
            additions.append(_Addition(line, annotations, owners[number or 0]))

    def _write(self) -> None:
        for home in dict.fromkeys((*self._outgoing, *self._incoming)):
            additions = self._incoming.get(home, [])
            if isinstance(home, Stanza):
                self._change_stanza(home, self._outgoing.get(home, []), additions)
        for home, additions in self._incoming.items():
            if isinstance(home, Entity):
                self._append(additions[0].edits, self._new_stanza(home, additions))

    def _append(self, edits: list[TextEdit], edit: TextEdit) -> None:
        """Two insertions at one place become one, since only that fixes their order."""
        if edit.span in self._insertions:
            edits, number = self._insertions[edit.span]
            edits[number] = edit._replace(text=edits[number].text + edit.text)
        else:
            self._insertions[edit.span] = edits, len(edits)
            edits.append(edit)

    def _change_stanza(
        self, stanza: Stanza, outgoing: list[_Removal], additions: list[_Addition]
    ) -> None:
        lines, leaving = stanza.lines, dict(outgoing)
        clauses = self._parsed.content(stanza).clauses
        pending, said = [], set()
        for addition in additions:
            same = [clause for clause in clauses if self._says(clause, addition.line)]
            if same and all(clause in leaving for clause in same):
                del leaving[same[0]]
            elif not same and addition.line not in said:
                pending.append(addition)
            said.add(addition.line)
        inserted: dict[int, list[_Addition]] = {}
        for addition in sorted(pending, key=lambda each: _rank(stanza.kind, each.line.tag)):
            old = next((clause for clause in leaving if clause.tag == addition.line.tag), None)
            if old is None:
                inserted.setdefault(_line_before(stanza, clauses, addition), []).append(addition)
                continue
            line = lines[old.line]
            is_same_target = self._ids(addition.line) == old.values
            text = self._text(addition, line[old.end :] if is_same_target else None)
            leaving.pop(old).append(TextEdit(stanza.span(old.line, old.start, len(line)), text))
        gone = {clause.line: edits for clause, edits in leaving.items()}
        for number in sorted({*gone, *inserted}):
            texts = list(map(self._text, inserted.get(number, ())))
            edits = gone[number] if number in gone else inserted[number][0].edits
            self._append(edits, self._line_edit(stanza, number, texts, is_removed=number in gone))

    def _line_edit(
        self, stanza: Stanza, number: int, texts: list[str], *, is_removed: bool
    ) -> TextEdit:
        """Writes lines after one line, or in its place."""
        start, end = stanza.span(number, 0, len(stanza.lines[number]))
        if is_removed and (texts or number == stanza.line_ends):
            return TextEdit(Span(start, end), self._line_end.join(texts))
        if is_removed:
            return TextEdit(Span(start, Position(start.line + 1, 0)), "")
        return TextEdit(Span(end, end), "".join(self._line_end + text for text in texts))

    def _new_stanza(self, entity: Entity, additions: list[_Addition]) -> TextEdit:
        """After those of its kind, since OWL API reads nothing that follows an instance."""
        kind, order = kind_of(entity), list(Kind)
        ranked = sorted(additions, key=lambda each: _rank(kind, each.line.tag))
        lines = [*self._speller.stanza_head(entity), *dict.fromkeys(map(self._text, ranked))]
        text = "".join(line + self._line_end for line in lines)
        stanzas = self._parsed.stanzas
        for stanza in stanzas:
            if stanza.kind and order.index(stanza.kind) > order.index(kind):
                return TextEdit(stanza.span(0, 0, 0), text + self._line_end)
        *earlier, last = stanzas[-1].lines
        gap = 2 if last.strip() else 1 if earlier and earlier[-1].strip() else 0
        end = stanzas[-1].span(len(earlier), len(last), len(last))
        return TextEdit(end, self._line_end * gap + text)

    def _text(self, addition: _Addition, comment: str | None = None) -> str:
        line, annotations, _ = addition
        comment = comment or self._speller.comment(line.values)
        return self._speller.clause(line, annotations) + comment

    def _ids(self, line: Line) -> tuple[str | None, ...]:
        return tuple(id_of(each, self._parsed.scope) for each in line.values)

    def _says(self, clause: Clause, line: Line) -> bool:
        if clause.tag != line.tag or len(clause.values) != max(len(line.values), 1):
            return False
        scope = self._parsed.scope
        qualifiers = {(q.key, q.value) for q in clause.qualifiers if q.key in LOGICAL_QUALIFIERS}
        return qualifiers == set(line.qualifiers) and all(
            value.iri == (scope.relation(name).property.iri if is_relation else scope.iri(name))
            for name, value in zip(clause.values, line.values, strict=False)
            for is_relation in [isinstance(value, ObjectProperty)]
        )


class _Addition(NamedTuple):
    line: Line
    annotations: list[str]
    edits: list[TextEdit]
    """Of the statement whose change writes the line."""


_Removal = tuple[Clause, list[TextEdit]]
_DECLARABLE = (Class, ObjectProperty, AnnotationProperty)
_SINGLE_TAGS = frozenset((*DEFINING_TAGS, *CHARACTERISTICS, "domain", "range"))
"""A stanza has one axiom at most for each of these."""


def _single_tags(phrase: Phrase) -> set[str]:
    return {line.tag for line in phrase.lines if line.tag in _SINGLE_TAGS}


def _phrase(parsed: ParsedFile, axiom: Axiom, replaced: Sequence[Statement]) -> Phrase | None:
    """Best in the stanza of a replaced statement, and else in one that exists."""
    ranked: list[tuple[bool, bool, int, Phrase]] = []
    leaving = {(each.stanza, clause.line) for each in replaced for clause in each.clauses}
    for phrase in phrases_of(axiom, parsed.scope):
        stanzas, tags = stanzas_of(parsed, phrase.subject), _single_tags(phrase)
        contents = [(stanza, parsed.content(stanza)) for stanza in stanzas] if tags else []
        is_taken = any(
            tags & content.broken_tags
            or any(c.tag in tags and (stanza, c.line) not in leaving for c in content.clauses)
            for stanza, content in contents
        )
        is_at_home = any(each.stanza in stanzas for each in replaced)
        # Two changes could each give a class a definition, and OBO would join them into one.
        is_new_definition = replaced and not is_at_home and not tags.isdisjoint(DEFINING_TAGS)
        # OWL API would stop reading at a first Instance stanza.
        is_first_instance = isinstance(phrase.subject, NamedIndividual) and not parsed.instances
        if not (is_taken or is_new_definition or is_first_instance):
            ranked.append((not is_at_home, not stanzas, len(ranked), phrase))
    return min(ranked)[-1] if ranked else None


def _annotations(statements: Sequence[Statement]) -> Iterator[str]:
    for stanza, clauses, _ in statements:
        for clause in clauses:
            for key, _, (start, end), _ in clause.qualifiers:
                if key not in LOGICAL_QUALIFIERS:
                    yield stanza.lines[clause.line][start:end]


def _rank(kind: Kind | None, tag: str) -> int:
    order = ORDER[kind or Kind.TERM]
    return order.index(tag) if tag in order else len(order)


def _line_before(stanza: Stanza, clauses: list[Clause], addition: _Addition) -> int:
    """The last line with the same tag, or else with the nearest tag that comes before it."""
    rank = _rank(stanza.kind, addition.line.tag)
    ranks = ((_rank(stanza.kind, clause.tag), clause.line) for clause in clauses)
    return max(pair for pair in ranks if pair[0] <= rank)[1]
