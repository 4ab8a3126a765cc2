"""Which axioms the editor blames for a fault."""

from itertools import pairwise

import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.batch.job import in_order
from owl_lsp.ide.diagnostics.report import Severity
from owl_lsp.ide.options import Options
from tests.support.git import commit, needs_git
from tests.support.ide import Fixture, functional, manchester

DECLARED = " ".join(f"Declaration(Class(:{name}))" for name in ("Goat", "Kid", "Fern"))
GUARD = "DisjointClasses(:Animal :Plant)"
SOUND = f"{DECLARED}\n{GUARD}\nSubClassOf(:Goat :Animal)\nSubClassOf(:Kid :Goat)\n#end"
MISTAKE = "SubClassOf(:Goat :Plant)"


def editing(text, folder=None):
    fixture = Fixture(text, folder)
    fixture.analysis.options = Options(follows_edits=True)
    return fixture


def opened(body=SOUND):
    fixture = editing(functional(body))
    fixture.reports()
    return fixture


def edit(fixture, old, new):
    fixture.replace(old, new)
    return fixture.reports()[-1]


def add(fixture, text):
    return edit(fixture, "#end", f"{text}\n#end")


def blamed(fixture, report):
    return [fixture.text_at(each.location) for each in in_order(report) if each.is_echo]


def test_the_typed_line_has_the_error_from_the_first_report_on():
    fixture = opened()
    fixture.replace("#end", MISTAKE)
    reports = fixture.reports()
    assert all(blamed(fixture, report) == [MISTAKE] for report in reports)
    own, echo, _ = in_order(reports[-1])
    expected = "Goat is unsatisfiable, with 1 more class, since your edit at untitled:main.ofn:7"
    assert own.headline == echo.headline == expected
    assert echo.severity is Severity.ERROR
    assert [text for _, text in echo.related if "(new)" in text] == ["Goat SubClassOf Plant (new)"]
    assert "(new)" in own.hover.to_plain()
    assert reports[-1].summary.roots == 1
    fixture.apply(next(fixture.analysis.fixes(echo.target, Budget(30))).edits)
    assert not fixture.reports()[-1].entities


def test_an_earlier_edit_that_left_the_text_clean_is_not_blamed():
    fixture = opened()
    add(fixture, "SubClassOf(:Fern :Plant)")
    assert blamed(fixture, add(fixture, "SubClassOf(:Fern :Kid)")) == ["SubClassOf(:Fern :Kid)"]


def test_states_that_typing_passes_through_are_no_baseline():
    fixture = editing(
        manchester("Class: Animal DisjointWith: Plant\nClass: Goat SubClassOf: Animal, Pet\n#end")
    )
    fixture.reports()
    words = ["Pet", "Pe", "P", "", "P", "Pl", "Pla", "Plan", "Plant"]
    for old, new in pairwise(words):
        report = edit(fixture, f", {old}\n#end", f", {new}\n#end")
    assert blamed(fixture, report) == ["Plant"]
    assert [each.sup.iri[-3:] for each in fixture.analysis.context.baseline.removed] == ["Pet"]


@pytest.mark.parametrize("meanwhile", ["#cut", "DisjointClasses(:Animal", "DisjointClasses(:A :B)"])
def test_an_old_axiom_that_goes_and_returns_is_not_new(meanwhile):
    fixture = opened()
    add(fixture, MISTAKE)
    assert not edit(fixture, GUARD, meanwhile).entities
    add(fixture, "SubClassOf(:Fern :Plant)")
    assert blamed(fixture, edit(fixture, meanwhile, GUARD)) == [MISTAKE]


def test_a_fault_that_the_opened_text_had_is_not_blamed_on_a_second_reason():
    fixture = opened(SOUND.replace("#end", f"{MISTAKE}\n#end"))
    report = add(fixture, "SubClassOf(:Goat owl:Nothing)")
    assert not blamed(fixture, report)
    assert [each.is_new for each in in_order(report) if each.severity is Severity.ERROR] == [False]
    typed = "SubClassOf(:Fern ObjectIntersectionOf(:Animal :Plant))"
    fixture.replace("#end", typed)
    assert all(blamed(fixture, each) == [typed] for each in fixture.reports())


def test_each_of_two_independent_mistakes_is_blamed_but_no_innocent_link():
    fixture = opened()
    mistakes = [MISTAKE, "SubClassOf(:Goat owl:Nothing)", "SubClassOf(:Kid owl:Nothing)"]
    report = add(fixture, "\n".join([*mistakes, "SubClassOf(:Fern :Kid)"]))
    assert sorted(blamed(fixture, report)) == sorted(mistakes)
    assert {each.severity for each in in_order(report) if each.is_echo} == {Severity.ERROR}


def test_a_new_instance_of_an_old_inconsistency_is_blamed():
    fixture = opened("SubClassOf(:A owl:Nothing)\nClassAssertion(:A :a)\n#end")
    assert blamed(fixture, add(fixture, "ClassAssertion(:A :b)")) == ["ClassAssertion(:A :b)"]


def test_the_baseline_of_the_diff_stays_while_the_text_is_clean():
    fixture = opened()
    baseline = fixture.analysis.context.diff_baseline
    add(fixture, "SubClassOf(:Fern :Plant)")
    add(fixture, "SubClassOf(:Moss :Plant)")
    assert fixture.analysis.context.diff_baseline is baseline
    assert len(baseline.new) == 2


@needs_git
def test_a_file_that_is_opened_with_a_fault_is_compared_with_head(tmp_path):
    (tmp_path / "main.ofn").write_text(functional(SOUND))
    commit(tmp_path)
    fixture = editing(functional(SOUND.replace("#end", MISTAKE)), tmp_path)
    reports = fixture.reports()
    assert not blamed(fixture, next(each for each in reports if each.diagnostics))
    assert blamed(fixture, reports[-1]) == [MISTAKE]
    assert "after a change since HEAD at main.ofn:7" in in_order(reports[-1])[0].headline
    assert not fixture.analysis.refresh_baseline()
    commit(tmp_path)
    assert fixture.analysis.refresh_baseline()
    assert not blamed(fixture, fixture.reports()[-1])


def test_an_import_that_was_missing_is_not_taken_for_an_edit(tmp_path):
    late = tmp_path / "late.ofn"
    fixture = editing(functional(f"Import(<{late.as_uri()}>)"), tmp_path)
    fixture.reports()
    late.write_text(functional(SOUND.replace("#end", MISTAKE)))
    fixture.workspace.file_changed(late.as_uri())
    report = fixture.reports()[-1]
    assert report.entities
    assert not blamed(fixture, report)
