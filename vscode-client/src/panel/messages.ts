/** What the extension and the page in its panel tell each other. */
import type {
  Ask,
  Diff,
  Graph,
  Justification,
  Location,
  Outcome,
  Plan,
  QueryCompletion,
  QueryResult,
  Question,
  Row,
  Scope,
  Subject,
  YesOrNo,
} from "../protocol";

export type Tab = "justifications" | "graph" | "repair" | "changes" | "query";
export type Choice = "keep" | "remove";
export type RepairScope = Scope | "entity";

/** An axiom that the plan changes has a row even if the server's table lacks it, without figures. */
export type ShownRow = Pick<Row, "axiom" | "editable"> & Partial<Row> & { choice?: Choice };

export interface AnsweredQuestion {
  question: YesOrNo;
  /** Undefined if the user does not know. */
  holds?: boolean;
}

export interface Questions {
  answered: AnsweredQuestion[];
  /** Undefined while it is looked for, and null if there is nothing left to ask. */
  next?: YesOrNo | null;
  reason?: string;
}

export interface Query {
  expression: string;
  ask: Ask;
  direct: boolean;
}

/** What a command, a lens or a link wants the panel to be about. */
export type Topic = Question &
  Subject & { before?: boolean; cause?: string; query?: Partial<Query> };

/** Enough to show the same again. */
export type PanelState = Topic & { tab: Tab };

export type ToPage =
  | { type: "loading"; state: PanelState; isRefresh: boolean }
  | { type: "state"; state: PanelState }
  | { type: "notice"; text: string; isError: boolean }
  | { type: "explaining"; heading: string; precise: boolean; isOfBaseline: boolean; limit: number }
  | { type: "justification"; justification: Justification }
  | { type: "explained"; outcome: Outcome }
  | { type: "graph"; graph: Graph; selected?: string }
  | { type: "repairing"; scope: RepairScope; entity?: string }
  | { type: "rows"; rows: ShownRow[] }
  | { type: "activity"; text?: string }
  | { type: "plan"; plan?: Omit<Plan, "edit"> }
  | { type: "questions"; questions: Questions }
  | { type: "changes"; diff: Diff; selected?: string }
  | { type: "queryBox"; query: Query }
  | { type: "queryResult"; query: Query; result: QueryResult | string }
  | { type: "completions"; before: string; items: QueryCompletion[] };

export type FromRepairView =
  | { type: "scope"; scope: RepairScope }
  | { type: "choose"; id: string; choice?: Choice }
  | { type: "stopPlanning" }
  | { type: "apply" }
  | { type: "copyReport" }
  | { type: "askMe" }
  | { type: "answer"; question: YesOrNo; holds?: boolean }
  | { type: "takeBack"; id: string }
  | { type: "saveAnswers" };

export type FromPage =
  | { type: "ready" }
  | { type: "open"; tab: Tab }
  | { type: "select"; id: string; tab?: Tab }
  | { type: "reveal"; location: Location }
  | { type: "stop" }
  | { type: "findMore" }
  | { type: "applyFix"; index: number }
  | { type: "precise"; precise: boolean }
  | { type: "why"; axiom: string; before: boolean }
  | { type: "query"; query: Query }
  | { type: "complete"; before: string; after: string }
  | FromRepairView;
