import re
from pathlib import Path

import pytest

from owl_lsp.workspace.config.parsing import parse_config
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import names, ontology, retype, sub, write

URI = "file:///p/owl-lsp.toml"
FILES = {
    "parts/module.ofn": ontology("module", "SubClassOf(:Cow :Animal)"),
    "all.ofn": ontology("all", "SubClassOf(:Animal :Being)", ["module"]),
    "alone.ofn": ontology("alone"),
}


def test_the_documented_example_is_read_whole():
    page = (Path(__file__).parents[3] / "docs/configuration.md").read_text(encoding="utf-8")
    config = parse_config(URI, re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1])
    assert config.problems == ()
    assert config.entry_points[0].value == "file:///p/src/farm.ofn"
    assert config.networks[0].mappings[0].value == "file:///p/mappings/farm-shop.sssom.tsv"
    assert (config.engine, config.timeout, config.languages) == ("native", 120, ("de", "en"))
    assert config.weights == {"impact": 2.0}
    assert config.axiom_type_weights == {"DisjointClasses": 3.0}
    assert config.severities == {"undeclared-entity": "error", "subsumption-cycle": "off"}
    assert config.is_protected("file:///p/src/imports/a/b.ofn")
    assert not config.is_protected("file:///p/src/imports.ofn")


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("# entry_points\nentry_points = []", 1, "Did you mean `entry-points`"),
        ("engin = 1", 0, "Did you mean `engine` in [reasoning]?"),
        ('[reasoning]\nengine = "native"\nlanguages = []', 2, "belongs at the top"),
        ('[reasoning]\njava = "/bin/evil"', 1, "The keys here are: engine, timeout"),
        ('[reasoning]\ntimeout = "60"', 1, "a number of seconds"),
        ("reasoning = {timeout = nan}", 0, "a number of seconds"),
        ("reasoning = 1979-05-27 07:32:00.5", 0, "must be a table"),
        ('languages = [\n"""a]\n""", # ]\n 3]', 3, "list of strings"),
        (
            '[[network]]\nontologies = "a"\n[[network]]\nontologies = "b"\n"mapings" = 1',
            4,
            "mappings",
        ),
        ("[severity]\nsyntax = true", 1, 'one of "error"'),
        ("[repair.weights.axiom-types]\nsubclassof = 1", 1, "`SubClassOf`"),
        ("\r\nlanguages = [“en”]", 1, "a curly quote"),
        ('exclude = ["src\\old"]', 0, "with / instead"),
        ("a = " + "[" * 5000, 0, "None of owl-lsp.toml is used"),
    ],
    ids=range(14),
)
def test_a_wrong_setting_is_reported_at_its_line(text, line, message):
    [problem] = parse_config(URI, text).problems
    assert problem.code == "configuration"
    assert problem.location.span.start.line == line
    assert message in problem.message


def test_the_rest_is_used():
    config = parse_config(URI, '[reasoning]\nengine = "fast"\ntimeout = 5')
    assert (config.engine, config.timeout) == (None, 5)


def test_a_module_is_checked_in_the_entry_point_that_imports_it(tmp_path):
    module, workspace = write(tmp_path, FILES), Workspace()
    workspace.open(module, FILES["parts/module.ofn"])
    assert names(workspace.project(module)) == ["module.ofn"]
    workspace.file_changed(write(tmp_path, {"owl-lsp.toml": 'entry-points = ["all.ofn"]'}))
    assert names(workspace.project(module)) == ["all.ofn", "module.ofn"]
    assert names(workspace.project(uris.from_path(tmp_path / "alone.ofn"))) == ["alone.ofn"]

    entry = uris.from_path(tmp_path / "all.ofn")
    workspace.open(entry, FILES["all.ofn"])
    assert workspace.project(entry) is workspace.project(module)
    retype(workspace, entry, "Import(<http://example.org/module>)", "")
    assert names(workspace.project(module)) == ["module.ofn"]


def test_a_missing_entry_point_is_reported(tmp_path):
    module = write(tmp_path, FILES | {"owl-lsp.toml": 'entry-points = ["al.ofn"]'})
    [problem] = Workspace().project(module).problems
    assert problem.code == "configuration" and "al.ofn" in problem.message


def test_tests_come_from_the_settings_and_from_files(tmp_path):
    settings = """entry-points = ["all.ofn"]
[tests]
entailed = ["Cow SubClassOf Being",
  "Cow SubClassOf Beeing"]
not-entailed-files = ["questions/**/*.ofn", "none/*"]
[repair]
keep = ["Cow SubClassOf Animal"]
protect = ["parts"]
"""
    question = ontology("q", "Declaration(Class(:Cow))\nSubClassOf(:Being :Cow)")
    module = write(tmp_path, FILES | {"owl-lsp.toml": settings, "questions/a/q.ofn": question})
    workspace = Workspace()
    workspace.open(module, FILES["parts/module.ofn"])
    project = workspace.project(module)
    assert [(t.axiom, t.entailed, t.location.span.start.line) for t in project.tests()] == [
        (sub("Cow", "Being"), True, 2),
        (sub("Being", "Cow"), False, 3),
    ]
    assert sorted(problem.location.span.start.line for problem in project.problems) == [3, 4]
    assert sub("Being", "Cow") not in project.logical_axioms
    assert project.kept_axioms() == [sub("Cow", "Animal")]
    assert not project.editable(sub("Cow", "Animal"))

    workspace.open(project.tests()[1].location.uri, question.replace(":Being", ":Animal"))
    assert project.tests()[1].axiom is sub("Animal", "Cow")
    assert workspace.project(uris.from_path(tmp_path / "alone.ofn")).tests() == []
