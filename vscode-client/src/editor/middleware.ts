/** Adapts the server's answers to the way VS Code shows them. */
import type * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import { firstChange } from "./editing";
import type { TypingPause } from "./typingPause";

export const createMiddleware = (typing: TypingPause): Middleware => ({
  handleDiagnostics(uri, diagnostics, next) {
    for (const related of diagnostics.flatMap((one) => one.relatedInformation ?? [])) {
      related.message = withoutStruckParts(related.message);
    }
    typing.publish(uri, diagnostics, (shown) => next(uri, shown));
  },

  async provideCodeActions(document, range, context, token, next) {
    const actions = await next(document, range, context, token);
    for (const action of actions ?? []) {
      if ("edit" in action && action.edit && !action.edit.has(document.uri)) {
        action.command ??= showChange(action.edit);
      }
    }
    return actions;
  },
});

/** Related information is plain text, in which nothing can be struck out legibly. */
function withoutStruckParts(message: string): string {
  return message.replace(/~~.+?~~/g, "…");
}

/** A fix in another file would go unseen, and undo would not reach it. */
function showChange(edit: vscode.WorkspaceEdit): vscode.Command | undefined {
  const change = firstChange(edit);
  const where = change && [change.uri, { selection: change.range }];
  return where && { command: "vscode.open", title: "Show the Change", arguments: where };
}
