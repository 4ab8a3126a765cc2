"""A set of axioms with indexes that are built on first use and then follow each change."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable
from typing import Any, Final, Generic, Protocol, TypeVar

from owl_lsp.model.axioms import AnnotationAssertion, Assertion, Axiom, Declaration, LogicalAxiom
from owl_lsp.model.expressions import (
    IRI,
    AnnotationProperty,
    DataProperty,
    Entity,
    Literal,
    ObjectProperty,
    signature,
)
from owl_lsp.model.interning import TABLES, Fields
from owl_lsp.model.vocabulary import LABEL, RESERVED_NAMESPACES, local_name
from owl_lsp.syntax.source import Delta

LABEL_PROPERTIES = (LABEL, AnnotationProperty("http://www.w3.org/2004/02/skos/core#prefLabel"))

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value", bound=Hashable)


class IndexedAxioms:
    """The axioms of several files. One that two files state stays until both drop it."""

    def __init__(self) -> None:
        self.counts: dict[Axiom, int] = {}
        self._built: list[_Index] = []
        self._declarations: Declarations | None = None
        self._uses: Uses | None = None
        self._annotations: Grouping[str, AnnotationAssertion] | None = None
        self._labels: Grouping[str, AnnotationAssertion] | None = None
        self._axioms: Grouping[Entity, Axiom] | None = None

    def apply(self, delta: Delta) -> Delta:
        """Takes one file's change, and returns what it changed in the whole."""
        net = Delta(_count_in(delta.added, self.counts), _count_out(delta.removed, self.counts))
        for index in self._built:
            index.apply(net)
        return net

    @property
    def declarations(self) -> Declarations:
        if self._declarations is None:
            self._declarations = self._build(Declarations())
        return self._declarations

    @property
    def uses(self) -> Uses:
        if self._uses is None:
            self._uses = self._build(Uses(self.declarations))
        return self._uses

    @property
    def annotations_by_subject(self) -> Grouping[str, AnnotationAssertion]:
        if self._annotations is None:
            self._annotations = self._build(Grouping(_annotation_subjects))
        return self._annotations

    @property
    def labels_by_text(self) -> Grouping[str, AnnotationAssertion]:
        if self._labels is None:
            self._labels = self._build(Grouping(label_texts))
        return self._labels

    @property
    def axioms_by_entity(self) -> Grouping[Entity, Axiom]:
        if self._axioms is None:
            self._axioms = self._build(Grouping(_entities_of_axioms))
        return self._axioms

    def label(self, iri: str, languages: Iterable[str] = ()) -> str | None:
        wanted = [*(tag.lower() for tag in languages), "", "en"]
        ranked = [
            (_rank_of(value.language, wanted), LABEL_PROPERTIES.index(each.property), value.lexical)
            for each in self.annotations_by_subject[iri]
            if each.property in LABEL_PROPERTIES and isinstance(value := each.value, Literal)
            if value.lexical.strip()
        ]
        return min(ranked)[-1] if ranked else None

    def kinds_by_use(self, iri: str) -> list[type[Entity]]:
        """Assertions do not count: they are read by this answer, and would then uphold it."""
        return [
            type(entity)
            for entity in self.uses.named(iri)
            if isinstance(entity, ObjectProperty | DataProperty)
            if not all(isinstance(each, Assertion) for each in self.axioms_by_entity[entity])
        ]

    def iris_labelled(self, text: str) -> list[str]:
        subjects = (axiom.subject for axiom in self.labels_by_text[text])
        return sorted({subject.iri for subject in subjects if isinstance(subject, IRI)})

    def _build(self, index: _SomeIndex) -> _SomeIndex:
        index.apply(Delta(list(self.counts), ()))
        self._built.append(index)
        return index


class Groups(Generic[Key, Value]):
    """Values by key. A small group is a tuple, to save memory; a large one is a dict."""

    def __init__(self) -> None:
        self._groups: dict[Key, tuple[Value, ...] | dict[Value, None]] = {}

    def __getitem__(self, key: Key) -> Collection[Value]:
        return self._groups.get(key, ())

    def keys(self) -> Collection[Key]:
        return self._groups.keys()

    def add(self, pairs: Iterable[tuple[Key, Value]]) -> None:
        groups = self._groups
        for key, value in pairs:
            group = groups.get(key)
            if group is None:
                groups[key] = (value,)
            elif isinstance(group, dict):
                group[value] = None
            else:
                group = (*group, value)
                groups[key] = group if len(group) < 16 else dict.fromkeys(group)

    def remove(self, pairs: Iterable[tuple[Key, Value]]) -> None:
        for key, value in pairs:
            group = self._groups[key]
            if len(group) == 1:
                del self._groups[key]
            elif isinstance(group, dict):
                del group[value]
            else:
                self._groups[key] = tuple(other for other in group if other != value)


class Grouping(Groups[Key, Value]):
    """Groups of whatever a function picks from the axioms."""

    def __init__(self, pairs: Callable[[Iterable[Axiom]], Iterable[tuple[Key, Value]]]) -> None:
        super().__init__()
        self._pairs = pairs

    def apply(self, delta: Delta) -> None:
        self.add(self._pairs(delta.added))
        self.remove(self._pairs(delta.removed))


