import type { ShownRow } from "../panel/messages";
import { axiomLink } from "./axioms";
import { fill, html } from "./dom";
import { send } from "./host";

/** The columns of figures. A narrow panel has no room for them, and hides all but the first. */
const FIGURES = {
  confidence: ["Confidence", "How sure the author of the mapping is"],
  frequency: ["Faults", "In how many justifications of faults it occurs"],
  impact: ["Loses", "How many entailments would go with it"],
  usage: ["Uses", "How much the rest of the ontology uses its entities"],
} as const;
const SWITCHES = {
  keep: ["Keep", "The plan must not change it"],
  remove: ["Remove", "The plan must remove it"],
} as const;

type Figure = keyof typeof FIGURES;

/** The suspect axioms, each with the switches that keep or remove it. */
export class RankingTable {
  readonly element = html("div", { class: "ranking" });

  private rows = new Map<string, HTMLElement>();
  private planned = new Set<string>();

  show(rows: ShownRow[]): void {
    const figures = (Object.keys(FIGURES) as Figure[]).filter((figure) =>
      rows.some((row) => typeof row[figure] === "number"),
    );
    this.rows = new Map(rows.map((row) => [row.axiom.id, tableRow(row, figures)]));
    const heading = ([name, title]: readonly [string, string], kind?: string) =>
      html("th", { scope: "col", title, class: kind }, name);
    const head = html(
      "tr",
      {},
      html("th", { scope: "col" }, "Axiom, the likeliest mistake first"),
      ...figures.map((figure) => heading(FIGURES[figure], figure)),
      heading(SWITCHES.keep),
      heading(SWITCHES.remove),
    );
    const body = html("tbody", {}, ...this.rows.values());
    fill(this.element, rows.length > 0 && html("table", {}, html("thead", {}, head), body));
    this.markPlanned([...this.planned]);
  }

  markPlanned(ids: string[]): void {
    this.planned = new Set(ids);
    this.rows.forEach((row, id) => row.classList.toggle("planned", this.planned.has(id)));
  }
}

function tableRow(row: ShownRow, figures: Figure[]): HTMLElement {
  const { axiom, reason, editable, lost = [] } = row;
  const switches = (["keep", "remove"] as const).map((choice) => {
    const box = html("input", {
      type: "checkbox",
      role: "switch",
      class: choice,
      checked: choice === (editable ? row.choice : "keep"),
      disabled: !editable,
      title: editable ? undefined : "Its file is read-only or protected",
      "aria-label": `${SWITCHES[choice][0]} ${axiom.text}`,
      "data-key": `${choice} ${axiom.id}`,
    });
    box.addEventListener("change", () => {
      switches.filter((other) => other !== box).forEach((other) => (other.checked = false));
      send({ type: "choose", id: axiom.id, choice: box.checked ? choice : undefined });
    });
    return box;
  });
  const cell = (figure: Figure) =>
    html(
      "td",
      { class: figure, title: figure === "impact" && lost.join("\n") },
      row[figure]?.toLocaleString("en"),
    );
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, axiomLink(reason ? { ...axiom, note: reason } : axiom)),
    ...figures.map(cell),
    ...switches.map((box) => html("td", {}, box)),
  );
}
