import * as vscode from "vscode";
import { isServed } from "../documents";
import type { Ontologies, ShownVerdict } from "../ontologies";
import type { Server } from "../server";
import { fileName } from "../wording";

interface Look {
  icon: string;
  hint: string;
  command: string;
  background?: "error" | "warning";
}

const LOOKS: Record<ShownVerdict | "stopped", Look> = {
  working: { icon: "sync~spin", hint: "is being checked.", command: "owl-lsp.showLog" },
  coherent: {
    icon: "pass",
    hint: "is coherent: every class and property can have instances.",
    command: "owl-lsp.roots.focus",
  },
  qualified: {
    icon: "warning",
    hint: "has nothing unsatisfiable in what was checked, but it has problems. Click to see them.",
    command: "workbench.actions.view.problems",
    background: "warning",
  },
  incoherent: {
    icon: "error",
    hint: "has unsatisfiable classes or properties. Click to see which to fix first.",
    command: "owl-lsp.roots.focus",
    background: "error",
  },
  inconsistent: {
    icon: "error",
    hint: "is inconsistent. Click to see why.",
    command: "owl-lsp.explain",
    background: "error",
  },
  undecided: {
    icon: "question",
    hint: "could not be checked in full. Click to see why.",
    command: "workbench.actions.view.problems",
    background: "warning",
  },
  stopped: {
    icon: "debug-disconnect",
    hint: "is not checked, since the server is not running. Click to start it.",
    command: "owl-lsp.restart",
    background: "warning",
  },
};

/** Shows the verdict on the current ontology. */
export function createStatusBar(server: Server, ontologies: Ontologies): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "OWL Status";
  const update = () => {
    const editor = vscode.window.activeTextEditor;
    if (ontologies.current === undefined || (editor && !isServed(editor.document))) {
      item.hide();
      return;
    }
    const { text, icon, hint, command, background } = describe(server, ontologies);
    item.text = `$(${icon}) OWL: ${text}`;
    item.tooltip = `${fileName(ontologies.current)} ${hint}`;
    item.command = command;
    item.backgroundColor =
      background && new vscode.ThemeColor(`statusBarItem.${background}Background`);
    item.show();
  };
  update();
  return vscode.Disposable.from(item, ontologies.onChange(update));
}

function describe(server: Server, ontologies: Ontologies): Look & { text: string } {
  if (server.state === "stopped") {
    return { ...LOOKS.stopped, text: "stopped" };
  }
  const { state = "working", summary } = ontologies.status() ?? {};
  if (!summary) {
    const verdict = state === "working" ? "working" : "undecided";
    return { ...LOOKS[verdict], text: verdict };
  }
  const look = { ...LOOKS[ontologies.verdict() ?? summary.verdict], text: summary.text };
  if (summary.estimate) {
    look.hint += " Which of them are roots is an estimate.";
  }
  return state === "working" ? { ...look, icon: LOOKS.working.icon } : look;
}
