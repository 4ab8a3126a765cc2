"""Tells new faults from those that the baseline had, and finds the new axioms in them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.names import names_in
from owl_lsp.explain.roots.dependency_graph import DependencyGraph, Status
from owl_lsp.ide.context import Context
from owl_lsp.ide.diagnostics.findings import FAULT_CODES, Finding, Restatement
from owl_lsp.ide.diagnostics.unsatisfiable import is_unsatisfiable, root_code
from owl_lsp.model.axioms import Assertion, Change, LogicalAxiom
from owl_lsp.model.terms import sort_key
from owl_lsp.reasoning.answers import (
    INCONSISTENCY,
    ClassOrProperty,
    Coherence,
    unsatisfiability_axiom,
)
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.sandbox import Sandbox
from owl_lsp.workspace.baseline import Baseline

_SECONDS_FOR_FURTHER_CAUSES = 5.0


class Blame:
    """Compares the faults of a project with its baseline.

    A fault is called new only if the baseline is known to have lacked it.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._baseline: Baseline | None = None
        self._had: dict[LogicalAxiom, bool] = {}
        """Whether the baseline entails each goal. That holds as long as the baseline does."""
        self._unsatisfiable: frozenset[ClassOrProperty] | None = None
        """All that were so in the baseline, if it was checked itself."""
        self._further: list[Finding] = []
        """Faults again, each with a justification that shows other new axioms."""

    def compare(
        self,
        findings: Sequence[Finding],
        reasoner: Reasoner,
        graph: DependencyGraph | None,
        budget: Budget,
    ) -> None:
        """Does the reasoning that `judged` and `echoes` draw on. May raise `UndecidedError`."""
        baseline = self._current_baseline()
        if not (baseline and baseline.new):
            self._further = []
            return
        faults = [each for each in findings if each.code in FAULT_CODES and each.target]
        self._ask_baseline([f for f in faults if self._is_new(f) is None], reasoner, budget)
        further = list(self._further_instances(faults))
        try:
            share = budget.within(_SECONDS_FOR_FURTHER_CAUSES)
            for finding in self._further_causes(findings, reasoner, graph, share):
                further.append(finding)
        except UndecidedError:
            pass  # Those axioms are blamed as soon as the first ones are repaired.
        self._further = further

    def note_complete_check(self, coherence: Coherence) -> None:
        """While the text equals the baseline, its faults come for free."""
        baseline = self._current_baseline()
        if baseline and not (baseline.new or baseline.removed):
            self._unsatisfiable = frozenset(coherence.unsatisfiable)

    def judged(self, finding: Finding) -> Finding:
        """With whether it is a new fault, and with its new axioms if it is."""
        if finding.code not in FAULT_CODES or self._current_baseline() is None:
            return finding
        is_new = self._is_new(finding)
        blamed = self._new_in(finding.justifications[:1]) if is_new else ()
        return finding._replace(is_new=is_new, blamed=blamed)

    def echoes(self, findings: Sequence[Finding]) -> Iterator[Finding]:
        """One for each statement of a blamed axiom, from the first judged fault that has it."""
        context = self._context
        if self._current_baseline() is None:
            return
        # A correspondence in a conflict has an error and fixes of its own.
        marked = {each.target.mapping for each in findings if each.target}
        seen: set[LogicalAxiom] = set()
        stated = context.reasoner.axioms
        further = (each for each in self._further if each.survives(stated))
        for fault in (*findings, *further):
            if fault.target is None or context.policy.accepts(fault.fingerprint):
                continue
            for axiom in (each for each in fault.blamed if each not in seen and each not in marked):
                if len(seen) == context.options.limit:
                    return
                seen.add(axiom)
                echo = fault._replace(
                    target=fault.target._replace(blamed=axiom), blamed=(axiom,), is_echo=True
                )
                for number in range(len(context.project.occurrences_of(axiom))):
                    yield echo._replace(anchors=(Restatement(axiom, number),))

    def _current_baseline(self) -> Baseline | None:
        if self._baseline is not self._context.baseline:
            self._baseline, self._had, self._further = self._context.baseline, {}, []
            self._unsatisfiable = None
        return self._baseline

    def _new_in(self, justifications: Iterable[Justification]) -> tuple[LogicalAxiom, ...]:
        new = {axiom for each in justifications for axiom in each if self._context.is_new(axiom)}
        return tuple(sorted(new, key=sort_key))

    def _is_new(self, finding: Finding) -> bool | None:
        """A cause of an inconsistency or a conflict of mappings is one justification."""
        assert self._baseline is not None
        if self._baseline.is_clean:
            return True
        if finding.target is None or not finding.justifications:
            return None
        if not all(self._new_in([each]) for each in finding.justifications):
            return False
        if finding.target.goal is INCONSISTENCY or finding.target.mapping:
            return True
        if finding.status and self._unsatisfiable is not None:
            return finding.entity not in self._unsatisfiable
        had = self._had.get(finding.target.goal)
        return None if had is None else not had

    def _ask_baseline(self, faults: list[Finding], reasoner: Reasoner, budget: Budget) -> None:
        goals = [each.target.goal for each in faults if each.target and each.justifications]
        if not goals:
            return
        assert self._baseline is not None
        old = Sandbox.over_module(reasoner, goals, budget, without=self._baseline.new)
        old.suppose((), self._baseline.removed)
        if old.inconsistency(budget).entailed:
            # An inconsistent baseline entails everything, and would excuse any fault.
            old = Sandbox(old, [each for each in old.axioms if not isinstance(each, Assertion)])
        for goal in goals:
            self._had[goal] = _entails(old, goal, budget) is not None

    def _further_instances(self, faults: list[Finding]) -> Iterator[Finding]:
        """A cause is shown by one instance, and the new assertion may be in another."""
        shown = {each.justifications[0]: each for each in faults if each.justifications}
        for cause in self._context.causes:
            fault = shown.get(cause.justification)
            for instance in cause.instances[1:] if fault else ():
                if fault and fault.target and (blamed := self._new_in([instance])):
                    yield fault._replace(
                        target=fault.target._replace(axioms=instance),
                        justifications=(instance,),
                        is_new=True,
                        blamed=blamed,
                    )

    def _further_causes(
        self,
        findings: Sequence[Finding],
        reasoner: Reasoner,
        graph: DependencyGraph | None,
        budget: Budget,
    ) -> Iterator[Finding]:
        """Looks for what stays unsatisfiable without the axioms that are blamed already."""
        assert self._baseline is not None
        judged = {each.entity: self.judged(each) for each in findings if each.status}
        blamed = {axiom for each in judged.values() for axiom in each.blamed}
        others = [axiom for axiom in self._baseline.new if axiom not in blamed]
        if not (graph and others):
            return
        named = {name for axiom in others for name in names_in(axiom)}
        derived = [f for entity, f in judged.items() if entity in named and f.is_new is None]
        suspects = [*(each for each in judged.values() if each.is_new), *derived]
        goals = [each.target.goal for each in suspects if each.target]
        rest = Sandbox.over_module(reasoner, goals, budget, without=set(blamed))
        for finding in suspects:
            entity = finding.entity
            assert isinstance(entity, ClassOrProperty)
            goal = unsatisfiability_axiom(entity)
            while (trace := _entails(rest, goal, budget)) is not None:
                justification = frozenset(rest.justify(goal, trace, budget))
                found = finding._replace(justifications=(justification,))
                self._ask_baseline([found] if self._is_new(found) is None else [], reasoner, budget)
                if not (self._is_new(found) and (new := self._new_in([justification]))):
                    break
                self._context.verbalizations.verbalize(goal, justification, budget)
                roots = (judged.get(root) for root in graph.roots_of(entity))
                if found.status is Status.DERIVED and all(each and each.is_new for each in roots):
                    # Its roots are satisfiable here, so this is a contradiction of its own.
                    found = found._replace(code=root_code(entity), notes=(), status=None)
                headline = found.headline if found.status is Status.DERIVED else None
                yield found._replace(
                    headline=headline or is_unsatisfiable(entity), is_new=True, blamed=new
                )
                blamed.update(new)
                rest.suppose([Change(axiom) for axiom in sorted(blamed, key=sort_key)])


def _entails(sandbox: Sandbox, goal: LogicalAxiom, budget: Budget) -> Justification | None:
    entailed, trace, reason = sandbox.entails(goal, budget)
    if entailed is None:
        raise UndecidedError(reason)
    return trace if entailed else None
