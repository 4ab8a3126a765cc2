"""What rules make inconsistent or unsatisfiable, and what they leave alone."""

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.justifications import Justifications
from owl_lsp.model.axioms import DLSafeRule
from owl_lsp.model.expressions import Class
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.differential import check_edit_walk, checked_coherence, ontology_with_rules
from tests.support.hermit_batch import hermit_verdicts, needs_jdk
from tests.support.ontology import NAMESPACE, axiom
from tests.support.rule_text import with_rules

# Each is one justification of an inconsistency.
INCONSISTENT = {
    "class atom": """ClassAssertion(:A :a) DisjointClasses(:A :B)
        [A ?x -> B ?x]""",
    "empty head": "ClassAssertion(:A :a) [A ?x ->]",
    "empty body": "ClassAssertion(ObjectComplementOf(:A) :a) [-> A a]",
    "join": """ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:s :b :c)
        NegativeObjectPropertyAssertion(:t :a :c) [r ?x ?y, s ?y ?z -> t ?x ?z]""",
    "inverse and subproperty": """ObjectPropertyAssertion(:r :b :a) InverseObjectProperties(:r :s)
        SubObjectPropertyOf(:s :t) [t a ?y ->]""",
    "path through anonymous things": """TransitiveObjectProperty(:r)
        ClassAssertion(ObjectSomeValuesFrom(:r ObjectHasValue(:r :b)) :a) ClassAssertion(:B :b)
        [r ?x ?y, B ?y, different ?x ?y -> same ?x ?y] DifferentIndividuals(:a :b)""",
    "both cases": """ClassAssertion(ObjectUnionOf(:A :B) :a) [A ?x -> C ?x] [B ?x -> C ?x]
        SubClassOf(:C owl:Nothing)""",
    "one of two individuals": """ClassAssertion(ObjectSomeValuesFrom(:r ObjectOneOf(:b :c)) :a)
        [r ?x ?y ->]""",
    "excluded middle": """ClassAssertion(:C :a) [C ?x, A ?x ->]
        DLSafeRule(Body(ClassAtom(ObjectComplementOf(:A) Variable(:x))) Head())""",
    "merged by a functional property": """FunctionalObjectProperty(:r)
        ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :a :c)
        ClassAssertion(:B :b) ClassAssertion(:C :c) [B ?x, C ?x ->]""",
    "an anonymous successor turns out named": """FunctionalObjectProperty(:r)
        ObjectPropertyAssertion(:r :a :b) ClassAssertion(ObjectSomeValuesFrom(:r :B) :a)
        [B ?x ->]""",
    "merged by a rule": """DataPropertyAssertion(:mail :a "m") DataPropertyAssertion(:mail :b "m")
        [mail ?x $m, mail ?y $m -> same ?x ?y] ClassAssertion(:A :a)
        ClassAssertion(ObjectComplementOf(:A) :b)""",
    "same or different": """ObjectPropertyAssertion(:r :a :b)
        [r ?x ?y, different ?x ?y ->] IrreflexiveObjectProperty(:r)""",
    "different in the head": """ObjectPropertyAssertion(:r :a :b) SameIndividual(:a :b)
        [r ?x ?y -> different ?x ?y]""",
    "an individual that is only mentioned": """SubClassOf(owl:Thing :A) [A ?x ->]
        SubClassOf(:B ObjectHasValue(:r :a))""",
    "comparison": """DataPropertyAssertion(:age :a "17"^^xsd:int) [age ?x $n, lessThan $n 18 ->]""",
    "comparison of an unknown value": """[age ?x $n, lessThan 18 $n ->]
        ClassAssertion(DataSomeValuesFrom(:age
            DatatypeRestriction(xsd:integer xsd:minInclusive "65"^^xsd:integer)) :a)""",
    "either side of a bound": """ClassAssertion(DataSomeValuesFrom(:age xsd:integer) :a)
        [age ?x $n, lessThan $n 18 ->] [age ?x $n, greaterThanOrEqual $n 18 ->]""",
    "arithmetic on each possible value": """[size ?x $n, mod $m $n 2, equal $m 0 ->]
        ClassAssertion(DataSomeValuesFrom(:size DataOneOf("2"^^xsd:int "4"^^xsd:int)) :a)""",
    "a computed value": """DataPropertyAssertion(:side :a "3"^^xsd:integer)
        DataPropertyAssertion(:area :a "10"^^xsd:integer) FunctionalDataProperty(:area)
        [side ?x $s, multiply $t $s $s -> area ?x $t]""",
    "an unknown value is copied": """ClassAssertion(DataSomeValuesFrom(:p xsd:integer) :a)
        ObjectPropertyAssertion(:r :a :b) DataPropertyRange(:q xsd:string)
        [p ?x $v, r ?x ?y -> q ?y $v]""",
    "dates": """DataPropertyAssertion(:born :a "2001-05-05"^^xsd:date)
        DataPropertyAssertion(:died :a "1999-01-01"^^xsd:date)
        [born ?x $b, died ?x $d, lessThan $d $b ->]""",
}  # fmt: skip

