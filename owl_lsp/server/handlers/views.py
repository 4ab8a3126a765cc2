"""The `owl/` requests, which feed an editor's own views."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import aclosing

from pygls.exceptions import JsonRpcInvalidParams

from owl_lsp.ide.editing.conversion import ConversionError, converted, other_syntax
from owl_lsp.ide.editing.preview import preview
from owl_lsp.ide.presentation.views import Outcome, PlanView, Scope
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.reasoning.answers import INCONSISTENCY, ClassOrProperty, unsatisfiability_axiom
from owl_lsp.server.fetching import fetch_in_own_worker
from owl_lsp.server.handlers.common import Handlers, uri_in
from owl_lsp.server.protocol.connection import Json, RequestFailedError
from owl_lsp.server.protocol.to_lsp import KIND_IDS
from owl_lsp.server.protocol.to_views import ToViews
from owl_lsp.server.results import Results
from owl_lsp.server.session import Session
from owl_lsp.server.worker.questions import DependencyGraph, Explanations, Plan, RepairTable
from owl_lsp.syntax.dialects import Syntax
from owl_lsp.workspace.names import NameProblem

_DEFAULT_NODES = 2000


async def graph(session: Session, params: Json) -> Json:
    question = DependencyGraph(_limit(params) or _DEFAULT_NODES)
    found = await session.ask(session.results_for(uri_in(params)), question)
    return ToViews(session.to_lsp).graph(found)


async def explain(session: Session, params: Json) -> Json:
    results, token = session.results_for(uri_in(params)), params.get("token")
    justifications: list[Json] = []
    question = Explanations(goal_in(results, params), _limit(params), bool(params.get("precise")))
    async with aclosing(session.answers(results, question)) as answers:
        async for answer in answers:
            to_views = ToViews(session.to_lsp)
            if isinstance(answer, Outcome):
                return to_views.outcome(answer, justifications)
            found = to_views.justification(answer)
            if token is None:
                justifications.append(found)
            else:
                message = {"token": token, "justification": found}
                session.connection.notify("owl/justification", message)
    raise AssertionError("every stream of explanations ends with an outcome")


async def repair_table(session: Session, params: Json) -> Json:
    results = session.results_for(uri_in(params))
    rows = await session.ask(results, RepairTable(_subject_in(results, params)))
    results.axioms_by_id.update((row.axiom.functional, row.axiom.axiom) for row in rows)
    return {"rows": list(map(ToViews(session.to_lsp).repair_row, rows))}


async def plan(session: Session, params: Json) -> Json:
    found = await plan_for(session, params)
    sources = session.results_for(uri_in(params)).project.sources
    diff = "".join(preview(sources[uri], edits) for uri, edits in found.edits.items())
    return ToViews(session.to_lsp).plan(found, diff)


def convert(session: Session, params: Json) -> Json:
    uri, wanted = uri_in(params), params.get("syntax")
    source = session.results_for(uri).project.sources.get(uri)
    if source is None:
        raise RequestFailedError("This file is not an ontology.")
    if wanted not in (None, *(each.value for each in Syntax)):
        raise JsonRpcInvalidParams("`syntax` must be functional or manchester.")
    syntax = Syntax(wanted) if wanted else other_syntax(source)
    try:
        return {"text": converted(source, syntax), "languageId": f"owl-{syntax.value}"}
    except ConversionError as error:
        raise RequestFailedError(str(error)) from None


async def fetch_imports(session: Session, params: Json) -> Json:
    fetched = await fetch_in_own_worker(session, session.results_for(uri_in(params)))
    return {"imports": [{"iri": each.iri, "error": each.error} for each in fetched]}


HANDLERS: Handlers = {
    "owl/graph": graph,
    "owl/explain": explain,
    "owl/repairTable": repair_table,
    "owl/plan": plan,
    "owl/convert": convert,
    "owl/fetchImports": fetch_imports,
}


async def plan_for(session: Session, params: Json) -> PlanView:
    session.look_at_disk()
    results = session.results_for(uri_in(params))
    keep, remove = (_stated(results, params.get(key) or ()) for key in ("keep", "remove"))
    found: PlanView = await session.ask(results, Plan(_subject_in(results, params), keep, remove))
    return found


def goal_in(results: Results, question: Json) -> LogicalAxiom:
    if question.get("iri"):
        return unsatisfiability_axiom(_class_or_property_in(results, question))
    if question.get("axiom") is not None:
        return _parsed(results, question["axiom"], uri_in(question))
    return INCONSISTENCY


def _subject_in(results: Results, subject: Json) -> Scope | ClassOrProperty:
    if subject.get("iri"):
        return _class_or_property_in(results, subject)
    if subject.get("scope") not in list(Scope):
        raise JsonRpcInvalidParams("Give an `iri`, or a `scope` that is roots or everything.")
    return Scope(subject["scope"])


def _class_or_property_in(results: Results, params: Json) -> ClassOrProperty:
    for entity in results.project.entities(params["iri"]):
        if isinstance(entity, ClassOrProperty) and params.get("kind") in (
            None,
            KIND_IDS[type(entity)],
        ):
            return entity
    raise RequestFailedError(f"The ontology has no class or property <{params['iri']}>.")


def _stated(results: Results, ids: Iterable[str]) -> tuple[LogicalAxiom, ...]:
    """An axiom that an edit has taken out since needs neither keeping nor removing."""
    axioms = (results.axioms_by_id.get(each) or _parsed(results, each) for each in ids)
    return tuple(each for each in axioms if each in results.project.logical_axioms)


def _parsed(results: Results, text: str, uri: str | None = None) -> LogicalAxiom:
    try:
        axiom = results.project.parse_axiom(text, uri)
    except NameProblem as error:
        raise RequestFailedError(f"The axiom cannot be read. {error}") from None
    if not isinstance(axiom, LogicalAxiom):
        raise RequestFailedError("Only a logical axiom can be entailed, and this is none.")
    return axiom


def _limit(params: Json) -> int | None:
    limit = params.get("limit")
    if limit is None or (type(limit) is int and limit > 0):
        return limit
    raise JsonRpcInvalidParams("`limit` must be a whole number above 0.")
