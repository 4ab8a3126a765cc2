"""Explanations, repairs and the dependency graph as plain data that can be pickled.

Every text is ready to show, but holds users' labels as they are: see `markup`.
"""

from __future__ import annotations

from collections.abc import Callable
from enum import StrEnum
from typing import TYPE_CHECKING

from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.roots.dependency_graph import Status
from owl_lsp.ide.presentation.markup import Line, Markup, Run, item, link_to, paragraph
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import Entity
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.term_text import render
from owl_lsp.syntax.source import Location, TextEdit

if TYPE_CHECKING:
    from owl_lsp.ide.presentation.proofs import ProofView
    from owl_lsp.ide.presentation.why_not import WhyNot


class AxiomView(NamedTuple):
    """An axiom as users read it, with its place."""

    axiom: LogicalAxiom
    runs: tuple[Run, ...]
    """Manchester syntax with labels, and with the parts that play no role struck out."""
    location: Location | None = None
    """The statement. None if no file states the axiom."""
    guilty: Location | None = None
    """The smallest part of the statement that holds all that matters."""
    depth: int = 0
    """How far to indent it in a chain of axioms."""
    is_new: bool = False
    """Whether the baseline lacks it."""
    note: str = ""
    """A few words of evidence, such as "61 other uses obey it"."""

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)

    @property
    def functional(self) -> str:
        return render(self.axiom, Format.FUNCTIONAL)

    @property
    def remark(self) -> str:
        """Such as " (new)", to follow the axiom. It is empty if there is nothing to say."""
        words = ", ".join(filter(None, ("new" * self.is_new, self.note)))
        return f" ({words})" if words else ""

    def line(self, cite: Callable[[Location], Run] = link_to) -> Line:
        place = (" (", cite(self.location), ")") if self.location else ()
        return item(self.depth, *self.runs, *place, Run(self.remark, strong=self.is_new))


class Explanation(NamedTuple):
    """One justification, laid out as a chain of axioms."""

    clash: str
    """One sentence that says what goes wrong. It may be empty."""
    steps: tuple[AxiomView, ...]
    lemmas: tuple[str, ...] = ()
    """Sentences for the intermediate steps that are not obvious."""
    heading: str = ""
    """In a stream, what it explains."""
    omission: str = ""
    """If the chain is too long for a diagnostic, a sentence that says what is missing."""
    proof: ProofView | None = None
    """If one was asked for."""

    @property
    def markup(self) -> Markup:
        return self.citing(link_to)

    def citing(self, cite: Callable[[Location], Run]) -> Markup:
        """`cite` writes the place of an axiom."""
        opening = [paragraph(text) for text in (self.clash, *self.lemmas) if text]
        rest = [item(0, self.omission)] if self.omission else []
        return Markup((*opening, *(step.line(cite) for step in self.steps), *rest))


class Outcome(NamedTuple):
    """How a stream of explanations ended."""

    heading: str
    """Such as "Koala is unsatisfiable"."""
    entailed: bool | None
    complete: bool
    """Whether the explanations are known to be all."""
    reason: str = ""
    """What ran out, if anything did. Empty if only the wanted number was reached."""
    order: tuple[int, ...] = ()
    """The positions of the explanations in the stream, most relevant first."""
    suggestions: tuple[AxiomView, ...] = ()
    """Axioms that would each make a missing entailment hold."""
    repair: tuple[AxiomView, ...] = ()
    """If it was asked for, the fewest axioms whose removal ends the entailment."""
    missing: tuple[AxiomView, ...] = ()
    """The goals that are not entailed."""
    shared: tuple[tuple[AxiomView, int], ...] = ()
    """The axioms that occur in the most explanations, with in how many."""
    why_not: WhyNot | None = None
    """For one goal that is not entailed."""


class Scope(StrEnum):
    """Which faults a plan must repair."""

    ROOTS = "roots"
    EVERYTHING = "everything"


class Action(NamedTuple):
    """A checked repair. The edits of one file all refer to its present text."""

    title: str
    edits: dict[str, list[TextEdit]]
    preferred: bool = False
    lost: tuple[str, ...] = ()
    """The entailments that it gives up."""
    reason: str = ""
    """In a few words, why this axiom is suspected, such as "new since HEAD"."""
    upstream_report: str = ""
    """If the likeliest culprit is upstream, a text to paste into that project's tracker."""


class EditView(NamedTuple):
    """One place that a plan edits."""

    location: Location
    old: str
    new: str | None
    reason: str = ""


class ChangeView(NamedTuple):
    """One step of a plan: an axiom, and what replaces it."""

    title: str
    old: AxiomView
    new: tuple[AxiomView, ...]
    lost: tuple[str, ...] = ()
    reason: str = ""
    """In a few words, why this axiom is suspected."""


class PlanView(NamedTuple):
    """A set of changes that together repair a scope. Its edits refer to the present text."""

    changes: tuple[ChangeView, ...]
    edits: dict[str, list[TextEdit]]
    places: tuple[EditView, ...]
    repairs: bool | None
    """Whether the changes cure all that was asked. None if that stayed undecided."""
    optimal: bool
    """Whether it is proven that no plan costs less."""
    summary: str
    """A sentence or two on the above."""
    lost: tuple[str, ...] = ()
    blocked_by: tuple[AxiomView, ...] = ()
    """Axioms that must be kept, and that cause a fault all by themselves."""
    inconsistency_degree: float | None = None
    """For a network, the highest confidence at which its mappings are at fault."""
    upstream_report: str = ""
    """If the likeliest culprit is upstream, a text to paste into that project's tracker."""


class RepairRow(NamedTuple):
    """A suspect axiom with the evidence against it. A lower rank marks a likelier culprit."""

    axiom: AxiomView
    frequency: int
    impact: int
    usage: int
    rank: float
    editable: bool
    lost: tuple[str, ...] = ()
    reason: str = ""
    is_upstream: bool = False


class EntityView(NamedTuple):
    """An entity with its name for users and the place of its definition."""

    entity: Entity
    name: str
    location: Location | None


class GraphNode(NamedTuple):
    """An unsatisfiable entity, with those that it inherits from."""

    entity: Entity
    name: str
    location: Location | None
    status: Status
    parents: tuple[Entity, ...]
    roots: tuple[Entity, ...]
    """The other roots that it inherits from."""
    dependants: int
    """For a root, how many inherit from it; else 0."""
    links: tuple[tuple[str, ...], ...] = ()
    """For each parent, the axioms that lead to it."""
    fault: int = 0
    """Roots with one cause have the same number, from 1 up. It is 0 for all other entities."""
    fault_title: str = ""
    """Such as "4 roots with one cause"."""


class Graph(NamedTuple):
    """The dependency graph of the unsatisfiable entities, or its part nearest to the roots."""

    nodes: tuple[GraphNode, ...]
    """The roots come first, those with the most dependants leading."""
    total: int
    """How many entities are unsatisfiable. It may exceed the number of nodes."""
