"""`check` against a git revision, and faults with several roots."""

from pathlib import Path

from owl_lsp import api
from tests.support.cli import owl_lsp, write
from tests.support.git import commit, needs_git
from tests.support.ide import NAMESPACE

GUARDS = """ObjectPropertyRange(:burns :Matter)
DisjointClasses(:Matter :Event)
SubClassOf(:Storm :Event) SubClassOf(:Tide :Event)
SubClassOf(:Turbine :Mill)
"""
MISUSES = """SubClassOf(:Mill ObjectSomeValuesFrom(:burns :Storm))
SubClassOf(:Barrage ObjectSomeValuesFrom(:burns :Tide))
"""
OLD_FAULT = "SubClassOf(:Ghost :Matter) SubClassOf(:Ghost :Event)\n"


def found(*options):
    result = owl_lsp("check", "a.ofn", "--format", "json", *options).json
    return [each for each in result["diagnostics"] if each["code"] != "undeclared-entity"]


def test_roots_that_break_one_range_are_one_fault():
    write("a.ofn", GUARDS + MISUSES + OLD_FAULT)
    assert [(each["code"], each["message"].split(". ")[0]) for each in found()[:3]] == [
        (
            "unsatisfiable-class",
            "Mill is unsatisfiable, with 2 more classes (2 roots with one cause)",
        ),
        ("unsatisfiable-class", "Ghost is unsatisfiable (root)"),
        ("same-cause", "Barrage is unsatisfiable for the same reason as Mill"),
    ]
    statuses = [each.status for each in api.check("a.ofn").unsatisfiable]
    assert statuses == ["root", "root", "root", "derived"]
    assert "Barrage is unsatisfiable for the same reason (a.ofn:8)" in owl_lsp("check", "a.ofn").out


def test_accepting_one_root_accepts_no_other_of_its_cause():
    write("owl-lsp.toml", 'accepted = "known.txt"')
    write("a.ofn", GUARDS + MISUSES.splitlines()[0])
    owl_lsp("check", "a.ofn", "--accept")
    write("a.ofn", GUARDS + MISUSES)
    assert [each["iri"][-7:] for each in found() if each["severity"] == "error"] == ["Barrage"]
    Path("known.txt").unlink()
    owl_lsp("check", "a.ofn", "--accept")
    assert Path("known.txt").read_text().count("unsatisfiable-class") == 2
    assert owl_lsp("check", "a.ofn").status == 0


@needs_git
def test_new_faults_stand_on_their_new_axioms_and_count_once():
    write("a.ofn", GUARDS + OLD_FAULT)
    commit()
    write("a.ofn", GUARDS + OLD_FAULT + MISUSES)
    errors = [each for each in found("--since", "HEAD") if each["severity"] == "error"]
    assert sorted((each["line"], each["new"]) for each in errors) == [
        (7, False),
        (8, True),
        (9, True),
    ]
    text = owl_lsp("check", "a.ofn", "--since", "HEAD").out
    assert "Ghost is unsatisfiable (root), as it already was at HEAD" in text
    assert "a.ofn:8 (new)" in text
    assert "2 errors (1 new)" in text
    commands = owl_lsp("check", "a.ofn", "--since", "HEAD", "--format", "github").out.splitlines()
    lines = [each.split(",")[2] for each in commands if each.startswith("::error")]
    assert sorted(lines) == ["line=7", "line=8", "line=9"]
    assert "**(new)**" in owl_lsp("check", "a.ofn", "--since", "HEAD", "--format", "markdown").out
    assert sum(bool(each.new) for each in api.check("a.ofn", since="HEAD").diagnostics) >= 2


@needs_git
def test_a_fault_whose_reason_was_replaced_is_not_new():
    write("a.ofn", GUARDS + OLD_FAULT)
    commit()
    write("a.ofn", GUARDS + OLD_FAULT.replace(":Event", ":Storm"))
    assert [each["new"] for each in found("--since", "HEAD")] == [False]


def test_without_a_repository_since_is_an_error():
    status, _, error = owl_lsp("check", write("a.ofn", ""), "--since", "HEAD")
    assert status == 2
    assert "not in a git repository" in error


def test_a_class_that_was_accepted_as_derived_stays_accepted_as_a_root():
    write("owl-lsp.toml", 'accepted = "known.txt"')
    write("known.txt", f"unsatisfiable-class <{NAMESPACE}A>\nderived-unsatisfiable <{NAMESPACE}B>")
    write("a.ofn", "SubClassOf(:A owl:Nothing) SubClassOf(:B :A) SubClassOf(:B owl:Nothing)")
    assert owl_lsp("check", "a.ofn").status == 0


def test_an_accepted_inconsistency_stays_so_whichever_reason_is_shown():
    reasons = ["SubClassOf(:A owl:Nothing)", "SubClassOf(:A :B) DisjointClasses(:A :B)"]
    write("owl-lsp.toml", 'accepted = "known.txt"')
    for first in reasons:
        owl_lsp("check", write("a.ofn", f"ClassAssertion(:A :x) {first}"), "--accept")
        both = " ".join(["ClassAssertion(:A :x)", *reasons])
        assert owl_lsp("check", write("a.ofn", both)).status == 0
        assert owl_lsp("check", write("a.ofn", both + " ClassAssertion(:A :y)")).status == 1


@needs_git
def test_a_new_axiom_that_is_stated_twice_is_one_error():
    old = "SubClassOf(:A :B) SubClassOf(:A :C)"
    write("a.ofn", old)
    commit()
    write("a.ofn", f"{old}\nDisjointClasses(:B :C)\nDisjointClasses(:C :B)")
    assert [each["line"] for each in found("--since", "HEAD")] == [4]
