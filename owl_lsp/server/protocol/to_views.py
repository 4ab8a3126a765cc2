"""The results of the `owl/` requests, as docs/protocol.md gives them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, cast

from owl_lsp.ide.diagnostics.report import Summary, Verdict
from owl_lsp.ide.inferences.views import Cause, DiffEntry, DiffView, HierarchyNode, Level, QueryView
from owl_lsp.ide.presentation.markup import printable
from owl_lsp.ide.presentation.views import (
    AxiomView,
    Explanation,
    Graph,
    GraphNode,
    Outcome,
    PlanView,
    RepairRow,
)
from owl_lsp.ide.presentation.why_not import WhyNot
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.server.documents import OpenDocument
from owl_lsp.server.protocol import lsp, owl
from owl_lsp.server.protocol.to_lsp import KIND_IDS, ToLsp
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.term_text import render
from owl_lsp.syntax.source import Location
from owl_lsp.workspace.baseline import LAST_CLEAN_STATE

if TYPE_CHECKING:
    from owl_lsp.ide.repairs.questions import QuestionView

MOST_CAUSES = 200
_MOST_ENTRIES = 1000
_FEWEST_ENTRIES = 10


class ToViews:
    """Converts plain data to the results of the `owl/` requests.

    It holds positions, so it serves only until the next update.
    """

    def __init__(self, to_lsp: ToLsp) -> None:
        self._to_lsp = to_lsp

    @staticmethod
    def status(document: OpenDocument, state: owl.State, summary: Summary | None) -> owl.Status:
        status: owl.Status = {
            "uri": document.editor_uri,
            "version": document.version,
            "state": state,
        }
        if summary:
            status["summary"] = {
                "verdict": summary.verdict.value,
                "roots": summary.roots,
                "derived": summary.derived,
                "text": summary.text,
            }
            if summary.verdict is Verdict.COHERENT and not summary.is_all_clear:
                status["summary"]["qualified"] = True
            if summary.is_estimate:
                status["summary"]["estimate"] = True
            if summary.is_partly_read:
                status["summary"]["partlyRead"] = True
        return status

    def graph(self, graph: Graph) -> owl.Graph:
        return {"total": graph.total, "nodes": list(map(self._node, graph.nodes))}

    def justification(self, explanation: Explanation) -> owl.Justification:
        clash, steps, lemmas = explanation.clash, explanation.steps, explanation.lemmas
        result: owl.Justification = {
            "clash": printable(clash),
            "lemmas": _texts(lemmas),
            "axioms": self._axioms(steps),
        }
        if explanation.proof:
            result["proof"] = [
                {
                    "sentence": printable(step.sentence),
                    "reason": printable(step.reason),
                    "axiom": self._axiom(step.axiom),
                    "premises": list(step.premises),
                    "stated": step.is_stated,
                    "open": step.is_open,
                }
                for step in explanation.proof.steps
            ]
        return result

    def outcome(self, outcome: Outcome, justifications: list[owl.Justification]) -> owl.Outcome:
        return {
            "heading": printable(outcome.heading),
            "entailed": outcome.entailed,
            "complete": outcome.complete,
            "reason": outcome.reason,
            "justifications": justifications,
            "order": list(outcome.order),
            "suggestions": self._axioms(outcome.suggestions),
            "whyNot": self._why_not(outcome.why_not) if outcome.why_not else None,
        }

    def repair_row(self, row: RepairRow, confidence: float | None) -> owl.Row:
        return {
            "axiom": self._axiom(row.axiom),
            "frequency": row.frequency,
            "impact": row.impact,
            "usage": row.usage,
            "rank": row.rank,
            "reason": printable(row.reason),
            "confidence": confidence,
            "editable": row.editable,
            "lost": _texts(row.lost),
        }

    def plan(self, plan: PlanView, diff: str) -> owl.Plan:
        return {
            "repairs": plan.repairs,
            "optimal": plan.optimal,
            "summary": printable(plan.summary),
            "changes": [
                {
                    "title": printable(change.title),
                    "old": self._axiom(change.old),
                    "new": self._axioms(change.new),
                    "lost": _texts(change.lost),
                }
                for change in plan.changes
            ],
            "lost": _texts(plan.lost),
            "blockedBy": self._axioms(plan.blocked_by),
            "upstreamReport": plan.upstream_report,
            "diff": diff,
            "edit": self._to_lsp.workspace_edit(plan.edits),
        }

    def question(self, view: QuestionView) -> owl.YesOrNo:
        return {
            "id": axiom_id(view.axiom),
            "text": printable(view.text),
            "statement": printable(view.statement),
            "location": self._location(view.location),
        }

    def diff(self, diff: DiffView) -> owl.Diff:
        """Long lists are cut, the more so the more causes there are."""
        causes = diff.causes[:MOST_CAUSES]
        most = max(_FEWEST_ENTRIES, _MOST_ENTRIES // max(1, len(causes)))
        return {
            "since": since_of(diff),
            "causes": [self._cause(each, most) for each in causes],
            "total": len(diff.causes),
            "complete": diff.complete,
            "reason": printable(diff.reason),
        }

    def level(self, level: Level) -> owl.Level:
        return {
            "nodes": list(map(self.hierarchy_node, level.nodes)),
            "total": level.total,
            "complete": level.complete,
            "reason": printable(level.reason),
        }

    def hierarchy_node(self, node: HierarchyNode) -> owl.HierarchyNode:
        return {
            "iri": node.entity.iri,
            "kind": kind_of(node.entity),
            "name": printable(node.name),
            "location": self._location(node.location),
            "children": node.child_count,
            "inferred": node.is_inferred,
            "unsatisfiable": node.is_unsatisfiable,
            "undecided": node.is_undecided,
            "equivalents": _texts(node.equivalents),
        }

    def query(self, view: QueryView) -> owl.QueryResult:
        return {
            "answers": [
                {
                    "id": axiom_id(each.axiom),
                    "iri": each.entity.iri,
                    "name": printable(each.name),
                    "location": self._location(each.location),
                }
                for each in view.answers
            ],
            "total": view.total,
            "complete": view.complete,
            "reason": printable(view.reason),
        }

    def _why_not(self, view: WhyNot) -> owl.WhyNot:
        contrary: owl.Contrary | None = None
        if view.contrary:
            contrary = {
                **self.justification(view.contrary),
                "heading": printable(view.contrary.heading),
            }
        return {
            "contrary": contrary,
            "introduction": printable(view.introduction),
            "definition": self._location(view.definition),
            "conditions": [
                {"text": printable(text), "met": is_met, "depth": depth}
                for text, is_met, depth in view.conditions
            ],
            "causes": _texts(view.causes),
            "counterexample": [
                {"text": printable(text), "depth": depth} for text, depth in view.counterexample
            ],
            "additions": self._axioms(view.additions),
            "fixes": [
                {"title": printable(each.title), "edit": self._to_lsp.workspace_edit(each.edits)}
                for each in view.fixes
            ],
        }

    def _cause(self, cause: Cause, most: int) -> owl.Cause:
        gained, lost = cause.gained[:most], cause.lost[:most]
        return {
            "id": cause_id(cause),
            "added": self._axiom(cause.added) if cause.added else None,
            "removed": self._axiom(cause.removed) if cause.removed else None,
            "title": cause.title,
            "effect": printable(cause.effect),
            "gained": list(map(self._entry, gained)),
            "lost": list(map(self._entry, lost)),
            "unlisted": len(cause.gained) + len(cause.lost) - len(gained) - len(lost),
        }

    def _entry(self, entry: DiffEntry) -> owl.DiffEntry:
        return {
            "id": axiom_id(entry.axiom),
            "text": printable(entry.text),
            "location": self._location(entry.location),
            "stated": entry.is_stated,
            "followers": entry.followers,
        }

    def _node(self, node: GraphNode) -> owl.GraphNode:
        links = dict(zip(node.parents, node.links, strict=False))
        return {
            "id": _id(node.entity),
            "iri": node.entity.iri,
            "kind": kind_of(node.entity),
            "name": printable(node.name),
            "location": self._location(node.location),
            "status": node.status.value,
            "dependants": node.dependants,
            "fault": node.fault,
            "faultTitle": printable(node.fault_title),
            "roots": list(map(_id, node.roots)),
            "parents": [{"id": _id(p), "axioms": _texts(links.get(p, ()))} for p in node.parents],
        }

    def _axioms(self, views: Iterable[AxiomView]) -> list[owl.Axiom]:
        return list(map(self._axiom, views))

    def _axiom(self, view: AxiomView) -> owl.Axiom:
        return {
            "id": view.functional,
            "text": printable(view.text),
            "segments": [{"text": printable(run.text), "struck": run.struck} for run in view.runs],
            "location": self._location(view.location),
            "guilty": self._location(view.guilty),
            "depth": view.depth,
            "isNew": view.is_new,
            "note": printable(view.note),
        }

    def _location(self, location: Location | None) -> lsp.Location | None:
        return self._to_lsp.location(location) if location else None


def axiom_id(axiom: LogicalAxiom) -> str:
    return render(axiom, Format.FUNCTIONAL)


def since_of(diff: DiffView) -> str:
    """The diff is never against a later clean state, so that name stands for the opened text."""
    return "the file was opened" if diff.since == LAST_CLEAN_STATE else printable(diff.since)


def cause_id(cause: Cause) -> str:
    changed = cause.added or cause.removed
    return changed.functional if changed else ""


def kind_of(entity: Entity) -> owl.Kind:
    """Only for a class or a property."""
    return cast(owl.Kind, KIND_IDS[type(entity)])


def _id(entity: Entity) -> str:
    return f"{KIND_IDS[type(entity)]} {entity.iri}"


def _texts(texts: Iterable[str]) -> list[str]:
    return list(map(printable, texts))
