from pathlib import Path
from textwrap import dedent

import pytest

from owl_lsp import api
from owl_lsp.model.vocabulary import NOTHING
from tests.support.cli import owl_lsp, write
from tests.support.git import commit, needs_git
from tests.support.ide import NAMESPACE as NS

FUELS = """
    SubClassOf(:Coal :Fuel)
    SubClassOf(:Lignite :Coal)
    SubClassOf(:Coal ObjectSomeValuesFrom(:from :Pit))
    EquivalentClasses(:Fossil ObjectIntersectionOf(:Fuel ObjectSomeValuesFrom(:from :Pit)))
"""
ORIGIN = "SubClassOf(:Coal ObjectSomeValuesFrom(:from :Pit))"
INCONSISTENT = FUELS + "ClassAssertion(owl:Nothing :x)"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
OWL = "http://www.w3.org/2002/07/owl#"
IN_EACH_FORMAT = {
    "a.ofn": f"Ontology(EquivalentClasses(<{NS}A> <{NS}B>) SubClassOf(<{NS}B> <{NS}C>)) # (end)",
    "a.omn": f"Prefix: : <{NS}>\r\nClass: A EquivalentTo: B\r\nClass: B SubClassOf: C\r\nClass: C",
    "a.ttl": f"""@prefix owl: <{OWL}> . <{NS}A> a owl:Class ; owl:equivalentClass <{NS}B> .
        <{NS}B> a owl:Class ; <http://www.w3.org/2000/01/rdf-schema#subClassOf> <{NS}C> .""",
    "a.rdf": f"""<r:RDF xmlns:r="{RDF}" xmlns="{OWL}" xmlns:s="http://www.w3.org/2000/01/rdf-schema#">
        <Class r:about="{NS}A"><equivalentClass r:resource="{NS}B"/></Class>
        <Class r:about="{NS}B"><s:subClassOf r:resource="{NS}C"/></Class></r:RDF><!-- </x> -->""",
    "a.owx": f"""<Ontology xmlns="{OWL}">
        <EquivalentClasses><Class IRI="{NS}A"/><Class IRI="{NS}B"/></EquivalentClasses>
        <SubClassOf><Class IRI="{NS}B"/><Class IRI="{NS}C"/></SubClassOf></Ontology>""",
    "a.obo": "format-version: 1.4\n\n[Term]\nid: X:A\nequivalent_to: X:B\n\n"
    "[Term]\nid: X:B\nis_a: X:C\n\n[Term]\nid: X:C\n",
}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_classify_prints_the_tree():
    result = owl_lsp("classify", write("a.ofn", FUELS + "ClassAssertion(:Coal :lump)"))
    assert result.status == 0
    assert result.out == dedent("""\
        Classes
        - Fuel
          - Fossil
            - Coal (inferred)
              - Lignite
        - Pit
        Object properties
        - from
        Individuals
        - lump: Coal
    """)


def test_classify_lists_every_class_in_json():
    text = FUELS + "Declaration(Class(:Idle)) SubClassOf(:Ash owl:Nothing)"
    result = owl_lsp("classify", write("a.ofn", text), "--format", "json")
    classes = {each["iri"].removeprefix(NS): each for each in result.json["classes"]}
    assert (result.status, result.json["complete"]) == (0, True)
    assert sorted(classes) == ["Ash", "Coal", "Fossil", "Fuel", "Idle", "Lignite", "Pit"]
    assert classes["Coal"]["parents"] == [NS + "Fossil"]
    assert classes["Ash"]["equivalents"] == [NOTHING.iri]


@pytest.mark.parametrize(
    "command", [["classify"], ["query", "Fuel"], ["diff", "--against", "a.ofn"]]
)
def test_an_inconsistent_ontology_points_to_explain(command):
    result = owl_lsp(command[0], write("a.ofn", INCONSISTENT), *command[1:])
    assert result.status == 1
    assert "owl-lsp explain a.ofn --inconsistency" in result.out


@pytest.mark.parametrize("name", IN_EACH_FORMAT)
def test_the_output_is_the_input_with_the_inferred_axioms(name):
    Path(name).write_bytes(text := IN_EACH_FORMAT[name].encode())
    assert owl_lsp("classify", name, "--output", "out.owl").status == 0
    written = iter(Path("out.owl").read_bytes())
    assert all(byte in written for byte in text)
    before, after = (owl_lsp("check", each, "--format", "json").json for each in (name, "out.owl"))
    assert after["logical_axioms"] == before["logical_axioms"] + 1
    assert "syntax" not in [each["code"] for each in after["diagnostics"]]
    assert owl_lsp("diff", "out.owl", "--against", name, "--exit-code").status == 0


def test_the_suffix_of_the_output_picks_its_syntax():
    owl_lsp("classify", write("a.ofn", FUELS), "--output", "out.omn")
    assert "Class: Coal" in Path("out.omn").read_text()
    assert "(inferred)" not in owl_lsp("classify", "out.omn").out


