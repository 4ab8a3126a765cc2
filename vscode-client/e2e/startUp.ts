import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { machine, step } from "./support/suite";
import { eventually } from "./support/waiting";

const oldPython = `${machine.workspace}/old-python`;
const trace = `${machine.home}/old-python-ran`;
const settings = `${machine.workspace}/.vscode/settings.json`;
const decoy = "raise SystemExit('a module outside the bundle was imported')\n";

machine.write(oldPython, `#!/bin/sh\n: > "${trace}"\necho '["${oldPython}", 3, 8, 10]'\n`);
machine.write(settings, JSON.stringify({ "owl-lsp.python": oldPython }));
for (const name of ["owl_lsp", "lark", "pygls", "json", "multiprocessing"]) {
  machine.write(`${machine.workspace}/${name}.py`, decoy);
}

step("the bundled server runs nothing from an untrusted workspace", async (code) => {
  await code.open("wildlife.omn");
  await code.expectLanguage("OWL Manchester Syntax");
  await code.expectStatus("coherent");
  await eventually(() => assert.ok(machine.log().includes(`at ${machine.python}, because`)));
  assert.equal(existsSync(trace), false);
});

step("a Python that is too old gets a helpful message", async (code) => {
  await code.run("Workspaces: Manage Workspace Trust");
  await code.page
    .getByRole("button", { name: /^Trust\b/ })
    .first()
    .click();
  const message = code.page.locator(".notification-toast", { hasText: "Python 3.11 or newer" });
  await code.expect(message, "which is Python 3.8.10");
  await code.expect(message, "Open Setting");
  await code.run("View: Close Editor");
  await code.expectStatus("stopped");
});

step("correcting the setting starts the server", async (code) => {
  machine.write(settings, "{}");
  await code.expectStatus("coherent");
  await code.run("Notifications: Clear All Notifications");
});
