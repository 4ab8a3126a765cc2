/** Enter indents the line after a keyword of Manchester syntax. This takes that back where due. */
import * as vscode from "vscode";

const FRAME =
  /^(\s*)(?:Class|Datatype|Individual|(?:Object|Data|Annotation)Property|(?:Equivalent|Disjoint)(?:Classes|Properties)|SameIndividual|DifferentIndividuals|Rule):/;
/** `Annotations:` is missing, since it can stand at any depth. */
const SECTION =
  /^(\s*)(?:Sub(?:Class|Property)Of|SubPropertyChain|EquivalentTo|Disjoint(?:With|UnionOf)|HasKey|Domain|Range|Characteristics|InverseOf|Types|Facts|SameAs|DifferentFrom):/;
const MOST_LINES_BACK = 500;

/** Formatting on type would not do, since VS Code drops it whenever the next key comes first. */
export function alignFrames(): vscode.Disposable {
  let pending: { document: vscode.TextDocument; lines: Set<number> } | undefined;
  return vscode.workspace.onDidChangeTextDocument(async ({ document, contentChanges, reason }) => {
    const [editor, [change]] = [vscode.window.activeTextEditor, contentChanges];
    if (editor?.document !== document || document.languageId !== "owl-manchester" || !change) {
      return;
    }
    if (reason !== undefined || pending?.document !== document) {
      pending = { document, lines: new Set() };
    }
    const { lines } = pending;
    const typed = document.lineAt(change.range.start.line).text;
    if (reason === undefined && /^\w*: ?$/.test(change.text) && /^\s*\w+: ?$/.test(typed)) {
      lines.add(change.range.start.line);
    }
    const edits = [...lines].flatMap((line) => realignment(editor, line, lines) ?? []);
    const replace = (builder: vscode.TextEditorEdit) =>
      edits.forEach(({ range, newText }) => builder.replace(range, newText));
    const tried = [...lines];
    // An edit is refused if a key came meanwhile, and that key's event tries it again.
    if (
      !edits.length ||
      (await editor.edit(replace, { undoStopBefore: false, undoStopAfter: false }))
    ) {
      tried.forEach((line) => lines.delete(line));
    }
  });
}

function realignment(
  { document, options }: vscode.TextEditor,
  line: number,
  unsettled: Set<number>,
): vscode.TextEdit | undefined {
  const text = line < document.lineCount ? document.lineAt(line).text : "";
  const pattern = [FRAME, SECTION].find((one) => one.test(text));
  if (!pattern) {
    return undefined;
  }
  const present = pattern.exec(text)?.[1] ?? "";
  const level = options.insertSpaces ? " ".repeat(Number(options.tabSize)) : "\t";
  const wanted =
    indentAbove(document, Math.min(...unsettled), pattern) ?? (pattern === FRAME ? "" : level);
  const range = new vscode.Range(line, 0, line, present.length);
  return wanted === present ? undefined : vscode.TextEdit.replace(range, wanted);
}

/** That of the nearest keyword of the same kind, so that the file keeps its own style. */
function indentAbove(
  document: vscode.TextDocument,
  line: number,
  pattern: RegExp,
): string | undefined {
  for (let above = line - 1; above >= Math.max(0, line - MOST_LINES_BACK); above--) {
    const found = pattern.exec(document.lineAt(above).text);
    if (found) {
      return found[1];
    }
  }
  return undefined;
}
