import random
from itertools import product

import pytest

from owl_lsp.algorithms.budget import Budget, OutOfTimeError
from owl_lsp.reasoning import model_search
from owl_lsp.reasoning.elimination.sat import Clause, Solver
from tests.support.differential import check_edit_walk, check_elimination, checked_coherence
from tests.support.ontology import axioms
from tests.support.random_ontology import random_ontology

SUITABLE = ["disjunction", "inverses", "hierarchy", "chains", "assertions"]


def models(clauses, variables):
    for signs in product((0, 1), repeat=variables):
        true = {2 * variable + sign for variable, sign in enumerate(signs)}
        if all(true.intersection(each) for each in clauses):
            yield true


@pytest.mark.parametrize("seed", range(30))
def test_the_solver_gives_a_model_or_a_refutation_that_needs_only_its_origins(seed):
    rng, solver = random.Random(seed), Solver()
    literals = [
        each + sign for each in [solver.new_variable() for _ in range(8)] for sign in (0, 1)
    ]
    clauses = [rng.sample(literals, rng.choice([1, *[3] * 20])) for _ in range(30)]
    for number, clause in enumerate(clauses):
        solver.add(clause, 1 << number)
    for assumptions in (rng.sample(literals, rng.randint(0, 3)) for _ in range(6)):
        found = solver.solve(assumptions, Budget())
        if isinstance(found, Clause):
            used = [each for number, each in enumerate(clauses) if found.origins >> number & 1]
            assert {each ^ 1 for each in found.literals} <= set(assumptions)
            assert all(each.intersection(found.literals) for each in models(used, 8))
        else:
            true = {each if each in found else each ^ 1 for each in literals[::2]}
            assert true.issuperset(assumptions) and all(map(true.intersection, clauses))


def test_elimination_agrees_with_the_tableau():
    ontologies = (random_ontology(random.Random(seed), SUITABLE) for seed in range(150))
    assert sum(check_elimination(each, Budget(20)) for each in ontologies) > 500


@pytest.mark.parametrize(
    "text",
    [
        "IrreflexiveObjectProperty(:r) ObjectPropertyAssertion(:r :a :a)",
        """SubClassOf(:A :B) SubClassOf(:A ObjectSomeValuesFrom(:r ObjectComplementOf(:D)))
        SubClassOf(:B ObjectUnionOf(ObjectComplementOf(:B) ObjectAllValuesFrom(:r :D) :C))
        DisjointClasses(:A :C)""",
    ],
)
def test_a_loop_and_a_rule_that_names_its_trigger_twice(text):
    assert bool(check_elimination(axioms(text), Budget(20))) == ("Irreflexive" not in text)


def test_it_takes_over_where_the_tableau_stalls(monkeypatch):
    solve, stalled = model_search.ModelSearch._by_tableau, []

    def stall(search, *arguments):
        if search._is_suitable:
            stalled.append(search)
            raise OutOfTimeError
        return solve(search, *arguments)

    monkeypatch.setattr(model_search.ModelSearch, "_by_tableau", stall)
    for seed in range(40):
        stated = random_ontology(random.Random(seed), SUITABLE)
        assert checked_coherence(stated, Budget(20)).complete
        check_edit_walk(seed, 6, Budget(20))
    assert sum(search._leads for search in stalled) > 100
