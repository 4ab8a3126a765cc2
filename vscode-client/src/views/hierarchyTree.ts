import * as vscode from "vscode";
import { goToCommand } from "../editor/editing";
import type { Ontologies } from "../ontologies";
import type { HierarchyNode, Kind, PathParams } from "../protocol";
import { type Server, isOutdated } from "../server";
import { count, fileName, inert, messageOf } from "../wording";
import { type Branch, Hierarchy } from "./hierarchy";

/** The last row of a branch that has more children than were loaded. */
export interface More {
  parent: Branch;
  left: number;
}

type HierarchyRow = Branch | More;

const TITLES: Record<Kind, string> = {
  class: "Classes",
  "object-property": "Object properties",
  "data-property": "Data properties",
};
/** How long the cursor must rest before the view follows it. */
const REST_MILLISECONDS = 200;

/** The stated or the inferred hierarchy of the current ontology. It follows the cursor. */
export class HierarchyTree implements vscode.TreeDataProvider<HierarchyRow>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;

  private readonly view = vscode.window.createTreeView("owl-lsp.hierarchy", {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  private readonly listeners: vscode.Disposable;
  private hierarchy?: Hierarchy;
  private inferred = true;
  /** The rows that VS Code has, by their parent. They stay while an edit is being checked. */
  private readonly shown = new Map<string, HierarchyRow[]>();
  private resting?: NodeJS.Timeout;
  private finding?: vscode.CancellationTokenSource;
  private revealing?: Thenable<void>;

  constructor(
    private readonly server: Server,
    private readonly ontologies: Ontologies,
  ) {
    this.listeners = vscode.Disposable.from(
      this.view,
      this.view.onDidChangeVisibility(() => this.followCursorSoon()),
      vscode.window.onDidChangeTextEditorSelection(() => this.followCursorSoon()),
      ontologies.onChange(() => this.followOntology()),
      ontologies.onChecked((uri) => {
        if (uri === this.hierarchy?.uri) {
          this.hierarchy.forget();
          this.view.message = undefined;
          this.changes.fire(undefined);
        }
      }),
    );
    this.showInferred(true);
  }

  showInferred(inferred: boolean): void {
    this.inferred = inferred;
    void vscode.commands.executeCommand("setContext", "owl-lsp.inferred", inferred);
    this.followOntology();
  }

  showMore({ parent }: More): void {
    this.hierarchy?.loadMore(parent);
    this.changes.fire(undefined);
  }

  /** Unfolds the way to an entity and selects it. */
  async find(target: Omit<PathParams, "uri">, focus: boolean): Promise<void> {
    const { hierarchy } = this;
    if (!hierarchy) {
      return;
    }
    this.finding?.cancel();
    const { token } = (this.finding = new vscode.CancellationTokenSource());
    const params = { uri: hierarchy.uri, inferred: hierarchy.inferred, ...target };
    const { nodes } = await this.server.request("owl/hierarchyPath", params, token);
    // An earlier reveal that is still unfolding would take the selection back.
    await this.revealing?.then(undefined, () => undefined);
    const [selected] = this.view.selection;
    const isSelected = selected && "id" in selected && selected.node?.iri === nodes.at(-1)?.iri;
    if (token.isCancellationRequested || !nodes.length || (isSelected && !focus)) {
      return;
    }
    const path = hierarchy.follow(nodes);
    if (path.some((branch) => this.isBeyondLoadedRows(branch))) {
      this.changes.fire(undefined);
    }
    this.revealing = this.view.reveal(path.at(-1) as Branch, { focus });
    await this.revealing;
  }

  async getChildren(parent?: HierarchyRow): Promise<HierarchyRow[]> {
    const { hierarchy } = this;
    if (!hierarchy || !parent || !("id" in parent)) {
      return parent ? [] : (hierarchy?.tops ?? []);
    }
    try {
      const { branches, total, reason } = await hierarchy.children(parent);
      const left = total - branches.length;
      this.shown.set(parent.id, left > 0 ? [...branches, { parent, left }] : branches);
      this.view.message = reason ? inert(reason) : this.view.message;
    } catch (error) {
      // The check of the edit that outdated it will load the view again.
      if (!isOutdated(error)) {
        this.shown.delete(parent.id);
        this.view.message = inert(messageOf(error));
      }
    }
    return this.shown.get(parent.id) ?? [];
  }

  getParent(row: HierarchyRow): Branch | undefined {
    return row.parent;
  }

  getTreeItem(row: HierarchyRow): vscode.TreeItem {
    if (!("id" in row)) {
      const more = new vscode.TreeItem(`${row.left.toLocaleString("en")} more…`);
      more.id = `${row.parent.id} more`;
      more.command = { command: "owl-lsp.showMore", title: "Show More", arguments: [row] };
      return more;
    }
    const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const item = row.node
      ? itemFor(row.node)
      : new vscode.TreeItem(TITLES[row.kind], row.kind === "class" ? Expanded : Collapsed);
    item.id = row.id;
    return item;
  }

  dispose(): void {
    clearTimeout(this.resting);
    this.listeners.dispose();
  }

  private isBeyondLoadedRows({ id, parent }: Branch): boolean {
    const rows = this.shown.get(parent?.id ?? "");
    return rows !== undefined && !rows.some((row) => "id" in row && row.id === id);
  }

  private followOntology(): void {
    const { inferred, ontologies } = this;
    const uri = ontologies.status() && ontologies.current;
    if (uri === this.hierarchy?.uri && inferred === (this.hierarchy?.inferred ?? inferred)) {
      return;
    }
    this.finding?.cancel();
    this.hierarchy = uri ? new Hierarchy(this.server, uri, inferred) : undefined;
    this.shown.clear();
    this.view.description = uri && `${inferred ? "inferred" : "stated"}, ${inert(fileName(uri))}`;
    this.view.message = undefined;
    this.changes.fire(undefined);
    this.followCursorSoon();
  }

  private followCursorSoon(): void {
    clearTimeout(this.resting);
    this.resting = setTimeout(() => {
      const editor = vscode.window.activeTextEditor;
      if (this.view.visible && editor && editor.document.uri.toString() === this.hierarchy?.uri) {
        const { line, character } = editor.selection.active;
        // Nobody asked for this, so a failure is not worth a message.
        this.find({ position: { line, character } }, false).catch(() => undefined);
      }
    }, REST_MILLISECONDS);
  }
}

function itemFor(node: HierarchyNode): vscode.TreeItem {
  const { None, Collapsed } = vscode.TreeItemCollapsibleState;
  const notes = [
    ...node.equivalents.map((name) => `≡ ${name}`),
    node.unsatisfiable && "unsatisfiable",
    node.inferred && "inferred",
    node.undecided && "undecided",
  ];
  const item = new vscode.TreeItem(inert(node.name), node.children ? Collapsed : None);
  item.iconPath = node.unsatisfiable
    ? new vscode.ThemeIcon("error", new vscode.ThemeColor("problemsErrorIcon.foreground"))
    : new vscode.ThemeIcon(node.kind === "class" ? "symbol-class" : "symbol-property");
  item.description = inert(notes.filter(Boolean).join(", "));
  item.tooltip = `${node.iri}\n${count(node.children, "child", "children")}`;
  item.contextValue = node.unsatisfiable ? "unsatisfiable" : node.inferred ? "inferred" : undefined;
  item.command = node.location ? goToCommand(node.location) : undefined;
  return item;
}
