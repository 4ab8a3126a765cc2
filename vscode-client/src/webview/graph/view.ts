import type { Graph, GraphNode } from "../../protocol";
import { count, describeStatus } from "../../wording";
import { highlighted } from "../axioms";
import { button, fill, html, svg } from "../dom";
import { send } from "../host";
import { type Vertex, fitting, forestOf, walk } from "./forest";
import { type Box, HEIGHT, curve, layOut } from "./layout";
import { Viewport } from "./viewport";

const MOST_NODES = 400;
/** What is unfolded at first must fit into about one screen. */
const [FIRST_ROWS, FIRST_COLUMNS] = [14, 3];
const LONGEST_NAME = 32;
const [PADDING, FOLD_WIDTH] = [10, 34];

/** A picture of which unsatisfiable entities derive from which, with the details of one. */
export class GraphView {
  readonly element: HTMLElement;

  private readonly tops: Vertex[];
  private readonly unfolded: Set<Vertex>;
  private chosen?: Vertex;
  private boxes = new Map<Vertex, Box>();
  private shapes = new Map<Vertex, SVGElement>();
  private edges: { ends: Vertex[]; path: SVGElement }[] = [];

  private readonly picture = svg("g");
  private readonly viewport: Viewport;
  private readonly hint = html("p", { class: "muted" });
  private readonly details = html("section", { class: "card details", "aria-live": "polite" });

  constructor(
    private readonly graph: Graph,
    selected: string | undefined,
  ) {
    this.tops = forestOf(graph.nodes);
    this.unfolded = new Set(fitting(this.tops, FIRST_ROWS, FIRST_COLUMNS));
    this.chosen = walk(this.tops).find(({ node }) => node.id === selected) ?? this.tops[0];
    for (let above = this.chosen?.parent; above; above = above.parent) {
      this.unfolded.add(above);
    }
    const label = "Unsatisfiable classes and properties";
    const frame = svg(
      "svg",
      { class: "canvas", role: "tree", "aria-label": label },
      arrowhead(),
      this.picture,
    );
    this.viewport = new Viewport(frame, this.picture);
    const heading = html("h1", {}, "What derives from what");
    const toolbar = html("div", { class: "toolbar" }, heading, this.viewport.controls);
    this.element = html("div", { class: "graph" }, toolbar, this.hint, frame, this.details);
    this.draw();
  }

  /** For when the view is in the document. */
  fit(): void {
    this.viewport.fit();
    this.showChosen();
  }

  private draw(): void {
    const unfolded = walk(this.tops, (vertex) => this.unfolded.has(vertex));
    const vertices = unfolded.slice(0, MOST_NODES);
    const measure = textMeasure();
    this.boxes = layOut(
      vertices,
      ({ node, children }) =>
        measure(shorten(node.name)) + 2 * PADDING + (children.length && FOLD_WIDTH),
    );
    const placed = [...this.boxes];
    const byId = new Map(placed.map((pair) => [pair[0].node.id, pair]));
    this.shapes = new Map(placed.map(([vertex, box]) => [vertex, this.shape(vertex, box)]));
    this.edges = placed.flatMap(([vertex, box]) =>
      vertex.node.parents.flatMap(({ id }) => {
        const [parent, from] = byId.get(id) ?? [];
        const kind = parent === vertex.parent ? "edge" : "edge further";
        return parent && from
          ? { ends: [parent, vertex], path: svg("path", { class: kind, d: curve(from, box) }) }
          : [];
      }),
    );
    fill(this.picture, ...this.edges.map(({ path }) => path), ...this.shapes.values());
    const leftOut = this.graph.total - this.graph.nodes.length + unfolded.length - vertices.length;
    fill(
      this.hint,
      "Each arrow leads to what inherits the fault. Fix the red ones first.",
      leftOut > 0 && ` ${count(leftOut, "more is", "more are")} not drawn.`,
    );
    this.markChosen();
  }

