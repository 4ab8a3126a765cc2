import assert from "node:assert/strict";
import { step } from "./support/suite";

const LINK = "[press](command:owl-lsp.explain) $(bug)";
const HTML = "<img src=x onerror=alert(1)><b>bold</b>";

step("a label that imitates a link or HTML stays text in the hover and the tree", async (code) => {
  await code.open("labels.ofn");
  await code.expectStatus("1 root, 0 derived");
  for (const [line, label] of [
    [4, LINK],
    [5, HTML],
  ] as const) {
    await code.goTo(line, 22);
    const hover = await code.hover(label);
    await code.expect(hover.locator(".markdown-hover"), label);
    assert.equal(
      await hover.locator("img, b, .codicon-bug, .markdown-hover a:text-is('press')").count(),
      0,
    );
  }
  await code.status.click();
  await code.expect(code.roots, /\[press\]\W?\(command:owl-lsp.explain\) \$\W?\(bug\)/);
});

step("and in every tab of the panel", async (code) => {
  await code.roots.first().hover();
  await code.roots.first().getByRole("button", { name: "Explain" }).click();
  const tabs = { Justifications: ".justification", Dependencies: ".details", Repair: ".plan" };
  for (const [name, part] of Object.entries(tabs)) {
    await code.panel.getByRole("tab", { name }).click();
    await code.panel.locator(part).waitFor();
    await code.expect(code.panel.locator("main"), name === "Dependencies" ? LINK : HTML);
    assert.equal(await code.panel.locator("img, b, a").count(), 0);
  }
});
