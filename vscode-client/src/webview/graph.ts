import type { Graph, GraphNode } from "../protocol";
import { describeStatus } from "../wording";
import { highlighted } from "./axioms";
import { button, fill, html, svg } from "./dom";
import { send } from "./host";
import { type Cell, layOut } from "./layout";

const MOST_NODES = 400;
const LONGEST_NAME = 32;
const [HEIGHT, ROW, GAP, PADDING, MARGIN] = [26, 36, 44, 10, 4];

interface Box {
  x: number;
  y: number;
  width: number;
}

/** A picture of which unsatisfiable entities derive from which, with the details of one. */
export class GraphView {
  readonly element: HTMLElement;

  private readonly cells: Cell[];
  private readonly shapes = new Map<Cell, SVGElement>();
  private readonly edges: { ends: Cell[]; path: SVGElement }[] = [];
  private readonly details = html("section", { class: "card details", "aria-live": "polite" });
  private readonly columnWidths: number[] = [];

  constructor(
    private readonly graph: Graph,
    selected: string | undefined,
  ) {
    this.cells = layOut(graph.nodes, MOST_NODES);
    const leftOut = graph.total - this.cells.length;
    const hint = "Each arrow leads to what inherits the fault. Fix the red ones first.";
    this.element = html(
      "div",
      { class: "graph" },
      html("h1", {}, "What derives from what"),
      html("p", { class: "muted" }, hint, leftOut > 0 && ` ${leftOut} more are not drawn.`),
      html("div", { class: "canvas" }, this.draw()),
      this.details,
    );
    const first = this.cells.find(({ node }) => node.id === selected) ?? this.cells[0];
    if (first) {
      this.mark(first);
    }
  }

  private draw(): SVGElement {
    const measure = textMeasure();
    for (const { node, column } of this.cells) {
      const width = measure(shorten(node.name)) + 2 * PADDING;
      this.columnWidths[column] = Math.max(width, this.columnWidths[column] ?? 0);
    }
    const byId = new Map(this.cells.map((cell) => [cell.node.id, cell]));
    for (const cell of this.cells) {
      this.shapes.set(cell, this.shape(cell));
      for (const parent of cell.node.parents.flatMap(({ id }) => byId.get(id) ?? [])) {
        const d = curve(this.box(parent), this.box(cell));
        const path = svg("path", { class: parent === cell.parent ? "edge" : "edge further", d });
        this.edges.push({ ends: [parent, cell], path });
      }
    }
    const boxes = this.cells.map((cell) => this.box(cell));
    const width = Math.max(...boxes.map((box) => box.x + box.width)) + MARGIN;
    const height = Math.max(...boxes.map((box) => box.y)) + HEIGHT + MARGIN;
    return svg(
      "svg",
      { width, height, role: "listbox", "aria-label": "Unsatisfiable classes and properties" },
      arrowhead(),
      ...this.edges.map(({ path }) => path),
      ...this.shapes.values(),
    );
  }

  private box({ column, row }: Cell): Box {
    const x = this.columnWidths.slice(0, column).reduce((sum, width) => sum + width + GAP, MARGIN);
    return { x, y: MARGIN + row * ROW, width: this.columnWidths[column] ?? 0 };
  }

  private shape(cell: Cell): SVGElement {
    const { node } = cell;
    const { x, y, width } = this.box(cell);
    const label = `${node.name}, ${describeStatus(node)}`;
    const shape = svg(
      "g",
      { class: `node ${node.status}`, role: "option", "aria-label": label, "data-key": node.id },
      svg("title", {}, label),
      svg("rect", { x, y, width, height: HEIGHT, rx: 4 }),
      svg("text", { x: x + PADDING, y: y + HEIGHT / 2 }, shorten(node.name)),
    );
    shape.addEventListener("click", () => this.select(cell));
    shape.addEventListener("dblclick", () => goTo(node));
    shape.addEventListener("keydown", (event) => this.onKey(event, cell));
    return shape;
  }

