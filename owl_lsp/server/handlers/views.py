"""The `owl/` requests, which feed an editor's own views."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import aclosing

from owl_lsp.ide.editing.conversion import ConversionError, converted, other_syntax
from owl_lsp.ide.editing.preview import preview
from owl_lsp.ide.presentation.markup import printable
from owl_lsp.ide.presentation.views import Outcome, PlanView, Scope
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.reasoning.answers import INCONSISTENCY, ClassOrProperty, unsatisfiability_axiom
from owl_lsp.server.fetching import fetch_in_own_worker
from owl_lsp.server.handlers.common import Handler, class_or_property_in, limit_in, uri_in
from owl_lsp.server.protocol import methods, owl
from owl_lsp.server.protocol.errors import InvalidParamsError, RequestFailedError
from owl_lsp.server.protocol.params import HasUri
from owl_lsp.server.protocol.to_views import ToViews
from owl_lsp.server.results import Results
from owl_lsp.server.session import Session
from owl_lsp.server.worker.questions import (
    DependencyGraph,
    Explanations,
    NextQuestion,
    Plan,
    RepairTable,
    Replies,
    SaveAnswers,
)
from owl_lsp.syntax.formats import Format
from owl_lsp.workspace.names import NameProblem
from owl_lsp.workspace.vfs import uris

_DEFAULT_NODES = 2000


async def graph(session: Session, params: owl.GraphParams) -> owl.Graph:
    question = DependencyGraph(limit_in(params) or _DEFAULT_NODES)
    found = await session.ask(session.results_for(uri_in(params)), question)
    return ToViews(session.to_lsp).graph(found)


async def explain(session: Session, params: owl.ExplainParams) -> owl.Outcome:
    results, token = session.results_for(uri_in(params)), params.get("token")
    justifications: list[owl.Justification] = []
    question = Explanations(
        goal_in(results, params),
        limit_in(params),
        params.get("precise", False),
        params.get("before", False),
        params.get("proof", False),
    )
    async with aclosing(session.answers(results, question)) as answers:
        async for answer in answers:
            to_views = ToViews(session.to_lsp)
            if isinstance(answer, Outcome):
                return to_views.outcome(answer, justifications)
            found = to_views.justification(answer)
            if token is None:
                justifications.append(found)
            else:
                session.connection.notify(
                    methods.JUSTIFICATION,
                    owl.StreamedJustification(token=token, justification=found),
                )
    raise AssertionError("every stream of explanations ends with an outcome")


async def repair_table(session: Session, params: owl.Subject) -> owl.RepairTable:
    results = session.results_for(uri_in(params))
    rows = await session.ask(results, RepairTable(_subject_in(results, params)))
    results.axioms_by_id.update((row.axiom.functional, row.axiom.axiom) for row in rows)
    to_views, confidence = ToViews(session.to_lsp), results.project.confidence
    return {"rows": [to_views.repair_row(row, confidence(row.axiom.axiom)) for row in rows]}


async def plan(session: Session, params: owl.PlanParams) -> owl.Plan:
    found = await plan_for(session, params)
    results = session.results_for(uri_in(params))
    results.axioms_by_id.update((each.old.functional, each.old.axiom) for each in found.changes)
    return ToViews(session.to_lsp).plan(found, diff_of(results, found))


async def next_question(session: Session, params: owl.PlanParams) -> owl.NextQuestion:
    results = session.results_for(uri_in(params))
    view = await session.ask(results, NextQuestion(_plan_in(results, params)))
    if isinstance(view, PlanView):
        return {"question": None, "reason": "" if view.repairs else printable(view.summary)}
    question = ToViews(session.to_lsp).question(view)
    results.axioms_by_id[question["id"]] = view.axiom
    return {"question": question, "reason": ""}


async def save_answers(session: Session, params: owl.SaveAnswersParams) -> owl.SavedAnswers:
    session.look_at_disk()
    results = session.results_for(uri_in(params))
    saved = await session.ask(results, SaveAnswers(_replies(results, params["answers"])))
    if not saved.added:
        raise RequestFailedError("There is no answer that is not a test already.")
    name, opened = uris.file_name(saved.uri), session.documents.get(saved.uri)
    if opened and opened.settings_text != (saved.old_text or ""):
        raise RequestFailedError(f"Save {name} first, since it has changes of its own.")
    if saved.old_text is not None:
        return {"edit": session.to_lsp.workspace_edit({saved.uri: [saved.edit]})}
    if edit := session.to_lsp.file_creation(saved.uri, saved.text):
        return {"edit": edit}
    raise RequestFailedError(f"This editor cannot create files. Create an empty {name} first.")


def stop(session: Session, params: HasUri) -> None:
    session.supervisor.end_time(session.results_for(uri_in(params)).key)


def convert(session: Session, params: owl.ConvertParams) -> owl.Converted:
    uri, wanted = uri_in(params), params.get("syntax")
    source = session.results_for(uri).project.sources.get(uri)
    if source is None:
        raise RequestFailedError("This file is not an ontology.")
    syntax = Format(wanted) if wanted else other_syntax(source)
    try:
        return {"text": converted(source, syntax), "languageId": f"owl-{syntax.value}"}
    except ConversionError as error:
        raise RequestFailedError(str(error)) from None


async def fetch_imports(session: Session, params: HasUri) -> owl.FetchedImports:
    fetched = await fetch_in_own_worker(session, session.results_for(uri_in(params)))
    return {"imports": [{"iri": each.iri, "error": each.error} for each in fetched]}


HANDLERS = (
    Handler(methods.GRAPH, graph),
    Handler(methods.EXPLAIN, explain),
    Handler(methods.REPAIR_TABLE, repair_table),
    Handler(methods.PLAN, plan),
    Handler(methods.QUESTION, next_question),
    Handler(methods.SAVE_ANSWERS, save_answers),
    Handler(methods.STOP, stop),
    Handler(methods.CONVERT, convert),
    Handler(methods.FETCH_IMPORTS, fetch_imports),
)


async def plan_for(session: Session, params: owl.PlanParams) -> PlanView:
    session.look_at_disk()
    results = session.results_for(uri_in(params))
    return await session.ask(results, _plan_in(results, params))


def diff_of(results: Results, plan: PlanView) -> str:
    sources = results.project.sources
    return "".join(preview(sources[uri], edits) for uri, edits in plan.edits.items())


def goal_in(results: Results, question: owl.Question) -> LogicalAxiom:
    if question.get("iri"):
        return unsatisfiability_axiom(class_or_property_in(results, question))
    if question.get("axiom") is not None:
        return _parsed(results, question["axiom"], uri_in(question))
    return INCONSISTENCY


def _plan_in(results: Results, params: owl.PlanParams) -> Plan:
    keep = _stated(results, params.get("keep", ()))
    remove = _stated(results, params.get("remove", ()))
    replies = _replies(results, params.get("answers", ()))
    return Plan(_subject_in(results, params), keep, remove, replies)


def _replies(results: Results, answers: Iterable[owl.Answer]) -> Replies:
    return tuple((_parsed(results, each["id"]), each.get("holds")) for each in answers)


def _subject_in(results: Results, subject: owl.Subject) -> Scope | ClassOrProperty:
    if subject.get("iri"):
        return class_or_property_in(results, subject)
    if "scope" not in subject:
        raise InvalidParamsError("Give an `iri`, or a `scope` that is roots or everything.")
    return Scope(subject["scope"])


def _stated(results: Results, ids: Iterable[str]) -> tuple[LogicalAxiom, ...]:
    """An axiom that an edit has taken out since needs neither keeping nor removing."""
    axioms = (_parsed(results, each) for each in ids)
    return tuple(each for each in axioms if each in results.project.logical_axioms)


def _parsed(results: Results, text: str, uri: str | None = None) -> LogicalAxiom:
    if text in results.axioms_by_id:
        return results.axioms_by_id[text]
    try:
        axiom = results.project.parse_axiom(text, uri)
    except NameProblem as error:
        raise RequestFailedError(f"The axiom cannot be read. {error}") from None
    if not isinstance(axiom, LogicalAxiom):
        raise RequestFailedError("Only a logical axiom can be entailed, and this is none.")
    return axiom