@pytest.mark.parametrize("output", ["a.ofn", "b.ofn", "link.ofn", "nowhere/out.ofn", "out.obo"])
def test_an_output_that_cannot_be_written_damages_nothing(output):
    write("a.ofn", FUELS), write("b.ofn", "SubClassOf(:Peat :Fuel)")
    Path("link.ofn").hardlink_to("a.ofn")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert owl_lsp("classify", "a.ofn", "--with", "b.ofn", "--output", output).status == 2
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize(("text", "status"), [(INCONSISTENT, 1), (FUELS + "SubClassOf(:A)", 2)])
def test_no_output_is_written_without_a_whole_answer(text, status):
    assert owl_lsp("classify", write("a.ofn", text), "--output", "out.ofn").status == status
    assert not Path("out.ofn").exists()


def test_query_answers_with_labels_and_explains():
    write("a.ofn", FUELS + 'AnnotationAssertion(rdfs:label :Pit "open pit")')
    result = owl_lsp("query", "a.ofn", "from some 'open pit'", "--direct", "--explain")
    assert (result.status, result.out.splitlines()[0]) == (0, f"- Fossil  <{NS}Fossil>")
    assert "a.ofn:6" in result.out
    result = owl_lsp("query", "a.ofn", "Pit and Fuel", "--ask", "superclasses", "--format", "json")
    assert [each["label"] for each in result.json["answers"]] == [None, "open pit"]
    assert owl_lsp("query", "a.ofn", "Cole").status == 2


@needs_git
def test_diff_names_the_line_and_counts_what_follows():
    write("a.ofn", FUELS)
    commit()
    assert owl_lsp("diff", "a.ofn", "--since", "HEAD", "--exit-code").status == 0
    write("a.ofn", FUELS.replace(ORIGIN, ""))
    result = owl_lsp("diff", "a.ofn", "--since", "HEAD")
    assert result.status == 0
    assert result.out == dedent("""\
        ==> Removing a.ofn:5 moves 2 classes out of Fossil
          removed: Coal SubClassOf from some Pit
          lost:    Coal SubClassOf Fossil (with 1 below)

        Inferences since HEAD: 0 gained, 1 lost, and 1 more change as a result.
    """)
    assert owl_lsp("diff", "a.ofn", "--since", "HEAD", "--exit-code").status == 1
    assert owl_lsp("diff", "a.ofn", "--since", "nowhere").status == 2


def test_diff_against_a_file_places_each_axiom_in_its_own_version():
    write("old.ofn", FUELS), write("new.ofn", FUELS.replace(ORIGIN, "SubClassOf(:Pit :Site)"))
    result = owl_lsp(
        "diff", "new.ofn", "--against", "old.ofn", "--explain", "--format", "json"
    ).json
    [gained], [lost] = result["gained"], result["lost"]
    assert (gained["functional"], gained["stated"]) == (f"SubClassOf(<{NS}Pit> <{NS}Site>)", True)
    assert [(each["file"], each["line"]) for each in gained["because"]] == [("new.ofn", 5)]
    assert [(each["file"], each["line"]) for each in lost["because"]] == [("old.ofn", 5)]
    assert sorted(each["line"] for each in lost["justification"]) == [3, 5, 6]


def test_the_markdown_fits_a_comment_and_keeps_labels_as_text():
    label = "<b>@someone " + "ü" * 300
    text = "\n".join(
        f'SubClassOf(:C{n} :D{n % 9}) AnnotationAssertion(rdfs:label :C{n} "{label}{n}")'
        for n in range(200)
    )
    definitions = "".join(f" SubClassOf(:D{n} :E) SubClassOf(:F{n} :D{n})" for n in range(9))
    write("old.ofn", definitions), write("new.ofn", text + definitions)
    result = owl_lsp("diff", "new.ofn", "--against", "old.ofn", "--format", "markdown")
    assert len(result.out.encode()) < 65_536
    assert "Not shown" in result.out
    assert "200 gained" in result.out
    assert "<b>" not in result.out.replace("\\<", "")
    assert "@someone" not in result.out


def test_the_api_takes_owlready2_ontologies_with_their_imports():
    owlready2 = pytest.importorskip("owlready2")
    world = owlready2.World()
    upper, fuels = (world.get_ontology(f"http://example.org/{name}#") for name in ("u", "f"))
    fuels.imported_ontologies.append(upper)
    with upper:
        fuel = type("Fuel", (owlready2.Thing,), {})
        dug = type("dug", (owlready2.ObjectProperty,), {})
        fossil = type("Fossil", (owlready2.Thing,), {"equivalent_to": [fuel & dug.some(fuel)]})
    with fuels:
        coal = type("Coal", (fuel,), {})
        coal.is_a.append(dug.some(fuel))
        coal.label = ['hard "coal"\n']
    assert {each.iri: each.parents for each in api.classify(fuels).classes}[coal.iri] == [
        fossil.iri
    ]
    assert [each.iri for each in api.query(fuels, "Fossil").answers] == [coal.iri]
    assert api.explain(fuels, axiom="Coal SubClassOf Fossil").entailed
    assert not api.check(fuels).diagnostics
    assert [each.because for each in api.diff(fuels, against=upper).gained if not each.stated]
    assert coal.is_a == [fuel, dug.some(fuel)]
    assert not list(Path().iterdir())
    with pytest.raises(api.OwlLspError):
        api.repair(fuels, write=True)
    with pytest.raises(api.OwlLspError):
        api.classify(42)
