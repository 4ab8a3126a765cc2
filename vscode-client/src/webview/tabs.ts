import type { Tab } from "../panel/messages";
import { button, html } from "./dom";
import { send } from "./host";

const TITLES: [Tab, string][] = [
  ["justifications", "Justifications"],
  ["graph", "Dependencies"],
  ["repair", "Repair"],
  ["changes", "Changes"],
  ["query", "Query"],
];

export class Tabs {
  private readonly buttons = TITLES.map(([tab, title]) =>
    button(
      { role: "tab", id: tab, "aria-controls": "content" },
      () => send({ type: "open", tab }),
      title,
    ),
  );
  readonly element = html("div", { role: "tablist" }, ...this.buttons);

  constructor() {
    this.buttons.forEach((tab, index) => {
      tab.addEventListener("keydown", ({ key }) => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
        const next =
          step === undefined ? undefined : this.buttons.at((index + step) % TITLES.length);
        next?.focus();
        next?.click();
      });
    });
  }

  select(chosen: Tab): void {
    for (const tab of this.buttons) {
      tab.setAttribute("aria-selected", String(tab.id === chosen));
      tab.tabIndex = tab.id === chosen ? 0 : -1;
    }
  }
}
