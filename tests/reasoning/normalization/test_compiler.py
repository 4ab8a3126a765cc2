import random

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.structure import desugar
from owl_lsp.reasoning.normalization.compiler import FAST_PATHS
from tests.support.differential import tableau_entails
from tests.support.random_ontology import random_axiom
from tests.support.small_models import find_model


def samples():
    by_kind = {}
    for seed in range(2500):
        axiom = random_axiom(random.Random(seed))
        by_kind.setdefault(type(axiom), []).append(axiom)
    assert FAST_PATHS.keys() <= by_kind.keys()
    return [axiom for axioms in by_kind.values() for axiom in axioms[:5]]


def test_each_axiom_compiles_to_what_its_desugared_form_means():
    for axiom in samples():
        core = list(desugar(axiom))
        assert tableau_entails(core, axiom, Budget()), axiom
        assert all(tableau_entails([axiom], each, Budget()) for each in core), axiom
        assert find_model(core, violating=axiom) is None, axiom
        assert all(find_model([axiom], violating=each) is None for each in core), axiom
