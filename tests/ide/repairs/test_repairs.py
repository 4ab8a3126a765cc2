import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.analysis import Analysis, Options
from owl_lsp.ide.batch.job import in_order
from owl_lsp.ide.presentation.views import Scope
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


def repaired(text, *kept):
    fixture = Fixture(text)
    keep = [fixture.project.parse_axiom(each) for each in kept]
    fixture.apply(fixture.analysis.plan(Scope.EVERYTHING, keep, budget=Budget(30)).edits)
    assert fixture.reports()[-1].summary.text == "coherent"
    return fixture.text


@pytest.mark.parametrize("notes", [(), ("one",), ("two",), ("one", "two")])
def test_merged_axioms_keep_their_annotations_and_are_not_repeated_without(notes):
    one, two = (f'Annotations: rdfs:comment "{n}" ' * (n in notes) for n in ("one", "two"))
    text = repaired(manchester(f"DisjointClasses: A, B ObjectProperty: p Domain: {one}A, {two}B"))
    assert all(note in text for note in notes)
    assert text.count(" or ") == max(1, len(notes))


def test_each_statement_of_an_equivalence_keeps_its_annotation():
    text = repaired(
        manchester("""
        Class: A EquivalentTo: Annotations: rdfs:comment "at A" B
        Class: B EquivalentTo: Annotations: rdfs:comment "at B" A
        Class: C SubClassOf: A DisjointWith: B
        Class: D SubClassOf: A DisjointWith: B""")
    )
    assert "EquivalentTo" not in text and "at A" in text and "at B" in text


def test_a_member_of_a_list_goes_with_the_comma_on_its_line():
    text = manchester("Class: C SubClassOf: A\nDisjointClasses:\n B, # b\n C, # c\n A, # a\n D")
    assert repaired(text, "C SubClassOf A") in (
        text.replace(" C, #", " #"),
        text.replace(" A, #", " #"),
    )


@pytest.mark.parametrize(
    ("range", "value", "new"),
    [
        ("xsd:integer[>= 0, <= 120]", "130", "Range: xsd:integer[>= 0]"),
        ("xsd:anyURI", '"a b"', "Range: xsd:anyURI or xsd:string"),
        ("xsd:anyURI", '"urn:a"', '"urn:a"^^xsd:anyURI'),
    ],
)
def test_values_outside_a_range(range, value, new):
    text = manchester(f"DataProperty: p Range: {range}\nIndividual: a Facts: p {value}")
    assert new in repaired(text)


def test_a_plan_says_that_a_file_is_read_only(tmp_path):
    owl = "http://www.w3.org/2002/07/owl#"
    turtle = f"<urn:o> a <{owl}Ontology> . <urn:A> <{owl}equivalentClass> <{owl}Nothing> ."
    (tmp_path / "imports").mkdir()
    fixture = Fixture(functional("Import(<urn:o>)"), tmp_path, **{"imports/o.ttl": turtle})
    assert "o.ttl is read-only" in fixture.analysis.plan(Scope.EVERYTHING, budget=Budget(9)).summary


def test_the_first_fix_for_an_edited_axiom_restores_it():
    text = "SubClassOf(:Eel :Fish) SubClassOf(:Eel :Food) DisjointClasses(:Fish :Snake)"
    fixture = Fixture(functional(text))
    fixture.analysis = Analysis(fixture.project, Options(follows_edits=True))
    fixture.reports()
    fixture.replace(":Eel :Food", ":Eel :Snake")
    target = in_order(fixture.reports()[-1])[0].target
    first, *rest = fixture.analysis.fixes(target, Budget(30))
    remarks = "new since your edit; no loss against the earlier text"
    assert first.title == f"Restore Eel SubClassOf Food ({remarks})"
    assert "Eel SubClassOf Food" in rest[0].lost
    assert any("DisjointWith" in each.title for each in rest)
    fixture.apply(first.edits)
    assert fixture.text == functional(text)


def test_a_likelier_mistake_upstream_is_reported_beside_the_local_plan(tmp_path):
    guard = "ObjectPropertyDomain(:tows :Tug) DisjointClasses(:Tug :Truck :Road)"
    uses = "".join(
        f"SubClassOf(:T{n} :Truck) SubClassOf(:T{n} ObjectSomeValuesFrom(:tows :Cart))"
        for n in range(8)
    )
    (tmp_path / "imports").mkdir()
    files = {"imports/base.ofn": functional(f"<urn:base> {guard}")}
    fixture = Fixture(functional(f"Import(<urn:base>) {uses}"), tmp_path, **files)
    plan = fixture.analysis.plan(Scope.EVERYTHING, budget=Budget(30))
    assert list(plan.edits) == [fixture.uri]
    assert "The likeliest mistake is upstream, in base.ofn: tows Domain Tug." in plan.summary
    assert "Suggested change: Widen the domain of tows to Truck or Tug" in plan.upstream_report
    own = list(fixture.project.sources[fixture.uri].axioms)
    last_resort = fixture.analysis.plan(Scope.EVERYTHING, own, budget=Budget(30))
    assert "edits base.ofn, which is upstream" in last_resort.summary


def test_two_entities_with_one_short_name_are_told_apart_in_losses():
    text = "SubClassOf(:Seal <urn:zoo#Seal>) DisjointClasses(:Seal <urn:zoo#Seal>)"
    [lost] = Fixture(functional(text)).analysis.plan(Scope.EVERYTHING, budget=Budget(30)).lost
    left, _, right = lost.split()
    assert left != right
