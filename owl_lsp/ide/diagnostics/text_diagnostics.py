"""The diagnostics that need no reasoner."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from owl_lsp.ide.diagnostics.policy import Policy, fingerprint_of
from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.ide.presentation.places import Places
from owl_lsp.ide.presentation.words import KIND_NAMES, counted
from owl_lsp.model.expressions import Entity
from owl_lsp.model.vocabulary import local_name
from owl_lsp.syntax.source import Location, Problem
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris

LEAVING_OUT = ("syntax", "unresolved-import", "unsupported-axiom")
_UNDECLARED = "undeclared-entity"
_MOST_UNDECLARED = 20
_NEWEST_UNDECLARED = 5


def text_diagnostics(
    project: Project, limit: int | None = 200, *, undeclared: bool = True
) -> list[Diagnostic]:
    """Problems of syntax, imports and settings, at most `limit` for each code and file."""
    policy = Policy(project.config)

    def diagnostic(problem: Problem, subject: str, entity: Entity | None = None) -> Diagnostic:
        code, message, location = problem
        fingerprint = fingerprint_of(code, subject)
        severity, accepted = policy.severity(code, fingerprint), policy.accepts(fingerprint)
        return Diagnostic(code, severity, message, location, fingerprint, entity, accepted=accepted)

    problems = [each for each in dict.fromkeys(project.problems) if policy.is_on(each.code)]
    found = [diagnostic(problem, _subject(project, problem)) for problem in problems]
    if limit is not None and len(found) > limit:
        found = list(_capped(found, limit))
    if undeclared and policy.is_on(_UNDECLARED):
        found += [diagnostic(*each) for each in _undeclared(project, policy, limit is not None)]
    return found


def is_partly_read(of_text: Iterable[Diagnostic]) -> bool:
    """Whether some statement or import is missing from what the reasoner is given."""
    return any(each.code in LEAVING_OUT for each in of_text)


def _subject(project: Project, problem: Problem) -> str:
    uri, span = problem.location
    if problem.code == "unresolved-import" and uri in project.sources:
        for iri, at in project.sources[uri].imports:
            if at == span:
                return f"<{iri}>"
    line = project.sources[uri].line(span.start.line).strip() if uri in project.sources else ""
    return f"{uris.file_name(uri)} {line[:120] or re.sub(r'[0-9]+', 'N', problem.message)}"


def _capped(diagnostics: list[Diagnostic], limit: int) -> Iterator[Diagnostic]:
    def group(each: Diagnostic) -> tuple[str, str, bool]:
        return each.code, each.location.uri, each.accepted

    totals, seen = Counter(map(group, diagnostics)), Counter[tuple[str, str, bool]]()
    for each in diagnostics:
        key = group(each)
        seen[key] += 1
        if seen[key] <= limit:
            yield each
        elif seen[key] == limit + 1:
            rest = counted(totals[key] - limit, "more problem")
            yield each._replace(headline=f"From here on, the file has {rest} of this kind")


def _undeclared(
    project: Project, policy: Policy, is_capped: bool
) -> Iterator[tuple[Problem, str, Entity | None]]:
    """Names each that may be a slip, and counts those that have one cause."""
    places, entities = Places(project), list(project.undeclared)
    if policy.accepted and is_capped:
        entities = [each for each in entities if not policy.accepts(_fingerprint(each))]
    is_many = len(entities) > _MOST_UNDECLARED
    names = counted(len(entities), "name")
    if is_many and project.unresolved_imports:
        missing = next(each for each in project.problems if each.code == "unresolved-import")
        message = f"{names} are not declared, most likely because this import is missing"
        yield _summary(message, missing.location)
    elif len(entities) > 1 and not project.declared and places.is_text(places.start):
        message = f"None of the {names} is declared, so a misspelt one cannot be told"
        yield _summary(message, places.start)
    else:
        # The newest come last, and a name that was just typed must be among those shown.
        shown = entities[-_NEWEST_UNDECLARED:] if is_many and is_capped else entities
        located = [
            (each, at) for each in shown if (at := places.definition(each)) and places.is_text(at)
        ]
        for entity, at in located:
            message = f"The {KIND_NAMES[type(entity)]} {local_name(entity.iri)} is not declared"
            yield Problem(_UNDECLARED, message, at), f"<{entity.iri}>", entity
        if located and len(shown) < len(entities):
            rest = len(entities) - len(shown)
            yield _summary(f"Undeclared names that are not listed: {rest:,}", places.start)


def _fingerprint(entity: Entity) -> str:
    return fingerprint_of(_UNDECLARED, f"<{entity.iri}>")


def _summary(message: str, at: Location) -> tuple[Problem, str, None]:
    return Problem(_UNDECLARED, message, at), uris.file_name(at.uri), None
