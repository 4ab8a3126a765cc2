"""The features that need no reasoner."""

from __future__ import annotations

from collections.abc import Iterator

from owl_lsp.ide.editing import completion, marks, navigation, rename, structure
from owl_lsp.ide.editing.hover import describe
from owl_lsp.model.expressions import Entity
from owl_lsp.server.handlers.common import Handler, OpenFile, entity_in, gathered, open_file, uri_in
from owl_lsp.server.protocol import lsp, methods
from owl_lsp.server.protocol.errors import RequestFailedError
from owl_lsp.server.protocol.params import (
    AtPosition,
    Formatting,
    InDocument,
    InRange,
    References,
    Rename,
    WorkspaceSymbols,
)
from owl_lsp.server.session import MessageType, Session
from owl_lsp.syntax.editable import EditableSource
from owl_lsp.syntax.source import Name, Span
from owl_lsp.workspace.project import Project
from owl_lsp.workspace.vfs import uris

_MOST_OUTLINED = 5000
"""Editors ask for symbols and folds after every edit."""
_MOST_WORKSPACE_SYMBOLS = 100


def complete(session: Session, params: AtPosition) -> lsp.CompletionList | None:
    if not (file := open_file(session, params)):
        return None
    position = session.positions.read_position(file.uri, params["position"])
    found = completion.completions(
        file.project, file.results.names, file.source, position, session.settings.languages
    )
    return session.to_lsp.completions(file.uri, found)


def resolve_completion(session: Session, item: lsp.CompletionItem) -> lsp.CompletionItem:
    if not item.get("data") or not (file := open_file(session, item["data"])):
        return item
    entity, languages = entity_in(item["data"]), session.settings.languages
    markup = describe(file.project, entity, languages, file.results.unsatisfiable)
    return {**item, "documentation": session.to_lsp.documentation(markup)}


def definition(session: Session, params: AtPosition) -> list[lsp.Location] | None:
    if not (file := open_file(session, params)):
        return None
    position = session.positions.read_position(file.uri, params["position"])
    for project in _projects_with(session, file):
        if found := navigation.definitions(project, file.uri, position):
            return list(map(session.to_lsp.location, found))
    return None


async def references(session: Session, params: References) -> list[lsp.Location] | None:
    if not (file := open_file(session, params)) or not (name := _name(session, file, params)):
        return None
    wanted = params.get("context", {}).get("includeDeclaration", True)
    found = navigation.references(_projects_with(session, file), name, with_declarations=wanted)
    to_lsp = session.to_lsp
    return await gathered(session, ([to_lsp.location(each)] for each in found))


def highlights(session: Session, params: AtPosition) -> list[lsp.DocumentHighlight] | None:
    if not (file := open_file(session, params)):
        return None
    position, to_lsp = session.positions.read_position(file.uri, params["position"]), session.to_lsp
    return [
        {"range": to_lsp.range(file.uri, s)} for s in navigation.highlights(file.source, position)
    ]


def links(session: Session, params: InDocument) -> list[lsp.DocumentLink] | None:
    if not (file := open_file(session, params)):
        return None
    return [
        {"range": session.to_lsp.range(file.uri, span), "target": session.documents.editor_uri(to)}
        for span, to in navigation.import_links(file.project, file.uri)
    ]


async def document_symbols(
    session: Session, params: InDocument
) -> list[lsp.DocumentSymbol | lsp.SymbolInformation] | None:
    if not (file := open_file(session, params)):
        return None
    found = structure.symbols(file.project, file.source, session.settings.languages)
    to_lsp = session.to_lsp
    batches = ([to_lsp.outline_entry(file.uri, each) for each in batch] for batch in found)
    return await gathered(session, batches, _MOST_OUTLINED)


async def workspace_symbols(
    session: Session, params: WorkspaceSymbols
) -> list[lsp.SymbolInformation]:
    to_lsp, seen = session.to_lsp, set()

    def batches() -> Iterator[list[lsp.SymbolInformation] | None]:
        for results in list(session.results.values()):
            yield from results.names.catch_up()
            for entity in results.names.search(params["query"], [Entity], _MOST_WORKSPACE_SYMBOLS):
                if entity not in seen and (definition := results.project.definition(entity)):
                    seen.add(entity)
                    label = results.project.label(entity.iri, session.settings.languages)
                    yield [to_lsp.workspace_symbol(entity, label, definition)]

    return await gathered(session, batches())


