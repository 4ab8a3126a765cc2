"""Checks of labels, definitions and deprecated terms, kept up to date across edits.

They follow the meaning of the checks of the same names in ROBOT's report.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import IRI, AnnotationProperty, Entity, Literal, signature
from owl_lsp.model.structure import sort_key
from owl_lsp.model.vocabulary import DEPRECATED, LABEL, RESERVED_NAMESPACES, THING
from owl_lsp.workspace.indexes import Groups, logical_among, occurrences

_OBO = "http://purl.obolibrary.org/obo/"
_OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
_DEFINITIONS = AnnotationProperty(_OBO + "IAO_0000115"), AnnotationProperty(_OBO + "IAO_0000600")
_SYNONYMS = (
    AnnotationProperty(_OBO_IN_OWL + "hasExactSynonym"),
    AnnotationProperty(_OBO + "IAO_0000118"),
)
_PARENTS_OF_THE_DEPRECATED = {
    THING.iri,
    _OBO_IN_OWL + "ObsoleteClass",
    _OBO_IN_OWL + "ObsoleteProperty",
}
_SUBSET = AnnotationProperty(_OBO_IN_OWL + "SubsetProperty")
_ROLES = {
    LABEL: LABEL,
    **dict.fromkeys(_DEFINITIONS, _DEFINITIONS[0]),
    **dict.fromkeys(_SYNONYMS, _SYNONYMS[0]),
}
"""For each property whose values are compared, the one that stands for its kind."""
_INCLUSIONS = (
    ax.SubClassOf,
    ax.SubObjectPropertyOf,
    ax.SubDataPropertyOf,
    ax.SubAnnotationPropertyOf,
)
_SYMMETRIC = (
    *(ax.EquivalentClasses, ax.EquivalentObjectProperties, ax.EquivalentDataProperties),
    *(ax.DisjointClasses, ax.InverseObjectProperties, ax.SameIndividual, ax.DifferentIndividuals),
)

DEFAULT_CODES = ("deprecated-reference", "duplicate-label")
PROFILE_CODES = (
    "multiple-labels",
    "missing-label",
    "missing-definition",
    "duplicate-definition",
    "label-whitespace",
    "duplicate-label-synonym",
)


class Flaw(NamedTuple):
    """A problem of quality, whichever file it is in."""

    code: str
    iri: str
    """The term that it is about."""
    axioms: Sequence[ax.Axiom]
    """The one at fault; or, where something is missing, those that describe the term."""
    others: Sequence[ax.AnnotationAssertion] = ()
    """What it repeats; or, where a definition is missing, the term's labels."""


