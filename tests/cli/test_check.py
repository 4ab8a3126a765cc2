import json
import os
import re
from pathlib import Path

import jsonschema
import pytest

from tests.support.cli import EXAMPLES, owl_lsp, write
from tests.support.ide import NAMESPACE

DECLARED = "Declaration(Class(:A)) Declaration(Class(:B)) Declaration(Class(:C))\n"
BROKEN = DECLARED + "SubClassOf(:A :B)\nDisjointClasses(:A :B)\nSubClassOf(:C :A)"
HOSTILE = "\x1b[2J\u202e\n::error::x ##[error]y [a](https://example.org) <b>{0}%0A"


def test_json():
    result = owl_lsp("check", write("a.ofn", BROKEN), "--format", "json")
    found = result.json
    root, derived = found.pop("diagnostics")
    assert result.status == 1
    assert found == {
        "file": "a.ofn",
        "consistent": True,
        "complete": True,
        "logical_axioms": 3,
        "left_out": [],
        "engines": ["native"],
        "roots_estimated": False,
        "unsatisfiable": [
            {"iri": NAMESPACE + "A", "kind": "class", "status": "root", "parents": []},
            {
                "iri": NAMESPACE + "C",
                "kind": "class",
                "status": "derived",
                "parents": [NAMESPACE + "A"],
            },
        ],
    }
    assert root.pop("message").startswith("A is unsatisfiable (root; 1 class derives from it). ")
    assert root == {
        "code": "unsatisfiable-class",
        "severity": "error",
        "file": "a.ofn",
        "line": 3,
        "new": None,
        "column": 19,
        "iri": NAMESPACE + "A",
    }
    assert (derived["code"], derived["severity"]) == ("derived-unsatisfiable", "information")


def test_exit_statuses():
    assert owl_lsp("check", write("fine.ofn", DECLARED)) == (0, "fine.ofn: coherent\n", "")
    assert owl_lsp("check", write("typo.ofn", "SubClassOf(:A)")).status == 1
    assert owl_lsp("check").status == 2
    assert owl_lsp("check", "fine.ofn", "--timeout", "nan").status == 2


def test_an_unreadable_file_does_not_stop_the_others():
    result = owl_lsp("check", "gone.ofn", write("a.ofn", BROKEN), "--format", "json")
    assert result.status == 2
    assert "gone.ofn: no such file" in result.err
    assert result.json["file"] == "a.ofn"


def test_a_time_limit_is_told_even_if_its_warning_is_off():
    write("a.ofn", BROKEN)
    result = owl_lsp("check", "a.ofn", "--timeout", 0)
    assert result.status == 3
    assert "The limit was 0 s; raise it with --timeout" in result.out
    write("owl-lsp.toml", '[severity]\nundecided = "off"')
    result = owl_lsp("check", "a.ofn", "--timeout", 0, "--format", "json")
    assert (result.status, result.json["complete"]) == (3, False)


def test_a_folder_gives_a_line_for_each_file_and_each_problem_once():
    write("src/a.ofn", "Import(<http://example.org/b>)")
    Path("src/b.ofn").write_text(
        f"Prefix(:=<{NAMESPACE}>) Ontology(<http://example.org/b>\n{BROKEN})"
    )
    lines = owl_lsp("check", "src", "--format", "json").out.splitlines()
    assert [Path(json.loads(line)["file"]).name for line in lines] == ["a.ofn", "b.ofn"]
    assert owl_lsp("check", "src").out.count("error[") == 1
    Path("empty").mkdir()
    assert owl_lsp("check", "empty").status == 2


def test_another_ontology_can_join():
    write("a.ofn", DECLARED + "SubClassOf(:A :B)")
    assert owl_lsp("check", "a.ofn").status == 0
    assert owl_lsp("check", "a.ofn", "--with", write("b.ofn", "DisjointClasses(:A :B)")).status == 1


def test_marks_line_up_under_tabs_and_wide_characters():
    out = owl_lsp(
        "check", write("a.ofn", "Declaration(Class(:猫))\tSubClassOf(:猫 owl:Nothing)")
    ).out
    assert "3 | Declaration(Class(:猫))    SubClassOf(:猫 owl:Nothing)\n" in out
    assert f"  | {' ' * 18}^^^\n" in out
    assert f"  | {' ' * 27}{'-' * 27} 1\n" in out


def test_a_long_line_is_cut_around_the_mark():
    out = owl_lsp("check", write("a.ofn", DECLARED.strip() * 50 + "SubClassOf(:A owl:Nothing)")).out
    assert max(map(len, out.splitlines())) < 130
    assert re.search(r"\.\.\..*SubClassOf\(:A owl:Nothing\)", out)


