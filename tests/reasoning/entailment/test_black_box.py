import random
from itertools import combinations

from owl_lsp.reasoning.entailment.black_box import minimal_subset


def test_finds_one_of_the_minimal_subsets_that_brute_force_finds():
    rng = random.Random(0)
    for _ in range(300):
        items = list(range(rng.randint(1, 8)))
        reasons = [set(rng.sample(items, rng.randint(0, len(items)))) for _ in range(3)]

        def holds(subset, reasons=reasons):
            return any(reason <= set(subset) for reason in reasons)

        subsets = [list(each) for size in range(9) for each in combinations(items, size)]
        minimal = [
            subset
            for subset in filter(holds, subsets)
            if not any(holds(set(subset) - {item}) for item in subset)
        ]
        assert minimal_subset(items, holds) in minimal


def test_asks_few_questions_of_many_items():
    asked = []

    def holds(subset):
        asked.append(len(subset))
        return {7, 5000, 9999} <= set(subset)

    assert minimal_subset(range(10_000), holds) == [7, 5000, 9999]
    assert len(asked) < 2 * 3 * 14


def test_no_items():
    assert minimal_subset([], lambda subset: True) == []
