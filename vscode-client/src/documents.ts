/** Decides which open documents concern the server. */
import * as vscode from "vscode";
import { type Format, HEAD_LENGTH, isMappingFile, isOntology, sniff, suffixOf } from "./sniff";

export const SCHEMES = ["file", "untitled"];

/** Our languages. Whatever a document in one of them holds, it is served. */
export const ONTOLOGY_LANGUAGES = ["owl-functional", "owl-manchester", "owl-obo", "owl-turtle"];

/** What the server does for a document whose language is not ours. */
export type Role = "ontology" | "mapping" | "settings";

const ONTOLOGY_SUFFIXES = "ofn omn fss owl obo ttl nt owx rdf rdfs xml".split(" ");
const MAPPING_SUFFIXES = "tsv csv rdf xml owl edoal align".split(" ");
/** Other extensions' languages, in which an ontology may also have any name or none. */
const OTHER_LANGUAGES = ["owl-ms", "obo", "turtle"];
const LANGUAGES: Partial<Record<Format, string>> = {
  functional: "owl-functional",
  manchester: "owl-manchester",
  obo: "owl-obo",
  turtle: "owl-turtle",
  rdfxml: "xml",
  owlxml: "xml",
};

/** A document keeps its role until it is closed, so that no edit makes its diagnostics vanish. */
const roles = new WeakMap<vscode.TextDocument, Role>();

/** A change of language closes and opens a document, so it is not served until that is over. */
const awaitedLanguages = new WeakMap<vscode.TextDocument, string>();

export function isServed(document: vscode.TextDocument): boolean {
  return roleOf(document) !== undefined;
}

export function hasOurLanguage(document: vscode.TextDocument): boolean {
  return ONTOLOGY_LANGUAGES.includes(document.languageId);
}

export function roleOf(document: vscode.TextDocument): Role | undefined {
  const isSwitching =
    (awaitedLanguages.get(document) ?? document.languageId) !== document.languageId;
  if (!SCHEMES.includes(document.uri.scheme) || isSwitching) {
    return undefined;
  }
  if (hasOurLanguage(document)) {
    return "ontology";
  }
  const role = roles.get(document) ?? guessRole(document);
  if (role) {
    roles.set(document, role);
  }
  return role;
}

/** Visits the open documents now, and each document when it is opened or saved. */
export function watchDocuments(visit: (document: vscode.TextDocument) => void): vscode.Disposable {
  vscode.workspace.textDocuments.forEach((document) => visit(document));
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(visit),
    vscode.workspace.onDidSaveTextDocument(visit),
  );
}

/**
 * VS Code takes every .owl file for XML, and .obo and .ttl files for plain text unless another
 * extension claims them. Each ontology is corrected once, so the user has the last word.
 */
export function assignLanguagesByContent(): vscode.Disposable {
  const assigned = new WeakSet<vscode.TextDocument>();
  const replaceable = ["xml", "plaintext", ...ONTOLOGY_LANGUAGES];
  return watchDocuments((document) => {
    const { path } = document.uri;
    const isCandidate =
      ONTOLOGY_SUFFIXES.includes(suffixOf(path)) && replaceable.includes(document.languageId);
    if (!isCandidate || assigned.has(document) || !isOntology(head(document), path)) {
      return;
    }
    const format = sniff(head(document)) ?? (suffixOf(path) === "obo" ? "obo" : undefined);
    const language = format && LANGUAGES[format];
    if (language) {
      assigned.add(document);
      awaitedLanguages.set(document, language);
      const done = () => awaitedLanguages.delete(document);
      vscode.languages.setTextDocumentLanguage(document, language).then(done, done);
    }
  });
}

export function findDocument(uri: string): vscode.TextDocument | undefined {
  const wanted = vscode.Uri.parse(uri).toString();
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === wanted);
}

function guessRole(document: vscode.TextDocument): Role | undefined {
  const { path } = document.uri;
  if (path.endsWith("/owl-lsp.toml")) {
    return "settings";
  }
  if (MAPPING_SUFFIXES.includes(suffixOf(path)) && isMappingFile(head(document), path)) {
    return "mapping";
  }
  const isCandidate =
    ONTOLOGY_SUFFIXES.includes(suffixOf(path)) || OTHER_LANGUAGES.includes(document.languageId);
  const isOurs =
    document.languageId === "owl-ms" || (isCandidate && isOntology(head(document), path));
  return isOurs ? "ontology" : undefined;
}

function head(document: vscode.TextDocument): string {
  const start = new vscode.Position(0, 0);
  return document.getText(new vscode.Range(start, document.positionAt(HEAD_LENGTH)));
}
