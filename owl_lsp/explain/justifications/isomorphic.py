"""Finds the justifications of an inconsistency that differ only in individuals and values."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.justifications import Justification
from owl_lsp.explain.names import individuals_in
from owl_lsp.model.axioms import Assertion, DifferentIndividuals, LogicalAxiom, SameIndividual
from owl_lsp.model.expressions import Individual, Literal
from owl_lsp.model.terms import Term, sort_key
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.fallback import Strategy

_Binding = dict[Term, Term]
_GROUPS = (SameIndividual, DifferentIndividuals)


class IsomorphicJustifications:
    """Finds the justifications that differ from a given one only in individuals and values.

    It matches facts: assertions with a class or a property first, and their arguments after.
    """

    def __init__(self, axioms: Iterable[LogicalAxiom], strategy: Strategy) -> None:
        self._strategy = strategy
        self._facts: defaultdict[Hashable, list[LogicalAxiom]] = defaultdict(list)
        self._groups: defaultdict[Hashable, list[LogicalAxiom]] = defaultdict(list)
        self._spent: set[LogicalAxiom] = set()
        for axiom in axioms:
            if isinstance(axiom, _GROUPS):
                for member in axiom.operands:
                    self._groups[type(axiom), member].append(axiom)
            elif isinstance(axiom, Assertion):
                self._facts[_form(axiom)].append(axiom)

    def discard(self, axioms: Iterable[LogicalAxiom]) -> None:
        self._spent.update(axioms)

    def like(self, justification: Justification, budget: Budget) -> Iterator[Justification]:
        """The others of its shape, each confirmed, and each with a fact that none before had."""
        ordered = sorted(justification, key=sort_key)
        general = [axiom for axiom in ordered if not isinstance(axiom, Assertion)]
        groups = [axiom for axiom in ordered if isinstance(axiom, _GROUPS)]
        facts = [a for a in ordered if isinstance(a, Assertion) and not isinstance(a, _GROUPS)]
        nominals = individuals_in([*general, *(fact.fields[0] for fact in facts)])
        covered: set[LogicalAxiom] = set(facts)
        verdicts: dict[Hashable, bool] = {}
        for matched, binding in self._matches(facts, {each: each for each in nominals}, budget):
            if covered.issuperset(matched):
                continue
            axioms = [*general, *matched, *(self._regroup(each, binding) for each in groups)]
            # Renaming individuals one to one changes nothing, so only values need a new test.
            key = tuple(v if groups or type(v) is Literal else type(v) for v in binding.values())
            if key not in verdicts:
                verdicts[key] = self._is_justification(axioms, len(general), budget)
            if verdicts[key]:
                covered.update(matched)
                yield frozenset(axioms)

    def _matches(
        self, facts: Sequence[LogicalAxiom], fixed: _Binding, budget: Budget
    ) -> Iterator[tuple[tuple[LogicalAxiom, ...], _Binding]]:
        steps = self._joins(facts, set(fixed))
        stack: list[tuple[tuple[LogicalAxiom, ...], _Binding]] = [((), fixed)]
        while stack:
            budget.check()
            matched, binding = stack.pop()
            if len(matched) == len(steps):
                yield matched, binding
                continue
            fact, bound, table = steps[len(matched)]
            for candidate in reversed(table.get(tuple(binding[each] for each in bound), ())):
                if (wider := _bind(fact, candidate, binding)) is not None:
                    stack.append(((*matched, candidate), wider))

    def _joins(
        self, facts: Sequence[LogicalAxiom], known: set[Term]
    ) -> list[tuple[LogicalAxiom, list[Term], dict[tuple[Term, ...], list[LogicalAxiom]]]]:
        """Each fact, its arguments that earlier ones bind, and its candidates by those."""
        steps, remaining = [], list(facts)
        while remaining:
            fact = min(
                remaining,
                key=lambda f: (known.isdisjoint(f.fields[1:]), len(self._facts[_form(f)])),
            )
            remaining.remove(fact)
            places = [place for place, field in enumerate(fact.fields) if field in known]
            table: dict[tuple[Term, ...], list[LogicalAxiom]] = {}
            for each in self._facts[_form(fact)]:
                if each not in self._spent:
                    table.setdefault(tuple(each.fields[p] for p in places), []).append(each)
            steps.append((fact, [fact.fields[place] for place in places], table))
            known.update(fact.fields[1:])
        return steps

    def _regroup(
        self, group: SameIndividual | DifferentIndividuals, binding: _Binding
    ) -> LogicalAxiom:
        """A statement of the same kind about the new individuals, or else the old one."""
        members = [binding[each] for each in group.operands if each in binding]
        for other in self._groups.get((type(group), members[0]), ()) if members else ():
            if other not in self._spent and set(members).issubset(other.parts):
                return other
        return group

    def _is_justification(self, axioms: list[LogicalAxiom], general: int, budget: Budget) -> bool:
        if len(set(axioms)) < len(axioms):
            return False
        checker = SubsetEntailmentChecker(axioms, INCONSISTENCY, self._strategy)
        # The general axioms alone are consistent, being part of the first justification.
        doubtful = general if len(axioms) == general + 1 else len(axioms)
        return checker.test(checker.everything, budget) == checker.everything and all(
            checker.test(checker.everything ^ (1 << number), budget) is None
            for number in range(doubtful)
        )


def _form(fact: LogicalAxiom) -> Hashable:
    last = fact.fields[-1]
    return type(fact), fact.fields[0], last.datatype if type(last) is Literal else None


def _bind(fact: LogicalAxiom, candidate: LogicalAxiom, binding: _Binding) -> _Binding | None:
    """Distinct individuals stay distinct."""
    wider = dict(binding)
    for old, new in zip(fact.fields[1:], candidate.fields[1:], strict=True):
        if old not in wider and isinstance(new, Individual) and new in wider.values():
            return None
        if wider.setdefault(old, new) is not new:
            return None
    return wider
