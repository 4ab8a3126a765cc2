import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { firstStep, machine, step } from "./support/suite";

copyFileSync(`${machine.workspace}/birds.omn`, `${machine.workspace}/aviary.omn`);

firstStep(
  "typed frames stay at the margin, and a new name is not replaced",
  "aviary.omn",
  async (code) => {
    await code.expectStatus("coherent");
    const before = code.onDisk("aviary.omn");
    await code.goTo(21, 1);
    // The name is the end of an existing one, which completion must not put in its place.
    await code.page.keyboard.type("\nClass: Eron\nSubClassOf: Bird \n\nClass: Wren\n", {
      delay: 60,
    });
    await code.page.keyboard.type("SubClassOf: Bird ", { delay: 60 });
    await code.expect(code.editor, /^Class: Wren\n {4}SubClassOf: Bird/m);
    const added = (await code.save("aviary.omn")).slice(before.length).replace(/ +$/gm, "");
    assert.equal(added, "\nClass: Eron\n    SubClassOf: Bird\n\nClass: Wren\n    SubClassOf: Bird");
  },
);

step("a half-typed keyword goes red only once the typing pauses", async (code) => {
  await code.page.evaluate(() => {
    let lastKey = 0;
    addEventListener("keydown", () => (lastKey = performance.now()), true);
    const observer = new MutationObserver(() => {
      if (document.querySelector(".squiggly-error")) {
        document.body.dataset.pause ??= String(performance.now() - lastKey);
      }
    });
    observer.observe(document.body, { childList: true, subtree: true });
  });
  await code.page.keyboard.type("\n(Disj");
  await code.squiggles.first().waitFor();
  const pause = Number(await code.page.locator("body").getAttribute("data-pause"));
  assert(pause > 1000, `It went red ${pause} ms after a key`);
});
