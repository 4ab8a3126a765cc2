"""Starting, stopping, settings and workspace folders."""

from __future__ import annotations

import asyncio
import os
import sys

from owl_lsp.server.disk_watch import WATCHED_GLOB
from owl_lsp.server.handlers.common import Handler
from owl_lsp.server.protocol import lsp, methods
from owl_lsp.server.protocol.capabilities import Client, server_capabilities
from owl_lsp.server.protocol.params import ChangeConfiguration, ChangeFolders, Empty, Initialize
from owl_lsp.server.session import MessageType, Session
from owl_lsp.server.settings import SECTION, read_settings
from owl_lsp.server.workspace_replica import FoldersSet
from owl_lsp.workspace.vfs import uris

_POLL_SECONDS = 2


def initialize(session: Session, params: Initialize) -> lsp.InitializeResult:
    session.client = Client(params)
    folders = [each["uri"] for each in params.get("workspaceFolders") or ()]
    root = params.get("rootUri")
    session.update(FoldersSet(tuple(folders or ([root] if root else []))))
    if isinstance(options := params.get("initializationOptions"), dict):
        _configure(session, options.get("settings"))
    editor = params.get("processId")
    # In a container, the editor's number may be of no process that can be seen.
    _poll(session, editor if editor and _is_alive(editor) else None)
    return {"capabilities": server_capabilities(session.client), "serverInfo": {"name": "owl-lsp"}}


def initialized(session: Session, _: Empty) -> None:
    wanted = {
        "didChangeWatchedFiles": {"watchers": [{"globPattern": WATCHED_GLOB}]},
        "didChangeConfiguration": {"section": SECTION},
    }
    registrations: list[lsp.Registration] = [
        {"id": name, "method": f"workspace/{name}", "registerOptions": options}
        for name, options in wanted.items()
        if session.client.has(f"workspace.{name}.dynamicRegistration")
    ]
    if registrations:
        session.connection.request(methods.REGISTER, lsp.Registrations(registrations=registrations))
    change_configuration(session, {})


def change_configuration(session: Session, params: ChangeConfiguration) -> None:
    if isinstance(settings := params.get("settings"), dict):
        _configure(session, settings.get(SECTION))
    if session.client.has("workspace.configuration"):
        session.connection.request(
            methods.CONFIGURATION,
            lsp.ConfigurationItems(items=[{"section": SECTION}]),
            lambda sections: _configure(session, sections[0] if sections else None),
        )


def change_folders(session: Session, params: ChangeFolders) -> None:
    added = [each["uri"] for each in params["event"]["added"]]
    gone = {uris.normalise(each["uri"]).rstrip("/") for each in params["event"]["removed"]}
    kept = [f for f in session.replica.folders if uris.normalise(f).rstrip("/") not in gone]
    session.update(FoldersSet((*kept, *added)))


def cancel_progress(session: Session, params: lsp.ProgressToken) -> None:
    if stop := session.stoppers.get(params["token"]):
        stop()


def shut_down(session: Session, _: Empty) -> None:
    session.is_shut_down = True
    session.supervisor.close()


def exit_(session: Session, _: Empty) -> None:
    session.connection.stop()


HANDLERS = (
    Handler(methods.INITIALIZE, initialize),
    Handler(methods.INITIALIZED, initialized),
    Handler(methods.CHANGE_CONFIGURATION, change_configuration),
    Handler(methods.CHANGE_FOLDERS, change_folders),
    Handler(methods.CANCEL_PROGRESS, cancel_progress),
    Handler(methods.SHUTDOWN, shut_down),
    Handler(methods.EXIT, exit_),
)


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
    has_watchers = session.client.has("workspace.didChangeWatchedFiles.dynamicRegistration")
    session.import_search.poll(has_watchers)


def _is_alive(process: int) -> bool:
    """False where that cannot be told. On Windows, signal 0 would be Ctrl-C."""
    if sys.platform == "win32":
        return False
    try:
        os.kill(process, 0)
    except OSError:
        return False
    return True
