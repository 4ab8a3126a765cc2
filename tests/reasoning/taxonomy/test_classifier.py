import shutil

import pytest

from owl_lsp.algorithms.budget import Budget, CancelledError, UndecidedError
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.reasoning.taxonomy.classifier import Classifier
from tests.support.differential import ontology
from tests.support.ontology import axioms
from tests.support.sentences import shown
from tests.support.taxonomies import (
    check_walk,
    classified,
    entities_of,
    pairs_by_brute_force,
    pairs_of,
)

BY_CASES = """
    SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :D) SubClassOf(:C :D) SubClassOf(:E :A)
    ClassAssertion(ObjectUnionOf(:B :C) :x) SubClassOf(:U owl:Nothing)
    FunctionalObjectProperty(:s) SubObjectPropertyOf(:r :s) SubObjectPropertyOf(:t :s)
    ObjectPropertyDomain(:r ObjectSomeValuesFrom(:t owl:Thing))
    DataPropertyRange(:p DataOneOf("one")) DataPropertyDomain(:p DataHasValue(:q "one"))
"""


def parents(taxonomy):
    found = {
        shown(e): " ".join(sorted(map(shown, taxonomy.parents(e)))) for e in taxonomy.subsumers
    }
    return {name: above for name, above in found.items() if above}


def test_subsumers_that_need_cases_or_counting_are_found():
    expected = {"A": "D", "B": "D", "C": "D", "E": "A", "x": "D", "r": "t", "t": "s", "p": "q"}
    assert parents(classified(axioms(BY_CASES))) == expected


@pytest.mark.skipif(not shutil.which("java"), reason="HermiT needs Java")
def test_hermit_gives_the_same_taxonomy():
    stated = axioms(BY_CASES)
    assert pairs_of(classified(stated, "hermit")) == pairs_of(classified(stated))


def test_random_ontologies_agree_with_brute_force():
    compared = 0
    for seed in range(60):
        stated = list(Reasoner(ontology(seed)).axioms)
        try:
            wanted = pairs_by_brute_force(stated, entities_of(stated), Budget(2))
        except UndecidedError:
            continue
        assert pairs_of(classified(stated)) == wanted, seed
        compared += wanted is not None
    assert compared > 25


def test_a_walk_of_edits_agrees_with_a_fresh_start():
    assert sum(check_walk(seed, 12) for seed in range(30)) > 150


def test_the_taxonomy_of_more_axioms_changes_no_answer():
    for seed in range(60):
        reasoner = Reasoner(ontology(seed), "native")
        stated, classifier = list(reasoner.axioms), Classifier(reasoner)
        ceiling = classifier.classify(entities := entities_of(stated), Budget(5))
        for axiom in stated[:3]:
            reasoner.update((), [axiom])
            wanted = classified(list(reasoner.axioms), entities=entities)
            assert pairs_of(classifier.classify(entities, Budget(5), ceiling)) == pairs_of(wanted)


def test_a_subsumer_is_lost_with_a_case_that_the_model_did_not_take():
    for case in axioms("SubClassOf(:B :D) SubClassOf(:C :D)"):
        reasoner, entities = Reasoner(axioms(BY_CASES), "native"), entities_of(axioms(BY_CASES))
        classifier = Classifier(reasoner)
        classifier.classify(entities, Budget())
        reasoner.update((), [case])
        assert "A" not in parents(classifier.classify(entities, Budget()))


def test_an_edit_leaves_the_work_on_other_classes_alone():
    stated = axioms("SubClassOf(:A :B) SubClassOf(:C :D)")
    reasoner, entities = Reasoner(stated, "native"), entities_of(stated)
    classifier = Classifier(reasoner)
    before = classifier.classify(entities, Budget()).subsumers
    reasoner.update(axioms("SubClassOf(:B :E)"))
    after = classifier.classify(entities, Budget()).subsumers
    assert sorted(shown(e) for e in entities if before[e] is not after[e]) == ["A", "B"]


def test_without_time_the_stated_parents_are_kept_and_all_is_undecided():
    stated = axioms(BY_CASES)
    taxonomy = Classifier(Reasoner(stated, "native")).classify(entities_of(stated), Budget(0))
    assert [shown(e) for e in entities_of(stated) if e not in taxonomy.undecided] == ["U"]
    assert parents(taxonomy) == {"B": "D", "C": "D", "E": "A", "r": "s", "t": "s"}


def test_interruptions_change_nothing():
    stated = axioms(BY_CASES)
    classifier = Classifier(Reasoner(stated, "native"))
    for patience in range(1, 10_000):
        checks = iter(range(patience, -1, -1))
        try:
            budget = Budget(cancelled=lambda checks=checks: not next(checks, 0))
            taxonomy = classifier.classify(entities_of(stated), budget)
            break
        except CancelledError:
            continue
    assert patience > 5
    assert pairs_of(taxonomy) == pairs_of(classified(stated))
