import re

import pytest

from owl_lsp.model.axioms import DataPropertyAssertion
from owl_lsp.workspace import layout
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import NS, catalog, names, ontology, rdf_xml, retype, sub, write

ROOT = ontology("root", "SubClassOf(:Cow :Animal)", ["core"])
CORE = ontology("core", "SubClassOf(:Animal :Being)")
UNNAMED = ontology("another", "SubClassOf(:Animal :Being)")
IRI = "http://example.org/core"


@pytest.mark.parametrize(
    "entries",
    [
        f'<uri name="{IRI}" uri="my%20parts/x.ofn"/>',
        f'<uri name="{IRI}" uri="my parts\\x.ofn"/>',
        f'<group xml:base="my%20parts/"><uri name="{IRI}" uri="x.ofn"/></group>',
        f'<group xml:base=""><uri name="{IRI}" uri="./my parts/x.ofn"/></group>',
        f'<uri name="{IRI}" uri="gone.ofn"/><uri/><uri name="{IRI}" uri="my parts/x.ofn"/>',
        f'<rewriteURI uriStartString="{IRI}" rewritePrefix="my parts/x.ofn"/>',
        '<nextCatalog catalog="catalog-v001.xml"/><nextCatalog catalog="my parts/more.xml"/>',
    ],
)
def test_a_catalog_leads_to_the_file(tmp_path, entries):
    files = {"root.ofn": ROOT, "my parts/x.ofn": UNNAMED, "catalog-v001.xml": catalog(entries)}
    files["my parts/more.xml"] = catalog(f'<uri name="{IRI}" uri="x.ofn"/>')
    project = Workspace().project(write(tmp_path, files))
    assert list(project.logical_axioms) == [sub("Cow", "Animal"), sub("Animal", "Being")]
    assert project.problems == []


def test_a_catalog_further_up_serves_a_module(tmp_path):
    entry = catalog(f'<uri name="{IRI}" uri="x.ofn"/>')
    root = write(tmp_path, {"parts/root.ofn": ROOT, "x.ofn": UNNAMED, "catalog-v001.xml": entry})
    assert names(Workspace().project(root)) == ["root.ofn", "x.ofn"]


def test_a_broken_catalog_is_reported_and_the_iri_still_resolves(tmp_path):
    files = {"root.ofn": ROOT, "x.ofn": CORE, "catalog-v001.xml": catalog("<uri name=x/>")}
    project = Workspace().project(write(tmp_path, files))
    [problem] = project.problems
    assert (problem.code, problem.location.span.start.line) == ("configuration", 1)
    assert names(project) == ["root.ofn", "x.ofn"]


def test_the_nearest_file_with_the_iri_wins_and_cycles_end(tmp_path):
    files = {"src/root.ofn": ROOT, "old/far.ofn": CORE, "src/node_modules/a.ofn": CORE}
    files["src/parts/near.ofn"] = ontology("core", "", ["root", "core"])
    project = Workspace([uris.from_path(tmp_path)]).project(write(tmp_path, files))
    assert names(project) == ["root.ofn", "near.ofn"]


def test_file_iris_and_relative_ones_resolve(tmp_path):
    imports = [uris.from_path(tmp_path / "a.ofn"), "b.ofn"]
    files = {"root.ofn": ontology("root", "", imports), "a.ofn": CORE, "b.ofn": UNNAMED}
    assert names(Workspace().project(write(tmp_path, files))) == list(files)


def test_an_unresolved_import_says_what_to_do_and_follows_the_disk(tmp_path):
    workspace = Workspace()
    project = workspace.project(write(tmp_path, {"root.ofn": ROOT}))
    [problem] = project.problems
    assert (problem.code, problem.location.span.start.line) == ("unresolved-import", 2)
    assert "catalog-v001.xml" in problem.message and "owl-lsp fetch" in problem.message
    project.take_changes()

    core = write(tmp_path, {"parts/core.ofn": CORE})
    workspace.file_changed(core)
    assert project.problems == []
    assert project.take_changes() == ([sub("Animal", "Being")], [])

    workspace.file_changed(write(tmp_path, {"parts/core.ofn": CORE.replace("Being", "Life")}))
    assert project.take_changes() == ([sub("Animal", "Life")], [sub("Animal", "Being")])

    (tmp_path / "parts/core.ofn").unlink()
    workspace.file_changed(uris.from_path(tmp_path / "parts"))
    assert project.take_changes() == ([], [sub("Animal", "Life")])
    assert project.problems == [problem]


def test_a_new_catalog_is_noticed(tmp_path):
    workspace = Workspace()
    project = workspace.project(write(tmp_path, {"root.ofn": ROOT, "x.ofn": UNNAMED}))
    entry = catalog(f'<uri name="{IRI}" uri="x.ofn"/>')
    workspace.file_changed(write(tmp_path, {"catalog-v001.xml": entry}))
    assert names(project) == ["root.ofn", "x.ofn"]


