"""How to write an IRI."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from owl_lsp.model.expressions import AnonymousIndividual
from owl_lsp.model.vocabulary import STANDARD_PREFIXES
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.manchester.keywords import BARE_CLASSES, RESERVED_WORDS, SPECIAL_FLOATS

_SAFE_PREFIX = re.compile(r"(?:[^\W\d_](?:[\w.-]*\w)?)?")
_SAFE_LOCAL = re.compile(r"\w(?:[\w.-]*[\w-])?")
_NOT_IN_IRI = re.compile(r'[<>"\r\n]|^[\s=\d+-]|^\.(?=\d)')
_NOT_IN_BLANK_NODE = re.compile(r"[^\w.-]")


class Names:
    """Writes prefixed names where that is safe, and full IRIs elsewhere.

    Without `prefixes` not even the standard ones are used. `write` is asked first, and what
    it returns for an IRI is used as it is: see `quote_label`.
    """

    def __init__(
        self,
        prefixes: Mapping[str, str] | None = None,
        write: Callable[[str], str | None] | None = None,
    ) -> None:
        known = {} if prefixes is None else {**STANDARD_PREFIXES, **prefixes}
        usable = [(name, iri) for name, iri in known.items() if is_safe_prefix(name)]
        self._prefixes = sorted(usable, key=lambda pair: (-len(pair[1]), len(pair[0])))
        self._write = write
        self._prefixed: dict[str, str] = {}

    def of(self, iri: str, syntax: Format = Format.MANCHESTER) -> str:
        if self._write is not None and (written := self._write(iri)):
            return written
        name = self._prefixed.get(iri)
        if name is None:
            name = self._prefixed[iri] = self._with_prefix(iri)
        if syntax is Format.MANCHESTER and name[0] == ":" and is_bare_name(name[1:]):
            return name if name[1:] in BARE_CLASSES else name[1:]
        return name

    def of_anonymous(self, individual: AnonymousIndividual) -> str:
        return "_:" + _NOT_IN_BLANK_NODE.sub(lambda bad: f"_{ord(bad[0]):x}", individual.label)

    def _with_prefix(self, iri: str) -> str:
        for name, namespace in self._prefixes:
            if iri.startswith(namespace) and _SAFE_LOCAL.fullmatch(iri, len(namespace)):
                return f"{name}:{iri[len(namespace) :]}"
        return full_iri(iri)


FULL_IRIS = Names()


def full_iri(iri: str) -> str:
    """Characters that no IRI may hold, and no syntax can write, are percent-encoded."""
    return "<" + _NOT_IN_IRI.sub(lambda bad: f"%{ord(bad[0]):02X}", iri) + ">"


def is_safe_prefix(name: str) -> bool:
    return _SAFE_PREFIX.fullmatch(name) is not None


def is_bare_name(word: str) -> bool:
    """Whether Manchester syntax reads the word as a name, wherever it stands."""
    is_word = _SAFE_LOCAL.fullmatch(word) is not None and not word[0].isdigit()
    return is_word and word.lower() not in RESERVED_WORDS and word not in SPECIAL_FLOATS


def quote_label(label: str) -> str:
    """A label as Protégé shows it: on one line, and in quotes unless it is one plain word."""
    if is_bare_name(label):
        return label
    return "'" + re.sub(r"(['\\])", r"\\\1", re.sub(r"[\r\n]+", " ", label)) + "'"
