"""What the editor can do, and what the server offers it."""

from __future__ import annotations

from typing import Any

from owl_lsp.server.protocol.params import Initialize

EXPLAIN = "owl-lsp.explain"
REPAIR = "owl-lsp.repair"
FETCH_IMPORTS = "owl-lsp.fetchImports"
SHOW_CHANGES = "owl-lsp.showChanges"
SHOW_REPORT = "owl-lsp.showReport"
NEW_TERM = "owl-lsp.newTerm"
OBSOLETE = "owl-lsp.obsolete"
APPLY_FIX = "owl-lsp.applyFix"

TOKEN_TYPES = ("class", "property", "variable", "type", "decorator")
TOKEN_MODIFIERS = ("declaration", "deprecated", "unsatisfiable")


class Client:
    """What the editor can do, as it said in `initialize`."""

    def __init__(self, params: Initialize) -> None:
        self._capabilities = params.get("capabilities")
        own = _at(params, "initializationOptions.clientCommands")
        self.commands = (
            own if isinstance(own, list) else [EXPLAIN, REPAIR, FETCH_IMPORTS] * bool(own)
        )
        """Those that the editor runs itself."""
        self.hover_has_messages = bool(_at(params, "initializationOptions.hoverHasMessages"))
        """Whether the editor itself puts the message of a diagnostic above our hover."""
        offered = self.get("general.positionEncodings") or self.get("offsetEncoding") or ()
        self.encoding = next((each for each in ("utf-32", "utf-8") if each in offered), "utf-16")
        formats = self.get("textDocument.hover.contentFormat") or ()
        self.hovers_in_markdown = "markdown" in formats[:1]
        resolved = self.get("textDocument.codeAction.resolveSupport.properties") or ()
        self.resolves_edits = "edit" in resolved and self.has("textDocument.codeAction.dataSupport")
        self.takes_action_literals = self.resolves_edits or self.has(
            "textDocument.codeAction.codeActionLiteralSupport"
        )
        """Otherwise a code action must be a bare command. Only a literal can be resolved."""
        self.applies_edits = self.has("workspace.applyEdit")

    def get(self, path: str) -> Any:
        """The capability at a dotted path, or None."""
        return _at(self._capabilities, path)

    def has(self, path: str) -> bool:
        """An empty object announces a capability, too."""
        return self.get(path) not in (None, False)


def server_capabilities(client: Client) -> dict[str, Any]:
    # An editor that can ask for what is in view should never ask for all of a large file.
    asks_for_ranges = client.has("textDocument.semanticTokens.requests.range")
    can_prepare = client.has("textDocument.rename.prepareSupport")
    offered = (EXPLAIN, REPAIR, FETCH_IMPORTS, SHOW_CHANGES, SHOW_REPORT, NEW_TERM, OBSOLETE)
    commands = [each for each in offered if each not in client.commands]
    actions: object = {"codeActionKinds": ["quickfix"], "resolveProvider": True}
    if not client.takes_action_literals:
        commands, actions = [*commands, APPLY_FIX], True
    return {
        "positionEncoding": client.encoding,
        "textDocumentSync": {"openClose": True, "change": 2, "save": {"includeText": False}},
        "completionProvider": {"triggerCharacters": [":", "(", "'", "<"], "resolveProvider": True},
        "hoverProvider": True,
        "definitionProvider": True,
        "referencesProvider": True,
        "documentHighlightProvider": True,
        "documentSymbolProvider": True,
        "workspaceSymbolProvider": True,
        "renameProvider": {"prepareProvider": True} if can_prepare else True,
        "foldingRangeProvider": True,
        "documentLinkProvider": {},
        "documentFormattingProvider": True,
        "inlayHintProvider": True,
        "typeHierarchyProvider": True,
        "codeLensProvider": {},
        "codeActionProvider": actions,
        "executeCommandProvider": {"commands": commands},
        "semanticTokensProvider": {
            "legend": {"tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS},
            "range": True,
            "full": not asks_for_ranges,
        },
        "workspace": {"workspaceFolders": {"supported": True, "changeNotifications": True}},
    }


def _at(value: Any, path: str) -> Any:
    for key in path.split("."):
        value = value.get(key) if isinstance(value, dict) else None
    return value
