import * as vscode from "vscode";
import { toRange } from "./editing";
import type { Ontologies } from "./ontologies";
import type { Entity, Graph, GraphNode } from "./protocol";
import { isOutdated } from "./server";
import { count, describeStatus, fileName, inert, messageOf } from "./wording";

/** It is also the argument that the Explain and Repair buttons of its row pass on. */
interface Branch extends Entity {
  uri: string;
  node: GraphNode;
  root?: GraphNode;
}

/** The roots of the current ontology, each with what derives from it. */
export class RootsTree implements vscode.TreeDataProvider<Branch>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;

  private readonly view = vscode.window.createTreeView("owl-lsp.roots", { treeDataProvider: this });
  private readonly listeners: vscode.Disposable;
  private shown?: { uri: string; graph: Graph };
  private latestLoad = 0;

  constructor(private readonly ontologies: Ontologies) {
    let followed = ontologies.current;
    this.listeners = vscode.Disposable.from(
      this.view,
      this.view.onDidChangeVisibility(() => void this.load()),
      ontologies.onChecked(() => void this.load()),
      ontologies.onChange(() => {
        this.updateHeader();
        if (followed !== ontologies.current) {
          followed = ontologies.current;
          this.show(undefined);
          void this.load();
        }
      }),
    );
  }

  getChildren(parent?: Branch): Branch[] {
    if (!this.shown) {
      return [];
    }
    const { uri, graph } = this.shown;
    const root = parent?.node;
    return graph.nodes
      .filter((node) => (root ? node.roots.includes(root.id) : node.status !== "derived"))
      .map((node) => ({ uri, iri: node.iri, kind: node.kind, node, root }));
  }

  getTreeItem({ node, root }: Branch): vscode.TreeItem {
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const openState = node.dependants > 10 ? Collapsed : Expanded;
    const item = new vscode.TreeItem(inert(node.name), root || !node.dependants ? None : openState);
    item.id = `${root?.id ?? ""} ${node.id}`;
    item.description = describeStatus(node);
    item.tooltip = node.iri;
    item.iconPath =
      node.status === "derived"
        ? new vscode.ThemeIcon("info", new vscode.ThemeColor("problemsInfoIcon.foreground"))
        : new vscode.ThemeIcon("error", new vscode.ThemeColor("problemsErrorIcon.foreground"));
    if (node.location) {
      const { uri, range } = node.location;
      const where = [vscode.Uri.parse(uri), { selection: toRange(range) }];
      item.command = { command: "vscode.open", title: "Go to Definition", arguments: where };
    }
    return item;
  }

  dispose(): void {
    this.listeners.dispose();
  }

  /** The graph costs reasoning, so it is asked for only while someone can see it. */
  private async load(): Promise<void> {
    const uri = this.ontologies.current;
    if (uri === undefined || !this.view.visible || !this.ontologies.status(uri)) {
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
    const leftOut = total - nodes.length;
    this.view.message = leftOut
      ? `${count(leftOut, "more is", "more are")} not listed.`
      : undefined;
    this.changes.fire(undefined);
  }

  private updateHeader(): void {
    const { current } = this.ontologies;
    const value = this.ontologies.status()?.summary?.roots;
    this.view.description = current && inert(fileName(current));
    this.view.badge = value ? { value, tooltip: `${count(value, "root")} to fix` } : undefined;
  }
}
