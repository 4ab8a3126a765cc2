/** Decides which open documents concern the server. */
import * as vscode from "vscode";
import { HEAD_LENGTH, ONTOLOGY_LANGUAGES, isMappingFile, ontologyLanguage } from "./sniff";

export const SCHEMES = ["file", "untitled"];

/** The language of the extension for owl-ms-language-server. */
const OWL_MS = "owl-ms";

export function isServed(document: vscode.TextDocument): boolean {
  return isOntology(document) || isGuest(document);
}

/** A document that the server checks although its language belongs to someone else. */
export function isGuest(document: vscode.TextDocument): boolean {
  const { scheme, path } = document.uri;
  if (!SCHEMES.includes(scheme) || isOntology(document)) {
    return false;
  }
  return (
    document.languageId === OWL_MS ||
    path.endsWith("/owl-lsp.toml") ||
    isMappingFile(path, () => head(document))
  );
}

/** Visits the open documents now, and each document when it is opened or saved. */
export function watchDocuments(visit: (document: vscode.TextDocument) => void): vscode.Disposable {
  vscode.workspace.textDocuments.forEach((document) => visit(document));
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(visit),
    vscode.workspace.onDidSaveTextDocument(visit),
  );
}

/** VS Code takes every .owl file for XML. Each is corrected once, so the user has the last word. */
export function assignLanguagesByContent(): vscode.Disposable {
  const assigned = new WeakSet<vscode.TextDocument>();
  const replaceable = ["xml", "plaintext", ...ONTOLOGY_LANGUAGES];
  return watchDocuments((document) => {
    const isCandidate =
      /\.(?:owl|ofn|omn)$/i.test(document.uri.path) && replaceable.includes(document.languageId);
    const language = isCandidate && !assigned.has(document) && ontologyLanguage(head(document));
    if (language) {
      assigned.add(document);
      void vscode.languages.setTextDocumentLanguage(document, language);
    }
  });
}

export function findDocument(uri: string): vscode.TextDocument | undefined {
  const wanted = vscode.Uri.parse(uri).toString();
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === wanted);
}

function isOntology(document: vscode.TextDocument): boolean {
  return SCHEMES.includes(document.uri.scheme) && ONTOLOGY_LANGUAGES.includes(document.languageId);
}

function head(document: vscode.TextDocument): string {
  const start = new vscode.Position(0, 0);
  return document.getText(new vscode.Range(start, document.positionAt(HEAD_LENGTH)));
}
