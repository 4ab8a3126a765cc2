"""A mapping file as a source of axioms, whatever its format."""

from __future__ import annotations

import unicodedata
from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence

from owl_lsp.model.axioms import Axiom, Change
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.editable import EditableSource, PlaceEdit
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.mappings.correspondences import (
    KINDS,
    Correspondence,
    Kind,
    Relation,
    axiom_for,
)
from owl_lsp.syntax.source import (
    AxiomOccurrence,
    Delta,
    Location,
    Name,
    NameContext,
    Problem,
    Span,
    TextEdit,
)
from owl_lsp.syntax.text.wording import kind_in_words


class MappingSource(EditableSource):
    """A file of correspondences.

    It has no axioms until `set_context` tells what kind each entity is.
    """

    is_mapping = True
    correspondences: dict[Correspondence, None]

    def __init__(self, uri: str, text: str) -> None:
        self.uri = uri
        self.prefixes = {}
        self.imports = ()
        self._context: NameContext | None = None
        self._stated: dict[Axiom, list[Correspondence]] = {}
        self.replace_text(text)

    @property
    def text(self) -> str:
        return self._lines.text

    @property
    def axioms(self) -> Collection[Axiom]:
        return self._stated.keys()

    @property
    def problems(self) -> Sequence[Problem]:
        if self._with_problems and not all(self._known):
            first = next(iter(self._with_problems))
            message = _ONE_ONTOLOGY if any(self._known) else _NO_ONTOLOGIES
            if not any(self._known) or len(self._with_problems) > 1:
                location = Location(self.uri, first.statement.span)
                return [*self._reading_problems, Problem("unsupported-axiom", message, location)]
        with_problems = sorted(self._with_problems, key=_by_place)
        return [
            *self._reading_problems,
            *(p for each in with_problems for p in self._problems_of(each)),
        ]

    def replace_text(self, text: str) -> Delta:
        self._lines = LineIndex(text)
        self._reading_problems: list[Problem] = []
        self.correspondences = dict.fromkeys(self._read())
        return self._interpret()

    def set_context(self, context: NameContext, changed: Collection[str] | None = None) -> Delta:
        self._context = context
        return self._interpret()

    def confidence(self, axiom: Axiom) -> float | None:
        """The highest, where several correspondences state the axiom."""
        return max((stated.confidence for stated in self._stated.get(axiom, ())), default=None)

    def occurrences_of(self, axiom: Axiom) -> list[AxiomOccurrence]:
        stating = self._stated.get(axiom, ())
        return [AxiomOccurrence(self.uri, stated.statement.span, axiom) for stated in stating]

    def line(self, number: int) -> str:
        return self._lines.line(number)

    def definition(self, entity: Entity) -> Span | None:
        return min(self._mapped_at(entity.iri), default=None)

    def mentions(self, iri: str) -> Iterable[Span]:
        return self._mapped_at(iri)

    def names(self, span: Span | None = None) -> Iterable[Name]:
        found: list[Name] = []
        for each in self.correspondences:
            if touches(each.statement.span, span):
                found += (
                    self._name(each.statement.name_span(0), each.first),
                    self._name(each.statement.name_span(1), each.second),
                )
        return sorted((name for name in found if touches(name.span, span)), key=lambda n: n.span)

    def rename_edits(self, old: str, new: str) -> list[TextEdit] | None:
        names = [self._name(span, old) for span in self.mentions(old)]
        edits = [TextEdit(name.span, self.respelling(name, new) or "") for name in names]
        return edits if all(edit.text for edit in edits) else None

    def can_write(self, change: Change) -> bool:
        stating = self._stated.get(change.old, ())
        return not change.new or all(_direction(each, change) for each in stating)

    def _name(self, span: Span, iri: str) -> Name:
        written = self.line(span.start.line)[span.start.column : span.end.column]
        return Name(span, iri, None, False, written)

    def _mapped_at(self, iri: str) -> Iterator[Span]:
        for correspondence in self.correspondences:
            for side, name in enumerate((correspondence.first, correspondence.second)):
                if name == iri:
                    yield correspondence.statement.name_span(side)

    def edits_for(self, changes: Iterable[Change]) -> list[PlaceEdit]:
        """Removes, or weakens to one direction. Raises ValueError for any other change."""
        return [
            PlaceEdit(place, change, self._edits(correspondence, change))
            for change in changes
            for place, correspondence in zip(
                self.occurrences_of(change.old), self._stated.get(change.old, ()), strict=True
            )
        ]

    @abstractmethod
    def _read(self) -> Iterable[Correspondence]:
        """Reads `self.text`, and reports what is wrong with it."""

    @abstractmethod
    def _removal(self, correspondence: Correspondence) -> TextEdit: ...

    @abstractmethod
    def _weakening(self, correspondence: Correspondence, to: Relation) -> list[TextEdit]: ...

    def _report(self, code: str, message: str, span: Span) -> None:
        self._reading_problems.append(Problem(code, message, Location(self.uri, span)))

    def _edits(self, correspondence: Correspondence, change: Change) -> list[TextEdit]:
        if not change.new:
            return [self._removal(correspondence)]
        if relation := _direction(correspondence, change):
            return self._weakening(correspondence, relation)
        raise ValueError("a correspondence can only be removed, or weakened to one direction")

    def _interpret(self) -> Delta:
        before, self._stated = self._stated, {}
        self._with_problems: dict[Correspondence, None] = {}
        self._known = [0, 0]
        """How many first names, and how many second names, the ontologies have."""
        for correspondence in self.correspondences if self._context else ():
            if axiom := self._count(correspondence, 1):
                self._stated.setdefault(axiom, []).append(correspondence)
        return Delta.between(before, self._stated)

    def _exchange(self, old: Sequence[Correspondence], new: Sequence[Correspondence]) -> Delta:
        """For an edit that leaves all other correspondences as they are."""
        stated, was_stated = self._stated, dict[Axiom, bool]()
        for each in old:
            del self.correspondences[each]
            if self._context and (axiom := self._count(each, -1)):
                was_stated[axiom] = True
                stated[axiom].remove(each)
                if not stated[axiom]:
                    del stated[axiom]
            self._with_problems.pop(each, None)
        for each in new:
            self.correspondences[each] = None
            if self._context and (axiom := self._count(each, 1)):
                was_stated.setdefault(axiom, axiom in stated)
                stated[axiom] = sorted([*stated.get(axiom, ()), each], key=_by_place)
        return Delta(
            [axiom for axiom, was in was_stated.items() if axiom in stated and not was],
            [axiom for axiom, was in was_stated.items() if axiom not in stated and was],
        )

    def _count(self, correspondence: Correspondence, change: int) -> Axiom | None:
        """Takes note of a correspondence that is added or removed, and gives what it states."""
        kinds = self._kinds_of(correspondence)
        self._known[0] += change * bool(kinds[0])
        self._known[1] += change * bool(kinds[1])
        meaning = _meaning_of(correspondence, kinds)
        if isinstance(meaning, str) or not all(kinds):
            self._with_problems[correspondence] = None
        return None if isinstance(meaning, str) else meaning

    def _kinds_of(self, correspondence: Correspondence) -> Sequence[Collection[Kind]]:
        assert self._context is not None
        return self._context.kinds(correspondence.first), self._context.kinds(correspondence.second)

    def _problems_of(self, correspondence: Correspondence) -> Iterator[Problem]:
        kinds, statement = self._kinds_of(correspondence), correspondence.statement
        if isinstance(cause := _meaning_of(correspondence, kinds), str):
            message = f"This correspondence is skipped: {cause}."
            yield Problem("unsupported-axiom", message, Location(self.uri, statement.span))
            return
        for side, name in enumerate((correspondence.first, correspondence.second)):
            if not kinds[side]:
                location = Location(self.uri, statement.name_span(side))
                yield Problem("undeclared-entity", _unknown(name) + ".", location)


