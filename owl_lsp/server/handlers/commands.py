"""The commands, for editors that have no views of their own for them."""

from __future__ import annotations

from contextlib import aclosing

from pygls.exceptions import JsonRpcInvalidParams

from owl_lsp.ide.presentation.markup import Markup, item, paragraph
from owl_lsp.ide.presentation.views import Outcome
from owl_lsp.ide.presentation.words import counted
from owl_lsp.server.handlers.common import Handlers, uri_in
from owl_lsp.server.handlers.views import fetch_imports, goal_in, plan_for
from owl_lsp.server.protocol.capabilities import EXPLAIN, FETCH_IMPORTS, REPAIR
from owl_lsp.server.protocol.connection import Json, RequestFailedError
from owl_lsp.server.session import MessageType, Session
from owl_lsp.server.worker.questions import Explanations


async def execute(session: Session, params: Json) -> None:
    command = {EXPLAIN: _explain, REPAIR: _repair, FETCH_IMPORTS: _fetch}.get(params["command"])
    arguments = params.get("arguments") or [None]
    if command is None or not isinstance(arguments[0], dict):
        raise JsonRpcInvalidParams("There is no such command, or it lacks its argument.")
    await command(session, arguments[0])


async def full_repair(session: Session, subject: Json, title: str) -> Json:
    """As a workspace edit that the user is asked to confirm."""
    plan = await plan_for(session, subject)
    if not plan.repairs:
        raise RequestFailedError(plan.summary)
    return session.to_lsp.workspace_edit(plan.edits, to_confirm=f"{title}. {plan.summary}")


HANDLERS: Handlers = {"workspace/executeCommand": execute}


async def _explain(session: Session, question: Json) -> None:
    results = session.results_for(uri_in(question))
    asked = Explanations(goal_in(results, question), limit=1)
    async with aclosing(session.answers(results, asked)) as answers:
        *explanations, outcome = [each async for each in answers]
    assert isinstance(outcome, Outcome)
    lines = [paragraph(text) for text in (outcome.heading, outcome.reason) if text]
    lines += [line for each in explanations for line in each.markup.lines]
    if outcome.suggestions:
        lines.append(paragraph("Each of these would make it hold:"))
        lines += [item(0, each.text) for each in outcome.suggestions]
    session.show(MessageType.INFORMATION, Markup(tuple(lines)).to_plain())


async def _repair(session: Session, subject: Json) -> None:
    edit = await full_repair(session, subject, "Repair")
    session.connection.request("workspace/applyEdit", {"label": "Repair", "edit": edit})


async def _fetch(session: Session, params: Json) -> None:
    imports = (await fetch_imports(session, params))["imports"]
    failures = [f"<{each['iri']}>: {each['error']}" for each in imports if each["error"]]
    lines = [f"Downloaded {counted(len(imports) - len(failures), 'import')}.", *failures]
    session.show(MessageType.WARNING if failures else MessageType.INFORMATION, "\n".join(lines))
