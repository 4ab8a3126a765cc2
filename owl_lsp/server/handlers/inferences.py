"""The `owl/` requests for the hierarchy view, the query box and the list of changes."""

from __future__ import annotations

from owl_lsp.ide.editing.completion import Word
from owl_lsp.ide.editing.names import entities_of
from owl_lsp.ide.errors import OwlLspError
from owl_lsp.ide.inferences.expressions import complete_expression, parse_expression
from owl_lsp.ide.inferences.views import Ask, DiffView
from owl_lsp.ide.presentation.markup import printable
from owl_lsp.ide.presentation.naming import Naming
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.model.expressions import Class, DataProperty, Entity, ObjectProperty
from owl_lsp.server.handlers.common import (
    Handler,
    class_or_property_in,
    gathered,
    limit_in,
    open_file,
    uri_in,
)
from owl_lsp.server.protocol import methods, owl
from owl_lsp.server.protocol.errors import InvalidParamsError, RequestFailedError
from owl_lsp.server.protocol.params import HasUri
from owl_lsp.server.protocol.to_lsp import KIND_IDS
from owl_lsp.server.protocol.to_views import ToViews, kind_of
from owl_lsp.server.results import Results
from owl_lsp.server.session import Session
from owl_lsp.server.worker.inference_questions import Children, Diff, PathTo, Query

_KINDS: tuple[type[Entity], ...] = (Class, ObjectProperty, DataProperty)
_PAGE = 500
_MOST_ANSWERS = 1000
_MOST_MATCHES = 50


async def hierarchy(session: Session, params: owl.HierarchyParams) -> owl.Level:
    results, offset = session.results_for(uri_in(params)), params.get("offset", 0)
    if offset < 0:
        raise InvalidParamsError("`offset` must not be negative.")
    parent = class_or_property_in(results, params) if "iri" in params else None
    kind = next(each for each in _KINDS if KIND_IDS[each] == params.get("kind", "class"))
    inferred, limit = params.get("inferred", False), limit_in(params) or _PAGE
    question = Children(parent, type(parent) if parent else kind, inferred, offset, limit)
    level = await session.ask(results, question)
    return ToViews(session.to_lsp).level(level)


async def hierarchy_path(session: Session, params: owl.PathParams) -> owl.Path:
    results = session.results_for(uri_in(params))
    entity = class_or_property_in(results, params) if "iri" in params else _at(session, params)
    if entity is None:
        return {"nodes": []}
    nodes = await session.ask(results, PathTo(entity, params.get("inferred", False)))
    return {"nodes": list(map(ToViews(session.to_lsp).hierarchy_node, nodes))}


async def search(session: Session, params: owl.SearchParams) -> owl.Matches:
    results = session.results_for(uri_in(params))
    await gathered(session, results.names.catch_up())
    naming = Naming(results.project, session.settings.languages)
    return {
        "matches": [
            {"iri": each.iri, "kind": kind_of(each), "name": printable(naming.name(each))}
            for each in results.names.search(params["text"], _KINDS, _MOST_MATCHES)
        ]
    }


async def query(session: Session, params: owl.QueryParams) -> owl.QueryResult:
    uri = uri_in(params)
    results = session.results_for(uri)
    try:
        expression = parse_expression(results.project, params["expression"], uri)
    except OwlLspError as error:
        raise RequestFailedError(str(error)) from None
    ask, limit = Ask(params.get("ask", "subclasses")), limit_in(params) or _MOST_ANSWERS
    view = await session.ask(results, Query(expression, ask, params.get("direct", False), limit))
    return ToViews(session.to_lsp).query(view)


async def complete_query(session: Session, params: owl.CompleteQueryParams) -> owl.QueryCompletions:
    results, text = session.results_for(uri_in(params)), params["before"] + params["after"]
    await gathered(session, results.names.catch_up())
    start, end, found = complete_expression(
        results.project, results.names, text, len(params["before"]), session.settings.languages
    )
    return {
        "items": [
            {
                "label": printable(each.text),
                "detail": "" if isinstance(each.what, Word) else KIND_NAMES[type(each.what)],
                "before": text[:start] + each.text,
                "after": text[end:],
            }
            for each in found
        ]
    }


async def diff(session: Session, params: HasUri) -> owl.Diff:
    view = await present_diff(session, session.results_for(uri_in(params)))
    return ToViews(session.to_lsp).diff(view)


HANDLERS = (
    Handler(methods.HIERARCHY, hierarchy),
    Handler(methods.HIERARCHY_PATH, hierarchy_path),
    Handler(methods.SEARCH, search),
    Handler(methods.QUERY, query),
    Handler(methods.COMPLETE_QUERY, complete_query),
    Handler(methods.DIFF, diff),
)


async def present_diff(session: Session, results: Results) -> DiffView:
    """The one that the lenses show, if it is ready."""
    task = results.diff
    view = (task.result() if task and task.done() else None) or await session.ask(results, Diff())
    if view is None:
        raise RequestFailedError("There is no earlier version to compare with.")
    return view


def _at(session: Session, params: owl.PathParams) -> Entity | None:
    if "position" not in params:
        raise InvalidParamsError("Give an `iri` or a `position`.")
    if not (file := open_file(session, params)):
        return None
    name = file.source.name_at(session.positions.read_position(file.uri, params["position"]))
    entities = entities_of(file.project, name) if name else ()
    return next((each for each in entities if isinstance(each, _KINDS)), None)
