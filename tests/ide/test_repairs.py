import pytest

from owl_lsp.ide.job import in_order
from owl_lsp.ide.views import Scope
from owl_lsp.reasoning.budget import Budget
from tests.support.ide import Fixture, functional, manchester

TWO_ROOTS = """
    SubClassOf(:A :B) DisjointClasses(:A :B) SubClassOf(:C :A)
    SubClassOf(:X :Y) DisjointClasses(:X :Y)
"""


def actions_for(fixture):
    diagnostic = fixture.at_cursor(fixture.reports()[-1])
    return diagnostic, list(fixture.analysis.fixes(diagnostic.target, Budget(30)))


@pytest.mark.parametrize(
    "text",
    [
        manchester("""
            Class: $0Fern SubClassOf: Plant, Green and (eats some Fly)
            Class: Plant DisjointWith: Animal
            ObjectProperty: eats Domain: Animal
        """),
        functional("SubClassOf($0:C :A) SubClassOf(:A :B) DisjointClasses(:A :B :D)"),
        functional("SubClassOf($0:A :B) DisjointClasses(:A :B) ClassAssertion(:A :x)"),
        functional(
            "$0ClassAssertion(owl:Nothing :x)\nSameIndividual(:y :z) DifferentIndividuals(:y :z)"
        ),
        functional("SubClassOf($0:Ring :Hoop) SubClassOf(:Hoop :Ring)"),
    ],
)
def test_each_fix_alone_ends_its_diagnostic(text):
    diagnostic, actions = actions_for(Fixture(text))
    assert [each.preferred for each in actions] == [True] + [False] * (len(actions) - 1)
    for action in actions:
        fixture = Fixture(text)
        fixture.reports()
        fixture.apply(action.edits)
        left = [each.fingerprint for each in in_order(fixture.reports()[-1])]
        assert diagnostic.fingerprint not in left, action.title
        assert not fixture.project.problems


def test_asking_for_fixes_changes_no_report():
    fixture = Fixture(functional("EquivalentClasses($0:A :B) DisjointClasses(:A :B)"))
    before = fixture.describe(fixture.reports()[-1])
    actions_for(fixture)
    fixture.analysis.plan(Scope.EVERYTHING, budget=Budget(30))
    fixture.replace("Ontology(", "Ontology(SubClassOf(:P :Q)")
    assert fixture.describe(fixture.reports()[-1]) == before


@pytest.mark.parametrize("scope", list(Scope))
def test_wholesale_repairs_are_offered_and_work(scope):
    fixture = Fixture(functional(TWO_ROOTS))
    assert fixture.reports()[-1].summary.plans == {
        Scope.ROOTS: "Fix all 2 roots",
        Scope.EVERYTHING: "Fix everything in this ontology",
    }
    plan = fixture.analysis.plan(scope, budget=Budget(30))
    fixture.apply(plan.edits)
    assert (plan.repairs, len(plan.changes)) == (True, 2)
    assert not fixture.reports()[-1].entities


def test_the_table_names_the_suspects_and_its_switches_steer_the_plan():
    fixture = Fixture(functional("SubClassOf(:A :B) DisjointClasses(:A :B)"))
    first, second = (
        row.axiom.axiom for row in fixture.analysis.repair_table(Scope.ROOTS, Budget(30))
    )
    for switches in ({"keep": [first]}, {"remove": [second]}):
        plan = fixture.analysis.plan(Scope.ROOTS, budget=Budget(30), **switches)
        assert [change.old.axiom for change in plan.changes] == [second]


def test_a_faulty_correspondence_is_marked_on_its_row_and_can_be_fixed(tmp_path):
    rows = ["subject_id\tpredicate_id\tobject_id\tconfidence"] + [
        f"http://example.org/t#{left}\towl:equivalentClass\thttp://example.org/t#{right}\t{sure}"
        for left, right, sure in (("A", "X", 0.9), ("B", "Y", 0.4), ("Void", "Z", 0.1))
    ]
    files = {
        "owl-lsp.toml": '[[network]]\nontologies = ["main.ofn"]\nmappings = ["m.sssom.tsv"]',
        "m.sssom.tsv": "\n".join(rows) + "\n",
    }
    body = "SubClassOf(:A :B) DisjointClasses(:X :Y) SubClassOf(:Z :X)"
    fixture = Fixture(functional(body + " SubClassOf(:Void :B)"), tmp_path, **files)
    blamed = [each for each in in_order(fixture.reports()[-1]) if each.code == "incoherent-mapping"]
    assert {1, 2} <= {each.location.span.start.line for each in blamed}
    assert all(each.location.uri.endswith(".tsv") and each.related for each in blamed)

    weakest = next(each for each in blamed if each.location.span.start.line == 2)
    fixture.apply(next(fixture.analysis.fixes(weakest.target, Budget(30))).edits)
    assert weakest.fingerprint not in [each.fingerprint for each in in_order(fixture.reports()[-1])]
