import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { button, html } from "../dom";
import { type Box, HEIGHT } from "./layout";

const MARGIN = 24;
const [SMALLEST, LARGEST, STEP] = [0.02, 3, 1.4];
/** A picture is never shrunk below this unless the user asks, since it could not be read. */
const LEGIBLE = 0.7;

/** Zooms and pans a picture: by dragging, with the wheel, and with three buttons. */
export class Viewport {
  readonly controls = html(
    "span",
    { class: "toolbar end" },
    button({ class: "secondary", "aria-label": "Zoom out" }, () => this.scale(1 / STEP), "−"),
    button({ class: "secondary", "aria-label": "Zoom in" }, () => this.scale(STEP), "+"),
    button({ class: "secondary" }, () => this.fit(SMALLEST), "Fit"),
  );

  private readonly behaviour = zoom<SVGSVGElement, unknown>().scaleExtent([SMALLEST, LARGEST]);

  constructor(
    private readonly frame: SVGSVGElement,
    private readonly content: SVGGElement,
  ) {
    this.behaviour.on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) =>
      content.setAttribute("transform", transform.toString()),
    );
    select(frame).call(this.behaviour).on("dblclick.zoom", null);
  }

  /** The frame must be in the document, since this measures it. */
  fit(smallest = LEGIBLE): void {
    const { x, y, width, height } = this.content.getBBox();
    const { clientWidth, clientHeight } = this.frame;
    const fitting = Math.min(1, (clientWidth - MARGIN) / width, (clientHeight - MARGIN) / height);
    const scale = Math.max(smallest, fitting);
    const transform = zoomIdentity
      .translate(MARGIN / 2, MARGIN / 2)
      .scale(scale)
      .translate(-x, -y);
    this.behaviour.transform(select(this.frame), transform);
  }

  /** Pans as little as will bring the box into view. */
  show({ x, y, width }: Box): void {
    const now = zoomTransform(this.frame);
    const shift = (start: number, end: number, size: number) =>
      start < 0 ? MARGIN - start : end > size ? size - MARGIN - end : 0;
    const dx = shift(now.applyX(x), now.applyX(x + width), this.frame.clientWidth);
    const dy = shift(now.applyY(y), now.applyY(y + HEIGHT), this.frame.clientHeight);
    this.behaviour.translateBy(select(this.frame), dx / now.k, dy / now.k);
  }

  /** Keeps a box where it is on the screen when the layout moves it. */
  follow(before: Box, after: Box): void {
    this.behaviour.translateBy(select(this.frame), before.x - after.x, before.y - after.y);
  }

  private scale(factor: number): void {
    this.behaviour.scaleBy(select(this.frame), factor);
  }
}
