"""A set of axioms with indexes that are built on first use and then follow each change."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable
from functools import cached_property
from typing import Generic, Protocol, TypeVar

from owl_lsp.model.axioms import AnnotationAssertion, Assertion, Axiom, Declaration
from owl_lsp.model.expressions import (
    IRI,
    AnnotationProperty,
    DataProperty,
    Entity,
    Literal,
    ObjectProperty,
    signature,
)
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import LABEL, RESERVED_NAMESPACES, local_name
from owl_lsp.syntax.source import Delta

LABEL_PROPERTIES = (LABEL, AnnotationProperty("http://www.w3.org/2004/02/skos/core#prefLabel"))

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value", bound=Hashable)


class IndexedAxioms:
    """The axioms of several files. One that two files state stays until both drop it."""

    def __init__(self) -> None:
        self.counts: Counter[Axiom] = Counter()
        self._built: list[_Index] = []

    def apply(self, delta: Delta) -> Delta:
        """Takes one file's change, and returns what it changed in the whole."""
        counts = self.counts
        added = [axiom for axiom in delta.added if axiom not in counts]
        counts.update(delta.added)
        counts.subtract(delta.removed)
        removed = [axiom for axiom in delta.removed if not counts[axiom]]
        for axiom in removed:
            del counts[axiom]
        net = Delta(added, removed)
        for index in self._built:
            index.apply(net)
        return net

    @cached_property
    def declarations(self) -> Declarations:
        return self._build(Declarations())

    @cached_property
    def uses(self) -> Uses:
        return self._build(Uses(self.declarations))

    @cached_property
    def annotations_by_subject(self) -> Grouping[str, AnnotationAssertion]:
        return self._build(Grouping(_annotation_subjects))

    @cached_property
    def labels_by_text(self) -> Grouping[str, AnnotationAssertion]:
        return self._build(Grouping(label_texts))

    @cached_property
    def axioms_by_entity(self) -> Grouping[Entity, Axiom]:
        return self._build(Grouping(_entities_of_axioms))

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
        self._by_iri: Groups[str, Entity] | None = None

    def named(self, iri: str) -> Collection[Entity]:
        if self._by_iri is None:
            self._by_iri = Groups()
            self._by_iri.add(_with_iris(self.entities))
        return self._by_iri[iri]

    def apply(self, delta: Delta) -> None:
        added, removed = (
            [axiom.fields[0] for axiom in axioms if type(axiom) is Declaration] for axioms in delta
        )
        self.entities.update(dict.fromkeys(added))
        for entity in removed:
            del self.entities[entity]
        if self._by_iri is not None:
            self._by_iri.add(_with_iris(added))
            self._by_iri.remove(_with_iris(removed))


class Uses:
    """Every entity that some axiom names, a declaration included."""

    def __init__(self, declarations: Declarations) -> None:
        self.counts: Counter[Entity] = Counter()
        self.undeclared: dict[Entity, None] = {}
        self._declarations = declarations
        self._groupings: dict[Callable[[str], str], Groups[str, Entity]] = {}

    def named(self, iri: str) -> Collection[Entity]:
        return self._grouped_by(str)[iri]

    @property
    def by_local_name(self) -> Groups[str, Entity]:
        return self._grouped_by(local_name)

    def apply(self, delta: Delta) -> None:
        counts, declared = self.counts, self._declarations.entities
        added, removed = map(occurrences, delta)
        touched = dict.fromkeys(added + removed)
        new = [entity for entity in touched if entity not in counts]
        counts.update(added)
        counts.subtract(removed)
        gone = [entity for entity in dict.fromkeys(removed) if not counts[entity]]
        for entity in gone:
            del counts[entity]
        for entity in touched:
            if entity in declared or entity not in counts:
                self.undeclared.pop(entity, None)
            elif not entity.iri.startswith(RESERVED_NAMESPACES):
                self.undeclared[entity] = None
        for key, groups in self._groupings.items():
            groups.add((key(entity.iri), entity) for entity in new)
            groups.remove((key(entity.iri), entity) for entity in gone)

    def _grouped_by(self, key: Callable[[str], str]) -> Groups[str, Entity]:
        if key not in self._groupings:
            groups = self._groupings[key] = Groups()
            groups.add((key(entity.iri), entity) for entity in self.counts)
        return self._groupings[key]


def occurrences(axioms: Iterable[Axiom]) -> list[Entity]:
    """Each mention of an entity. It walks many axioms at once, far quicker than `signature`."""
    found: list[Entity] = []
    level = [field for axiom in axioms for field in axiom.fields]
    while level:
        below: list[object] = []
        for field in level:
            kind = type(field)
            if kind in _ENTITY_KINDS:
                found.append(field)
            elif kind is tuple:
                below += field
            elif kind not in _LEAVES:
                below += field.fields
        level = below
    return found


def label_texts(axioms: Iterable[Axiom]) -> Iterable[tuple[str, AnnotationAssertion]]:
    for axiom in axioms:
        if type(axiom) is AnnotationAssertion and axiom.property in LABEL_PROPERTIES:
            value = axiom.value
            if isinstance(value, Literal):
                yield value.lexical, axiom


class _Index(Protocol):
    def apply(self, delta: Delta) -> None: ...


_SomeIndex = TypeVar("_SomeIndex", bound=_Index)
_ENTITY_KINDS: frozenset[type[Term]] = frozenset(Entity.__subclasses__())
_LEAVES = frozenset({str, int, type(None), IRI, Literal})


def _annotation_subjects(axioms: Iterable[Axiom]) -> Iterable[tuple[str, AnnotationAssertion]]:
    for axiom in axioms:
        if type(axiom) is AnnotationAssertion and type(subject := axiom.subject) is IRI:
            yield subject.iri, axiom


def _entities_of_axioms(axioms: Iterable[Axiom]) -> Iterable[tuple[Entity, Axiom]]:
    return ((entity, axiom) for axiom in axioms for entity in signature(axiom))


def _with_iris(entities: Iterable[Entity]) -> Iterable[tuple[str, Entity]]:
    return ((entity.iri, entity) for entity in entities)


def _rank_of(language: str, wanted: list[str]) -> tuple[int, bool]:
    """`de` finds `de-ch`, and the other way round, but the very tag is better."""
    primary = language.partition("-")[0]
    for position, tag in enumerate(wanted):
        if tag.partition("-")[0] == primary:
            return position, tag != language
    return len(wanted), True
