import tracemalloc

import pytest

from owl_lsp.algorithms.budget import Budget, CancelledError
from owl_lsp.model.axioms import DisjointClasses, SubClassOf
from owl_lsp.model.expressions import Class, NamedIndividual, ObjectOneOf
from owl_lsp.reasoning.answers import unsatisfiability_axiom
from owl_lsp.reasoning.normalization.compiler import rules_of
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.hermit_batch import needs_jdk
from tests.support.ontology import NAMESPACE, axiom, axioms

A, B, C, X = (Class(NAMESPACE + name) for name in "ABCX")
BROKEN = "SubClassOf(:X :A) SubClassOf(:X :B) DisjointClasses(:A :B) SubClassOf(:C :X)"

# Arithmetic cannot count successors that are individuals, and there are too many to make.
TOO_HARD = """
    SubClassOf(:X ObjectMinCardinality(400 :r :A)) SubClassOf(:A ObjectOneOf(:a :b))"""


def native(text):
    return Reasoner(axioms(text), "native")


@pytest.mark.parametrize(
    ("premise", "goal"),
    [
        ("SubClassOf(:A :B) SubClassOf(:B :A)", "EquivalentClasses(:A :B)"),
        ("ReflexiveObjectProperty(:r) SubObjectPropertyOf(:r :s)", "ReflexiveObjectProperty(:s)"),
        ("AsymmetricObjectProperty(:r)", "IrreflexiveObjectProperty(:r)"),
        ("AsymmetricObjectProperty(:s) SubObjectPropertyOf(:r :s)", "AsymmetricObjectProperty(:r)"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :r) :r)", "TransitiveObjectProperty(:r)"),
        ("ObjectPropertyRange(:r ObjectOneOf(:a))", "FunctionalObjectProperty(:r)"),
        (
            "InverseObjectProperties(:r :s) ObjectPropertyRange(:s :A)",
            "ObjectPropertyDomain(:r :A)",
        ),
        ("DataPropertyRange(:p xsd:byte)", "DataPropertyRange(:p xsd:short)"),
        (
            'DataPropertyRange(:p DataOneOf("a")) DataPropertyDomain(:p DataHasValue(:q "a"))',
            "SubDataPropertyOf(:p :q)",
        ),
        (
            "DataPropertyRange(:p xsd:int) DataPropertyRange(:q xsd:string)",
            "DisjointDataProperties(:p :q)",
        ),
        ("HasKey(:B () (:p)) SubClassOf(:A :B)", "HasKey(:A (:r) (:p))"),
        (
            "DatatypeDefinition(:d xsd:int) DatatypeDefinition(:e :d)",
            "DatatypeDefinition(:e xsd:int)",
        ),
        (
            "FunctionalObjectProperty(:r) ObjectPropertyAssertion(:r :a :b) "
            "ObjectPropertyAssertion(:r :a :c)",
            "SameIndividual(:b :c)",
        ),
    ],
)
def test_entailment_needs_every_premise(premise, goal):
    premises, goal = axioms(premise), axiom(goal)
    assert Reasoner(premises, "native").entails(goal, Budget()).trace == set(premises)
    for dropped in premises:
        rest = [each for each in premises if each is not dropped]
        assert Reasoner(rest, "native").entails(goal, Budget()).entailed is False


def test_anonymous_individuals_in_goals_mean_some():
    reasoner = native("ClassAssertion(ObjectSomeValuesFrom(:r :A) :a)")
    for name, wanted in (("A", True), ("B", False)):
        goals = axioms(f"ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:{name} _:x)")
        [goal] = reasoner.existential_goals(goals)
        assert reasoner.entails(goal, Budget()).entailed is wanted


def test_a_trace_is_pruned_to_a_justification():
    reasoner = native(BROKEN + " SubClassOf(:C :D)")
    pruned = reasoner.justify(unsatisfiability_axiom(X), frozenset(reasoner.axioms), Budget())
    assert set(pruned) == set(axioms(BROKEN)[:3])


def test_a_module_leaves_out_what_cannot_matter():
    reasoner = native(BROKEN + " ClassAssertion(:A :a) SubClassOf(:D :A) DisjointClasses(:A :D)")
    assert set(native(BROKEN).subset_checker(unsatisfiability_axiom(X), Budget()).axioms) == set(
        axioms(BROKEN)[:3]
    )
    assert set(reasoner.subset_checker(unsatisfiability_axiom(X), Budget()).axioms) == set(
        axioms(BROKEN)[:3]
    )


