import random

import pytest

from owl_lsp.model.axioms import Change
from owl_lsp.model.expressions import Class, NamedIndividual
from owl_lsp.workspace.names import NameProblem
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import NS, ontology, rdf_xml, retype, sub, write

FARM = """
Declaration(Class(:Cow))
SubClassOf(:Cow :Animal)
SubClassOf(:FARM_01 :Barn)
ClassAssertion(owl:Thing :Cow)
SubClassOf(<http://example.org/a#Hen> <http://example.org/b#Hen>)
AnnotationAssertion(rdfs:label :Cow "dairy cow"@en)
AnnotationAssertion(rdfs:label :Cow "Kuh"@de-ch)
"""
READ_ONLY = f"""<owl:Class rdf:about="{NS}Animal"/><owl:Class rdf:about="{NS}Being"/>
<owl:Class rdf:about="{NS}Cow"><rdfs:subClassOf rdf:resource="{NS}Animal"/></owl:Class>"""


@pytest.fixture
def project(tmp_path):
    files = {"farm.ofn": ontology("farm", FARM, ["core", "sheds"])}
    files["imports/core.owl"] = rdf_xml("core", READ_ONLY)
    files["sheds.ofn"] = ontology("sheds", "Declaration(Class(:Barn))\nSubClassOf(:FARM_01 :Barn)")
    return Workspace().project(write(tmp_path, files))


def test_an_axiom_stated_twice_is_one_axiom_with_two_places(project):
    assert len(project.logical_axioms) == 4
    places = project.occurrences_of(sub("Cow", "Animal"))
    assert [uris.file_name(place.uri) for place in places] == ["farm.ofn", "core.owl"]
    assert not project.editable(sub("Cow", "Animal"))
    assert project.editable(sub("FARM_01", "Barn"))


def test_edits_reach_every_file_that_states_the_axiom(project):
    edits = project.edits_for([Change(sub("FARM_01", "Barn"))])
    assert [uris.file_name(uri) for uri in edits] == ["farm.ofn", "sheds.ofn"]


@pytest.mark.parametrize(
    ("name", "file"), [("Barn", "sheds.ofn"), ("Animal", "farm.ofn"), ("Being", "core.owl")]
)
def test_home_prefers_what_can_be_edited(project, name, file):
    assert uris.file_name(project.definition(Class(NS + name)).uri) == file


def test_undeclared_entities_go_by_kind(project):
    ours = {entity for entity in project.undeclared if "Hen" not in entity.iri}
    assert ours == {Class(NS + "FARM_01"), NamedIndividual(NS + "Cow")}


@pytest.mark.parametrize(
    ("languages", "label"), [([], "dairy cow"), (["fr", "DE"], "Kuh"), (["fr"], "dairy cow")]
)
def test_labels_follow_the_languages(project, languages, label):
    assert project.label(NS + "Cow", languages) == label


@pytest.mark.parametrize("text", [f"<{NS}Cow>", NS + "Cow", ":Cow", "Cow", "Kuh", "'dairy cow'"])
def test_names_resolve_in_every_form(project, text):
    assert project.resolve_name(text) == [Class(NS + "Cow"), NamedIndividual(NS + "Cow")]


def test_an_obo_identifier_resolves(project):
    assert project.resolve_name("FARM:01") == [Class(NS + "FARM_01")]


@pytest.mark.parametrize(
    ("text", "message"),
    [("Animl", "Did you mean 'Animal'"), ("Hen", "ambiguous.*a#Hen.*b#Hen"), ("", "No entity")],
)
def test_a_bad_name_gets_suggestions(project, text, message):
    with pytest.raises(NameProblem, match=message):
        project.resolve_name(text)


@pytest.mark.parametrize("text", ["SubClassOf(:Cow :Barn)", "'dairy cow' SubClassOf Barn"])
def test_axioms_parse_in_either_syntax(project, text):
    assert project.parse_axiom(text) is sub("Cow", "Barn")


@pytest.mark.parametrize(
    ("text", "message"), [("Cow SubClassOf :Animl", "'Animal'"), ("Cow SubClassOf", "Expected")]
)
def test_a_slip_in_an_axiom_is_an_error(project, text, message):
    with pytest.raises(NameProblem, match=message):
        project.parse_axiom(text)


def test_changes_that_cancel_are_not_reported():
    workspace = Workspace()
    workspace.open("untitled:1", ontology("a", "SubClassOf(:A :B)"))
    project = workspace.project("untitled:1")
    assert project.take_changes() == ([sub("A", "B")], [])
    retype(workspace, "untitled:1", ":B", ":C")
    retype(workspace, "untitled:1", ":C", ":B")
    assert project.take_changes() == ([], [])


def test_a_random_walk_of_edits_agrees_with_a_fresh_start():
    chance = random.Random(7)
    lines = {"untitled:a": [], "untitled:b": [], "untitled:c": []}
    forms = (
        "SubClassOf(:{} :{})",
        "Declaration(Class(:{}))",
        'AnnotationAssertion(rdfs:label :{} "label {}")',
    )

    def text(uri):
        ordered = sorted(lines[uri], key=lambda line: not line.startswith("Import"))
        return ontology(uri[-1], "\n".join(ordered))

    def start():
        workspace = Workspace()
        for uri in lines:
            workspace.open(uri, text(uri))
        return workspace

    def answers(project):
        return (
            list(project.sources),
            (set(project.axioms), len(project.logical_axioms)),
            (set(project.declared), set(project.undeclared)),
            [(project.label(NS + n), project.kinds(NS + n)) for n in "ABCDEF"],
            [project.iri_of_label(f"label {n}") for n in "ABCDEF"],
            [set(project.axioms_using(Class(NS + n))) for n in "ABCDEF"],
        )

    workspace, followed = start(), set()
    for _ in range(150):
        uri = chance.choice(list(lines))
        if lines[uri] and chance.random() < 0.4:
            lines[uri].pop(chance.randrange(len(lines[uri])))
        elif chance.random() < 0.15:
            lines[uri].append(f"Import(<http://example.org/{chance.choice('abc')}>)")
        else:
            lines[uri].append(chance.choice(forms).format(*chance.sample("ABCDEF", 2)))
        workspace.replace(uri, text(uri))
        for each in lines:
            assert answers(workspace.project(each)) == answers(start().project(each))
        added, removed = workspace.project("untitled:a").take_changes()
        assert followed.isdisjoint(added) and followed.issuperset(removed)
        followed = followed.difference(removed).union(added)
        assert followed == set(workspace.project("untitled:a").axioms)
