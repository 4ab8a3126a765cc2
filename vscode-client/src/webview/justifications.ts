import type { Justification, Outcome } from "../protocol";
import { count } from "../wording";
import { axiomList } from "./axioms";
import { button, fill, html } from "./dom";
import { send } from "./host";
import { proofTree } from "./proof";
import { whyNotCards } from "./whyNot";

/** How many are drawn at a time. There may be many thousands. */
const PAGE = 50;

/** The justifications of one question, as they stream in. */
export class JustificationsView {
  private readonly heading = html("h1");
  private readonly progress = html("span", { role: "status" });
  private readonly stop = button({ class: "secondary" }, () => this.halt(), "Stop");
  private readonly findMore = button(
    { class: "secondary", hidden: true },
    () => send({ type: "findMore" }),
    "Find More",
  );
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

  constructor(
    heading: string,
    precise: boolean,
    isOfBaseline: boolean,
    private readonly most: number,
  ) {
    this.heading.textContent = heading;
    this.progress.textContent = "Searching…";
    const toolbar = html(
      "div",
      { class: "toolbar" },
      this.progress,
      this.stop,
      this.findMore,
      isOfBaseline
        ? html("span", { class: "end muted" }, "As it was before the changes")
        : preciseSwitch(precise),
    );
    this.element = html("div", {}, this.heading, toolbar, this.list, this.more, this.suggestions);
  }

  add(justification: Justification): void {
    if (this.stop.hidden) {
      return;
    }
    this.found.push(justification);
    this.progress.textContent = `${count(this.found.length, "justification")} so far…`;
    this.draw(this.limit);
  }

  finish(outcome: Outcome): void {
    if (this.stop.hidden) {
      return;
    }
    this.stop.hidden = true;
    this.findMore.hidden = outcome.complete || this.found.length < this.most;
    this.progress.textContent = describe(this.found.length, outcome);
    this.heading.textContent = outcome.heading;
    if (outcome.order.length === this.found.length) {
      this.found = outcome.order.flatMap((position) => this.found[position] ?? []);
      fill(this.list);
      this.draw(this.limit);
    }
    const { whyNot, suggestions } = outcome;
    const title = html("h2", {}, "Adding any one of these would make it hold");
    fill(
      this.suggestions,
      whyNot?.contrary && card(whyNot.contrary, whyNot.contrary.heading),
      ...(whyNot ? whyNotCards(whyNot) : []),
      suggestions.length > 0 &&
        !whyNot?.fixes.length &&
        html("section", { class: "card" }, title, axiomList(suggestions)),
    );
  }

  /** It does not wait for the server, and drops whatever is still on its way. */
  private halt(): void {
    this.stop.hidden = true;
    this.progress.textContent = `Stopped after ${count(this.found.length, "justification")}. There may be more.`;
    send({ type: "stop" });
  }

  private draw(limit: number): void {
    const drawn = this.list.childElementCount;
    this.limit = limit;
    this.list.append(
      ...this.found
        .slice(drawn, limit)
        .map((one, index) => card(one, `Justification ${drawn + index + 1}`)),
    );
    this.more.hidden = this.found.length <= limit;
  }
}

function card({ clash, lemmas, axioms, proof }: Justification, title: string): HTMLElement {
  const size = html("span", { class: "muted" }, count(axioms.length, "axiom"));
  const list = axioms.length ? axiomList(axioms) : html("p", {}, "It holds in every ontology.");
  const body =
    proof && axioms.length
      ? [proofTree(proof), html("details", {}, html("summary", {}, "Only the axioms"), list)]
      : [...lemmas.map((lemma) => html("p", { class: "muted" }, lemma)), list];
  return html(
    "section",
    { class: "card justification" },
    html("h2", {}, title, size),
    clash && html("p", {}, clash),
    ...body,
  );
}

function preciseSwitch(checked: boolean): HTMLElement {
  const box = html("input", { type: "checkbox", checked, "data-key": "precise" });
  box.addEventListener("change", () => send({ type: "precise", precise: box.checked }));
  const title = "Split axioms into their parts, to reveal reasons that others mask";
  return html("label", { class: "end", title }, box, "Precise");
}

function describe(found: number, outcome: Outcome): string {
  const amount = count(found, "justification");
  const reason = outcome.reason && `: ${outcome.reason}`;
  if (!outcome.entailed) {
    // The heading says that it does not follow.
    return outcome.entailed === null ? `Undecided${reason}.` : outcome.reason;
  }
  if (!outcome.complete) {
    return `${amount}, and there may be more${reason}.`;
  }
  return found > 1 ? `All ${amount}, the most relevant first.` : "This is the only justification.";
}