def test_superclasses_and_types_go_through_unions():
    reasoner = native("""
        SubClassOf(:X ObjectUnionOf(:A :B)) SubClassOf(:A :C) SubClassOf(:B :C)
        ClassAssertion(:X :a)""")
    assert reasoner.superclasses(X, Budget()) == {C}
    assert reasoner.types(ObjectOneOf((NamedIndividual(NAMESPACE + "a"),)), Budget()) == {X, C}


def test_the_first_look_finds_what_the_last_edit_broke():
    reasoner = native("SubClassOf(:X :A)")
    reasoner.update([DisjointClasses((X, A))])
    glimpse = reasoner.partial_coherence(Budget(), seconds_each=10)
    assert X in glimpse.unsatisfiable and not glimpse.complete


def test_no_time_means_undecided_and_the_work_resumes():
    reasoner = native(BROKEN)
    cut_short = reasoner.coherence(Budget(0))
    assert cut_short.consistent is None and "time limit" in cut_short.inconsistency.reason
    assert reasoner.coherence(Budget()).unsatisfiable.keys() == {X, C}


def test_cancelling_at_any_point_loses_nothing():
    for polls in range(40):
        reasoner, left = native(BROKEN), iter(range(polls))
        try:
            reasoner.coherence(Budget(cancelled=lambda left=left: next(left, None) is None))
        except CancelledError:
            assert reasoner.coherence(Budget()).unsatisfiable.keys() == {X, C}
        else:
            assert polls > 0


def test_what_is_too_hard_is_undecided_with_the_reason():
    coherence = native(TOO_HARD).coherence(Budget())
    assert not coherence.complete and "large cardinality" in coherence.undecided[X]


def test_without_java_the_reason_says_how_to_get_it_decided():
    coherence = Reasoner(axioms(TOO_HARD), "auto", java="/no/such/java").coherence(Budget())
    assert "large cardinality" in coherence.undecided[X] and "java" in coherence.undecided[X]


@needs_jdk
@pytest.mark.parametrize("seconds_for_hint", [0, 30])
def test_hermit_as_the_engine_gives_justifications(seconds_for_hint, monkeypatch):
    monkeypatch.setattr(
        "owl_lsp.reasoning.entailment.subset_checker._SECONDS_FOR_HINT", seconds_for_hint
    )
    reasoner = Reasoner(
        axioms("SubClassOf(:X :A) SubClassOf(:A :B) DisjointClasses(:X :A)"), "hermit"
    )
    coherence = reasoner.coherence(Budget())
    assert coherence.complete and coherence.unsatisfiable.keys() == {X}
    justification = reasoner.justify(unsatisfiability_axiom(X), coherence.trace(X), Budget())
    assert set(justification) == {SubClassOf(X, A), DisjointClasses((X, A))}


@pytest.mark.parametrize(
    ("kept", "omitted", "word"),
    [
        (
            "FunctionalObjectProperty(:s) SubObjectPropertyOf(:r :s)",
            "TransitiveObjectProperty(:r)",
            "simple",
        ),
        (
            "SubObjectPropertyOf(:t :r)",
            "SubObjectPropertyOf(ObjectPropertyChain(:s :r :s) :t)",
            "regular",
        ),
        (
            "SubDataPropertyOf(:p owl:topDataProperty)",
            "FunctionalDataProperty(owl:topDataProperty)",
            "super",
        ),
    ],
)
def test_what_breaks_owl_2_dl_is_left_out(kept, omitted, word):
    reasoner = native(f"{kept} {omitted}")
    assert set(reasoner.axioms) == set(axioms(kept))
    assert word in reasoner.ignored_axioms[axiom(omitted)].reason


def test_a_transitivity_comes_back_when_nothing_counts_its_property():
    reasoner = native("TransitiveObjectProperty(:r) FunctionalObjectProperty(:r)")
    reasoner.update(removed=axioms("FunctionalObjectProperty(:r)"))
    assert list(reasoner.axioms) == axioms("TransitiveObjectProperty(:r)")


def test_a_long_chain_overflows_nothing():
    chain = [Class(f"urn:chain:{number}") for number in range(12_000)]
    ontology = [*map(SubClassOf, chain, chain[1:]), DisjointClasses((chain[4000], chain[-1]))]
    coherence = Reasoner(ontology, "native").coherence(Budget())
    assert coherence.unsatisfiable.keys() == set(chain[:4001])
    assert coherence.trace(chain[0]) == set(ontology)


def test_nested_exact_cardinalities_compile_to_few_rules():
    nested = "ObjectExactCardinality(1 :r " * 40 + ":A" + ")" * 40
    assert len(rules_of(axiom(f"EquivalentClasses(:X {nested})"))) < 2000


