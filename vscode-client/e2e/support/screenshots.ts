import assert from "node:assert/strict";
import * as path from "node:path";
import { eventually } from "./waiting";
import type { Workbench } from "./workbench";

let theme: "light" | "dark" = "dark";

/** Saves NAME-light.png and NAME-dark.png, with one change of theme. `red` is an unsatisfiable name in view, if any. */
export async function screenshot(code: Workbench, name: string, red = "Penguin"): Promise<void> {
  await save(code, name, red);
  theme = theme === "dark" ? "light" : "dark";
  await code.page.emulateMedia({ colorScheme: theme });
  await save(code, name, red);
}

async function save(code: Workbench, name: string, red: string): Promise<void> {
  await code.page.locator(`.monaco-workbench.${theme === "dark" ? "vs-dark" : "vs"}`).waitFor();
  if (await code.page.locator("iframe.webview").isVisible()) {
    await code.panel.locator(`body.vscode-${theme}`).waitFor();
  }
  await eventually(() => (red ? assertIsRed(code, red) : undefined));
  const file = path.join(process.env.SCREENSHOTS ?? "", `${name}-${theme}.png`);
  await code.page.screenshot({ path: file });
}

/** The colour of unsatisfiable names is the last thing to come back after a change of theme. */
async function assertIsRed(code: Workbench, text: string): Promise<void> {
  const name = code.editor
    .locator(".view-line span span", { hasText: new RegExp(`^\\s*${text}$`) })
    .first();
  const colour = await name.evaluate((element) => getComputedStyle(element).color);
  const [red = 0, green = 0] = (colour.match(/\d+/g) ?? []).map(Number);
  assert(red > 2 * green, `An unsatisfiable class is ${colour}`);
}
