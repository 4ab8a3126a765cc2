"""The name under the cursor, and what the annotations of an ontology say about it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owl_lsp.model.axioms import SubAnnotationPropertyOf
from owl_lsp.model.expressions import AnnotationProperty, Entity, Literal
from owl_lsp.model.vocabulary import COMMENT, DEPRECATED
from owl_lsp.syntax.source import Name, Position, Source, Span
from owl_lsp.workspace.project import Project

_OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
_SYNONYM_PROPERTIES = (
    _OBO_IN_OWL + "hasExactSynonym",
    "http://www.w3.org/2004/02/skos/core#altLabel",
    "http://purl.obolibrary.org/obo/IAO_0000118",
    *(f"{_OBO_IN_OWL}has{scope}Synonym" for scope in ("Narrow", "Broad", "Related", "")),
)
_DEFINITION_PROPERTIES = (
    "http://purl.obolibrary.org/obo/IAO_0000115",
    "http://www.w3.org/2004/02/skos/core#definition",
    "http://purl.org/dc/terms/description",
    "http://purl.org/dc/elements/1.1/description",
    COMMENT.iri,
)


def entities_of(project: Project, name: Name) -> list[Entity]:
    """Several where a punned IRI stands for no kind in particular."""
    return [name.kind(name.iri)] if name.kind else project.entities(name.iri)


def is_deprecated(project: Project, iri: str) -> bool:
    return any(
        each.property is DEPRECATED
        and isinstance(each.value, Literal)
        and each.value.lexical in ("true", "1")
        for each in project.annotations(iri)
    )


def definition_of(project: Project, iri: str, languages: Sequence[str] = ()) -> str | None:
    """In words. A definition is better than a description, and that better than a comment."""
    wanted = [tag.lower().partition("-")[0] for tag in languages or project.config.languages]
    wanted += ["", "en"]
    ranked = [
        (
            wanted.index(tag)
            if (tag := value.language.partition("-")[0]) in wanted
            else len(wanted),
            rank,
            value.lexical,
        )
        for each in project.annotations(iri)
        if isinstance(value := each.value, Literal)
        for rank in _ranks_as_definition(project, each.property)
    ]
    return min(ranked)[-1] if ranked else None


def _ranks_as_definition(project: Project, used: AnnotationProperty) -> Iterator[float]:
    """A direct subproperty comes just after the property itself."""
    for rank, iri in enumerate(_DEFINITION_PROPERTIES):
        if used.iri == iri:
            yield rank
        elif project.states(SubAnnotationPropertyOf(used, AnnotationProperty(iri))):
            yield rank + 0.5


def synonyms_of(project: Project, iri: str) -> list[str]:
    """Exact ones first, and then in alphabetical order."""
    ranked = sorted(
        (_SYNONYM_PROPERTIES.index(each.property.iri), value.lexical)
        for each in project.annotations(iri)
        if each.property.iri in _SYNONYM_PROPERTIES and isinstance(value := each.value, Literal)
    )
    return list(dict.fromkeys(text for _, text in ranked if text.strip()))


def holds(span: Span, position: Position) -> bool:
    return span.start <= position <= span.end


def text_of(source: Source, span: Span) -> str:
    """For a span within one line."""
    return source.line(span.start.line)[span.start.column : span.end.column]
