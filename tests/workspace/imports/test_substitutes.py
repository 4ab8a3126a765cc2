"""A file never takes the place of another with the same IRI in silence."""

from owl_lsp.model.expressions import Class
from owl_lsp.workspace.imports.cache import cache_path
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import catalog, iri_of, names, ontology, write

FILES = {
    "main.ofn": ontology("main", imports=["core"]),
    "core.ofn": ontology("core", "SubClassOf(:A :B)"),
    "old/core-2019.ofn": ontology("core"),
}


def codes(project):
    return [problem.code for problem in project.problems]


def test_a_deleted_import_is_named_until_it_is_back(tmp_path):
    workspace, core = Workspace(), tmp_path / "core.ofn"
    project = workspace.project(write(tmp_path, FILES))
    core.unlink()
    for _ in range(2):
        workspace.file_changed(uris.from_path(core))
        [problem] = project.problems
        assert problem.code == "substituted-import" and f"no file {core}," in problem.message
        assert names(project) == ["main.ofn", "core-2019.ofn"]
    workspace.file_changed(write(tmp_path, {"core.ofn": FILES["core.ofn"]}))
    assert codes(project) == []


def test_a_file_that_was_only_moved_is_no_substitute(tmp_path):
    workspace = Workspace()
    project = workspace.project(write(tmp_path, FILES))
    (tmp_path / "core.ofn").rename(tmp_path / "base.ofn")
    workspace.file_changed(uris.from_path(tmp_path))
    assert (names(project), codes(project)) == (["main.ofn", "base.ofn"], [])


def test_a_catalog_that_names_a_missing_file(tmp_path):
    entry = catalog(f'<uri name="{iri_of("core")}" uri="gone.ofn"/>')
    project = Workspace().project(write(tmp_path, {**FILES, "catalog-v001.xml": entry}))
    assert codes(project) == ["substituted-import"]


def test_a_fetched_import_resolves_relative_iris_against_its_address(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    cached = cache_path(iri_of("far.ttl"))
    text = "@prefix owl: <http://www.w3.org/2002/07/owl#> . <> a owl:Ontology . <#A> a owl:Class ."
    write(cached.parent, {cached.name: text})
    uri = write(tmp_path, {"own/main.ofn": ontology("main", imports=[iri_of("far.ttl")])})
    assert list(Workspace().project(uri).declared) == [Class(iri_of("far.ttl#A"))]
