import { step } from "./support/suite";

step("roots with one cause stand together in the tree", async (code) => {
  await code.startWith("farm/farm.omn");
  await code.expectStatus("2 roots, 0 derived");
  await code.status.click();
  await code.expect(code.roots, /uses.*2 roots\s+DairyFarm\s*root\s+GrainFarm\s*root$/s);
});

step("a syntax error is no all-clear, in the status bar or in a view", async (code) => {
  await code.startWith("birds.omn");
  await code.expectStatus("coherent");
  await code.run("OWL: Repair");
  await code.expect(code.panel.locator("main"), "The ontology is coherent");
  await code.run("OWL: Focus on Roots View");
  await code.run("View: Focus First Editor Group");
  await code.goTo(20, 37);
  await code.page.keyboard.type(" and and");
  await code.expectStatus("coherent in what could be read");
  await code.expect(code.panel.locator("main"), "coherent in what could be read");
  await code.expect(code.view("Roots"), "something was left out");
});
