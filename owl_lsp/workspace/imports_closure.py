"""The axioms of a project's files taken together, and what those files may ask about names."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterable, Mapping
from itertools import takewhile

from owl_lsp.model.axioms import Axiom
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.source import Delta
from owl_lsp.workspace.indexes import IndexedAxioms, label_texts, logical_among, occurrences

_MOST_RECENT_CHANGES = 500

_Kinds = Mapping[str, frozenset[type[Entity]]]


class ImportsClosure:
    """The axioms of all the files of a project.

    Mappings are held apart, because they take their kinds from the ontologies alone.
    """

    def __init__(self) -> None:
        self.ontologies = IndexedAxioms()
        self.mappings = IndexedAxioms()
        self.version = 0
        self._recent: deque[tuple[int, Axiom]] = deque(maxlen=_MOST_RECENT_CHANGES)
        """The latest axioms that a file added or removed, each with the version before that."""
        self._logical_count: int | None = None
        self._untaken: dict[Axiom, bool] | None = None

    def __contains__(self, axiom: object) -> bool:
        return axiom in self.ontologies.counts or axiom in self.mappings.counts

    @property
    def logical_count(self) -> int:
        if self._logical_count is None:
            self._logical_count = _count_logical(self.all_axioms())
        return self._logical_count

    def all_axioms(self) -> list[Axiom]:
        return [*self.ontologies.counts, *self.only_in_mappings()]

    def only_in_mappings(self) -> list[Axiom]:
        return [axiom for axiom in self.mappings.counts if axiom not in self.ontologies.counts]

    def apply(self, delta: Delta, *, from_mappings: bool) -> None:
        for changed in delta:
            self._recent.extend((self.version, each) for each in changed[-_MOST_RECENT_CHANGES:])
        own, other = self.ontologies, self.mappings
        if from_mappings:
            own, other = other, own
        added, removed = own.apply(delta)
        if other.counts:
            added = [axiom for axiom in added if axiom not in other.counts]
            removed = [axiom for axiom in removed if axiom not in other.counts]
        if self._logical_count is not None:
            self._logical_count += _count_logical(added) - _count_logical(removed)
        if self._untaken is not None:
            for axioms, is_added in (added, True), (removed, False):
                for axiom in axioms:
                    if self._untaken.pop(axiom, None) is None:
                        self._untaken[axiom] = is_added

    def changes_since(self, version: int) -> list[Axiom] | None:
        recent = takewhile(lambda each: each[0] >= version, reversed(self._recent))
        changed = [axiom for _, axiom in recent]
        return changed if len(changed) < _MOST_RECENT_CHANGES else None

    def take_changes(self) -> Delta:
        untaken, self._untaken = self._untaken, {}
        if untaken is None:
            return Delta(self.all_axioms(), [])
        return Delta(
            [axiom for axiom, is_added in untaken.items() if is_added],
            [axiom for axiom, is_added in untaken.items() if not is_added],
        )


class Names:
    """A `NameContext` that remembers its answers, to tell which of them an edit made wrong.

    A file that is in several projects is parsed once, and sees the names of them all.
    """

    def __init__(self, *, uses_count: bool) -> None:
        self.closures: list[ImportsClosure] = []
        self._uses_count = uses_count
        self._kinds: dict[str, frozenset[type[Entity]]] = {}
        self._used_kinds: dict[str, frozenset[type[Entity]]] = {}
        self._labelled: dict[str, str | None] = {}

    def kinds(self, iri: str) -> Collection[type[Entity]]:
        if iri not in self._kinds:
            self._kinds[iri] = self._find_kinds(iri)
        return self._kinds[iri]

    def kinds_by_use(self, iri: str) -> Collection[type[Entity]]:
        if iri not in self._used_kinds:
            self._used_kinds[iri] = self._find_used_kinds(iri)
        return self._used_kinds[iri]

    def iri_of_label(self, label: str) -> str | None:
        if label not in self._labelled:
            self._labelled[label] = self._find_labelled(label)
        return self._labelled[label]

    def label(self, iri: str) -> str | None:
        return next(filter(None, (each.ontologies.label(iri) for each in self.closures)), None)

    def copy(self) -> Names:
        """The same answers, but in no closure."""
        other = Names(uses_count=self._uses_count)
        other._kinds, other._labelled = dict(self._kinds), dict(self._labelled)
        other._used_kinds = dict(self._used_kinds)
        return other

    @property
    def answers(self) -> tuple[_Kinds, _Kinds, Mapping[str, str | None]]:
        """All that `kinds`, `kinds_by_use` and `iri_of_label` have said."""
        return self._kinds, self._used_kinds, self._labelled

    @property
    def was_asked(self) -> bool:
        return bool(self._kinds or self._used_kinds or self._labelled)

    def refresh(self, suspects: Collection[str] | None) -> set[str]:
        """The IRIs and labels whose answers changed, among the suspects or else among all."""
        changed = set()
        for iri in self._kinds if suspects is None else self._kinds.keys() & suspects:
            if (kinds := self._find_kinds(iri)) != self._kinds[iri]:
                self._kinds[iri] = kinds
                changed.add(iri)
        for iri in self._used_kinds if suspects is None else self._used_kinds.keys() & suspects:
            if (kinds := self._find_used_kinds(iri)) != self._used_kinds[iri]:
                self._used_kinds[iri] = kinds
                changed.add(iri)
        for label in self._labelled if suspects is None else self._labelled.keys() & suspects:
            if (labelled := self._find_labelled(label)) != self._labelled[label]:
                self._labelled[label] = labelled
                changed.add(label)
        return changed

    def _find_kinds(self, iri: str) -> frozenset[type[Entity]]:
        parts = [closure.ontologies for closure in self.closures]
        entities = [entity for part in parts for entity in part.declarations.named(iri)]
        if not entities and self._uses_count:
            entities = [entity for part in parts for entity in part.uses.named(iri)]
        kinds = frozenset(map(type, entities))
        return _SHARED.setdefault(kinds, kinds)

    def _find_used_kinds(self, iri: str) -> frozenset[type[Entity]]:
        return frozenset(k for each in self.closures for k in each.ontologies.kinds_by_use(iri))

    def _find_labelled(self, label: str) -> str | None:
        iris = {iri for closure in self.closures for iri in closure.ontologies.iris_labelled(label)}
        return iris.pop() if len(iris) == 1 else None


def names_in(delta: Delta) -> set[str]:
    """The IRIs and labels about which a change can have altered an answer."""
    axioms = [*delta.added, *delta.removed]
    return {entity.iri for entity in occurrences(axioms)} | {
        text for text, _ in label_texts(axioms)
    }


_SHARED: dict[frozenset[type[Entity]], frozenset[type[Entity]]] = {}


def _count_logical(axioms: Iterable[Axiom]) -> int:
    return len(logical_among(axioms))
