"""Finds the entities that a user means by a name, outside any file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from owl_lsp.model import vocabulary
from owl_lsp.model.expressions import Entity
from owl_lsp.model.vocabulary import STANDARD_PREFIXES, local_name
from owl_lsp.syntax.text.wording import kind_in_words
from owl_lsp.workspace.imports_closure import ImportsClosure

_BUILT_IN = {each.iri: each for each in vars(vocabulary).values() if isinstance(each, Entity)}
_LEADING_ZEROS = re.compile(r"(?<![0-9])0+(?=[0-9]+$)")
_MOST_LISTED = 5


class NameProblem(ValueError):
    """A name or an axiom cannot be understood. The message is meant for the user."""


def entities_named(closure: ImportsClosure, iri: str) -> list[Entity]:
    """Declared or used. Classes come first."""
    found = {*closure.ontologies.uses.named(iri), *closure.mappings.uses.named(iri)}
    if iri in _BUILT_IN:
        found.add(_BUILT_IN[iri])
    return sorted(found, key=lambda entity: _KIND_ORDER[type(entity)])


def without_leading_zeros(name: str) -> str:
    """`CL_540` for `CL_0000540`, so that an identifier with a zero too few or too many matches."""
    return _LEADING_ZEROS.sub("", name)


class NameFinder:
    """Resolves a name or label that the user typed, and refuses one that is ambiguous.

    `prefixes` has the prefixes of each file, with the file that the user named first.
    """

    def __init__(self, closure: ImportsClosure, prefixes: Sequence[Mapping[str, str]]) -> None:
        self._closure = closure
        self._prefixes = [*prefixes, STANDARD_PREFIXES]

    def entities(self, text: str) -> list[Entity]:
        iri = self.find(text.strip())
        if iri is None:
            raise self.unknown(text.strip())
        return entities_named(self._closure, iri)

    def find(self, text: str) -> str | None:
        """The IRI of a known entity, or None. Raises `NameProblem` if there are several."""
        for candidates in self._readings(text):
            known = sorted({iri for iri in candidates if entities_named(self._closure, iri)})
            if len(known) > 1:
                listed = ", ".join(f"<{iri}>" for iri in known[:_MOST_LISTED])
                more = f" and {len(known) - _MOST_LISTED} more" if known[_MOST_LISTED:] else ""
                raise NameProblem(f"'{text}' is ambiguous. Write one of {listed}{more}.")
            if known:
                return known[0]
        return None

    def misused(self, used: Entity, known: Entity) -> NameProblem:
        name, kinds = local_name(used.iri), map(kind_in_words, map(type, (known, used)))
        return NameProblem("'{}' is {}, and cannot stand for {}.".format(name, *kinds))

    def unknown(self, text: str) -> NameProblem:
        ontologies = self._closure.ontologies
        written = text.strip("<>'\"")
        wanted = local_name(written).lower()
        names = (*ontologies.uses.by_local_name.keys(), *ontologies.labels_by_text.keys())
        # Comparing with every name of a large ontology would take seconds.
        similar = {
            lowered: name
            for name in names
            if abs(len(name) - len(wanted)) <= 3
            if (lowered := name.lower())[:2] == wanted[:2] or lowered[-3:] == wanted[-3:]
        }
        import difflib

        close = [similar[each] for each in difflib.get_close_matches(wanted, similar, 3, 0.7)]
        number = local_name(re.sub(r"^(\w+):(?=\d+$)", r"\1_", written)).lower()
        number = without_leading_zeros(number)
        numbered = (name for name in names if name[-1:] == number[-1:] and name[-1:].isdigit())
        close = [n for n in numbered if without_leading_zeros(n.lower()) == number] or close
        hint = " Did you mean " + " or ".join(f"'{name}'" for name in close) + "?" if close else ""
        return NameProblem(f"No entity has the name or label '{text}'.{hint}")

    def _readings(self, text: str) -> Iterator[Iterable[str]]:
        """The IRIs that the text may mean, from the most exact reading to the least."""
        if text.startswith("<") and text.endswith(">"):
            yield [text[1:-1]]
            return
        yield [text]
        prefix, colon, rest = text.partition(":")
        if not colon:
            prefix, rest = "", text
        expansions = [each[prefix] + rest for each in self._prefixes if prefix in each]
        if prefix in self._prefixes[0]:
            yield expansions[:1]
        if colon:
            yield expansions
        yield self._with_local_name(text)
        yield self._closure.ontologies.iris_labelled(text)
        if len(text) > 2 and text[0] == text[-1] and text[0] in "'\"":
            yield self._closure.ontologies.iris_labelled(text[1:-1])
        if colon and not expansions:
            # OBO writes CL:0000540 for an IRI that ends in CL_0000540.
            yield self._with_local_name(f"{prefix}_{rest}" if prefix else rest)

    def _with_local_name(self, name: str) -> list[str]:
        parts = self._closure.ontologies, self._closure.mappings
        return [entity.iri for part in parts for entity in part.uses.by_local_name[name]]


_KIND_ORDER = {kind: position for position, kind in enumerate(Entity.__subclasses__())}
