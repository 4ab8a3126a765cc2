import type { Axiom, Cause, Diff, DiffEntry } from "../protocol";
import { count } from "../wording";
import { axiomLink, explainable, highlighted } from "./axioms";
import { type Child, html } from "./dom";

/** With more causes than this, only the chosen or the biggest one is unfolded. */
const MOST_UNFOLDED = 3;

/** The inferences that were gained and lost, under the changed axioms that cause them. */
export function changesView(diff: Diff, selected: string | undefined): HTMLElement {
  const { since, causes, total, complete, reason } = diff;
  const chosen = causes.find(({ id }) => id === selected) ?? causes[0];
  const isOpen = (cause: Cause) => cause === chosen || causes.length <= MOST_UNFOLDED;
  const unlisted = total - causes.length;
  return html(
    "div",
    {},
    html("h1", {}, `Inferences changed since ${since}`),
    reason && html("p", { class: "warning" }, reason),
    !total && complete && !reason && html("p", { class: "muted" }, "No inference has changed."),
    ...causes.map((cause) => card(cause, isOpen(cause), cause.id === selected)),
    unlisted > 0 && notListed(count(unlisted, "smaller change is", "smaller changes are")),
  );
}

function card(cause: Cause, open: boolean, isSelected: boolean): HTMLElement {
  const { added, removed, gained, lost, unlisted } = cause;
  const subject = added && removed ? "This change" : added ? "This new axiom" : "This removal";
  const summary = html(
    "summary",
    {},
    html("strong", {}, `${subject} ${cause.effect}`),
    html("span", { class: "muted" }, ` (${cause.title})`),
  );
  return html(
    "details",
    { class: "card cause", open, "aria-current": isSelected && "true" },
    summary,
    removed && changed(removed, "removed"),
    added && changed(added, "added"),
    ...entries("Lost", lost, true),
    ...entries("Gained", gained, false),
    unlisted > 0 && notListed(count(unlisted, "more is", "more are")),
  );
}

function changed(axiom: Axiom, kind: "added" | "removed"): HTMLElement {
  const sign = html("span", { role: "img", "aria-label": kind }, kind === "added" ? "+" : "−");
  return html(
    "div",
    { class: `changed ${kind}` },
    sign,
    axiomLink({ ...axiom, isNew: false, note: "" }),
  );
}

function entries(title: string, list: DiffEntry[], before: boolean): Child[] {
  const rows = list.map(({ id, text, location, stated, followers }) => {
    const notes = [
      stated && "stated",
      followers > 0 && count(followers, "more follows", "more follow"),
    ];
    const note = html("span", { class: "note" }, notes.filter(Boolean).join(", "));
    return explainable([html("code", {}, highlighted(text)), note], location, id, before);
  });
  return rows.length ? [html("h3", {}, title), html("ul", { class: "entries" }, ...rows)] : [];
}

function notListed(subject: string): HTMLElement {
  return html("p", { class: "muted" }, `${subject} not listed here. owl-lsp diff lists all.`);
}