def test_colour_is_only_for_terminals(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("TERM_PROGRAM", "any")
    monkeypatch.delenv("NO_COLOR", raising=False)
    write("a.ofn", BROKEN)
    assert "\x1b" not in owl_lsp("check", "a.ofn").out
    assert "\x1b[1;31merror" in owl_lsp("check", "a.ofn", on_terminal=True).out
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in owl_lsp("check", "a.ofn", on_terminal=True).out


@pytest.mark.parametrize(
    "command",
    [
        *(("check", "--format", each) for each in ("text", "github", "sarif", "markdown")),
        *(("explain", "--mips", "--format", each) for each in ("text", "markdown")),
    ],
)
def test_a_label_stays_text(command):
    write("a.ofn", f'AnnotationAssertion(rdfs:label :A "{HOSTILE}") {BROKEN}')
    out = owl_lsp(*command, "a.ofn").out
    assert "example.org" in out
    assert not re.search(r"\x1b\[2J|\u202e|^\s*::error::|##\[", out, re.MULTILINE)
    if "markdown" in command:
        assert not re.search(r"(?<!\\)(\]\(|<b|://)", out)
    if "sarif" in command:
        text = json.loads(out)["runs"][0]["results"][0]["message"]["text"]
        assert r"\[a\](https://example.org) <b>{{0}}" in text
    if "github" in command:
        assert "%250A" in out


def test_github_annotates_the_class_and_the_guilty_lines():
    lines = owl_lsp("check", write("x,y/a.ofn", BROKEN), "--format", "github").out.splitlines()
    assert lines[0].startswith(
        "::error title=owl-lsp (unsatisfiable-class),file=x%2Cy/a.ofn,"
        "line=3,endLine=3,col=19,endColumn=21::A is unsatisfiable"
    )
    assert sorted(re.search(r"line=(\d)", line)[1] for line in lines[1:3]) == ["4", "5"]


def test_sarif_has_rules_regions_and_related_locations():
    log = owl_lsp("check", write("my dir/a.ofn", BROKEN), "--format", "sarif").json
    [run] = log["runs"]
    root, derived = run["results"]
    assert log["version"] == "2.1.0"
    assert root["ruleId"] in {rule["id"] for rule in run["tool"]["driver"]["rules"]}
    assert root["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20dir/a.ofn"},
        "region": {"startLine": 3, "startColumn": 19, "endLine": 3, "endColumn": 21},
    }
    assert [(each["level"], len(each["relatedLocations"])) for each in (root, derived)] == [
        ("error", 2),
        ("note", 3),
    ]


@pytest.mark.skipif("SARIF_SCHEMA" not in os.environ, reason="SARIF_SCHEMA names the schema's file")
def test_sarif_is_valid_against_its_schema():
    schema = json.loads(Path(os.environ["SARIF_SCHEMA"]).read_text(encoding="utf-8"))
    write("owl-lsp.toml", 'accepted = "known.txt"')
    owl_lsp("check", write("known.ofn", BROKEN), "--accept")
    faulty = write("my dir/é.ofn", "ClassAssertion(owl:Nothing :x)\nSubClassOf(:A")
    log = owl_lsp("check", EXAMPLES, faulty, "known.ofn", "--format", "sarif").json
    assert len({each["ruleId"] for each in log["runs"][0]["results"]}) > 4
    jsonschema.validate(log, schema)


def test_markdown_has_the_roots_and_the_culprits():
    out = owl_lsp("check", write("a.ofn", BROKEN), "--format", "markdown").out
    assert "### A is unsatisfiable (root; 1 class derives from it)" in out
    assert "| A DisjointWith B | a.ofn:5 |" in out.partition("### Likeliest culprits")[2]


def test_only_new_problems_fail_once_the_known_ones_are_accepted():
    write("a.ofn", BROKEN + "\nClassAssertion(owl:Nothing :x)")
    assert owl_lsp("check", "a.ofn", "--accept").status == 2
    write("owl-lsp.toml", 'accepted = "known.txt"')
    assert owl_lsp("check", "a.ofn", "--accept").status == 0
    assert f"unsatisfiable-class <{NAMESPACE}A>\n" in Path("known.txt").read_text()

    write("a.ofn", "ClassAssertion(owl:Nothing :x)\n\n" + BROKEN)
    assert owl_lsp("check", "a.ofn") == (0, "a.ofn: inconsistent; 3 accepted\n", "")
    write("a.ofn", BROKEN + "\nSubClassOf(:B owl:Nothing)")
    assert owl_lsp("check", "a.ofn").status == 1


def test_accepting_twice_keeps_the_same_list():
    write("owl-lsp.toml", 'accepted = "known.txt"')
    write("a.ofn", BROKEN + " SubClassOf(:B :Undeclared)")
    assert [owl_lsp("check", "a.ofn", "--accept").out[:10] for _ in range(2)] == ["3 problems"] * 2


