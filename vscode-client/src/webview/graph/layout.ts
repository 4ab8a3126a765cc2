/** Places the unfolded part of the graph, with parents to the left of what derives from them. */
import dagre, { type NodeLabel } from "@dagrejs/dagre";
import type { Vertex } from "./forest";

export interface Box {
  x: number;
  y: number;
  width: number;
}

export const HEIGHT = 26;
const [ROW_GAP, COLUMN_GAP] = [8, 56];

/** Only the edges of the trees steer the layout, which keeps it quick however many others there are. */
export function layOut(vertices: Vertex[], widthOf: (vertex: Vertex) => number): Map<Vertex, Box> {
  const columns: number[] = [];
  for (const vertex of vertices) {
    columns[vertex.depth] = Math.max(widthOf(vertex), columns[vertex.depth] ?? 0);
  }
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: "LR", align: "UL", nodesep: ROW_GAP, ranksep: COLUMN_GAP, edgesep: 0 });
  for (const { node, depth, parent } of vertices) {
    graph.setNode(node.id, { width: columns[depth], height: HEIGHT });
    if (parent) {
      graph.setEdge(parent.node.id, node.id, {});
    }
  }
  dagre.layout(graph, { disableOptimalOrderHeuristic: true });
  return new Map(
    vertices.map((vertex) => {
      const { x = 0, y = 0, width } = graph.node(vertex.node.id) as NodeLabel;
      return [vertex, { x: x - width / 2, y: y - HEIGHT / 2, width }];
    }),
  );
}

export function curve(from: Box, to: Box): string {
  const isForward = from.x < to.x;
  const [x1, x2] = isForward ? [from.x + from.width, to.x] : [from.x, to.x + to.width];
  const [y1, y2] = [from.y + HEIGHT / 2, to.y + HEIGHT / 2];
  const bend = (isForward ? COLUMN_GAP : -COLUMN_GAP) / 2;
  return `M${x1},${y1} C${x1 + bend},${y1} ${x2 - bend},${y2} ${x2},${y2}`;
}