class Declarations:
    """The declared entities of a set of axioms, in the order in which they were added."""

    def __init__(self) -> None:
        self.entities: dict[Entity, None] = {}

    def named(self, iri: str) -> Collection[Entity]:
        return [each for each in _entities_with(iri) if each in self.entities]

    def apply(self, delta: Delta) -> None:
        added = [axiom.fields[0] for axiom in delta.added if type(axiom) is Declaration]
        removed = [axiom.fields[0] for axiom in delta.removed if type(axiom) is Declaration]
        self.entities.update(dict.fromkeys(added))
        for entity in removed:
            del self.entities[entity]


class Uses:
    """Every entity that some axiom names, a declaration included."""

    def __init__(self, declarations: Declarations) -> None:
        self.counts: dict[Entity, int] = {}
        self.undeclared: dict[Entity, None] = {}
        self._declarations = declarations
        self._by_local_name: Groups[str, Entity] | None = None

    def named(self, iri: str) -> Collection[Entity]:
        return [each for each in _entities_with(iri) if each in self.counts]

    @property
    def by_local_name(self) -> Groups[str, Entity]:
        if self._by_local_name is None:
            self._by_local_name = Groups()
            self._by_local_name.add(_with_local_names(self.counts))
        return self._by_local_name

    def apply(self, delta: Delta) -> None:
        counts, declared = self.counts, self._declarations.entities
        added, removed = occurrences(delta.added), occurrences(delta.removed)
        is_first = not counts
        new, gone = _count_in(added, counts), _count_out(removed, counts)
        for entity in new if is_first else added + removed:
            if entity in declared or entity not in counts:
                self.undeclared.pop(entity, None)
            elif not entity.iri.startswith(RESERVED_NAMESPACES):
                self.undeclared[entity] = None
        if self._by_local_name is not None:
            self._by_local_name.add(_with_local_names(new))
            self._by_local_name.remove(_with_local_names(gone))


def occurrences(axioms: Iterable[Axiom]) -> list[Entity]:
    """Each mention of an entity. It walks many axioms at once, far quicker than `signature`."""
    found: list[Entity] = []
    level = [field for axiom in axioms for field in axiom.fields]
    while level:
        below: list[Any] = []
        for field in level:
            kind = type(field)
            if kind in _ENTITY_KINDS:
                found.append(field)
            elif isinstance(field, tuple):
                below += field
            elif kind not in _LEAVES:
                below += field.fields
        level = below
    return found


def logical_among(axioms: Iterable[Any]) -> list[LogicalAxiom]:
    return [axiom for axiom in axioms if type(axiom) in _LOGICAL_KINDS]


def label_texts(axioms: Iterable[Axiom]) -> Iterable[tuple[str, AnnotationAssertion]]:
    for axiom in axioms:
        if type(axiom) is AnnotationAssertion and axiom.property in LABEL_PROPERTIES:
            value = axiom.value
            if isinstance(value, Literal):
                yield value.lexical, axiom


class _Index(Protocol):
    def apply(self, delta: Delta) -> None: ...


_SomeIndex = TypeVar("_SomeIndex", bound=_Index)
_ENTITY_KINDS: Final[set[type]] = set(Entity.__subclasses__())
_ENTITY_TABLES: Final = [TABLES[kind] for kind in Entity.__subclasses__()]
_LEAVES: Final[set[type]] = {str, int, type(None), IRI, Literal}
_LOGICAL_KINDS: Final[set[type]] = {kind for kind in TABLES if issubclass(kind, LogicalAxiom)}


def _count_in(items: Iterable[Key], counts: dict[Key, int]) -> list[Key]:
    """Returns those that were not there before."""
    new = []
    for item in items:
        count = counts.get(item, 0)
        counts[item] = count + 1
        if not count:
            new.append(item)
    return new


def _count_out(items: Iterable[Key], counts: dict[Key, int]) -> list[Key]:
    """Returns those that are no longer there."""
    gone = []
    for item in items:
        counts[item] -= 1
        if not counts[item]:
            del counts[item]
            gone.append(item)
    return gone


def _annotation_subjects(axioms: Iterable[Axiom]) -> Iterable[tuple[str, AnnotationAssertion]]:
    for axiom in axioms:
        if type(axiom) is AnnotationAssertion and type(subject := axiom.subject) is IRI:
            yield subject.iri, axiom


def _entities_of_axioms(axioms: Iterable[Axiom]) -> Iterable[tuple[Entity, Axiom]]:
    for axiom in axioms:
        for entity in signature(axiom):
            yield entity, axiom


def _with_local_names(entities: Iterable[Entity]) -> list[tuple[str, Entity]]:
    return [(local_name(entity.iri), entity) for entity in entities]


def _entities_with(iri: str) -> list[Entity]:
    """All that are in use anywhere. The tables of terms serve as the index."""
    fields: Fields = (iri,)
    return [table.terms[fields] for table in _ENTITY_TABLES if fields in table.terms]


def _rank_of(language: str, wanted: list[str]) -> tuple[int, bool]:
    """`de` finds `de-ch`, and the other way round, but the very tag is better."""
    primary = language.partition("-")[0]
    for position, tag in enumerate(wanted):
        if tag.partition("-")[0] == primary:
            return position, tag != language
    return len(wanted), True
