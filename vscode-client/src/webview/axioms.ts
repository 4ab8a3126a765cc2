import type { Axiom, Location } from "../protocol";
import { count, fileName } from "../wording";
import { type Child, button, html } from "./dom";
import { send } from "./host";

/** Quoted labels and literals are matched whole, so that no word in them passes for a keyword. */
const TOKEN = /('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^\s(){}[\],]+)/;
const KEYWORD = new RegExp(
  "^(?:Sub(?:Class|Property)Of|SubPropertyChain|EquivalentTo|Disjoint(?:With|UnionOf)|Domain|Range|" +
    "(?:Equivalent|Disjoint)(?:Classes|Properties)|InverseOf|HasKey|Types?|SameAs|DifferentFrom|" +
    "(?:Inverse)?Functional|Transitive|Reflexive|Irreflexive|Symmetric|Asymmetric|" +
    "some|only|value|min|max|exactly|Self|and|or|not|inverse|o):?$",
);

/** An axiom with its place. Clicking it selects the part of the statement that matters. */
export function axiomLink(axiom: Axiom): HTMLElement {
  const parts = axiom.segments.map(({ text, struck }) =>
    struck ? html("s", { title: "This part plays no role" }, text) : highlighted(text),
  );
  const content = [
    html("code", {}, ...parts),
    axiom.isNew && html("span", { class: "new", title: "It is new since the baseline" }, "new"),
    axiom.note && html("span", { class: "note" }, axiom.note),
  ];
  return placed(content, axiom.guilty ?? axiom.location);
}

/** A row that leads to its place in a file, if it has one. */
export function placed(content: Child[], location: Location | null): HTMLElement {
  if (!location) {
    return html("div", { class: "axiom" }, ...content);
  }
  const place = `${fileName(location.uri)}:${location.range.start.line + 1}`;
  const reveal = () => send({ type: "reveal", location });
  return button({ class: "axiom" }, reveal, ...content, html("span", { class: "place" }, place));
}

/** An entry of a list, with a button that asks why the axiom holds, or why it held `before`. */
export function explainable(
  content: Child[],
  location: Location | null,
  axiom: string,
  before: boolean,
): HTMLElement {
  const title = before ? "Explain why it held before" : "Explain why it holds";
  const why = button({ class: "link", title }, () => send({ type: "why", axiom, before }), "Why?");
  return html("li", {}, placed(content, location), why);
}

export function axiomList(axioms: Axiom[]): HTMLElement {
  const items = axioms.map((axiom) => {
    const item = html("li", {}, axiomLink(axiom));
    item.style.setProperty("--depth", String(Math.min(axiom.depth, 12)));
    return item;
  });
  return html("ul", { class: "axioms" }, ...items);
}

export function highlighted(text: string): HTMLElement {
  const token = (part: string) =>
    KEYWORD.test(part) ? html("span", { class: "keyword" }, part) : part;
  return html("span", {}, ...text.split(TOKEN).map(token));
}

export function lostEntailments(lost: string[]): Child {
  const items = lost.map((text) => html("li", {}, html("code", {}, highlighted(text))));
  const summary = html("summary", {}, `Loses ${count(lost.length, "entailment")}`);
  return lost.length > 0 && html("details", {}, summary, html("ul", {}, ...items));
}
