"""Quick fixes for an entity or a prefix that is not declared."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.ide.editing.names import text_of
from owl_lsp.ide.presentation.views import Action
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.lints.quality import DEFAULT_CODES, PROFILE_CODES
from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.model.vocabulary import local_name
from owl_lsp.syntax.editable import CompletionContext, EditableSource
from owl_lsp.syntax.source import TextEdit
from owl_lsp.workspace.names import without_leading_zeros
from owl_lsp.workspace.project import Project

_WELL_KNOWN_PREFIXES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "obo": "http://purl.obolibrary.org/obo/",
    "oboInOwl": "http://www.geneontology.org/formats/oboInOwl#",
    "prov": "http://www.w3.org/ns/prov#",
    "schema": "https://schema.org/",
    "skos": "http://www.w3.org/2004/02/skos/core#",
}
_MOST_NAMESPACES = 3
_IDENTIFIER = re.compile(r"[A-Za-z]\w*:[0-9]+")


def name_fixes(
    project: Project, index: NameIndex, diagnostic: Diagnostic, languages: Sequence[str] = ()
) -> list[Action]:
    source = project.editable_source(diagnostic.location.uri)
    if source is None or source.is_mapping:
        return []
    if diagnostic.code == "undeclared-entity" and (entity := diagnostic.entity):
        respellings = _respellings(project, source, entity, index.similar(entity), languages)
        return [*respellings, *_declaring(source, entity)]
    if diagnostic.code == "syntax":
        expansions = list(_expanding_identifier(project, index, source, diagnostic, languages))
        return expansions or list(_declaring_prefix(project, index, source, diagnostic))
    if diagnostic.code in (*DEFAULT_CODES, *PROFILE_CODES):
        from owl_lsp.ide.lints.quality_fixes import quality_fixes

        return quality_fixes(project, diagnostic)
    return []


def _respellings(
    project: Project,
    source: EditableSource,
    slip: Entity,
    candidates: Sequence[Entity],
    languages: Sequence[str],
) -> Iterator[Action]:
    for meant in candidates:
        if edits := source.replacement_edits(slip.iri, meant.iri):
            label = project.label(meant.iri, languages)
            title = f"Did you mean {source.spelling(meant.iri)}{f' ({label})' if label else ''}?"
            yield Action(title, {source.uri: edits})


def _declaring(source: EditableSource, entity: Entity) -> Iterator[Action]:
    if edits := source.addition_edits(Declaration(entity)):
        title = f"Declare the {KIND_NAMES[type(entity)]} {local_name(entity.iri)}"
        yield Action(title, {source.uri: edits})


def _expanding_identifier(
    project: Project,
    index: NameIndex,
    source: EditableSource,
    diagnostic: Diagnostic,
    languages: Sequence[str],
) -> Iterator[Action]:
    """For `CL:0000540` in a file that has no such prefix, and means `obo:CL_0000540`."""
    span = diagnostic.location.span
    written = text_of(source, span)
    if span.start.line != span.end.line or not _IDENTIFIER.fullmatch(written):
        return
    number = without_leading_zeros(written.replace(":", "_"))
    for entity in index.search(written, [Entity], 1):
        if without_leading_zeros(local_name(entity.iri)) != number:
            return
        text, label = source.spelling(entity.iri), project.label(entity.iri, languages)
        edits = source.completion_edits(entity, CompletionContext(span, written))
        title = f"Write {text}{f' ({label})' if label else ''}"
        yield Action(title, {source.uri: [TextEdit(span, text), *edits]}, True)


def _declaring_prefix(
    project: Project, index: NameIndex, source: EditableSource, diagnostic: Diagnostic
) -> Iterator[Action]:
    problem = next((p for p in source.problems if p.location == diagnostic.location), None)
    prefix = source.missing_prefix(problem) if problem else None
    if prefix is None:
        return
    local = text_of(source, diagnostic.location.span).rpartition(":")[2]
    namesakes = index.search(local, [Entity], 20) if local else ()
    # Another file's default prefix says nothing about this one's.
    namespaces = [each.prefixes.get(prefix) for each in project.sources.values() if prefix]
    namespaces += [_WELL_KNOWN_PREFIXES.get(prefix)]
    namespaces += [e.iri.removesuffix(local) for e in namesakes if local_name(e.iri) == local]
    base = source.ontology_iri or "http://example.org/ontology"
    invented = f"http://example.org/{prefix}#" if prefix else base + "#" * (base[-1] not in "#/")
    known = list(dict.fromkeys(filter(None, namespaces)))[:_MOST_NAMESPACES]
    for namespace in known or [invented]:
        if edit := source.prefix_edit(prefix, namespace):
            title = f"Declare the prefix {prefix}: as <{namespace}>"
            yield Action(title, {source.uri: [edit]}, len(known) == 1)