@pytest.mark.parametrize("engine", ["native", pytest.param("hermit", marks=needs_jdk)])
def test_a_data_value_counts_for_the_object_property_of_the_same_name(engine):
    valued, counted = axioms(f"""
        SubClassOf(:Ion DataSomeValuesFrom(:{engine} xsd:integer))
        SubClassOf(:Ion ObjectMaxCardinality(0 :{engine}))
    """)
    reasoner = Reasoner([valued], engine)
    assert not reasoner.coherence(Budget()).unsatisfiable
    reasoner.update([counted])
    assert list(reasoner.coherence(Budget()).unsatisfiable) == [valued.sub]
    reasoner.update(removed=[valued])
    assert not reasoner.coherence(Budget()).unsatisfiable


def test_an_axiom_that_names_a_condition_twice_can_be_removed():
    twice = axiom("""SubClassOf(:A ObjectUnionOf(
        ObjectComplementOf(:A) ObjectAllValuesFrom(:r :B) ObjectSomeValuesFrom(:r :C)))""")
    reasoner = native(BROKEN)
    reasoner.update([twice])
    reasoner.update(removed=[twice])
    assert reasoner.coherence(Budget()).unsatisfiable.keys() == {X, C}


def test_a_long_disjointness_is_entailed_only_with_every_pair():
    names = " ".join(f":N{number}" for number in range(70))
    goal = axiom(f"DisjointClasses({names} :A)")
    assert native(f"DisjointClasses({names} :B) SubClassOf(:A :B)").entails(goal, Budget()).entailed
    but_one = f"DisjointClasses({names}) DisjointClasses({names.replace(':N37 ', '')} :A)"
    assert native(but_one).entails(goal, Budget()).entailed is False


def test_nothing_follows_for_a_data_value_from_being_empty():
    reasoner = native("""
        SubClassOf(owl:Nothing DataSomeValuesFrom(:q xsd:integer))
        DataPropertyDomain(:q ObjectComplementOf(:B))
        SubClassOf(:A DataSomeValuesFrom(:q xsd:integer)) DataPropertyRange(:q xsd:string)""")
    assert reasoner.subset_checker(unsatisfiability_axiom(A), Budget()).proofs(Budget()).inferences


UNIVERSAL = """
    EquivalentObjectProperties(:r owl:topObjectProperty)
    DisjointClasses(:A ObjectSomeValuesFrom(:r :A))
    SubObjectPropertyOf(ObjectPropertyChain(:s :r) :r)"""


@pytest.mark.parametrize(
    "text",
    [
        UNIVERSAL,
        """EquivalentObjectProperties(:s owl:topObjectProperty)
        SubObjectPropertyOf(ObjectInverseOf(:s) :r)
        SubClassOf(ObjectHasValue(:r :c) ObjectComplementOf(:A))""",
        """SubDataPropertyOf(:q :p) SubClassOf(:A DataExactCardinality(2 :q))
        SubClassOf(:A DataMaxCardinality(1 :p
            DataUnionOf(DataComplementOf(xsd:boolean) DataComplementOf(owl:real))))""",
        "EquivalentClasses(:B DataMinCardinality(0 :p)) SubClassOf(:A ObjectComplementOf(:B))",
    ],
)
def test_unsatisfiable_classes_that_hermit_overlooks(text):
    assert list(native(text).coherence(Budget()).unsatisfiable) == [A]


def test_a_key_that_all_share_makes_all_named_individuals_one():
    reasoner = native("""
        HasKey(ObjectHasValue(owl:topObjectProperty :c) (owl:topObjectProperty) ())
        ObjectPropertyAssertion(:s :b :b) NegativeObjectPropertyAssertion(:s :c :a)""")
    assert reasoner.coherence(Budget()).consistent is False


def test_hermit_is_not_asked_about_a_universal_property():
    assert not Reasoner(axioms(UNIVERSAL), "hermit").coherence(Budget()).complete


def test_a_check_that_expects_no_edits_keeps_far_less():
    names = [f":L{number}" for number in range(500)]
    leaves = " ".join(f"SubClassOf({name} :A)" for name in names)
    stated, kept = axioms(f"{BROKEN} {leaves} DisjointClasses({' '.join(names)})"), {}
    for expects_edits in (True, False):
        reasoner = Reasoner(stated, "native", expects_edits=expects_edits)
        tracemalloc.start()
        coherence = reasoner.coherence(Budget())
        kept[expects_edits] = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert coherence.unsatisfiable.keys() == {X, C}
    assert kept[False] < kept[True] / 3
