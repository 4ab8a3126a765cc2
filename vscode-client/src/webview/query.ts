import type { Query } from "../panel/messages";
import type { Ask, QueryResult } from "../protocol";
import { count } from "../wording";
import { explainable } from "./axioms";
import { button, fill, html } from "./dom";
import { send } from "./host";
import { Suggestions } from "./suggestions";

const NOUNS: Record<Ask, [string, string]> = {
  subclasses: ["subclass", "subclasses"],
  superclasses: ["superclass", "superclasses"],
  equivalents: ["equivalent class", "equivalent classes"],
  instances: ["instance", "instances"],
};
const HINT = "Type a class expression in Manchester syntax. Tab completes a name, and Enter asks.";

/** The box for a class expression, and its answers. */
export class QueryView {
  readonly element: HTMLElement;

  private readonly input = html("input", {
    type: "text",
    spellcheck: "false",
    autocomplete: "off",
    placeholder: "Bird and eats some Fish",
    "aria-label": "Class expression",
  });
  private readonly ask = html(
    "select",
    { "aria-label": "What to ask for" },
    ...Object.entries(NOUNS).map(([value, [, plural]]) => html("option", { value }, plural)),
  );
  private readonly direct = html("input", { type: "checkbox" });
  private readonly status = html("p", { class: "muted", role: "status" }, HINT);
  private readonly answers = html("div");

  readonly suggestions = new Suggestions(this.input);

  constructor({ expression, ask, direct }: Query) {
    this.input.value = expression;
    this.ask.value = ask;
    this.direct.checked = direct;
    this.input.addEventListener("keydown", ({ key, defaultPrevented, isComposing }) => {
      if (key === "Enter" && !defaultPrevented && !isComposing) {
        this.submit();
      }
    });
    this.ask.addEventListener("change", () => this.submit());
    this.direct.addEventListener("change", () => this.submit());
    const toolbar = html(
      "div",
      { class: "toolbar" },
      html("label", { class: "title" }, "Find the", this.ask, "of"),
      html("label", { class: "end" }, this.direct, "Direct ones only"),
    );
    const box = html(
      "div",
      { class: "query" },
      this.input,
      button({}, () => this.submit(), "Ask"),
      this.suggestions.element,
    );
    this.element = html("div", {}, toolbar, box, this.status, this.answers);
    if (expression.trim()) {
      this.wait();
    }
  }

  focus(): void {
    this.input.focus();
  }

  /** A string is the reason why there is no result. */
  showResult({ ask, direct }: Query, result: QueryResult | string): void {
    this.answers.setAttribute("aria-busy", "false");
    if (typeof result === "string") {
      this.setStatus(result, true);
      fill(this.answers);
      return;
    }
    const { answers, total, complete, reason } = result;
    const [one, many] = NOUNS[ask].map((noun) =>
      direct && ask !== "equivalents" ? `direct ${noun}` : noun,
    );
    const found = `${complete ? "" : "Found so far: "}${count(total, one ?? "", many)}.`;
    const cut = answers.length < total && `The first ${count(answers.length, "is", "are")} listed.`;
    this.setStatus([found, cut, reason].filter(Boolean).join(" "), !complete || reason !== "");
    const rows = answers.map(({ id, iri, name, location }) =>
      explainable([html("code", { title: iri }, name)], location, id, false),
    );
    fill(this.answers, html("ul", { class: "entries" }, ...rows));
  }

  private submit(): void {
    const { value: expression } = this.input;
    this.suggestions.close();
    if (expression.trim()) {
      this.wait();
    } else {
      this.setStatus(HINT, false);
      fill(this.answers);
    }
    send({
      type: "query",
      query: { expression, ask: this.ask.value as Ask, direct: this.direct.checked },
    });
  }

  private wait(): void {
    this.setStatus("Working…", false);
    this.answers.setAttribute("aria-busy", "true");
  }

  private setStatus(text: string, isWarning: boolean): void {
    this.status.textContent = text;
    this.status.className = isWarning ? "notice warning" : "muted";
  }
}
