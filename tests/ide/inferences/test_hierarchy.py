from textwrap import dedent

from owl_lsp.algorithms.budget import Budget
from owl_lsp.model.expressions import Class, NamedIndividual, ObjectProperty
from tests.support.ide import NAMESPACE, Fixture, functional

FUELS = """
    SubClassOf(:Coal :Fuel) SubClassOf(:Lignite :Coal) SubClassOf(:Peat :Fuel)
    SubClassOf(:Coal ObjectSomeValuesFrom(:from :Deposit))
    EquivalentClasses(:Fossil ObjectIntersectionOf(:Fuel ObjectSomeValuesFrom(:from :Deposit)))
    SubClassOf(:Ash :Peat) SubClassOf(:Ash owl:Nothing) SubClassOf(:Soot :Ash)
    SubObjectPropertyOf(:dugFrom :from) ClassAssertion(:Fuel :lump)
    ObjectPropertyAssertion(:dugFrom :lump :pit) ClassAssertion(:Deposit :pit)
"""


def tree(fixture, inferred, parent=None, kind=Class, depth=0):
    level = fixture.analysis.inferences.children(parent, Budget(), inferred=inferred, kind=kind)
    lines = []
    for node in level.nodes:
        marks = "*" * node.is_inferred + "!" * node.is_unsatisfiable
        lines.append("  " * depth + " = ".join((node.name + marks, *node.equivalents)))
        below = tree(fixture, inferred, node.entity, kind, depth + 1) if depth < 4 else []
        assert depth == 4 or node.child_count == sum(each[2 * depth + 2] != " " for each in below)
        lines += below
    return lines


def lines(text):
    return dedent(text).strip().splitlines()


def test_the_inferred_hierarchy_marks_what_is_not_stated_and_keeps_the_unsatisfiable_in_place():
    assert tree(Fixture(functional(FUELS)), inferred=True) == lines("""
        Deposit
        Fuel
          Fossil
            Coal*
              Lignite
          Peat
            Ash!
              Soot!
    """)


def test_the_stated_hierarchy_has_the_genus_of_a_definition_as_a_parent():
    assert tree(Fixture(functional(FUELS)), inferred=False) == lines("""
        Deposit
        Fuel
          Coal
            Lignite
          Fossil
          Peat
            Ash!
              Soot!
    """)


def test_properties_have_a_hierarchy_too():
    assert tree(Fixture(functional(FUELS)), True, kind=ObjectProperty) == ["from", "  dugFrom"]


def test_both_hierarchies_follow_an_edit():
    fixture = Fixture(functional(FUELS))
    for inferred in (True, False):
        tree(fixture, inferred)
    fixture.replace("SubClassOf(:Lignite :Coal)", "EquivalentClasses(:Lignite :Deposit)")
    for inferred in (True, False):
        assert tree(fixture, inferred) == tree(Fixture(fixture.text), inferred)
        assert "Deposit = Lignite" in tree(fixture, inferred)


def test_a_cycle_at_the_top_can_be_reached():
    fixture = Fixture(functional("SubClassOf(:A :B) SubClassOf(:B :A) SubClassOf(:C :A)"))
    inferences = fixture.analysis.inferences
    assert [each.name for each in inferences.children(None, Budget(), inferred=False).nodes] == [
        "A",
        "B",
    ]
    path = inferences.path(Class(NAMESPACE + "C"), Budget(), inferred=False)
    assert [each.name for each in path] == ["A", "C"]


def test_deprecated_classes_come_last():
    text = 'SubClassOf(:A :C) SubClassOf(:B :C) AnnotationAssertion(owl:deprecated :A "true")'
    assert tree(Fixture(functional(text)), inferred=True) == ["C", "  B", "  A"]


def test_a_level_comes_in_pages():
    fixture = Fixture(functional(" ".join(f"SubClassOf(:C{n} :Top)" for n in range(9))))
    top = Class(NAMESPACE + "Top")
    level = fixture.analysis.inferences.children(top, Budget(), inferred=True, offset=7, limit=5)
    assert ([each.name for each in level.nodes], level.total) == (["C7", "C8"], 9)


def test_a_path_leads_from_the_top_to_the_entity():
    inferences = Fixture(functional(FUELS)).analysis.inferences

    def path(name, inferred):
        nodes = inferences.path(Class(NAMESPACE + name), Budget(), inferred=inferred)
        return " ".join(each.name for each in nodes)

    assert path("Lignite", True) == "Fuel Fossil Coal Lignite"
    assert path("Lignite", False) == "Fuel Coal Lignite"
    assert path("Soot", True) == "Fuel Peat Ash Soot"
    assert path("Unheard", True) == ""


def test_parents_say_whether_they_are_inferred():
    inferences = Fixture(functional(FUELS)).analysis.inferences

    def parents(entity):
        return [(each.name, each.is_inferred) for each in inferences.parents(entity, Budget())]

    assert parents(Class(NAMESPACE + "Coal")) == [("Fossil", True)]
    assert parents(Class(NAMESPACE + "Fossil")) == [("Fuel", False)]
    assert parents(NamedIndividual(NAMESPACE + "lump")) == [("Fossil", True)]


def test_an_inconsistent_ontology_has_only_a_stated_hierarchy():
    fixture = Fixture(functional("SubClassOf(:A :B) ClassAssertion(owl:Nothing :x)"))
    level = fixture.analysis.inferences.children(None, Budget(), inferred=True)
    assert (level.nodes, level.complete) == ((), False)
    assert "inconsistent" in level.reason
    assert tree(fixture, inferred=False) == ["B", "  A"]


def test_without_time_the_stated_parents_are_shown_as_undecided():
    inferences = Fixture(functional(FUELS)).analysis.inferences
    level = inferences.children(Class(NAMESPACE + "Fuel"), Budget(0), inferred=True)
    assert [each.name for each in level.nodes if each.is_undecided] == ["Coal", "Fossil", "Peat"]
    assert not level.complete
    assert "undecided" in level.reason
