"""Hovers and the type hierarchy, which both show inferred superclasses."""

from __future__ import annotations

import asyncio
from functools import partial

from owl_lsp.ide.editing.hover import describe
from owl_lsp.ide.editing.names import entities_of, holds
from owl_lsp.ide.inferences.views import HierarchyNode
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.views import EntityView
from owl_lsp.model.axioms import ClassAssertion, SubClassOf
from owl_lsp.model.expressions import Class, Entity, NamedIndividual
from owl_lsp.server.handlers.common import (
    Handler,
    OpenFile,
    entity_in,
    open_file,
    uri_in,
)
from owl_lsp.server.protocol import lsp, methods
from owl_lsp.server.protocol.errors import (
    ContentModifiedError,
    RequestError,
)
from owl_lsp.server.protocol.params import (
    AtPosition,
    OfHierarchyItem,
)
from owl_lsp.server.protocol.to_lsp import Superclass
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
    explained = [d for d in here if holds(d.location.span, position) and d.hover][
        :_MOST_DIAGNOSTICS
    ]
    sections = [markup for each in explained if (markup := each.hover)]
    name = file.source.name_at(position) if file else None
    if not (file and name and (entities := entities_of(file.project, name))):
        return session.to_lsp.hover(explained[0].location, sections) if explained else None
    languages, unsatisfiable = session.settings.languages, session.unsatisfiable_in(uri)
    sections += (
        describe(
            file.project, each, languages, unsatisfiable, None if explained else file.results.names
        )
        for each in entities
    )
    if not explained and entities[0] not in unsatisfiable:
        await _ask_for_superclasses(session, file, entities[0])
    heading = "superclasses" if isinstance(entities[0], Class) else "types"
    above = known_superclasses(session, file, entities[0])
    return session.to_lsp.hover(Location(uri, name.span), sections, heading, above)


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
