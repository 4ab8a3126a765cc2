// Compiles the end-to-end tests, and runs them on owl-lsp.vsix in code-server.
// Arguments name the suites to run. Those from startUp to commands build on each other.
import { spawnSync } from "node:child_process";
import process from "node:process";
import esbuild from "esbuild";
import { installCodeServer } from "./code-server.mjs";

const SUITES = [
  "startUp",
  "editor",
  "panel",
  "labels",
  "files",
  "commands",
  "formats",
  "repairs",
  "inferences",
  "typing",
  "curation",
  "stopping",
  "views",
  "shutDown",
];
const chosen = process.argv.slice(2).filter((argument) => !argument.startsWith("--"));
const entry = [
  ...(chosen.length ? chosen : SUITES).map((name) => `import "./${name}";`),
  'import { start } from "./support/suite";',
  "start();",
].join("\n");
const outfile = "build/e2e.cjs";
await esbuild.build({
  stdin: { contents: entry, resolveDir: "e2e" },
  outfile,
  bundle: true,
  platform: "node",
  packages: "external",
  sourcemap: "inline",
});
const env = {
  ...process.env,
  CODE_SERVER_ENTRY: installCodeServer(),
  SCREENSHOTS: process.argv.includes("--update-docs") ? "../docs/images" : "build/screenshots",
};
const args = ["--enable-source-maps", "--test-reporter=spec", outfile];
process.exit(spawnSync(process.execPath, args, { env, stdio: "inherit" }).status ?? 1);
