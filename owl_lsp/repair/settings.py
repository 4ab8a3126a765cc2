"""What is known beside the axioms: weights, tests, history, and what may be changed."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.repair.ranking.descriptions import Description
from owl_lsp.repair.ranking.told_hierarchy import ToldHierarchy


class History(NamedTuple):
    """How the ontology differs from its baseline.

    Invariant: the new axioms are in the ontology, and the removed ones are not.
    """

    name: str = ""
    """It reads well after "since"."""
    state: str = ""
    """The same as a noun, such as "HEAD" or "the earlier text"."""
    new: Collection[LogicalAxiom] = ()
    removed: Collection[LogicalAxiom] = ()
    was_clean: bool = False
    """Whether the baseline is known to have had no fault."""


@dataclass(frozen=True)
class RepairSettings:
    """The user's situation. Invariant: no axiom is both to be kept and to be removed."""

    weights: Mapping[str, float] = field(default_factory=dict)
    """For `frequency`, `impact`, `usage` and `tests`. Each is 1 unless given."""
    axiom_type_weights: Mapping[str, float] = field(default_factory=dict)
    """Factors on the cost of a change, by the axiom's keyword in functional syntax."""
    keep: Callable[[LogicalAxiom], bool] = lambda _: False
    remove: Collection[LogicalAxiom] = ()
    """Every plan removes these, and quick fixes prefer to."""
    entailed: Collection[LogicalAxiom] = ()
    not_entailed: Collection[LogicalAxiom] = ()
    rejected: Collection[LogicalAxiom] = ()
    """Entailments that every plan must end, whatever its scope."""
    confidence: Callable[[LogicalAxiom], float | None] = lambda _: None
    mappings: Collection[LogicalAxiom] = ()
    """The correspondences of a network, which can only be removed or lose a direction."""
    history: History = field(default_factory=History)
    is_upstream: Callable[[LogicalAxiom], bool] = lambda _: False
    can_write: Callable[[Change], bool] = lambda _: True
    """Whether the files that state the old axiom can express the new ones."""
    describe: Callable[[Entity], Description] = lambda _: Description()
    hierarchy: ToldHierarchy | None = None
    """If the caller keeps one across edits. It spares indexing the ontology."""

    def weight(self, measure: str) -> float:
        return self.weights.get(measure, 1.0)
