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
  Row,
  Scope,
  YesOrNo,
} from "../protocol";

export type Tab = "justifications" | "graph" | "repair" | "changes" | "query";
export type Choice = "keep" | "remove";
export type RepairScope = Scope | "entity";

export interface RepairTable {
  rows: Row[];
  choices: Record<string, Choice | undefined>;
  scope: RepairScope;
  /** The name of the entity that the panel is about. */
  entity?: string;
}

export interface AnsweredQuestion {
  question: YesOrNo;
  /** Undefined if the user does not know. */
  holds?: boolean;
}

export interface Questions {
  answered: AnsweredQuestion[];
  /** Undefined while it is looked for, and null if there is nothing left to ask. */
  next?: YesOrNo | null;
}

export interface Query {
  expression: string;
  ask: Ask;
  direct: boolean;
}

export type ToPage =
  | { type: "loading"; tab: Tab; file: string; isRefresh: boolean }
  | { type: "notice"; text: string; isError: boolean }
  | { type: "explaining"; heading: string; precise: boolean; isOfBaseline: boolean }
  | { type: "justification"; justification: Justification }
  | { type: "explained"; outcome?: Outcome }
  | { type: "graph"; graph: Graph; selected?: string }
  | { type: "table"; table: RepairTable }
  | { type: "plan"; plan?: Omit<Plan, "edit"> }
  | { type: "questions"; questions: Questions }
  | { type: "changes"; diff: Diff; selected?: string }
  | { type: "queryBox"; query: Query }
  | { type: "queryResult"; query: Query; result: QueryResult | string }
  | { type: "completions"; before: string; items: QueryCompletion[] };

export type FromRepairView =
  | { type: "scope"; scope: RepairScope }
  | { type: "choose"; id: string; choice?: Choice }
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
  | { type: "precise"; precise: boolean }
  | { type: "why"; axiom: string; before: boolean }
  | { type: "query"; query: Query }
  | { type: "complete"; before: string; after: string }
  | FromRepairView;
