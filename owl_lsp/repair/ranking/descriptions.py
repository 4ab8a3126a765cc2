"""What labels and definitions in words say of the parent that an author meant."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from owl_lsp.model.expressions import Entity
from owl_lsp.model.vocabulary import local_name

Words = Sequence[str]

_WORD = re.compile(r"[A-Z]+(?![^\W\dA-Z_])|[A-Z]?[^\W\dA-Z_]+|\d+")
_COPULAS = {"is", "are"}
_ARTICLES = {"a", "an", "any", "the"}
_CLAUSE_OPENERS = {"that", "which", "who", "whose", "where", "when", "whereby"}
_PREPOSITIONS = {"of", "in", "with", "for", "from", "to", "by", "on", "at", "between"}
_PHRASE_ENDS = _CLAUSE_OPENERS | _PREPOSITIONS
_LONGEST_OPENING = 300
"""So many characters of a definition are read."""
_MOST_MODIFIERS = 3
"""So many words may come before the genus, as in "a large, flat and green leaf"."""


class Description(NamedTuple):
    """What the annotations of an entity say. Invariant: a text that is missing is None."""

    label: str | None = None
    definition: str | None = None
    is_deprecated: bool = False


class Descriptions:
    """Compares entities by their words. A local name stands in for a missing label.

    Invariant: only the grammar of English definitions is assumed, and no word of any domain.
    """

    def __init__(self, describe: Callable[[Entity], Description]) -> None:
        self._describe = describe
        self._known: dict[Entity, tuple[Words, Words, bool]] = {}

    def is_deprecated(self, entity: Entity) -> bool:
        return self._of(entity)[2]

    def has_genus(self, entity: Entity, parent: Entity) -> bool:
        """Whether the definition reads "An entity is a parent that", or "A parent that"."""
        name, definition, _ = self._of(entity)
        phrase, wanted = _genus_phrase(definition, name), self._of(parent)[0]
        for start, word in enumerate(phrase[: _MOST_MODIFIERS + 1]):
            if word in _PHRASE_ENDS:
                break
            if wanted and phrase[start : start + len(wanted)] == wanted:
                return True
        return False

    def share_head(self, entity: Entity, parent: Entity) -> bool:
        """Whether both names are for the same sort of thing, as "tide mill" and "mill" are."""
        head = _head(self._of(entity)[0])
        return head is not None and head == _head(self._of(parent)[0])

    def mentions(self, entity: Entity, other: Entity) -> bool:
        """Whether the name or the definition of the entity holds the name of the other."""
        wanted = self._of(other)[0]
        return bool(wanted) and any(
            words[start : start + len(wanted)] == wanted
            for words in self._of(entity)[:2]
            for start in range(len(words))
        )

    def _of(self, entity: Entity) -> tuple[Words, Words, bool]:
        if entity not in self._known:
            label, definition, is_deprecated = self._describe(entity)
            opening = (definition or "")[:_LONGEST_OPENING]
            name = _words(label or local_name(entity.iri))
            self._known[entity] = name, _words(opening), is_deprecated
        return self._known[entity]


def _words(text: str) -> Words:
    """In lower case, with the words of a name in camel case apart."""
    return [word.lower() for word in _WORD.findall(text)]


def _head(name: Words) -> str | None:
    """The noun that a name is about: its last word, or the one before a preposition."""
    ends = (index for index, word in enumerate(name) if index and word == "of")
    words = name[: next(ends, len(name))]
    return words[-1] if words and not words[-1].isdigit() else None


def _genus_phrase(definition: Words, name: Words) -> Words:
    """The definition from where it says what sort of thing is defined."""
    for index, word in enumerate(definition[: len(name) + 2 + _MOST_MODIFIERS]):
        if word in _CLAUSE_OPENERS:
            break
        if word in _COPULAS:
            definition = definition[index + 1 :]
            break
    return definition[1:] if definition and definition[0] in _ARTICLES else definition
