"""The results of the `owl/` requests, as docs/protocol.md gives them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import cast

from owl_lsp.ide.diagnostics.report import Summary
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
from owl_lsp.model.expressions import Entity
from owl_lsp.server.documents import OpenDocument
from owl_lsp.server.protocol import lsp, owl
from owl_lsp.server.protocol.to_lsp import KIND_IDS, ToLsp
from owl_lsp.syntax.source import Location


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
            if summary.is_partly_read:
                status["summary"]["partlyRead"] = True
        return status

    def graph(self, graph: Graph) -> owl.Graph:
        return {"total": graph.total, "nodes": list(map(self._node, graph.nodes))}

    def justification(self, explanation: Explanation) -> owl.Justification:
        clash, steps, lemmas = explanation.clash, explanation.steps, explanation.lemmas
        return {"clash": printable(clash), "lemmas": _texts(lemmas), "axioms": self._axioms(steps)}

    def outcome(self, outcome: Outcome, justifications: list[owl.Justification]) -> owl.Outcome:
        return {
            "heading": printable(outcome.heading),
            "entailed": outcome.entailed,
            "complete": outcome.complete,
            "reason": outcome.reason,
            "justifications": justifications,
            "order": list(outcome.order),
            "suggestions": self._axioms(outcome.suggestions),
        }

    def repair_row(self, row: RepairRow) -> owl.Row:
        return {
            "axiom": self._axiom(row.axiom),
            "frequency": row.frequency,
            "impact": row.impact,
            "usage": row.usage,
            "rank": row.rank,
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
            "diff": diff,
            "edit": self._to_lsp.workspace_edit(plan.edits),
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
        }

    def _location(self, location: Location | None) -> lsp.Location | None:
        return self._to_lsp.location(location) if location else None


def kind_of(entity: Entity) -> owl.Kind:
    """Only for a class or a property."""
    return cast(owl.Kind, KIND_IDS[type(entity)])


def _id(entity: Entity) -> str:
    return f"{KIND_IDS[type(entity)]} {entity.iri}"


def _texts(texts: Iterable[str]) -> list[str]:
    return list(map(printable, texts))
