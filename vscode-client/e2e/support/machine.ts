import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";

const SETTINGS = {
  "breadcrumbs.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "window.autoDetectColorScheme": true,
  "window.commandCenter": false,
  "workbench.editor.enablePreview": false,
  "workbench.hover.delay": 600_000,
  "workbench.layoutControl.enabled": false,
  "workbench.reduceMotion": "on",
  "workbench.startupEditor": "none",
};

/** A temporary home with a copy of a workspace, and a Python that has no packages. */
export class Machine {
  readonly home = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "owl-e2e-")));
  readonly workspace = path.join(this.home, "ontologies");
  readonly userData = path.join(this.home, "data");
  readonly python = path.join(this.home, "python", "bin", "python3");

  constructor(workspace: string) {
    fs.cpSync(workspace, this.workspace, { recursive: true });
    const environment = path.join(this.home, "python");
    execFileSync(process.env.PYTHON || "python3", ["-m", "venv", "--without-pip", environment]);
    this.write("data/User/settings.json", JSON.stringify(SETTINGS));
  }

  get environment(): NodeJS.ProcessEnv {
    return {
      HOME: this.home,
      PATH: [path.dirname(this.python), "/usr/bin", "/bin"].join(path.delimiter),
      PYTHONPATH: this.workspace,
      // With this, VS Code does not take another PATH from a login shell.
      VSCODE_CLI: "1",
    };
  }

  write(file: string, text: string): void {
    const target = path.resolve(this.home, file);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, text, { mode: 0o755 });
  }

  /** What the extension has written to its output channel. */
  log(): string {
    const logs = path.join(this.userData, "logs");
    const files = fs.readdirSync(logs, { recursive: true, encoding: "utf8" });
    const ours = files.filter((file) => path.basename(file) === "OWL.log");
    return ours.map((file) => fs.readFileSync(path.join(logs, file), "utf8")).join("");
  }

  /** The ids of the language server and its helpers. */
  pythonProcesses(): number[] {
    const lines = execFileSync("ps", ["-A", "-ww", "-o", "pid=", "-o", "args="], {
      encoding: "utf8",
    });
    return lines
      .split("\n")
      .filter((line) => line.includes(this.python))
      .map((line) => parseInt(line));
  }

  remove(): void {
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}