class QualityChecks:
    """The flaws of a set of axioms.

    Invariant: `update` is told of every change, and costs time in proportion to that change,
    unless it deprecates a term or takes that back.
    """

    def __init__(self, logical_axioms: Callable[[], Iterable[ax.Axiom]], *, is_full: bool) -> None:
        """Without `is_full` it looks only for what `DEFAULT_CODES` name, which is far less work."""
        self.is_full = is_full
        self._logical_axioms = logical_axioms
        self._about: Groups[str, ax.Axiom] = Groups()
        self._by_value: Groups[tuple[AnnotationProperty, Literal], ax.AnnotationAssertion] = (
            Groups()
        )
        self._is_new = True
        self._unindexed: list[ax.Axiom] = []
        self._deprecated: set[str] = set()
        self._references: dict[ax.Axiom, list[Flaw]] = {}
        self._flaws: dict[str, list[Flaw]] = {}

    def flaws(self) -> list[Flaw]:
        return [
            f for table in (self._references, self._flaws) for own in table.values() for f in own
        ]

    def update(self, added: Sequence[ax.Axiom], removed: Sequence[ax.Axiom]) -> None:
        is_first, self._is_new = self._is_new, False
        if is_first and not self.is_full and not removed:
            self._start(added)
            return
        if self._unindexed and (added or removed):
            self._index(self._unindexed)
            self._unindexed = []
        about = [list(self._subjects(axioms)) for axioms in (added, removed)]
        values = [list(self._values(axiom for _, axiom in each)) for each in about]
        self._about.add(about[0])
        self._about.remove(about[1])
        self._by_value.add(values[0])
        self._by_value.remove(values[1])
        touched = {iri for each in about for iri, _ in each}
        marked = {iri for each in about for iri, axiom in each if axiom.fields[0] is DEPRECATED}
        flipped = {iri for iri in marked if self._is_deprecated(iri) != (iri in self._deprecated)}
        self._deprecated ^= flipped
        if not is_first:
            flipped_values = self._values(a for iri in flipped for a in self._about[iri])
            for (_, value), _ in (*values[0], *values[1], *flipped_values):
                sharing = (a for role in _ROLES for a in self._by_value[role, value])
                touched.update(each.subject.fields[0] for each in sharing)
        for iri in touched:
            self._flaws.pop(iri, None)
            if found := list(self._check(iri)):
                self._flaws[iri] = found
        for axiom in list(self._references) if flipped else removed:
            self._references.pop(axiom, None)
        if self._deprecated:
            self._find_references(self._logical_axioms() if flipped and not is_first else added)

    def _start(self, axioms: Sequence[ax.Axiom]) -> None:
        """Indexes only the repeated labels and the deprecations, until a change needs the rest."""
        assertions = [axiom for _, axiom in self._subjects(axioms)]
        seen: dict[Literal, bool] = {}
        for axiom in assertions:
            seen[axiom.fields[2]] = axiom.fields[2] in seen
        suspects: list[ax.Axiom] = []
        for axiom in assertions:
            is_suspect = seen[axiom.fields[2]] or axiom.fields[0] is DEPRECATED
            (suspects if is_suspect else self._unindexed).append(axiom)
        self._index(suspects)
        touched = dict.fromkeys([axiom.fields[1].iri for axiom in suspects])
        self._deprecated = set(filter(self._is_deprecated, touched))
        self._flaws = {iri: found for iri in touched if (found := list(self._check(iri)))}
        if self._deprecated:
            self._find_references(axioms)

    def _index(self, assertions: list[ax.Axiom]) -> None:
        self._about.add(self._subjects(assertions))
        self._by_value.add(self._values(assertions))

    def _subjects(self, axioms: Iterable[ax.Axiom]) -> Iterator[tuple[str, ax.Axiom]]:
        is_full = self.is_full
        for axiom in axioms:
            if type(axiom) is ax.AnnotationAssertion:
                property, subject, _ = axiom.fields
                if (is_full or property is LABEL or property is DEPRECATED) and type(
                    subject
                ) is IRI:
                    yield subject.fields[0], axiom
            elif is_full and (described := _described(axiom)):
                yield described.iri, axiom

    def _values(
        self, axioms: Iterable[ax.Axiom]
    ) -> Iterator[tuple[tuple[AnnotationProperty, Literal], ax.AnnotationAssertion]]:
        for axiom in axioms:
            if type(axiom) is ax.AnnotationAssertion:
                property, _, value = axiom.fields
                if property in _ROLES and type(value) is Literal and value.fields[0]:
                    yield (_ROLES[property], value), axiom

    def _is_deprecated(self, iri: str) -> bool:
        values = (each.fields[2] for each in self._about[iri] if each.fields[0] is DEPRECATED)
        return any(isinstance(each, Literal) and each.lexical in ("true", "1") for each in values)

    def _check(self, iri: str) -> Iterator[Flaw]:
        own, is_live = self._about[iri], iri not in self._deprecated
        labels: dict[str, list[ax.AnnotationAssertion]] = {}
        is_defined = False
        for (role, value), axiom in self._values(own):
            if role is LABEL:
                labels.setdefault(value.language, []).append(axiom)
                if others := self._sharing(LABEL, value, axiom, deprecated_too=is_live):
                    yield Flaw("duplicate-label", iri, [axiom], others)
                if self.is_full and value.lexical != tidied(value.lexical):
                    yield Flaw("label-whitespace", iri, [axiom])
            elif role is _DEFINITIONS[0]:
                is_defined = True
                others = self._sharing(role, value, axiom)
                if is_live and (others := [e for e in others if e.property is axiom.property]):
                    yield Flaw("duplicate-definition", iri, [axiom], others)
            elif is_live and (others := self._sharing(LABEL, value, None)):
                yield Flaw("duplicate-label-synonym", iri, [axiom], others)
        if not (self.is_full and is_live and own) or iri.startswith(RESERVED_NAMESPACES):
            return
        for group in (each for each in labels.values() if len(each) > 1):
            for axiom in group:
                yield Flaw(
                    "multiple-labels", iri, [axiom], _sorted(e for e in group if e is not axiom)
                )
        if ax.SubAnnotationPropertyOf(AnnotationProperty(iri), _SUBSET) not in own:
            if not labels:
                yield Flaw("missing-label", iri, tuple(own))
            if not is_defined:
                yield Flaw(
                    "missing-definition", iri, tuple(own), [e for g in labels.values() for e in g]
                )

    def _sharing(
        self,
        role: AnnotationProperty,
        value: Literal,
        own: ax.AnnotationAssertion | None,
        *,
        deprecated_too: bool = False,
    ) -> list[ax.AnnotationAssertion]:
        """The assertions of this value that are not about the subject of `own`."""
        group = self._by_value[role, value]
        if not group or (own and len(group) == 1):
            return []
        others: list[ax.AnnotationAssertion] = []
        for each in group:
            is_counted = deprecated_too or each.subject.fields[0] not in self._deprecated
            if is_counted and not (own and each.subject is own.subject):
                others.append(each)
            if len(others) == _MOST_OTHERS:
                break
        return _sorted(others)

    def _find_references(self, axioms: Iterable[ax.Axiom]) -> None:
        logical = logical_among(axioms)
        # Walking many axioms at once is far quicker, and nearly all batches are clean.
        for start in range(0, len(logical), _BATCH):
            batch = logical[start : start + _BATCH]
            if self._deprecated.isdisjoint([each.fields[0] for each in occurrences(batch)]):
                continue
            for axiom in batch:
                iris = [each.iri for each in signature(axiom)]
                is_parked = isinstance(axiom, _INCLUSIONS) and len(iris) == 2
                if not (is_parked and iris[1] in _PARENTS_OF_THE_DEPRECATED):
                    named = dict.fromkeys(iri for iri in iris if iri in self._deprecated)
                    if flaws := [Flaw("deprecated-reference", iri, [axiom]) for iri in named]:
                        self._references[axiom] = flaws


_BATCH = 64
_MOST_OTHERS = 20


def tidied(label: str) -> str:
    """Without white space at either end, and with one plain space between words."""
    return " ".join(label.split())


def _sorted(axioms: Iterable[ax.AnnotationAssertion]) -> list[ax.AnnotationAssertion]:
    return sorted(axioms, key=sort_key)


def _described(axiom: ax.Axiom) -> Entity | None:
    """The term that an axiom says more of than its kind, or what it is the same as or is not."""
    if isinstance(axiom, (*_SYMMETRIC, ax.Declaration, ax.ClassAssertion, ax.DLSafeRule)):
        return None
    if isinstance(axiom, ax.ObjectPropertyCharacteristic | ax.FunctionalDataProperty):
        return None
    subject = axiom.fields[1 if isinstance(axiom, ax.Assertion) else 0]
    return subject if isinstance(subject, Entity) else None
