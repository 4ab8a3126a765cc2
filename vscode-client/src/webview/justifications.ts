import type { Justification, Outcome } from "../protocol";
import { count } from "../wording";
import { axiomList } from "./axioms";
import { button, fill, html } from "./dom";
import { send } from "./host";

/** How many are drawn at a time. There may be many thousands. */
const PAGE = 50;

/** The justifications of one question, as they stream in. */
export class JustificationsView {
  private readonly heading = html("h1");
  private readonly progress = html("span", { role: "status" });
  private readonly stop = button({ class: "secondary" }, () => send({ type: "stop" }), "Stop");
  private readonly list = html("div");
  private readonly more = button(
    { class: "secondary", hidden: true },
    () => this.draw(this.limit + PAGE),
    "Show More",
  );
  private readonly suggestions = html("div");
  private found: Justification[] = [];
  private limit = PAGE;

  readonly element: HTMLElement;

  constructor(heading: string, precise: boolean, isOfBaseline: boolean) {
    this.heading.textContent = heading;
    this.progress.textContent = "Searching…";
    const toolbar = html(
      "div",
      { class: "toolbar" },
      this.progress,
      this.stop,
      isOfBaseline
        ? html("span", { class: "end muted" }, "As it was before the changes")
        : preciseSwitch(precise),
    );
    this.element = html("div", {}, this.heading, toolbar, this.list, this.more, this.suggestions);
  }

  add(justification: Justification): void {
    this.found.push(justification);
    this.progress.textContent = `${count(this.found.length, "justification")} so far…`;
    this.draw(this.limit);
  }

  /** Without an outcome, the user has stopped the search. */
  finish(outcome: Outcome | undefined): void {
    this.stop.hidden = true;
    this.progress.textContent = describe(this.found.length, outcome);
    if (!outcome) {
      return;
    }
    this.heading.textContent = outcome.heading;
    if (outcome.order.length === this.found.length) {
      this.found = outcome.order.flatMap((position) => this.found[position] ?? []);
      fill(this.list);
      this.draw(this.limit);
    }
    if (outcome.suggestions.length) {
      const title = html("h2", {}, "Adding any one of these would make it hold");
      fill(
        this.suggestions,
        html("section", { class: "card" }, title, axiomList(outcome.suggestions)),
      );
    }
  }

  private draw(limit: number): void {
    const drawn = this.list.childElementCount;
    this.limit = limit;
    this.list.append(
      ...this.found.slice(drawn, limit).map((one, index) => card(one, drawn + index + 1)),
    );
    this.more.hidden = this.found.length <= limit;
  }
}

function card({ clash, lemmas, axioms }: Justification, number: number): HTMLElement {
  const size = html("span", { class: "muted" }, count(axioms.length, "axiom"));
  return html(
    "section",
    { class: "card justification" },
    html("h2", {}, `Justification ${number}`, size),
    clash && html("p", {}, clash),
    ...lemmas.map((lemma) => html("p", { class: "muted" }, lemma)),
    axioms.length ? axiomList(axioms) : html("p", {}, "It holds in every ontology."),
  );
}

function preciseSwitch(checked: boolean): HTMLElement {
  const box = html("input", { type: "checkbox", checked, "data-key": "precise" });
  box.addEventListener("change", () => send({ type: "precise", precise: box.checked }));
  const title = "Split axioms into their parts, to reveal reasons that others mask";
  return html("label", { class: "end", title }, box, "Precise");
}

function describe(found: number, outcome: Outcome | undefined): string {
  const amount = count(found, "justification");
  if (!outcome) {
    return `Stopped after ${amount}. There may be more.`;
  }
  const reason = outcome.reason && `: ${outcome.reason}`;
  if (!outcome.entailed) {
    return outcome.entailed === null
      ? `Undecided${reason}.`
      : "It does not follow from the ontology.";
  }
  if (!outcome.complete) {
    return `${amount}, and there may be more${reason}.`;
  }
  return found > 1 ? `All ${amount}, the most relevant first.` : "This is the only justification.";
}
