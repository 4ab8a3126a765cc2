import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import type { Ontologies } from "../ontologies";
import type { Server } from "../server";
import type { FromPage, Tab } from "./messages";
import { Session, type Topic } from "./session";

/** The one webview beside the editor. */
export class Panel implements vscode.Disposable {
  private open?: { view: vscode.WebviewPanel; session: Session };

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly server: Server,
    private readonly ontologies: Ontologies,
  ) {}

  show(tab: Tab, about: Topic): void {
    this.open?.view.reveal();
    this.open ??= this.create();
    this.open.session.show(tab, about);
  }

  dispose(): void {
    this.open?.view.dispose();
  }

  private create(): NonNullable<typeof this.open> {
    const file = (path: string) => vscode.Uri.joinPath(this.extensionUri, path);
    const view = vscode.window.createWebviewPanel(
      "owl-lsp.panel",
      "Explain and Repair",
      vscode.ViewColumn.Beside,
      {
        enableScripts: true,
        enableForms: false,
        enableFindWidget: true,
        retainContextWhenHidden: true,
        localResourceRoots: [file("dist"), file("media")],
      },
    );
    const { webview } = view;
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
