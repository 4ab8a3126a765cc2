"""Code lenses: Explain and Repair above each root, and the effect of each changed axiom."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator

from owl_lsp.explain.roots.dependency_graph import Status
from owl_lsp.ide.diagnostics.report import Diagnostic
from owl_lsp.ide.inferences.views import Cause, DiffView
from owl_lsp.ide.presentation.views import Scope
from owl_lsp.model.axioms import SubClassOf
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.server.handlers.common import Handler, OpenFile, open_file, uri_in
from owl_lsp.server.protocol import lsp, methods, owl
from owl_lsp.server.protocol.capabilities import EXPLAIN, REPAIR, SHOW_CHANGES
from owl_lsp.server.protocol.errors import ContentModifiedError, RequestError
from owl_lsp.server.protocol.params import InDocument
from owl_lsp.server.protocol.to_views import MOST_CAUSES, cause_id
from owl_lsp.server.results import Results
from owl_lsp.server.session import Session
from owl_lsp.server.worker.inference_questions import DiffForLenses

_SECONDS_FOR_DIFF = 3.0
"""How long an editor waits for the diff if it cannot be told to ask again."""


async def code_lenses(session: Session, params: InDocument) -> list[lsp.CodeLens]:
    if not session.settings.code_lens:
        return []
    if file := open_file(session, params):
        await _ask_for_diff(session, file.results)
    return [*_on_roots(session, uri_in(params)), *(_on_changes(session, file) if file else ())]


HANDLERS = (Handler(methods.CODE_LENSES, code_lenses),)


def _on_roots(session: Session, uri: str) -> Iterator[lsp.CodeLens]:
    to_lsp = session.to_lsp
    for diagnostic, results in session.publisher.diagnostics(uri):
        if results and (arguments := _arguments(session, results, diagnostic)):
            range = to_lsp.range(*diagnostic.location)
            yield {"range": range, "command": to_lsp.command("Explain", EXPLAIN, arguments[0])}
            yield {"range": range, "command": to_lsp.command("Repair", REPAIR, arguments[1])}


def _arguments(
    session: Session, results: Results, diagnostic: Diagnostic
) -> tuple[object, object] | None:
    uri = session.asked_in(results)
    if diagnostic.is_echo:
        return None
    if diagnostic.entity and diagnostic.status not in (None, Status.DERIVED):
        subject = session.to_lsp.entity(uri, diagnostic.entity)
        return subject, subject
    if diagnostic.code == "inconsistent-ontology" and diagnostic.target:
        return {"uri": uri}, {"uri": uri, "scope": Scope.EVERYTHING}
    return None


def _on_changes(session: Session, file: OpenFile) -> Iterator[lsp.CodeLens]:
    """Until the diff is ready, the earlier lenses stay without figures, so that no line jumps."""
    results, to_lsp = file.results, session.to_lsp
    whole = owl.ChangesArgument(uri=session.documents.editor_uri(file.uri))
    if not (results.diff and results.diff.done()):
        for axiom in results.changed_axioms:
            for place in file.source.occurrences_of(axiom)[:1]:
                if place.span:
                    command = to_lsp.command("comparing…", SHOW_CHANGES, whole)
                    yield {"range": to_lsp.range(file.uri, place.span), "command": command}
    elif view := results.diff.result():
        for cause in view.causes[:MOST_CAUSES]:
            if cause.location and cause.location.uri == file.uri:
                title = _title(cause)
                title += "" if view.complete else ", or more"
                command = to_lsp.command(title, SHOW_CHANGES, {**whole, "cause": cause_id(cause)})
                yield {"range": to_lsp.range(*cause.location), "command": command}


def _title(cause: Cause) -> str:
    """In logic an unsatisfiable class is a gain and its cure a loss, but not to a curator."""
    axioms = (each.axiom for each in (*cause.gained, *cause.lost))
    is_fault = any(isinstance(each, SubClassOf) and each.sup is NOTHING for each in axioms)
    title = cause.effect if is_fault else cause.title
    return title if cause.added else f"a removed axiom {title}"


async def _ask_for_diff(session: Session, results: Results) -> None:
    if results.diff is None:
        results.diff = asyncio.ensure_future(_diff_if_known(session, results))
    if not session.client.has("workspace.codeLens.refreshSupport"):
        revision = results.changed_at
        await asyncio.wait([results.diff], timeout=_SECONDS_FOR_DIFF)
        if not session.is_current(results, revision):
            raise ContentModifiedError("The ontology has changed.")


async def _diff_if_known(session: Session, results: Results) -> DiffView | None:
    try:
        view = await session.ask(results, DiffForLenses())
    except RequestError:
        view = None
    causes = view.causes[:MOST_CAUSES] if view else ()
    if causes or results.changed_axioms:
        # The task is done by the time that the editor asks again.
        session.refresh_lenses()
    results.changed_axioms = [each.added.axiom for each in causes if each.added]
    return view
