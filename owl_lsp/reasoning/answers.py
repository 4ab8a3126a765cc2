"""The questions that engines take and the answers they give."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from owl_lsp.algorithms.inference import Inference
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.model.axioms import LogicalAxiom, SubClassOf
from owl_lsp.model.expressions import (
    Class,
    DataProperty,
    DataSomeValuesFrom,
    ObjectProperty,
    ObjectSomeValuesFrom,
)
from owl_lsp.model.vocabulary import NOTHING, THING, TOP_DATATYPE

ClassOrProperty = Class | ObjectProperty | DataProperty
"""An entity that can be unsatisfiable."""

Trace = frozenset[LogicalAxiom]
"""Axioms that entail a goal on their own. They need not be minimal."""

INCONSISTENCY = SubClassOf(THING, NOTHING)
"""The goal that is entailed exactly by an inconsistent ontology."""


def unsatisfiability_axiom(entity: ClassOrProperty) -> SubClassOf:
    """The goal that is entailed exactly when the entity is unsatisfiable."""
    if isinstance(entity, ObjectProperty):
        return SubClassOf(ObjectSomeValuesFrom(entity, THING), NOTHING)
    if isinstance(entity, DataProperty):
        return SubClassOf(DataSomeValuesFrom(entity, TOP_DATATYPE), NOTHING)
    return SubClassOf(entity, NOTHING)


class Answer(NamedTuple):
    """Yes with a trace, no, or undecided (`entailed` is None) with a reason."""

    entailed: bool | None
    trace: Trace = frozenset()
    reason: str = ""


NO = Answer(False)


class UnsatisfiabilityTrace(NamedTuple):
    """Why an entity is unsatisfiable: these axioms, with those of the parent if it has one.

    Parents form a forest, so that a long chain of derived classes costs linear space.
    """

    axioms: frozenset[LogicalAxiom]
    parent: ClassOrProperty | None = None


class Coherence(NamedTuple):
    """What is known of a whole ontology. Of an inconsistent one, no entity is listed."""

    inconsistency: Answer
    unsatisfiable: Mapping[ClassOrProperty, UnsatisfiabilityTrace]
    undecided: Mapping[ClassOrProperty, str]
    engines: tuple[str, ...] = ()
    """Of "native" and "hermit", those that decided some of this, now or before an edit."""

    @property
    def consistent(self) -> bool | None:
        entailed = self.inconsistency.entailed
        return None if entailed is None else not entailed

    @property
    def complete(self) -> bool:
        return self.consistent is not None and not self.undecided

    def trace(self, entity: ClassOrProperty) -> frozenset[LogicalAxiom]:
        """Axioms that make this unsatisfiable entity so on their own."""
        axioms: set[LogicalAxiom] = set()
        current: ClassOrProperty | None = entity
        while current is not None:
            own, current = self.unsatisfiable[current]
            axioms |= own
        return frozenset(axioms)


class TypeBounds(NamedTuple):
    """The named classes above something include the first set, and lie within the second."""

    certain: frozenset[Class]
    possible: frozenset[Class]


class Proofs(NamedTuple):
    """The inferences that lead to conclusion 0, the goal. They may form cycles.

    Axioms are numbered by their position in the subset checker. Every derivation is sound.
    If `complete`, every set of axioms that entails the goal also derives it here.
    """

    inferences: Sequence[Inference]
    complete: bool
