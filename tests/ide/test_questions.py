import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.explain.roots.dependency_graph import Status
from owl_lsp.model.expressions import Class, NamedIndividual
from owl_lsp.model.vocabulary import THING
from owl_lsp.workspace.names import NameProblem
from tests.support.ide import NAMESPACE, Fixture, functional

THREE_WAYS = """
    SubClassOf(:A :Far) SubClassOf(:Far :Farther) SubClassOf(:Farther :Farthest)
    SubClassOf(:Farthest :Z)
    SubClassOf(:A :Near) SubClassOf(:Near :Z)
    SubClassOf(:A :Z)
"""


def explain(body, axiom, **options):
    fixture = Fixture(functional(body))
    goal = fixture.project.parse_axiom(axiom)
    *explanations, outcome = fixture.analysis.explain(goal, Budget(30), **options)
    return explanations, outcome


def test_the_most_relevant_justification_comes_first():
    explanations, outcome = explain(THREE_WAYS, "A SubClassOf Z")
    assert [len(each.steps) for each in explanations] == [1, 2, 4]
    assert (outcome.heading, outcome.complete) == ("A SubClassOf Z is entailed", True)


def test_a_limit_makes_the_answer_incomplete_only_if_it_cuts_something():
    assert not explain(THREE_WAYS, "A SubClassOf Z", limit=2)[1].complete
    assert explain(THREE_WAYS, "A SubClassOf Z", limit=3)[1].complete


def test_a_long_stream_holds_each_justification_once():
    ways = " ".join(f"SubClassOf(:A :M{n}) SubClassOf(:M{n} :Z)" for n in range(60))
    explanations, outcome = explain(ways, "A SubClassOf Z", verbalize=False)
    assert len(explanations) == len(set(explanations)) == 60
    assert outcome.complete
    explanations, outcome = explain(ways, "A SubClassOf Z", verbalize=False, limit=55)
    assert (len(explanations), outcome.complete) == (55, False)


def test_precise_justifications_reveal_a_masked_reason():
    body = "SubClassOf(:A ObjectIntersectionOf(:B :Z)) SubClassOf(:B :Z)"
    assert len(explain(body, "A SubClassOf Z")[0]) == 1
    assert len(explain(body, "A SubClassOf Z", precise=True)[0]) == 2


def test_the_cheap_strategy_names_a_smallest_repair():
    body = "SubClassOf(:A :B) SubClassOf(:B :Z) SubClassOf(:B :C) SubClassOf(:C :Z)"
    _, outcome = explain(body, "A SubClassOf Z", cheapest_repair=True)
    assert [each.text for each in outcome.repair] == ["A SubClassOf B"]


def test_why_not_suggests_what_is_missing():
    body = """
        SubClassOf(:Cup ObjectSomeValuesFrom(:in :Box))
        SubClassOf(:Box ObjectSomeValuesFrom(:in :Van))
        EquivalentClasses(:Cargo ObjectSomeValuesFrom(:in :Van))
    """
    explanations, outcome = explain(body, "Cup SubClassOf Cargo")
    assert (explanations, outcome.entailed) == ([], False)
    assert any("Transitive" in each.text for each in outcome.suggestions)


def test_under_an_inconsistency_a_class_is_explained_by_its_own_contradiction():
    body = "SubClassOf(:A :B) DisjointClasses(:A :B) ClassAssertion(owl:Nothing :x)"
    explanations, outcome = explain(body, "A SubClassOf owl:Nothing")
    assert [len(each.steps) for each in explanations] == [2]
    assert (outcome.heading, outcome.complete) == ("A is unsatisfiable", False)
    assert "inconsistent" in outcome.reason


def test_mips_come_with_the_axioms_that_they_share():
    fixture = Fixture(
        functional("""
            DisjointClasses(:B :C) SubClassOf(:Sub :A1)
            SubClassOf(:A1 ObjectIntersectionOf(:B :C)) SubClassOf(:A2 ObjectIntersectionOf(:B :C))
        """)
    )
    *explanations, outcome = fixture.analysis.mips(Budget(30))
    assert sorted(each.heading for each in explanations) == [
        "A1 is unsatisfiable",
        "A2 is unsatisfiable",
    ]
    assert [(view.text, count) for view, count in outcome.shared[:1]] == [("B DisjointWith C", 2)]


def test_the_graph_leads_from_derived_classes_to_their_roots():
    fixture = Fixture(functional("SubClassOf(:C :B) SubClassOf(:B :A) SubClassOf(:A owl:Nothing)"))
    graph = fixture.analysis.graph(Budget(30), limit=2)
    assert [(node.name, node.status, node.dependants, node.links) for node in graph.nodes] == [
        ("A", Status.ROOT, 2, ()),
        ("B", Status.DERIVED, 0, (("B SubClassOf A",),)),
    ]
    assert graph.total == 3


def test_the_hierarchy_has_only_direct_inferred_links():
    analysis = Fixture(
        functional("""
            EquivalentClasses(:Parent
                ObjectIntersectionOf(:Person ObjectSomeValuesFrom(:has :Person)))
            SubClassOf(:Mother ObjectIntersectionOf(:Person ObjectSomeValuesFrom(:has :Person)))
            EquivalentClasses(:Person :Human) SubClassOf(:Void owl:Nothing)
            ClassAssertion(:Mother :ann)
        """)
    ).analysis

    def names(ask, entity):
        return [view.name for view in ask(entity, Budget(30))]

    assert names(analysis.superclasses, Class(NAMESPACE + "Mother")) == ["Parent"]
    assert names(analysis.superclasses, Class(NAMESPACE + "Parent")) == ["Human", "Person"]
    assert names(analysis.superclasses, NamedIndividual(NAMESPACE + "ann")) == ["Mother"]
    assert names(analysis.subclasses, Class(NAMESPACE + "Person")) == ["Parent"]
    assert names(analysis.subclasses, THING) == ["Human", "Person"]


def test_a_class_that_only_an_inconsistency_empties_is_not_blamed():
    body = "Declaration(Class(:A)) ClassAssertion(owl:Nothing :x)"
    [explanation], _ = explain(body, "A SubClassOf owl:Nothing")
    assert "These axioms are inconsistent" in explanation.markup.to_plain()


def test_a_name_of_another_kind_is_refused_in_a_question():
    project = Fixture(functional("SubClassOf(:A ObjectSomeValuesFrom(:p :B))")).project
    with pytest.raises(
        NameProblem, match="'p' is an object property, and cannot stand for a class"
    ):
        project.parse_axiom("SubClassOf(:p :A)")
