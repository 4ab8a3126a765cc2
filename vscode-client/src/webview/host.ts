import type { FromPage, PanelState } from "../panel/messages";

const vscode = acquireVsCodeApi();

export function send(message: FromPage): void {
  vscode.postMessage(message);
}

/** VS Code keeps it, and hands it to the extension when the window is loaded again. */
export function remember(state: PanelState): void {
  vscode.setState(state);
}
