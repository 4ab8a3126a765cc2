import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { firstStep, machine, step } from "./support/suite";
import type { Workbench } from "./support/workbench";

copyFileSync(`${machine.workspace}/formats/reef.obo`, `${machine.workspace}/formats/lagoon.obo`);
copyFileSync(`${machine.workspace}/birds.omn`, `${machine.workspace}/rookery.omn`);
machine.write(
  `${machine.workspace}/atoll/reef-idranges.owl`,
  `Prefix: obo: <http://purl.obolibrary.org/obo/>
Ontology: <https://example.org/reef-idranges>
Annotations: obo:IAO_0000599 "http://purl.obolibrary.org/obo/REEF_", obo:IAO_0000596 7
Datatype: obo:range1 Annotations: obo:IAO_0000597 "Corals" EquivalentTo: xsd:integer[>= 1, < 500]
Datatype: obo:range2 Annotations: obo:IAO_0000597 "Sponges" EquivalentTo: xsd:integer[>= 500, < 900]
`,
);
copyFileSync(`${machine.workspace}/formats/reef.obo`, `${machine.workspace}/atoll/atoll.obo`);

firstStep(
  "a term is added to an OBO file from the keyboard",
  "formats/lagoon.obo",
  async (code) => {
    await code.expectStatus("coherent");
    await code.goTo(15, 3);
    await addChild(code, "brain coral", "coral", "Ln 22, Col 7");
    await code.page.keyboard.type("A coral with grooves.");
    const stanza =
      '[Term]\nid: REEF:0000004\nname: brain coral\ndef: "A coral with grooves." []\nis_a: REEF:0000003 ! coral\n';
    assert.equal((await code.save("formats/lagoon.obo")).slice(-stanza.length), stanza);
  },
);

step("a term is made obsolete after a preview", async (code) => {
  await code.goTo(15, 3);
  await code.run("OWL: Make Term Obsolete");
  await code.choose("Choose a term that replaces it");
  await code.page.getByPlaceholder("Type the name or the label").fill("animal");
  await code.choose("REEF_0000002");
  await code.expect(
    code.page.locator('.monaco-editor[data-uri^="owl-lsp-preview:"]'),
    "+is_obsolete: true",
  );
  await code.choose("Apply");
  const text = await code.save("formats/lagoon.obo");
  assert.match(
    text,
    /name: obsolete coral\n[^[]*\[\]\nis_obsolete: true\nreplaced_by: REEF:0000002/,
  );
  assert.doesNotMatch(text, /is_a: REEF:0000003/);
});

firstStep("a term is added in Manchester syntax", "rookery.omn", async (code) => {
  await code.expectStatus("coherent");
  await code.goTo(13, 10);
  await addChild(code, "night heron", "Heron", "Col 58");
  await code.page.keyboard.type("A heron that hunts in the dark.");
  const text = await code.save("rookery.omn");
  assert.match(
    text,
    /Class: NightHeron\n[^]*"night heron"[^]*"A heron that hunts in the dark."[^]*SubClassOf:\s+Heron/,
  );
  await code.expectStatus("coherent");
});

firstStep("a new id comes from the range that the user picks", "atoll/atoll.obo", async (code) => {
  await code.expectStatus("coherent");
  await code.goTo(10, 3);
  await code.run("OWL: New Term");
  await code.page.getByPlaceholder("Its label").pressSequentially("sponge\n");
  await code.choose("A child of animal");
  await code.choose("Sponges");
  assert.match(await code.save("atoll/atoll.obo"), /id: REEF:0000500\nname: sponge\n/);
});

async function addChild(
  code: Workbench,
  label: string,
  parent: string,
  definition: string,
): Promise<void> {
  await code.run("OWL: New Term");
  await code.page.getByPlaceholder("Its label").pressSequentially(`${label}\n`);
  await code.choose(`A child of ${parent}`);
  await code.expect(code.cursor, definition);
}
