/**
 * What the server adds to LSP, as docs/protocol.md describes it.
 *
 * tests/server/protocol/test_types.py reads this file and holds it equal to the server's types.
 */
import type { Location, Position, WorkspaceEdit } from "vscode-languageclient";

export type { Location };

export interface Requests {
  "owl/graph": { params: { uri: string; limit?: number }; result: Graph };
  "owl/explain": { params: ExplainParams; result: Outcome };
  "owl/repairTable": { params: Subject; result: { rows: Row[] } };
  "owl/plan": { params: PlanParams; result: Plan };
  "owl/question": { params: PlanParams; result: { question: YesOrNo | null; reason: string } };
  "owl/saveAnswers": {
    params: { uri: string; answers: Answer[] };
    result: { edit: WorkspaceEdit };
  };
  "owl/diff": { params: { uri: string }; result: Diff };
  "owl/hierarchy": { params: HierarchyParams; result: Level };
  "owl/hierarchyPath": { params: PathParams; result: { nodes: HierarchyNode[] } };
  "owl/search": {
    params: { uri: string; text: string };
    result: { matches: { iri: string; kind: Kind; name: string }[] };
  };
  "owl/query": { params: QueryParams; result: QueryResult };
  "owl/completeQuery": {
    params: { uri: string; before: string; after: string };
    result: { items: QueryCompletion[] };
  };
  "owl/termAt": { params: AtTerm; result: { name: string | null } };
  "owl/newTerm": { params: NewTermParams; result: NewTerm };
  "owl/obsolete": { params: ObsoleteParams; result: Obsoletion };
  "owl/convert": {
    params: { uri: string; syntax?: "functional" | "manchester" };
    result: { text: string; languageId: string };
  };
  "owl/fetchImports": {
    params: { uri: string };
    result: { imports: { iri: string; error: string | null }[] };
  };
}

export interface Notifications {
  "owl/stop": { uri: string };
  "owl/status": Status;
  "owl/justification": { token: number | string; justification: Justification };
}

export type Kind = "class" | "object-property" | "data-property";
export type Scope = "roots" | "everything";
export type Ask = "subclasses" | "superclasses" | "equivalents" | "instances";
export type Verdict = "working" | "coherent" | "incoherent" | "inconsistent" | "undecided";

export interface Entity {
  iri: string;
  kind?: Kind;
}

export interface AboutEntity {
  uri: string;
  iri?: string;
  kind?: Kind;
}

/** It has an entity or a scope. */
export interface Subject extends AboutEntity {
  scope?: Scope;
}

/** With neither an entity nor an axiom, it asks why the ontology is inconsistent. */
export interface Question extends AboutEntity {
  axiom?: string;
}

export interface ExplainParams extends Question {
  token?: number | string;
  limit?: number;
  precise?: boolean;
  before?: boolean;
  proof?: boolean;
}

export interface PlanParams extends Subject {
  keep?: string[];
  remove?: string[];
  answers?: Answer[];
}

export interface Status {
  uri: string;
  version: number;
  state: "working" | "done" | "partial";
  summary?: Summary;
}

export interface Summary {
  verdict: Verdict;
  roots: number;
  derived: number;
  text: string;
  qualified?: boolean;
  estimate?: boolean;
  partlyRead?: boolean;
}

export interface Axiom {
  id: string;
  text: string;
  segments: { text: string; struck: boolean }[];
  location: Location | null;
  guilty: Location | null;
  depth: number;
  isNew: boolean;
  note: string;
}

export interface Graph {
  total: number;
  nodes: GraphNode[];
}

export interface GraphNode {
  id: string;
  iri: string;
  kind: Kind;
  name: string;
  location: Location | null;
  status: "root" | "partially-derived" | "derived";
  dependants: number;
  roots: string[];
  parents: { id: string; axioms: string[] }[];
  fault: number;
  faultTitle: string;
}

export interface Justification {
  clash: string;
  lemmas: string[];
  axioms: Axiom[];
  proof?: ProofStep[];
}

export interface ProofStep {
  sentence: string;
  reason: string;
  axiom: Axiom;
  premises: number[];
  stated: boolean;
  open: boolean;
}

export interface Outcome {
  heading: string;
  entailed: boolean | null;
  complete: boolean;
  reason: string;
  justifications: Justification[];
  order: number[];
  suggestions: Axiom[];
  whyNot: WhyNot | null;
}

export interface Contrary extends Justification {
  heading: string;
}

export interface WhyNot {
  contrary: Contrary | null;
  introduction: string;
  definition: Location | null;
  conditions: { text: string; met: boolean | null; depth: number }[];
  causes: string[];
  counterexample: { text: string; depth: number }[];
  additions: Axiom[];
  fixes: { title: string; edit: WorkspaceEdit }[];
}

export interface Row {
  axiom: Axiom;
  frequency: number;
  impact: number;
  usage: number;
  rank: number;
  reason: string;
  confidence: number | null;
  editable: boolean;
  lost: string[];
}

export interface Plan {
  repairs: boolean | null;
  optimal: boolean;
  summary: string;
  changes: { title: string; old: Axiom; new: Axiom[]; lost: string[] }[];
  lost: string[];
  blockedBy: Axiom[];
  upstreamReport: string;
  diff: string;
  edit: WorkspaceEdit;
}

export interface YesOrNo {
  id: string;
  text: string;
  statement: string;
  location: Location | null;
}

export interface Answer {
  id: string;
  holds?: boolean;
}

export interface Completeness {
  complete: boolean;
  reason: string;
}

export interface Diff extends Completeness {
  since: string;
  causes: Cause[];
  total: number;
}

export interface Cause {
  id: string;
  added: Axiom | null;
  removed: Axiom | null;
  title: string;
  effect: string;
  gained: DiffEntry[];
  lost: DiffEntry[];
  unlisted: number;
}

export interface DiffEntry {
  id: string;
  text: string;
  location: Location | null;
  stated: boolean;
  followers: number;
}

export interface HierarchyParams extends AboutEntity {
  inferred?: boolean;
  offset?: number;
  limit?: number;
}

export interface PathParams extends AboutEntity {
  position?: Position;
  inferred?: boolean;
}

export interface Level extends Completeness {
  nodes: HierarchyNode[];
  total: number;
}

export interface HierarchyNode {
  iri: string;
  kind: Kind;
  name: string;
  location: Location | null;
  children: number;
  inferred: boolean;
  unsatisfiable: boolean;
  undecided: boolean;
  equivalents: string[];
}

export interface QueryParams {
  uri: string;
  expression: string;
  ask?: Ask;
  direct?: boolean;
  limit?: number;
}

export interface QueryResult extends Completeness {
  answers: { id: string; iri: string; name: string; location: Location | null }[];
  total: number;
}

export interface QueryCompletion {
  label: string;
  detail: string;
  before: string;
  after: string;
}

export interface AtTerm {
  uri: string;
  position: Position;
}

export interface NewTermParams extends AtTerm {
  label?: string;
  relation?: "child" | "sibling";
  owner?: string;
}

export interface NewTerm {
  edit?: WorkspaceEdit;
  cursor?: Location;
  ranges?: { owner: string; first: number; last: number }[];
}

export interface ObsoleteParams extends AtTerm {
  replacement?: string;
}

export interface Obsoletion {
  title: string;
  notes: string[];
  diff: string;
  edit: WorkspaceEdit;
}
