/** The commands that add a term and that make one obsolete. */
import * as vscode from "vscode";
import type { AtTerm, NewTermParams } from "../protocol";
import type { Server } from "../server";
import { pickEntity } from "../views/entitySearch";
import { inert } from "../wording";
import { applyEdit } from "./editing";

const PREVIEW = vscode.Uri.parse("owl-lsp-preview:Obsoletion.diff");

/** A quick fix gives the place of an unknown label. Otherwise the user is asked for one. */
export async function newTerm(server: Server, given?: NewTermParams): Promise<void> {
  const params = given?.position ? given : await askForTerm(server);
  if (!params) {
    return;
  }
  let made = await server.request("owl/newTerm", params);
  if (made.ranges) {
    const items = made.ranges.map(({ owner, first, last }) => ({
      label: inert(owner),
      description: `${first} to ${last}`,
      owner,
    }));
    const chosen = await vscode.window.showQuickPick(items, {
      title: "Which range of ids is yours?",
    });
    if (!chosen) {
      return;
    }
    made = await server.request("owl/newTerm", { ...params, owner: chosen.owner });
    // The workspace's settings may be shared with the other curators.
    const { Global } = vscode.ConfigurationTarget;
    void vscode.workspace.getConfiguration("owl-lsp").update("idRangeOwner", chosen.owner, Global);
  }
  if (made.edit) {
    await applyEdit(await server.client(), made.edit, made.cursor);
  }
}

/** Shows the change as a diff, and applies it only if the user then agrees. */
export async function obsoleteTerm(server: Server): Promise<void> {
  const at = cursor();
  const { name } = await server.request("owl/termAt", at);
  if (name === null) {
    throw new Error("Put the cursor on a term, or into its description.");
  }
  const choices = ["Choose a term that replaces it…", "It has no replacement"];
  const choice = await vscode.window.showQuickPick(choices, {
    title: inert(`Make ${name} obsolete`),
  });
  const replacement = choice === choices[0] ? await pickEntity(server, at.uri) : undefined;
  if (!choice || (choice === choices[0] && !replacement)) {
    return;
  }
  const { title, notes, diff, edit } = await server.request("owl/obsolete", {
    ...at,
    replacement: replacement?.iri,
  });
  if (await confirm(title, [...notes.map((note) => `# ${note}`), "", diff].join("\n"))) {
    await applyEdit(await server.client(), edit);
  }
}

async function askForTerm(server: Server): Promise<NewTermParams | undefined> {
  const at = cursor();
  const label = await vscode.window.showInputBox({
    title: "New term",
    placeHolder: "Its label, such as: sea otter",
    ignoreFocusOut: true,
  });
  if (!label?.trim()) {
    return undefined;
  }
  const { name } = await server.request("owl/termAt", at);
  if (name === null) {
    return { ...at, label };
  }
  const places: (vscode.QuickPickItem & Pick<NewTermParams, "relation">)[] = [
    { label: inert(`A child of ${name}`), relation: "child" },
    { label: inert(`A sibling of ${name}`), relation: "sibling" },
    { label: "A class without a parent" },
  ];
  const place = await vscode.window.showQuickPick(places, { title: "Where does it belong?" });
  return place && { ...at, label, relation: place.relation };
}

async function confirm(title: string, preview: string): Promise<boolean> {
  const uri = PREVIEW.with({ query: String(Date.now()) });
  const provider = vscode.workspace.registerTextDocumentContentProvider(uri.scheme, {
    provideTextDocumentContent: () => preview,
  });
  try {
    await vscode.window.showTextDocument(uri, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
    const options = { title: inert(title), ignoreFocusOut: true };
    return (await vscode.window.showQuickPick(["Apply", "Cancel"], options)) === "Apply";
  } finally {
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    await vscode.window.tabGroups.close(
      tabs.filter(
        ({ input }) => input instanceof vscode.TabInputText && input.uri.scheme === uri.scheme,
      ),
    );
    provider.dispose();
  }
}

function cursor(): AtTerm {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    throw new Error("Open an ontology first.");
  }
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character } };
}
