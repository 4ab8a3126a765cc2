import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { assignLanguagesByContent, isServed, roleOf, watchDocuments } from "./documents";
import { alignFrames } from "./editor/indentation";
import { TypingPause } from "./editor/typingPause";
import { Ontologies } from "./ontologies";
import { Panel } from "./panel/panel";
import { Server } from "./server";
import { HierarchyTree } from "./views/hierarchyTree";
import { RootsTree } from "./views/rootsTree";
import { createStatusBar } from "./views/statusBar";

let running: Server | undefined;

/**
 * Any file activates this, since other extensions may own an ontology's language,
 *  so it does little until an ontology is opened.
 */
export function activate({ extensionUri, subscriptions }: vscode.ExtensionContext): void {
  const typing = new TypingPause();
  const server = new Server(vscode.Uri.joinPath(extensionUri, "server"), typing);
  const ontologies = new Ontologies(server);
  const panel = new Panel(extensionUri, server, ontologies);
  const hierarchy = new HierarchyTree(server, ontologies);
  running = server;
  subscriptions.push(
    typing,
    alignFrames(),
    ontologies,
    panel,
    hierarchy,
    new RootsTree(ontologies),
    createStatusBar(server, ontologies),
    registerCommands(server, ontologies, panel, hierarchy),
    publishContext(server, ontologies),
    assignLanguagesByContent(),
    watchDocuments((document) => {
      if (isServed(document)) {
        void server.start();
      }
    }),
    vscode.workspace.onDidChangeConfiguration((change) => server.settingsChanged(change)),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** The menus and views in package.json depend on these keys. */
function publishContext(server: Server, ontologies: Ontologies): vscode.Disposable {
  const set = (key: string, value: unknown) =>
    void vscode.commands.executeCommand("setContext", `owl-lsp.${key}`, value);
  return ontologies.onChange(() => {
    const document = vscode.window.activeTextEditor?.document;
    set("inOntology", document !== undefined && roleOf(document) === "ontology");
    set("started", server.state !== "idle");
    set("verdict", server.state === "stopped" ? undefined : ontologies.verdict());
  });
}
