import type { Choice, Questions, RepairScope, RepairTable } from "../panel/messages";
import type { Plan, Row } from "../protocol";
import { axiomLink, axiomList, lostEntailments } from "./axioms";
import { button, fill, html } from "./dom";
import { send } from "./host";
import { questionsCard } from "./questions";

const COLUMNS = {
  Frequency: "In how many justifications it occurs",
  Impact: "How many entailments would go with it",
  Usage: "How much the rest of the ontology uses its entities",
  Keep: "The plan must not change it",
  Remove: "The plan must remove it",
};

/** The plan with its diff, and the table of axioms whose switches steer it. */
export class RepairView {
  readonly element: HTMLElement;

  private readonly rows = new Map<string, HTMLElement>();
  private readonly plan = html(
    "div",
    { "aria-live": "polite" },
    html("p", { class: "muted" }, "Planning…"),
  );
  private readonly questions = html("section", {
    class: "card questions",
    "aria-live": "polite",
    hidden: true,
  });
  private readonly askMe = button(
    { class: "secondary end", title: "Answer yes or no until it is clear which axioms are wrong" },
    () => send({ type: "askMe" }),
    "Ask Me",
  );
  private readonly apply = button(
    {
      disabled: true,
      "data-key": "apply",
      title: "One undo reverts it. Nothing is saved.",
    },
    () => send({ type: "apply" }),
    "Apply Plan",
  );

  constructor(table: RepairTable) {
    for (const row of table.rows) {
      this.rows.set(row.axiom.id, tableRow(row, table.choices[row.axiom.id]));
    }
    const headings = Object.entries(COLUMNS).map(([name, title]) =>
      html("th", { scope: "col", title }, name),
    );
    const head = html(
      "tr",
      {},
      html("th", { scope: "col" }, "Axiom, the likeliest culprit first"),
      ...headings,
    );
    const body = html("tbody", {}, ...this.rows.values());
    this.element = html(
      "div",
      {},
      html("div", { class: "toolbar" }, scopeMenu(table), this.askMe, this.apply),
      this.questions,
      html("div", { class: "ranking" }, html("table", {}, html("thead", {}, head), body)),
      html("section", { class: "card plan" }, html("h2", {}, "Plan"), this.plan),
    );
  }

  showQuestions(questions: Questions): void {
    this.askMe.disabled = true;
    this.questions.hidden = false;
    fill(this.questions, ...questionsCard(questions));
  }

  /** Without a plan, the old one stays in view but can no longer be applied. */
  showPlan(plan: Omit<Plan, "edit"> | undefined): void {
    this.apply.disabled = !plan?.changes.length;
    this.plan.setAttribute("aria-busy", String(!plan));
    if (!plan) {
      return;
    }
    const changed = new Set(plan.changes.map(({ old }) => old.id));
    this.rows.forEach((row, id) => row.classList.toggle("planned", changed.has(id)));
    const changes = plan.changes.map(({ title }) => html("li", {}, title));
    fill(
      this.plan,
      html("p", { class: plan.repairs ? undefined : "warning" }, plan.summary),
      plan.blockedBy.length > 0 && axiomList(plan.blockedBy),
      changes.length > 0 && html("ol", { class: "changes" }, ...changes),
      lostEntailments(plan.lost),
      plan.upstreamReport && upstreamReport(plan.upstreamReport),
      plan.diff && diffPreview(plan.diff),
    );
  }
}

function scopeMenu({ scope, entity }: RepairTable): HTMLElement {
  const option = (value: RepairScope, text: string) =>
    html("option", { value, selected: value === scope }, text);
  const menu = html(
    "select",
    { "data-key": "scope" },
    entity !== undefined && option("entity", entity),
    option("roots", "all roots"),
    option("everything", "everything"),
  );
  menu.addEventListener("change", () => send({ type: "scope", scope: menu.value as RepairScope }));
  return html("label", { class: "title" }, "Repair", menu);
}

function tableRow(
  { axiom, frequency, impact, usage, reason, editable, lost }: Row,
  chosen: Choice | undefined,
): HTMLElement {
  const switches = (["keep", "remove"] as const).map((choice) => {
    const box = html("input", {
      type: "checkbox",
      role: "switch",
      class: choice,
      checked: choice === (editable ? chosen : "keep"),
      disabled: !editable,
      title: editable ? undefined : "Its file is read-only or protected",
      "aria-label": `${choice === "keep" ? "Keep" : "Remove"} ${axiom.text}`,
      "data-key": `${choice} ${axiom.id}`,
    });
    box.addEventListener("change", () => {
      switches.filter((other) => other !== box).forEach((other) => (other.checked = false));
      send({ type: "choose", id: axiom.id, choice: box.checked ? choice : undefined });
    });
    return box;
  });
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, axiomLink(reason ? { ...axiom, note: reason } : axiom)),
    html("td", {}, String(frequency)),
    html("td", { title: lost.join("\n") || undefined }, String(impact)),
    html("td", {}, String(usage)),
    ...switches.map((box) => html("td", {}, box)),
  );
}

function upstreamReport(report: string): HTMLElement {
  return html(
    "details",
    { class: "report" },
    html("summary", {}, "A report for the upstream project"),
    html("pre", {}, report),
    button({ class: "secondary" }, () => send({ type: "copyReport" }), "Copy"),
  );
}

function diffPreview(diff: string): HTMLElement {
  const kinds: Record<string, string | undefined> = { "+": "added", "-": "removed", "@": "muted" };
  const lines = diff
    .trimEnd()
    .split(/\r\n?|\n/)
    .map((line) => {
      const kind = /^(?:\+\+\+|---) /.test(line) ? "muted" : kinds[line.charAt(0)];
      return html("span", { class: kind }, `${line}\n`);
    });
  return html(
    "pre",
    { class: "diff", tabindex: 0, "aria-label": "Preview of the changes" },
    ...lines,
  );
}
