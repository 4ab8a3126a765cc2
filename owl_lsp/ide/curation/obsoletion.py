"""Makes a term obsolete by the OBO convention, and points its uses to its replacement."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from owl_lsp.ide.curation.conventions import OBO, own_annotations
from owl_lsp.ide.curation.errors import CurationError
from owl_lsp.ide.curation.parents import below, stated_parents
from owl_lsp.ide.editing.names import is_deprecated
from owl_lsp.ide.editing.preview import preview
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import T, Term, with_parts
from owl_lsp.model.vocabulary import DEPRECATED, LABEL, RESERVED_NAMESPACES, XSD, local_name
from owl_lsp.syntax.curation.annotations import annotation_edits, label_prefix_edits, with_prefix
from owl_lsp.syntax.curation.draft import Draft
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.source import Source, TextEdit
from owl_lsp.workspace.indexes import LABEL_PROPERTIES
from owl_lsp.workspace.ownership import is_upstream
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris

REPLACED_BY = ex.AnnotationProperty(OBO + "IAO_0100001")
_TRUE = ex.Literal("true", XSD + "boolean", "")
_PREFIX = "obsolete "
_MOST_REPEATS = 8
_SUBSUMPTIONS = (ax.SubClassOf, ax.SubObjectPropertyOf, ax.SubDataPropertyOf)
_CONNECTIVES = (ex.ObjectIntersectionOf, ex.ObjectUnionOf)


class Obsoletion(NamedTuple):
    """The edits that make a term obsolete. `notes` say what they do, and what they leave undone."""

    title: str
    edits: dict[str, list[TextEdit]]
    notes: list[str]
    diff: str


def obsolete(project: Project, entity: ex.Entity, replacement: ex.Entity | None) -> Obsoletion:
    """Changes only the user's own files. Raises `CurationError`."""
    _check(project, entity, replacement)
    home = _home(project, entity)
    using = [a for a in project.axioms_using(entity) if isinstance(a, ax.LogicalAxiom)]
    wanted = [
        change for axiom in using if (change := change_for(project, axiom, entity, replacement))
    ]
    changes = [each for each in wanted if _can_write(project, each)]
    edits = {
        uri: [edit for each in found for edit in each.edits]
        for uri, found in project.edits_for(changes).items()
    }
    draft = Draft(home, project)
    draft.apply(edits.get(home.uri, ()))
    _annotate(project, home, draft, entity, replacement)
    edits[home.uri] = draft.edits()
    title = f"Make {_name(project, entity)} obsolete"
    title += f", replaced by {_name(project, replacement)}" if replacement else ""
    diff = "".join(preview(project.sources[uri], own) for uri, own in sorted(edits.items()))
    return Obsoletion(title, edits, _notes(project, entity, replacement, using, changes), diff)


def _check(project: Project, entity: ex.Entity, replacement: ex.Entity | None) -> None:
    if entity.iri.startswith(RESERVED_NAMESPACES):
        raise CurationError(f"{local_name(entity.iri)} belongs to OWL itself.")
    if is_deprecated(project, entity.iri):
        raise CurationError(f"{_name(project, entity)} is already obsolete.")
    if replacement is entity:
        raise CurationError("A term cannot replace itself.")
    if replacement and type(replacement) is not type(entity):
        kind = KIND_NAMES[type(entity)]
        raise CurationError(f"The replacement must be of the same kind: another {kind}.")
    if replacement and is_deprecated(project, replacement.iri):
        raise CurationError(f"{_name(project, replacement)} is obsolete itself.")


def _home(project: Project, entity: ex.Entity) -> EditableSource:
    """The file that labels the entity, or else declares it."""
    labels = [a for a in project.annotations(entity.iri) if a.property in LABEL_PROPERTIES]
    marks: Sequence[ax.Axiom] = labels or [ax.Declaration(entity)]
    homes = [s for s in project.sources.values() if any(each in s.axioms for each in marks)]
    for source in homes:
        if _is_own(project, source) and (editable := project.editable_source(source.uri)):
            return editable
    place = f"belongs to {uris.file_name(homes[0].uri)}" if homes else "is declared nowhere"
    raise CurationError(
        f"{_name(project, entity)} {place}, and only your own terms can be retired."
    )


def _is_own(project: Project, source: Source) -> bool:
    return project.is_editable(source.uri) and not is_upstream(project, source.uri)


def _can_write(project: Project, change: ax.Change) -> bool:
    stating = (each for each in project.sources.values() if change.old in each.axioms)
    return all(_is_own(project, s) and not s.is_mapping for s in stating) and project.can_write(
        change
    )


