import assert from "node:assert/strict";
import { firstStep, machine, step } from "./support/suite";
import type { Workbench } from "./support/workbench";

// That 15 pigeons must share one of 14 holes is true, and far too hard to prove.
const pigeons = Array.from({ length: 15 }, (_, n) => n);
const holes = pigeons.slice(1);
const sits = (pigeon: number, hole: number) => `:P${pigeon}H${hole}`;
const housed = pigeons.map((p) => `ObjectUnionOf(${holes.map((h) => sits(p, h)).join(" ")})`);
const shared = holes.map((h) => `DisjointClasses(${pigeons.map((p) => sits(p, h)).join(" ")})`);
machine.write(
  `${machine.workspace}/loft.ofn`,
  `Prefix(:=<https://example.org/loft#>)
Ontology(
SubClassOf(:Dove :Bird)
SubClassOf(:Phoenix owl:Nothing)
SubClassOf(:Loft ObjectIntersectionOf(${housed.join(" ")}))
${shared.join("\n")}
)`,
);

firstStep("Stop ends an explanation, and the next one is answered", "loft.ofn", async (code) => {
  await code.status.waitFor();
  await explain(code, "Loft SubClassOf Dove");
  await code.panel.getByRole("button", { name: "Stop" }).click();
  await code.expect(code.panel.locator("main"), "Stopped after 0 justifications");
  await explain(code, "Dove SubClassOf Bird");
  await code.expect(code.panel.locator(".justification"), "Dove SubClassOf Bird");
  await assertStillChecking(code);
});

step("Stop ends a plan, and shows the best so far", async (code) => {
  await code.panel.getByRole("tab", { name: "Repair" }).click();
  await code.expect(code.panel.locator(".plan"), "Planning");
  await code.panel.locator(".plan").getByRole("button", { name: "Stop" }).click();
  await code.expect(code.panel.locator(".plan"), "You stopped the search");
  await assertStillChecking(code);
});

/** So it was not the time limit that ended the request. */
async function assertStillChecking(code: Workbench): Promise<void> {
  assert.equal(await code.status.locator(".codicon-sync").count(), 1);
}

async function explain(code: Workbench, axiom: string): Promise<void> {
  await code.run("OWL: Explain an Axiom");
  await code.page.getByPlaceholder("Penguin SubClassOf Bird").fill(axiom);
  await code.page.keyboard.press("Enter");
}
