import type * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { isGuest, watchDocuments } from "./documents";

/**
 * Adds diagnostics, hovers, fixes and lenses to mapping files, owl-lsp.toml and owl-ms documents.
 *
 * It registers them one by one, since a selector cannot look at content and a broad one would
 * claim every XML and TSV file. Completion and formatting stay with the language's own extension.
 */
export class GuestDocuments implements lsp.StaticFeature {
  private readonly registered = new Set<string>();
  private watcher?: vscode.Disposable;

  constructor(private readonly client: lsp.LanguageClient) {}

  initialize(capabilities: lsp.ServerCapabilities): void {
    this.watcher = watchDocuments((document) => {
      const id = `${document.languageId} ${document.uri.toString()}`;
      if (!this.registered.has(id) && isGuest(document)) {
        this.registered.add(id);
        this.register(id, [filterFor(document)], capabilities);
      }
    });
  }

  clear(): void {
    this.watcher?.dispose();
    this.registered.clear();
  }

  fillClientCapabilities(): void {}

  getState(): lsp.FeatureState {
    return { kind: "static" };
  }

  private register(
    id: string,
    documentSelector: lsp.DocumentSelector,
    { codeActionProvider }: lsp.ServerCapabilities,
  ): void {
    const client = this.client;
    const options = (more = {}) => ({ id, registerOptions: { ...more, documentSelector } });
    const syncKind = lsp.TextDocumentSyncKind.Incremental;
    client.getFeature("textDocument/didOpen").register(options());
    client
      .getFeature("textDocument/didChange")
      .register({ id, registerOptions: { documentSelector, syncKind } });
    client.getFeature("textDocument/didSave").register(options());
    client.getFeature("textDocument/didClose").register(options());
    client.getFeature("textDocument/hover").register(options());
    client.getFeature("textDocument/codeLens").register(options());
    client.getFeature("textDocument/codeAction").register(options(codeActionProvider));
  }
}

function filterFor({ uri, languageId }: vscode.TextDocument): lsp.TextDocumentFilter {
  // Globs have no way to escape, so their special characters become wildcards.
  const pattern = uri.fsPath.replaceAll("\\", "/").replace(/[[\]{}*]/g, "?");
  return { scheme: uri.scheme, language: languageId, pattern };
}
