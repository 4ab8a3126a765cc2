"""Finds entities by a part of their label or name."""

from __future__ import annotations

import difflib
import heapq
import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import chain

from owl_lsp.model.axioms import AnnotationAssertion
from owl_lsp.model.expressions import IRI, Entity, Literal
from owl_lsp.model.vocabulary import local_name
from owl_lsp.workspace.indexes import LABEL_PROPERTIES, occurrences
from owl_lsp.workspace.project import Project

_SEPARATORS = re.compile(r"[\W_]+")
_WORD_STARTS = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])")
_MOST_COMPARED = 300


class NameIndex:
    """It takes the project's changes, so no analysis may share that project."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._keys: dict[Entity, str] = {}
        """An entity's local name and labels, folded, each between two line ends."""
        self._stale: dict[str, None] | None = None

    def search(
        self, query: str, kinds: Collection[type[Entity]], limit: int, namespace: str = ""
    ) -> list[Entity]:
        """Whole names first, then those that begin so, then the rest; short before long."""
        for _ in self.catch_up():
            pass
        wanted, whole = tuple(kinds), folded(query)
        found: Collection[tuple[Entity, str]] = self._keys.items()
        for word in sorted(map(folded, _WORD_STARTS.split(query)), key=len, reverse=True):
            found = [pair for pair in found if word in pair[1]]
        exact, beginning = f"\n{whole}\n", f"\n{whole}"
        ranked = (
            (
                exact not in key,
                beginning not in key,
                whole not in key,
                len(key),
                key,
                entity.serial,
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
        start, end = f"\n{name[:2]}", f"{name[-3:]}\n"
        by_name: dict[str, list[Entity]] = {}
        for other, key in self._keys.items():
            if (start in key or end in key) and type(other) is type(entity) and other in declared:
                for text in key.split():
                    if abs(len(text) - len(name)) <= 3:
                        by_name.setdefault(text, []).append(other)
        # Comparing with every numbered name of a large ontology would take a second.
        pairs = {name[at : at + 2] for at in range(len(name) - 1)}
        near = heapq.nlargest(_MOST_COMPARED, by_name, lambda text: sum(p in text for p in pairs))
        close = difflib.get_close_matches(name, near, 3, 0.7)
        return list(dict.fromkeys(chain(*(by_name[text] for text in close))))[:3]

    def catch_up(self) -> Iterator[None]:
        """Pauses now and then, and can be left at any pause."""
        project = self._project
        added, removed = project.take_changes()
        if self._stale is None:
            self._stale = dict.fromkeys(entity.iri for entity in project.all_entities)
        else:
            self._stale.update(dict.fromkeys(e.iri for e in occurrences([*added, *removed])))
            for axiom in chain(added, removed):
                if type(axiom) is AnnotationAssertion and type(axiom.subject) is IRI:
                    self._stale[axiom.subject.iri] = None
            for entity in occurrences(removed):
                self._keys.pop(entity, None)
        while self._stale:
            iri, _ = self._stale.popitem()
            self._keys.update(dict.fromkeys(project.entities(iri), self._key(iri)))
            if len(self._stale) % 100 == 0:
                yield

    def _key(self, iri: str) -> str:
        labels = [
            each.value.lexical
            for each in self._project.annotations(iri)
            if each.property in LABEL_PROPERTIES and isinstance(each.value, Literal)
        ]
        return "\n".join(["", *dict.fromkeys(map(folded, (*labels, local_name(iri)))), ""])


def folded(text: str) -> str:
    """Without case, accents, spaces and punctuation, so that `motor_neu` finds "motor neuron"."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text)
    return _SEPARATORS.sub("", text).casefold()
