"""What a mapping file says, and the axiom that it means for each kind of entity."""

from __future__ import annotations

import math
from collections.abc import Callable
from enum import Enum
from typing import Any, Protocol

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model import axioms
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Class, DataProperty, Entity, NamedIndividual, ObjectProperty
from owl_lsp.syntax.source import Span

Kind = type[Entity]


class Relation(Enum):
    """How the first entity stands to the second."""

    EQUIVALENT = "="
    NARROWER = "<"
    BROADER = ">"
    DISJOINT = "%"


class Statement(Protocol):
    """A row or a cell. Spans are worked out on demand."""

    @property
    def span(self) -> Span: ...

    def name_span(self, side: int) -> Span:
        """Where the first (0) or the second (1) entity is named."""


class Correspondence(NamedTuple):
    """One mapping between two IRIs.

    Its axiom depends on the kinds that the ontologies give them.
    """

    first: str
    second: str
    relation: Relation
    confidence: float
    statement: Statement
    kinds: tuple[Kind, ...] = ()
    """The kinds that the file itself allows, as `owl:equivalentClass` does; empty for any."""


KINDS: tuple[Kind, ...] = (Class, ObjectProperty, DataProperty, NamedIndividual)
"""The kinds that can be mapped. Of those that two punned names share, the first is taken."""


def axiom_for(first: Entity, relation: Relation, second: Entity) -> LogicalAxiom | None:
    """None for a subsumption between individuals, which OWL cannot say."""
    equivalence, subsumption, disjointness = _AXIOMS[type(first)]
    if relation is Relation.EQUIVALENT:
        return equivalence((first, second))
    if relation is Relation.DISJOINT:
        return disjointness((first, second))
    if subsumption is None:
        return None
    is_narrower = relation is Relation.NARROWER
    return subsumption(first, second) if is_narrower else subsumption(second, first)


def parse_measure(text: str) -> float | None:
    """Any finite number, since some matchers and learners do not scale theirs to 1."""
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


_Nary = Callable[[Any], LogicalAxiom]
_AXIOMS: dict[Kind, tuple[_Nary, Callable[[Any, Any], LogicalAxiom] | None, _Nary]] = {
    Class: (axioms.EquivalentClasses, axioms.SubClassOf, axioms.DisjointClasses),
    ObjectProperty: (
        axioms.EquivalentObjectProperties,
        axioms.SubObjectPropertyOf,
        axioms.DisjointObjectProperties,
    ),
    DataProperty: (
        axioms.EquivalentDataProperties,
        axioms.SubDataPropertyOf,
        axioms.DisjointDataProperties,
    ),
    NamedIndividual: (axioms.SameIndividual, None, axioms.DifferentIndividuals),
}
