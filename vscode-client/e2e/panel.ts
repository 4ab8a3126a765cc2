import assert from "node:assert/strict";
import { screenshot } from "./support/screenshots";
import { step } from "./support/suite";
import { eventually } from "./support/waiting";

step("the Explain lens opens the justifications, with idle parts struck out", async (code) => {
  await code.lenses.filter({ hasText: "Explain" }).click();
  await code.run("View: Toggle Primary Side Bar Visibility");
  await code.expect(code.panel.locator("h1"), "Penguin is unsatisfiable");
  await code.expect(code.panel.getByRole("status"), "the only justification");
  await code.expect(code.panel.locator(".proof summary").first(), /Penguin/);
  await screenshot(code, "justifications");
  await code.panel.getByText("Only the axioms").click();
  await code.expect(code.panel.locator(".justification s"), "eats some Fish");
  await code.expect(code.panel.locator(".axiom:has(.new)"), /^Penguin SubClassOf breathesWith/m);
});

step("an axiom in the panel leads to its place", async (code) => {
  await code.panel
    .locator(".proof")
    .getByRole("button", { name: "breathesWith Domain Fish" })
    .click();
  await code.expectLanguage("OWL Functional Syntax");
  await code.expect(code.cursor, "Ln 21,");
  await code.open("wildlife.omn");
});

step("the dependency graph works by keyboard", async (code) => {
  await code.panel.getByRole("tab", { name: "Justifications" }).press("ArrowRight");
  await code.panel.getByRole("treeitem", { name: /^Penguin, root/ }).press("ArrowRight");
  await code.expect(code.panel.locator(".details"), "Inherits from Penguin");
  assert.equal(await code.panel.getByRole("treeitem").count(), 5);
  await screenshot(code, "graph");
  await code.page.keyboard.press("ArrowLeft");
  await code.expect(code.panel.locator(".details h2"), /^Penguin\s/);
});

step("keeping the planned axiom changes the plan", async (code) => {
  await code.panel.locator(".details").getByRole("button", { name: "Repair" }).click();
  const planned = code.panel.locator("tr.planned");
  await code.panel.locator("td.frequency").first().waitFor();
  const first = await planned.locator("code").innerText();
  const firstDiff = await code.panel.locator(".diff").innerText();
  await planned.getByRole("switch", { name: /^Keep/ }).press("Space");
  await eventually(async () => assert.notEqual(await planned.locator("code").innerText(), first));
  assert.notEqual(await code.panel.locator(".diff").innerText(), firstDiff);
  await screenshot(code, "repair");
});

step("a mark outlasts a change of scope, and fits into a narrow window", async (code) => {
  await code.page.setViewportSize({ width: 900, height: 720 });
  await code.panel.getByRole("combobox").selectOption("everything");
  await code.expect(code.panel.locator(".plan [aria-busy=false]"), /./);
  assert.equal(await code.panel.locator("input.keep:checked").count(), 1);
  const overflow = (table: HTMLElement) => table.scrollWidth - table.clientWidth;
  await eventually(async () =>
    assert.equal(await code.panel.locator(".ranking").evaluate(overflow), 0),
  );
  await code.page.setViewportSize({ width: 1280, height: 720 });
});

step("a plan that the kept axioms block cannot be applied", async (code) => {
  await code.expect(code.panel.getByRole("status"), /^$/);
  for (const keep of await code.panel.locator("input.keep").all()) {
    await keep.check();
  }
  await code.panel.locator(".plan [aria-busy=false] .warning").waitFor();
  assert(await code.panel.getByRole("button", { name: "Apply Plan" }).isDisabled());
});

step("the plan is applied, and one undo reverts it", async (code) => {
  await code.panel.getByRole("switch", { name: /^Remove Seabird SubClassOf/ }).check();
  await code.expect(code.panel.locator(".diff .removed"), "Bird and (livesIn some Sea)");
  await code.panel.getByRole("button", { name: "Apply Plan" }).click();
  await code.expectStatus("coherent");
  await code.expect(code.panel.locator("main"), "The ontology is coherent");
  await code.page.keyboard.press("ControlOrMeta+Z");
  await code.expectStatus("1 root, 4 derived");
  await code.expect(code.editor, "Bird and (livesIn some Sea)");
  await code.panel.locator("tr.planned").first().waitFor();
});