CONSISTENT = {
    "no individuals": "SubClassOf(owl:Thing :A) [A ?x ->]",
    "an unnamed successor": "ClassAssertion(ObjectSomeValuesFrom(:r :B) :a) [B ?x ->] [r ?x ?y ->]",
    "a blank node": "ClassAssertion(:B _:x) ClassAssertion(:A :a) [B ?x ->]",
    "one case of a union": "ClassAssertion(ObjectUnionOf(:A :B) :a) [A ?x ->]",
    "two names may be one": "ObjectPropertyAssertion(:r :a :b) [r ?x ?y, different ?x ?y ->]",
    "a failed comparison": """DataPropertyAssertion(:age :a "18"^^xsd:int)
        [age ?x $n, lessThan $n 18 ->]""",
    "a value of another type": 'DataPropertyAssertion(:age :a "9") [age ?x $n, lessThan $n 18 ->]',
    "an unknown value that can be chosen": """[age ?x $n, add $m $n 1, lessThan $m 3 ->]
        ClassAssertion(DataSomeValuesFrom(:age xsd:integer) :a)""",
    "counting up to a bound": """DataPropertyAssertion(:n :a "0"^^xsd:integer)
        [n ?x $i, lessThan $i 20, add $j $i 1 -> n ?x $j] [n ?x $i, greaterThan $i 20 ->]""",
}  # fmt: skip


def inconsistency(axioms):
    reasoner = Reasoner(axioms, "native")
    assert not reasoner.ignored_axioms
    return reasoner.inconsistency(Budget(60))


@pytest.mark.parametrize("text", INCONSISTENT.values(), ids=INCONSISTENT)
def test_each_axiom_is_needed_and_traced_across_edits(text):
    ontology = with_rules(text)
    reasoner = Reasoner(ontology, "native")
    assert list(Justifications(reasoner, INCONSISTENCY, Budget(60))) == [frozenset(ontology)]
    for each in ontology:
        reasoner.update(removed=[each])
        assert reasoner.inconsistency(Budget(60)).entailed is False
        reasoner.update([each])
        assert reasoner.inconsistency(Budget(60)).trace == set(ontology)


@pytest.mark.parametrize("text", CONSISTENT.values(), ids=CONSISTENT)
def test_consistent(text):
    assert inconsistency(with_rules(text)).entailed is False


@needs_jdk
def test_hermit_agrees_or_is_not_asked():
    cases = [*INCONSISTENT.values(), *CONSISTENT.values()]
    verdicts = hermit_verdicts(map(with_rules, cases), 30)
    for text, verdict in zip(cases, verdicts, strict=True):
        expected = text in CONSISTENT.values()
        assert verdict.consistent == expected or ("$" in text and "not asked" in verdict.reason)
    assert sum(each.consistent is None for each in verdicts) < 9


