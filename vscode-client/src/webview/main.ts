/** The page in the panel. It shows what the extension posts, and decides nothing itself. */
import type { Query, ToPage } from "../panel/messages";
import { fileName } from "../wording";
import { changesView } from "./changes";
import { fill, html } from "./dom";
import { GraphView } from "./graph/view";
import { remember, send } from "./host";
import { JustificationsView } from "./justifications";
import { QueryView } from "./query";
import { RepairView } from "./repair";
import { Tabs } from "./tabs";

const tabs = new Tabs();
const file = html("span", { class: "muted file" });
const content = html("main", { id: "content", role: "tabpanel" });
let view: { element: HTMLElement } | undefined;

document.body.append(html("header", {}, tabs.element, file), content);
window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => receive(data));
send({ type: "ready" });

function receive(message: ToPage): void {
  const justifications = view instanceof JustificationsView ? view : undefined;
  const repair = view instanceof RepairView ? view : undefined;
  const query = view instanceof QueryView ? view : undefined;
  switch (message.type) {
    case "loading":
      remember(message.state);
      tabs.select(message.state.tab);
      file.textContent = fileName(message.state.uri);
      repair?.showPlan(undefined);
      if (!message.isRefresh) {
        showNotice("Working…", false);
      }
      content.setAttribute("aria-labelledby", message.state.tab);
      content.setAttribute("aria-busy", "true");
      break;
    case "state":
      remember(message.state);
      break;
    case "notice":
      showNotice(message.text, message.isError);
      break;
    case "explaining":
      show(
        new JustificationsView(
          message.heading,
          message.precise,
          message.isOfBaseline,
          message.limit,
        ),
      );
      break;
    case "justification":
      justifications?.add(message.justification);
      break;
    case "explained":
      justifications?.finish(message.outcome);
      break;
    case "graph":
      show(new GraphView(message.graph, message.selected)).fit();
      break;
    case "repairing":
      content.setAttribute("aria-busy", "false");
      (repair ?? show(new RepairView())).showScope(message.scope, message.entity);
      break;
    case "rows":
      repair?.showRows(message.rows);
      break;
    case "activity":
      repair?.showActivity(message.text);
      break;
    case "plan":
      repair?.showPlan(message.plan);
      break;
    case "questions":
      repair?.showQuestions(message.questions);
      break;
    case "changes":
      show({ element: changesView(message.diff, message.selected) });
      content.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
      break;
    case "queryBox":
      showQueryBox(query, message.query);
      break;
    case "queryResult":
      query?.showResult(message.query, message.result);
      break;
    case "completions":
      query?.suggestions.show(message.before, message.items);
  }
}

/** A box that is already there stays, since the user may be typing in it. */
function showQueryBox(shown: QueryView | undefined, query: Query): void {
  content.setAttribute("aria-busy", "false");
  if (!shown) {
    show(new QueryView(query)).focus();
  }
}

function showNotice(text: string, isError: boolean): void {
  const attributes = isError
    ? { class: "notice warning", role: "alert" }
    : { class: "notice muted" };
  show({ element: html("p", attributes, text) });
}

function show<View extends { element: HTMLElement }>(next: View): View {
  view = next;
  content.setAttribute("aria-busy", "false");
  fill(content, next.element);
  return next;
}
