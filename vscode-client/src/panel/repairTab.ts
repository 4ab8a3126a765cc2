import * as vscode from "vscode";
import { applyEdit } from "../editing";
import type { Answer, Plan, PlanParams, Subject } from "../protocol";
import type { Server } from "../server";
import type { Load, Loader } from "./loader";
import type { AnsweredQuestion, Choice, FromRepairView, RepairScope } from "./messages";

/** The repair of one ontology: the user's switches and answers, and the plan that obeys them. */
export class RepairTab {
  scope: RepairScope = "everything";

  private subject: Subject;
  private readonly choices = new Map<string, Choice>();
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
    const { rows } = await this.server.request("owl/repairTable", this.subject, load.token);
    // A switch that the user cannot see must not steer the plan.
    const listed = new Set(rows.map(({ axiom }) => axiom.id));
    [...this.choices.keys()]
      .filter((id) => !listed.has(id))
      .forEach((id) => this.choices.delete(id));
    const choices = Object.fromEntries(this.choices);
    load.post({ type: "table", table: { rows, choices, scope, entity: entity?.name } });
    await this.loadPlan(load);
  }

  /** The answers were about faults that are gone, and must not steer the next repair. */
  forgetAnswers(): void {
    this.answered = undefined;
  }

  async handle(message: FromRepairView): Promise<void> {
    switch (message.type) {
      case "scope":
        this.scope = message.scope;
        this.reload();
        return;
      case "apply":
        return this.apply();
      case "copyReport":
        return copyReport(this.planned?.plan.upstreamReport ?? "");
      case "saveAnswers":
        return this.saveAnswers();
      case "choose":
        this.choices.delete(message.id);
        if (message.choice) {
          this.choices.set(message.id, message.choice);
        }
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

  private async loadPlan({ token, post }: Load): Promise<void> {
    const chosen = (wanted: Choice) =>
      [...this.choices].flatMap(([id, choice]) => (choice === wanted ? [id] : []));
    const { subject, answered } = this;
    const [keep, remove] = [chosen("keep"), chosen("remove")];
    const params: PlanParams = { ...subject, keep, remove, answers: this.answers() };
    post({ type: "plan" });
    if (answered) {
      post({ type: "questions", questions: { answered } });
      const { question } = await this.server.request("owl/question", params, token);
      post({ type: "questions", questions: { answered, next: question } });
    }
    const plan = await this.server.request("owl/plan", params, token);
    if (!token.isCancellationRequested) {
      this.planned = { plan, token };
      post({ type: "plan", plan });
    }
  }

  private async apply(): Promise<void> {
    const { planned } = this;
    if (planned && !planned.token.isCancellationRequested) {
      this.planned = undefined;
      this.loader.post({ type: "plan" });
      try {
        await applyEdit(await this.server.client(), planned.plan.edit);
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
