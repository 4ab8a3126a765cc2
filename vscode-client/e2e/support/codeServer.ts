import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import * as path from "node:path";
import type { Machine } from "./machine";
import { eventually } from "./waiting";

/** Real VS Code with the packaged extension, on a free loopback port and behind a password. */
export class CodeServer {
  readonly password = randomUUID();

  private readonly process: ChildProcess;
  private output = "";

  constructor(machine: Machine) {
    const entry = process.env.CODE_SERVER_ENTRY;
    assert(entry, "Start these tests with: npm run e2e");
    const env = { ...machine.environment, PASSWORD: this.password, EXTENSIONS_GALLERY: "{}" };
    const common = [entry, "--user-data-dir", machine.userData];
    const install = ["--install-extension", path.resolve("owl-lsp.vsix")];
    execFileSync(process.execPath, [...common, ...install], { env, stdio: "pipe" });
    const serve = [
      "--bind-addr",
      "127.0.0.1:0",
      "--disable-telemetry",
      "--disable-update-check",
      "--disable-proxy",
    ];
    this.process = spawn(process.execPath, [...common, ...serve], { env, detached: true });
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream?.on("data", (chunk) => (this.output += String(chunk)));
    }
  }

  address(): Promise<string> {
    return eventually(() => {
      const found = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(this.output)?.[1];
      assert(found, `code-server has not started:\n${this.output}`);
      return found;
    });
  }

  /** Ends its whole process group. */
  kill(): void {
    try {
      process.kill(-Number(this.process.pid), "SIGKILL");
    } catch {
      // It has ended already.
    }
  }
}
