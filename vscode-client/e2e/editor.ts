import assert from "node:assert/strict";
import { step } from "./support/suite";

step("typing a contradiction brings a squiggle and a count of roots", async (code) => {
  await code.status.click();
  await code.expect(code.page.locator(".part.sidebar"), "The ontology is coherent");
  assert.equal(await code.squiggles.count(), 0);
  await code.goTo(6, 45);
  await code.page.keyboard.type(", breathesWith some Gill");
  await code.expectStatus("1 root, 4 derived");
  await code.squiggles.waitFor();
});

step("the tree lists the root, and what derives from it", async (code) => {
  await code.expect(code.roots.first(), /^Penguin\s*root, 4 dependants/);
  await code.roots.filter({ hasText: "RockhopperPenguin" }).click();
  await code.expect(code.page.locator('[id="status.editor.selection"]'), "Ln 11,");
  assert.equal(await code.roots.count(), 5);
});

step("the hover says why, across files", async (code) => {
  await code.goTo(5, 10);
  const hover = await code.hover("breathesWith Domain Fish");
  await code.expect(hover, /both a (Bird and a Fish|Fish and a Bird)/);
  await code.expect(hover, "animals.owl:21");
  await code.screenshot("hover");
});

step("a quick fix cures the class, and undo brings the fault back", async (code) => {
  await code.quickFix(/./);
  await code.screenshot("quick-fix");
  await code.page.keyboard.press("Enter");
  await code.expectStatus("coherent");
  await code.squiggles.waitFor({ state: "detached" });
  await code.page.keyboard.press("ControlOrMeta+Z");
  await code.expectStatus("1 root, 4 derived");
});
