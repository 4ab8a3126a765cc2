"""How a file describes its terms, as far as a new term should follow it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TypeVar

from owl_lsp.ide.editing.names import is_deprecated
from owl_lsp.model.axioms import AnnotationAssertion, Declaration
from owl_lsp.model.expressions import IRI, AnnotationProperty, Entity, Literal
from owl_lsp.model.vocabulary import COMMENT, LABEL, RESERVED_NAMESPACES, XSD_STRING, local_name
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.source import Source
from owl_lsp.workspace.indexes import LABEL_PROPERTIES
from owl_lsp.workspace.project import Project

OBO = "http://purl.obolibrary.org/obo/"
_OBO_DEFINITION = AnnotationProperty(OBO + "IAO_0000115")
_NAMESPACE = AnnotationProperty("http://www.geneontology.org/formats/oboInOwl#hasOBONamespace")
_SAMPLED = 200
_SHARE_OF_ALL = 0.9
_FEWEST_FOR_A_HABIT = 5

T = TypeVar("T")


def own_annotations(project: Project, source: Source, iri: str) -> list[AnnotationAssertion]:
    return [each for each in project.annotations(iri) if each in source.axioms]


def described_entities(project: Project, source: Source) -> list[Entity]:
    """Those that the file declares and annotates. Tools also declare what is only imported."""
    declared = [each.entity for each in source.axioms if isinstance(each, Declaration)]
    terms = [
        each
        for each in declared
        if not isinstance(each, AnnotationProperty) and not each.iri.startswith(RESERVED_NAMESPACES)
    ]
    return [each for each in terms if own_annotations(project, source, each.iri)] or terms


class Conventions:
    """The annotations that a file gives its terms. It holds for one version of the project."""

    def __init__(self, project: Project, source: Source, models: Sequence[Entity]) -> None:
        self._project = project
        self._source = source
        sample = models[:: len(models) // _SAMPLED + 1]
        self._models = [each for each in sample if not is_deprecated(project, each.iri)]
        self._stated = [a for m in self._models for a in own_annotations(project, source, m.iri)]
        self._uses = Counter(each.property for each in self._stated)

    def annotations(
        self, entity: Entity, label: str, definition: str, near: Entity | None
    ) -> list[AnnotationAssertion]:
        """Its label and definition, and what all of the file's terms have in common."""
        subject = IRI(entity.iri)
        labelling = _most_used(self._uses, LABEL_PROPERTIES) or LABEL
        pairs = [self._text(labelling, label), self._text(self._defining(entity), definition)]
        shared = Counter((each.property, each.value) for each in self._stated)
        needed = max(_SHARE_OF_ALL * len(self._models), _FEWEST_FOR_A_HABIT)
        inherited = own_annotations(self._project, self._source, near.iri) if near else []
        found = {each.property: each.value for each in inherited if each.property is _NAMESPACE}
        for (annotation, value), count in shared.items():
            if count >= needed and _can_be_copied(annotation):
                found.setdefault(annotation, value)
        stated = [*pairs, *found.items()]
        return [AnnotationAssertion(annotation, subject, value) for annotation, value in stated]

    def _defining(self, entity: Entity) -> AnnotationProperty:
        def name(annotation: AnnotationProperty) -> str:
            return (self._project.label(annotation.iri) or local_name(annotation.iri)).lower()

        defining = [
            each
            for each in self._uses
            if each is _OBO_DEFINITION or name(each).endswith(("definition", "elucidation"))
        ]
        if self._source.format is Format.OBO or (not defining and entity.iri.startswith(OBO)):
            return _OBO_DEFINITION
        describing = [each for each in self._uses if name(each) == "description"]
        return _most_used(self._uses, defining or describing) or COMMENT

    def _text(
        self, annotation: AnnotationProperty, text: str
    ) -> tuple[AnnotationProperty, Literal]:
        """With the language, or the datatype, that most such annotations have."""
        values = [each.value for each in self._stated if each.property is annotation]
        forms = Counter(each.fields[1:] for each in values if isinstance(each, Literal))
        datatype, language = _most_used(forms, list(forms)) or (XSD_STRING, "")
        return annotation, Literal(text, datatype, language)


def _can_be_copied(annotation: AnnotationProperty) -> bool:
    """Who wrote the other terms, and when, says nothing of a new one."""
    name = local_name(annotation.iri).lower()
    is_history = any(word in name for word in ("creat", "contribut", "date", "author", "modif"))
    is_editor = annotation.iri == OBO + "IAO_0000117"
    return not (is_history or is_editor or "status" in name or name == "iao_0000114")


def _most_used(counts: Counter[T], candidates: Sequence[T]) -> T | None:
    return max((each for each in candidates if counts[each]), key=counts.__getitem__, default=None)
