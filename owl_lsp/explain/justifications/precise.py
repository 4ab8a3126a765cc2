"""Precise justifications: which parts of the axioms matter, and which are irrelevant."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.algorithms.tuples import NamedTuple
from owl_lsp.explain.justifications.justifications import Justification, justifications_in
from owl_lsp.explain.justifications.splitting import AxiomPart, is_inside, split
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import ObjectIntersectionOf, ObjectOneOf, ObjectUnionOf
from owl_lsp.model.terms import Path, sort_key, subterm_at
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.fallback import Strategy
from owl_lsp.reasoning.sandbox import ReasonerView


class Precise(NamedTuple):
    """A precise justification: parts of axioms that entail a goal.

    Invariant: none of the parts can be spared, unless time ran out.
    """

    axiom_parts: Sequence[AxiomPart]

    @property
    def justification(self) -> Justification:
        """The whole axioms. They are not minimal where a shorter reason masks this one."""
        return frozenset(axiom_part.source for axiom_part in self.axiom_parts)

    @property
    def irrelevant(self) -> dict[LogicalAxiom, list[Path]]:
        """For each axiom, its largest parts that play no role."""
        kept = defaultdict(list)
        for axiom_part in self.axiom_parts:
            kept[axiom_part.source].append(axiom_part)
        return {axiom: _unused(axiom, axiom_parts) for axiom, axiom_parts in kept.items()}


class PreciseJustifications:
    """Streams all that differ in their axioms or in what is struck out, like `Justifications`."""

    def __init__(self, reasoner: ReasonerView, goal: LogicalAxiom, budget: Budget) -> None:
        self.entailed: bool | None = None
        self.complete = False
        self.reason = ""
        self._reasoner = reasoner
        self._goal = goal
        self._budget = budget

    def __iter__(self) -> Iterator[Precise]:
        self.entailed, trace, self.reason = self._reasoner.entails(self._goal, self._budget)
        try:
            if self.entailed:
                yield from self._search(trace)
            self.complete = self.entailed is not None
        except UndecidedError as error:
            self.reason = str(error)

    def _search(self, trace: frozenset[LogicalAxiom]) -> Iterator[Precise]:
        axiom_parts = _parts_by_statement(
            self._reasoner.subset_checker(self._goal, self._budget).axioms
        )
        checker = SubsetEntailmentChecker(axiom_parts, self._goal, self._reasoner.strategy)
        seen = set()
        for found in justifications_in(
            checker, self._budget, frozenset(_parts_by_statement(trace))
        ):
            precise = Precise([axiom_parts[each] for each in sorted(found, key=sort_key)])
            look = frozenset((axiom, *paths) for axiom, paths in precise.irrelevant.items())
            if look not in seen:
                seen.add(look)
                yield precise


def precise_within(
    justification: Justification, goal: LogicalAxiom, strategy: Strategy, budget: Budget
) -> Precise:
    """One precise justification within a justification. Out of time, it keeps what is untested."""
    axiom_parts = _parts_by_statement(sorted(justification, key=sort_key))
    kept = list(axiom_parts)
    checker = SubsetEntailmentChecker(kept, goal, strategy)
    counts = Counter(axiom_part.source for axiom_part in axiom_parts.values())
    try:
        for statement, axiom_part in axiom_parts.items():
            if counts[axiom_part.source] > 1 and statement in kept:
                budget.check()
                others = checker.mask_of(each for each in kept if each is not statement)
                if (trace := checker.test(others, budget)) is not None:
                    kept = checker.axioms_of(trace)
                    counts = Counter(axiom_parts[each].source for each in kept)
    except UndecidedError:
        pass
    return Precise([axiom_parts[statement] for statement in kept])


def guilty_part(axiom: LogicalAxiom, irrelevant: Sequence[Path]) -> Path:
    """The one operand that is left where the others are struck out; else the whole axiom."""
    sides = {path[:1] for path in irrelevant}
    if len(sides) != 1 or sides <= set(irrelevant):
        return ()
    [side] = sides
    path, struck = side, set(irrelevant)
    while isinstance(term := subterm_at(axiom, path), _JUNCTIONS):
        left = [(*path, index) for index in range(len(term.parts)) if (*path, index) not in struck]
        if len(left) != 1:
            break
        [path] = left
    return () if path == side else path


_JUNCTIONS = (ObjectIntersectionOf, ObjectUnionOf, ObjectOneOf)


def _parts_by_statement(axioms: Iterable[LogicalAxiom]) -> Mapping[LogicalAxiom, AxiomPart]:
    return {axiom_part.statement: axiom_part for axiom in axioms for axiom_part in split(axiom)}


def _unused(axiom: LogicalAxiom, kept: Sequence[AxiomPart]) -> list[Path]:
    holes = [set(axiom_part.holes) for axiom_part in kept]
    unused: list[Path] = []
    for path in sorted({axiom_part.path for axiom_part in split(axiom)}.union(*holes)):
        outer = [path[:length] for length in range(len(path) + 1)]
        used = any(
            is_inside(axiom_part.path, path)
            or (axiom_part.path in outer and gaps.isdisjoint(outer))
            for axiom_part, gaps in zip(kept, holes, strict=True)
        )
        if not used and not (unused and is_inside(path, unused[-1])):
            unused.append(path)
    return unused
