"""Every message that the server takes or sends, with the types of its parameters and result."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, TypeVar, get_args

from owl_lsp.server.protocol import lsp, owl, params

P = TypeVar("P")
R = TypeVar("R")


@dataclass(eq=False)
class Method(Generic[P, R]):
    """The name of a message with parameters P and result R. A notification's R is None."""

    name: str

    @property
    def types(self) -> tuple[Any, ...]:
        """P and R, as they were given when the method was declared."""
        return get_args(vars(self)["__orig_class__"])


INITIALIZE = Method[params.Initialize, lsp.InitializeResult]("initialize")
INITIALIZED = Method[params.Empty, None]("initialized")
SHUTDOWN = Method[params.Empty, None]("shutdown")
EXIT = Method[params.Empty, None]("exit")
CHANGE_CONFIGURATION = Method[params.ChangeConfiguration, None]("workspace/didChangeConfiguration")
CHANGE_FOLDERS = Method[params.ChangeFolders, None]("workspace/didChangeWorkspaceFolders")
CHANGE_WATCHED_FILES = Method[params.ChangeWatchedFiles, None]("workspace/didChangeWatchedFiles")
CANCEL_PROGRESS = Method[lsp.ProgressToken, None]("window/workDoneProgress/cancel")
DID_OPEN = Method[params.DidOpen, None]("textDocument/didOpen")
DID_CHANGE = Method[params.DidChange, None]("textDocument/didChange")
DID_SAVE = Method[params.InDocument, None]("textDocument/didSave")
DID_CLOSE = Method[params.InDocument, None]("textDocument/didClose")

Outline = list[lsp.DocumentSymbol | lsp.SymbolInformation]
Actions = list[lsp.CodeAction | lsp.Command]

COMPLETION = Method[params.AtPosition, lsp.CompletionList | None]("textDocument/completion")
RESOLVE_COMPLETION = Method[lsp.CompletionItem, lsp.CompletionItem]("completionItem/resolve")
HOVER = Method[params.AtPosition, lsp.Hover | None]("textDocument/hover")
DEFINITION = Method[params.AtPosition, list[lsp.Location] | None]("textDocument/definition")
REFERENCES = Method[params.References, list[lsp.Location] | None]("textDocument/references")
HIGHLIGHTS = Method[params.AtPosition, list[lsp.DocumentHighlight] | None](
    "textDocument/documentHighlight"
)
LINKS = Method[params.InDocument, list[lsp.DocumentLink] | None]("textDocument/documentLink")
DOCUMENT_SYMBOLS = Method[params.InDocument, Outline | None]("textDocument/documentSymbol")
WORKSPACE_SYMBOLS = Method[params.WorkspaceSymbols, list[lsp.SymbolInformation]]("workspace/symbol")
FOLDS = Method[params.InDocument, list[lsp.FoldingRange] | None]("textDocument/foldingRange")
ALL_TOKENS = Method[params.InDocument, lsp.SemanticTokens | None](
    "textDocument/semanticTokens/full"
)
TOKENS_IN_RANGE = Method[params.InRange, lsp.SemanticTokens | None](
    "textDocument/semanticTokens/range"
)
INLAY_HINTS = Method[params.InRange, list[lsp.InlayHint] | None]("textDocument/inlayHint")
FORMATTING = Method[params.Formatting, list[lsp.TextEdit] | None]("textDocument/formatting")
PREPARE_RENAME = Method[params.AtPosition, lsp.RenamePlaceholder | None](
    "textDocument/prepareRename"
)
RENAME = Method[params.Rename, lsp.WorkspaceEdit | None]("textDocument/rename")
CODE_ACTIONS = Method[params.CodeActions, Actions]("textDocument/codeAction")
RESOLVE_ACTION = Method[lsp.CodeAction, lsp.CodeAction]("codeAction/resolve")
CODE_LENSES = Method[params.InDocument, list[lsp.CodeLens]]("textDocument/codeLens")
PREPARE_HIERARCHY = Method[params.AtPosition, list[lsp.TypeHierarchyItem] | None](
    "textDocument/prepareTypeHierarchy"
)
SUPERTYPES = Method[params.OfHierarchyItem, list[lsp.TypeHierarchyItem]]("typeHierarchy/supertypes")
SUBTYPES = Method[params.OfHierarchyItem, list[lsp.TypeHierarchyItem]]("typeHierarchy/subtypes")
EXECUTE_COMMAND = Method[params.ExecuteCommand, None]("workspace/executeCommand")

# From the server to the editor.
PUBLISH_DIAGNOSTICS = Method[lsp.PublishDiagnostics, None]("textDocument/publishDiagnostics")
SHOW_MESSAGE = Method[lsp.ShowMessage, None]("window/showMessage")
CREATE_PROGRESS = Method[lsp.ProgressToken, None]("window/workDoneProgress/create")
PROGRESS = Method[lsp.Progress, None]("$/progress")
REGISTER = Method[lsp.Registrations, None]("client/registerCapability")
CONFIGURATION = Method[lsp.ConfigurationItems, list[object] | None]("workspace/configuration")
APPLY_EDIT = Method[lsp.ApplyEdit, object]("workspace/applyEdit")
REFRESH = {
    feature: Method[None, None](f"workspace/{feature}/refresh")
    for feature in ("codeLens", "inlayHint", "semanticTokens")
}

# What the server adds to LSP.
STATUS = Method[owl.Status, None]("owl/status")
JUSTIFICATION = Method[owl.StreamedJustification, None]("owl/justification")
STOP = Method[params.HasUri, None]("owl/stop")
GRAPH = Method[owl.GraphParams, owl.Graph]("owl/graph")
EXPLAIN = Method[owl.ExplainParams, owl.Outcome]("owl/explain")
REPAIR_TABLE = Method[owl.Subject, owl.RepairTable]("owl/repairTable")
PLAN = Method[owl.PlanParams, owl.Plan]("owl/plan")
QUESTION = Method[owl.PlanParams, owl.NextQuestion]("owl/question")
SAVE_ANSWERS = Method[owl.SaveAnswersParams, owl.SavedAnswers]("owl/saveAnswers")
DIFF = Method[params.HasUri, owl.Diff]("owl/diff")
HIERARCHY = Method[owl.HierarchyParams, owl.Level]("owl/hierarchy")
HIERARCHY_PATH = Method[owl.PathParams, owl.Path]("owl/hierarchyPath")
SEARCH = Method[owl.SearchParams, owl.Matches]("owl/search")
QUERY = Method[owl.QueryParams, owl.QueryResult]("owl/query")
COMPLETE_QUERY = Method[owl.CompleteQueryParams, owl.QueryCompletions]("owl/completeQuery")
TERM_AT = Method[owl.AtTerm, owl.Term]("owl/termAt")
NEW_TERM = Method[owl.NewTermParams, owl.NewTerm]("owl/newTerm")
OBSOLETE = Method[owl.ObsoleteParams, owl.Obsoletion]("owl/obsolete")
CONVERT = Method[owl.ConvertParams, owl.Converted]("owl/convert")
FETCH_IMPORTS = Method[params.HasUri, owl.FetchedImports]("owl/fetchImports")
