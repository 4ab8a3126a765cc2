import random

import pytest

from owl_lsp.algorithms.budget import Budget, OutOfTimeError
from owl_lsp.algorithms.components import components
from owl_lsp.algorithms.hitting_sets import minimal_hitting_sets
from owl_lsp.algorithms.inference import Inference
from owl_lsp.algorithms.resolution import minimal_supports
from owl_lsp.algorithms.set_trie import SetTrie
from owl_lsp.reasoning.answers import Proofs
from tests.support.brute_force import minimal_subsets
from tests.support.differential import derives


def random_sets(rng, count, smallest=1):
    return [frozenset(rng.sample(range(7), rng.randint(smallest, 4))) for _ in range(count)]


def test_the_trie_finds_subsets():
    rng = random.Random(1)
    for _ in range(200):
        sets = random_sets(rng, rng.randint(0, 5), smallest=0)
        for query in random_sets(rng, 5, smallest=0):
            assert SetTrie(sets).has_subset_of(query) == any(each <= query for each in sets)


def test_hitting_sets_agree_with_brute_force():
    rng = random.Random(2)
    for _ in range(150):
        sets = random_sets(rng, rng.randint(0, 7))
        expected = minimal_subsets(range(7), lambda s, sets=sets: all(s & each for each in sets))
        found = list(minimal_hitting_sets(sets, Budget()))
        assert (set(found), len(found)) == (expected, len(expected))
        assert set(minimal_hitting_sets(sets, Budget(), 2)) == {s for s in expected if len(s) <= 2}


def test_nothing_hits_the_empty_set():
    assert list(minimal_hitting_sets([{1}, set()], Budget())) == []


def test_resolution_agrees_with_brute_force_and_gives_the_smallest_first():
    rng = random.Random(3)
    for _ in range(200):
        inferences = [
            Inference(
                rng.randrange(5),
                tuple(rng.sample(range(5), rng.randint(0, 2))),
                tuple(rng.sample(range(7), rng.randint(0, 2))),
            )
            for _ in range(rng.randint(4, 16))
        ]
        proofs = Proofs(inferences, True)
        expected = minimal_subsets(range(7), lambda s, p=proofs: derives(p, sum(1 << n for n in s)))
        found = list(minimal_supports(inferences, Budget()))
        assert set(found) == expected
        assert [*map(len, found)] == sorted(map(len, expected))


def test_resolution_stops_when_time_is_up():
    with pytest.raises(OutOfTimeError):
        list(minimal_supports([Inference(0, (), (1,))], Budget(0)))


def test_components_come_after_those_they_lead_to():
    edges = {1: [2], 2: [3, 4], 3: [1], 4: [5], 5: [4], 6: [1, 6]}
    assert [set(each) for each in components(edges, edges.get)] == [{4, 5}, {1, 2, 3}, {6}]
