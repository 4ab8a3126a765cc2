"""Precise justifications: which parts of the axioms matter, and which are irrelevant."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from owl_lsp.algorithms.budget import Budget, UndecidedError
from owl_lsp.explain.justifications.justifications import Justification, justifications_in
from owl_lsp.explain.justifications.splitting import AxiomPart, is_inside, split
from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.model.expressions import ObjectIntersectionOf, ObjectOneOf, ObjectUnionOf
from owl_lsp.model.terms import Path, sort_key, subterm_at
from owl_lsp.reasoning.entailment.subset_checker import SubsetEntailmentChecker
from owl_lsp.reasoning.fallback import Strategy
from owl_lsp.reasoning.sandbox import ReasonerView


class Precise(NamedTuple):
    """Pieces of axioms that entail a goal, and of which none can be spared."""

    pieces: Sequence[AxiomPart]

    @property
    def justification(self) -> Justification:
        """The whole axioms. They are not minimal where a shorter reason masks this one."""
        return frozenset(piece.source for piece in self.pieces)

    @property
    def irrelevant(self) -> dict[LogicalAxiom, list[Path]]:
        """For each axiom, its largest parts that play no role."""
        kept = defaultdict(list)
        for piece in self.pieces:
            kept[piece.source].append(piece)
        return {axiom: _unused(axiom, pieces) for axiom, pieces in kept.items()}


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
        pieces = _pieces_of(self._reasoner.subset_checker(self._goal, self._budget).axioms)
        checker = SubsetEntailmentChecker(pieces, self._goal, self._reasoner.strategy)
        seen = set()
        for found in justifications_in(checker, self._budget, frozenset(_pieces_of(trace))):
            precise = Precise([pieces[each] for each in sorted(found, key=sort_key)])
            look = frozenset((axiom, *paths) for axiom, paths in precise.irrelevant.items())
            if look not in seen:
                seen.add(look)
                yield precise


def sharpen(
    justification: Justification, goal: LogicalAxiom, strategy: Strategy, budget: Budget
) -> Precise:
    """One precise justification within a justification. Out of time, it keeps what is untested."""
    pieces = _pieces_of(sorted(justification, key=sort_key))
    kept = list(pieces)
    checker = SubsetEntailmentChecker(kept, goal, strategy)
    counts = Counter(piece.source for piece in pieces.values())
    try:
        for statement, piece in pieces.items():
            if counts[piece.source] > 1 and statement in kept:
                budget.check()
                others = checker.mask_of(each for each in kept if each is not statement)
                if (trace := checker.test(others, budget)) is not None:
                    kept = checker.axioms_of(trace)
                    counts = Counter(pieces[each].source for each in kept)
    except UndecidedError:
        pass
    return Precise([pieces[statement] for statement in kept])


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


def _pieces_of(axioms: Iterable[LogicalAxiom]) -> Mapping[LogicalAxiom, AxiomPart]:
    return {piece.statement: piece for axiom in axioms for piece in split(axiom)}


def _unused(axiom: LogicalAxiom, kept: Sequence[AxiomPart]) -> list[Path]:
    holes = [set(piece.holes) for piece in kept]
    unused: list[Path] = []
    for path in sorted({piece.path for piece in split(axiom)}.union(*holes)):
        outer = [path[:length] for length in range(len(path) + 1)]
        used = any(
            is_inside(piece.path, path) or (piece.path in outer and gaps.isdisjoint(outer))
            for piece, gaps in zip(kept, holes, strict=True)
        )
        if not used and not (unused and is_inside(path, unused[-1])):
            unused.append(path)
    return unused
