"""The results of the `owl/` requests, as docs/protocol.md gives them."""

from __future__ import annotations

from collections.abc import Iterable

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
from owl_lsp.server.protocol.connection import Json
from owl_lsp.server.protocol.to_lsp import KIND_IDS, ToLsp
from owl_lsp.syntax.source import Location


class ToViews:
    def __init__(self, to_lsp: ToLsp) -> None:
        self._to_lsp = to_lsp

    def graph(self, graph: Graph) -> Json:
        return {"total": graph.total, "nodes": list(map(self._node, graph.nodes))}

    def justification(self, explanation: Explanation) -> Json:
        clash, steps, lemmas = explanation.clash, explanation.steps, explanation.lemmas
        return {"clash": printable(clash), "lemmas": _texts(lemmas), "axioms": self._axioms(steps)}

    def outcome(self, outcome: Outcome, justifications: list[Json]) -> Json:
        return {
            "heading": printable(outcome.heading),
            "entailed": outcome.entailed,
            "complete": outcome.complete,
            "reason": outcome.reason,
            "justifications": justifications,
            "order": outcome.order,
            "suggestions": self._axioms(outcome.suggestions),
        }

    def repair_row(self, row: RepairRow) -> Json:
        figures = {key: getattr(row, key) for key in ("frequency", "impact", "usage", "rank")}
        axiom, lost = self._axiom(row.axiom), _texts(row.lost)
        return {"axiom": axiom, **figures, "editable": row.editable, "lost": lost}

    def plan(self, plan: PlanView, diff: str) -> Json:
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

    def _node(self, node: GraphNode) -> Json:
        links = dict(zip(node.parents, node.links, strict=False))
        return {
            "id": _id(node.entity),
            "iri": node.entity.iri,
            "kind": KIND_IDS[type(node.entity)],
            "name": printable(node.name),
            "location": self._location(node.location),
            "status": node.status,
            "dependants": node.dependants,
            "roots": list(map(_id, node.roots)),
            "parents": [{"id": _id(p), "axioms": _texts(links.get(p, ()))} for p in node.parents],
        }

    def _axioms(self, views: Iterable[AxiomView]) -> list[Json]:
        return list(map(self._axiom, views))

    def _axiom(self, view: AxiomView) -> Json:
        return {
            "id": view.functional,
            "text": printable(view.text),
            "segments": [{"text": printable(run.text), "struck": run.struck} for run in view.runs],
            "location": self._location(view.location),
            "guilty": self._location(view.guilty),
            "depth": view.depth,
        }

    def _location(self, location: Location | None) -> Json | None:
        return self._to_lsp.location(location) if location else None


def _id(entity: Entity) -> str:
    return f"{KIND_IDS[type(entity)]} {entity.iri}"


def _texts(texts: Iterable[str]) -> list[str]:
    return list(map(printable, texts))
