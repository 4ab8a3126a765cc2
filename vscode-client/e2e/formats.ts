import assert from "node:assert/strict";
import { firstStep, machine, step } from "./support/suite";
import type { Workbench } from "./support/workbench";

const rival = {
  name: "rival",
  publisher: "test",
  version: "1.0.0",
  engines: { vscode: "*" },
  contributes: {
    languages: [{ id: "turtle", aliases: ["Rival Turtle"], filenames: ["claimed.ttl"] }],
  },
};
machine.write("data/extensions/test.rival-1.0.0/package.json", JSON.stringify(rival));

firstStep(
  "a mistake that is typed into an OBO file is repaired on its line",
  "formats/reef.obo",
  async (code) => {
    await code.expectLanguage("OWL in OBO Format");
    await code.expectStatus("coherent");
    await expectHighlighted(code, "is_a:");
    const before = code.onDisk("formats/reef.obo");
    await code.goTo(18, 1);
    await code.page.keyboard.type("is_a: REEF:0000001\n");
    await code.expectStatus("1 root, 0 derived");
    await code.goTo(18, 10);
    await code.quickFix(/plant/);
    await code.page.keyboard.press("Enter");
    await code.expectStatus("coherent");
    assert.equal(await code.save("formats/reef.obo"), before);
  },
);

step("and so is one in a Turtle file", async (code) => {
  await code.open("formats/pond.ttl");
  await code.expectLanguage("OWL in Turtle");
  await code.expectStatus("coherent");
  await expectHighlighted(code, "@prefix");
  const before = code.onDisk("formats/pond.ttl");
  await code.goTo(15, 28);
  await code.page.keyboard.type(" , :Plant");
  await code.expectStatus("1 root, 0 derived");
  await code.quickFix(/Plant/);
  await code.page.keyboard.press("Enter");
  await code.expectStatus("coherent");
  assert.equal(await code.save("formats/pond.ttl"), before);
});

step("Turtle that another extension owns keeps its language and is served", async (code) => {
  await code.open("formats/claimed.ttl");
  await code.expectStatus("1 root, 0 derived");
  await code.expectLanguage("Rival Turtle");
  await code.goTo(15, 34);
  await code.page.keyboard.press("F12");
  await code.expect(code.cursor, "Ln 7,");
});

step("RDF/XML and OWL/XML are checked, and can be shown in Manchester syntax", async (code) => {
  for (const file of ["formats/moor.owl", "formats/heath.owx"]) {
    await code.open(file);
    await code.squiggles.first().waitFor();
    await code.expectLanguage("XML");
  }
  await code.run("OWL: Show in the Other Syntax");
  await code.expect(code.page.locator('.monaco-editor[data-uri^="untitled:"]'), /Class: \S*Adder/);
  await code.expectLanguage("OWL Manchester Syntax");
});

/** Text that no grammar has coloured has the class mtk1. */
async function expectHighlighted(code: Workbench, text: string): Promise<void> {
  await code.editor.locator(".view-line span span:not(.mtk1)", { hasText: text }).first().waitFor();
}