  private onKey(event: KeyboardEvent, cell: Cell): void {
    const column = this.cells.filter((other) => other.column === cell.column);
    const neighbours: Record<string, Cell | undefined> = {
      ArrowUp: column[column.indexOf(cell) - 1],
      ArrowDown: column[column.indexOf(cell) + 1],
      ArrowLeft: cell.parent,
      ArrowRight: cell.children[0],
    };
    if (event.key === "Enter") {
      goTo(cell.node);
    } else if (event.key in neighbours) {
      event.preventDefault();
      this.select(neighbours[event.key] ?? cell);
    }
  }

  private select(cell: Cell): void {
    this.mark(cell);
    this.shapes.get(cell)?.focus();
    send({ type: "select", id: cell.node.id });
  }

  private mark(chosen: Cell): void {
    for (const [cell, shape] of this.shapes) {
      shape.setAttribute("aria-selected", String(cell === chosen));
      shape.setAttribute("tabindex", cell === chosen ? "0" : "-1");
    }
    for (const { ends, path } of this.edges) {
      path.classList.toggle("selected", ends.includes(chosen));
    }
    this.describe(chosen.node);
  }

  private describe(node: GraphNode): void {
    const { id, name, parents, location } = node;
    const nameOf = (parent: string) => this.graph.nodes.find((one) => one.id === parent)?.name;
    const links = parents.flatMap((parent) => [
      html(
        "p",
        {},
        `Inherits from ${nameOf(parent.id) ?? "another"}`,
        parent.axioms.length > 0 && " through:",
      ),
      html(
        "ul",
        {},
        ...parent.axioms.map((text) => html("li", {}, html("code", {}, highlighted(text)))),
      ),
    ]);
    fill(
      this.details,
      html("h2", {}, name, html("span", { class: "muted" }, describeStatus(node))),
      node.faultTitle && html("p", {}, node.faultTitle),
      html(
        "div",
        { class: "toolbar" },
        button({}, () => send({ type: "select", id, tab: "justifications" }), "Explain"),
        button({ class: "secondary" }, () => send({ type: "select", id, tab: "repair" }), "Repair"),
        location && button({ class: "secondary" }, () => goTo(node), "Go to Definition"),
      ),
      ...links,
    );
  }
}

function goTo({ location }: GraphNode): void {
  if (location) {
    send({ type: "reveal", location });
  }
}

function curve(from: Box, to: Box): string {
  const isForward = from.x < to.x;
  const start = isForward ? from.x + from.width : from.x;
  const end = isForward ? to.x : to.x + to.width;
  // An edge that leads back runs a little lower, beside the one that leads there.
  const drop = HEIGHT / 2 + (isForward ? 0 : 8);
  const [y1, y2, bend] = [from.y + drop, to.y + drop, (isForward ? GAP : -GAP) / 2];
  return `M${start} ${y1} C${start + bend} ${y1} ${start + bend / 2} ${y2} ${start + 1.5 * bend} ${y2} H${end}`;
}

function arrowhead(): SVGElement {
  const size = { markerWidth: 7, markerHeight: 7, markerUnits: "userSpaceOnUse" };
  const marker = { id: "arrow", refX: 7, refY: 3.5, orient: "auto", ...size };
  return svg("marker", marker, svg("path", { d: "M0 0 7 3.5 0 7z" }));
}

function shorten(name: string): string {
  const characters = Array.from(name);
  return characters.length > LONGEST_NAME
    ? `${characters.slice(0, LONGEST_NAME - 1).join("")}…`
    : name;
}

function textMeasure(): (text: string) => number {
  const context = html("canvas").getContext("2d") as CanvasRenderingContext2D;
  const { fontSize, fontFamily } = getComputedStyle(document.body);
  context.font = `${fontSize} ${fontFamily}`;
  return (text) => Math.ceil(context.measureText(text).width);
}
