import type { WhyNot } from "../protocol";
import { axiomList, highlighted, placed } from "./axioms";
import { type Child, button, html } from "./dom";
import { send } from "./host";

/** Why an axiom does not follow: what is missing, a counterexample, and what would help. */
export function whyNotCards(whyNot: WhyNot): Child[] {
  const { introduction, definition, conditions, causes, counterexample, additions, fixes } = whyNot;
  const missing = [
    introduction && placed([`${introduction}${conditions.length ? ":" : "."}`], definition),
    conditions.length > 0 && html("ul", { class: "axioms" }, ...conditions.map(condition)),
    ...causes.map((cause) => html("p", {}, cause)),
  ];
  const example = counterexample.map(({ text, depth }) => indented(depth, text));
  const offers = fixes.map(({ title }, index) =>
    html(
      "li",
      {},
      title,
      button({}, () => send({ type: "applyFix", index }), "Apply"),
    ),
  );
  return [
    missing.some(Boolean) && card("What is missing", ...missing),
    example.length > 0 &&
      card("The axioms allow this counterexample", html("ul", { class: "axioms" }, ...example)),
    additions.length > 0 && card("Adding all of these would make it hold", axiomList(additions)),
    offers.length > 0 &&
      card("Each of these would make it hold", html("ul", { class: "entries fixes" }, ...offers)),
  ];
}

function condition({ text, met, depth }: WhyNot["conditions"][number]): HTMLElement {
  const word = met === null ? "undecided" : met ? "met" : "not met";
  const mark = html("span", { class: met ? "mark met" : "mark" }, word);
  return indented(depth, mark, highlighted(text));
}

function indented(depth: number, ...content: Child[]): HTMLElement {
  const item = html("li", {}, html("div", { class: "axiom" }, ...content));
  item.style.setProperty("--depth", String(depth));
  return item;
}

function card(title: string, ...content: Child[]): HTMLElement {
  return html("section", { class: "card" }, html("h2", {}, title), ...content);
}
