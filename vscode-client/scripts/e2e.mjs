// Compiles the end-to-end tests, and runs them on owl-lsp.vsix in code-server.
import { spawnSync } from "node:child_process";
import process from "node:process";
import esbuild from "esbuild";
import { installCodeServer } from "./code-server.mjs";

const outfile = "build/e2e.cjs";
await esbuild.build({
  entryPoints: ["e2e/main.ts"],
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
