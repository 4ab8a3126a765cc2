"""Code actions: quick fixes, wholesale repairs and reports for upstream projects."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator
from typing import Any

from owl_lsp.explain.roots.dependency_graph import Status
from owl_lsp.ide.diagnostics.report import Diagnostic, Target
from owl_lsp.ide.editing.name_fixes import name_fixes
from owl_lsp.ide.editing.names import entities_of
from owl_lsp.ide.presentation.views import Scope
from owl_lsp.server.handlers.commands import full_repair
from owl_lsp.server.handlers.common import Handler, open_file, uri_in
from owl_lsp.server.handlers.hovering import known_superclasses
from owl_lsp.server.protocol import lsp, methods, owl
from owl_lsp.server.protocol.capabilities import (
    APPLY_FIX,
    EXPLAIN,
    FETCH_IMPORTS,
    NEW_TERM,
    REPAIR,
    SHOW_REPORT,
)
from owl_lsp.server.protocol.errors import ContentModifiedError
from owl_lsp.server.protocol.params import CodeActions, InDocument
from owl_lsp.server.protocol.validation import validated
from owl_lsp.server.results import FixSearch, Results
from owl_lsp.server.session import Session
from owl_lsp.server.worker.questions import Fixes
from owl_lsp.syntax.source import Span

_INVOKED, _AUTOMATIC = 1, 2
_SECONDS_FOR_MORE_FIXES = {_INVOKED: 2.0, _AUTOMATIC: 0.01, None: 0.1}
"""After the first, by what made the editor ask. The search goes on for the next request."""
_MOST_TARGETS = 3
_MOST_NAME_FIXES = 5
_WHOLESALE_CODES = ("inconsistent-ontology", "incoherent-mapping")


async def code_actions(session: Session, params: CodeActions) -> list[lsp.CodeAction | lsp.Command]:
    uri, context = uri_in(params), params.get("context") or {}
    only = context.get("only")
    if only and not {"", "quickfix"} & set(only):
        return []
    span = session.positions.read_span(uri, params["range"])
    here = _diagnostics_at(session, uri, span, context.get("diagnostics") or [])
    searches = _start_searches(session, here)
    revisions = {results: results.changed_at for _, results in here}
    seconds = _SECONDS_FOR_MORE_FIXES.get(context.get("triggerKind"), 0)
    if searches:
        await asyncio.gather(*(search.wait(seconds) for search in searches.values()))
        session.look_at_disk()
    if not all(session.is_current(*each) for each in revisions.items()):
        raise ContentModifiedError("The ontology has changed.")
    actions = _actions(session, here, searches)
    if not only:
        actions += _questions_on_superclasses(session, params, span)
    distinct = {each["title"]: each for each in actions}.values()
    if session.client.takes_action_literals:
        return list(distinct)
    return [command for each in distinct if (command := _as_command(session, uri, each))]


async def resolve_action(session: Session, action: lsp.CodeAction) -> lsp.CodeAction:
    data = action.get("data")
    if not data or action.get("edit"):
        return action
    results = session.results_for(uri_in(data))
    session.look_at_disk()
    if not session.is_current(results, data["revision"]):
        raise ContentModifiedError("The ontology has changed since this fix was offered.")
    return {
        **action,
        "edit": await full_repair(session, validated(data, owl.PlanParams), action["title"]),
    }


HANDLERS = (
    Handler(methods.CODE_ACTIONS, code_actions),
    Handler(methods.RESOLVE_ACTION, resolve_action),
)

_Here = list[tuple[Diagnostic, Results]]


def _diagnostics_at(session: Session, uri: str, span: Span, named: list[dict[str, Any]]) -> _Here:
    """Where the editor names some of ours, only those: another may share their place."""
    wanted = {
        each["data"].get("fingerprint") for each in named if isinstance(each.get("data"), dict)
    }
    wanted.discard(None)
    here = [
        (diagnostic, results)
        for diagnostic, results in session.publisher.diagnostics(uri)
        if results and (not wanted or diagnostic.fingerprint in wanted)
        if diagnostic.location.span.start <= span.end and span.start <= diagnostic.location.span.end
    ]
    return sorted(here, key=lambda pair: pair[0].status is Status.DERIVED)


def _start_searches(session: Session, here: _Here) -> dict[Target, FixSearch]:
    """The cursor has left whatever else is being searched for."""
    targets = {d.target: results for d, results in here if d.target}
    targets = dict(list(targets.items())[:_MOST_TARGETS])
    for results in session.results.values():
        for target, search in list(results.fix_searches.items()):
            if not search.is_complete and not (target in targets and search.is_running):
                results.fix_searches.pop(target).stop()
    for target, results in targets.items():
        if target not in results.fix_searches:
            results.fix_searches[target] = FixSearch(session.answers(results, Fixes(target)))
    return {target: results.fix_searches[target] for target, results in targets.items()}


def _actions(
    session: Session, here: _Here, searches: dict[Target, FixSearch]
) -> list[lsp.CodeAction]:
    to_lsp, fixes = session.to_lsp, []
    wholesale: list[lsp.CodeAction] = []
    for number, (diagnostic, results) in enumerate(here):
        found = searches[diagnostic.target].found if diagnostic.target in searches else []
        if found and (
            diagnostic.status or diagnostic.is_echo or diagnostic.code in _WHOLESALE_CODES
        ):
            wholesale += _plans(session, results, diagnostic)
        if number < _MOST_NAME_FIXES and not diagnostic.target:
            found = name_fixes(
                results.project, results.names, diagnostic, session.settings.languages
            )
        fixes += [to_lsp.quick_fix(action, diagnostic) for action in found]
        if report := next((each.upstream_report for each in found if each.upstream_report), ""):
            command = to_lsp.command("Show a report for the upstream project", SHOW_REPORT, report)
            wholesale.append({"title": command["title"], "kind": "quickfix", "command": command})
        if number < _MOST_NAME_FIXES and diagnostic.code in ("syntax", "undeclared-entity"):
            wholesale += _new_term(session, results, diagnostic)
        if diagnostic.code == "unresolved-import":
            argument = {"uri": session.asked_in(results)}
            command = to_lsp.command("Download the missing imports", FETCH_IMPORTS, argument)
            wholesale.append({"title": command["title"], "kind": "quickfix", "command": command})
    return fixes + wholesale


def _new_term(
    session: Session, results: Results, diagnostic: Diagnostic
) -> Iterator[lsp.CodeAction]:
    """Offers to create the term for a label that is not known."""
    from owl_lsp.ide.curation.new_term import request_for

    uri, span = diagnostic.location
    source = results.project.sources.get(uri)
    can_run = session.client.applies_edits or NEW_TERM in session.client.commands
    if can_run and source and (request := request_for(results.project, source, span)):
        at = {
            "uri": session.documents.editor_uri(uri),
            "position": session.to_lsp.range(uri, span)["start"],
        }
        command = session.to_lsp.command(request.title, NEW_TERM, at)
        yield {"title": command["title"], "kind": "quickfix", "command": command}


def _as_command(session: Session, uri: str, action: lsp.CodeAction) -> lsp.Command | None:
    """None for a fix that the editor could not apply."""
    if "edit" not in action or not session.client.applies_edits:
        return action.get("command")
    title, revision = action["title"], session.results_for(uri).changed_at
    fix = lsp.OfferedFix(label=title, edit=action["edit"], uri=uri, revision=revision)
    return session.to_lsp.command(title, APPLY_FIX, fix)


def _plans(session: Session, results: Results, diagnostic: Diagnostic) -> Iterator[lsp.CodeAction]:
    for scope, title in results.summary.plans.items() if results.summary else ():
        if scope is Scope.ROOTS and diagnostic.status in (None, Status.DERIVED):
            continue
        uri = session.asked_in(results)
        action: lsp.CodeAction = {"title": title, "kind": "quickfix"}
        if session.client.resolves_edits:
            action["data"] = {"uri": uri, "scope": scope, "revision": results.changed_at}
        else:
            action["command"] = session.to_lsp.command(title, REPAIR, {"uri": uri, "scope": scope})
        yield action


def _questions_on_superclasses(
    session: Session, params: InDocument, span: Span
) -> Iterator[lsp.CodeAction]:
    """For editors whose hovers cannot have links."""
    file = None if EXPLAIN in session.client.commands else open_file(session, params)
    if file and (name := file.source.name_at(span.start)):
        for entity in entities_of(file.project, name):
            for above, question, _ in known_superclasses(session, file, entity):
                title = f"Explain why {name.written} is below {above}"
                command = session.to_lsp.command(title, EXPLAIN, question)
                yield {"title": command["title"], "command": command}
