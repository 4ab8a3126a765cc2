"""The findings of the quality checks, for the user's own files."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import Finding, subject_of
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.lints.quality import DEFAULT_CODES, PROFILE_CODES, Flaw
from owl_lsp.model.axioms import AnnotationAssertion, Axiom
from owl_lsp.model.expressions import Entity, NamedIndividual
from owl_lsp.syntax.source import Source
from owl_lsp.workspace.ownership import is_upstream
from owl_lsp.workspace.project import Project

_MISSING = ("missing-label", "missing-definition")


def quality_findings(context: Context) -> Iterator[Finding]:
    policy, project = context.policy, context.project
    codes = set(filter(policy.is_on, (*DEFAULT_CODES, *PROFILE_CODES)))
    if not codes:
        return
    checks = context.quality_checks(is_full=not codes.isdisjoint(PROFILE_CODES))
    flaws = [each for each in checks.flaws() if each.code in codes]
    sources = project.sources.items() if flaws else ()
    own = [each for uri, each in sources if not (each.is_mapping or is_upstream(project, uri))]
    findings = (_finding(project, flaw, own) for flaw in flaws)
    yield from sorted(filter(None, findings), key=lambda each: each.subject)


def subject_of_flaw(entity: Entity, axiom: Axiom) -> str:
    """Tells apart the flaws of one term that stand at different axioms."""
    return f"{subject_of(entity)} {subject_of(axiom)}"


def _finding(project: Project, flaw: Flaw, own: Sequence[Source]) -> Finding | None:
    code, iri, axioms, others = flaw
    homes = [source for source in own if any(each in source.axioms for each in axioms)]
    entities = project.entities(iri) if homes else ()
    if not entities:
        return None
    entity = entities[0]
    if code in _MISSING:
        # A term that only an upstream file labels gets its definition there too.
        is_upstream_term = others and not any(e in source.axioms for e in others for source in own)
        if code == "missing-definition" and (is_upstream_term or type(entity) is NamedIndividual):
            return None
        words = (f"The {KIND_NAMES[type(entity)]} ", entity, f" has no {code.partition('-')[2]}.")
        return Finding(code, subject_of(entity), words, (entity, *axioms[:1]), entity=entity)
    if len(project.roots) > 1:
        # The ontologies of a network are expected to use the same words.
        others = [each for each in others if any(each in source.axioms for source in homes)]
    if flaw.others and not others:
        return None
    notes = tuple((each, (_NOTES[code],)) for each in others[:3])
    headline = _headline(project, code, entity, others)
    subject = subject_of_flaw(entity, axioms[0])
    return Finding(code, subject, headline, (axioms[0],), notes=notes, entity=entity)


_NOTES = {
    "duplicate-label": "The same label",
    "duplicate-definition": "The same definition",
    "duplicate-label-synonym": "The label",
    "multiple-labels": "Another label",
}


def _headline(
    project: Project, code: str, entity: Entity, others: Sequence[AnnotationAssertion]
) -> Sentence:
    if code == "deprecated-reference":
        return entity, " is deprecated, but this axiom uses it."
    if code == "label-whitespace":
        return "The label of ", entity, " has stray white space."
    if code == "multiple-labels":
        return entity, f" has {len(others) + 1} labels in one language."
    iris = [each.subject.fields[0] for each in others]
    if code == "duplicate-label-synonym" and entity.iri in iris:
        return "This synonym of ", entity, " repeats its label."
    other = next(iter(project.entities(iris[0])), others[0].subject), " and others" * bool(iris[1:])
    if code == "duplicate-label-synonym":
        return "This synonym of ", entity, " is the label of ", *other, "."
    return entity, f" has the same {code.partition('-')[2]} as ", *other, "."
