"""The parameters of LSP 3.17's messages from the editor, with the fields that are read."""

from typing import Any, NotRequired, TypedDict

from owl_lsp.server.protocol.lsp import Position, Range, TypeHierarchyItem


class Empty(TypedDict):
    """The parameters of a message that has none."""


class HasUri(TypedDict):
    """A document, a folder, or any parameters that name a file."""

    uri: str


class Initialize(TypedDict):
    """What the editor says about itself."""

    processId: NotRequired[int | None]
    rootUri: NotRequired[str | None]
    workspaceFolders: NotRequired[list[HasUri] | None]
    capabilities: NotRequired[dict[str, Any]]
    initializationOptions: NotRequired[object]


class ChangeConfiguration(TypedDict):
    """The new settings, unless the editor expects to be asked for them."""

    settings: NotRequired[object]


class FoldersEvent(TypedDict):
    """The workspace folders that were added and removed."""

    added: list[HasUri]
    removed: list[HasUri]


class ChangeFolders(TypedDict):
    """A change of the workspace folders."""

    event: FoldersEvent


class FileEvent(HasUri):
    """A file that was created (1), changed (2) or deleted (3)."""

    type: int


class ChangeWatchedFiles(TypedDict):
    """What the editor's file watchers have seen."""

    changes: list[FileEvent]


class VersionedDocument(HasUri):
    """An open document. Its version rises with each change."""

    version: int


class DocumentItem(VersionedDocument):
    """A document with its whole text."""

    text: str
    languageId: NotRequired[str]


class DidOpen(TypedDict):
    """A document that was opened."""

    textDocument: DocumentItem


class ContentChange(TypedDict):
    """New text for a range, or else for the whole document."""

    text: str
    range: NotRequired[Range]


class DidChange(TypedDict):
    """Changes to a document. Each refers to the text that the one before it left."""

    textDocument: VersionedDocument
    contentChanges: list[ContentChange]


class InDocument(TypedDict):
    """A message about one document."""

    textDocument: HasUri


class AtPosition(InDocument):
    """A request about a position in a document."""

    position: Position


class InRange(InDocument):
    """A request about a range of a document."""

    range: Range


class References(AtPosition):
    """A request for the uses of a name, with or without its declarations."""

    context: NotRequired[dict[str, bool]]


class Rename(AtPosition):
    """A request to give the entity at a position another name."""

    newName: str


class FormattingOptions(TypedDict):
    """How the editor indents."""

    tabSize: NotRequired[int]
    insertSpaces: NotRequired[bool]


class Formatting(InDocument):
    """A request to format a whole document."""

    options: NotRequired[FormattingOptions]


class CodeActionContext(TypedDict):
    """Why the editor asks for actions. The diagnostics may be other servers'."""

    diagnostics: NotRequired[list[dict[str, Any]]]
    only: NotRequired[list[str]]
    triggerKind: NotRequired[int]


class CodeActions(InRange):
    """A request for the actions at a range."""

    context: NotRequired[CodeActionContext]


class WorkspaceSymbols(TypedDict):
    """A search for entities by name or label."""

    query: str


class OfHierarchyItem(TypedDict):
    """A request for the parents or children of an item that the server gave."""

    item: TypeHierarchyItem


class ExecuteCommand(TypedDict):
    """A request to run one of the server's commands."""

    command: str
    arguments: NotRequired[list[object]]