  private shape(vertex: Vertex, box: Box): SVGElement {
    const { node, children, depth } = vertex;
    const { x, y, width } = box;
    const label = `${node.name}, ${describeStatus(node)}`;
    const shape = svg(
      "g",
      {
        class: `node ${node.status}`,
        role: "treeitem",
        "aria-label": label,
        "aria-level": depth + 1,
        "aria-expanded": children.length > 0 && String(this.unfolded.has(vertex)),
        "data-key": node.id,
      },
      svg("title", {}, label),
      svg("rect", { x, y, width, height: HEIGHT, rx: 4 }),
      svg("text", { x: x + PADDING, y: y + HEIGHT / 2 }, shorten(node.name)),
      children.length > 0 && this.foldSwitch(vertex, box),
    );
    shape.addEventListener("click", () => this.select(vertex));
    shape.addEventListener("dblclick", () => goTo(node));
    shape.addEventListener("keydown", (event) => this.onKey(event, vertex));
    return shape;
  }

  private foldSwitch(vertex: Vertex, { x, y, width }: Box): SVGElement {
    const text = this.unfolded.has(vertex) ? "−" : `+${walk(vertex.children).length}`;
    const left = x + width - FOLD_WIDTH;
    const element = svg(
      "g",
      { class: "fold" },
      svg("path", { d: `M${left},${y} h${FOLD_WIDTH} v${HEIGHT} h${-FOLD_WIDTH} z` }),
      svg("text", { x: left + FOLD_WIDTH / 2, y: y + HEIGHT / 2 }, text),
    );
    element.addEventListener("click", () => this.toggle(vertex));
    return element;
  }

  private toggle(vertex: Vertex): void {
    const before = this.boxes.get(vertex);
    if (!this.unfolded.delete(vertex)) {
      this.unfolded.add(vertex);
    }
    this.chosen = vertex;
    this.draw();
    const after = this.boxes.get(vertex);
    if (before && after) {
      this.viewport.follow(before, after);
    }
  }

  /** The keys are those of any tree: right unfolds or goes down, and left folds or goes up. */
  private onKey(event: KeyboardEvent, vertex: Vertex): void {
    const column = [...this.boxes]
      .filter(([{ depth }]) => depth === vertex.depth)
      .sort(([, a], [, b]) => a.y - b.y)
      .map(([other]) => other);
    const isOpen = this.unfolded.has(vertex);
    const actions: Record<string, (() => void) | undefined> = {
      Enter: () => goTo(vertex.node),
      ArrowUp: () => this.select(column[column.indexOf(vertex) - 1]),
      ArrowDown: () => this.select(column[column.indexOf(vertex) + 1]),
      ArrowLeft: () => (isOpen ? this.toggle(vertex) : this.select(vertex.parent)),
      ArrowRight: () =>
        isOpen || !vertex.children.length ? this.select(vertex.children[0]) : this.toggle(vertex),
    };
    if (event.key in actions) {
      event.preventDefault();
      actions[event.key]?.();
    }
  }

  private select(vertex: Vertex | undefined): void {
    if (vertex && this.shapes.has(vertex)) {
      this.chosen = vertex;
      this.markChosen();
      this.shapes.get(vertex)?.focus({ preventScroll: true });
      this.showChosen();
      send({ type: "select", id: vertex.node.id });
    }
  }

  private showChosen(): void {
    const box = this.chosen && this.boxes.get(this.chosen);
    if (box) {
      this.viewport.show(box);
    }
  }

  private markChosen(): void {
    const { chosen } = this;
    for (const [vertex, shape] of this.shapes) {
      shape.setAttribute("aria-selected", String(vertex === chosen));
      shape.setAttribute("tabindex", vertex === chosen ? "0" : "-1");
    }
    for (const { ends, path } of this.edges) {
      path.classList.toggle(
        "selected",
        ends.some((end) => end === chosen),
      );
    }
    if (chosen) {
      this.describe(chosen.node);
    }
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
