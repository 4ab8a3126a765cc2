/** Turns a dependency graph into trees, so that what derives from an entity can be folded away. */
import type { GraphNode } from "../../protocol";

export interface Vertex {
  node: GraphNode;
  depth: number;
  /** The parent that it hangs from, which is the one furthest from a root. */
  parent?: Vertex;
  children: Vertex[];
}

/** The tops of the trees. An edge that closes a cycle of mutual dependencies is passed over. */
export function forestOf(nodes: GraphNode[]): Vertex[] {
  const vertices = new Map(
    nodes.map((node): [string, Vertex] => [node.id, { node, depth: 0, children: [] }]),
  );
  const [started, finished] = [new Set<Vertex>(), new Set<Vertex>()];
  const visit = (vertex: Vertex) => {
    if (started.has(vertex)) {
      return;
    }
    started.add(vertex);
    for (const parent of vertex.node.parents.flatMap(({ id }) => vertices.get(id) ?? [])) {
      visit(parent);
      if (finished.has(parent) && parent.depth >= vertex.depth) {
        vertex.parent = parent;
        vertex.depth = parent.depth + 1;
      }
    }
    // All its parents may lie on a cycle through itself, but only a root belongs at the top.
    if (!vertex.parent && vertex.node.status === "derived") {
      const root = vertices.get(vertex.node.roots[0] ?? "");
      if (root) {
        visit(root);
      }
      if (root && finished.has(root)) {
        vertex.parent = root;
        vertex.depth = root.depth + 1;
      }
    }
    finished.add(vertex);
  };
  // Starting from the derived end leaves a root at the head of any cycle that it is in.
  [...vertices.values()].reverse().forEach(visit);
  vertices.forEach((vertex) => vertex.parent?.children.push(vertex));
  return [...vertices.values()].filter(({ parent }) => !parent);
}

/** In reading order. Without `isOpen`, nothing is folded. */
export function walk(tops: Vertex[], isOpen: (vertex: Vertex) => boolean = () => true): Vertex[] {
  return tops.flatMap((top) => [top, ...(isOpen(top) ? walk(top.children, isOpen) : [])]);
}

/**
 * The vertices to unfold, nearest to the roots first, so that the picture has at most these rows.
 * If none fits, it is the first that has children.
 */
export function fitting(tops: Vertex[], mostRows: number, mostColumns: number): Vertex[] {
  const opened: Vertex[] = [];
  const queue = [...tops];
  let rows = tops.length;
  for (const vertex of queue) {
    const { children, depth } = vertex;
    if (children.length && rows + children.length - 1 <= mostRows && depth + 1 < mostColumns) {
      rows += children.length - 1;
      opened.push(vertex);
      queue.push(...children);
    }
  }
  return opened.length ? opened : tops.filter(({ children }) => children.length).slice(0, 1);
}
