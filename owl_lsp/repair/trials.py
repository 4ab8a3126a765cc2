"""Trying changes on a reasoner, and taking them back."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change, LogicalAxiom, SubClassOf
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.reasoning.answers import Answer, ClassOrProperty, Coherence, unsatisfiability_axiom
from owl_lsp.reasoning.entailment.modules import GrowingModule, seeds_of
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.fallback import Strategy
from owl_lsp.reasoning.reasoner import Reasoner


class Trial:
    """Holds a reasoner at its ontology with some changes. Leaving `with` takes them back."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self._removed: dict[LogicalAxiom, None] = {}
        self._added: dict[LogicalAxiom, None] = {}

    def __enter__(self) -> Trial:
        return self

    def __exit__(self, *error: object) -> None:
        self.apply(())

    def apply(self, changes: Sequence[Change]) -> None:
        """Replaces the changes that were applied before."""
        new = {axiom: None for change in changes for axiom in change.new}
        added = {axiom: None for axiom in new if not self.is_original(axiom)}
        removed = {old: None for old, _ in changes if old not in new and self.is_original(old)}
        coming = [a for a in self._removed if a not in removed]
        coming += [a for a in added if a not in self._added]
        going = [a for a in self._added if a not in added]
        going += [a for a in removed if a not in self._removed]
        self._added, self._removed = added, removed
        self._reasoner.update(coming, going)

    def is_original(self, axiom: LogicalAxiom) -> bool:
        is_present = axiom in self._reasoner.axioms or axiom in self._reasoner.ignored_axioms
        return axiom in self._removed or (is_present and axiom not in self._added)


@contextmanager
def applied(reasoner: Reasoner, changes: Sequence[Change]) -> Iterator[None]:
    with Trial(reasoner) as trial:
        trial.apply(changes)
        yield


class Workbench:
    """A reasoner of its own over locality modules, so that the large one keeps its models.

    It gives the same answers about the names that it covers.
    """

    def __init__(
        self,
        whole: Reasoner,
        budget: Budget,
        without: Collection[LogicalAxiom] = (),
        reasoner: Reasoner | None = None,
    ) -> None:
        """A reasoner that is given may already hold a part of the whole."""
        self.reasoner = reasoner or Reasoner()
        self.reasoner.strategy = whole.strategy
        self._whole = whole
        self._budget = budget
        self._without = without
        self._module: GrowingModule | None = None

    def cover(self, terms: Iterable[Term]) -> None:
        """Not while changes are applied."""
        self._module = self._module or self._whole.growing_module(self._budget)
        seeds = {_seed(name) for term in terms for name in ex.signature(term)} - {THING}
        goal = SubClassOf(ex.ObjectUnionOf(tuple(seeds)) if seeds else THING, NOTHING)
        new = self._module.grow(seeds_of(goal), self._budget)
        self.reasoner.update(axiom for axiom in new if axiom not in self._without)
        if self._whole.inconsistency(self._budget).entailed is False:
            self.reasoner.take_as_consistent()


def decided(answer: Answer) -> bool:
    if answer.entailed is None:
        raise UndecidedError(answer.reason)
    return answer.entailed


def full_coherence(reasoner: Reasoner, budget: Budget) -> Coherence:
    """Raises `UndecidedError` unless every entity is decided."""
    coherence = reasoner.coherence(budget)
    decided(coherence.inconsistency)
    for reason in coherence.undecided.values():
        raise UndecidedError(reason)
    return coherence


def follows(
    goal: LogicalAxiom, axioms: Iterable[LogicalAxiom], strategy: Strategy, budget: Budget
) -> bool:
    """For a few axioms."""
    checker = SubsetEntailmentChecker(dict.fromkeys(axioms), goal, strategy)
    return checker.test(checker.everything, budget) is not None


def _seed(name: ex.Entity) -> ex.ClassExpression:
    if isinstance(name, ex.NamedIndividual):
        return ex.ObjectOneOf((name,))
    return unsatisfiability_axiom(name).sub if isinstance(name, ClassOrProperty) else THING
