"""Builds a model from types, each a solution of the clauses.

A type that cannot have one of its successors is eliminated by a clause that also rules out all
that fail for the same reason. A tableau finds such a clash again in every node.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.answers import Trace
from owl_lsp.reasoning.elimination.encoding import Encoding, Step, UnsuitableError
from owl_lsp.reasoning.elimination.sat import Clause
from owl_lsp.reasoning.normalization.concepts import AND, NOMINAL, SOME, TOP, Concept
from owl_lsp.reasoning.normalization.rule_index import RuleIndex
from owl_lsp.reasoning.tableau.graph import NeedsIndividuals
from owl_lsp.reasoning.tableau.search import Model


class _Type:
    def __init__(self, literals: Iterable[int], existentials: Iterable[int]) -> None:
        self.literals = frozenset(literals)
        self.successors: dict[int, _Type | None] = dict.fromkeys(existentials)


class Elimination:
    """Decides satisfiability by type elimination.

    Invariant: it holds while the index stays as it is, and keeps what it learns when time runs out.
    """

    def __init__(self, index: RuleIndex) -> None:
        """Raises `UnsuitableError`, as `solve` may."""
        self._encoding = Encoding(index)
        self._has_rules = bool(index.safe_rules)
        self._alive: dict[_Type, None] = {}

    def solve(
        self, concept: Concept, individuals: Collection[Concept] | None, budget: Budget
    ) -> Model | Trace:
        """Like the tableau's. Taking nominals for class names loses no model, and gains none
        where each individual ends up with one type, as it does if the assertions form a forest."""
        encoding = self._encoding
        seeds = concept.operands if concept.kind == AND else (concept,)
        subject = next((each for each in seeds if each.kind == NOMINAL), None)
        given = [TOP] if subject is None else [TOP, encoding.suppose(subject, seeds)]
        encoding.admit([*given, *seeds, *(individuals or ())])
        roots = [*(individuals or ()), *([subject] if subject else [])]
        has_nominals = any(each.kind == NOMINAL for each in encoding.literals)
        if has_nominals and individuals is None:
            raise NeedsIndividuals
        if has_nominals and self._has_rules:
            raise UnsuitableError
        values = {each.filler for each in encoding.literals if each.kind == SOME}
        roots.sort(key=values.__contains__)
        types: dict[Concept, _Type] = {}
        facts: set[int] = set()
        for root in roots if subject else [concept, *roots]:
            if root not in types:
                found = self._model(encoding.admit([*given, root]), budget)
                if isinstance(found, Clause):
                    return encoding.axioms_of(found.origins)
                types[root] = found[0]
                facts.update(*(each.literals for each in found))
                self._place_individuals(found, types)
        concepts, own = encoding.concepts, types[subject or concept].literals
        return Model({concepts[each] for each in own}, {concepts[each] for each in facts}, set())

    def _place_individuals(self, model: Iterable[_Type], types: dict[Concept, _Type]) -> None:
        """Refuses an individual with two types, and a loop, which would set off other rules."""
        for source in model:
            for existential, target in source.successors.items():
                filler = self._encoding.concepts[existential].filler
                if target is None or filler.kind != NOMINAL:
                    continue
                if types.setdefault(filler, target) is not target or target is source:
                    raise UnsuitableError

    def _model(self, seeds: Sequence[int], budget: Budget) -> list[_Type] | Clause:
        """The root's type, and all that it leads to."""
        while isinstance(root := self._type_with(seeds, budget), _Type):
            reached, seen, is_whole = [root], {root}, True
            for current in reached:
                if root not in self._alive:
                    break
                is_whole &= self._complete(current, budget)
                for successor in current.successors.values() if current in self._alive else ():
                    if successor is not None and successor not in seen:
                        seen.add(successor)
                        reached.append(successor)
            if is_whole:
                return reached
        return root

    def _complete(self, start: _Type, budget: Budget) -> bool:
        """Provides successors, depth first. Returns whether none was missing."""
        alive, stack, was_whole = self._alive, [start], True
        while stack:
            budget.check()
            current = stack[-1]
            wanted = next((e for e, s in current.successors.items() if s not in alive), None)
            if wanted is None or current not in alive:
                stack.pop()
                continue
            was_whole, known = False, len(alive)
            current.successors[wanted] = successor = self._successor(current, wanted, budget)
            if successor is not None and len(alive) > known:
                stack.append(successor)
        return was_whole

    def _successor(self, parent: _Type, existential: int, budget: Budget) -> _Type | None:
        """Where there is none, the parent is eliminated."""
        encoding, holds = self._encoding, parent.literals
        concept = encoding.concepts[existential]
        role = concept.role
        given = (role.top, role.inverse.edge, concept.filler)
        demands = {encoding.literals[c]: Step(existential, encoding.literals[c], 0) for c in given}
        for step in (*encoding.suppositions, *encoding.steps[role]):
            if step.near in holds:
                demands.setdefault(step.far, step)
        for near, far, origins in encoding.steps[role.inverse]:
            if far not in holds:
                demands.setdefault(near ^ 1, Step(far ^ 1, near ^ 1, origins))
        found = self._type_with(list(demands), budget)
        if isinstance(found, _Type):
            return found
        causes, origins = [existential], found.origins
        for literal in found.literals:
            causes.append(demands[literal ^ 1].near)
            origins |= demands[literal ^ 1].origins
        encoding.solver.add((each ^ 1 for each in causes), origins)
        for each in self._matching(causes):
            del self._alive[each]
        return None

    def _type_with(self, literals: Sequence[int], budget: Budget) -> _Type | Clause:
        for known in self._matching(literals):
            return known
        found = self._encoding.solver.solve(literals, budget)
        if isinstance(found, Clause):
            return found
        concepts = self._encoding.concepts
        new = _Type(found, (each for each in found if concepts[each].kind == SOME))
        self._alive[new] = None
        return new

    def _matching(self, literals: Sequence[int]) -> list[_Type]:
        true = {each for each in literals if not each & 1}
        false = {each ^ 1 for each in literals if each & 1}
        return [t for t in self._alive if true <= t.literals and false.isdisjoint(t.literals)]
