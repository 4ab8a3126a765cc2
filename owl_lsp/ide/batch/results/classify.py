"""The inferred hierarchies of one file."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from owl_lsp.ide.batch.job import Job
from owl_lsp.ide.inferences.wording import why_incomplete
from owl_lsp.model import vocabulary
from owl_lsp.model.expressions import Class, DataProperty, Entity, NamedIndividual, ObjectProperty
from owl_lsp.reasoning.taxonomy.taxonomy import Taxonomy

_BOTTOMS: dict[type, Entity] = {
    Class: vocabulary.NOTHING,
    ObjectProperty: vocabulary.BOTTOM_OBJECT_PROPERTY,
    DataProperty: vocabulary.BOTTOM_DATA_PROPERTY,
}


@dataclass(frozen=True)
class Classified:
    """A class or a property with its direct parents. The top entity is never among those.

    An unsatisfiable one has no parents, and the bottom entity as its only equivalent.
    """

    iri: str
    parents: list[str]
    equivalents: list[str]


@dataclass(frozen=True)
class Realized:
    """An individual with its most specific types."""

    iri: str
    types: list[str]


@dataclass(frozen=True)
class ClassifyResult:
    """The JSON of `classify`. Every list is sorted by IRI, and empty if `consistent` is False."""

    file: str
    complete: bool
    classes: list[Classified]
    consistent: bool | None
    object_properties: list[Classified]
    data_properties: list[Classified]
    individuals: list[Realized]
    undecided: list[str]
    reason: str | None

    @staticmethod
    def of(job: Job, taxonomy: Taxonomy) -> ClassifyResult:
        by_kind: dict[type, list[Entity]] = {kind: [] for kind in (*_BOTTOMS, NamedIndividual)}
        for entity in sorted(taxonomy.subsumers, key=lambda each: each.iri):
            if entity is not vocabulary.THING:
                by_kind[type(entity)].append(entity)
        classes, object_properties, data_properties = (
            [_classified(each, taxonomy) for each in by_kind[kind]] for kind in _BOTTOMS
        )
        return ClassifyResult(
            job.file,
            taxonomy.complete,
            classes,
            taxonomy.consistent,
            object_properties,
            data_properties,
            [
                Realized(each.iri, _iris(taxonomy.parents(each)))
                for each in by_kind[NamedIndividual]
            ],
            _iris(taxonomy.undecided),
            why_incomplete(taxonomy, job.analysis.context) or None,
        )


def _classified(entity: Entity, taxonomy: Taxonomy) -> Classified:
    if taxonomy.is_unsatisfiable(entity):
        return Classified(entity.iri, [], [_BOTTOMS[type(entity)].iri])
    return Classified(
        entity.iri, _iris(taxonomy.parents(entity)), _iris(taxonomy.equivalents(entity))
    )


def _iris(entities: Iterable[Entity]) -> list[str]:
    return sorted([each.iri for each in entities])
