"""Hovers and the type hierarchy, which both show inferred superclasses."""

from __future__ import annotations

import asyncio
from functools import partial

from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.ide.editing.hover import descriptions
from owl_lsp.ide.editing.names import entities_of, holds
from owl_lsp.ide.inferences.views import HierarchyNode
from owl_lsp.ide.presentation.markup import Line, Markup, runs_to_plain
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.views import EntityView
from owl_lsp.model.axioms import ClassAssertion, SubClassOf
from owl_lsp.model.expressions import Class, Entity, NamedIndividual
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.server.handlers.common import Handler, OpenFile, entity_in, open_file, uri_in
from owl_lsp.server.protocol import lsp, methods, owl
from owl_lsp.server.protocol.errors import ContentModifiedError, RequestError
from owl_lsp.server.protocol.params import AtPosition, OfHierarchyItem
from owl_lsp.server.protocol.to_lsp import Superclass
from owl_lsp.server.protocol.to_views import axiom_id, kind_of
from owl_lsp.server.results import Results
from owl_lsp.server.session import Session
from owl_lsp.server.worker.inference_questions import ParentsForHover
from owl_lsp.server.worker.questions import Relatives
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.term_text import render
from owl_lsp.syntax.source import Location

_SECONDS_FOR_SUPERCLASSES = 0.15
_MOST_DIAGNOSTICS = 3
_MOST_SUPERCLASSES = 12


async def hover(session: Session, params: AtPosition) -> lsp.Hover | None:
    uri, file = uri_in(params), open_file(session, params)
    position = session.positions.read_position(uri, params["position"])
    here = (each for each, _ in session.publisher.diagnostics(uri))
    explained = [d for d in here if holds(d.location.span, position) and d.hover]
    sections = _explanations(session, explained[:_MOST_DIAGNOSTICS])
    name = file.source.name_at(position) if file else None
    entities = entities_of(file.project, name) if file and name else ()
    proof = _question_on(session, uri, explained[0]) if explained else None
    if not (file and name and entities):
        return (
            session.to_lsp.hover(explained[0].location, sections, proof=proof)
            if explained
            else None
        )
    languages, unsatisfiable = session.settings.languages, session.unsatisfiable_in(uri)
    index = None if explained else file.results.names
    sections += descriptions(file.project, entities, languages, unsatisfiable, index)
    if not explained and entities[0] not in unsatisfiable:
        await _ask_for_superclasses(session, file, entities[0])
    heading = "superclasses" if isinstance(entities[0], Class) else "types"
    above = known_superclasses(session, file, entities[0])
    return session.to_lsp.hover(Location(uri, name.span), sections, heading, above, proof)


def known_superclasses(session: Session, file: OpenFile, entity: Entity) -> list[Superclass]:
    """Those that a hover has asked for on this text."""
    task, uri = file.results.superclasses.get(entity), session.documents.editor_uri(file.uri)
    nodes = task.result() if task and task.done() else []
    return [
        Superclass(
            each.name, {"uri": uri, "axiom": _membership(entity, each.entity)}, each.is_inferred
        )
        for each in sorted(nodes, key=lambda each: not each.is_inferred)[:_MOST_SUPERCLASSES]
    ]


def prepare_hierarchy(session: Session, params: AtPosition) -> list[lsp.TypeHierarchyItem] | None:
    if not (file := open_file(session, params)):
        return None
    name = file.source.name_at(session.positions.read_position(file.uri, params["position"]))
    naming = Naming(file.project, session.settings.languages)
    views = [
        EntityView(each, naming.name(each), file.project.definition(each))
        for each in (entities_of(file.project, name) if name else ())
        if isinstance(each, Class | NamedIndividual)
    ]
    return [session.to_lsp.hierarchy_item(file.uri, view) for view in views] or None


async def relatives(
    session: Session, params: OfHierarchyItem, *, upwards: bool
) -> list[lsp.TypeHierarchyItem]:
    data = params["item"]["data"]
    uri = uri_in(data)
    views = await session.ask(session.results_for(uri), Relatives(entity_in(data), upwards))
    return [session.to_lsp.hierarchy_item(uri, view) for view in views]


HANDLERS = (
    Handler(methods.HOVER, hover),
    Handler(methods.PREPARE_HIERARCHY, prepare_hierarchy),
    Handler(methods.SUPERTYPES, partial(relatives, upwards=True)),
    Handler(methods.SUBTYPES, partial(relatives, upwards=False)),
)


def _explanations(session: Session, diagnostics: list[Diagnostic]) -> list[Markup]:
    """A section for each, without what the editor or an earlier section has said."""
    said = ""
    if session.client.hover_has_messages:
        said = " ".join(each.message for each in diagnostics)
        diagnostics = list(map(_without_related, diagnostics))

    def is_new(line: Line) -> bool:
        return line.depth is not None or runs_to_plain(line.runs) not in said

    sections = (tuple(filter(is_new, each.hover.lines)) for each in diagnostics if each.hover)
    return [Markup(lines) for lines in dict.fromkeys(sections) if lines]


def _without_related(diagnostic: Diagnostic) -> Diagnostic:
    """Takes out what the editor shows as the diagnostic's related information."""
    if not diagnostic.explanations:
        return diagnostic._replace(notes=())
    first, *others = diagnostic.explanations
    if not all(step.guilty for step in first.steps):
        return diagnostic
    return diagnostic._replace(explanations=(first._replace(steps=()), *others))


def _question_on(session: Session, uri: str, diagnostic: Diagnostic) -> owl.Question | None:
    """What `owl-lsp.explain` takes to prove the entailment that a diagnostic is about."""
    if not (diagnostic.target and diagnostic.explanations):
        return None
    asked_in, goal = session.asked_in(session.results_for(uri)), diagnostic.target.goal
    if diagnostic.entity and diagnostic.status:
        return {"uri": asked_in, "iri": diagnostic.entity.iri, "kind": kind_of(diagnostic.entity)}
    return (
        {"uri": asked_in} if goal is INCONSISTENCY else {"uri": asked_in, "axiom": axiom_id(goal)}
    )


async def _ask_for_superclasses(session: Session, file: OpenFile, entity: Entity) -> None:
    """Waits a moment if the worker is idle. A later answer serves the next hover."""
    results = file.results
    if entity in results.superclasses or not isinstance(entity, Class | NamedIndividual):
        return
    is_idle, revision = not session.is_busy, results.changed_at
    task = asyncio.ensure_future(_superclasses_if_known(session, results, entity))
    results.superclasses[entity] = task
    if is_idle:
        await asyncio.wait([task], timeout=_SECONDS_FOR_SUPERCLASSES)
    if results.changed_at != revision:
        raise ContentModifiedError("The ontology has changed.")


async def _superclasses_if_known(
    session: Session, results: Results, entity: Entity
) -> list[HierarchyNode]:
    try:
        return await session.ask(results, ParentsForHover(entity))
    except RequestError:
        return []


def _membership(entity: Entity, above: Entity) -> str:
    assert isinstance(above, Class)
    if isinstance(entity, NamedIndividual):
        return render(ClassAssertion(above, entity), Format.FUNCTIONAL)
    return render(SubClassOf(Class(entity.iri), above), Format.FUNCTIONAL)
