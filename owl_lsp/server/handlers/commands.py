"""The commands, for editors that have no views of their own for them."""

from __future__ import annotations

from contextlib import aclosing
from typing import cast

from owl_lsp.ide.presentation.markup import Markup, item, paragraph
from owl_lsp.ide.presentation.views import Explanation, Outcome
from owl_lsp.ide.presentation.words import counted
from owl_lsp.server.handlers.common import Handler, uri_in
from owl_lsp.server.handlers.curation import new_term, obsolete
from owl_lsp.server.handlers.inferences import present_diff
from owl_lsp.server.handlers.views import diff_of, fetch_imports, goal_in, plan_for
from owl_lsp.server.protocol import lsp, methods, owl
from owl_lsp.server.protocol.capabilities import (
    APPLY_FIX,
    EXPLAIN,
    FETCH_IMPORTS,
    NEW_TERM,
    OBSOLETE,
    REPAIR,
    SHOW_CHANGES,
    SHOW_REPORT,
)
from owl_lsp.server.protocol.errors import (
    ContentModifiedError,
    InvalidParamsError,
    RequestFailedError,
)
from owl_lsp.server.protocol.params import ExecuteCommand, HasUri
from owl_lsp.server.protocol.to_views import cause_id, since_of
from owl_lsp.server.protocol.validation import validated
from owl_lsp.server.session import MessageType, Session
from owl_lsp.server.worker.questions import Explanations

_MOST_LINES = 30


async def execute(session: Session, params: ExecuteCommand) -> None:
    command, (argument, *_) = params["command"], params.get("arguments") or [None]
    if command == EXPLAIN:
        await _explain(session, validated(argument, owl.Question))
    elif command == REPAIR:
        await _repair(session, validated(argument, owl.PlanParams))
    elif command == FETCH_IMPORTS:
        await _fetch(session, validated(argument, HasUri))
    elif command == SHOW_CHANGES:
        await _show_changes(session, validated(argument, owl.ChangesArgument))
    elif command == SHOW_REPORT:
        session.show(MessageType.INFORMATION, validated(argument, str))
    elif command == NEW_TERM:
        await _new_term(session, validated(argument, owl.NewTermParams))
    elif command == OBSOLETE:
        made = await obsolete(session, validated(argument, owl.ObsoleteParams), confirm=True)
        _apply(session, made["title"], made["edit"])
        session.show(MessageType.INFORMATION, "\n".join([made["title"], *made["notes"]]))
    elif command == APPLY_FIX and isinstance(argument, dict):
        _apply_fix(session, cast(lsp.OfferedFix, argument))
    else:
        raise InvalidParamsError("There is no such command.")


async def full_repair(session: Session, subject: owl.PlanParams, title: str) -> lsp.WorkspaceEdit:
    """As a workspace edit that the user is asked to confirm."""
    plan = await plan_for(session, subject)
    if not plan.repairs:
        raise RequestFailedError(plan.summary)
    return session.to_lsp.workspace_edit(plan.edits, to_confirm=f"{title}. {plan.summary}")


HANDLERS = (Handler(methods.EXECUTE_COMMAND, execute),)


async def _explain(session: Session, question: owl.Question) -> None:
    results = session.results_for(uri_in(question))
    asked = Explanations(goal_in(results, question), limit=1)
    async with aclosing(session.answers(results, asked)) as answers:
        *explanations, outcome = [each async for each in answers]
    assert isinstance(outcome, Outcome)
    lines = [paragraph(text) for text in (outcome.heading, outcome.reason) if text]
    lines += [
        line for each in explanations if isinstance(each, Explanation) for line in each.markup.lines
    ]
    if outcome.why_not:
        lines += outcome.why_not.markup.lines
    if outcome.suggestions:
        lines.append(paragraph("Each of these would make it hold:"))
        lines += [item(0, each.text) for each in outcome.suggestions]
    session.show(MessageType.INFORMATION, Markup(tuple(lines)).to_plain())


async def _repair(session: Session, subject: owl.PlanParams) -> None:
    if session.client.applies_edits:
        edit = await full_repair(session, subject, "Repair")
        _apply(session, "Repair", edit)
        return
    plan = await plan_for(session, subject)
    message = plan.summary
    if diff := diff_of(session.results_for(uri_in(subject)), plan):
        message += f"\nThis editor takes no edits from a command, so make these by hand:\n{diff}"
    session.show(MessageType.INFORMATION, message)


async def _show_changes(session: Session, about: owl.ChangesArgument) -> None:
    view = await present_diff(session, session.results_for(uri_in(about)))
    lines = [view.reason] if view.reason else []
    for cause in view.causes:
        if (changed := cause.added or cause.removed) and about.get("cause") in (
            None,
            cause_id(cause),
        ):
            lines.append(
                f"{'Adding' if cause.added else 'Removing'} {changed.text} {cause.effect}."
            )
            lines += [f"  gained: {each.text}" for each in cause.gained[:_MOST_LINES]]
            lines += [f"  lost: {each.text}" for each in cause.lost[:_MOST_LINES]]
    shown = lines[:_MOST_LINES] + ["`owl-lsp diff` lists all of it."] * (len(lines) > _MOST_LINES)
    session.show(
        MessageType.INFORMATION,
        "\n".join(shown) or f"No inference has changed since {since_of(view)}.",
    )


def _apply_fix(session: Session, fix: lsp.OfferedFix) -> None:
    session.look_at_disk()
    if session.results_for(uri_in(fix)).changed_at != fix["revision"]:
        raise ContentModifiedError("The ontology has changed since this fix was offered.")
    _apply(session, fix["label"], fix["edit"])


async def _new_term(session: Session, params: owl.NewTermParams) -> None:
    made = await new_term(session, params)
    if "edit" not in made:
        owners = ", ".join(each["owner"] for each in made.get("ranges", ()))
        raise RequestFailedError(f"Set owl-lsp.idRangeOwner to say whose ids to use: {owners}.")
    _apply(session, "New term", made["edit"])


def _apply(session: Session, label: str, edit: lsp.WorkspaceEdit) -> None:
    if not session.client.applies_edits:
        raise RequestFailedError("This editor takes no edits from a command.")
    session.connection.request(methods.APPLY_EDIT, lsp.ApplyEdit(label=label, edit=edit))


async def _fetch(session: Session, params: HasUri) -> None:
    imports = (await fetch_imports(session, params))["imports"]
    failures = [f"<{each['iri']}>: {each['error']}" for each in imports if each["error"]]
    lines = [f"Downloaded {counted(len(imports) - len(failures), 'import')}.", *failures]
    session.show(MessageType.WARNING if failures else MessageType.INFORMATION, "\n".join(lines))
