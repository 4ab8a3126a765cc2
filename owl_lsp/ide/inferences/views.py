"""The hierarchy, answers to queries and the diff of inferences, as data that can be pickled.

Every text is ready to show, but holds users' labels as they are: see `markup`.
"""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from owl_lsp.ide.presentation.views import AxiomView
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.source import Location


class HierarchyNode(NamedTuple):
    """An entity as it stands below one parent, or above one child."""

    entity: Entity
    name: str
    location: Location | None
    child_count: int = 0
    is_inferred: bool = False
    """Whether no axiom states the edge that leads here."""
    is_unsatisfiable: bool = False
    is_undecided: bool = False
    """Whether it may have parents that were not found."""
    equivalents: tuple[str, ...] = ()


class Level(NamedTuple):
    """One page of the children of an entity, sorted by name, the deprecated ones last."""

    nodes: tuple[HierarchyNode, ...]
    total: int
    """How many children there are on all pages."""
    complete: bool = True
    reason: str = ""
    """If it is not complete, a sentence that says why."""


class Ask(StrEnum):
    """What a query wants to know about its class expression."""

    SUBCLASSES = "subclasses"
    SUPERCLASSES = "superclasses"
    EQUIVALENTS = "equivalents"
    INSTANCES = "instances"


class QueryAnswer(NamedTuple):
    """An entity that answers a query. The ontology entails `axiom`, which says so."""

    entity: Entity
    name: str
    location: Location | None
    axiom: LogicalAxiom


class QueryView(NamedTuple):
    """The answers to a query, sorted by name. Each is true even if the list is incomplete."""

    answers: tuple[QueryAnswer, ...]
    total: int
    """How many answers there are. It exceeds the number listed only if a limit was given."""
    consistent: bool | None = True
    complete: bool = True
    reason: str = ""
    """A sentence on why it is incomplete, or that the expression is unsatisfiable."""


class DiffEntry(NamedTuple):
    """A direct subsumption, equivalence, type or unsatisfiability that was gained or lost."""

    axiom: LogicalAxiom
    text: str
    location: Location | None
    """Where its subject is defined in the present text."""
    is_stated: bool
    """Whether the version in which it holds states it."""
    followers: int
    """How many further entities gain or lose something merely because of it."""
    implied: int
    """How many further entailments are gained or lost merely because of it."""
    because: tuple[AxiomView, ...]
    """The changed axioms that cause it. It is empty only if they were not found in time."""


class Cause(NamedTuple):
    """A changed axiom with what it gains and loses. An axiom that was rewritten is one cause."""

    added: AxiomView | None
    removed: AxiomView | None
    """Its location is in the old text, if that is known."""
    location: Location | None
    """In the present text: the added axiom, or else the definition of the removed one's subject."""
    effect: str
    """Such as "moves 37 classes out of 'fossil fuel'"."""
    gained: tuple[DiffEntry, ...]
    lost: tuple[DiffEntry, ...]
    gains: int
    """How many entities gain something, the followers of the entries included."""
    losses: int

    @property
    def title(self) -> str:
        """Such as "gains 3, loses 37"."""
        counts = (("gains", self.gains), ("loses", self.losses))
        return ", ".join(f"{verb} {count:,}" for verb, count in counts if count)


class DiffView(NamedTuple):
    """What the present text entails and an older one does not, and the other way round.

    An entry stands under each of its causes. If either version is inconsistent, none is listed.
    """

    since: str
    """The name of the older version, such as "HEAD"."""
    causes: tuple[Cause, ...] = ()
    """The biggest first."""
    gained: tuple[DiffEntry, ...] = ()
    lost: tuple[DiffEntry, ...] = ()
    consistent: bool | None = True
    was_consistent: bool | None = True
    complete: bool = True
    reason: str = ""
    """A sentence on why it is incomplete, or on which version is inconsistent."""
    undecided: tuple[Entity, ...] = ()
    """The entities whose gains and losses may be missing."""
