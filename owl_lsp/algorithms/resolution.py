"""The minimal sets of axioms that derive a goal (Kazakov and Skočovský, IJCAR 2018).

An inference is a clause "premises and axioms give the conclusion". Resolving premises away
leaves clauses that give the goal from axioms alone. Everything here is a number.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from owl_lsp.algorithms.budget import Budget
from owl_lsp.algorithms.inference import Inference
from owl_lsp.algorithms.set_trie import SetTrie

_GOAL = 0
_Clause = tuple[int, frozenset[int], frozenset[int]]
"""A conclusion, its axioms and its premises. Premise p is held as ~p, apart from any axiom."""


class TooManyClausesError(Exception):
    """Resolution made more clauses without a result than it was allowed."""


def minimal_supports(
    inferences: Sequence[Inference],
    budget: Budget,
    excluded: SetTrie | None = None,
    patience: float = math.inf,
) -> Iterator[frozenset[int]]:
    """Streams them smallest first, less those that contain an excluded set.

    Each result joins `excluded`, and the caller may add to it between results.
    Raises `TooManyClausesError` once more than `patience` clauses came after the last result.
    """
    excluded = SetTrie() if excluded is None else excluded
    ways = Counter(inference.conclusion for inference in inferences)
    rank = {~conclusion: (count, conclusion) for conclusion, count in ways.items()}
    queue = _BySize(
        (conclusion, frozenset(axioms), frozenset(~premise for premise in premises))
        for conclusion, premises, axioms in inferences
        if all(premise in ways for premise in premises)
    )
    kept: defaultdict[int, SetTrie] = defaultdict(SetTrie)
    giving: defaultdict[int, list[_Clause]] = defaultdict(list)
    needing: defaultdict[int, list[_Clause]] = defaultdict(list)
    limit = queue.pushed + patience
    next_check = 0
    for step, clause in enumerate(queue):
        if queue.pushed > limit:
            raise TooManyClausesError
        if step + queue.pushed >= next_check:
            budget.check()
            next_check = step + queue.pushed + 256
        conclusion, axioms, premises = clause
        literals = axioms | premises
        if kept[conclusion].has_subset_of(literals) or excluded.has_subset_of(axioms):
            continue
        if conclusion == _GOAL and not premises:
            excluded.add(axioms)
            limit = queue.pushed + patience
            yield axioms
            continue
        kept[conclusion].add(literals)
        if premises:
            selected = min(premises, key=rank.__getitem__)
            needing[~selected].append(clause)
            for other in giving[~selected]:
                queue.push(_resolve(other, clause))
        else:
            giving[conclusion].append(clause)
            for other in needing[conclusion]:
                queue.push(_resolve(clause, other))


def _resolve(giver: _Clause, taker: _Clause) -> _Clause:
    return taker[0], taker[1] | giver[1], taker[2] - {~giver[0]}


class _BySize:
    """Hands out clauses with the fewest axioms first. No clause begets one with fewer."""

    def __init__(self, clauses: Iterable[_Clause]) -> None:
        self.pushed = 0
        self._buckets: defaultdict[int, list[_Clause]] = defaultdict(list)
        for clause in clauses:
            self.push(clause)

    def push(self, clause: _Clause) -> None:
        self.pushed += 1
        self._buckets[len(clause[1])].append(clause)

    def __iter__(self) -> Iterator[_Clause]:
        while self._buckets:
            size = min(self._buckets)
            yield from self._buckets[size]
            del self._buckets[size]
