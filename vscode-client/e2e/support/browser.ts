import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import * as path from "node:path";
import { type Browser, type Page, chromium } from "playwright-core";
import type { CodeServer } from "./codeServer";
import { PATIENCE } from "./waiting";

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    args: ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

export async function openFolder(
  browser: Browser,
  server: CodeServer,
  folder: string,
): Promise<Page> {
  const page = await browser.newPage({
    baseURL: await server.address(),
    viewport: { width: 1280, height: 720 },
    colorScheme: "dark",
    locale: "en-US",
    reducedMotion: "reduce",
  });
  page.setDefaultTimeout(PATIENCE);
  // Following its redirect would load the workbench once for nothing.
  await page.request.post("/login", { form: { password: server.password }, maxRedirects: 0 });
  await page.goto(`/?folder=${encodeURIComponent(folder)}`);
  await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
  return page;
}

function findChromium(): string {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = process.env.CHROMIUM || candidates.find((file) => existsSync(file));
  assert(found, "Chromium was not found: put it on PATH, or set CHROMIUM to its path.");
  return found;
}