def test_a_syntax_error_is_not_accepted_and_loses_no_entry():
    write("owl-lsp.toml", 'accepted = "known.txt"')
    owl_lsp("check", write("a.ofn", BROKEN), "--accept")
    before = Path("known.txt").read_text()
    assert owl_lsp("check", write("a.ofn", DECLARED + "SubClassOf(:A)"), "--accept").status == 1
    assert Path("known.txt").read_text() == before


def table(*rows):
    lines = ["#curie_map:", f"#  t: {NAMESPACE}", "subject_id predicate_id object_id", *rows]
    return "\n".join(line if line[0] == "#" else line.replace(" ", "\t") for line in lines)


def test_a_folder_covers_every_network_and_marks_every_row():
    write("a.ofn", DECLARED + "DisjointClasses(:A :B)")
    write("good.tsv", table())
    for name in ("bad.tsv", "again.tsv"):
        write(name, table("t:A skos:broadMatch t:B"))
    network = '[[network]]\nontologies = ["a.ofn"]\nmappings = [{}]\n'.format
    write("owl-lsp.toml", network('"good.tsv"') + network('"bad.tsv", "again.tsv"'))
    result = owl_lsp("check", ".", "--format", "github")
    marked = [line for line in result.out.splitlines() if "::error" in line and ".tsv" in line]
    assert (result.status, len(marked)) == (1, 2)


@pytest.mark.parametrize("start", ["", "<<<<<<< HEAD\n"])
def test_a_folder_covers_turtle_without_a_header(start):
    write("src/ok.ofn", "")
    owl = "@prefix owl: <http://www.w3.org/2002/07/owl#> ."
    write("src/t.ttl", f"{start}{owl} <urn:A> a owl:Class ; owl:equivalentClass owl:Nothing .")
    assert owl_lsp("check", "src").status == 1


def test_a_repair_tells_of_mappings_that_it_could_not_use():
    write("m.tsv", table("t:A skos:exactMatch t:X", "t:B skos:exactMatch t:Y"))
    result = owl_lsp("repair", write("a.ofn", DECLARED), "--mappings", "m.tsv")
    assert "on one side" in result.err and "in what could be read" in result.out


def test_a_repair_tells_of_a_confidence_annotation_that_no_axiom_has():
    write("owl-lsp.toml", '[mappings]\nconfidence-annotation = ":sureness"')
    assert "No axiom has the annotation" in owl_lsp("repair", write("a.ofn", BROKEN)).out


def test_sarif_follows_the_rules_of_code_scanning():
    write("owl-lsp.toml", 'accepted = "known.txt"')
    [run] = owl_lsp("check", write("a.ofn", BROKEN), "--format", "sarif").json["runs"]
    for rule in run["tool"]["driver"]["rules"]:
        assert rule["fullDescription"]["text"].endswith(rule["help"]["text"])
    for result in run["results"]:
        linked = re.findall(r"\]\((\d+)\)", result["message"]["text"])
        assert list(map(int, linked)) == [each["id"] for each in result["relatedLocations"]] != []
    owl_lsp("check", "a.ofn", "--accept")
    assert owl_lsp("check", "a.ofn", "--format", "sarif").json["runs"][0]["results"] == []


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ("Import(<http://example.org/absent>)", "unresolved-import"),
        ("TransitiveObjectProperty(:p) FunctionalObjectProperty(:p)", "not-owl2-dl"),
        ("DataPropertyRange(:p xsd:gYear)", "unsupported-datatype"),
    ],
)
def test_what_is_left_out_is_said_even_if_its_warning_is_off(body, code):
    write("owl-lsp.toml", f'[severity]\n{code} = "off"')
    status, out, _ = owl_lsp("check", write("a.ofn", body))
    assert status == 0
    assert "a.ofn: coherent in what " in out
    strict = owl_lsp("check", "a.ofn", "--strict", "--format", "json")
    assert (strict.status, strict.json["left_out"]) == (3, [{"code": code, "count": 1}])
    assert owl_lsp("check", write("a.ofn", body + BROKEN), "--strict").status == 1
    assert owl_lsp("check", write("a.ofn", ""), "--strict").status == 0


def test_a_failing_test_is_no_all_clear():
    write("owl-lsp.toml", '[tests]\nentailed = ["B SubClassOf A"]')
    out = owl_lsp("check", write("a.ofn", "SubClassOf(:A :B)")).out
    assert "a.ofn: coherent, but 1 test failed;" in out


def test_an_estimate_of_the_roots_is_marked():
    derived = " ".join(f"SubClassOf(:D{number} :A)" for number in range(120))
    write("a.ofn", BROKEN + derived)
    assert "derived, by estimate)" in owl_lsp("check", "a.ofn").out
    assert owl_lsp("check", "a.ofn", "--format", "json").json["roots_estimated"]
    assert "estimate" not in owl_lsp("check", "a.ofn", "--exact-roots").out
