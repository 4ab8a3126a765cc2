import { screenshot } from "./support/screenshots";
import { firstStep, step } from "./support/suite";

firstStep("the hierarchy follows the cursor, inferred or stated", "birds.omn", async (code) => {
  await code.expectStatus("coherent");
  await code.run("OWL: Focus on Hierarchy View");
  await code.editor.getByText("GreyHeron").click();
  await code.expect(code.hierarchy.and(code.page.locator(".selected")), "GreyHeron");
  await code.expect(code.hierarchy, /'fishing bird'\s+Heron\s*inferred\s+GreyHeron/);
  await screenshot(code, "hierarchy", "");
  await code.run("OWL: Show Stated Hierarchy");
  await code.expect(code.hierarchy, /'fishing bird'\s+Heron\s+GreyHeron/);
  await code.run("OWL: Show Inferred Hierarchy");
});

step("a search of the hierarchy finds a class by its label", async (code) => {
  await code.run("OWL: Find in Hierarchy");
  await code.page.getByPlaceholder("Type the name or the label").fill("fishing b");
  await code.expect(
    code.page.locator(".quick-input-list .monaco-list-row"),
    /^'fishing bird'\s*\S+$/,
  );
  await code.page.keyboard.press("Enter");
  await code.expect(code.hierarchy.and(code.page.locator(".selected")), "fishing bird");
});

step("a hover marks an inferred parent", async (code) => {
  await code.goTo(13, 10);
  await code.expect(code.hierarchy.and(code.page.locator(".selected")), /^Heron/);
  await code.hover("Inferred superclasses: 'fishing bird'");
});

step("a lens says what an edit loses, and the list explains it", async (code) => {
  await code.goTo(14, 37);
  for (let letter = 0; letter < "Fish".length; letter++) {
    await code.page.keyboard.press("Backspace");
  }
  await code.page.keyboard.type("Seed");
  await code.lenses.filter({ hasText: "loses" }).click();
  await code.run("View: Toggle Primary Side Bar Visibility");
  const lost = code.panel.locator(".cause li", { hasText: "Heron SubClassOf 'fishing bird'" });
  await code.expect(lost, "1 more follows");
  await screenshot(code, "changes", "");
  await lost.getByRole("button", { name: "Why?" }).click();
  await code.expect(code.panel.locator(".justification"), "Heron SubClassOf eats some Fish");
});

step("a query is completed by label and answered, and an answer is explained", async (code) => {
  await code.panel.getByRole("tab", { name: "Query" }).click();
  const box = code.panel.getByRole("combobox", { name: "Class expression" });
  await box.pressSequentially("eats some Sed\n");
  await code.expect(code.panel.locator(".warning"), "Seed");
  await box.fill("");
  await box.pressSequentially("eats some See");
  await code.expect(code.panel.locator("#suggestions li"), /^Seed/);
  await box.press("Tab");
  await box.press("Enter");
  await code.expect(code.panel.locator(".entries code"), /^Finch\nGreyHeron\nHeron$/);
  await screenshot(code, "query", "");
  await code.panel.getByRole("button", { name: "Why?" }).nth(1).click();
  await code.expect(code.panel.locator(".justification"), "GreyHeron SubClassOf Heron");
});

step("a missing inference is explained, and an offered axiom brings it back", async (code) => {
  await code.run("OWL: Explain an Axiom");
  await code.page
    .getByPlaceholder("Penguin SubClassOf Bird")
    .fill("Heron SubClassOf 'fishing bird'");
  await code.page.keyboard.press("Enter");
  await code.expect(code.panel.locator("main"), /met\s+Bird\s+not met\s+eats some Fish/);
  await screenshot(code, "why-not", "");
  await code.panel.getByRole("button", { name: "Apply" }).first().click();
  await code.panel.locator(".justification").waitFor();
  await code.page.keyboard.press("ControlOrMeta+Z");
  await code.expect(code.panel.locator("main"), "not met");
});

step("an unsatisfiable class stays in its place in the hierarchy", async (code) => {
  await code.run("OWL: Focus on Hierarchy View");
  await code.run("View: Focus First Editor Group");
  await code.goTo(20, 37);
  await code.page.keyboard.type(", not Bird");
  await code.expect(code.hierarchy, /Bird\s+Finch\s*unsatisfiable/);
});
