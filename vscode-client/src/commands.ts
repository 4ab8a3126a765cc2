import * as vscode from "vscode";
import { newTerm, obsoleteTerm } from "./editor/curation";
import type { Ontologies } from "./ontologies";
import type { Topic } from "./panel/messages";
import type { Panel } from "./panel/panel";
import type { NewTermParams, Question, Subject } from "./protocol";
import { type Server, isCancellation } from "./server";
import { pickEntity } from "./views/entitySearch";
import type { Branch } from "./views/hierarchy";
import type { HierarchyTree, More } from "./views/hierarchyTree";
import { count, describeStatus, inert, messageOf } from "./wording";

export function registerCommands(
  server: Server,
  ontologies: Ontologies,
  panel: Panel,
  hierarchy: HierarchyTree,
): vscode.Disposable {
  const current = () => {
    if (ontologies.current === undefined) {
      throw new Error("Open an ontology first.");
    }
    return ontologies.current;
  };
  let lastAxiom = "";
  return vscode.Disposable.from(
    command("explain", async (given?: Question) => {
      const question = given ?? (await pickQuestion(ontologies, current()));
      if (question) {
        panel.show("justifications", question);
      }
    }),
    command("explainAxiom", async () => {
      const uri = current();
      const axiom = await askForAxiom(lastAxiom);
      if (axiom?.trim()) {
        lastAxiom = axiom;
        panel.show("justifications", { uri, axiom });
      }
    }),
    command("repair", (given?: Subject) => panel.show("repair", given ?? { uri: current() })),
    command("showGraph", () => panel.show("graph", { uri: current() })),
    command("showChanges", (given?: Topic) => panel.show("changes", given ?? { uri: current() })),
    command("query", () =>
      panel.show("query", {
        uri: current(),
        query: selectedText() ? { expression: selectedText() } : {},
      }),
    ),
    command("showReport", showReport),
    command("showStated", () => hierarchy.showInferred(false)),
    command("showInferred", () => hierarchy.showInferred(true)),
    command("showMore", (row?: More) => row && hierarchy.showMore(row)),
    command(
      "explainRow",
      (row?: Branch) => row && panel.show("justifications", questionOn(current(), row)),
    ),
    command("findInHierarchy", async () => {
      const entity = await pickEntity(server, current());
      await (entity && hierarchy.find(entity, true));
    }),
    command("newTerm", (given?: NewTermParams) => newTerm(server, given)),
    command("obsolete", () => obsoleteTerm(server)),
    command("convert", () => convert(server)),
    command("fetchImports", (given?: { uri: string }) =>
      fetchImports(server, given?.uri ?? current()),
    ),
    command("restart", () => server.restart()),
    command("showLog", () => server.log.show()),
  );
}

function command(name: string, run: (argument?: never) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`owl-lsp.${name}`, async (argument: never) => {
    try {
      await run(argument);
    } catch (error) {
      if (!isCancellation(error)) {
        void vscode.window.showErrorMessage(inert(messageOf(error)));
      }
    }
  });
}

async function pickQuestion(ontologies: Ontologies, uri: string): Promise<Question | undefined> {
  const verdict = ontologies.verdict(uri);
  if (verdict === "inconsistent") {
    return { uri };
  }
  if (verdict === "coherent" || verdict === "qualified") {
    await vscode.commands.executeCommand("owl-lsp.explainAxiom");
    return undefined;
  }
  const items = ontologies.graph(uri).then(({ nodes }) =>
    nodes.map((node) => ({
      label: inert(node.name),
      description: describeStatus(node),
      question: { uri, iri: node.iri, kind: node.kind },
    })),
  );
  const title = "Explain an unsatisfiable class or property";
  return (await vscode.window.showQuickPick(items, { title }))?.question;
}

/** Why a row of the hierarchy is unsatisfiable, or else why it stands below its parent. */
function questionOn(uri: string, { kind, node, parent }: Branch): Question {
  if (node?.unsatisfiable || !node || !parent?.node) {
    return { uri, iri: node?.iri, kind };
  }
  const keyword = {
    class: "SubClassOf",
    "object-property": "SubObjectPropertyOf",
    "data-property": "SubDataPropertyOf",
  };
  return { uri, axiom: `${keyword[kind]}(<${node.iri}> <${parent.node.iri}>)` };
}

async function showReport(content?: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ content, language: "markdown" });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}

function selectedText(): string {
  const editor = vscode.window.activeTextEditor;
  return editor?.document.getText(editor.selection).replace(/\s*\n\s*/g, " ") ?? "";
}

function askForAxiom(last: string): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: "Explain an axiom, or why it does not hold",
    prompt: "Either syntax will do. Put a label in 'single quotes'.",
    placeHolder: "Penguin SubClassOf Bird",
    value: selectedText() || last,
    ignoreFocusOut: true,
  });
}

async function convert(server: Server): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri.toString();
  if (uri === undefined) {
    throw new Error("Open an ontology first.");
  }
  const { text, languageId } = await withProgress("Converting the ontology", (token) =>
    server.request("owl/convert", { uri }, token),
  );
  const document = await vscode.workspace.openTextDocument({ content: text, language: languageId });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}

async function fetchImports(server: Server, uri: string): Promise<void> {
  const { imports } = await withProgress("Downloading imports", (token) =>
    server.request("owl/fetchImports", { uri }, token),
  );
  const failures = imports.flatMap(({ iri, error }) => (error ? [`${iri}: ${error}`] : []));
  const downloaded = `Downloaded ${count(imports.length - failures.length, "import")}.`;
  if (failures.length) {
    void vscode.window.showWarningMessage(inert(`${downloaded} Failed: ${failures.join("; ")}`));
  } else {
    void vscode.window.showInformationMessage(
      imports.length ? downloaded : "No import is unresolved.",
    );
  }
}

function withProgress<T>(
  title: string,
  work: (token: vscode.CancellationToken) => Promise<T>,
): Thenable<T> {
  const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, (_, token) => work(token));
}
