"""The structures of LSP 3.17 that the server sends, with the fields that it fills.

They are dictionaries at run time, so a message needs no conversion on its way to JSON.
"""

from typing import Any, NotRequired, TypedDict


class Position(TypedDict):
    """A place between two characters. `character` counts units of the agreed encoding."""

    line: int
    character: int


class Range(TypedDict):
    """The text from `start` up to, and not including, `end`."""

    start: Position
    end: Position


class Location(TypedDict):
    """A range in a file, whose URI is spelt as the editor spelt it."""

    uri: str
    range: Range


class MarkupContent(TypedDict):
    """Text to show, of the kind `markdown` or `plaintext`."""

    kind: str
    value: str


class Command(TypedDict):
    """What a lens or an action runs. Each of ours takes one argument."""

    title: str
    command: str
    arguments: list[object]


class TextEdit(TypedDict):
    """New text for a range."""

    range: Range
    newText: str
    annotationId: NotRequired[str]


class OptionalVersionedDocument(TypedDict):
    """A file to edit. The version is None unless the file is open."""

    uri: str
    version: int | None


class TextDocumentEdit(TypedDict):
    """The edits of one file. All refer to its text before any of them."""

    textDocument: OptionalVersionedDocument
    edits: list[TextEdit]


class CreateFile(TypedDict):
    """Makes an empty file, which the edits after it can fill."""

    kind: str
    uri: str


class ChangeAnnotation(TypedDict):
    """A title for a group of edits that the user is asked to confirm."""

    label: str
    needsConfirmation: bool


class WorkspaceEdit(TypedDict):
    """Edits of several files. It has either `changes` or `documentChanges`."""

    changes: NotRequired[dict[str, list[TextEdit]]]
    documentChanges: NotRequired[list[TextDocumentEdit | CreateFile]]
    changeAnnotations: NotRequired[dict[str, ChangeAnnotation]]


class RelatedInformation(TypedDict):
    """Another place that matters to a diagnostic."""

    location: Location
    message: str


class DiagnosticData(TypedDict):
    """What names a diagnostic when the editor sends it back."""

    fingerprint: str
    iri: NotRequired[str]


class Diagnostic(TypedDict):
    """A problem at a range."""

    range: Range
    severity: int
    code: str
    source: str
    message: str
    data: DiagnosticData
    relatedInformation: NotRequired[list[RelatedInformation]]


class PublishDiagnostics(TypedDict):
    """All diagnostics of one file. They replace the earlier ones."""

    uri: str
    diagnostics: list[Diagnostic]
    version: NotRequired[int]


class Hover(TypedDict):
    """What to show while the pointer rests on a range."""

    contents: MarkupContent
    range: Range


class EntityData(TypedDict):
    """An entity, with a file of its ontology, for the editor to send back."""

    uri: str
    iri: str
    kind: str


class CompletionItem(TypedDict):
    """One thing that can be typed."""

    label: str
    kind: int
    detail: NotRequired[str]
    labelDetails: NotRequired[dict[str, str]]
    documentation: NotRequired[MarkupContent | str]
    tags: NotRequired[list[int]]
    sortText: NotRequired[str]
    filterText: NotRequired[str]
    textEdit: NotRequired[TextEdit]
    additionalTextEdits: NotRequired[list[TextEdit]]
    data: NotRequired[EntityData]


class CompletionList(TypedDict):
    """The items for one position. If it is incomplete, the editor asks at each key."""

    isIncomplete: bool
    items: list[CompletionItem]


class PlanData(TypedDict):
    """What a wholesale repair is for. It can be resolved only at this revision."""

    uri: str
    scope: str
    revision: int


class CodeAction(TypedDict):
    """A fix or a question. It has an `edit`, a `command`, or `data` to resolve."""

    title: str
    kind: NotRequired[str]
    diagnostics: NotRequired[list[Diagnostic]]
    isPreferred: NotRequired[bool]
    edit: NotRequired[WorkspaceEdit]
    command: NotRequired[Command]
    data: NotRequired[PlanData]


class CodeLens(TypedDict):
    """A command that is shown above a line."""

    range: Range
    command: Command


class DocumentHighlight(TypedDict):
    """An occurrence of the name at the cursor."""

    range: Range


class DocumentLink(TypedDict):
    """An import, with the file that it resolves to."""

    range: Range
    target: str


class DocumentSymbol(TypedDict):
    """An entry of a nested outline. `range` contains `selectionRange`."""

    name: str
    kind: int
    range: Range
    selectionRange: Range
    children: list["DocumentSymbol"]


class SymbolInformation(TypedDict):
    """An entry of a flat outline, or of a search of the workspace."""

    name: str
    kind: int
    location: Location


class FoldingRange(TypedDict):
    """Lines that can be folded."""

    startLine: int
    endLine: int
    kind: NotRequired[str]


class InlayHint(TypedDict):
    """A label that is shown after a name."""

    position: Position
    label: str
    paddingLeft: bool


class SemanticTokens(TypedDict):
    """Five numbers for each token, each token relative to the one before."""

    data: list[int]


class RenamePlaceholder(TypedDict):
    """The part of a name that a rename replaces."""

    range: Range
    placeholder: str


class TypeHierarchyItem(TypedDict):
    """A class or an individual in the editor's own hierarchy view."""

    name: str
    detail: str
    kind: int
    uri: str
    range: Range
    selectionRange: Range
    data: EntityData


class InitializeResult(TypedDict):
    """What the server offers."""

    capabilities: dict[str, Any]
    serverInfo: dict[str, str]


class ShowMessage(TypedDict):
    """A message for the user."""

    type: int
    message: str


class ProgressValue(TypedDict):
    """A stage of long work: `begin`, `report` or `end`."""

    kind: str
    title: NotRequired[str]
    message: NotRequired[str]
    cancellable: NotRequired[bool]


class ProgressToken(TypedDict):
    """Names one piece of long work."""

    token: int | str


class Progress(ProgressToken):
    """News of that work."""

    value: ProgressValue


class Registration(TypedDict):
    """A notification that the server wants from the editor."""

    id: str
    method: str
    registerOptions: object


class Registrations(TypedDict):
    """The notifications that the server registers together."""

    registrations: list[Registration]


class ConfigurationItems(TypedDict):
    """The sections of the editor's settings that the server asks for."""

    items: list[dict[str, str]]


class ApplyEdit(TypedDict):
    """An edit for the editor to make, with its name in the list of things to undo."""

    label: str
    edit: WorkspaceEdit


class OfferedFix(ApplyEdit):
    """The argument of the command that stands for a quick fix. It holds at one revision only."""

    uri: str
    revision: int
