"""Follows the editor's documents and the files on disk."""

from __future__ import annotations

from owl_lsp.server.documents import BYTE_ORDER_MARK, OpenDocument, holds_settings
from owl_lsp.server.handlers.common import Handler, uri_in
from owl_lsp.server.protocol import methods
from owl_lsp.server.protocol.params import ChangeWatchedFiles, DidChange, DidOpen, InDocument
from owl_lsp.server.session import Session
from owl_lsp.server.workspace_replica import Closed, Edited, Opened, Replaced
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.source import TextEdit

_CHANGED, _DELETED = 2, 3


def did_open(session: Session, params: DidOpen) -> None:
    given = params["textDocument"]
    uri = uri_in(given)
    has_mark = given["text"].startswith(BYTE_ORDER_MARK)
    document = OpenDocument(given["uri"], given["version"], has_mark)
    session.documents[uri] = document
    session.publisher.forget(uri)
    if holds_settings(uri):
        document.settings_text = given["text"].removeprefix(BYTE_ORDER_MARK)
        session.publish_soon(rearranged=True)
    else:
        opened = Opened.of(uri, given["text"], given.get("languageId"))
        # The message lives on while the imports are read, and the text may be large.
        given["text"] = ""
        session.update(opened)


def did_change(session: Session, params: DidChange) -> None:
    uri = uri_in(params["textDocument"])
    document = session.documents.get(uri)
    if document is None:
        return
    document.version = params["textDocument"]["version"]
    for change in params["contentChanges"]:
        text, edit = change["text"], None
        if change.get("range"):
            edit = TextEdit(session.positions.read_span(uri, change["range"]), text)
        else:
            document.has_byte_order_mark = text.startswith(BYTE_ORDER_MARK)
        if document.settings_text is None:
            session.update(Edited(uri, edit) if edit else Replaced(uri, text))
        elif edit:
            document.settings_text = apply_edits(document.settings_text, [edit])
        else:
            document.settings_text = text.removeprefix(BYTE_ORDER_MARK)
    if document.settings_text is not None:
        session.publisher.cache.clear()
    session.publish_soon(rearranged=document.settings_text is not None)


def did_save(session: Session, params: InDocument) -> None:
    uri = uri_in(params)
    if holds_settings(uri):
        session.files_changed([uri])
        session.publish_soon(rearranged=True)


def did_close(session: Session, params: InDocument) -> None:
    uri = uri_in(params)
    session.documents.pop(uri, None)
    session.publisher.forget(uri)
    if uri in session.replica.keys:
        session.update(Closed(uri))
    session.publish_soon(rearranged=True)


def did_change_watched_files(session: Session, params: ChangeWatchedFiles) -> None:
    # Saving a document changes nothing, as its buffer wins over the file.
    changed = [
        uri
        for change in params["changes"]
        if (uri := uri_in(change)) not in session.replica.keys or change["type"] == _DELETED
        if change["type"] != _CHANGED or session.disk.may_matter(uri)
    ]
    session.files_changed(changed)


HANDLERS = (
    Handler(methods.DID_OPEN, did_open),
    Handler(methods.DID_CHANGE, did_change),
    Handler(methods.DID_SAVE, did_save),
    Handler(methods.DID_CLOSE, did_close),
    Handler(methods.CHANGE_WATCHED_FILES, did_change_watched_files),
)
