import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import type { Ontologies } from "../ontologies";
import type { Server } from "../server";
import type { FromPage, PanelState, Tab, Topic } from "./messages";
import { Session } from "./session";

const VIEW_TYPE = "owl-lsp.panel";

/** The one webview beside the editor. It comes back when the window is loaded again. */
export class Panel implements vscode.WebviewPanelSerializer<PanelState>, vscode.Disposable {
  private open?: { view: vscode.WebviewPanel; session: Session };
  private readonly registration = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, this);

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly server: Server,
    private readonly ontologies: Ontologies,
  ) {}

  show(tab: Tab, about: Topic): void {
    this.open?.view.reveal();
    this.open ??= this.adopt(
      vscode.window.createWebviewPanel(VIEW_TYPE, "Explain and Repair", vscode.ViewColumn.Beside, {
        enableFindWidget: true,
        retainContextWhenHidden: true,
      }),
    );
    this.open.session.show(tab, about);
  }

  async deserializeWebviewPanel(view: vscode.WebviewPanel, state?: PanelState): Promise<void> {
    // The server knows only open documents, and a tab in the background is not opened yet.
    const isThere =
      state &&
      (await vscode.workspace
        .openTextDocument(vscode.Uri.parse(state.uri))
        .then(Boolean, () => false));
    if (!isThere || this.open) {
      view.dispose();
      return;
    }
    this.open = this.adopt(view);
    this.open.session.show(state.tab, state);
  }

  /** The view is left alone, since closing it would make VS Code forget it. */
  dispose(): void {
    this.open?.session.dispose();
    this.registration.dispose();
  }

  private adopt(view: vscode.WebviewPanel): NonNullable<typeof this.open> {
    const file = (path: string) => vscode.Uri.joinPath(this.extensionUri, path);
    const { webview } = view;
    const localResourceRoots = [file("dist"), file("media")];
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots };
    const session = new Session(
      this.server,
      this.ontologies,
      (message) => void webview.postMessage(message),
    );
    webview.onDidReceiveMessage((message: FromPage) => void session.receive(message));
    view.onDidDispose(() => {
      session.dispose();
      this.open = undefined;
    });
    view.iconPath = file("media/file.svg");
    webview.html = page(
      webview.asWebviewUri(file("dist/panel.js")),
      webview.asWebviewUri(file("media/panel.css")),
    );
    return { view, session };
  }
}

function page(script: vscode.Uri, style: vscode.Uri): string {
  const nonce = randomBytes(16).toString("hex");
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
  ];
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <link rel="stylesheet" nonce="${nonce}" href="${style.toString()}">
    <title>Explain and Repair</title>
  </head>
  <body><script nonce="${nonce}" src="${script.toString()}"></script></body>
</html>`;
}
