"""Words about terms, which a higher layer turns into names, labels and links."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence

from owl_lsp.model.expressions import Entity
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import local_name

Sentence = tuple[str | Term, ...]
"""To be joined with nothing between. The strings are ours alone, never a user's text."""

NameOf = Callable[[Entity], str]
"""How an entity will be shown, which decides between "a" and "an"."""

_VOWEL_SOUND = re.compile(
    r"(?!U(?![a-z]))(?i:(?!uni(?![mnd])|u[rst][aeiou]|eu|one(?![a-z]))[aeiou]|hour|honou?r|honest|heir)"
    r"|[FHLMNRSX](?:[A-Z]{0,2}(?![A-Za-z])|[A-Z]{1,3}[a-z])|8"
)


def plain_name(entity: Entity) -> str:
    return local_name(entity.iri)


def article(name: str) -> str:
    return "an " if _VOWEL_SOUND.match(name.lstrip("'\":_<")) else "a "


def listed(items: Sequence[Sentence], conjunction: str = "and") -> Sentence:
    """As in "x, y and z"."""
    if len(items) < 2:
        return items[0] if items else ()
    return (*joined(items[:-1], ", "), f" {conjunction} ", *items[-1])


def joined(items: Iterable[Sentence], separator: str) -> Sentence:
    return tuple(word for item in items for word in (separator, *item))[1:]


def finished(words: Sentence) -> Sentence:
    """With a capital, unless it starts with a name, and with a full stop."""
    first = words[0]
    return (first[:1].upper() + first[1:] if isinstance(first, str) else first, *words[1:], ".")
