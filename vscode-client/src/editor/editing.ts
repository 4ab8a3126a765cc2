/** Takes the user to a place in a file, and applies a plan's edit. */
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { findDocument } from "../documents";

function toRange({ start, end }: lsp.Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** What a click on a row of a tree does. */
export function goToCommand({ uri, range }: lsp.Location): vscode.Command {
  const where = [vscode.Uri.parse(uri), { selection: toRange(range) }];
  return { command: "vscode.open", title: "Go to Definition", arguments: where };
}

export async function reveal(uri: string, range: lsp.Range): Promise<void> {
  const target = vscode.Uri.parse(uri);
  const editors = vscode.window.visibleTextEditors;
  const showing = editors.find(({ document }) => document.uri.toString() === target.toString());
  // The active column is the panel's, which should stay in view.
  const viewColumn = (showing ?? editors[0])?.viewColumn ?? vscode.ViewColumn.One;
  await vscode.window.showTextDocument(target, { viewColumn, selection: toRange(range) });
}

/**
 * It is one step to undo, and the focus moves to the first change so that undo reaches it.
 * `cursor` is a better place for it in the new text. Returns the file of the first change.
 */
export async function applyEdit(
  client: lsp.LanguageClient,
  edit: lsp.WorkspaceEdit,
  cursor?: lsp.Location,
): Promise<vscode.Uri | undefined> {
  const converted = await client.protocol2CodeConverter.asWorkspaceEdit(edit);
  const files = (edit.documentChanges ?? []).filter((change) => lsp.TextDocumentEdit.is(change));
  if (files.some(hasChangedSince) || !(await vscode.workspace.applyEdit(converted))) {
    throw new Error("Nothing was applied, since a file has changed or cannot be edited.");
  }
  const change = firstChange(converted);
  if (change) {
    await reveal(cursor?.uri ?? change.uri.toString(), cursor?.range ?? change.range);
  }
  return change?.uri;
}

export function firstChange(edit: vscode.WorkspaceEdit): vscode.Location | undefined {
  const [uri, edits] = edit.entries()[0] ?? [];
  const start = edits?.map(({ range }) => range.start).sort((a, b) => a.compareTo(b))[0];
  return uri && start && new vscode.Location(uri, start);
}

/** A file without a version was read from the disk. */
function hasChangedSince({ textDocument: { uri, version } }: lsp.TextDocumentEdit): boolean {
  const document = findDocument(uri);
  return version === null ? document?.isDirty === true : document?.version !== version;
}
