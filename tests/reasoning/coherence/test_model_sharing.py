import random

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.expressions import Class
from owl_lsp.reasoning.answers import unsatisfiability_axiom
from owl_lsp.reasoning.coherence.model_sharing import leaves_in_tree_order, try_in_groups
from owl_lsp.reasoning.engine import Engine
from owl_lsp.reasoning.normalization.concepts import concept_of
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.differential import tableau_entails
from tests.support.ontology import NAMESPACE, axioms

FAMILY = "DisjointClasses(:A :B) " + " ".join(f"SubClassOf(:L{n} :A)" for n in range(200))


def concepts(*names):
    return [concept_of(Class(NAMESPACE + name)) for name in names]


def taxonomy(rng, size):
    def name():
        return f":C{rng.randrange(size)}"

    forms = [
        "SubClassOf({} {})",
        "DisjointClasses({} {})",
        "SubClassOf({} ObjectSomeValuesFrom(:r {}))",
        "SubClassOf({} ObjectAllValuesFrom(:r {}))",
        "SubClassOf({} ObjectAllValuesFrom(ObjectInverseOf(:r) {}))",
        "SubClassOf({} ObjectUnionOf({} {}))",
        "SubClassOf({} ObjectMaxCardinality(1 :r))",
        "SubClassOf(ObjectIntersectionOf({} {}) {})",
    ]
    tree = [f"SubClassOf(:C{n} :C{(n - 2) // 4})" for n in range(2, size)]
    rest = [rng.choice(forms).format(name(), name(), name()) for _ in range(size // 3)]
    return axioms(" ".join([*tree, "DisjointClasses(:C0 :C1)"])), axioms(" ".join(rest))


def test_siblings_come_side_by_side_and_their_parents_not_at_all():
    stated = """SubClassOf(:A1 :A) SubClassOf(:B1 :B) SubClassOf(:B2 :B)
        EquivalentClasses(:A2 ObjectIntersectionOf(:A ObjectSomeValuesFrom(:r :B)))"""
    classes = concepts("A1", "B1", "A", "A2", "B", "B2")
    leaves = leaves_in_tree_order(classes, Engine(axioms(stated)).index)
    assert list(leaves) == concepts("B2", "B1", "A2", "A1")


@pytest.mark.parametrize("succeeds", [True, False])
def test_few_groups_are_tried_whether_they_succeed_or_fail(succeeds):
    groups = []
    try_in_groups(iter(range(1000)), lambda group: groups.append(group) or succeeds)
    assert len(groups) < (40 if succeeds else 12)
    assert (sum(map(len, groups)) == 1000) == succeeds


def test_relatives_need_no_test_of_their_own(monkeypatch):
    tested, satisfiability = [], Engine.satisfiability
    monkeypatch.setattr(
        Engine, "satisfiability", lambda *given: tested.append(given) or satisfiability(*given)
    )
    coherence = Reasoner(axioms(FAMILY), "native").coherence(Budget())
    assert coherence.complete and not coherence.unsatisfiable
    assert len(tested) < 5


def test_an_edit_that_ends_a_shared_model_blames_only_the_unsatisfiable_class():
    reasoner = Reasoner(axioms(FAMILY), "native")
    reasoner.coherence(Budget())
    reasoner.update(axioms("DisjointClasses(:L100 :L101) SubClassOf(:L102 :B)"), ())
    coherence = reasoner.coherence(Budget())
    assert coherence.complete
    assert coherence.unsatisfiable.keys() == {Class(NAMESPACE + "L102")}


def test_a_shared_model_that_takes_too_long_spoils_no_other(monkeypatch):
    monkeypatch.setattr("owl_lsp.reasoning.saturation.saturation._ALLOWANCE", -10_000)
    chain = [f"SubClassOf(:S{n} ObjectSomeValuesFrom(:r :S{n + 1}))" for n in range(100)]
    engine = Engine(axioms(" ".join(chain)))
    assert engine.shared_witness(concepts("S0", "A"), Budget()) is None
    monkeypatch.undo()
    assert engine.bound(*concepts("S0"), Budget()).is_model


@pytest.mark.parametrize("seed", range(20))
def test_shared_models_agree_with_the_bare_tableau_across_edits(seed):
    size = 48
    tree, rest = taxonomy(random.Random(seed), size)
    rest = [each for each in dict.fromkeys(rest) if each not in tree]
    classes = [Class(f"{NAMESPACE}C{n}") for n in range(size)]
    present = list(tree)
    reasoner = Reasoner(present, "native", expects_edits=seed % 4 != 0)
    for added in ((), rest[::2], rest[1::2]):
        present += added
        reasoner.update(added, ())
        coherence = reasoner.coherence(Budget())
        assert coherence.complete
        empty = {
            each
            for each in classes
            if tableau_entails(present, unsatisfiability_axiom(each), Budget())
        }
        assert coherence.unsatisfiable.keys() & classes == empty


def test_a_check_that_keeps_few_contexts_gives_the_same_answers_after_edits(monkeypatch):
    monkeypatch.setattr("owl_lsp.reasoning.coherence.checker._MOST_CONTEXTS", 0)
    for seed in range(30):
        tree, rest = taxonomy(random.Random(seed), 40)
        sparing = Reasoner([*tree, *rest[::2]], "native", expects_edits=False)
        sparing.coherence(Budget())
        sparing.update(rest[1::2])
        fresh = Reasoner([*tree, *rest], "native").coherence(Budget())
        assert sparing.coherence(Budget()).unsatisfiable.keys() == fresh.unsatisfiable.keys()
