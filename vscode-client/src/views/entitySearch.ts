import * as vscode from "vscode";
import type { Entity } from "../protocol";
import type { Server } from "../server";
import { inert } from "../wording";

/** Lets the user find a class or a property by name or label. The server does the searching. */
export function pickEntity(server: Server, uri: string): Promise<Entity | undefined> {
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { entity: Entity }>();
  picker.placeholder = "Type the name or the label of a class or a property";
  const search = async (text: string) => {
    picker.busy = true;
    const { matches } = await server
      .request("owl/search", { uri, text })
      .catch(() => ({ matches: [] }));
    if (text === picker.value) {
      picker.busy = false;
      picker.items = matches.map(({ iri, kind, name }) => ({
        label: inert(name),
        description: inert(iri),
        alwaysShow: true,
        entity: { iri, kind },
      }));
    }
  };
  return new Promise((resolve) => {
    picker.onDidChangeValue(search);
    picker.onDidAccept(() => {
      resolve(picker.selectedItems[0]?.entity);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
    void search("");
  });
}
