from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.inconsistency import causes, without_abox
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.reasoning.reasoner import Reasoner
from tests.support.brute_force import all_justifications, entails, faulty_ontologies
from tests.support.ontology import axioms
from tests.support.sentences import shown


def causes_of(text):
    reasoner = Reasoner(axioms(text), "native")
    stream = causes(reasoner, Budget())
    found = list(stream)
    assert stream.complete
    assert set(reasoner.axioms) == set(axioms(text))
    for instance in (instance for cause in found for instance in cause.instances):
        assert entails(instance, INCONSISTENCY)
        assert not any(entails(instance - {each}, INCONSISTENCY) for each in instance)
    return found


def counts(text):
    return sorted(len(cause.instances) for cause in causes_of(text))


def test_ill_typed_values_are_one_cause():
    values = "".join(
        f'DataPropertyAssertion(:age :p{n} "{n}"{"^^xsd:integer" * (n % 2)})' for n in range(100)
    )
    assert counts("DataPropertyRange(:age xsd:integer)" + values) == [50]


def test_a_value_of_the_same_type_is_an_instance_only_if_it_fails_too():
    values = "".join(f'DataPropertyAssertion(:age :p{n} "{n}"^^xsd:integer)' for n in range(-3, 4))
    assert counts("DataPropertyRange(:age xsd:nonNegativeInteger)" + values) == [3]


def test_independent_causes_name_their_individuals():
    found = causes_of("""
        DisjointClasses(:Cat :Dog) ClassAssertion(:Cat :rex) ClassAssertion(:Dog :rex)
        ClassAssertion(:Cat :tom) IrreflexiveObjectProperty(:bites)
        ObjectPropertyAssertion(:bites :fido :fido) ObjectPropertyAssertion(:bites :fido :tom)
    """)
    assert sorted([*map(shown, cause.individuals)] for cause in found) == [["fido"], ["rex"]]


def test_a_shape_joins_several_assertions():
    pairs = "".join(
        f"ObjectPropertyAssertion(:mother :c{n} :m{n}) ObjectPropertyAssertion(:mother :c{n} :w{n})"
        + f"DifferentIndividuals(:m{n} :w{n})" * (n != 2)
        for n in range(4)
    )
    assert counts("FunctionalObjectProperty(:mother)" + pairs) == [3]


def test_an_individual_that_a_class_names_is_not_exchanged():
    assert counts("""
        SubClassOf(ObjectHasValue(:at :pole) :Cold) DisjointClasses(:Cold :Hot)
        ObjectPropertyAssertion(:at :a :pole) ClassAssertion(:Hot :a)
        ObjectPropertyAssertion(:at :b :pole) ClassAssertion(:Hot :b)
        ObjectPropertyAssertion(:at :c :equator) ClassAssertion(:Hot :c)
    """) == [2]


def test_a_cause_needs_no_assertion():
    assert counts("SubClassOf(owl:Thing :A) SubClassOf(:A owl:Nothing)") == [1]
    assert counts("ClassAssertion(:A :a)") == []


def test_instances_are_justifications_in_random_ontologies():
    for ontology, reasoner, goals in faulty_ontologies(range(150)):
        if goals == [INCONSISTENCY]:
            found = {each for cause in causes(reasoner, Budget()) for each in cause.instances}
            assert found
            assert found <= all_justifications(ontology, INCONSISTENCY)


def test_unsatisfiable_classes_show_beneath_the_assertions():
    reasoner = Reasoner(axioms("SubClassOf(:A owl:Nothing) ClassAssertion(:A :a)"))
    beneath = without_abox(reasoner)
    assert [*map(shown, beneath.coherence(Budget()).unsatisfiable)] == ["A"]
    reasoner.update(axioms("SubClassOf(:B owl:Nothing)"), axioms("SubClassOf(:A owl:Nothing)"))
    beneath = without_abox(reasoner, beneath)
    assert [*map(shown, beneath.coherence(Budget()).unsatisfiable)] == ["B"]
