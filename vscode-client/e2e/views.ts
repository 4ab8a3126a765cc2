import assert from "node:assert/strict";
import { firstStep, machine, step } from "./support/suite";
import { eventually } from "./support/waiting";

const breeds = Array.from({ length: 40 }, (_, n) => `SubClassOf(:Breed${n} :Griffin)`);
machine.write(
  `${machine.workspace}/bestiary.ofn`,
  `Prefix(:=<https://example.org/bestiary#>)
Ontology(
SubClassOf(:Griffin owl:Nothing)
SubClassOf(:Unicorn owl:Nothing)
SubClassOf(:Hybrid ObjectIntersectionOf(:Unicorn :Dragon))
SubClassOf(:Dragon owl:Nothing)
${breeds.join("\n")}
)`,
);

firstStep("the tree names its file and lists each entity once", "bestiary.ofn", async (code) => {
  await code.expectStatus("3 roots, 41 derived(, by estimate)?");
  await code.run("OWL: Focus on Roots View");
  await code.expect(code.view("Roots").locator(".pane-header"), "bestiary.ofn");
  await code.expect(code.roots, /Hybrid\s*derived, also from 1 other root/);
  assert.equal(await code.roots.filter({ hasText: "Hybrid" }).count(), 1);
});

step("the graph starts folded, and can be unfolded, fitted and zoomed", async (code) => {
  await code.run("OWL: Show Dependency Graph");
  const nodes = code.panel.getByRole("treeitem");
  await eventually(async () => assert.equal(await nodes.count(), 4));
  await nodes.filter({ hasText: "Griffin" }).locator(".fold").click();
  assert.equal(await nodes.count(), 44);
  const heightOf = async (selector: string) =>
    (await code.panel.locator(selector).boundingBox())?.height ?? NaN;
  const isFitted = async () => (await heightOf(".canvas > g")) < (await heightOf(".canvas"));
  assert.equal(await isFitted(), false);
  await code.panel.getByRole("button", { name: "Fit" }).click();
  assert.equal(await isFitted(), true);
  await code.panel.getByRole("button", { name: "Zoom in" }).click();
  assert.equal(await isFitted(), false);
});

step("the panel comes back when the window is loaded again", async (code) => {
  await Promise.all([code.page.waitForEvent("load"), code.run("Developer: Reload Window")]);
  await code.expect(code.panel.locator("h1"), "What derives from what");
});

step("the tree drops a mended root, and says when the ontology is inconsistent", async (code) => {
  await code.run("OWL: Focus on Roots View");
  await code.expect(code.roots, "Griffin");
  await code.run("View: Focus First Editor Group");
  await code.goTo(3, 1);
  await code.run("Delete Line");
  await code.expect(code.roots, /^(?![^]*Griffin)[^]*Dragon/);
  await code.page.keyboard.type("ClassAssertion(:Dragon :smaug)\n");
  await code.expect(code.roots.first(), "The ontology is inconsistent");
});
