import assert from "node:assert/strict";
import { screenshot } from "./support/screenshots";
import { step } from "./support/suite";

step("typing a contradiction brings a squiggle and a count of roots", async (code) => {
  await code.status.click();
  await code.expect(code.page.locator(".part.sidebar"), "The ontology is coherent");
  assert.equal(await code.squiggles.count(), 0);
  await code.goTo(6, 45);
  await code.page.keyboard.type(", breathesWith some Gill");
  await code.expectStatus("1 root, 4 derived");
  await code.squiggles.first().waitFor();
});

step("the tree lists the root, and what derives from it", async (code) => {
  await code.expect(code.roots.first(), /^Penguin\s*root, 4 dependants/);
  await code.roots.filter({ hasText: "RockhopperPenguin" }).click();
  await code.expect(code.cursor, "Ln 11,");
  assert.equal(await code.roots.count(), 5);
});

step("the hover says why, across files", async (code) => {
  await code.goTo(5, 10);
  const hover = await code.hover("breathesWith Domain Fish");
  await code.expect(hover, /both a (Bird and a Fish|Fish and a Bird)/);
  await code.expect(hover, "animals.owl(21");
  await code.expect(hover, "(new)");
  await code.expect(hover, "Show the proof");
  for (const once of ["is unsatisfiable", "breathesWith Domain Fish"]) {
    assert.equal((await hover.innerText()).split(once).length, 2);
  }
  await screenshot(code, "hover");
});

step("the first fix on the typed line changes what was typed", async (code) => {
  await code.goTo(6, 55);
  const fix = await code.quickFix(/Penguin/);
  assert.match(String(await fix.getAttribute("class")), /focused/);
  await screenshot(code, "quick-fix");
  await code.page.keyboard.press("Enter");
  await code.expectStatus("coherent");
  await code.expect(code.editor, /Seabird and \(eats some Fish\)$/m);
  await code.page.keyboard.press("ControlOrMeta+Z");
  await code.expectStatus("1 root, 4 derived");
});

step("a fix in another file is shown, and undo brings the fault back", async (code) => {
  await code.goTo(5, 10);
  const fix = await code.quickFix(/Remove breathesWith Domain|the domain of breathesWith/);
  const box = await fix.boundingBox();
  assert(box);
  // VS Code ignores the pointer in this menu until it has moved.
  await code.page.mouse.move(box.x + 50, box.y + 5, { steps: 2 });
  await fix.click();
  await code.expect(code.editor, "ObjectPropertyRange(:breathesWith :Gill)");
  await code.expect(code.page.locator('[id="status.problems"]'), /^\s*0\s+0\s*$/);
  await code.page.keyboard.press("ControlOrMeta+Z");
  await code.expect(code.editor, "ObjectPropertyDomain(:breathesWith :Fish)");
  await code.open("wildlife.omn");
  await code.expectStatus("1 root, 4 derived");
});
