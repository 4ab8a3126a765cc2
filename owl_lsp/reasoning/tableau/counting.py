"""Solves the integer inequalities that number restrictions give rise to."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import count

from owl_lsp.algorithms.budget import Budget

_CUTS_BEFORE_BRANCHING = 8
_PATIENCE = 100


def solve_counts(
    columns: Sequence[Collection[int]], bounds: Sequence[tuple[int, int | None]], budget: Budget
) -> list[int] | None:
    """A count for each column, such that those of the columns with row r add up to `bounds[r]`.

    None if there is no such choice of non-negative integers. Few counts are above zero, and
    columns with few rows are preferred.

    This is branch and cut. Gomory's cuts see only remainders, so they refute at once what
    branching alone would refute one unit at a time.
    """
    pending = [(0, 0, _initial_tableau(columns, bounds))]
    order = count(1)
    while pending:
        depth, _, tableau = heappop(pending)
        cuts = 0
        while tableau.restore_feasibility(budget):
            fractional = tableau.fractional_rows()
            if not fractional:
                return tableau.counts()
            if cuts == _CUTS_BEFORE_BRANCHING:
                for branch in tableau.branches(min(fractional)):
                    heappush(pending, (depth + 1, next(order), branch))
                break
            tableau = tableau.constrained([tableau.cut(min(fractional))])
            cuts += 1
    return None


@dataclass
class _Tableau:
    """Row i says: `basic[i]` = (row[0] + the sum of row[j] * `nonbasic[j]`) / `denominator`.

    Every variable is a non-negative integer. Those that are counts have their column's number.
    Rows are never changed in place, so that branches can share them.
    """

    rows: list[list[int]]
    costs: list[int]
    basic: list[int]
    nonbasic: list[int]
    columns: int
    variables: int
    denominator: int = 1

    def restore_feasibility(self, budget: Budget) -> bool:
        """The dual simplex method. False if no rational solution is left."""
        stalled = 0
        while True:
            budget.check()
            violated = [index for index, row in enumerate(self.rows) if row[0] < 0]
            if not violated:
                return True
            if stalled < _PATIENCE:
                leaving = min(violated, key=lambda index: self.rows[index][0])
            else:
                # Bland's rule is slow, but cannot cycle.
                leaving = min(violated, key=self.basic.__getitem__)
            entering = self._cheapest_entering(self.rows[leaving])
            if entering is None:
                return False
            stalled = 0 if self.costs[entering] else stalled + 1
            self._pivot(leaving, entering)

    def fractional_rows(self) -> list[list[int]]:
        return [
            row
            for variable, row in zip(self.basic, self.rows, strict=True)
            if variable < self.columns and row[0] % self.denominator
        ]

    def counts(self) -> list[int]:
        values = {variable: row[0] for variable, row in zip(self.basic, self.rows, strict=True)}
        return [values.get(column, 0) // self.denominator for column in range(self.columns)]

    def cut(self, row: list[int]) -> list[int]:
        """Gomory's constraint: all integer solutions meet it, and the present one does not."""
        return [-(row[0] % self.denominator)] + [-entry % self.denominator for entry in row[1:]]

    def branches(self, row: list[int]) -> list[_Tableau]:
        """With the row's variable rounded up, and with it rounded down."""
        excess = row[0] % self.denominator
        up = [excess - self.denominator, *row[1:]]
        down = [-excess] + [-entry for entry in row[1:]]
        return [self.constrained([up]), self.constrained([down])]

    def constrained(self, rows: list[list[int]]) -> _Tableau:
        """A copy in which these rows, too, must be non-negative."""
        variables = self.variables + len(rows)
        return replace(
            self,
            rows=self.rows + rows,
            basic=[*self.basic, *range(self.variables, variables)],
            nonbasic=list(self.nonbasic),
            variables=variables,
        )

    def _cheapest_entering(self, row: list[int]) -> int | None:
        best = None
        for index in range(1, len(row)):
            if row[index] > 0 and (
                best is None
                or (self.costs[index] * row[best], self.nonbasic[index])
                < (self.costs[best] * row[index], self.nonbasic[best])
            ):
                best = index
        return best

    def _pivot(self, leaving: int, entering: int) -> None:
        """Bareiss's pivot, whose divisions leave no remainder."""
        source = self.rows[leaving]
        old, new = self.denominator, source[entering]

        def substituted(row: list[int]) -> list[int]:
            factor = row[entering]
            if factor == 0 and old == new:
                return row
            result = [(a * new - factor * b) // old for a, b in zip(row, source, strict=True)]
            result[entering] = factor
            return result

        self.costs = substituted(self.costs)
        self.rows = list(map(substituted, self.rows))
        self.rows[leaving] = [-entry for entry in source]
        self.rows[leaving][entering] = old
        self.basic[leaving], self.nonbasic[entering] = self.nonbasic[entering], self.basic[leaving]
        self.denominator = new


def _initial_tableau(
    columns: Sequence[Collection[int]], bounds: Sequence[tuple[int, int | None]]
) -> _Tableau:
    wanted = {row for row, (least, _) in enumerate(bounds) if least > 0}
    forbidden = {row for row, (_, most) in enumerate(bounds) if most == 0}
    useful: dict[frozenset[int], int] = {}
    for number, column in enumerate(columns):
        if not wanted.isdisjoint(column) and forbidden.isdisjoint(column):
            useful.setdefault(frozenset(column), number)
    rows = []
    for row, (least, most) in enumerate(bounds):
        if least > 0:
            rows.append([-least] + [int(row in column) for column in useful])
        if most is not None:
            rows.append([most] + [-(row in column) for column in useful])
    costs = [0] + [len(column) ** 2 for column in useful]
    empty = _Tableau([], costs, [], [-1, *useful.values()], len(columns), len(columns))
    return empty.constrained(rows)
