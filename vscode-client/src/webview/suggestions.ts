import type { QueryCompletion } from "../protocol";
import { fill, html } from "./dom";
import { send } from "./host";

/** The list of completions below a text box, with the keys of an editor's own. */
export class Suggestions {
  readonly element = html("ul", { id: "suggestions", role: "listbox", hidden: true });

  private items: QueryCompletion[] = [];
  private active = -1;
  /** The text before the cursor that completions were last asked for, until the list closes. */
  private awaited?: string;

  constructor(private readonly input: HTMLInputElement) {
    input.setAttribute("role", "combobox");
    input.setAttribute("aria-autocomplete", "list");
    input.setAttribute("aria-controls", this.element.id);
    input.addEventListener("input", () => this.request());
    input.addEventListener("blur", () => this.close());
    input.addEventListener("keydown", (event) => {
      if (this.takeKey(event)) {
        event.preventDefault();
      }
    });
    this.close();
  }

  show(before: string, items: QueryCompletion[]): void {
    if (before === this.awaited) {
      this.items = items;
      this.draw(-1);
    }
  }

  close(): void {
    this.awaited = undefined;
    this.items = [];
    this.draw(-1);
  }

  private request(): void {
    const { value, selectionStart } = this.input;
    const cursor = selectionStart ?? value.length;
    // The items on show would restore the text that they were made for.
    this.items = [];
    this.awaited = value.slice(0, cursor);
    send({ type: "complete", before: this.awaited, after: value.slice(cursor) });
  }

  /** Enter is left to run the query, unless an item was chosen with the arrow keys. */
  private takeKey({ key, ctrlKey, shiftKey }: KeyboardEvent): boolean {
    const { length } = this.items;
    if ((key === " " && ctrlKey) || (key === "ArrowDown" && !length)) {
      this.request();
    } else if (!length) {
      return false;
    } else if (key === "ArrowDown" || key === "ArrowUp") {
      this.draw(
        key === "ArrowDown"
          ? (this.active + 1) % length
          : (Math.max(this.active, 0) + length - 1) % length,
      );
    } else if ((key === "Tab" && !shiftKey) || (key === "Enter" && this.active >= 0)) {
      this.accept(Math.max(this.active, 0));
    } else if (key === "Escape") {
      this.close();
    } else {
      return false;
    }
    return true;
  }

  private accept(index: number): void {
    const item = this.items[index];
    if (item) {
      this.input.value = item.before + item.after;
      this.input.setSelectionRange(item.before.length, item.before.length);
      this.close();
    }
  }

  private draw(active: number): void {
    this.active = active;
    const rows = this.items.map(({ label, detail }, index) => {
      const row = html(
        "li",
        { id: `suggestion-${index}`, role: "option", "aria-selected": String(index === active) },
        html("code", {}, label),
        html("span", { class: "note" }, detail),
      );
      // Unlike a click, this comes before the box loses the focus.
      row.addEventListener("mousedown", (event) => {
        event.preventDefault();
        this.accept(index);
      });
      return row;
    });
    fill(this.element, ...rows);
    this.element.hidden = !rows.length;
    this.input.setAttribute("aria-expanded", String(rows.length > 0));
    this.input.setAttribute("aria-activedescendant", rows[active]?.id ?? "");
    rows[active]?.scrollIntoView({ block: "nearest" });
  }
}
