import type { ProofStep } from "../protocol";
import { axiomLink } from "./axioms";
import { html } from "./dom";

/**
 * A proof as a tree: each statement, and below it those that it follows from.
 *
 * Premises are drawn when they are unfolded, since steps are shared and chains can be very long.
 */
export function proofTree(steps: ProofStep[]): HTMLElement {
  const item = (index: number): HTMLElement => {
    const step = steps[index];
    if (!step?.premises.length) {
      return html("li", {}, step && leaf(step));
    }
    const details = html(
      "details",
      { open: step.open },
      html("summary", { title: step.axiom.text }, ...sentence(step)),
    );
    const draw = () => {
      if (details.open && details.childElementCount === 1) {
        details.append(html("ul", {}, ...step.premises.map(item)));
      }
    };
    details.addEventListener("toggle", draw);
    draw();
    return html("li", {}, details);
  };
  return html("ul", { class: "proof" }, item(0));
}

function leaf(step: ProofStep): HTMLElement {
  return html("div", { class: "leaf" }, ...sentence(step), step.stated && axiomLink(step.axiom));
}

function sentence({ sentence, reason }: ProofStep): (HTMLElement | string)[] {
  return [sentence, reason && html("span", { class: "note" }, ` (${reason})`)];
}
