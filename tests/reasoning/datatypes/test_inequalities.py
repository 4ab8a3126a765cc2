import random
from itertools import combinations, product

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.reasoning.datatypes import EVERYTHING, NO_VALUES, can_differ, values_of_restriction
from tests.support.random_data import restriction, xsd


def between(least, greatest):
    bounds = {"minInclusive": xsd(least, "integer"), "maxInclusive": xsd(greatest, "integer")}
    return values_of_restriction(restriction("integer", **bounds))


def test_inequalities_agree_with_brute_force():
    rng = random.Random(0)
    outcomes = set()
    for _ in range(600):
        bounds = [sorted(rng.choices(range(4), k=2)) for _ in range(rng.randint(1, 7))]
        unequal = [pair for pair in combinations(range(len(bounds)), 2) if rng.random() < 0.6]
        choices = product(*(range(least, greatest + 1) for least, greatest in bounds))
        possible = any(all(choice[a] != choice[b] for a, b in unequal) for choice in choices)
        assert can_differ([between(*each) for each in bounds], unequal, Budget()) == possible
        outcomes.add(possible)
    assert outcomes == {True, False}


@pytest.mark.parametrize("length", [4, 5, 30, 31])
def test_only_even_cycles_take_two_values(length):
    cycle = [(index, (index + 1) % length) for index in range(length)]
    assert can_differ([between(0, 1)] * length, cycle, Budget()) == (length % 2 == 0)


def test_pigeons_in_bytes():
    pairs = list(combinations(range(257), 2))
    assert not can_differ([between(-128, 127)] * 257, pairs, Budget())
    assert can_differ([between(-128, 127)] * 256 + [between(127, 128)], pairs, Budget())


def test_a_variable_needs_a_value_and_equals_itself():
    assert not can_differ([NO_VALUES], [], Budget())
    assert not can_differ([EVERYTHING], [(0, 0)], Budget())
