import type { AnsweredQuestion, Questions } from "../panel/messages";
import type { YesOrNo } from "../protocol";
import { highlighted, placed } from "./axioms";
import { type Child, button, html } from "./dom";
import { send } from "./host";

/** The yes-or-no questions of the repair view: the answers so far, and the next question. */
export function questionsCard({ answered, next, reason }: Questions): Child[] {
  const save = button(
    { class: "secondary end", title: "Adds them to owl-lsp.toml, where every check tests them" },
    () => send({ type: "saveAnswers" }),
    "Save Answers as Tests",
  );
  return [
    html("h2", {}, "Questions", answered.length > 0 && save),
    answered.length > 0 && html("ul", { class: "entries" }, ...answered.map(answerRow)),
    ...(next
      ? asking(next)
      : [html("p", { class: "muted" }, reason || stateOf(next, answered.length))]),
  ];
}

function asking(question: YesOrNo): Child[] {
  const reply = (holds?: boolean) =>
    button(
      { class: holds === undefined && "secondary", "data-key": wordFor(holds) },
      () => send({ type: "answer", question, holds }),
      wordFor(holds),
    );
  return [
    html("p", { class: "question" }, question.text),
    placed([html("code", {}, highlighted(question.statement))], question.location),
    html("div", { class: "toolbar" }, reply(true), reply(false), reply()),
  ];
}

function answerRow({ question, holds }: AnsweredQuestion): HTMLElement {
  return html(
    "li",
    {},
    html("span", {}, `${question.text} `, html("strong", {}, wordFor(holds))),
    button({ class: "link" }, () => send({ type: "takeBack", id: question.id }), "Take back"),
  );
}

function wordFor(holds: boolean | undefined): string {
  return holds === undefined ? "Not Sure" : holds ? "Yes" : "No";
}

function stateOf(next: null | undefined, answers: number): string {
  if (next === undefined) {
    return "Looking for the best question…";
  }
  return answers
    ? "There is nothing more to ask. The plan follows your answers."
    : "There is nothing to ask: no answer would change the plan.";
}