def test_a_rule_makes_a_class_unsatisfiable_through_a_nominal():
    text = """SubClassOf(:X ObjectSomeValuesFrom(:r ObjectIntersectionOf(:B ObjectOneOf(:b))))
        SubClassOf(:Y :B) [B ?x ->]"""
    coherence = Reasoner(with_rules(text), "native").coherence(Budget(60))
    assert coherence.complete and set(coherence.unsatisfiable) == {Class(NAMESPACE + "X")}


def test_rules_entail_assertions_and_rules_but_no_subsumption():
    reasoner = Reasoner(with_rules("ClassAssertion(:A :a) [A ?x -> B ?x] [B ?x -> C ?x]"), "native")
    goals = with_rules("""ClassAssertion(:C :a) SubClassOf(:A :B) [A ?y -> C ?y] [C ?y -> A ?y]
        [p ?x $v -> q ?x $v]""")
    answers = [reasoner.entails(goal, Budget(60)).entailed for goal in goals]
    assert answers == [True, False, True, False, None]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ('DataPropertyAssertion(:n :a "0"^^xsd:int) [n ?x $i, add $j $i 1 -> n ?x $j]', "go on"),
        ('DataPropertyAssertion(:n :a "9"^^xsd:int) [n ?x $i, pow $j $i $i -> n ?x $j]', "long"),
        (
            'DataPropertyAssertion(:n :a "P1D"^^xsd:duration) [n ?x $i, lessThan $i 1 ->]',
            "duration",
        ),
        (
            "ClassAssertion(DataSomeValuesFrom(:n xsd:int) :a) [n ?x $i, abs $j $i ->]",
            "leave open",
        ),
    ],
)
def test_what_cannot_be_computed_is_undecided(text, reason):
    answer = inconsistency(with_rules(text))
    assert answer.entailed is None and reason in answer.reason


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("[p ?x $v, resolveURI $w $v $v -> q ?x $w]", "is not supported"),
        ("[p ?x $v -> lessThan $v 3]", "in its head"),
        ("[p ?x $v, lessThan $v -> A ?x]", "wrong number"),
        ("[p ?x $v, add $v $w 1 -> q ?x $w]", "gives {0} a value"),
        ("[A ?x -> q ?x $v]", "gives {0} a value"),
        ("[p ?x $v, A ?v ->]", "both as an individual and as a data value"),
    ],
)
def test_an_unsupported_rule_is_left_out_with_the_reason(text, reason):
    [rule] = with_rules(text)
    reasoner = Reasoner([rule], "native")
    assert reason in reasoner.ignored_axioms[rule].reason
    reasoner.update(removed=[rule])
    assert not reasoner.ignored_axioms


def test_a_value_left_open_does_not_hide_another_contradiction():
    text = """ClassAssertion(DataSomeValuesFrom(:n xsd:int) :a) [n ?x $i, abs $j $i ->]
        ClassAssertion(ObjectUnionOf(:A :B) :z) [A ?x ->] [B ?x ->]"""
    assert inconsistency(with_rules(text)).entailed


def test_without_individuals_a_rule_is_in_no_module_and_outdates_no_model():
    reasoner = Reasoner(with_rules("SubClassOf(:A :B) DisjointClasses(:B :C)"), "native")
    reasoner.coherence(Budget())
    witness = reasoner.engine.bound(next(iter(reasoner.engine.index.told)), Budget())
    reasoner.update(with_rules("[A ?x, r ?x ?y -> C ?y]"))
    assert witness.alive and not reasoner.coherence(Budget()).unsatisfiable
    module = reasoner.subset_checker(axiom("SubClassOf(:A :C)"), Budget()).axioms
    assert not any(isinstance(each, DLSafeRule) for each in module)


def test_random_ontologies_agree_with_small_models_and_with_a_fresh_start():
    for seed in range(40):
        ontology = ontology_with_rules(seed)
        assert checked_coherence(ontology, Budget(60)).complete
        assert check_edit_walk(seed, 12, Budget(60), ontology)
