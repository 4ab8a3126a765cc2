import * as vscode from "vscode";
import { isOutdated } from "../server";
import { messageOf } from "../wording";
import type { ToPage } from "./messages";

/** One attempt to fill the visible tab. Once it is cancelled, nothing that it posts arrives. */
export interface Load {
  token: vscode.CancellationToken;
  post: (message: ToPage) => void;
}

/** Runs one load at a time, since the server reasons about one thing at a time. */
export class Loader {
  private running?: vscode.CancellationTokenSource;

  constructor(readonly post: (message: ToPage) => void) {}

  run(work: (load: Load) => Promise<void>): void {
    this.cancel();
    this.running = new vscode.CancellationTokenSource();
    const { token } = this.running;
    const post = (message: ToPage) => {
      if (!token.isCancellationRequested) {
        this.post(message);
      }
    };
    work({ token, post }).catch((error: unknown) => {
      // The check of the edit that outdated it will load the tab again.
      if (!isOutdated(error)) {
        post({ type: "notice", text: messageOf(error), isError: true });
      }
    });
  }

  cancel(): void {
    this.running?.cancel();
  }
}
