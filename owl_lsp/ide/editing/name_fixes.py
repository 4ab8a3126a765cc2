"""Quick fixes for an entity or a prefix that is not declared."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.ide.editing.names import text_of
from owl_lsp.ide.presentation.views import Action
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import Entity
from owl_lsp.model.vocabulary import local_name
from owl_lsp.syntax.edits.addition import add_axiom_edit
from owl_lsp.syntax.render.names import Names
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.text.document import Document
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


def name_fixes(
    project: Project, index: NameIndex, diagnostic: Diagnostic, languages: Sequence[str] = ()
) -> list[Action]:
    document = project.sources.get(diagnostic.location.uri)
    if not isinstance(document, Document) or not document.editable:
        return []
    if diagnostic.code == "undeclared-entity" and (entity := diagnostic.entity):
        fixes = [
            _respelling(project, document, entity, e, languages) for e in index.similar(entity)
        ]
        return [*fixes, _declaring(document, entity)]
    if diagnostic.code == "syntax":
        return list(_declaring_prefix(project, index, document, diagnostic))
    return []


def _respelling(
    project: Project, document: Document, slip: Entity, meant: Entity, languages: Sequence[str]
) -> Action:
    written = Names(document.prefixes).of(meant.iri, document.syntax)
    label = project.label(meant.iri, languages)
    title = f"Did you mean {written}{f' ({label})' if label else ''}?"
    edits = [TextEdit(span, written) for span in document.mentions(slip.iri)]
    return Action(title, {document.uri: edits})


def _declaring(document: Document, entity: Entity) -> Action:
    title = f"Declare the {KIND_NAMES[type(entity)]} {local_name(entity.iri)}"
    return Action(title, {document.uri: [add_axiom_edit(document, Declaration(entity))]})


def _declaring_prefix(
    project: Project, index: NameIndex, document: Document, diagnostic: Diagnostic
) -> Iterator[Action]:
    problem = next((p for p in document.problems if p.location == diagnostic.location), None)
    prefix = document.missing_prefix(problem) if problem else None
    if prefix is None:
        return
    local = text_of(document, diagnostic.location.span).rpartition(":")[2]
    namesakes = index.search(local, [Entity], 20) if local else ()
    # Another file's default prefix says nothing about this one's.
    namespaces = [source.prefixes.get(prefix) for source in project.sources.values() if prefix]
    namespaces += [_WELL_KNOWN_PREFIXES.get(prefix)]
    namespaces += [e.iri.removesuffix(local) for e in namesakes if local_name(e.iri) == local]
    base = document.ontology_iri or "http://example.org/ontology"
    invented = f"http://example.org/{prefix}#" if prefix else base + "#" * (base[-1] not in "#/")
    known = list(dict.fromkeys(filter(None, namespaces)))[:_MOST_NAMESPACES]
    for namespace in known or [invented]:
        edits = {document.uri: [document.prefix_edit(prefix, namespace)]}
        yield Action(f"Declare the prefix {prefix}: as <{namespace}>", edits, len(known) == 1)
