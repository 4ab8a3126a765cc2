import * as vscode from "vscode";
import { roleOf } from "./documents";
import type { Graph, Status, Verdict } from "./protocol";
import type { Server } from "./server";

/** "qualified" is coherent, but with something left out, a syntax error or a failing test. */
export type ShownVerdict = Verdict | "qualified";

/** What the server last said about each open document, and which one the user is working on. */
export class Ontologies implements vscode.Disposable {
  /** The served document that was last active. It stays while the panel or a view has the focus. */
  current?: string;

  private readonly changes = new vscode.EventEmitter<void>();
  private readonly checks = new vscode.EventEmitter<string>();
  readonly onChange = this.changes.event;
  /** Fires with a document's URI when a check of it ends. */
  readonly onChecked = this.checks.event;

  private readonly statuses = new Map<string, Status>();
  private readonly graphs = new Map<string, Promise<Graph>>();
  private readonly listeners: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.listeners = vscode.Disposable.from(
      server.onStatus((status) => this.record(status)),
      server.onState(() => this.forget([...this.statuses.keys()])),
      vscode.window.onDidChangeActiveTextEditor(() => this.followEditor()),
      vscode.workspace.onDidOpenTextDocument(() => this.followEditor()),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.close(uri.toString())),
    );
    this.followEditor();
  }

  status(uri = this.current): Status | undefined {
    return uri === undefined ? undefined : this.statuses.get(uri);
  }

  /** While a check runs, this is what it has found so far. */
  verdict(uri = this.current): ShownVerdict | undefined {
    const summary = this.status(uri)?.summary;
    if (summary?.qualified) {
      return "qualified";
    }
    return uri === undefined ? undefined : (summary?.verdict ?? "working");
  }

  /** The tree, the panel and the commands share one answer until the next status. */
  graph(uri: string): Promise<Graph> {
    let graph = this.graphs.get(uri);
    if (!graph) {
      graph = this.server.request("owl/graph", { uri });
      graph.catch(() => this.graphs.delete(uri));
      if (this.statuses.has(uri)) {
        this.graphs.set(uri, graph);
      }
    }
    return graph;
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private record(status: Status): void {
    const uri = vscode.Uri.parse(status.uri).toString();
    this.statuses.set(uri, status);
    this.graphs.delete(uri);
    this.followEditor();
    if (status.state !== "working") {
      this.checks.fire(uri);
    }
  }

  private followEditor(): void {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    // When a window opens with the focus in the panel, no text editor has been active yet.
    const editors =
      this.current === undefined ? [activeTextEditor, ...visibleTextEditors] : [activeTextEditor];
    const served = editors.find(
      (editor) => editor && !editor.document.isClosed && isOntologyOrMapping(editor.document),
    );
    this.current = served?.document.uri.toString() ?? this.current;
    this.changes.fire();
  }

  private close(uri: string): void {
    if (this.current === uri) {
      this.current = undefined;
    }
    this.forget([uri]);
  }

  private forget(uris: string[]): void {
    for (const uri of uris) {
      this.statuses.delete(uri);
      this.graphs.delete(uri);
    }
    this.changes.fire();
  }
}

function isOntologyOrMapping(document: vscode.TextDocument): boolean {
  const role = roleOf(document);
  return role === "ontology" || role === "mapping";
}
