"""Quick fixes for the quality checks. They take no reasoning."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import cast

from owl_lsp.ide.curation.conventions import own_annotations
from owl_lsp.ide.curation.obsoletion import REPLACED_BY, change_for
from owl_lsp.ide.diagnostics.policy import fingerprint_of
from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.ide.editing.names import is_deprecated
from owl_lsp.ide.lints.quality import subject_of_flaw
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.views import Action
from owl_lsp.lints.quality import tidied
from owl_lsp.model.axioms import AnnotationAssertion, Axiom, Change, LogicalAxiom
from owl_lsp.model.expressions import IRI, Entity, Literal
from owl_lsp.model.vocabulary import LABEL, XSD_STRING, local_name
from owl_lsp.syntax.curation.annotations import annotation_edits
from owl_lsp.syntax.source import Position, Span, TextEdit
from owl_lsp.workspace.names import NameProblem
from owl_lsp.workspace.project import Project

_WORD_BREAK = re.compile(r"[_\s-]+|(?<=[a-z])(?=[A-Z])")
_NUMBERED = re.compile(r"\d{3}")


def quality_fixes(project: Project, diagnostic: Diagnostic) -> list[Action]:
    """None is offered where only the curator knows the right words."""
    code, entity = diagnostic.code, diagnostic.entity
    if entity is None:
        return []
    if code == "missing-label":
        return list(_labelling(project, entity, diagnostic.location.uri))
    is_logical = code == "deprecated-reference"
    for axiom in project.axioms_using(entity) if is_logical else project.annotations(entity.iri):
        if fingerprint_of(code, subject_of_flaw(entity, axiom)) == diagnostic.fingerprint:
            offers = _offers(project, code, entity, axiom)
            return list(filter(None, (_action(project, *each) for each in offers)))
    return []


def _offers(
    project: Project, code: str, entity: Entity, axiom: Axiom
) -> Iterator[tuple[str, Change]]:
    naming = Naming(project)
    if isinstance(axiom, LogicalAxiom):
        changes = {
            change_for(project, axiom, entity, e): e
            for e in (*_replacements(project, entity), None)
        }
        for change, replacement in changes.items():
            if change and change.new:
                stated = " and ".join(map(naming.text, change.new))
                yield (
                    f"Use {naming.name(replacement)} instead"
                    if replacement
                    else f"Change to {stated}",
                    change,
                )
        yield f"Remove {naming.text(axiom)}", Change(axiom)
    elif isinstance(axiom, AnnotationAssertion) and isinstance(value := axiom.value, Literal):
        old = cast("LogicalAxiom", axiom)
        if code == "label-whitespace" and (text := tidied(value.lexical)):
            new = AnnotationAssertion(LABEL, axiom.subject, Literal(text, *value.fields[1:]))
            yield f'Change the label to "{text}"', Change(old, (cast("LogicalAxiom", new),))
        elif code in ("multiple-labels", "duplicate-label-synonym"):
            noun = "label" if axiom.property is LABEL else "synonym"
            yield f'Remove the {noun} "{value.lexical}"', Change(old)


def _replacements(project: Project, entity: Entity) -> Iterator[Entity]:
    """OBO files give a replacement by its identifier, as a string."""
    for each in project.annotations(entity.iri):
        if each.property is REPLACED_BY and isinstance(each.value, IRI | Literal):
            try:
                named = project.resolve_name(each.value.fields[0])
            except NameProblem:
                continue
            yield from (
                e for e in named if type(e) is type(entity) and not is_deprecated(project, e.iri)
            )


def _action(project: Project, title: str, change: Change) -> Action | None:
    if not project.editable(change.old):
        return None
    if not project.can_write(change):
        return _respelling(project, title, change)
    by_file = project.edits_for([change])
    edits = {uri: [edit for each in own for edit in each.edits] for uri, own in by_file.items()}
    return Action(title, edits) if any(edits.values()) else None


def _respelling(project: Project, title: str, change: Change) -> Action | None:
    """A format that cannot restate a label can still have its text changed where it stands."""
    if not (isinstance(change.old, AnnotationAssertion) and change.new):
        return None
    old, new = (each.fields[2].lexical for each in (change.old, *change.new))
    edits: dict[str, list[TextEdit]] = {}
    for uri, span, _, _ in project.occurrences_of(change.old):
        line = span.start.line if span else 0
        column = project.sources[uri].line(line).find(old) if span else -1
        if column < 0:
            return None
        text = Span(Position(line, column), Position(line, column + len(old)))
        edits.setdefault(uri, []).append(TextEdit(text, new))
    return Action(title, edits)


def _labelling(project: Project, entity: Entity, uri: str) -> Iterator[Action]:
    name, source = local_name(entity.iri), project.editable_source(uri)
    if source is None or _NUMBERED.search(name):
        return
    words = (word if word.isupper() else word.lower() for word in _WORD_BREAK.split(name))
    text = tidied(" ".join(words))
    label = AnnotationAssertion(LABEL, IRI(entity.iri), Literal(text, XSD_STRING, ""))
    if edits := annotation_edits(
        source, entity, label, own_annotations(project, source, entity.iri)
    ):
        yield Action(f'Add the label "{text}"', {uri: edits})
