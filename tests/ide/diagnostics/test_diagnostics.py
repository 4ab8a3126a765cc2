import pickle

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.batch.job import in_order
from owl_lsp.ide.diagnostics.report import Severity, Verdict
from owl_lsp.ide.options import Options
from tests.support.ide import NAMESPACE, Fixture, check, functional, manchester

CLASH = "SubClassOf(:A :B) DisjointClasses(:A :B)"


def test_the_hover_tells_the_clash_and_strikes_out_what_is_irrelevant():
    check(
        manchester("""
            Class: $0Fern
                SubClassOf: Flora, Green and (eats some owl:Thing)
            Class: Flora DisjointWith: Predator
            ObjectProperty: eats Domain: Predator
        """),
        """
        Fern is unsatisfiable (root)

        A Fern would be both a Flora and a Predator, which are disjoint.

          Fern SubClassOf Flora (untitled:main.omn:4)
            Flora DisjointWith Predator (untitled:main.omn:5)
          Fern SubClassOf ~~Green and~~ (eats some owl:Thing) (untitled:main.omn:4)
            eats Domain Predator (untitled:main.omn:6)
        """,
    )


def test_related_information_points_at_the_guilty_part():
    fixture = Fixture(
        functional("""
            SubClassOf($0:A ObjectIntersectionOf(:Idle :B))
            DisjointClasses(:A :B)
        """)
    )
    related = fixture.at_cursor(fixture.reports()[-1]).related
    assert sorted(fixture.text_at(at) for at, _ in related) == [":B", "DisjointClasses(:A :B)"]


def test_roots_count_their_dependants_and_derived_entities_name_their_roots():
    check(
        functional(f"""
            {CLASH}
            SubClassOf(:C :A)
            ObjectPropertyDomain(:p :C)
            DisjointDataProperties(:d :e) SubDataPropertyOf(:d :e)
        """),
        """
        unsatisfiable-class [:A] A is unsatisfiable (root; 2 entities derive from it)
        unsatisfiable-property [:d] The property d is unsatisfiable (root)
        derived-unsatisfiable [:C] C is unsatisfiable (derived; fix A first)
        derived-unsatisfiable [:p] The property p is unsatisfiable (derived; fix A first)
        """,
    )


def test_a_derived_class_has_its_justification_too():
    fixture = Fixture(functional(f"{CLASH} SubClassOf($0:C :A)"))
    assert len(fixture.at_cursor(fixture.reports()[-1]).related) == 3


def test_refinement_finds_the_contradiction_that_a_derived_class_has_of_its_own():
    check(
        functional(f"{CLASH} SubClassOf(:C :A) SubClassOf(:C :D) DisjointClasses(:C :D)"),
        """
        unsatisfiable-class [:A] A is unsatisfiable (root; 1 class derives from it)
        unsatisfiable-class [:C] C is unsatisfiable (root, and partly derived from A)
        """,
    )


def test_refinement_adds_further_reasons_to_the_hover():
    fixture = Fixture(
        functional("SubClassOf($0:A :B) DisjointClasses(:A :B) SubClassOf(:A owl:Nothing)")
    )
    diagnostic = fixture.at_cursor(fixture.reports()[-1])
    assert sorted(len(each.steps) for each in diagnostic.explanations) == [1, 2]
    assert "Another reason" in diagnostic.hover.to_plain()


def test_labels_are_used_unless_they_are_foreign_and_the_name_is_a_word():
    check(
        functional("""
            SubClassOf(:Cheese owl:Nothing) AnnotationAssertion(rdfs:label :Cheese "queijo"@pt)
            SubClassOf(:X_0001 owl:Nothing) AnnotationAssertion(rdfs:label :X_0001 "molho"@pt)
            SubClassOf(:Y owl:Nothing) AnnotationAssertion(rdfs:label :Y "thin crust"@en-GB)
        """),
        """
        unsatisfiable-class [:Cheese] Cheese is unsatisfiable (root)
        unsatisfiable-class [:X_0001] molho is unsatisfiable (root)
        unsatisfiable-class [:Y] 'thin crust' is unsatisfiable (root)
        """,
    )


