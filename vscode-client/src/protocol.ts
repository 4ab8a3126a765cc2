/** What the server adds to LSP, as docs/protocol.md describes it. */
import type { Location, WorkspaceEdit } from "vscode-languageclient";

export type { Location };

export interface Requests {
  "owl/graph": { params: { uri: string }; result: Graph };
  "owl/explain": { params: Question & { token: number; precise: boolean }; result: Outcome };
  "owl/repairTable": { params: Subject; result: { rows: Row[] } };
  "owl/plan": { params: Subject & { keep: string[]; remove: string[] }; result: Plan };
  "owl/convert": { params: { uri: string }; result: { text: string; languageId: string } };
  "owl/fetchImports": {
    params: { uri: string };
    result: { imports: { iri: string; error: string | null }[] };
  };
}

export interface Entity {
  iri: string;
  kind?: "class" | "object-property" | "data-property";
}

export type Scope = "roots" | "everything";

export type Subject = { uri: string } & (Entity | { scope: Scope });

/** With neither an entity nor an axiom, it asks why the ontology is inconsistent. */
export type Question = { uri: string } | ({ uri: string } & (Entity | { axiom: string }));

export type Verdict = "working" | "coherent" | "incoherent" | "inconsistent" | "undecided";

export interface Status {
  uri: string;
  version: number;
  state: "working" | "done" | "partial";
  summary?: { verdict: Verdict; roots: number; derived: number; text: string; partlyRead?: true };
}

export interface Axiom {
  id: string;
  text: string;
  segments: { text: string; struck: boolean }[];
  location: Location | null;
  guilty: Location | null;
  depth: number;
}

export interface Graph {
  total: number;
  nodes: GraphNode[];
}

export interface GraphNode extends Entity {
  id: string;
  name: string;
  location: Location | null;
  status: "root" | "partially-derived" | "derived";
  dependants: number;
  roots: string[];
  parents: { id: string; axioms: string[] }[];
}

export interface Justification {
  clash: string;
  lemmas: string[];
  axioms: Axiom[];
}

export interface Outcome {
  heading: string;
  entailed: boolean | null;
  complete: boolean;
  reason: string;
  order: number[];
  suggestions: Axiom[];
}

export interface Row {
  axiom: Axiom;
  frequency: number;
  impact: number;
  usage: number;
  rank: number;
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
  diff: string;
  edit: WorkspaceEdit;
}
