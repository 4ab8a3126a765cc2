import assert from "node:assert/strict";
import { machine, step } from "./support/suite";
import { eventually } from "./support/waiting";

step("any axiom can be explained, or why it does not hold", async (code) => {
  const answers = {
    "Albatross SubClassOf Animal": "Seabird SubClassOf Bird",
    "Fish SubClassOf Flier": "is not entailed",
  };
  for (const [axiom, answer] of Object.entries(answers)) {
    await code.run("View: Focus First Editor Group");
    await code.open("wildlife.omn");
    await code.run("OWL: Explain an Axiom");
    await code.page.getByPlaceholder("Penguin SubClassOf Bird").fill(axiom);
    await code.page.keyboard.press("Enter");
    await code.expect(code.panel.locator("main"), answer);
  }
});

step("an ontology can be shown in the other syntax", async (code) => {
  await code.run("View: Focus First Editor Group");
  await code.run("OWL: Show in the Other Syntax");
  await code.expect(
    code.page.locator('.monaco-editor[data-uri^="untitled:"]'),
    "Declaration(Class(:Penguin))",
  );
  await code.expectLanguage("OWL Functional Syntax");
});

step("a restart replaces every process of the server", async (code) => {
  await code.run("View: Focus First Editor Group");
  const before = machine.pythonProcesses();
  assert.notEqual(before.length, 0);
  await code.run("OWL: Restart Server");
  await eventually(() =>
    assert.deepEqual(
      machine.pythonProcesses().filter((id) => before.includes(id)),
      [],
    ),
  );
  await code.expectStatus("1 root, 4 derived");
  await code.run("OWL: Show Log");
  await code.expect(code.page.locator(".part.panel"), "Using Python");
});
