import assert from "node:assert/strict";
import { step } from "./support/suite";

step("an SSSOM table is checked while it is edited, and keeps its language", async (code) => {
  await code.run("View: Focus First Editor Group");
  await code.open("network/produce.sssom.tsv");
  await code.squiggles.first().waitFor();
  await code.expectLanguage("Plain Text");
  await code.run("OWL: Repair");
  await code.expect(code.panel.locator("thead"), "Confidence");
  await code.run("View: Focus First Editor Group");
  await code.goTo(6, 3);
  await code.quickFix(/./);
  await code.page.keyboard.press("Enter");
  await code.expectStatus("coherent");
});

step("an alignment and owl-lsp.toml are checked", async (code) => {
  await code.open("network/alignment.rdf");
  await code.squiggles.first().waitFor();
  await code.expectLanguage("XML");
  await code.open("network/owl-lsp.toml");
  await code.page.keyboard.type("engin = 1\n");
  await code.goTo(1, 2);
  await code.hover("`engine` in [reasoning]");
});

step("Turtle, XML and tables of other kinds are left alone", async (code) => {
  for (const [file, language] of [
    ["formats/feed.rdf", "XML"],
    ["formats/people.ttl", "Plain Text"],
    ["counts.tsv", "Plain Text"],
  ] as const) {
    await code.open("labels.ofn");
    await code.status.waitFor();
    await code.open(file);
    await code.status.waitFor({ state: "hidden" });
    await code.expectLanguage(language);
    assert.equal(await code.squiggles.count(), 0);
  }
});
