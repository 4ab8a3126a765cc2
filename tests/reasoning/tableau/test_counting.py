import random
from itertools import combinations, product

import pytest

from owl_lsp.algorithms.budget import Budget, CancelledError
from owl_lsp.reasoning.tableau.counting import solve_counts


def meets(counts, columns, bounds):
    sums = [
        sum(count for count, column in zip(counts, columns, strict=True) if row in column)
        for row in range(len(bounds))
    ]
    return min(counts, default=0) >= 0 and all(
        least <= total and (most is None or total <= most)
        for total, (least, most) in zip(sums, bounds, strict=True)
    )


def solve(columns, bounds, steps=2000):
    """Counts pivots instead of seconds."""
    left = iter(range(steps))
    counts = solve_counts(columns, bounds, Budget(cancelled=lambda: next(left, None) is None))
    assert counts is None or meets(counts, columns, bounds)
    return counts


def test_agrees_with_brute_force():
    rng = random.Random(0)
    outcomes = set()
    for _ in range(500):
        rows = rng.randint(2, 5)
        columns = [
            rng.sample(range(rows), rng.choice([1, 2, 2, 2])) for _ in range(rng.randint(0, 5))
        ]
        least = [rng.randint(0, 2) for _ in range(rows)]
        bounds = [(each, rng.choice([each, each, each + 1, None])) for each in least]
        candidates = product(range(3), repeat=len(columns))
        possible = any(meets(counts, columns, bounds) for counts in candidates)
        assert (solve(columns, bounds) is not None) == possible
        outcomes.add(possible)
    assert outcomes == {True, False}


@pytest.mark.parametrize("rows", [3, 5, 7, 11])
@pytest.mark.parametrize("number", [1, 2, 10**18, 10**18 + 1])
def test_pairs_cannot_make_an_odd_total(rows, number):
    counts = solve(list(combinations(range(rows), 2)), [(number, number)] * rows)
    assert (counts is None) == (number % 2 == 1)


def test_finds_planted_solutions_with_huge_numbers():
    rng = random.Random(1)
    for _ in range(40):
        columns = [rng.sample(range(8), rng.randint(2, 5)) for _ in range(20)]
        planted = [rng.choice([0, 1, rng.randrange(10**12)]) for _ in columns]
        totals = [sum(x for x, c in zip(planted, columns, strict=True) if r in c) for r in range(8)]
        assert solve(columns, [(total, total) for total in totals]) is not None


def test_overlaps_only_as_far_as_it_must():
    assert solve([(0, 1, 2), (0, 2), (1, 2)], [(600, None), (600, None), (0, 1000)]) == [
        200,
        400,
        400,
    ]


def test_thousands_of_columns_give_few_counts():
    columns = [[row for row in range(12) if mask >> row & 1] + [12] for mask in range(1, 4096)]
    counts = solve(columns, [(10**6 + row, None) for row in range(12)] + [(0, 2 * 10**6)])
    assert sum(map(bool, counts)) <= 26


def test_contradictory_bounds():
    assert solve([(0,)], [(2, 1)]) is None
    assert solve([], []) == []


def test_can_be_cancelled():
    with pytest.raises(CancelledError):
        solve([(0,)], [(1, 1)], steps=0)