def _direction(correspondence: Correspondence, change: Change) -> Relation | None:
    """The half of an equivalence that the change keeps, if that is all it does."""
    if correspondence.relation is Relation.EQUIVALENT:
        kind = next(type(part) for part in change.old.parts if isinstance(part, Entity))
        first, second = kind(correspondence.first), kind(correspondence.second)
        for relation in (Relation.NARROWER, Relation.BROADER):
            if change.new == (axiom_for(first, relation, second),):
                return relation
    return None


def touches(span: Span, other: Span | None) -> bool:
    return other is None or (span.start <= other.end and other.start <= span.end)


def _meaning_of(
    correspondence: Correspondence, kinds: Sequence[Collection[Kind]]
) -> Axiom | str | None:
    """The axiom, or why there can be none; None for one that says nothing."""
    first, second, relation, _, _, allowed = correspondence
    # A predicate such as owl:equivalentClass tells the kind of a name that no ontology has.
    possible = [known or allowed for known in kinds]
    shared = [kind for kind in allowed or KINDS if kind in possible[0] and kind in possible[1]]
    if not shared or (len(shared) > 1 and not any(kinds)):
        return _why_no_kind(correspondence, kinds)
    axiom = axiom_for(shared[0](first), relation, shared[0](second))
    if axiom is None:
        return "one individual cannot be narrower than another"
    return axiom if first != second or relation is Relation.DISJOINT else None


def _by_place(correspondence: Correspondence) -> Span:
    return correspondence.statement.span


_ONE_ONTOLOGY = (
    "No ontology that is loaded has any of the entities on one side of these mappings, so nothing "
    "is checked against it. Name both ontologies and this file in a [[network]] of owl-lsp.toml, "
    "or give them with --with."
)
_NO_ONTOLOGIES = (
    "No ontology that is loaded has any of the entities that this file maps, so nothing is "
    "checked against them. Name the ontologies and this file in a [[network]] of owl-lsp.toml."
)


def _why_no_kind(correspondence: Correspondence, kinds: Sequence[Collection[Kind]]) -> str:
    names = correspondence.first, correspondence.second
    for name, known in zip(names, kinds, strict=True):
        if not known:
            return _unknown(name)
    first, second = map(_describe, kinds)
    if first != second:
        return f"<{names[0]}> is {first}, but <{names[1]}> is {second}"
    return f"each of its entities is {first}, which its relation does not apply to"


def _unknown(iri: str) -> str:
    cause = f"<{iri}> is in none of the ontologies"
    if unicodedata.is_normalized("NFC", iri):
        return cause
    return cause + " (its accents are separate characters here, which makes it another IRI)"


def _describe(kinds: Collection[Kind]) -> str:
    return " and ".join(sorted(map(kind_in_words, kinds)))
