"""The features that need no reasoner."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.ide.editing import completion, marks, navigation, rename, structure
from owl_lsp.ide.editing.hover import describe
from owl_lsp.ide.editing.names import name_at
from owl_lsp.model.expressions import Entity
from owl_lsp.server.handlers.common import (
    Handlers,
    OpenFile,
    entity_in,
    gathered,
    open_file,
    uri_in,
)
from owl_lsp.server.protocol.connection import Json, RequestFailedError
from owl_lsp.server.session import MessageType, Session
from owl_lsp.syntax.edits.formatting import format_edits
from owl_lsp.syntax.text.document import Name
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris

_MOST_OUTLINED = 5000
"""Editors ask for symbols and folds after every edit."""
_MOST_WORKSPACE_SYMBOLS = 100


def complete(session: Session, params: Json) -> Json | None:
    if not (file := open_file(session, params)) or not file.document:
        return None
    position = session.positions.read_position(file.uri, params["position"])
    found = completion.completions(
        file.project, file.results.names, file.document, position, session.settings.languages
    )
    return session.to_lsp.completions(file.uri, found)


def resolve_completion(session: Session, item: Json) -> Json:
    if not item.get("data") or not (file := open_file(session, item["data"])):
        return item
    entity, languages = entity_in(item["data"]), session.settings.languages
    markup = describe(file.project, entity, languages, file.results.unsatisfiable)
    return {**item, "documentation": session.to_lsp.documentation(markup)}


def definition(session: Session, params: Json) -> list[Json] | None:
    if not (file := open_file(session, params)):
        return None
    position = session.positions.read_position(file.uri, params["position"])
    for project in _projects_with(session, file):
        if found := navigation.definitions(project, file.uri, position):
            return list(map(session.to_lsp.location, found))
    return None


async def references(session: Session, params: Json) -> list[Json] | None:
    if not (file := open_file(session, params)) or not (name := _name(session, file, params)):
        return None
    wanted = params.get("context", {}).get("includeDeclaration", True)
    found = navigation.references(_projects_with(session, file), name, with_declarations=wanted)
    to_lsp = session.to_lsp
    return await gathered(session, ([to_lsp.location(each)] for each in found))


def highlights(session: Session, params: Json) -> list[Json] | None:
    if not (file := open_file(session, params)):
        return None
    position, to_lsp = session.positions.read_position(file.uri, params["position"]), session.to_lsp
    return [
        {"range": to_lsp.range(file.uri, s)} for s in navigation.highlights(file.source, position)
    ]


def links(session: Session, params: Json) -> list[Json] | None:
    if not (file := open_file(session, params)):
        return None
    return [
        {"range": session.to_lsp.range(file.uri, span), "target": session.documents.editor_uri(to)}
        for span, to in navigation.import_links(file.project, file.uri)
    ]


async def document_symbols(session: Session, params: Json) -> list[Json] | None:
    if not (file := open_file(session, params)) or not file.document:
        return None
    found = structure.symbols(file.project, file.document, session.settings.languages)
    to_lsp = session.to_lsp
    batches = ([to_lsp.document_symbol(file.uri, each) for each in batch] for batch in found)
    return await gathered(session, batches, _MOST_OUTLINED)


async def workspace_symbols(session: Session, params: Json) -> list[Json]:
    to_lsp, seen = session.to_lsp, set()

    def batches() -> Iterator[list[Json] | None]:
        for results in list(session.results.values()):
            yield from results.names.catch_up()
            for entity in results.names.search(params["query"], [Entity], _MOST_WORKSPACE_SYMBOLS):
                if entity not in seen and (definition := results.project.definition(entity)):
                    seen.add(entity)
                    label = results.project.label(entity.iri, session.settings.languages)
                    yield [to_lsp.workspace_symbol(entity, label, definition)]

    return await gathered(session, batches())


async def folds(session: Session, params: Json) -> list[Json] | None:
    if not (file := open_file(session, params)) or not file.document:
        return None
    limit = session.client.get("textDocument.foldingRange.rangeLimit") or _MOST_OUTLINED
    found = await gathered(session, structure.folds(file.document), limit)
    return list(map(session.to_lsp.fold, found))


async def semantic_tokens(session: Session, params: Json) -> Json | None:
    if not (file := open_file(session, params)) or not file.document:
        return None
    span = session.positions.read_span(file.uri, params["range"]) if "range" in params else None
    found = marks.tokens(file.project, file.document, span, session.unsatisfiable_in(file.uri))
    return {"data": await gathered(session, session.to_lsp.semantic_tokens(file.uri, found))}


async def inlay_hints(session: Session, params: Json) -> list[Json] | None:
    if not (file := open_file(session, params)) or not file.document:
        return None
    if not session.settings.inlay_hints:
        return []
    span, to_lsp = session.positions.read_span(file.uri, params["range"]), session.to_lsp
    found = marks.label_hints(file.project, file.document, span, session.settings.languages)
    return await gathered(session, ([to_lsp.inlay_hint(file.uri, h) for h in b] for b in found))


def formatting(session: Session, params: Json) -> list[Json] | None:
    if not (file := open_file(session, params)) or not file.document:
        return None
    options = params.get("options", {})
    indent = " " * options.get("tabSize", 4) if options.get("insertSpaces", True) else "\t"
    return session.to_lsp.text_edits(file.uri, format_edits(file.document, indent))


def prepare_rename(session: Session, params: Json) -> Json | None:
    if not (file := open_file(session, params)) or not (name := _name(session, file, params)):
        return None
    try:
        span, placeholder = rename.renamable_part(name)
    except rename.RenameError as error:
        raise RequestFailedError(str(error)) from None
    return {"range": session.to_lsp.range(file.uri, span), "placeholder": placeholder}


async def rename_entity(session: Session, params: Json) -> Json | None:
    session.look_at_disk()
    if not (file := open_file(session, params)) or not (name := _name(session, file, params)):
        return None
    projects = [file.project, *session.replica.projects.values()]
    files = rename.renamed(projects, file.source, name, params["newName"], session.replica.folders)
    try:
        found = await gathered(session, files)
    except rename.RenameError as error:
        raise RequestFailedError(str(error)) from None
    if kept := [uris.file_name(uri) for uri, edits in found if edits is None]:
        listed = ", ".join(kept[:5]) + f" and {len(kept) - 5} more" * (len(kept) > 5)
        session.show(MessageType.WARNING, f"The old name stays in read-only files: {listed}.")
    return session.to_lsp.workspace_edit({uri: edits for uri, edits in found if edits})


HANDLERS: Handlers = {
    "textDocument/completion": complete,
    "completionItem/resolve": resolve_completion,
    "textDocument/definition": definition,
    "textDocument/references": references,
    "textDocument/documentHighlight": highlights,
    "textDocument/documentLink": links,
    "textDocument/documentSymbol": document_symbols,
    "workspace/symbol": workspace_symbols,
    "textDocument/foldingRange": folds,
    "textDocument/semanticTokens/full": semantic_tokens,
    "textDocument/semanticTokens/range": semantic_tokens,
    "textDocument/inlayHint": inlay_hints,
    "textDocument/formatting": formatting,
    "textDocument/prepareRename": prepare_rename,
    "textDocument/rename": rename_entity,
}


def _name(session: Session, file: OpenFile, params: Json) -> Name | None:
    return name_at(file.source, session.positions.read_position(uri_in(params), params["position"]))


def _projects_with(session: Session, file: OpenFile) -> list[Project]:
    """Its own first."""
    others = (each for each in session.replica.projects.values() if file.uri in each.sources)
    return list(dict.fromkeys([file.project, *others]))
