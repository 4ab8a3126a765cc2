import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";

const VERSION = "4.100.3";

/**
 * Installs code-server into the user's cache unless it is there, and returns its main script.
 *
 * Its own install scripts download binaries from outside npm. They are skipped, and the native
 * modules that the tests need are compiled instead.
 */
export function installCodeServer() {
  const cache = process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache");
  const folder = path.join(cache, "owl-lsp", `code-server-${VERSION}`);
  const root = path.join(folder, "node_modules", "code-server");
  const finished = path.join(folder, "installed");
  if (!fs.existsSync(finished)) {
    process.stdout.write(`Installing code-server ${VERSION} into ${folder}. This happens once.\n`);
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder, { recursive: true });
    const manifest = { private: true, dependencies: { "code-server": VERSION } };
    fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify(manifest));
    const vscode = path.join(root, "lib", "vscode");
    install(folder, ["argon2"]);
    install(vscode, ["@vscode/spdlog", "@parcel/watcher", "native-watchdog"]);
    install(path.join(vscode, "extensions"), []);
    fs.symlinkSync("node_modules", path.join(vscode, "node_modules.asar"));
    fs.writeFileSync(finished, "");
  }
  return path.join(root, "out", "node", "entry.js");
}

function install(cwd, nativeModules) {
  const npm = (...args) =>
    execFileSync("npm", [...args, "--loglevel=error"], { cwd, stdio: "inherit" });
  npm("install", "--omit=dev", "--ignore-scripts");
  if (nativeModules.length) {
    npm("rebuild", "--ignore-scripts=false", ...nativeModules);
  }
}