def test_an_unreadable_import_is_left_out_with_its_cause(tmp_path):
    files = {"root.ofn": ROOT, "core.owl": rdf_xml("core", "").replace("<rdf:RDF", "<rdf:RDF <")}
    files["catalog-v001.xml"] = catalog('<uri name="http://example.org/core" uri="core.owl"/>')
    [problem] = Workspace().project(write(tmp_path, files)).problems
    assert problem.code == "unresolved-import"
    assert re.search(r"core.owl:\d+: bad XML", problem.message)


def test_a_broken_element_of_an_import_is_an_error_there(tmp_path):
    files = {"root.ofn": ROOT, "core.owl": rdf_xml("core", "<owl:Class>")}
    [problem] = Workspace().project(write(tmp_path, files)).problems
    assert (problem.code, problem.message) == ("syntax", "bad XML: <Class> is not closed")
    assert problem.location.uri.endswith("core.owl")


def test_imports_past_the_limit_are_left_out(tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "MAX_IMPORTED_FILES", 2)
    files = {f"{n}.ofn": ontology(f"o{n}", "", [f"o{n + 1}"]) for n in range(6)}
    project = Workspace().project(write(tmp_path, files))
    assert len(project.sources) == 3
    assert "at most 2 imports" in project.problems[0].message


def test_an_open_buffer_wins_until_it_is_closed(tmp_path):
    root = write(tmp_path, {"root.ofn": ROOT, "core.ofn": CORE})
    core = uris.from_path(tmp_path / "core.ofn")
    workspace = Workspace()
    workspace.open(root, ROOT)
    project = workspace.project(root)
    workspace.open(core, CORE.replace("Being", "Life"))
    workspace.file_changed(core)
    assert sub("Animal", "Life") in project.logical_axioms
    workspace.close(core)
    assert list(project.logical_axioms) == [sub("Cow", "Animal"), sub("Animal", "Being")]


def test_an_untitled_buffer_imports_from_the_workspace_as_it_is_typed(tmp_path):
    write(tmp_path, {"core.ofn": CORE})
    workspace = Workspace([uris.from_path(tmp_path)])
    workspace.open("untitled:Untitled-1", ROOT.replace("/core", "/cor"))
    project = workspace.project("untitled:Untitled-1")
    assert len(project.logical_axioms) == 1
    retype(workspace, "untitled:Untitled-1", "/cor", "/core")
    assert len(project.logical_axioms) == 2


def test_a_buffer_may_turn_into_another_format_and_break():
    uri, workspace = "untitled:1", Workspace()
    workspace.open(uri, "")
    project = workspace.project(uri)
    body = f'<owl:Class rdf:about="{NS}A"><rdfs:subClassOf rdf:resource="{NS}B"/></owl:Class>'
    retype(workspace, uri, "", rdf_xml("a", body))
    assert list(project.logical_axioms) == [sub("A", "B")]
    retype(workspace, uri, "</owl:Class>", "</owl:Cl")
    assert [problem.code for problem in project.problems] == ["syntax"]
    retype(workspace, uri, "</owl:Cl", "</owl:Class>")
    assert (list(project.logical_axioms), project.problems) == ([sub("A", "B")], [])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("core.owl", rdf_xml("core", f'<Cow rdf:about="{NS}bess"><tag>7</tag></Cow>')),
        ("core.omn", f"Prefix: : <{NS}>\nOntology: <{IRI}>\nClass: Cow\n  SubClassOf: tag min 1"),
    ],
)
def test_a_declaration_typed_in_one_file_changes_the_reading_of_another(tmp_path, name, text):
    def has_data_axiom():
        return any(
            isinstance(axiom, DataPropertyAssertion) or "DataMin" in repr(axiom)
            for axiom in project.logical_axioms
        )

    declaration = "Declaration(DataProperty(:tag))"
    root = write(tmp_path, {"root.ofn": ontology("root", declaration, ["core"]), name: text})
    workspace = Workspace()
    workspace.open(root, workspace.text(root))
    project = workspace.project(root)
    assert has_data_axiom()
    retype(
        workspace, root, "DataProperty", "AnnotationProperty" if "owl" in name else "ObjectProperty"
    )
    assert not has_data_axiom()
    workspace.replace(root, ontology("root", declaration, ["core"]))
    assert has_data_axiom()


def test_a_project_that_no_open_file_needs_is_dropped(tmp_path):
    root, workspace = write(tmp_path, {"root.ofn": ROOT, "core.ofn": CORE}), Workspace()
    workspace.open(root, ROOT)
    kept = workspace.project(root)
    workspace.open("untitled:1", "")
    workspace.project("untitled:1")
    assert len(workspace.projects) == 2
    workspace.close("untitled:1")
    assert list(workspace.projects) == [kept]
