import * as vscode from "vscode";
import { applyEdit } from "../editor/editing";
import type { Answer, Plan, PlanParams, Subject } from "../protocol";
import type { Server } from "../server";
import { canBeApplied, count } from "../wording";
import type { Load, Loader } from "./loader";
import type { AnsweredQuestion, Choice, FromRepairView, RepairScope, ShownRow } from "./messages";

/** The repair of one ontology: the user's switches and answers, and the plan that obeys them. */
export class RepairTab {
  scope: RepairScope = "everything";

  private subject: Subject;
  /** By the id of the axiom. A row with a choice stays, so no hidden switch steers the plan. */
  private rows = new Map<string, ShownRow>();
  private hasTable = false;
  private isStopped = false;
  /** Undefined until the user wants questions. */
  private answered?: AnsweredQuestion[];
  /** It may be applied only until its load is cancelled. */
  private planned?: { plan: Plan; token: vscode.CancellationToken };

  constructor(
    private readonly uri: string,
    private readonly server: Server,
    private readonly loader: Loader,
    private readonly reload: () => void,
  ) {
    this.subject = { uri, scope: "everything" };
  }

  /** `entity` is what the panel is about, if that is unsatisfiable. */
  async load(load: Load, entity?: Subject & { name: string }): Promise<void> {
    const { uri } = this;
    if (this.scope === "entity" && !entity) {
      this.scope = "everything";
    }
    const { scope } = this;
    this.subject =
      scope === "entity" ? { uri, iri: entity?.iri, kind: entity?.kind } : { uri, scope };
    load.post({ type: "repairing", scope, entity: entity?.name });
    this.hasTable = false;
    await this.loadPlan(load);
  }

  /** The choices and answers were about faults that are gone, and must not steer the next repair. */
  reset(): void {
    this.rows.clear();
    this.answered = undefined;
  }

  /** After an edit, the rows that stay for their choice may no longer be where they were. */
  forgetPlaces(): void {
    this.rows.forEach((row) => (row.axiom = { ...row.axiom, location: null, guilty: null }));
  }

  async handle(message: FromRepairView): Promise<void> {
    switch (message.type) {
      case "scope":
        this.scope = message.scope;
        this.reload();
        return;
      case "stopPlanning":
        this.isStopped = true;
        return (await this.server.client()).sendNotification("owl/stop", { uri: this.uri });
      case "apply":
        return this.apply();
      case "copyReport":
        return copyReport(this.planned?.plan.upstreamReport ?? "");
      case "saveAnswers":
        return this.saveAnswers();
      case "choose":
        this.choose(message.id, message.choice);
        break;
      case "askMe":
        this.answered ??= [];
        break;
      case "answer":
        this.answered = [...this.answeredBut(message.question.id), message];
        break;
      case "takeBack":
        this.answered = this.answeredBut(message.id);
    }
    this.loader.run((load) => this.loadPlan(load));
  }

  private choose(id: string, choice: Choice | undefined): void {
    const row = this.rows.get(id);
    if (row) {
      row.choice = choice;
    }
  }

  /** The plan comes before the table, since it is the advice and either may take long. */
  private async loadPlan({ token, post }: Load): Promise<void> {
    const chosen = (wanted: Choice) =>
      [...this.rows].flatMap(([id, { choice }]) => (choice === wanted ? [id] : []));
    const { subject, answered } = this;
    const [keep, remove] = [chosen("keep"), chosen("remove")];
    const params: PlanParams = { ...subject, keep, remove, answers: this.answers() };
    const goesOn = () => !this.isStopped && !token.isCancellationRequested;
    this.isStopped = false;
    post({ type: "plan" });
    post({ type: "activity", text: "Planning…" });
    if (answered) {
      post({ type: "questions", questions: { answered } });
      const { question, reason } = await this.server.request("owl/question", params, token);
      post({ type: "questions", questions: { answered, next: question, reason } });
    }
    const plan = goesOn() ? await this.server.request("owl/plan", params, token) : undefined;
    if (plan && !token.isCancellationRequested) {
      if (this.wasStopped(plan)) {
        const found = count(plan.changes.length, "change");
        plan.summary = `You stopped the search. The best plan so far has ${found}, and may leave faults.`;
      }
      this.planned = { plan, token };
      post({
        type: "rows",
        rows: this.arrange(this.hasTable ? [...this.rows.values()] : [], plan),
      });
      post({ type: "plan", plan });
    }
    if (plan && goesOn() && !this.hasTable) {
      post({ type: "activity", text: "Ranking the other axioms…" });
      const { rows } = await this.server.request("owl/repairTable", subject, token);
      if (!token.isCancellationRequested) {
        this.hasTable = true;
        post({ type: "rows", rows: this.arrange(rows, plan) });
      }
    }
    post({ type: "activity" });
  }

  /** The server's summary would then blame the time limit. */
  private wasStopped({ repairs }: Plan): boolean {
    return this.isStopped && repairs === null;
  }

  /** These rows, then those that only the plan changes, then those that stay for their choice. */
  private arrange(table: ShownRow[], plan: Plan): ShownRow[] {
    const before = this.rows;
    const changed = plan.changes.map(({ old }) => ({ axiom: old, editable: true }));
    this.rows = new Map();
    for (const row of [
      ...table,
      ...changed,
      ...[...before.values()].filter(({ choice }) => choice),
    ]) {
      const { id } = row.axiom;
      if (!this.rows.has(id)) {
        this.rows.set(id, { ...row, choice: before.get(id)?.choice });
      }
    }
    return [...this.rows.values()];
  }

  private async apply(): Promise<void> {
    const { planned } = this;
    if (planned && canBeApplied(planned.plan) && !planned.token.isCancellationRequested) {
      this.planned = undefined;
      this.loader.post({ type: "plan" });
      try {
        await applyEdit(await this.server.client(), planned.plan.edit);
        planned.plan.changes.forEach(({ old }) => this.rows.delete(old.id));
      } catch (error) {
        this.reload();
        throw error;
      }
    }
  }

  /** Tests count only once owl-lsp.toml is on the disk. */
  private async saveAnswers(): Promise<void> {
    const params = { uri: this.uri, answers: this.answers() };
    const { edit } = await this.server.request("owl/saveAnswers", params);
    const changed = await applyEdit(await this.server.client(), edit);
    await (changed && vscode.workspace.save(changed));
  }

  private answers(): Answer[] {
    return (this.answered ?? []).map(({ question, holds }) => ({ id: question.id, holds }));
  }

  private answeredBut(id: string): AnsweredQuestion[] {
    return (this.answered ?? []).filter(({ question }) => question.id !== id);
  }
}

async function copyReport(report: string): Promise<void> {
  await vscode.env.clipboard.writeText(report);
  void vscode.window.showInformationMessage("The report is on the clipboard.");
}
