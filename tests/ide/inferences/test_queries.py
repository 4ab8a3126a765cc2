import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.ide.errors import OwlLspError
from owl_lsp.ide.inferences.expressions import complete_expression, parse_expression
from owl_lsp.ide.inferences.views import Ask
from tests.support.brute_force import entails
from tests.support.ide import Fixture, functional

FUELS = functional("""
    SubClassOf(:Fuel :Matter) SubClassOf(:Coal :Fuel) SubClassOf(:L1 :Coal) SubClassOf(:Peat :Fuel)
    SubClassOf(:Coal ObjectSomeValuesFrom(:r1 :Deposit))
    EquivalentClasses(:Fossil ObjectIntersectionOf(:Fuel ObjectSomeValuesFrom(:r1 :Deposit)))
    SubClassOf(:Ash owl:Nothing) TransitiveObjectProperty(:r1) DisjointClasses(:Peat :Coal)
    ClassAssertion(:L1 :lump) ClassAssertion(:Peat :sod)
    DataPropertyAssertion(:mass :sod "3"^^xsd:integer)
    AnnotationAssertion(rdfs:label :L1 "brown coal") AnnotationAssertion(rdfs:label :r1 "dug from")
""")


@pytest.mark.parametrize(
    ("text", "ask", "direct", "expected"),
    [
        ("'dug from' some Deposit", "subclasses", False, ["'brown coal'", "Coal", "Fossil"]),
        ("'dug from' some Deposit", "subclasses", True, ["Fossil"]),
        ("Fuel and 'dug from' some Deposit", "subclasses", True, ["Coal"]),
        ("Fuel and 'dug from' some Deposit", "equivalents", False, ["Fossil"]),
        ("Peat and 'dug from' some Deposit", "superclasses", True, ["Fossil", "Peat"]),
        ("brown coal", "superclasses", False, ["Coal", "Fossil", "Fuel", "Matter"]),
        ("not Coal", "subclasses", False, ["Peat"]),
        ("Coal or Peat", "superclasses", True, ["Fuel"]),
        ("Fuel", "instances", False, ["lump", "sod"]),
        ("Coal", "instances", True, []),
        ("mass some xsd:integer[> 2]", "instances", False, ["sod"]),
        ("ObjectComplementOf(:Peat)", "instances", False, ["lump"]),
        ("Coal and Peat", "equivalents", False, ["Ash"]),
        ("Coal and Peat", "subclasses", False, []),
        ("Thing", "subclasses", True, ["Deposit", "Matter"]),
    ],
)
def test_answers_are_entailed(text, ask, direct, expected):
    fixture = Fixture(FUELS)
    expression = parse_expression(fixture.project, text)
    view = fixture.analysis.inferences.query(expression, Ask(ask), Budget(), direct=direct)
    assert view.complete
    assert [each.name for each in view.answers] == expected
    assert all(entails(list(fixture.project.logical_axioms), each.axiom) for each in view.answers)


def test_a_query_leaves_no_trace_in_the_hierarchy():
    fixture = Fixture(FUELS)
    inferences = fixture.analysis.inferences
    inferences.query(parse_expression(fixture.project, "Coal or Peat"), Ask.SUBCLASSES, Budget())
    wanted = Fixture(FUELS).analysis.inferences.taxonomy(Budget())
    assert not inferences.taxonomy(Budget()).changed_since(wanted)


def test_counting_a_transitive_property_is_undecided():
    fixture = Fixture(FUELS)
    expression = parse_expression(fixture.project, "'dug from' min 2 Deposit")
    view = fixture.analysis.inferences.query(expression, Ask.SUBCLASSES, Budget())
    assert (view.answers, view.complete) == ((), False)


@pytest.mark.parametrize("text", ["", "Caol", "Coal and", "Coal, Peat", "'dug from'", "lump"])
def test_a_bad_expression_is_an_error(text):
    with pytest.raises(OwlLspError):
        parse_expression(Fixture(FUELS).project, text)


@pytest.mark.parametrize(
    ("text", "completed"),
    [
        ("bro|", "'brown coal'"),
        ("Fuel and 'dug f|", "Fuel and 'dug from'"),
        ("(Fuel a|) or Peat", "(Fuel and) or Peat"),
        ("'dug from' s|", "'dug from' some"),
        ("'dug from' some De|", "'dug from' some Deposit"),
        ("'dug from' value l|", "'dug from' value lump"),
        ("mass some int|", "mass some xsd:integer"),
        ("{sod, |}", "{sod, sod}"),
    ],
)
def test_the_first_completion_fits(text, completed):
    project, offset, text = Fixture(FUELS).project, text.index("|"), text.replace("|", "")
    start, end, items = complete_expression(project, NameIndex(project), text, offset)
    assert text[:start] + items[0].text + text[end:] == completed
