"""The independent causes of an inconsistency, each with all its instances."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.isomorphic import IsomorphicJustifications
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.names import individuals_in
from owl_lsp.model.axioms import Assertion, DifferentIndividuals, LogicalAxiom
from owl_lsp.model.expressions import Individual
from owl_lsp.reasoning.answers import INCONSISTENCY, Trace
from owl_lsp.reasoning.sandbox import ReasonerView, Sandbox


class Cause(NamedTuple):
    """One reason for an inconsistency. Invariant: each instance is inconsistent on its own."""

    justification: Justification
    individuals: Sequence[Individual]
    """Those that `justification` is about."""
    instances: Sequence[Justification]
    """The justifications that differ only in individuals and values, starting with this one."""


def causes(reasoner: ReasonerView, budget: Budget) -> Causes:
    return Causes(reasoner, budget)


def one_cause(reasoner: ReasonerView, trace: Trace, budget: Budget) -> Cause:
    """Without its further instances, so in time that depends on the trace alone."""
    return _cause([frozenset(reasoner.justify(INCONSISTENCY, trace, budget))])


class Causes:
    """A stream of the causes of an inconsistency, which never raises `UndecidedError`.

    Invariant: no two causes share an assertion. Where a cause has none, no later one shares an
    axiom with it.
    """

    def __init__(self, reasoner: ReasonerView, budget: Budget) -> None:
        self.complete = False
        """Whether the ontology is consistent without the causes that were streamed."""
        self.reason = ""
        self._reasoner = reasoner
        self._budget = budget

    def __iter__(self) -> Iterator[Cause]:
        try:
            yield from self._search()
        except UndecidedError as error:
            self.reason = str(error)

    def _search(self) -> Iterator[Cause]:
        reasoner, budget = self._reasoner, self._budget
        sandbox: Sandbox | None = None
        shapes: IsomorphicJustifications | None = None
        while (answer := reasoner.inconsistency(budget)).entailed:
            justification = frozenset(reasoner.justify(INCONSISTENCY, answer.trace, budget))
            shapes = shapes or IsomorphicJustifications(reasoner.axioms, reasoner.strategy)
            instances = [justification]
            try:
                instances.extend(shapes.like(justification, budget))
            except UndecidedError:
                yield _cause(instances)
                raise
            yield _cause(instances)
            spent = {axiom for instance in instances for axiom in _particular(instance)}
            shapes.discard(spent)
            if sandbox is None:
                module = set(reasoner.subset_checker(INCONSISTENCY, budget).axioms) - spent
                sandbox = Sandbox(reasoner, [a for a in reasoner.axioms if a in module])
                reasoner = sandbox
            else:
                sandbox.update(removed=spent)
        self.complete, self.reason = answer.entailed is False, answer.reason


def without_abox(reasoner: ReasonerView, previous: Sandbox | None = None) -> Sandbox:
    """A reasoner without the assertions, whose unsatisfiable classes an inconsistency hides.

    It is inconsistent too where no assertion is to blame. A previous result is brought up to
    date and returned.
    """
    general = {axiom: None for axiom in reasoner.axioms if not isinstance(axiom, Assertion)}
    if previous is None:
        return Sandbox(reasoner, general)
    previous.update(general, [axiom for axiom in previous.axioms if axiom not in general])
    return previous


def _cause(instances: Sequence[Justification]) -> Cause:
    return Cause(instances[0], individuals_in(_particular(instances[0])), instances)


def _particular(justification: Justification) -> Collection[LogicalAxiom]:
    """Its assertions, less those of difference, which serve many causes alike."""
    assertions = [axiom for axiom in justification if isinstance(axiom, Assertion)]
    specific = [axiom for axiom in assertions if not isinstance(axiom, DifferentIndividuals)]
    return specific or justification
