"""Checked repairs, as changes to axioms."""

from __future__ import annotations

from typing import NamedTuple

from owl_lsp.explain.verbalization.sentence import Sentence
from owl_lsp.model.axioms import Change, LogicalAxiom
from owl_lsp.reasoning.answers import ClassOrProperty


class UpstreamSuspect(NamedTuple):
    """An upstream axiom that seems to be the mistake.

    Invariant: `justification` holds the axiom, and entails `goal`.
    """

    axiom: LogicalAxiom
    title: Sentence
    """The change that its maintainers could make."""
    reason: Sentence
    goal: LogicalAxiom
    justification: tuple[LogicalAxiom, ...]


class Fix(NamedTuple):
    """A quick fix, or one step of a plan. Invariant: the reasoner has confirmed each loss."""

    changes: tuple[Change, ...]
    title: Sentence
    lost: tuple[LogicalAxiom, ...] = ()
    """Subsumptions, disjointness, types and guards that are shown to hold no longer."""
    cost: float = 0.0
    reason: Sentence = ()
    """A few words on why these axioms are blamed."""
    remark: str = ""
    """For a quick fix, a few words on what it loses."""
    upstream: UpstreamSuspect | None = None


class Plan(NamedTuple):
    """Changes that cure a scope together. Invariant: no two steps change the same axiom."""

    steps: tuple[Fix, ...] = ()
    complete: bool = True
    """False if something stayed undecided. The steps are then the best so far, and unchecked."""
    optimal: bool = False
    """Whether no other choice among the removals and rewrites that we know costs less."""
    blocked_by: tuple[LogicalAxiom, ...] = ()
    """Axioms that must be kept and that cause a fault. The steps cure the other faults."""
    lost: tuple[LogicalAxiom, ...] = ()
    lost_is_all: bool = True
    is_measured: bool = True
    """False if the losses stayed undecided."""
    is_against_baseline: bool = False
    """Whether `lost` holds only what the baseline entailed."""
    reason: str = ""
    """Why it is not complete."""
    inconsistency_degree: float | None = None
    """For a network, the highest confidence at which its mappings are at fault."""
    beyond: tuple[ClassOrProperty, ...] = ()
    """For a network, what is unsatisfiable without any mapping, and so stays."""
    gained: tuple[LogicalAxiom, ...] = ()
    """Some subsumptions and types that hold only after the steps."""
    broken_tests: tuple[LogicalAxiom, ...] = ()
    """Those that pass before the steps and not after."""
    blocking_tests: tuple[LogicalAxiom, ...] = ()
    """Those that rule out the changes to some of `blocked_by`."""
    rival: LogicalAxiom | None = None
    """An axiom that is about as likely to be the mistake as one that a step changes."""
    upstream: UpstreamSuspect | None = None

    @property
    def changes(self) -> tuple[Change, ...]:
        return tuple(change for step in self.steps for change in step.changes)

    @property
    def repairs(self) -> bool | None:
        """Whether the changes cure all that was asked. None if that is undecided."""
        return not self.blocked_by if self.complete else None
