"""What a repair must not do: break a passing test, or make something unsatisfiable."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.inconsistency import without_abox
from owl_lsp.explain.names import classes_and_properties_in, names_in
from owl_lsp.model.axioms import Change, DLSafeRule, LogicalAxiom
from owl_lsp.model.expressions import ObjectPropertyExpression
from owl_lsp.reasoning.answers import INCONSISTENCY, Answer, ClassOrProperty, unsatisfiability_axiom
from owl_lsp.reasoning.normalization.features import features_of
from owl_lsp.reasoning.profile.global_restrictions import GlobalRestrictions
from owl_lsp.reasoning.sandbox import ReasonerView
from owl_lsp.repair.decisions import decided, follows, full_coherence
from owl_lsp.repair.settings import RepairSettings


class Tests:
    """The user's tests, as they stand before any change.

    Invariant: a test that was undecided then is neither at risk nor mended.
    """

    def __init__(self, reasoner: ReasonerView, settings: RepairSettings, budget: Budget) -> None:
        self._strategy = reasoner.strategy
        self._budget = budget
        wanted = {test: reasoner.entails(test, budget) for test in settings.entailed}
        unwanted = {test: reasoner.entails(test, budget) for test in settings.not_entailed}
        budget.check()
        self._held = {test: answer.trace for test, answer in wanted.items() if answer.entailed}
        self._missing = _not_entailed(wanted)
        self._avoided = _not_entailed(unwanted)
        self._offending = {
            test: reasoner.justify(test, answer.trace, budget)
            for test, answer in unwanted.items()
            if answer.entailed
        }
        self.vacuous = frozenset(
            test
            for test in self._held
            for goal in (
                INCONSISTENCY,
                *map(unsatisfiability_axiom, classes_and_properties_in([test])),
            )
            if reasoner.entails(goal, budget).entailed
            and self._follows(goal, reasoner.justify(test, self._held[test], budget))
        )
        """Those whose known reason is a contradiction, which entails everything."""

    def at_risk(self, changes: Sequence[Change], only_weakens: bool) -> list[LogicalAxiom]:
        """The passing tests that the changes could break."""
        gone = {change.old for change in changes}
        held = [test for test, trace in self._held.items() if not trace.isdisjoint(gone)]
        return held if only_weakens else held + self._avoided

    def broken(self, tests: Sequence[LogicalAxiom], changed: ReasonerView) -> list[LogicalAxiom]:
        return [t for t in tests if decided(changed.entails(t, self._budget)) != (t in self._held)]

    def likely_mended(self, changes: Sequence[Change]) -> int:
        """The failing tests that lose their known reason, or that the new axioms entail."""
        if not (self._offending or self._missing):
            return 0
        gone = {change.old for change in changes}
        new = [axiom for change in changes for axiom in change.new]
        names = {name for axiom in new for name in names_in(axiom)}
        ended = (
            not self._follows(test, [*(a for a in reason if a not in gone), *new])
            for test, reason in self._offending.items()
            if not gone.isdisjoint(reason)
        )
        gained = (self._follows(t, new) for t in self._missing if not names.isdisjoint(names_in(t)))
        return sum(ended) + sum(gained)

    def _follows(self, goal: LogicalAxiom, axioms: Sequence[LogicalAxiom]) -> bool:
        return follows(goal, axioms, self._strategy, self._budget)


class NewUnsatisfiabilityCheck:
    """Tells which changes could make something unsatisfiable, and what was so to begin with.

    Invariant: a change that is not shown to be a weakening counts as none.
    """

    def __init__(self, reasoner: ReasonerView, budget: Budget) -> None:
        self._reasoner = reasoner
        self._budget = budget
        self._weakenings: dict[Change, bool] = {}

    def only_weakens(self, changes: Sequence[Change]) -> bool:
        """Then the changes can make nothing unsatisfiable."""
        return all(map(self.is_weakening, changes)) and not self._revives(changes)

    def is_weakening(self, change: Change) -> bool:
        if change not in self._weakenings:
            self._weakenings[change] = all(self._implies(change.old, new) for new in change.new)
        return self._weakenings[change]

    @cached_property
    def already_unsatisfiable(self) -> Collection[ClassOrProperty] | None:
        """Under an inconsistency, those without the assertions, or None if all are."""
        coherence = full_coherence(self._reasoner, self._budget)
        if not coherence.consistent:
            coherence = full_coherence(without_abox(self._reasoner), self._budget)
        return coherence.unsatisfiable if coherence.consistent else None

    def _implies(self, old: LogicalAxiom, new: LogicalAxiom) -> bool:
        is_list = type(old) is type(new) and isinstance(old.fields[0], tuple)
        if isinstance(old, DLSafeRule) and isinstance(new, DLSafeRule):
            is_list = old.body == new.body and bool(new.head)
        if is_list and Counter(new.parts) <= Counter(old.parts):
            return True
        try:
            return follows(new, [old], self._reasoner.strategy, self._budget)
        except UndecidedError:
            self._budget.check()
            return False

    def _revives(self, changes: Sequence[Change]) -> bool:
        """Whether an axiom that OWL 2 DL's restrictions kept out would count again."""
        ignored_axioms = self._reasoner.ignored_axioms
        gone = {change.old for change in changes}
        if not (ignored_axioms and any(map(_bears_on_global_restrictions, gone))):
            return False
        restrictions = GlobalRestrictions()
        rest = [axiom for axiom in (*self._reasoner.axioms, *ignored_axioms) if axiom not in gone]
        restrictions.update(dict.fromkeys([*rest, *(a for _, new in changes for a in new)]), ())
        return restrictions.ignored_axioms.keys() != ignored_axioms.keys()


def _bears_on_global_restrictions(axiom: LogicalAxiom) -> bool:
    is_about_roles = any(isinstance(each, ObjectPropertyExpression) for each in axiom.parts[-1:])
    return is_about_roles or bool(features_of(axiom).simple)


def _not_entailed(answers: dict[LogicalAxiom, Answer]) -> list[LogicalAxiom]:
    return [test for test, answer in answers.items() if answer.entailed is False]
