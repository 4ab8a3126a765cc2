import type { Axiom } from "../protocol";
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
  const text = html("code", {}, ...parts);
  const location = axiom.guilty ?? axiom.location;
  if (!location) {
    return html("div", { class: "axiom" }, text);
  }
  const place = `${fileName(location.uri)}:${location.range.start.line + 1}`;
  const reveal = () => send({ type: "reveal", location });
  return button({ class: "axiom" }, reveal, text, html("span", { class: "place" }, place));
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
