import * as vscode from "vscode";

const PAUSE_MILLISECONDS = 1200;
/** The problems that any half-typed word has. */
const PREMATURE: unknown[] = ["syntax", "undeclared-entity"];

/** Holds back such problems on the line that is being typed, until the user pauses. */
export class TypingPause implements vscode.Disposable {
  private typed?: { uri: string; line: number };
  private timer?: NodeJS.Timeout;
  /** Publishes all diagnostics of the typed document, if some were held back. */
  private release?: () => void;
  private readonly listener = vscode.workspace.onDidChangeTextDocument((one) => this.follow(one));

  publish(
    uri: vscode.Uri,
    all: vscode.Diagnostic[],
    show: (shown: vscode.Diagnostic[]) => void,
  ): void {
    const { typed } = this;
    if (typed?.uri !== uri.toString()) {
      show(all);
      return;
    }
    const isPremature = ({ code, range }: vscode.Diagnostic) =>
      PREMATURE.includes(code) && range.start.line <= typed.line && typed.line <= range.end.line;
    this.release = all.some(isPremature) ? () => show(all) : undefined;
    show(all.filter((one) => !isPremature(one)));
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listener.dispose();
  }

  private follow({ document, contentChanges: [change] }: vscode.TextDocumentChangeEvent): void {
    if (!change || document !== vscode.window.activeTextEditor?.document) {
      return;
    }
    const uri = document.uri.toString();
    if (uri !== this.typed?.uri) {
      this.endPause();
    }
    this.typed = { uri, line: change.range.start.line + change.text.split("\n").length - 1 };
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.endPause(), PAUSE_MILLISECONDS);
  }

  private endPause(): void {
    this.release?.();
    this.typed = this.release = undefined;
  }
}
