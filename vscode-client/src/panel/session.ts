import * as vscode from "vscode";
import { applyEdit, reveal } from "../editor/editing";
import type { Ontologies } from "../ontologies";
import type { Entity, Graph, GraphNode, Question, WhyNot } from "../protocol";
import { type Server, isCancellation, isOutdated } from "../server";
import { inert, messageOf } from "../wording";
import { type Load, Loader } from "./loader";
import type { FromPage, PanelState, Query, Tab, ToPage, Topic } from "./messages";
import { RepairTab } from "./repairTab";

/** There can be millions of justifications, and nobody reads past the first few. */
const FIRST_LIMIT = 100;
let lastStream = 0;

/** What the panel is about, and the requests that fill it. Only the visible tab is loaded. */
export class Session implements vscode.Disposable {
  private uri = "";
  private tab: Tab = "justifications";
  private entity?: Entity;
  private entailment?: { axiom: string; before: boolean };
  private precise = false;
  private limit = FIRST_LIMIT;
  private fixes: WhyNot["fixes"] = [];
  private cause?: string;
  private query: Query = { expression: "", ask: "subclasses", direct: false };
  private repair?: RepairTab;

  private isPageReady = false;
  private readonly loader: Loader;
  private readonly listener: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly ontologies: Ontologies,
    private readonly post: (message: ToPage) => void,
  ) {
    this.loader = new Loader(post);
    // A closed document gets no status, but the files that it imports may.
    this.listener = ontologies.onChecked((uri) => {
      if (uri === this.uri || !ontologies.status(this.uri)) {
        this.repair?.forgetPlaces();
        this.load(true);
      }
    });
  }

  show(tab: Tab, { iri, kind, axiom, before = false, scope, cause, query, ...about }: Topic): void {
    const uri = vscode.Uri.parse(about.uri).toString();
    if (uri !== this.uri || !this.repair) {
      this.repair = new RepairTab(uri, this.server, this.loader, () => this.load(true));
      this.query = { ...this.query, expression: "" };
    }
    this.uri = uri;
    this.tab = tab;
    this.entity = iri === undefined ? undefined : { iri, kind };
    this.entailment = axiom === undefined ? undefined : { axiom, before };
    this.repair.scope = scope ?? (this.entity ? "entity" : "everything");
    this.cause = cause;
    this.limit = FIRST_LIMIT;
    this.query = { ...this.query, ...query };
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
    this.loader.cancel();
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
        this.loader.cancel();
        break;
      case "findMore":
        this.limit *= 10;
        this.load(true);
        break;
      case "applyFix":
        await applyEdit(await this.server.client(), this.fixes[message.index]?.edit ?? {});
        break;
      case "precise":
        this.precise = message.precise;
        this.load(true);
        break;
      case "why":
        this.entailment = { axiom: message.axiom, before: message.before };
        this.tab = "justifications";
        this.limit = FIRST_LIMIT;
        this.load();
        break;
      case "query":
        this.query = message.query;
        this.post({ type: "state", state: this.state() });
        this.loader.run((load) => this.loadAnswers(load));
        break;
      case "complete":
        await this.complete(message.before, message.after);
        break;
      default:
        await this.repair?.handle(message);
    }
  }

  private async select(id: string, tab: Tab | undefined): Promise<void> {
    const node = (await this.ontologies.graph(this.uri)).nodes.find((one) => one.id === id);
    this.entity = node && { iri: node.iri, kind: node.kind };
    this.entailment = undefined;
    if (tab) {
      this.show(tab, { uri: this.uri, ...this.entity });
    }
  }

  /** A failure is left for the query itself to report. */
  private async complete(before: string, after: string): Promise<void> {
    const { items } = await this.server
      .request("owl/completeQuery", { uri: this.uri, before, after })
      .catch(() => ({ items: [] }));
    this.post({ type: "completions", before, items });
  }

  /** A refresh leaves what the tab shows in place until the new answer comes. */
  private load(isRefresh = false): void {
    if (!this.isPageReady) {
      return;
    }
    this.post({ type: "loading", state: this.state(), isRefresh });
    const loaders = {
      justifications: (load: Load) => this.loadJustifications(load),
      graph: (load: Load) => this.loadGraph(load),
      repair: (load: Load) => this.loadRepair(load),
      changes: (load: Load) => this.loadChanges(load),
      query: (load: Load) => this.loadQuery(load),
    };
    this.loader.run(loaders[this.tab]);
  }

  private async loadJustifications({ token, post }: Load): Promise<void> {
    const question = await this.question();
    if (!question) {
      post(this.nothingFound());
      return;
    }
    const { precise, limit } = this;
    const stream = ++lastStream;
    const isOfBaseline = this.entailment?.before ?? false;
    post({
      type: "explaining",
      heading: "Looking for justifications",
      precise,
      isOfBaseline,
      limit,
    });
    const listener = this.server.onJustification(({ token: theirs, justification }) => {
      if (theirs === stream) {
        post({ type: "justification", justification });
      }
    });
    try {
      const params = { ...question, token: stream, precise, limit, proof: true };
      const outcome = await this.server.request("owl/explain", params, token);
      if (!token.isCancellationRequested) {
        this.fixes = outcome.whyNot?.fixes ?? [];
        post({ type: "explained", outcome });
      }
    } finally {
      listener.dispose();
    }
  }

  /** If nothing was asked, it is about the inconsistency or else the first root. */
  private async question(): Promise<Question | undefined> {
    const { uri, entailment } = this;
    if (entailment) {
      return { uri, ...entailment };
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
    // The graph would wait for the end of the check, and only a plan can be stopped.
    if (!this.entity && this.ontologies.status(this.uri)?.state === "working") {
      return this.repair?.load(load);
    }
    const graph = await this.ontologies.graph(this.uri);
    if (load.token.isCancellationRequested) {
      return;
    }
    if (!graph.total && !this.isInconsistent()) {
      this.repair?.reset();
      load.post(this.nothingFound());
      return;
    }
    const node = this.nodeIn(graph);
    await this.repair?.load(load, node && { ...node, uri: this.uri });
  }

  private async loadChanges({ token, post }: Load): Promise<void> {
    const diff = await this.server.request("owl/diff", { uri: this.uri }, token);
    post({ type: "changes", diff, selected: this.cause });
  }

  private async loadQuery(load: Load): Promise<void> {
    load.post({ type: "queryBox", query: this.query });
    await this.loadAnswers(load);
  }

  /** A query that cannot be read gets its message below the box, where it can be corrected. */
  private async loadAnswers({ token, post }: Load): Promise<void> {
    const { uri, query } = this;
    if (!query.expression.trim()) {
      return;
    }
    try {
      const result = await this.server.request("owl/query", { uri, ...query }, token);
      post({ type: "queryResult", query, result });
    } catch (error) {
      if (!isOutdated(error) && !isCancellation(error)) {
        post({ type: "queryResult", query, result: messageOf(error) });
      }
    }
  }

  private state(): PanelState {
    const { tab, uri, entity, entailment, cause, query } = this;
    const scope = this.repair?.scope === "entity" ? undefined : this.repair?.scope;
    return { tab, uri, ...entity, ...entailment, scope, cause, query };
  }

  private nodeIn({ nodes }: Graph): GraphNode | undefined {
    const { iri, kind } = this.entity ?? {};
    return nodes.find((node) => node.iri === iri && (kind ?? node.kind) === node.kind);
  }

  private isInconsistent(): boolean {
    return this.ontologies.verdict(this.uri) === "inconsistent";
  }

  private nothingFound(): ToPage {
    const summary = this.ontologies.status(this.uri)?.summary;
    const texts: Record<string, string | undefined> = {
      coherent: "The ontology is coherent: every class and property can have instances.",
      qualified: `The verdict is: ${summary?.text ?? ""}. The Problems list says what is amiss.`,
      inconsistent: "The ontology is inconsistent. Its justifications say why.",
    };
    const text =
      texts[this.ontologies.verdict(this.uri) ?? ""] ??
      "No unsatisfiable class or property has been found so far.";
    return { type: "notice", text, isError: false };
  }
}
