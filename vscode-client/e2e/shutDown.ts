import assert from "node:assert/strict";
import { machine, step } from "./support/suite";
import { eventually } from "./support/waiting";

step("no process outlives the window", async (code) => {
  await code.page.goto("about:blank");
  await eventually(() => assert.deepEqual(machine.pythonProcesses(), []));
});