def test_namesakes_in_one_explanation_are_told_apart():
    other = "<http://example.org/other#A>"
    fixture = Fixture(functional(f"SubClassOf($0:A {other}) DisjointClasses(:A {other})"))
    texts = [text for _, text in fixture.at_cursor(fixture.reports()[-1]).related]
    assert "t:A SubClassOf other:A" in texts


def test_each_cause_of_an_inconsistency_is_reported_with_what_lies_beneath():
    fixture = Fixture(
        functional(f"""
            {CLASH}
            ClassAssertion(:A :ann)
            DataPropertyRange(:age xsd:integer)
            DataPropertyAssertion(:age :bob "old")
            DataPropertyAssertion(:age :cy "young")
        """)
    )
    report = fixture.reports()[-1]
    headlines = sorted(each.headline for each in in_order(report))
    assert headlines[:2] == [
        "A is unsatisfiable (root)",
        "The ontology is inconsistent because of ann",
    ]
    assert headlines[2].endswith("(one problem with 2 instances)")
    assert len(headlines) == 3
    assert report.summary.verdict is Verdict.INCONSISTENT
    assert report.complete


def test_a_long_list_leads_with_the_roots_and_counts_the_rest():
    derived = " ".join(f"SubClassOf(:D{number} :A)" for number in range(30))
    fixture = Fixture(functional(f"{CLASH} {derived}"))
    fixture.analysis.options = Options(limit=5)
    report = fixture.reports()[-1]
    headlines = [each.headline for each in in_order(report)]
    assert len(report.entities) == 31
    assert len(headlines) == 7
    assert headlines[0].startswith("A is unsatisfiable (root; 30 classes")
    assert headlines[-1].startswith("Not listed: 25 more derived entities")

    fixture.replace(CLASH, f"{CLASH} SubClassOf(:Typed :D9)")
    for report in fixture.reports():
        assert any(each.iri == NAMESPACE + "Typed" and each.related for each in in_order(report))


RDF = f"""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:owl="http://www.w3.org/2002/07/owl#">
  <owl:Ontology rdf:about="http://example.org/core"/>
  <owl:Class rdf:about="{NAMESPACE}Leaf"><rdfs:subClassOf rdf:resource="{NAMESPACE}A"/></owl:Class>
  <owl:Class rdf:about="{NAMESPACE}Void">
    <rdfs:subClassOf rdf:resource="http://www.w3.org/2002/07/owl#Nothing"/>
  </owl:Class>
</rdf:RDF>"""


def test_an_entity_of_a_read_only_file_is_reported_where_the_user_can_act(tmp_path):
    text = functional("Import(<http://example.org/core>)\nSubClassOf(:A owl:Nothing)")
    (tmp_path / "imports").mkdir()
    fixture = Fixture(text, tmp_path, **{"imports/core.owl": RDF})
    report = fixture.reports()[-1]
    marked = {
        each.iri.removeprefix(NAMESPACE): fixture.text_at(each.location)
        for each in in_order(report)
    }
    assert list(report.diagnostics) == [fixture.uri]
    assert marked["Leaf"] == "SubClassOf(:A owl:Nothing)"
    assert "example.org/core" in marked["Void"]


def test_failed_tests_stand_in_the_settings_and_are_explained(tmp_path):
    settings = """[tests]
        entailed = ["A SubClassOf C", "C SubClassOf A"]
        not-entailed = ["A SubClassOf C", "B SubClassOf A"]"""
    text = functional("SubClassOf(:A :B) SubClassOf(:B :C)")
    report = Fixture(text, tmp_path, **{"owl-lsp.toml": settings}).reports()[-1]
    missing, unwanted = in_order(report)
    assert missing.headline == "Test failed: C SubClassOf A must be entailed, but is not"
    assert unwanted.headline == "Test failed: A SubClassOf C must not be entailed, but is"
    assert [each.location.span.start.line for each in (missing, unwanted)] == [1, 2]
    assert unwanted.location.uri.endswith("owl-lsp.toml")
    assert len(unwanted.related) == 2


def test_what_breaks_owl_2_dl_is_left_out_with_a_warning():
    fixture = Fixture(functional("$0TransitiveObjectProperty(:p)\nFunctionalObjectProperty(:p)"))
    diagnostic = fixture.at_cursor(fixture.reports()[-1])
    assert (diagnostic.code, diagnostic.severity) == ("not-owl2-dl", Severity.WARNING)
    assert [fixture.text_at(at) for at, _ in diagnostic.related] == ["FunctionalObjectProperty(:p)"]


