/** What the extension and the page in its panel tell each other. */
import type { Graph, Justification, Location, Outcome, Plan, Row, Scope } from "../protocol";

export type Tab = "justifications" | "graph" | "repair";
export type Choice = "keep" | "remove";
export type RepairScope = Scope | "entity";

export interface RepairTable {
  rows: Row[];
  choices: Record<string, Choice | undefined>;
  scope: RepairScope;
  /** The name of the entity that the panel is about. */
  entity?: string;
}

export type ToPage =
  | { type: "loading"; tab: Tab; file: string; isRefresh: boolean }
  | { type: "notice"; text: string; isError: boolean }
  | { type: "explaining"; heading: string; precise: boolean }
  | { type: "justification"; justification: Justification }
  | { type: "explained"; outcome?: Outcome }
  | { type: "graph"; graph: Graph; selected?: string }
  | { type: "table"; table: RepairTable }
  | { type: "plan"; plan?: Omit<Plan, "edit"> };

export type FromPage =
  | { type: "ready" }
  | { type: "open"; tab: Tab }
  | { type: "select"; id: string; tab?: Tab }
  | { type: "reveal"; location: Location }
  | { type: "stop" }
  | { type: "precise"; precise: boolean }
  | { type: "scope"; scope: RepairScope }
  | { type: "choose"; id: string; choice?: Choice }
  | { type: "apply" };
