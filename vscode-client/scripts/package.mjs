// Lays the extension out in build/extension, and packs that folder as owl-lsp.vsix.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import vsce from "@vscode/vsce";
import esbuild from "esbuild";

const stage = path.resolve("build/extension");

fs.rmSync(stage, { recursive: true, force: true });
for (const source of ["languages", "media", "README.md", "../LICENSE"]) {
  fs.cpSync(source, path.join(stage, path.basename(source)), { recursive: true });
}
writeManifest();
writeNotices(await compile());
bundleServer();
await vsce.createVSIX({
  cwd: stage,
  packagePath: path.resolve("owl-lsp.vsix"),
  dependencies: false,
  allowMissingRepository: true,
});

function writeManifest() {
  const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
  for (const key of ["scripts", "prettier", "dependencies", "devDependencies"]) {
    delete manifest[key];
  }
  fs.writeFileSync(path.join(stage, "package.json"), JSON.stringify(manifest, null, 2));
  // Nothing is left out, but vsce warns if the file is missing.
  fs.writeFileSync(path.join(stage, ".vscodeignore"), "");
}

/** Returns the paths of the files that went into the bundles. */
async function compile() {
  const common = { bundle: true, minify: true, metafile: true, outdir: path.join(stage, "dist") };
  const page = await esbuild.build({
    ...common,
    entryPoints: { panel: "src/webview/main.ts" },
    target: "es2022",
  });
  const extension = await esbuild.build({
    ...common,
    entryPoints: ["src/extension.ts"],
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  return [page, extension].flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

function writeNotices(inputs) {
  const folders = inputs.flatMap(
    (input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const licence = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `=== ${path.basename(folder)} ===\n\n${fs.readFileSync(path.join(folder, licence), "utf8")}`;
  });
  const opening =
    "The licences of the bundled Python packages are in server/*.dist-info.\n" +
    "HermiT, under the LGPL, is described in server/owlready2/hermit/readme.txt.\n" +
    "Those of the packages compiled into dist/ follow.\n";
  fs.writeFileSync(path.join(stage, "THIRD-PARTY-NOTICES.txt"), [opening, ...notices].join("\n"));
}

function bundleServer() {
  const python = process.env.PYTHON || (process.platform === "win32" ? "python" : "python3");
  try {
    execFileSync(python, ["scripts/bundle_server.py", path.join(stage, "server")], {
      stdio: "inherit",
    });
  } catch {
    process.stderr.write(
      `${python} could not bundle the server. Set PYTHON to a Python 3.11+ with pip.\n`,
    );
    process.exit(1);
  }
}
