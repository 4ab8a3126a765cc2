"""What-if reasoning, which leaves the reasoner of the real ontology as it is."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Protocol

from owl_lsp.model import expressions as ex
from owl_lsp.model.axioms import Change, LogicalAxiom, SubClassOf
from owl_lsp.model.terms import Term
from owl_lsp.model.vocabulary import NOTHING, THING
from owl_lsp.reasoning.answers import ClassOrProperty, unsatisfiability_axiom
from owl_lsp.reasoning.entailment.modules import GrowingModule, seeds_of
from owl_lsp.reasoning.reasoner import Reasoner

if TYPE_CHECKING:
    from owl_lsp.algorithms.budget import Budget
    from owl_lsp.reasoning.answers import Answer, Coherence, Trace, TypeBounds
    from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
    from owl_lsp.reasoning.fallback import Strategy
    from owl_lsp.reasoning.profile.global_restrictions import Omission


class ReasonerView(Protocol):
    """The questions that a `Reasoner` answers, where each is described.

    Invariant: nothing that is asked of a view changes its axioms.
    """

    @property
    def strategy(self) -> Strategy: ...

    @property
    def axioms(self) -> Collection[LogicalAxiom]: ...

    @property
    def ignored_axioms(self) -> Mapping[LogicalAxiom, Omission]: ...

    def inconsistency(self, budget: Budget) -> Answer: ...

    def coherence(self, budget: Budget) -> Coherence: ...

    def entails(self, goal: LogicalAxiom, budget: Budget) -> Answer: ...

    def justify(self, goal: LogicalAxiom, trace: Trace, budget: Budget) -> list[LogicalAxiom]: ...

    def subset_checker(self, goal: LogicalAxiom, budget: Budget) -> SubsetEntailmentChecker: ...

    def growing_module(self, budget: Budget) -> GrowingModule: ...

    def needs(self, entity: ClassOrProperty) -> list[tuple[ClassOrProperty, LogicalAxiom]]: ...

    def superclasses(self, named: ex.Class, budget: Budget) -> frozenset[ex.Class] | None: ...

    def types(
        self,
        expression: ex.ClassExpression,
        budget: Budget,
        among: frozenset[ex.Class] | None = None,
    ) -> frozenset[ex.Class] | None: ...

    def type_bounds(self, expression: ex.ClassExpression, budget: Budget) -> TypeBounds | None: ...


class Sandbox(Reasoner):
    """A reasoner with an engine of its own, in which changes to a base ontology are tried.

    It holds either some given axioms, or a locality module of the base that grows on demand.

    Invariant: the base is only read. About the names that it includes, a module gives the
    answers that the base would give with the assumed changes. The base must not change while
    a module grows.
    """

    def __init__(self, base: ReasonerView, axioms: Iterable[LogicalAxiom] | None = None) -> None:
        """It holds these axioms, or else all those of the base, and never grows."""
        self._included = dict.fromkeys(
            (*base.axioms, *base.ignored_axioms) if axioms is None else axioms
        )
        super().__init__(self._included)
        self.strategy = base.strategy
        self._base = base
        self._module: _Module | None = None
        self._assumed_absent: dict[LogicalAxiom, None] = {}
        self._assumed_present: dict[LogicalAxiom, None] = {}

    @classmethod
    def over_module(
        cls,
        base: ReasonerView,
        terms: Iterable[Term],
        budget: Budget,
        without: Collection[LogicalAxiom] = (),
    ) -> Sandbox:
        """It holds what bears on the names in these terms, less the axioms in `without`."""
        sandbox = cls(base, ())
        sandbox._module = _Module(base, without, budget)
        sandbox.include(terms)
        return sandbox

    def include(self, terms: Iterable[Term] | None) -> None:
        """Lets a module answer about the names in these terms too, or with None about all."""
        if (module := self._module) is None:
            return
        if terms is None:
            self._module = None
        new = module.rest() if terms is None else module.grow(terms)
        self._included.update(dict.fromkeys(new))
        self.update(axiom for axiom in new if axiom not in self._assumed_absent)
        self._inherit_consistency()

    def suppose(self, changes: Sequence[Change], added: Iterable[LogicalAxiom] = ()) -> None:
        """Replaces what was assumed before. A module grows with the axioms that come in."""
        present = dict.fromkeys([*(axiom for _, new in changes for axiom in new), *added])
        if present:
            self.include(present)
        absent = {old: None for old, _ in changes if old not in present}
        restored = [a for a in self._assumed_absent if a not in absent and a in self._included]
        withdrawn = [a for a in self._assumed_present if a not in self._included]
        self._assumed_absent, self._assumed_present = absent, present
        self.update([*restored, *present], [*withdrawn, *absent])
        self._inherit_consistency()

    @contextmanager
    def assume(
        self, changes: Sequence[Change] = (), added: Iterable[LogicalAxiom] = ()
    ) -> Iterator[None]:
        """Supposes these in place of the earlier assumptions, which return after the block."""
        earlier = [*map(Change, self._assumed_absent)], self._assumed_present
        self.suppose(changes, added)
        try:
            yield
        finally:
            self._restore(*earlier)

    def _restore(self, changes: Sequence[Change], added: Iterable[LogicalAxiom]) -> None:
        # The module need not grow again, and growing would fail if the time has run out.
        module, self._module = self._module, None
        self.suppose(changes, added)
        self._module = module
        self._inherit_consistency()

    def _inherit_consistency(self) -> None:
        is_part = all(axiom in self._included for axiom in self._assumed_present)
        if is_part and self._module is not None and self._module.is_consistent:
            self.take_as_consistent()


class _Module:
    """The axioms of a base that a sandbox has yet to take in."""

    def __init__(
        self, base: ReasonerView, without: Collection[LogicalAxiom], budget: Budget
    ) -> None:
        self.is_consistent = base.inconsistency(budget).entailed is False
        self._base = base
        self._without = without
        self._budget = budget
        self._growing = base.growing_module(budget)

    def grow(self, terms: Iterable[Term]) -> list[LogicalAxiom]:
        seeds = {_members(name) for term in terms for name in ex.signature(term)} - {THING}
        goal = SubClassOf(ex.ObjectUnionOf(tuple(seeds)) if seeds else THING, NOTHING)
        new = self._growing.grow(seeds_of(goal), self._budget)
        return [axiom for axiom in new if axiom not in self._without]

    def rest(self) -> list[LogicalAxiom]:
        stated = (*self._base.axioms, *self._base.ignored_axioms)
        return [axiom for axiom in stated if axiom not in self._without]


def _members(name: ex.Entity) -> ex.ClassExpression:
    if isinstance(name, ex.NamedIndividual):
        return ex.ObjectOneOf((name,))
    return unsatisfiability_axiom(name).sub if isinstance(name, ClassOrProperty) else THING
