/** Places a dependency graph on a grid, with parents to the left of what derives from them. */
import type { GraphNode } from "../protocol";

export interface Cell {
  node: GraphNode;
  column: number;
  row: number;
  /** The parent that it hangs from, which is the one furthest to the right. */
  parent?: Cell;
  children: Cell[];
}

/** At most `limit` cells, in reading order. Roots and what is near them are the last to go. */
export function layOut(nodes: GraphNode[], limit: number): Cell[] {
  const cells = hang(nodes);
  const kept = new Set([...cells].sort((a, b) => a.column - b.column).slice(0, limit));
  for (const cell of cells.filter((one) => kept.has(one))) {
    cell.parent?.children.push(cell);
  }
  const ordered: Cell[] = [];
  let row = 0;
  const place = (cell: Cell) => {
    cell.row = row;
    ordered.push(cell);
    cell.children.forEach(place);
    row += cell.children.length ? 0 : 1;
  };
  cells.filter((cell) => kept.has(cell) && !cell.parent).forEach(place);
  return ordered;
}

/** An edge that closes a cycle of mutual dependencies is passed over. */
function hang(nodes: GraphNode[]): Cell[] {
  const cells = new Map(
    nodes.map((node): [string, Cell] => [node.id, { node, column: 0, row: 0, children: [] }]),
  );
  const [started, finished] = [new Set<Cell>(), new Set<Cell>()];
  const visit = (cell: Cell) => {
    if (started.has(cell)) {
      return;
    }
    started.add(cell);
    for (const parent of cell.node.parents.flatMap(({ id }) => cells.get(id) ?? [])) {
      visit(parent);
      if (finished.has(parent) && parent.column >= cell.column) {
        cell.parent = parent;
        cell.column = parent.column + 1;
      }
    }
    finished.add(cell);
  };
  // Starting from the derived end leaves a root at the head of any cycle that it is in.
  [...cells.values()].reverse().forEach(visit);
  return [...cells.values()];
}
