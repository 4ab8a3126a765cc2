import type { Questions, RepairScope, ShownRow } from "../panel/messages";
import type { Plan } from "../protocol";
import { canBeApplied, count } from "../wording";
import { axiomList, lostEntailments } from "./axioms";
import { button, fill, html } from "./dom";
import { send } from "./host";
import { questionsCard } from "./questions";
import { RankingTable } from "./ranking";

/** A longer list of changes is folded, since the table and the diff show them too. */
const MOST_CHANGES = 12;

/** The plan with its diff, and the table of axioms whose switches steer it. */
export class RepairView {
  readonly element: HTMLElement;

  private readonly scope = html("select", { "data-key": "scope" });
  private readonly table = new RankingTable();
  private readonly plan = html("div", { "aria-live": "polite" });
  private readonly activity = html("span", { class: "muted", role: "status" });
  private readonly stop = button(
    { class: "secondary", title: "Show the best that has been found so far" },
    () => send({ type: "stopPlanning" }),
    "Stop",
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
    { disabled: true, "data-key": "apply", title: "One undo reverts it. Nothing is saved." },
    () => send({ type: "apply" }),
    "Apply Plan",
  );

  constructor() {
    this.scope.addEventListener("change", () =>
      send({ type: "scope", scope: this.scope.value as RepairScope }),
    );
    const title = html("label", { class: "title" }, "Repair", this.scope);
    const heading = html(
      "div",
      { class: "toolbar" },
      html("h2", {}, "Plan"),
      this.activity,
      this.stop,
    );
    this.element = html(
      "div",
      {},
      html("div", { class: "toolbar" }, title, this.askMe, this.apply),
      this.questions,
      this.table.element,
      html("section", { class: "card plan" }, heading, this.plan),
    );
  }

  showScope(scope: RepairScope, entity: string | undefined): void {
    const option = (value: RepairScope, text: string) =>
      html("option", { value, selected: value === scope }, text);
    fill(
      this.scope,
      entity !== undefined && option("entity", entity),
      option("roots", "all roots"),
      option("everything", "everything"),
    );
  }

  /** Without a text, nothing is running. */
  showActivity(text: string | undefined): void {
    this.activity.textContent = text ?? "";
    this.stop.hidden = text === undefined;
  }

  showRows(rows: ShownRow[]): void {
    this.table.show(rows);
  }

  showQuestions(questions: Questions): void {
    this.askMe.disabled = true;
    this.questions.hidden = false;
    fill(this.questions, ...questionsCard(questions));
  }

  /** Without a plan, the old one stays in view but can no longer be applied. */
  showPlan(plan: Omit<Plan, "edit"> | undefined): void {
    this.apply.disabled = !plan || !canBeApplied(plan);
    this.plan.setAttribute("aria-busy", String(!plan));
    if (!plan) {
      return;
    }
    this.apply.textContent = plan.repairs === null ? "Apply Partial Plan" : "Apply Plan";
    this.table.markPlanned(plan.changes.map(({ old }) => old.id));
    const { length } = plan.changes;
    const changes = html(
      "ol",
      { class: "changes" },
      ...plan.changes.map(({ title }) => html("li", {}, title)),
    );
    fill(
      this.plan,
      html("p", { class: plan.repairs ? undefined : "warning" }, plan.summary),
      plan.blockedBy.length > 0 && axiomList(plan.blockedBy),
      length > MOST_CHANGES
        ? html("details", {}, html("summary", {}, count(length, "change")), changes)
        : length > 0 && changes,
      lostEntailments(plan.lost),
      plan.upstreamReport && upstreamReport(plan.upstreamReport),
      plan.diff && diffPreview(plan.diff),
    );
  }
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