async def folds(session: Session, params: InDocument) -> list[lsp.FoldingRange] | None:
    if not (file := open_file(session, params)):
        return None
    limit = session.client.get("textDocument.foldingRange.rangeLimit") or _MOST_OUTLINED
    found = await gathered(session, structure.folds(file.source), limit)
    return list(map(session.to_lsp.fold, found))


async def tokens_in_range(session: Session, params: InRange) -> lsp.SemanticTokens | None:
    span = session.positions.read_span(uri_in(params), params["range"])
    return await tokens(session, params, span)


async def tokens(
    session: Session, params: InDocument, span: Span | None = None
) -> lsp.SemanticTokens | None:
    if not (file := open_file(session, params)):
        return None
    found = marks.tokens(file.project, file.source, span, session.unsatisfiable_in(file.uri))
    return {"data": await gathered(session, session.to_lsp.semantic_tokens(file.uri, found))}


async def inlay_hints(session: Session, params: InRange) -> list[lsp.InlayHint] | None:
    if not (file := open_file(session, params)):
        return None
    if not session.settings.inlay_hints:
        return []
    span, to_lsp = session.positions.read_span(file.uri, params["range"]), session.to_lsp
    found = marks.label_hints(file.project, file.source, span, session.settings.languages)
    return await gathered(session, ([to_lsp.inlay_hint(file.uri, h) for h in b] for b in found))


def formatting(session: Session, params: Formatting) -> list[lsp.TextEdit] | None:
    if not (file := open_file(session, params)):
        return None
    if not isinstance(file.source, EditableSource):
        return None
    options = params.get("options", {})
    indent = " " * options.get("tabSize", 4) if options.get("insertSpaces", True) else "\t"
    return session.to_lsp.text_edits(file.uri, file.source.format_edits(indent))


def prepare_rename(session: Session, params: AtPosition) -> lsp.RenamePlaceholder | None:
    if not (file := open_file(session, params)) or not (name := _name(session, file, params)):
        return None
    try:
        span, placeholder = rename.renamable_part(name)
    except rename.RenameError as error:
        raise RequestFailedError(str(error)) from None
    return {"range": session.to_lsp.range(file.uri, span), "placeholder": placeholder}


async def rename_entity(session: Session, params: Rename) -> lsp.WorkspaceEdit | None:
    session.look_at_disk()
    if not (file := open_file(session, params)) or not (name := _name(session, file, params)):
        return None
    projects = [file.project, *session.replica.projects.values()]
    files = rename.renamed(
        projects,
        file.source,
        name,
        params["newName"],
        session.replica.folders,
        session.documents.settings_text,
    )
    try:
        found = await gathered(session, files)
    except rename.RenameError as error:
        raise RequestFailedError(str(error)) from None
    if kept := [uris.file_name(uri) for uri, edits in found if edits is None]:
        listed = ", ".join(kept[:5]) + f" and {len(kept) - 5} more" * (len(kept) > 5)
        session.show(MessageType.WARNING, f"These independent files keep the old name: {listed}.")
    return session.to_lsp.workspace_edit({uri: edits for uri, edits in found if edits})


HANDLERS = (
    Handler(methods.COMPLETION, complete),
    Handler(methods.RESOLVE_COMPLETION, resolve_completion),
    Handler(methods.DEFINITION, definition),
    Handler(methods.REFERENCES, references),
    Handler(methods.HIGHLIGHTS, highlights),
    Handler(methods.LINKS, links),
    Handler(methods.DOCUMENT_SYMBOLS, document_symbols),
    Handler(methods.WORKSPACE_SYMBOLS, workspace_symbols),
    Handler(methods.FOLDS, folds),
    Handler(methods.ALL_TOKENS, tokens),
    Handler(methods.TOKENS_IN_RANGE, tokens_in_range),
    Handler(methods.INLAY_HINTS, inlay_hints),
    Handler(methods.FORMATTING, formatting),
    Handler(methods.PREPARE_RENAME, prepare_rename),
    Handler(methods.RENAME, rename_entity),
)


def _name(session: Session, file: OpenFile, params: AtPosition) -> Name | None:
    return file.source.name_at(session.positions.read_position(uri_in(params), params["position"]))


def _projects_with(session: Session, file: OpenFile) -> list[Project]:
    """Its own first."""
    others = (each for each in session.replica.projects.values() if file.uri in each.sources)
    return list(dict.fromkeys([file.project, *others]))
