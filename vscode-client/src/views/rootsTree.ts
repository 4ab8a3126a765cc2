import * as vscode from "vscode";
import { goToCommand } from "../editor/editing";
import type { Ontologies } from "../ontologies";
import type { Entity, Graph, GraphNode } from "../protocol";
import { isOutdated } from "../server";
import { count, describeStatus, fileName, inert, messageOf } from "../wording";

/** It is also the argument that the Explain and Repair buttons of its row pass on. */
interface Branch extends Entity {
  uri: string;
  node: GraphNode;
}

/** Several roots with one cause. */
interface Fault {
  title: string;
  roots: GraphNode[];
}

type Row = Branch | Fault | "inconsistency";

/**
 * The roots of the current ontology, grouped by their cause, each with what derives from it.
 *
 * Each entity is listed once, below the first of its roots.
 */
export class RootsTree implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;

  private readonly view = vscode.window.createTreeView("owl-lsp.roots", { treeDataProvider: this });
  private readonly listeners: vscode.Disposable;
  private shown?: { uri: string; graph: Graph };
  private readonly derived = new Map<string, GraphNode[]>();
  private latestLoad = 0;

  constructor(private readonly ontologies: Ontologies) {
    let followed = this.subject();
    this.listeners = vscode.Disposable.from(
      this.view,
      this.view.onDidChangeVisibility(() => void this.load()),
      ontologies.onChecked((uri) => uri === ontologies.current && void this.load()),
      ontologies.onChange(() => {
        this.updateHeader();
        if (followed !== this.subject()) {
          followed = this.subject();
          this.show(undefined);
          void this.load();
        }
      }),
    );
  }

  getChildren(parent?: Row): Row[] {
    const first: Row[] =
      !parent && this.ontologies.verdict() === "inconsistent" ? ["inconsistency"] : [];
    if (!this.shown || parent === "inconsistency") {
      return first;
    }
    const { uri, graph } = this.shown;
    const branch = (node: GraphNode): Branch => ({ uri, iri: node.iri, kind: node.kind, node });
    if (!parent) {
      return [...first, ...byFault(graph).map((one) => ("title" in one ? one : branch(one)))];
    }
    return ("title" in parent ? parent.roots : this.derivedFrom(parent.node)).map(branch);
  }

  getTreeItem(row: Row): vscode.TreeItem {
    if (row === "inconsistency") {
      return inconsistencyItem(this.ontologies.current);
    }
    if ("title" in row) {
      return faultItem(row);
    }
    const { node } = row;
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const listed = this.derivedFrom(node).length;
    const item = new vscode.TreeItem(
      inert(node.name),
      listed > 10 ? Collapsed : listed ? Expanded : None,
    );
    item.id = `${node.status} ${node.id}`;
    const others = node.roots.length - 1;
    const isShared = node.status === "derived" && others > 0;
    item.description =
      describeStatus(node) + (isShared ? `, also from ${count(others, "other root")}` : "");
    item.tooltip = node.iri;
    item.iconPath =
      node.status === "derived"
        ? new vscode.ThemeIcon("info", new vscode.ThemeColor("problemsInfoIcon.foreground"))
        : new vscode.ThemeIcon("error", new vscode.ThemeColor("problemsErrorIcon.foreground"));
    item.contextValue = "unsatisfiable";
    item.command = node.location ? goToCommand(node.location) : undefined;
    return item;
  }

  dispose(): void {
    this.listeners.dispose();
  }

  /** When this changes, no row that is on show can be trusted. */
  private subject(): string {
    const { current = "" } = this.ontologies;
    return `${this.ontologies.verdict() ?? ""} ${current}`;
  }

  private derivedFrom({ id }: GraphNode): GraphNode[] {
    return this.derived.get(id) ?? [];
  }

  /** The graph costs reasoning, so it is asked for only while someone can see it. */
  private async load(): Promise<void> {
    const uri = this.ontologies.current;
    if (uri === undefined || !this.view.visible || !this.ontologies.status(uri)) {
      this.show(undefined);
      return;
    }
    const load = ++this.latestLoad;
    try {
      const graph = await this.ontologies.graph(uri);
      if (load === this.latestLoad) {
        this.show({ uri, graph });
      }
    } catch (error) {
      if (load === this.latestLoad && !isOutdated(error)) {
        this.show(undefined);
        this.view.message = inert(messageOf(error));
      }
    }
  }

  private show(shown: typeof this.shown): void {
    this.latestLoad++;
    this.shown = shown;
    const { total = 0, nodes = [] } = shown?.graph ?? {};
    this.derived.clear();
    for (const node of nodes.filter(({ status }) => status === "derived")) {
      const [root = ""] = node.roots;
      this.derived
        .set(root, this.derived.get(root) ?? [])
        .get(root)
        ?.push(node);
    }
    const leftOut = total - nodes.length;
    const notes = [
      total > 0 &&
        this.ontologies.status()?.summary?.estimate &&
        "Which of these are roots is an estimate.",
      leftOut > 0 && `${count(leftOut, "more is", "more are")} not listed.`,
    ];
    this.view.message = notes.filter(Boolean).join(" ") || undefined;
    this.changes.fire(undefined);
  }

  private updateHeader(): void {
    const { current } = this.ontologies;
    const { roots: value, estimate } = this.ontologies.status()?.summary ?? {};
    this.view.description = current && inert(fileName(current));
    this.view.badge = value
      ? { value, tooltip: `${count(value, "root")} to fix${estimate ? " (an estimate)" : ""}` }
      : undefined;
  }
}

/** The roots in their order, where those that share a cause stand together at the first. */
function byFault({ nodes }: Graph): (GraphNode | Fault)[] {
  const faults = new Map<number, Fault>();
  return nodes
    .filter(({ status }) => status !== "derived")
    .flatMap((node): (GraphNode | Fault)[] => {
      if (!node.faultTitle) {
        return [node];
      }
      const fault = faults.get(node.fault) ?? { title: node.faultTitle, roots: [] };
      faults.set(node.fault, fault);
      return fault.roots.push(node) === 1 ? [fault] : [];
    });
}

function inconsistencyItem(uri: string | undefined): vscode.TreeItem {
  const item = new vscode.TreeItem("The ontology is inconsistent");
  item.tooltip = "Its axioms cannot all be true. Click to see why.";
  item.iconPath = new vscode.ThemeIcon(
    "flame",
    new vscode.ThemeColor("problemsErrorIcon.foreground"),
  );
  item.command = { command: "owl-lsp.explain", title: "Explain", arguments: [{ uri }] };
  return item;
}

function faultItem({ title, roots }: Fault): vscode.TreeItem {
  const item = new vscode.TreeItem(inert(title), vscode.TreeItemCollapsibleState.Expanded);
  item.id = `fault ${roots[0]?.id ?? ""}`;
  item.tooltip = title;
  item.iconPath = new vscode.ThemeIcon(
    "bug",
    new vscode.ThemeColor("problemsErrorIcon.foreground"),
  );
  return item;
}
