import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import type { FrameLocator, Locator, Page } from "playwright-core";
import { eventually } from "./waiting";

/** For a step that is tried again, because VS Code drops some input while it is busy. */
const BRIEFLY = { timeout: 5_000 };

/** What a user does in VS Code, and what they see there. */
export class Workbench {
  constructor(
    readonly page: Page,
    private readonly folder: string,
  ) {}

  get editor(): Locator {
    return this.page.locator(".editor-group-container").first().locator(".monaco-editor[data-uri]");
  }

  get status(): Locator {
    return this.page.locator('[id="owl-lsp.owl-lsp.status"]');
  }

  get cursor(): Locator {
    return this.page.locator('[id="status.editor.selection"]');
  }

  get squiggles(): Locator {
    return this.editor.locator(".squiggly-error");
  }

  get roots(): Locator {
    return this.view("Roots").getByRole("treeitem");
  }

  get hierarchy(): Locator {
    return this.view("Hierarchy").getByRole("treeitem");
  }

  get lenses(): Locator {
    return this.editor.locator(".codelens-decoration a");
  }

  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  view(title: string): Locator {
    const header = this.page.locator(".pane-header", { hasText: title });
    return this.page.locator(".part.sidebar .pane", { has: header });
  }

  onDisk(file: string): string {
    return readFileSync(path.join(this.folder, file), "utf8");
  }

  /** Saves the active editor, which shows this file, and returns what was written. */
  async save(file: string): Promise<string> {
    const dirty = this.page.locator(".tab.active.dirty", { hasText: path.basename(file) });
    await dirty.waitFor();
    await this.page.keyboard.press("ControlOrMeta+S");
    await dirty.waitFor({ state: "detached" });
    return this.onDisk(file);
  }

  /** Drops all unsaved changes, closes every editor, and opens this file. */
  async startWith(file: string): Promise<void> {
    const tabs = this.page.locator(".part.editor .tab");
    const dirty = this.page.locator(".part.editor .tab.dirty");
    for (let left = await dirty.count(); left > 0; left = await dirty.count()) {
      await dirty.first().click();
      await this.run("View: Revert and Close Editor");
      await eventually(async () => assert((await dirty.count()) < left));
    }
    if (await tabs.count()) {
      await this.run("View: Close All Editors");
      await eventually(async () => assert.equal(await tabs.count(), 0));
    }
    await this.open(file);
  }

  /** By its full path, since searching for files needs a binary that is not installed. */
  async open(file: string): Promise<void> {
    await this.pick(path.join(this.folder, file), path.basename(file));
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
  }

  run(command: string): Promise<void> {
    return this.pick(`>${command}`, command);
  }

  /** Picks from the list that a command has opened. */
  async choose(entry: string): Promise<void> {
    await this.page
      .locator(".quick-input-list .monaco-list-row", { hasText: entry })
      .first()
      .click();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.pick(`:${line}:${column}`, `Go to line ${line}`);
    await this.expect(this.cursor, `Ln ${line},`);
  }

  /** The editor's hover at the cursor, once it has this text. */
  hover(text: string): Promise<Locator> {
    return eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("ControlOrMeta+K");
      await this.page.keyboard.press("ControlOrMeta+I");
      const hover = this.editor.locator(".monaco-hover:visible", { hasText: text });
      await hover.waitFor(BRIEFLY);
      return hover;
    });
  }

  /** The entry with this text in the menu of quick fixes at the cursor. */
  quickFix(text: string | RegExp): Promise<Locator> {
    return eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("ControlOrMeta+.");
      const entry = this.page.locator(".action-widget .monaco-list-row.action", { hasText: text });
      await entry.first().waitFor(BRIEFLY);
      return entry.first();
    });
  }

  async expect(element: Locator, text: string | RegExp): Promise<void> {
    await eventually(async () => {
      const seen = (await element.allInnerTexts()).join("\n").replaceAll("\u00a0", " ");
      const matches = typeof text === "string" ? seen.includes(text) : text.test(seen);
      assert(matches, `Expected ${String(text)} in ${String(element)}, but it shows:\n${seen}`);
    });
  }

  /** Waits until the check has ended with this verdict. */
  async expectStatus(text: string): Promise<void> {
    const settled = this.status.filter({ hasNot: this.page.locator(".codicon-sync") });
    await this.expect(settled, new RegExp(`OWL: ${text}$`));
  }

  async expectLanguage(name: string): Promise<void> {
    await this.expect(this.page.locator('[id="status.editor.mode"]'), name);
  }

  private async pick(query: string, entry: string): Promise<void> {
    const widget = this.page.locator(".quick-input-widget");
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await widget.locator("input[type=text]").fill(query, BRIEFLY);
      await widget.locator(".monaco-list-row", { hasText: entry }).first().click(BRIEFLY);
    });
  }
}
