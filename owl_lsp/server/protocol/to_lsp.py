"""The one place where the features' plain data turns into LSP's JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple
from urllib.parse import quote

from owl_lsp.ide.diagnostics.report import Diagnostic, Severity
from owl_lsp.ide.editing.completion import Completion, Completions, Word
from owl_lsp.ide.editing.marks import Hint, Token
from owl_lsp.ide.editing.name_index import folded
from owl_lsp.ide.editing.structure import Symbol
from owl_lsp.ide.presentation.markup import Markup, escape_markdown, printable
from owl_lsp.ide.presentation.views import Action, EntityView
from owl_lsp.ide.presentation.words import KIND_NAMES
from owl_lsp.model import expressions as ex
from owl_lsp.model.expressions import Entity
from owl_lsp.model.vocabulary import local_name
from owl_lsp.server.documents import Documents
from owl_lsp.server.protocol import lsp, owl
from owl_lsp.server.protocol.capabilities import EXPLAIN, TOKEN_TYPES, Client
from owl_lsp.server.protocol.positions import Positions
from owl_lsp.syntax.source import START, Fold, Location, TextEdit
from owl_lsp.workspace.vfs import uris


class _Kind(NamedTuple):
    symbol: int
    completion: int
    token: str


_KINDS = {
    ex.Class: _Kind(5, 7, "class"),
    ex.ObjectProperty: _Kind(7, 10, "property"),
    ex.DataProperty: _Kind(8, 5, "property"),
    ex.AnnotationProperty: _Kind(15, 18, "decorator"),
    ex.Datatype: _Kind(11, 8, "type"),
    ex.NamedIndividual: _Kind(13, 6, "variable"),
}
_WORD_KINDS = {Word.KEYWORD: 14, Word.PREFIX: 9}
_SECTION_SYMBOL = 3
_SEVERITIES = {severity: number for number, severity in enumerate(Severity, 1)}
_DEPRECATED_TAG = 1

KIND_IDS = {kind: name.replace(" ", "-") for kind, name in KIND_NAMES.items()}


class Superclass(NamedTuple):
    """A parent that a hover lists."""

    name: str
    question: owl.Question
    """Asks why it is one."""
    is_inferred: bool


class ToLsp:
    """Converts plain data to the form of LSP that this editor understands.

    It holds positions, so it serves only until the next update.
    """

    def __init__(self, client: Client, documents: Documents, positions: Positions) -> None:
        self._client = client
        self._documents = documents
        self._positions = positions
        self.range = positions.range
        self.location = positions.location

    def diagnostic(self, diagnostic: Diagnostic) -> lsp.Diagnostic:
        message, related = diagnostic.message, diagnostic.related
        data: lsp.DiagnosticData = {"fingerprint": diagnostic.fingerprint}
        if diagnostic.iri:
            data["iri"] = diagnostic.iri
        if not self._client.has("textDocument.publishDiagnostics.relatedInformation"):
            for (uri, span), text in related:
                message += f"\n  {text} ({printable(uris.file_name(uri))}:{span.start.line + 1})"
        result: lsp.Diagnostic = {
            "range": self.range(*diagnostic.location),
            "severity": _SEVERITIES[diagnostic.severity],
            "code": diagnostic.code,
            "source": "owl-lsp",
            "message": message,
            "data": data,
        }
        if related:
            result["relatedInformation"] = [
                {"location": self.location(at), "message": text} for at, text in related
            ]
        return result

    def hover(
        self,
        location: Location,
        sections: Sequence[Markup],
        heading: str = "",
        superclasses: Sequence[Superclass] = (),
        proof: owl.Question | None = None,
    ) -> lsp.Hover:
        as_markdown = self._client.hovers_in_markdown
        text = ("\n\n---\n\n" if as_markdown else "\n\n").join(
            each.to_markdown() if as_markdown else each.to_plain() for each in sections
        )
        if proof and self._can_link:
            text = f"{_link('Show the proof', proof)}\n\n{text}"
        for title, is_inferred in (("Stated", False), ("Inferred", True)):
            if listed := [each for each in superclasses if each.is_inferred == is_inferred]:
                text += f"\n\n{title} {heading}: " + ", ".join(map(self._superclass, listed))
        kind = "markdown" if as_markdown else "plaintext"
        return {"contents": {"kind": kind, "value": text}, "range": self.range(*location)}

    def completions(self, uri: str, completions: Completions) -> lsp.CompletionList:
        """Editors would drop what was found by label, so each item claims to be what was typed."""
        span, typed, found = completions
        replaced, items = self.range(uri, span), [self._completion(uri, each) for each in found]
        for number, (item, each) in enumerate(zip(items, found, strict=True)):
            item["sortText"] = f"{number:04}"
            item["filterText"] = typed or f"{each.label or ''} {each.text}".strip()
            item["textEdit"] = {"range": replaced, "newText": each.text}
            if each.additional_edits:
                item["additionalTextEdits"] = self.text_edits(uri, each.additional_edits)
        return {"isIncomplete": True, "items": items}

    def documentation(self, markup: Markup) -> lsp.MarkupContent | str:
        formats = self._client.get("textDocument.completion.completionItem.documentationFormat")
        if "markdown" in (formats or ()):
            return {"kind": "markdown", "value": markup.to_markdown()}
        return markup.to_plain()

    def text_edits(self, uri: str, edits: Iterable[TextEdit]) -> list[lsp.TextEdit]:
        return [{"range": self.range(uri, span), "newText": text} for span, text in edits]

    def workspace_edit(
        self, edits: Mapping[str, Iterable[TextEdit]], to_confirm: str | None = None
    ) -> lsp.WorkspaceEdit:
        """With `to_confirm`, an editor that can shows a preview under that title."""
        documents, client = self._documents, self._client
        by_file = {uri: self.text_edits(uri, own) for uri, own in edits.items()}
        if not client.has("workspace.workspaceEdit.documentChanges"):
            return {"changes": {documents.editor_uri(uri): own for uri, own in by_file.items()}}
        result: lsp.WorkspaceEdit = {"documentChanges": []}
        if to_confirm and client.has("workspace.workspaceEdit.changeAnnotationSupport"):
            label = printable(to_confirm)
            result["changeAnnotations"] = {"plan": {"label": label, "needsConfirmation": True}}
            for edit in chain.from_iterable(by_file.values()):
                edit["annotationId"] = "plan"
        for uri, own in by_file.items():
            version = documents[uri].version if uri in documents else None
            result["documentChanges"].append(
                {
                    "textDocument": {"uri": documents.editor_uri(uri), "version": version},
                    "edits": own,
                }
            )
        return result

    def file_creation(self, uri: str, text: str) -> lsp.WorkspaceEdit | None:
        """None if the editor cannot create files."""
        if "create" not in (self._client.get("workspace.workspaceEdit.resourceOperations") or ()):
            return None
        start = lsp.Position(line=0, character=0)
        edit = lsp.TextEdit(range={"start": start, "end": start}, newText=text)
        filling = lsp.TextDocumentEdit(textDocument={"uri": uri, "version": None}, edits=[edit])
        return {"documentChanges": [lsp.CreateFile(kind="create", uri=uri), filling]}

    def quick_fix(self, action: Action, diagnostic: Diagnostic) -> lsp.CodeAction:
        return {
            "title": printable(action.title),
            "kind": "quickfix",
            "diagnostics": [self.diagnostic(diagnostic)],
            "isPreferred": action.preferred,
            "edit": self.workspace_edit(action.edits),
        }

    @staticmethod
    def command(title: str, name: str, argument: object) -> lsp.Command:
        return {"title": printable(title), "command": name, "arguments": [argument]}

    def entity(self, uri: str, entity: Entity) -> lsp.EntityData:
        """As commands and requests name it."""
        uri = self._documents.editor_uri(uri)
        return {"uri": uri, "iri": entity.iri, "kind": KIND_IDS[type(entity)]}

    def outline_entry(self, uri: str, symbol: Symbol) -> lsp.DocumentSymbol | lsp.SymbolInformation:
        if self._client.has("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"):
            return self._document_symbol(uri, symbol)
        name, location = _with_label(symbol.name, symbol.label), Location(uri, symbol.span)
        return {"name": name, "kind": _symbol_kind(symbol), "location": self.location(location)}

    def workspace_symbol(
        self, entity: Entity, label: str | None, location: Location
    ) -> lsp.SymbolInformation:
        name, kind = _with_label(local_name(entity.iri), label), _KINDS[type(entity)].symbol
        return {"name": name, "kind": kind, "location": self.location(location)}

    def hierarchy_item(self, asked_in: str, view: EntityView) -> lsp.TypeHierarchyItem:
        """An entity with no place, like owl:Thing, stands at the start of the file."""
        location = self.location(view.location or Location(asked_in, START))
        return {
            "name": printable(view.name),
            "detail": printable(view.entity.iri),
            "kind": _KINDS[type(view.entity)].symbol,
            "uri": location["uri"],
            "range": location["range"],
            "selectionRange": location["range"],
            "data": self.entity(asked_in, view.entity),
        }

    @staticmethod
    def fold(fold: Fold) -> lsp.FoldingRange:
        lines: lsp.FoldingRange = {"startLine": fold.first_line, "endLine": fold.last_line}
        if fold.kind:
            lines["kind"] = fold.kind
        return lines

    def inlay_hint(self, uri: str, hint: Hint) -> lsp.InlayHint:
        position = self._positions.position(uri, hint.position)
        return {"position": position, "label": hint.text, "paddingLeft": True}

    def semantic_tokens(self, uri: str, batches: Iterable[list[Token]]) -> Iterator[list[int]]:
        line = column = 0
        for tokens in batches:
            numbers: list[int] = []
            for (start, end), kind, *modifiers in tokens:
                first, last = self._positions.column(uri, start), self._positions.column(uri, end)
                numbers += start.line - line, first - (column if start.line == line else 0)
                numbers += last - first, TOKEN_TYPES.index(_KINDS[kind].token)
                numbers.append(sum(is_set << bit for bit, is_set in enumerate(modifiers)))
                line, column = start.line, first
            yield numbers

    def _document_symbol(self, uri: str, symbol: Symbol) -> lsp.DocumentSymbol:
        return {
            "name": _with_label(symbol.name, symbol.label),
            "kind": _symbol_kind(symbol),
            "range": self.range(uri, symbol.span),
            "selectionRange": self.range(uri, symbol.name_span),
            "children": [self._document_symbol(uri, child) for child in symbol.children],
        }

    def _completion(self, uri: str, item: Completion) -> lsp.CompletionItem:
        if isinstance(item.what, Word):
            return {"label": item.text, "kind": _WORD_KINDS[item.what]}
        result: lsp.CompletionItem = {
            "label": printable(item.label or item.text),
            "kind": _KINDS[type(item.what)].completion,
            "detail": item.text if item.label else KIND_NAMES[type(item.what)],
            "data": self.entity(uri, item.what),
        }
        has_details = self._client.has("textDocument.completion.completionItem.labelDetailsSupport")
        if item.label and has_details:
            result["labelDetails"] = {"description": item.text}
        if item.synonym:
            result["label"] += f" (also {printable(item.synonym)})"
        if item.is_deprecated:
            result["tags"] = [_DEPRECATED_TAG]
        return result

    def _superclass(self, superclass: Superclass) -> str:
        if not self._client.hovers_in_markdown:
            return printable(superclass.name)
        name = escape_markdown(superclass.name)
        return f"{name} ({_link('why?', superclass.question)})" if self._can_link else name

    @property
    def _can_link(self) -> bool:
        return self._client.hovers_in_markdown and EXPLAIN in self._client.commands


def _link(text: str, question: owl.Question) -> str:
    return f"[{text}](command:{EXPLAIN}?{quote(json.dumps([question]), safe='')})"


def _symbol_kind(symbol: Symbol) -> int:
    return _KINDS[type(symbol.entity)].symbol if symbol.entity else _SECTION_SYMBOL


def _with_label(name: str, label: str | None) -> str:
    is_new = label is not None and folded(label) not in folded(name)
    return printable(f"{label} ({name})" if is_new else name)
