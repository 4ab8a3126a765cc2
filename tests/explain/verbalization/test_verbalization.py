import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.justifications.justifications import Justifications
from owl_lsp.explain.verbalization.justification import definition, paraphrase, verbalize
from owl_lsp.explain.verbalization.sentence import article
from owl_lsp.model.expressions import Class, signature
from owl_lsp.reasoning.answers import INCONSISTENCY
from owl_lsp.reasoning.fallback import Strategy
from tests.support.brute_force import entails, faulty_ontologies
from tests.support.ontology import NAMESPACE, axiom, axioms
from tests.support.rule_text import with_rules
from tests.support.sentences import shown, text

BAT_IS_UNSATISFIABLE = axiom("SubClassOf(:Bat owl:Nothing)")
FLYING = """
    ObjectPropertyDomain(:fliesTo :Bird) DisjointClasses(:Mammal :Bird) SubClassOf(:Bat :Mammal)
    SubClassOf(:Bat ObjectSomeValuesFrom(:fliesTo :Cave))
"""


def verbalized(source, goal=None, budget=None):
    justification = frozenset(axioms(source))
    goal = goal or (
        INCONSISTENCY if entails(justification, INCONSISTENCY) else BAT_IS_UNSATISFIABLE
    )
    assert entails(justification, goal)
    return verbalize(justification, goal, Strategy("native"), budget or Budget())


@pytest.mark.parametrize(
    ("source", "sentences"),
    [
        (FLYING, "A Bat would be both a Mammal and a Bird, which are disjoint."),
        (
            "SubClassOf(:Bat :Owl) SubClassOf(:Bat ObjectComplementOf(:Owl))",
            "A Bat would also be an Owl, but the two classes are disjoint.",
        ),
        (
            "SubClassOf(:Bat ObjectIntersectionOf(:Owl ObjectComplementOf(:Owl)))",
            "A Bat would be both an Owl and not an Owl.",
        ),
        (
            """SubClassOf(:Bat ObjectSomeValuesFrom(:eats ObjectSomeValuesFrom(:partOf :Mammal)))
            ObjectPropertyRange(:partOf :Bird) DisjointClasses(:Mammal :Bird)""",
            "A Bat eats something that is partOf something that would be both a Mammal and a Bird, "
            "which are disjoint.",
        ),
        (
            """SubClassOf(:Bat ObjectExactCardinality(2 :wing))
            SubClassOf(:Bat ObjectMinCardinality(4 :wing))""",
            "A Bat would have at least 3 values for wing, but is allowed at most 2.",
        ),
        (
            "SubClassOf(:Bat ObjectMinCardinality(2 :mother)) FunctionalObjectProperty(:mother)",
            "A Bat would have two different values for mother, but that property is functional: "
            "it allows only one.",
        ),
        (
            """SubClassOf(:Bat DataHasValue(:legs "2"^^xsd:integer)) FunctionalDataProperty(:legs)
            SubClassOf(:Bat DataHasValue(:legs "4"^^xsd:integer))""",
            "A Bat would have both the value 2 and the value 4 for legs, but that property is "
            "functional: it allows only one.",
        ),
        (
            'DataPropertyRange(:legs xsd:integer) DataPropertyAssertion(:legs :bob "two")',
            'bob would have the value "two" for legs, but only values in integer are allowed.',
        ),
        (
            """SubClassOf(:Bat ObjectUnionOf(:Fish :Bird))
            DisjointClasses(:Bat :Fish) DisjointClasses(:Bat :Bird)""",
            (
                "A Bat would have to be a Fish or a Bird, but can be neither, given what is stated "
                "to be disjoint.",
                "A Bat would have to be a Bird or a Fish, but can be neither, given what is stated "
                "to be disjoint.",
            ),
        ),
        (
            "IrreflexiveObjectProperty(:bites) ObjectPropertyAssertion(:bites :bob :bob)",
            "bob would be related to itself by bites, which is irreflexive.",
        ),
        (
            """SubClassOf(:Bat ObjectSomeValuesFrom(:hears :Moth))
            SymmetricObjectProperty(:hears) AsymmetricObjectProperty(:hears)""",
            "If there were a Bat, something would be related to something both ways by hears, "
            "which is asymmetric.",
        ),
    ],
)
def test_the_clash_in_words(source, sentences):
    assert text(verbalized(source).clash) in (
        [sentences] if isinstance(sentences, str) else sentences
    )


def test_axioms_form_a_chain():
    steps = verbalized("""
        DisjointClasses(:Bat :Flier) SubClassOf(:Winged :Flier) SubClassOf(:Bat :Winged)
    """).steps
    assert [step.depth for step in steps] == [0, 1, 2]
    assert [shown(step.axiom) for step in steps[:2]] == [
        "Bat SubClassOf Winged",
        "Winged SubClassOf Flier",
    ]


