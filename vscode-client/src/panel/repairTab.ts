import * as vscode from "vscode";
import { applyEdit } from "../editing";
import type { Plan, PlanParams, Subject } from "../protocol";
import type { Server } from "../server";
import type { Load, Loader } from "./loader";
import type { Choice, FromRepairView, RepairScope } from "./messages";

/** The repair of one ontology: the user's switches and answers, and the plan that obeys them. */
export class RepairTab {
  scope: RepairScope = "everything";

  private subject: Subject;
  private readonly choices = new Map<string, Choice>();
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
      case "choose":
        this.choices.delete(message.id);
        if (message.choice) {
          this.choices.set(message.id, message.choice);
        }
    }
    this.loader.run((load) => this.loadPlan(load));
  }

  private async loadPlan({ token, post }: Load): Promise<void> {
    const chosen = (wanted: Choice) =>
      [...this.choices].flatMap(([id, choice]) => (choice === wanted ? [id] : []));
    const { subject } = this;
    const [keep, remove] = [chosen("keep"), chosen("remove")];
    const params: PlanParams = { ...subject, keep, remove };
    post({ type: "plan" });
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
}

async function copyReport(report: string): Promise<void> {
  await vscode.env.clipboard.writeText(report);
  void vscode.window.showInformationMessage("The report is on the clipboard.");
}
