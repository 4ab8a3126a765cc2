"""What the user says about repairs: weights, tests, and what may be changed."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.repair.ranking.told_hierarchy import ToldHierarchy


@dataclass(frozen=True)
class RepairSettings:
    weights: Mapping[str, float] = field(default_factory=dict)
    """For `frequency`, `impact`, `usage` and `tests`. Each is 1 unless given."""
    axiom_type_weights: Mapping[str, float] = field(default_factory=dict)
    """Factors on the cost of a change, by the axiom's keyword in functional syntax."""
    keep: Callable[[LogicalAxiom], bool] = lambda _: False
    remove: Collection[LogicalAxiom] = ()
    """Every plan removes these, and quick fixes prefer to."""
    entailed: Collection[LogicalAxiom] = ()
    not_entailed: Collection[LogicalAxiom] = ()
    confidence: Callable[[LogicalAxiom], float | None] = lambda _: None
    mappings: Collection[LogicalAxiom] = ()
    """The correspondences of a network, which can only be removed or lose a direction."""
    hierarchy: ToldHierarchy | None = None
    """If the caller keeps one across edits. It spares indexing the ontology."""

    def weight(self, measure: str) -> float:
        return self.weights.get(measure, 1.0)