def test_a_class_that_holds_everything_is_pointed_out():
    told = verbalized("""
        DisjointClasses(:Bat :Text) ObjectPropertyDomain(:cites :Text) SubClassOf(:Survey :Text)
        EquivalentClasses(:Survey ObjectAllValuesFrom(:cites :Paper))
    """)
    assert [text(each.sentence) for each in told.lemmas] == [
        "Text is equivalent to Thing, so everything is in it."
    ]


def test_meeting_a_definition_is_pointed_out():
    told = verbalized("""
        SubClassOf(:Bat ObjectSomeValuesFrom(:has :Wing)) DisjointClasses(:Bat :Bird)
        EquivalentClasses(:Bird ObjectSomeValuesFrom(:has :Wing))
    """)
    assert [text(each.sentence) for each in told.lemmas] == [
        "Every Bat meets the definition of Bird, and so is a Bird."
    ]


def test_other_goals_are_stated_and_an_unsatisfiable_subject_is_admitted():
    goal = axiom("SubClassOf(:Bat :Animal)")
    plain = verbalized("SubClassOf(:Bat :Mammal) SubClassOf(:Mammal :Animal)", goal)
    assert text(plain.clash) == "Every Bat is an Animal."
    assert text(verbalized(FLYING, goal).clash).startswith(
        "Bat is unsatisfiable, so it is a subclass"
    )


def test_without_time_the_wording_is_plainer_but_whole():
    told = verbalized(FLYING, budget=Budget(0))
    assert text(told.clash).startswith("If there were a Bat, something would be both")
    assert {step.axiom for step in told.steps} == set(axioms(FLYING))


def test_stories_of_random_ontologies_hold_their_axioms_and_no_made_up_name():
    for _, reasoner, goals in faulty_ontologies(range(200), most_axioms=13):
        for goal in goals:
            justification = next(iter(Justifications(reasoner, goal, Budget())))
            told = verbalize(justification, goal, reasoner.strategy, Budget())
            assert {step.axiom for step in told.steps} == justification
            assert all(entails(justification, lemma.axiom) for lemma in told.lemmas)
            words = [*told.clash, *(word for lemma in told.lemmas for word in lemma.sentence)]
            names = [
                name for word in words if not isinstance(word, str) for name in signature(word)
            ]
            assert not any(name.iri.startswith("urn:") for name in names)


@pytest.mark.parametrize(
    ("source", "sentence"),
    [
        (
            "SubClassOf(:Cow ObjectAllValuesFrom(:eats :Plant))",
            "Every Cow eats nothing but a Plant.",
        ),
        (
            "SubClassOf(:Cow ObjectSomeValuesFrom(:colour ObjectComplementOf(:Blue)))",
            "Every Cow is related by colour to something that is not a Blue.",
        ),
        ("ObjectPropertyDomain(:eats :Animal)", "Anything with a value for eats is an Animal."),
        (
            "TransitiveObjectProperty(:locatedIn)",
            "If x is locatedIn y and y is locatedIn z, then x is locatedIn z.",
        ),
    ],
)
def test_paraphrases(source, sentence):
    assert text(paraphrase(axiom(source))) == sentence


def test_a_definition_leads_with_the_equivalence():
    told = axioms("""
        SubClassOf(:Calf ObjectMaxCardinality(1 :mother)) SubClassOf(:Veal :Calf)
        EquivalentClasses(:Calf ObjectIntersectionOf(:Cow ObjectSomeValuesFrom(:drinks :Milk)))
    """)
    assert [*map(text, definition(Class(NAMESPACE + "Calf"), told))] == [
        "A Calf is exactly a Cow that drinks a Milk.",
        "Every Calf has at most 1 value for mother.",
    ]


def test_articles_follow_the_sound():
    an = ["Owl", "'urban area'", "Hour", "MRI", "Unimportant", "F"]
    assert {*map(article, an)} == {"an "}
    assert {*map(article, ["Unit", "User", "Euro", "Horse", "U", "Fox", "猫"])} == {"a "}


def test_a_rule_is_paraphrased_and_its_conclusions_are_spelt_out():
    ontology = with_rules("""
        DataPropertyAssertion(:age :tom "17"^^xsd:integer) ClassAssertion(:Child :tom)
        [age ?x $n, add $m $n 1 -> nextAge ?x $m] [Child ?x, nextAge ?x $m, greaterThan $m 17 ->]
    """)
    words = verbalize(frozenset(ontology), INCONSISTENCY, Strategy("native"), Budget())
    assert text(words.clash) == (
        "tom would meet the conditions of a rule that nothing is allowed to meet."
    )
    assert [text(each.sentence) for each in words.lemmas] == [
        "By a rule, tom has the value 18 for nextAge."
    ]
    assert text(paraphrase(ontology[2])).replace("?", "") == (
        "If x has the value n for age and m is n plus 1, then x has the value m for nextAge."
    )
