"""A mapping file as a source of axioms, whatever its format."""

from __future__ import annotations

import re
import unicodedata
from abc import abstractmethod
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING

from owl_lsp.model.axioms import Axiom, Change
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.mappings.correspondences import (
    KINDS,
    Correspondence,
    Kind,
    Relation,
    axiom_for,
)
from owl_lsp.syntax.mappings.text import LineIndex, apply_edits
from owl_lsp.syntax.source import Delta, Location, Place, Problem, Source, Span, TextEdit

if TYPE_CHECKING:
    from owl_lsp.syntax.edits import PlaceEdit
    from owl_lsp.syntax.scope import NameContext


class MappingSource(Source):
    """It has no axioms until `set_context` tells what kind each entity is."""

    editable = True
    correspondences: list[Correspondence]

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
        return [*self._reading_problems, *self._kind_problems]

    def apply(self, edit: TextEdit) -> Delta:
        return self.replace_text(apply_edits(self.text, [edit]))

    def replace_text(self, text: str) -> Delta:
        self._lines = LineIndex(text)
        self._reading_problems: list[Problem] = []
        self.correspondences = list(self._read())
        return self._interpret()

    def set_context(self, context: NameContext, changed: Collection[str] | None = None) -> Delta:
        self._context = context
        return self._interpret()

    def confidence(self, axiom: Axiom) -> float | None:
        """The highest, where several correspondences state the axiom."""
        return max((stated.confidence for stated in self._stated.get(axiom, ())), default=None)

    def places(self, axiom: Axiom) -> list[Place]:
        stating = self._stated.get(axiom, ())
        return [Place(self.uri, stated.statement.span, axiom) for stated in stating]

    def line(self, number: int) -> str:
        return self._lines.line(number)

    def home(self, entity: Entity) -> Span | None:
        return next(iter(self.mentions(entity.iri)), None)

    def mentions(self, iri: str) -> Iterable[Span]:
        for correspondence in self.correspondences:
            for side, name in enumerate((correspondence.first, correspondence.second)):
                if name == iri:
                    yield correspondence.statement.name_span(side)

    def edits_for(self, changes: Iterable[Change]) -> list[PlaceEdit]:
        """Removes, or weakens to one direction. Raises ValueError for any other change."""
        from owl_lsp.syntax.edits import PlaceEdit

        return [
            PlaceEdit(place, change, self._edits(correspondence, change))
            for change in changes
            for place, correspondence in zip(
                self.places(change.old), self._stated.get(change.old, ()), strict=True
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
        if correspondence.relation is Relation.EQUIVALENT:
            kind = next(type(part) for part in change.old.parts if isinstance(part, Entity))
            first, second = kind(correspondence.first), kind(correspondence.second)
            for relation in (Relation.NARROWER, Relation.BROADER):
                if change.new == (axiom_for(first, relation, second),):
                    return self._weakening(correspondence, relation)
        raise ValueError("a correspondence can only be removed, or weakened to one direction")

    def _interpret(self) -> Delta:
        before, self._stated = self._stated, {}
        self._kind_problems: list[Problem] = []
        if (context := self._context) is not None:
            is_any_known = False
            for correspondence in self.correspondences:
                kinds = context.kinds(correspondence.first), context.kinds(correspondence.second)
                is_any_known = is_any_known or any(kinds)
                self._state(correspondence, kinds)
            if self._kind_problems and not is_any_known:
                location = self._kind_problems[0].location
                self._kind_problems = [Problem("unsupported-axiom", _NO_ONTOLOGIES, location)]
        return Delta(
            [axiom for axiom in self._stated if axiom not in before],
            [axiom for axiom in before if axiom not in self._stated],
        )

    def _state(self, correspondence: Correspondence, kinds: Sequence[Collection[Kind]]) -> None:
        first, second, relation, _, statement, allowed = correspondence
        # A predicate such as owl:equivalentClass tells the kind of a name that no ontology has.
        possible = [known or allowed for known in kinds]
        shared = [kind for kind in allowed or KINDS if kind in possible[0] and kind in possible[1]]
        if not shared or (len(shared) > 1 and not any(kinds)):
            self._skip(correspondence, _why_no_kind(correspondence, kinds))
            return
        axiom = axiom_for(shared[0](first), relation, shared[0](second))
        if axiom is None:
            self._skip(correspondence, "one individual cannot be narrower than another")
        elif first != second or relation is Relation.DISJOINT:
            self._stated.setdefault(axiom, []).append(correspondence)
        for side, name in enumerate((first, second)):
            if not kinds[side]:
                location = Location(self.uri, statement.name_span(side))
                message = _unknown(name) + "."
                self._kind_problems.append(Problem("undeclared-entity", message, location))

    def _skip(self, correspondence: Correspondence, cause: str) -> None:
        location = Location(self.uri, correspondence.statement.span)
        message = f"This correspondence is skipped: {cause}."
        self._kind_problems.append(Problem("unsupported-axiom", message, location))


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
    names = sorted(re.sub(r"\B(?=[A-Z])", " ", kind.__name__).lower() for kind in kinds)
    return " and ".join(("an " if name[0] in "ao" else "a ") + name for name in names)
