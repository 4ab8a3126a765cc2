"""Adding a term and making one obsolete. The worker does it, since both scan whole files."""

from __future__ import annotations

from owl_lsp.ide.presentation.markup import printable
from owl_lsp.model.expressions import Entity
from owl_lsp.server.handlers.common import Handler, OpenFile, open_file, uri_in
from owl_lsp.server.protocol import lsp, methods, owl
from owl_lsp.server.protocol.errors import RequestFailedError
from owl_lsp.server.session import Session
from owl_lsp.server.worker.curation_questions import AddTerm, Obsolete, TermAt
from owl_lsp.syntax.source import Position
from owl_lsp.workspace.vfs import uris


async def term_at(session: Session, params: owl.AtTerm) -> owl.Term:
    file, position = _place(session, params)
    view = await session.ask(file.results, TermAt(file.uri, position))
    return {"name": printable(view.name) if view else None}


async def new_term(session: Session, params: owl.NewTermParams) -> owl.NewTerm:
    session.look_at_disk()
    file, position = _place(session, params)
    owner = params.get("owner") or session.settings.id_range_owner
    question = AddTerm(file.uri, position, params.get("label"), params.get("relation"), owner)
    made = await session.ask(file.results, question)
    if isinstance(made, list):
        return {
            "ranges": [
                {"owner": printable(each.owner), "first": each.first, "last": each.last}
                for each in made
            ]
        }
    uri, (start, _) = made.cursor
    cursor = lsp.Position(line=start.line, character=start.column)
    return {
        "edit": session.to_lsp.workspace_edit(made.edits),
        "cursor": {
            "uri": session.documents.editor_uri(uri),
            "range": {"start": cursor, "end": cursor},
        },
    }


async def obsolete(
    session: Session, params: owl.ObsoleteParams, *, confirm: bool = False
) -> owl.Obsoletion:
    session.look_at_disk()
    file, position = _place(session, params)
    replacements: list[Entity] = []
    if iri := params.get("replacement"):
        replacements = list(file.project.entities(iri))
        if not replacements:
            raise RequestFailedError(f"The ontology has no term <{iri}>.")
    made = await session.ask(file.results, Obsolete(file.uri, position, replacements))
    return {
        "title": printable(made.title),
        "notes": list(map(printable, made.notes)),
        "diff": made.diff,
        "edit": session.to_lsp.workspace_edit(made.edits, made.title if confirm else None),
    }


HANDLERS = (
    Handler(methods.TERM_AT, term_at),
    Handler(methods.NEW_TERM, new_term),
    Handler(methods.OBSOLETE, obsolete),
)


def _place(session: Session, params: owl.AtTerm) -> tuple[OpenFile, Position]:
    if not (file := open_file(session, params)):
        raise RequestFailedError(f"{uris.file_name(uri_in(params))} is not an open ontology.")
    return file, session.positions.read_position(file.uri, params["position"])