def change_for(
    project: Project, axiom: ax.LogicalAxiom, entity: ex.Entity, replacement: ex.Entity | None
) -> ax.Change | None:
    """None for a use that only the curator can decide on."""
    if _is_about(axiom, entity):
        others = [None if part is entity else part for part in axiom.parts]
        is_wide = axiom._unordered == 0 and sum(part is not None for part in others) > 1
        return ax.Change(axiom, (with_parts(axiom, others),) if is_wide else ())
    child = next(
        (p for p in axiom.parts if isinstance(p, ex.Entity) and axiom is below(p, entity)), None
    )
    if child and replacement in (None, child):
        moved = (
            below(child, each) for each in stated_parents(project, entity) if each is not child
        )
        return ax.Change(axiom, tuple(filter(None, moved)))
    if replacement is None:
        return None
    new = _substituted(axiom, entity, replacement)
    if isinstance(new, _SUBSUMPTIONS) and new.sub is new.sup:
        return ax.Change(axiom)
    if new._unordered is not None and len(set(new.parts)) < len(axiom.parts):
        return None
    # A definition of the replacement must not come to rest on the replacement itself.
    is_circular = isinstance(new, ax.EquivalentClasses) and replacement in axiom.parts
    return None if is_circular else ax.Change(axiom, (new,))


def _is_about(axiom: ax.LogicalAxiom, entity: ex.Entity) -> bool:
    """Whether the axiom describes the entity, and does not merely use it."""
    if axiom._unordered == 0:
        return entity in axiom.parts
    if isinstance(axiom, ax.Assertion):
        return axiom.parts[1] is entity
    if isinstance(axiom, ax.SubObjectPropertyOf) and isinstance(axiom.sub, ex.ObjectPropertyChain):
        return axiom.parts[1] is entity
    return axiom.parts[:1] == (entity,)


def _substituted(term: T, old: Term, new: Term) -> T:
    parts: list[Term | None] = []
    for part in term.parts:
        part = new if part is old else _substituted(part, old, new)
        parts.append(
            part.parts[0] if isinstance(part, _CONNECTIVES) and not part.parts[1:] else part
        )
    return with_parts(term, parts) if parts else term


def _annotate(
    project: Project,
    home: EditableSource,
    draft: Draft,
    entity: ex.Entity,
    replacement: ex.Entity | None,
) -> None:
    def write(edits: list[TextEdit] | None) -> None:
        if edits is None:
            raise failure
        draft.apply(edits)

    failure = CurationError(f"The term cannot be marked obsolete in {uris.file_name(home.uri)}.")
    source, subject, prefix = draft.source, ex.IRI(entity.iri), _label_prefix(home)
    stated = own_annotations(project, home, entity.iri)
    for index, label in enumerate(stated):
        is_label = label.property in LABEL_PROPERTIES and isinstance(label.value, ex.Literal)
        if is_label and not _prefix_of(label):
            stated[index] = with_prefix(label, prefix)
            # In RDF an owl:Axiom repeats the label that it annotates.
            for _ in range(_MOST_REPEATS):
                if label in source.axioms:
                    write(label_prefix_edits(source, entity, label, prefix))
    marks = [ax.AnnotationAssertion(DEPRECATED, subject, _TRUE)]
    if replacement:
        marks.append(ax.AnnotationAssertion(REPLACED_BY, subject, ex.IRI(replacement.iri)))
    for mark in marks:
        write(annotation_edits(source, entity, mark, stated))
        stated.append(mark)
    declaration = ax.Declaration(REPLACED_BY)
    is_known = REPLACED_BY in project.declared or declaration in source.axioms
    if replacement and not is_known and source.format is not Format.OBO:
        write(source.addition_edits(declaration))
    if _errors(source) > _errors(home) or not all(a in source.axioms for a in stated):
        raise failure


def _errors(source: Source) -> int:
    return sum(each.code == "syntax" for each in source.problems)


def _label_prefix(source: Source) -> str:
    """Some projects write it in capitals."""
    labels = (a for a in source.axioms if type(a) is ax.AnnotationAssertion and a.property is LABEL)
    counts = Counter(filter(None, map(_prefix_of, labels)))
    return max(counts, key=counts.__getitem__, default=_PREFIX)


def _prefix_of(label: ax.AnnotationAssertion) -> str:
    start = label.value.lexical[: len(_PREFIX)] if isinstance(label.value, ex.Literal) else ""
    return start if start.lower() == _PREFIX else ""


def _notes(
    project: Project,
    entity: ex.Entity,
    replacement: ex.Entity | None,
    using: Sequence[ax.LogicalAxiom],
    changes: Sequence[ax.Change],
) -> list[str]:
    own = sum(_is_about(each.old, entity) for each in changes)
    notes = [f"It is taken out of {_axioms(own)} of its own."] if own else []
    if uses := len(changes) - own:
        target = _name(project, replacement) if replacement else "its parents"
        notes.append(f"In {_axioms(uses)} it gives way to {target}.")
    changed = {each.old for each in changes}
    for axiom in (each for each in using if each not in changed):
        uri, span, _, _ = project.occurrences_of(axiom)[0]
        place = uris.file_name(uri) + (f":{span.start.line + 1}" if span else "")
        notes.append(f"Still used at {place}: {project.sources[uri].axiom_text(axiom)}")
    return notes


def _axioms(count: int) -> str:
    return "1 axiom" if count == 1 else f"{count:,} axioms"


def _name(project: Project, entity: ex.Entity) -> str:
    return f"'{project.label(entity.iri) or local_name(entity.iri)}'"
