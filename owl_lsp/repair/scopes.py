"""What a repair is asked to cure, and the justifications that still stand in its way."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.roots.dependency_graph import dependency_graph
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.structure import sort_key
from owl_lsp.reasoning.answers import INCONSISTENCY, Trace, unsatisfiability_axiom
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox
from owl_lsp.repair.decisions import decided, full_coherence

Scope = str | LogicalAxiom
"""`ROOTS`, `EVERYTHING`, or one entailment that is not wanted."""

ROOTS, EVERYTHING = "roots", "everything"


def first_goals(reasoner: ReasonerView, scope: Scope, budget: Budget) -> list[LogicalAxiom]:
    """The entailments to end first: the scope's one, the inconsistency, or the roots'."""
    if isinstance(scope, LogicalAxiom):
        return [scope]
    coherence = full_coherence(reasoner, budget)
    if not coherence.consistent:
        return [INCONSISTENCY]
    return [
        unsatisfiability_axiom(root) for root in dependency_graph(reasoner, coherence, budget).roots
    ]


def entailed_among(
    reasoner: ReasonerView, goals: Iterable[LogicalAxiom], budget: Budget
) -> Iterator[tuple[LogicalAxiom, Trace]]:
    for goal in goals:
        if decided(answer := reasoner.entails(goal, budget)):
            yield goal, answer.trace


def own_faults(reasoner: ReasonerView, budget: Budget) -> list[tuple[LogicalAxiom, Trace]]:
    """The inconsistency, or each unsatisfiable entity that does not plainly inherit from one."""
    coherence = full_coherence(reasoner, budget)
    if not coherence.consistent:
        return [(INCONSISTENCY, coherence.inconsistency.trace)]
    found = coherence.unsatisfiable
    own = sorted((e for e in found if found[e].parent is None), key=sort_key)
    return sorted(
        ((unsatisfiability_axiom(e), found[e].axioms) for e in own), key=lambda each: len(each[1])
    )


def hidden_unsatisfiable(
    reasoner: ReasonerView, most: int, budget: Budget
) -> Iterator[tuple[LogicalAxiom, Trace]]:
    """Contradictions met on the way up from a sample of the unsatisfiable entities.

    Where thousands inherit from one contradiction, that one hides all others from `own_faults`.
    """
    unsatisfiable = sorted(reasoner.coherence(budget).unsatisfiable, key=sort_key)
    sample = map(unsatisfiability_axiom, unsatisfiable[:: len(unsatisfiable) // most + 1])
    for _, trace in entailed_among(reasoner, sample, budget):
        yield from own_faults(Sandbox(reasoner, trace), budget)
