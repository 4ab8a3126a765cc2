import random
from itertools import combinations

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.lints.entailments import EntailmentLints
from owl_lsp.lints.inferable import is_plain
from owl_lsp.model.axioms import EquivalentClasses, SubClassOf
from owl_lsp.model.expressions import Class
from owl_lsp.model.vocabulary import THING
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.brute_force import entails
from tests.support.differential import ontology
from tests.support.ontology import axioms
from tests.support.random_ontology import random_class_expression
from tests.support.sentences import shown
from tests.support.taxonomies import classified, entities_of


def found_in(text, once):
    reasoner = Reasoner(axioms(text), "native", expects_edits=not once)
    reasoner.coherence(Budget())
    lints = EntailmentLints(reasoner).equivalences(Budget(), once=once)
    return [" ".join(sorted(map(shown, each.entities))) for each in lints]


@pytest.mark.parametrize("once", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "EquivalentClasses(:A ObjectHasSelf(:r)) EquivalentClasses(:B ObjectHasSelf(:r))",
        "SubClassOf(:B :A) SubClassOf(:A ObjectIntersectionOf(:B :C))",
        """SubClassOf(:B :A) SubClassOf(:A ObjectUnionOf(:C :D))
           SubClassOf(:C :B) SubClassOf(:D :B)""",
        """SubClassOf(:B :A) InverseFunctionalObjectProperty(:r)
           SubClassOf(:A ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(ObjectInverseOf(:r) :B)))""",
        "SubClassOf(:B :A) SubClassOf(:A ObjectOneOf(:a)) ClassAssertion(:B :a)",
        "SubClassOf(:B :A) SubClassOf(:A ObjectHasSelf(:r)) ObjectPropertyRange(:r :B)",
    ],
)
def test_each_way_to_an_equivalence_is_found(text, once):
    assert found_in(text, once) == ["A B"]


@pytest.mark.parametrize(
    "text",
    [
        "EquivalentClasses(:A :B) EquivalentClasses(:B :C ObjectHasSelf(:r))",
        "SubClassOf(:A :B) SubClassOf(:B :A) ObjectPropertyDomain(:r :A)",
        "SubClassOf(owl:Thing :A) SubClassOf(owl:Thing :B)",
        "EquivalentClasses(:A ObjectComplementOf(owl:Thing)) SubClassOf(:B :A)",
    ],
)
def test_what_is_stated_or_has_another_code_is_left_out(text):
    assert found_in(text, once=False) == []


def joined(pairs):
    groups = {}
    for pair in pairs:
        group = frozenset(pair).union(*(groups.get(each, ()) for each in pair))
        groups |= dict.fromkeys(group, group)
    return groups


@pytest.mark.parametrize("once", [False, True])
def test_a_walk_of_edits_finds_what_classification_finds(once):
    found = 0
    for seed in range(40):
        rng, pool = random.Random(seed), list(Reasoner(ontology(seed)).axioms)
        classes = [each for each in entities_of(pool) if isinstance(each, Class)]
        pool += [SubClassOf(*rng.choices(classes, k=2)) for _ in range(5) if classes]
        copied = random_class_expression(rng, alongside=pool)
        pool += [EquivalentClasses((each, copied)) for each in classes[:2]]
        reasoner = Reasoner((), "native", expects_edits=not once)
        lints = EntailmentLints(reasoner)
        for _ in range(8):
            changed = list(dict.fromkeys(rng.sample(pool, 4)))
            edit = [a for a in pool if a in changed and a not in reasoner.axioms], []
            edit[1].extend(a for a in changed if a in reasoner.axioms and rng.random() < 0.5)
            reasoner.update(*edit)
            lints.update(*edit)
            if not reasoner.coherence(Budget(5)).consistent:
                continue
            stated, taxonomy = list(reasoner.axioms), classified(list(reasoner.axioms))
            reported = lints.equivalences(Budget(5), once=once)
            assert all(entails(each.justification, each.goal) for each in reported)
            cycles = classified([each for each in stated if is_plain(each)])
            known = [each.entities for each in reported]
            known += [a.operands for a in stated if isinstance(a, EquivalentClasses)]
            known += [each.entities for each in lints.find(Budget(5))]
            known += [(each, *cycles.equivalents(each)) for each in cycles.subsumers]
            groups = joined([e for e in each if isinstance(e, Class)] for each in known)
            for one, other in combinations(classes, 2):
                if other in taxonomy.equivalents(one) and THING not in taxonomy.equivalents(one):
                    assert other in groups.get(one, ()), seed
            found += len(reported)
    assert found > 5


def test_redundant_parents_agree_with_trying_each():
    found = 0
    for seed in range(60):
        rng, pool = random.Random(seed), list(Reasoner(ontology(seed)).axioms)
        classes = [each for each in entities_of(pool) if isinstance(each, Class)]
        plain = [SubClassOf(*rng.sample(classes, 2)) for _ in range(4) if classes[1:]]
        reasoner = Reasoner([*plain, *pool[3:]], "native")
        lints = EntailmentLints(reasoner)
        for edit in (((), ()), (pool[:3], ()), ((), pool[3:5])):
            reasoner.update(*edit)
            coherence = reasoner.coherence(Budget(5))
            own = [
                a for a in plain if a in reasoner.axioms and a.sub not in coherence.unsatisfiable
            ]
            if coherence.consistent:
                wanted = {a for a in own if entails([b for b in reasoner.axioms if b is not a], a)}
                assert {each.goal for each in lints.redundant_parents(own, Budget(5))} == wanted
                found += len(wanted)
    assert found > 10


def test_classes_without_a_quick_model_are_compared_by_classifying(monkeypatch):
    monkeypatch.setattr("owl_lsp.lints.equivalences._SECONDS_FOR_A_MODEL", -1)
    copied = "EquivalentClasses(:{} ObjectSomeValuesFrom(:r :C))"
    assert found_in(f"{copied.format('A')} {copied.format('B')}", once=False) == ["A B"]
