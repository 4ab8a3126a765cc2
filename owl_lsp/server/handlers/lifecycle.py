"""Starting, stopping, settings and workspace folders."""

from __future__ import annotations

import asyncio
import os
import sys

from owl_lsp.server.disk_watch import WATCHED_GLOB
from owl_lsp.server.handlers.common import Handlers
from owl_lsp.server.protocol.capabilities import Client, server_capabilities
from owl_lsp.server.protocol.connection import Json
from owl_lsp.server.session import MessageType, Session
from owl_lsp.server.settings import SECTION, read_settings
from owl_lsp.server.workspace_replica import FoldersSet
from owl_lsp.workspace.vfs import uris

_POLL_SECONDS = 2


def initialize(session: Session, params: Json) -> Json:
    session.client = Client(params)
    folders = [each["uri"] for each in params.get("workspaceFolders") or ()]
    session.update(FoldersSet(tuple(filter(None, folders or [params.get("rootUri")]))))
    if isinstance(options := params.get("initializationOptions"), dict):
        _configure(session, options.get("settings"))
    editor = params.get("processId")
    # In a container, the editor's number may be of no process that can be seen.
    _poll(session, editor if editor and _is_alive(editor) else None)
    return {"capabilities": server_capabilities(session.client), "serverInfo": {"name": "owl-lsp"}}


def initialized(session: Session, _: Json) -> None:
    wanted = {
        "didChangeWatchedFiles": {"watchers": [{"globPattern": WATCHED_GLOB}]},
        "didChangeConfiguration": {"section": SECTION},
    }
    registrations = [
        {"id": name, "method": f"workspace/{name}", "registerOptions": options}
        for name, options in wanted.items()
        if session.client.has(f"workspace.{name}.dynamicRegistration")
    ]
    if registrations:
        session.connection.request("client/registerCapability", {"registrations": registrations})
    change_configuration(session, {})


def change_configuration(session: Session, params: Json) -> None:
    if isinstance(settings := params.get("settings"), dict):
        _configure(session, settings.get(SECTION))
    if session.client.has("workspace.configuration"):
        session.connection.request(
            "workspace/configuration",
            {"items": [{"section": SECTION}]},
            lambda sections: _configure(session, sections[0] if sections else None),
        )


def change_folders(session: Session, params: Json) -> None:
    added, removed = (
        [each["uri"] for each in params["event"][key]] for key in ("added", "removed")
    )
    gone = {uris.normalise(each).rstrip("/") for each in removed}
    kept = [f for f in session.replica.folders if uris.normalise(f).rstrip("/") not in gone]
    session.update(FoldersSet((*kept, *added)))


def cancel_progress(session: Session, params: Json) -> None:
    if stop := session.stoppers.get(params["token"]):
        stop()


def shut_down(session: Session, _: Json) -> None:
    session.is_shut_down = True
    session.supervisor.close()
    session.connection.refuse_requests()


HANDLERS: Handlers = {
    "initialize": initialize,
    "initialized": initialized,
    "workspace/didChangeConfiguration": change_configuration,
    "workspace/didChangeWorkspaceFolders": change_folders,
    "window/workDoneProgress/cancel": cancel_progress,
    "shutdown": shut_down,
    "exit": lambda session, _: session.connection.stop(),
}


def _configure(session: Session, section: object) -> None:
    """An editor that has no such section leaves the settings as they are."""
    if section is None:
        return
    settings, complaints = read_settings(section)
    if complaints and session.is_new("complaints", complaints):
        session.show(MessageType.WARNING, " ".join(complaints))
    if settings != session.settings:
        session.update(settings)
        session.refresh("inlayHint", settings)
        session.refresh("codeLens", settings)


def _poll(session: Session, editor: int | None) -> None:
    """A pipe stays open for as long as any process that inherited it lives."""
    if editor and not _is_alive(editor):
        os._exit(1)
    asyncio.get_running_loop().call_later(_POLL_SECONDS, _poll, session, editor)
    session.look_at_disk()


def _is_alive(process: int) -> bool:
    """False where that cannot be told. On Windows, signal 0 would be Ctrl-C."""
    if sys.platform == "win32":
        return False
    try:
        os.kill(process, 0)
    except OSError:
        return False
    return True
