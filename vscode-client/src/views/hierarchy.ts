import type { HierarchyNode, Kind, Level } from "../protocol";
import type { Server } from "../server";

/** The classes or one kind of properties, or an entity as it stands below its ancestors. */
export interface Branch {
  /** It stays the same across edits, so that what is unfolded stays so. */
  id: string;
  kind: Kind;
  parent?: Branch;
  node?: HierarchyNode;
}

/** The children of a branch that have been loaded. */
export interface Children extends Omit<Level, "nodes"> {
  branches: Branch[];
}

const PAGE = 500;

/**
 * The part of an ontology's hierarchy that the user has unfolded, loaded a page at a time.
 *
 * Nothing is ever loaded whole, so the size of the ontology does not matter.
 */
export class Hierarchy {
  readonly tops: Branch[];

  private readonly levels = new Map<string, Promise<Level>>();
  private readonly pages = new Map<string, number>();
  /** The way to the entity that was last looked for. It shows even beyond the loaded pages. */
  private path: Branch[] = [];

  constructor(
    private readonly server: Server,
    readonly uri: string,
    readonly inferred: boolean,
  ) {
    const kinds: Kind[] = ["class", "object-property", "data-property"];
    this.tops = kinds.map((kind) => ({ id: `${uri} ${kind}`, kind }));
  }

  async children(parent: Branch): Promise<Children> {
    const pages = Array.from({ length: this.pages.get(parent.id) ?? 1 }, (_, page) =>
      this.page(parent, page),
    );
    const levels = await Promise.all(pages);
    const branches = levels.flatMap(({ nodes }) => nodes.map((node) => below(parent, node)));
    const onPath = this.path.find((branch) => branch.parent?.id === parent.id);
    if (onPath && !branches.some(({ id }) => id === onPath.id)) {
      branches.push(onPath);
    }
    const { total = 0, complete = true, reason = "" } = levels[0] ?? {};
    return { branches, total, complete, reason };
  }

  loadMore({ id }: Branch): void {
    this.pages.set(id, (this.pages.get(id) ?? 1) + 1);
  }

  /** Returns the branches down to the last node, and keeps them in view. */
  follow(nodes: HierarchyNode[]): Branch[] {
    let parent = this.tops.find(({ kind }) => kind === nodes[0]?.kind);
    this.path = nodes.flatMap((node) => (parent &&= below(parent, node)) ?? []);
    return this.path;
  }

  /** For when the ontology has changed. */
  forget(): void {
    this.levels.clear();
    this.path = [];
  }

  private page({ kind, node }: Branch, page: number): Promise<Level> {
    const key = `${page} ${kind} ${node?.iri ?? ""}`;
    let level = this.levels.get(key);
    if (!level) {
      const { uri, inferred } = this;
      const params = { uri, iri: node?.iri, kind, inferred, offset: page * PAGE, limit: PAGE };
      level = this.server.request("owl/hierarchy", params);
      level.catch(() => this.levels.delete(key));
      this.levels.set(key, level);
    }
    return level;
  }
}

function below(parent: Branch, node: HierarchyNode): Branch {
  return { id: `${parent.id} ${node.iri}`, kind: node.kind, parent, node };
}
