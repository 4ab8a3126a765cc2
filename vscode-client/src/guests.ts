import type * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { type Role, hasOurLanguage, roleOf, watchDocuments } from "./documents";

/**
 * Serves documents whose language is not ours: ontologies in XML or in another extension's
 * language, mapping files and owl-lsp.toml.
 *
 * It registers them one by one, since a selector cannot look at content and a broad one would
 * claim every XML, Turtle and TSV file. Formatting and folding stay with the language's owner.
 */
export class GuestDocuments implements lsp.StaticFeature {
  private readonly registered = new Set<string>();
  private watcher?: vscode.Disposable;

  constructor(private readonly client: lsp.LanguageClient) {}

  initialize(capabilities: lsp.ServerCapabilities): void {
    this.watcher = watchDocuments((document) => {
      const id = `${document.languageId} ${document.uri.toString()}`;
      const role = hasOurLanguage(document) ? undefined : roleOf(document);
      if (role && !this.registered.has(id)) {
        this.registered.add(id);
        this.register(id, [filterFor(document)], role, capabilities);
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
    role: Role,
    capabilities: lsp.ServerCapabilities,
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
    client.getFeature("textDocument/codeAction").register(options(capabilities.codeActionProvider));
    if (role !== "ontology") {
      return;
    }
    client.getFeature("textDocument/definition").register(options());
    client.getFeature("textDocument/references").register(options());
    client.getFeature("textDocument/documentHighlight").register(options());
    client.getFeature("textDocument/documentLink").register(options());
    client.getFeature("textDocument/documentSymbol").register(options());
    client.getFeature("textDocument/inlayHint").register(options());
    client.getFeature("textDocument/prepareTypeHierarchy").register(options());
    client.getFeature("textDocument/rename").register(options(capabilities.renameProvider));
    client.getFeature("textDocument/completion").register(options(capabilities.completionProvider));
    const tokens = capabilities.semanticTokensProvider;
    if (tokens) {
      client
        .getFeature("textDocument/semanticTokens")
        .register({ id, registerOptions: { ...tokens, documentSelector } });
    }
  }
}

function filterFor({ uri, languageId }: vscode.TextDocument): lsp.TextDocumentFilter {
  // Globs have no way to escape, so their special characters become wildcards.
  const pattern = uri.fsPath.replaceAll("\\", "/").replace(/[[\]{}*]/g, "?");
  return { scheme: uri.scheme, language: languageId, pattern };
}