def test_entailments_that_are_rarely_meant_get_warnings():
    fixture = Fixture(
        functional("SubClassOf(:A :B) SubClassOf(:B :A) SubClassOf(ObjectComplementOf(:C) :C)")
    )
    found = in_order(fixture.reports()[-1])
    assert [(each.code, len(each.related)) for each in found] == [
        ("equivalent-to-thing", 1),
        ("subsumption-cycle", 2),
    ]


def test_running_out_of_time_is_never_silent():
    fixture = Fixture(functional(CLASH))
    report = list(fixture.analysis.reports(Budget(0)))[-1]
    assert not report.complete
    assert report.summary.verdict is Verdict.UNDECIDED
    assert {each.code for each in in_order(report)} == {"undecided"}
    assert "set timeout in owl-lsp.toml" in in_order(report)[0].message


def test_severities_and_accepted_problems_come_from_the_settings(tmp_path):
    files = {
        "owl-lsp.toml": 'accepted = "known.txt"\n'
        '[severity]\nunsatisfiable-class = "warning"\nderived-unsatisfiable = "off"',
        "known.txt": f"# Old\nunsatisfiable-class <{NAMESPACE}Old>\n",
    }
    text = functional(f"{CLASH} SubClassOf(:C :A) SubClassOf(:Old owl:Nothing)")
    found = in_order(Fixture(text, tmp_path, **files).reports()[-1])
    assert [(each.iri.removeprefix(NAMESPACE), each.severity, each.accepted) for each in found] == [
        ("A", Severity.WARNING, False),
        ("Old", Severity.HINT, True),
    ]


def test_a_report_can_be_sent_to_another_process():
    report = Fixture(functional(f"{CLASH} SubClassOf(:C :A)")).reports()[-1]
    assert pickle.loads(pickle.dumps(report)) == report


def test_a_very_long_chain_is_shown_by_its_ends():
    chain = " ".join(f"SubClassOf(:L{number} :L{number + 1})" for number in range(209))
    fixture = Fixture(functional(f"DisjointClasses($0:L0 :L209) {chain}"))
    diagnostic = fixture.at_cursor(fixture.analysis.check(Budget(30)))
    assert len(diagnostic.related) == 200
    assert "10 more axioms" in diagnostic.hover.to_plain()


def test_only_namesakes_in_one_report_get_a_prefix_and_then_in_every_message():
    other = "<http://example.org/other#A>"
    fixture = Fixture(functional(f"SubClassOf(:A owl:Nothing) SubClassOf({other} :B)"))
    assert fixture.describe(fixture.reports()[-1]).endswith("] A is unsatisfiable (root)")
    fixture.replace(f"{other} :B", f"{other} owl:Nothing")
    found = in_order(fixture.reports()[-1])
    assert {each.headline.split()[0] for each in found} == {"t:A", "other:A"}
    assert {each.related[0].message.split()[0] for each in found} == {"t:A", "other:A"}


def test_namesakes_of_one_namespace_are_told_apart_by_their_identifiers():
    labels = " ".join(f'AnnotationAssertion(rdfs:label :X_00{n} "cell")' for n in (1, 2))
    fixture = Fixture(
        functional(f"{labels} SubClassOf(:X_001 :X_002) SubClassOf(:X_002 owl:Nothing)")
    )
    assert in_order(fixture.reports()[-1])[-1].headline == (
        "cell (t:X_001) is unsatisfiable (derived; fix cell (t:X_002) first)"
    )


def test_a_range_in_a_fault_says_how_many_uses_obey_it():
    uses = " ".join(f"SubClassOf(:U{n} ObjectSomeValuesFrom(:p :Matter))" for n in range(3))
    body = f"""SubClassOf($0:A ObjectSomeValuesFrom(:p :Event)) {uses}
        ObjectPropertyRange(:p :Matter) DisjointClasses(:Matter :Event)"""
    fixture = Fixture(functional(body))
    texts = [text for _, text in fixture.at_cursor(fixture.reports()[-1]).related]
    assert "p Range Matter (3 other uses obey it)" in texts
