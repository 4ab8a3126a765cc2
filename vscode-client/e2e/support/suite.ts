/** One VS Code for all tests, since starting it is the slow part. They build on each other. */
import * as fs from "node:fs";
import { after, before, test } from "node:test";
import type { Browser } from "playwright-core";
import { launchBrowser, openFolder } from "./browser";
import { CodeServer } from "./codeServer";
import { Machine } from "./machine";
import { Workbench } from "./workbench";

export const machine = new Machine("e2e/workspace");

let server: CodeServer | undefined;
let browser: Browser | undefined;
let workbench: Workbench;
let hasFailed = false;
let failures = 0;

/** It begins with only this file open, so it and the steps after it need no earlier one. */
export function firstStep(
  name: string,
  file: string,
  body: (code: Workbench) => Promise<void>,
): void {
  step(
    name,
    async (code) => {
      await code.startWith(file);
      await body(code);
    },
    true,
  );
}

/** After a failure the steps that build on it are skipped, as each would only wait in vain. */
export function step(
  name: string,
  body: (code: Workbench) => Promise<void>,
  isFirst = false,
): void {
  test(name, async (context) => {
    hasFailed &&= !isFirst;
    if (hasFailed) {
      context.skip("an earlier step failed");
      return;
    }
    try {
      await body(workbench);
    } catch (error) {
      hasFailed = true;
      await workbench.page.screenshot({ path: `build/failure-${++failures}.png` });
      fs.writeFileSync("build/failure.log", machine.log());
      context.diagnostic(`See build/failure-${failures}.png and build/failure.log`);
      throw error;
    }
  });
}

/** The hook starts at once, so this is called after the steps have put their files in place. */
export function start(): void {
  before(async () => {
    server = new CodeServer(machine);
    browser = await launchBrowser();
    workbench = new Workbench(
      await openFolder(browser, server, machine.workspace),
      machine.workspace,
    );
  });
  after(async () => {
    await browser?.close();
    server?.kill();
  });
}

process.on("exit", () => {
  server?.kill();
  machine.remove();
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => process.exit(1));
}
