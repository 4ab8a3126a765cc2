/** Finds a Python that can run the bundled server. */
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

const OLDEST_MINOR = 11;
const NEEDED = `Python 3.${OLDEST_MINOR} or newer`;
const WINDOWS = process.platform === "win32";
const NAMES = WINDOWS
  ? ["py", "python", "python3"]
  : ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11"];
/** An editor that is started from the macOS Dock may lack these on its PATH. */
const USUAL_FOLDERS = process.platform === "darwin" ? ["/opt/homebrew/bin", "/usr/local/bin"] : [];
/** Python 2 must understand this too, to be told that it is too old. */
const PROBE = "import json, sys; print(json.dumps([sys.executable] + list(sys.version_info[:3])))";

/** Its message is for the user. */
export class NoPythonError extends Error {}

export interface Search {
  /** The value of owl-lsp.python. If it is set, nothing else is tried. */
  setting: string;
  /** What a relative setting starts from. Undefined in an untrusted workspace. */
  trustedFolder: string | undefined;
  log: (line: string) => void;
}

interface Python {
  executable: string;
  version: string;
  isRecent: boolean;
}

export async function findPython({ setting, trustedFolder, log }: Search): Promise<string> {
  const why = setting ? "the setting owl-lsp.python names it" : `it is the first ${NEEDED} on PATH`;
  let tooOld: Python | undefined;
  for (const candidate of setting ? resolve(setting, trustedFolder) : NAMES.flatMap(onPath)) {
    const python = await probe(candidate);
    if (python?.isRecent) {
      log(`Using Python ${python.version} at ${python.executable}, because ${why}.`);
      return python.executable;
    }
    log(`Not using ${candidate}: ${python ? `${python.version} is too old` : "it did not run"}.`);
    tooOld ??= python;
  }
  throw new NoPythonError(`OWL support needs ${NEEDED}, but ${complaint(setting, tooOld)}`);
}

function complaint(setting: string, tooOld: Python | undefined): string {
  if (setting) {
    const what = tooOld ? `is Python ${tooOld.version}` : "could not be run";
    return `the setting owl-lsp.python names ${setting}, which ${what}.`;
  }
  const found = tooOld ? `${tooOld.executable} is Python ${tooOld.version}` : "none is on PATH";
  return `${found}. Install one, or name one in the setting owl-lsp.python.`;
}

function resolve(setting: string, trustedFolder: string | undefined): string[] {
  const expanded = setting
    .replace(/^~(?=[/\\])/, () => homedir())
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(expanded)) {
    return [expanded];
  }
  if (path.basename(expanded) === expanded) {
    return onPath(expanded);
  }
  return trustedFolder ? [path.resolve(trustedFolder, expanded)] : [];
}

/** Never in the current folder, where Windows and an empty entry of PATH would look. */
function onPath(name: string): string[] {
  const file = WINDOWS && !path.extname(name) ? `${name}.exe` : name;
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), ...USUAL_FOLDERS];
  // Node cannot see the aliases through which the Microsoft Store's Python starts.
  const mayExist = (program: string) => existsSync(program) || program.includes("WindowsApps");
  return [...new Set(folders)]
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, file))
    .filter(mayExist);
}

async function probe(program: string): Promise<Python | undefined> {
  // Version managers choose by the working folder, so it must not be the workspace.
  const options = { cwd: __dirname, timeout: 20_000, windowsHide: true };
  try {
    const { stdout } = await promisify(execFile)(program, ["-E", "-s", "-c", PROBE], options);
    const [executable, major, minor, patch] = JSON.parse(stdout) as [
      string,
      number,
      number,
      number,
    ];
    const isRecent = major > 3 || (major === 3 && minor >= OLDEST_MINOR);
    return { executable, version: `${major}.${minor}.${patch}`, isRecent };
  } catch {
    return undefined;
  }
}
