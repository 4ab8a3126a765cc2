import assert from "node:assert/strict";
import { screenshot } from "./support/screenshots";
import { firstStep, step } from "./support/suite";
import { eventually } from "./support/waiting";

firstStep("roots with one cause stand together in the tree", "farm/farm.omn", async (code) => {
  await code.expectStatus("2 roots, 0 derived");
  await code.status.click();
  await code.expect(
    code.roots,
    /^2 roots with one cause.*\s+DairyFarm\s*root\s+GrainFarm\s*root$/s,
  );
});

step("answers to questions settle the plan, and are saved as tests", async (code) => {
  await code.run("OWL: Repair");
  await code.run("View: Toggle Primary Side Bar Visibility");
  await code.panel.getByRole("button", { name: "Ask Me" }).click();
  const card = code.panel.locator(".questions");
  for (let answers = 0; ; answers++) {
    await eventually(async () => assert.equal(await card.locator("li").count(), answers));
    await code.expect(card, /Yes\s+No\s+Not Sure$|nothing more to ask/);
    if (!(await card.locator(".question").count())) {
      break;
    }
    if (answers === 0) {
      await screenshot(code, "questions", "GrainFarm");
    }
    // The user holds that only the range is wrong.
    const isWrong =
      /Tool/.test(await card.locator("code").innerText()) &&
      !/Disjoint/.test(await card.locator("code").innerText());
    await card.getByRole("button", { name: isWrong ? "No" : "Yes", exact: true }).click();
  }
  await code.expect(code.panel.locator(".plan [aria-busy=false] .removed"), /^-\s*Range: Tool\s*$/);
  await card.getByRole("button", { name: "Save Answers as Tests" }).click();
  await eventually(() => assert.match(code.onDisk("farm/owl-lsp.toml"), /Tool/));
  // The tab stays marked as unsaved for a moment after the file is written.
  await code.page.locator(".tab:not(.dirty)", { hasText: "owl-lsp.toml" }).waitFor();
});

firstStep(
  "a syntax error is no all-clear, in the status bar or in a view",
  "birds.omn",
  async (code) => {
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
  },
);
