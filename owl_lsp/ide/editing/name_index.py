"""Finds entities by a part of their label or name, and the axioms that define a class."""

from __future__ import annotations

import difflib
import heapq
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from itertools import chain

from owl_lsp.ide.editing.names import synonyms_of
from owl_lsp.model.axioms import (
    AnnotationAssertion,
    Axiom,
    DisjointUnion,
    EquivalentClasses,
    SubClassOf,
)
from owl_lsp.model.expressions import IRI, Class, Entity, Literal
from owl_lsp.model.structure import sort_key
from owl_lsp.model.vocabulary import local_name
from owl_lsp.workspace.indexes import LABEL_PROPERTIES, Groups, occurrences
from owl_lsp.workspace.names import without_leading_zeros
from owl_lsp.workspace.project import Project

_SEPARATORS = re.compile(r"[\W_]+")
_WORD_STARTS = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])")
_IDENTIFIER = re.compile(r"[A-Za-z]+:[0-9]+")
_NUMBERED = re.compile(r"([a-z]+)0*([0-9]+)")
_MOST_COMPARED = 300


class NameIndex:
    """An index of a project's entities by name and label.

    It takes the project's changes, so no analysis may share that project.
    """

    def __init__(self, project: Project) -> None:
        self._project = project
        self._keys: dict[Entity, str] = {}
        """An entity's labels and local name, folded, each between two line ends; and then its
        synonyms, each between two tabs."""
        self._stale: dict[str, None] | None = None
        self._definitions: Groups[Class, Axiom] = Groups()

    def defining(self, named: Class) -> Collection[Axiom]:
        """The project's index of all uses would tell as much, but takes far longer to build."""
        self._take_changes()
        return self._definitions[named]

    def search(
        self, query: str, kinds: Collection[type[Entity]], limit: int, namespace: str = ""
    ) -> list[Entity]:
        """Whole names first, then those that begin so, then the rest; short before long.

        A label or name comes before a synonym that fits as well.
        """
        for _ in self.catch_up():
            pass
        wanted, whole = tuple(kinds), folded(query)
        found: Collection[tuple[Entity, str]] = self._keys.items()
        is_identifier = _IDENTIFIER.fullmatch(query.strip())
        words = [whole] if is_identifier else map(folded, _WORD_STARTS.split(query))
        for word in sorted(words, key=len, reverse=True):
            found = [pair for pair in found if word in pair[1]]
        if not found and (number := _NUMBERED.fullmatch(whole)):
            padded = re.compile(rf"\n{number[1]}0*{number[2]}\n")
            found = [pair for pair in self._keys.items() if padded.search(pair[1])]
        exact, beginning = f"\n{whole}\n", f"\n{whole}"
        ranked = (
            (
                exact not in key,
                f"\t{whole}\t" not in key,
                beginning not in key,
                f"\t{whole}" not in key,
                not 0 <= key.find(whole) < key.rindex("\n"),
                whole not in key,
                key.rindex("\n"),
                key,
                sort_key(entity),
                entity,
            )
            for entity, key in found
            if isinstance(entity, wanted) and entity.iri.startswith(namespace)
        )
        return [rank[-1] for rank in heapq.nsmallest(limit, ranked)]

    def similar(self, entity: Entity) -> list[Entity]:
        """The declared entities of its kind that it may be a slip for, the likeliest first."""
        for _ in self.catch_up():
            pass
        name, declared = folded(local_name(entity.iri)), self._project.declared
        start, end = f"\n{name[:1]}", f"{name[-2:]}\n"
        by_name: dict[str, list[Entity]] = {}
        for other, key in self._keys.items():
            if (start in key or end in key) and type(other) is type(entity) and other in declared:
                for text in key[: key.rindex("\n")].split():
                    if abs(len(text) - len(name)) <= 3 or text[-1].isdigit():
                        by_name.setdefault(text, []).append(other)
        # Comparing with every numbered name of a large ontology would take a second.
        pairs = {name[at : at + 2] for at in range(len(name) - 1)}
        near = heapq.nlargest(_MOST_COMPARED, by_name, lambda text: sum(p in text for p in pairs))
        close = difflib.get_close_matches(name, near, 3, 0.7)
        number = without_leading_zeros(name)
        close[:0] = (text for text in by_name if without_leading_zeros(text) == number)
        return list(dict.fromkeys(chain(*(by_name[text] for text in close))))[:3]

    def catch_up(self) -> Iterator[None]:
        """Pauses now and then. The project may change during a pause."""
        stale = self._take_changes()
        while stale:
            iri, _ = stale.popitem()
            self._keys.update(dict.fromkeys(self._project.entities(iri), self._key(iri)))
            if len(stale) % 100 == 0:
                yield

    def _take_changes(self) -> dict[str, None]:
        """Returns the IRIs whose keys are out of date."""
        added, removed = self._project.take_changes()
        self._definitions.add(_definitions(added))
        self._definitions.remove(_definitions(removed))
        if self._stale is None:
            self._stale = dict.fromkeys(entity.iri for entity in self._project.all_entities)
            return self._stale
        self._stale.update(dict.fromkeys(e.iri for e in occurrences([*added, *removed])))
        for axiom in chain(added, removed):
            if type(axiom) is AnnotationAssertion and type(axiom.subject) is IRI:
                self._stale[axiom.subject.iri] = None
        for entity in occurrences(removed):
            self._keys.pop(entity, None)
        return self._stale

    def _key(self, iri: str) -> str:
        labels = [
            each.value.lexical
            for each in self._project.annotations(iri)
            if each.property in LABEL_PROPERTIES and isinstance(each.value, Literal)
        ]
        names = "\n".join(["", *dict.fromkeys(map(folded, (*labels, local_name(iri)))), ""])
        synonyms = synonyms_of(self._project, iri)
        return names + "\t".join(["", *map(folded, synonyms), ""]) if synonyms else names


def folded(text: str) -> str:
    """Without case, accents, spaces and punctuation, so that `motor_neu` finds "motor neuron"."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text)
    return _SEPARATORS.sub("", text).casefold()


def _definitions(axioms: Iterable[Axiom]) -> Iterator[tuple[Class, Axiom]]:
    for axiom in axioms:
        if type(axiom) is EquivalentClasses:
            yield from ((each, axiom) for each in axiom.operands if type(each) is Class)
        elif type(axiom) in (SubClassOf, DisjointUnion) and type(axiom.fields[0]) is Class:
            yield axiom.fields[0], axiom
