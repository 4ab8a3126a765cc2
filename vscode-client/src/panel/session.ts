import * as vscode from "vscode";
import { applyEdit, reveal } from "../editing";
import type { Ontologies } from "../ontologies";
import type { Entity, Graph, GraphNode, Plan, Question, Subject } from "../protocol";
import { type Server, isOutdated } from "../server";
import { fileName, inert, messageOf } from "../wording";
import type { Choice, FromPage, RepairScope, Tab, ToPage } from "./messages";

/** One attempt to fill the visible tab. Once it is cancelled, nothing that it posts arrives. */
interface Load {
  token: vscode.CancellationToken;
  post: (message: ToPage) => void;
}

let lastStream = 0;

/**
 * What the panel is about, and the requests that fill it.
 *
 * The server reasons about one thing at a time, so only the visible tab is loaded.
 */
export class Session implements vscode.Disposable {
  private uri = "";
  private tab: Tab = "justifications";
  private entity?: Entity;
  private axiom?: string;
  private scope: RepairScope = "everything";
  private precise = false;
  private readonly choices = new Map<string, Choice>();
  private plan?: Plan;

  private isPageReady = false;
  private loading?: vscode.CancellationTokenSource;
  private readonly listener: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly ontologies: Ontologies,
    private readonly post: (message: ToPage) => void,
  ) {
    // A closed document gets no status, but the files that it imports may.
    this.listener = ontologies.onChecked((uri) => {
      if (uri === this.uri || !ontologies.status(this.uri)) {
        this.load(true);
      }
    });
  }

  show(tab: Tab, about: Question & Subject): void {
    const uri = vscode.Uri.parse(about.uri).toString();
    if (uri !== this.uri) {
      this.choices.clear();
    }
    this.uri = uri;
    this.tab = tab;
    this.entity = about.iri === undefined ? undefined : { iri: about.iri, kind: about.kind };
    this.axiom = about.axiom;
    this.scope = about.scope ?? (this.entity ? "entity" : "everything");
    this.load();
  }

  async receive(message: FromPage): Promise<void> {
    try {
      await this.handle(message);
    } catch (error) {
      void vscode.window.showErrorMessage(inert(messageOf(error)));
    }
  }

  dispose(): void {
    this.loading?.cancel();
    this.listener.dispose();
  }

  private async handle(message: FromPage): Promise<void> {
    switch (message.type) {
      case "ready":
        this.isPageReady = true;
        this.load();
        break;
      case "open":
        this.tab = message.tab;
        this.load();
        break;
      case "select":
        await this.select(message.id, message.tab);
        break;
      case "reveal":
        await reveal(message.location.uri, message.location.range);
        break;
      case "stop":
        this.loading?.cancel();
        this.post({ type: "explained" });
        break;
      case "precise":
        this.precise = message.precise;
        this.load(true);
        break;
      case "scope":
        this.scope = message.scope;
        this.load(true);
        break;
      case "choose":
        this.choose(message.id, message.choice);
        break;
      case "apply":
        await this.apply();
    }
  }

  private async select(id: string, tab: Tab | undefined): Promise<void> {
    const node = (await this.ontologies.graph(this.uri)).nodes.find((one) => one.id === id);
    this.entity = node && { iri: node.iri, kind: node.kind };
    this.axiom = undefined;
    if (tab) {
      this.show(tab, { uri: this.uri, ...this.entity });
    }
  }

  private choose(id: string, choice: Choice | undefined): void {
    if (choice) {
      this.choices.set(id, choice);
    } else {
      this.choices.delete(id);
    }
    this.run((load) => this.loadPlan(load));
  }

  private async apply(): Promise<void> {
    const plan = this.plan;
    if (plan) {
      this.plan = undefined;
      this.post({ type: "plan" });
      try {
        await applyEdit(await this.server.client(), plan.edit);
      } catch (error) {
        this.load(true);
        throw error;
      }
    }
  }

  /** A refresh leaves what the tab shows in place until the new answer comes. */
  private load(isRefresh = false): void {
    if (!this.isPageReady) {
      return;
    }
    this.post({ type: "loading", tab: this.tab, file: fileName(this.uri), isRefresh });
    const loaders = {
      justifications: (load: Load) => this.loadJustifications(load),
      graph: (load: Load) => this.loadGraph(load),
      repair: (load: Load) => this.loadRepair(load),
    };
    this.run(loaders[this.tab]);
  }

  private run(work: (load: Load) => Promise<void>): void {
    this.loading?.cancel();
    this.loading = new vscode.CancellationTokenSource();
    this.plan = undefined;
    const { token } = this.loading;
    const post = (message: ToPage) => {
      if (!token.isCancellationRequested) {
        this.post(message);
      }
    };
    work({ token, post }).catch((error: unknown) => {
      // The check of the edit that outdated it will load the tab again.
      if (!isOutdated(error)) {
        post({ type: "notice", text: messageOf(error), isError: true });
      }
    });
  }

  private async loadJustifications({ token, post }: Load): Promise<void> {
    const question = await this.question();
    if (!question) {
      post(this.nothingFound());
      return;
    }
    const { precise } = this;
    const stream = ++lastStream;
    post({ type: "explaining", heading: this.axiom ?? "Looking for justifications", precise });
    const listener = this.server.onJustification(({ token: theirs, justification }) => {
      if (theirs === stream) {
        post({ type: "justification", justification });
      }
    });
    try {
      const params = { ...question, token: stream, precise };
      post({ type: "explained", outcome: await this.server.request("owl/explain", params, token) });
    } finally {
      listener.dispose();
    }
  }

  /** If nothing was asked, it is about the inconsistency or else the first root. */
  private async question(): Promise<Question | undefined> {
    const { uri, axiom } = this;
    if (axiom !== undefined) {
      return { uri, axiom };
    }
    if (this.entity || this.isInconsistent()) {
      return { uri, ...this.entity };
    }
    const [root] = (await this.ontologies.graph(uri)).nodes;
    return root && { uri, iri: root.iri, kind: root.kind };
  }

  private async loadGraph({ post }: Load): Promise<void> {
    const graph = await this.ontologies.graph(this.uri);
    post(
      graph.total
        ? { type: "graph", graph, selected: this.nodeIn(graph)?.id }
        : this.nothingFound(),
    );
  }

  private async loadRepair(load: Load): Promise<void> {
    const graph = await this.ontologies.graph(this.uri);
    if (load.token.isCancellationRequested) {
      return;
    }
    if (!graph.total && !this.isInconsistent()) {
      load.post(this.nothingFound());
      return;
    }
    const entity = this.nodeIn(graph)?.name;
    if (this.scope === "entity" && entity === undefined) {
      this.scope = "everything";
    }
    const { rows } = await this.server.request("owl/repairTable", this.subject(), load.token);
    // A switch that the user cannot see must not steer the plan.
    const listed = new Set(rows.map(({ axiom }) => axiom.id));
    [...this.choices.keys()]
      .filter((id) => !listed.has(id))
      .forEach((id) => this.choices.delete(id));
    const choices = Object.fromEntries(this.choices);
    load.post({ type: "table", table: { rows, choices, scope: this.scope, entity } });
    await this.loadPlan(load);
  }

  private async loadPlan({ token, post }: Load): Promise<void> {
    const chosen = (wanted: Choice) =>
      [...this.choices].flatMap(([id, choice]) => (choice === wanted ? [id] : []));
    const params = { ...this.subject(), keep: chosen("keep"), remove: chosen("remove") };
    post({ type: "plan" });
    const plan = await this.server.request("owl/plan", params, token);
    if (!token.isCancellationRequested) {
      this.plan = plan;
      post({ type: "plan", plan });
    }
  }

  private subject(): Subject {
    const { uri, scope, entity } = this;
    if (scope !== "entity") {
      return { uri, scope };
    }
    return entity ? { uri, ...entity } : { uri, scope: "everything" };
  }

  private nodeIn({ nodes }: Graph): GraphNode | undefined {
    const { iri, kind } = this.entity ?? {};
    return nodes.find((node) => node.iri === iri && (kind ?? node.kind) === node.kind);
  }

  private isInconsistent(): boolean {
    return this.ontologies.verdict(this.uri) === "inconsistent";
  }

  private nothingFound(): ToPage {
    const isPartlyRead = this.ontologies.status(this.uri)?.summary?.partlyRead;
    const verdict = this.ontologies.verdict(this.uri);
    const texts: Record<string, string | undefined> = {
      coherent: isPartlyRead
        ? "What could be read of the ontology is coherent. The Problems list says what is left out."
        : "The ontology is coherent: every class and property can have instances.",
      inconsistent: "The ontology is inconsistent. Its justifications say why.",
    };
    const text =
      texts[verdict ?? ""] ?? "No unsatisfiable class or property has been found so far.";
    return { type: "notice", text, isError: false };
  }
}
