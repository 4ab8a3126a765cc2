"""What is reported while the text changes."""

import random
from contextlib import suppress
from itertools import count

import pytest

from owl_lsp.algorithms.budget import Budget, CancelledError
from owl_lsp.ide.batch.job import in_order
from owl_lsp.ide.diagnostics.report import Verdict
from owl_lsp.ide.options import Options
from owl_lsp.reasoning.reasoner import Reasoner
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.term_text import render
from tests.support.ide import NAMESPACE, Fixture, functional
from tests.support.random_ontology import random_ontology

CLASH = "SubClassOf(:A :B) DisjointClasses(:A :B)"


def settled(body):
    fixture = Fixture(functional(body))
    fixture.reports()
    return fixture


def forbid(monkeypatch, *methods):
    for method in methods:
        monkeypatch.setattr(Reasoner, method, lambda *_, name=method: pytest.fail(f"{name} ran"))


def test_the_first_report_explains_a_typed_contradiction_without_a_full_check(monkeypatch):
    fixture = settled(f"{CLASH} SubClassOf(:C :A)\nSubClassOf(:X :Y)")
    fixture.replace("(:X :Y)", "(:X :Y) DisjointClasses(:X :Y)")
    forbid(monkeypatch, "coherence", "inconsistency")
    first = next(fixture.analysis.reports(Budget(30)))
    assert fixture.describe(first).splitlines() == [
        "unsatisfiable-class [:A] A is unsatisfiable (root; 1 class derives from it)",
        "unsatisfiable-class [:X] X is unsatisfiable",
        "derived-unsatisfiable [:C] C is unsatisfiable (derived; fix A first)",
    ]
    assert "isjoint" in in_order(first)[1].hover.to_markdown()
    assert not first.final


def test_a_new_label_shows_without_reasoning(monkeypatch):
    fixture = settled("SubClassOf(:Cat :B) DisjointClasses(:Cat :B)")
    fixture.replace("Ontology(", 'Ontology(\nAnnotationAssertion(rdfs:label :Cat "Ocelot")')
    forbid(monkeypatch, "coherence", "partial_coherence", "justify", "entails", "subset_checker")
    [report] = fixture.reports()
    [diagnostic] = in_order(report)
    assert diagnostic.message.startswith("Ocelot is unsatisfiable (root). An Ocelot would")
    assert diagnostic.related[0].location.span.start.line == 3


def test_a_cured_class_is_in_no_later_report():
    fixture = settled(f"{CLASH} SubClassOf(:C :A)")
    fixture.replace("DisjointClasses(:A :B)", "")
    reports = fixture.reports()
    assert not any(report.diagnostics or report.entities for report in reports)
    assert reports[-1].summary.verdict is Verdict.COHERENT


def test_a_class_with_a_second_reason_does_not_flicker(monkeypatch):
    monkeypatch.setattr("owl_lsp.ide.diagnostics.checker._PATIENCE", 30)
    for reason in ("DisjointClasses(:A :B)", "DisjointClasses(:A :C)"):
        fixture = settled(f"{CLASH} SubClassOf(:A :C) DisjointClasses(:A :C)")
        fixture.replace(reason, "")
        for report in fixture.reports():
            [diagnostic] = in_order(report)
            assert diagnostic.iri == NAMESPACE + "A"
            assert len(diagnostic.related) == 2


def test_a_refined_status_does_not_fall_back_at_the_next_edit():
    fixture = settled(f"{CLASH} SubClassOf(:C :A) SubClassOf(:C :D) DisjointClasses(:C :D)")
    fixture.replace(CLASH, f"{CLASH} SubClassOf(:X :Y)")
    assert {report.summary.text for report in fixture.reports()} == {"2 roots, 0 derived"}


def test_another_engine_setting_takes_effect(tmp_path):
    fixture = Fixture(functional(CLASH), tmp_path)
    fixture.reports()
    fixture.analysis.options = Options("hermit", str(tmp_path / "no-java"))
    report = fixture.reports()[-1]
    assert not report.complete
    assert "undecided" in {each.code for each in in_order(report)}


def verdicts(report):
    kinds = {each.code for each in in_order(report)} - {"not-owl2-dl"}
    return report.summary.consistent, report.complete, set(report.entities), bool(kinds)


def assert_is_current(fixture, report):
    for diagnostic in in_order(report):
        for step in (step for each in diagnostic.explanations for step in each.steps):
            stated = [place.span for place in fixture.project.occurrences_of(step.axiom)]
            assert step.location.span in stated
        if diagnostic.status:
            mentions = fixture.workspace.source(fixture.uri).mentions(diagnostic.iri)
            assert diagnostic.location.span in mentions


@pytest.mark.parametrize("seed", range(12))
def test_a_walk_of_edits_undos_and_cancellations_ends_like_a_fresh_start(seed, monkeypatch):
    monkeypatch.setattr("owl_lsp.syntax.text.blocks.BLOCK_SIZE", 64)
    rng = random.Random(seed)
    pool = [render(axiom, Format.FUNCTIONAL) for axiom in random_ontology(rng)]
    pool += ["", "SubClassOf(:A", CLASH, "SubClassOf(:C :A)", "Declaration(Class(:A))"]
    lines, history = [], []
    fixture = settled("")
    for _ in range(25):
        if history and rng.random() < 0.15:
            lines = history.pop()
        else:
            history.append(list(lines))
            if lines and rng.random() < 0.3:
                del lines[rng.randrange(len(lines))]
            else:
                lines.insert(rng.randint(0, len(lines)), rng.choice(pool))
        text = functional("\n".join(lines))
        fixture.workspace.replace(fixture.uri, text)
        calls, patience = count(), rng.choice([0, 3, 20, 100])
        with suppress(CancelledError):
            for report in fixture.analysis.reports(
                Budget(30, lambda c=calls, p=patience: next(c) > p)
            ):
                assert_is_current(fixture, report)
        if rng.random() < 0.7:
            reports, fresh = fixture.reports(), Fixture(text).analysis.check(Budget(30))
            for report in reports:
                assert_is_current(fixture, report)
            assert verdicts(reports[-1]) == verdicts(fresh), text


def fix_titles(fixture, name):
    [target] = [d.target for d in in_order(fixture.reports()[-1]) if d.iri == NAMESPACE + name]
    return [each.title for each in fixture.analysis.fixes(target, Budget(30))]


def test_fixes_after_edits_are_those_of_a_fresh_start():
    fixture = settled(f"{CLASH} SubClassOf(:A :C) DisjointClasses(:A :C) SubClassOf(:B :Top)")
    seen = [fix_titles(fixture, "A")]
    for old, new in (
        ("DisjointClasses(:A :C)", ""),
        ("SubClassOf(:B :Top)", "SubClassOf(:B :Top) SubClassOf(:Top :Higher)"),
        ("SubClassOf(:B :Top)", "SubClassOf(:Low :A)"),
    ):
        fixture.replace(old, new)
        seen.append(fix_titles(fixture, "A"))
        assert seen[-1] == fix_titles(Fixture(fixture.text), "A")
        assert seen[-1] != seen[-2]


@pytest.mark.parametrize("seed", range(12))
def test_every_fix_on_a_walk_of_edits_cures_its_class(seed):
    rng = random.Random(seed)
    pool = [render(axiom, Format.FUNCTIONAL) for axiom in random_ontology(rng)]
    fixture, cured = settled(""), 0
    for _ in range(6):
        clash = "SubClassOf(:Z :A) SubClassOf(:Z :B) DisjointClasses(:A :B)"
        text = functional("\n".join([clash, *rng.sample(pool, len(pool) // 3)]))
        fixture.workspace.replace(fixture.uri, text)
        report = fixture.reports()[-1]
        targets = [d.target for d in in_order(report) if d.iri == NAMESPACE + "Z" and d.target]
        for target in targets if report.summary.consistent else ():
            for fix in fixture.analysis.fixes(target, Budget(30)):
                fixed = Fixture(text)
                fixed.apply(fix.edits)
                assert NAMESPACE + "Z" not in {e.iri for e in fixed.reports()[-1].entities}
                cured += 1
    assert cured


def test_an_axiom_that_only_ruled_out_a_choice_of_an_individual_is_forgotten():
    fixture = settled("""
        ClassAssertion(ObjectUnionOf(:A :B) :a) ClassAssertion(:P :a) DisjointClasses(:A :P)
        SubClassOf(:C ObjectHasValue(:r :a)) SubClassOf(:C ObjectAllValuesFrom(:r :Q))
        DisjointClasses(:Q :B)""")
    assert fixture.reports()[-1].entities
    fixture.replace("DisjointClasses(:A :P)", "")
    assert not fixture.reports()[-1].entities


def test_editing_assertions_does_not_search_for_a_model_of_all_individuals(monkeypatch):
    facts = " ".join(f"ClassAssertion(:A :a{n})" for n in range(50))
    fixture = settled(f"DisjointClasses(:A :B) {facts} #end")
    monkeypatch.setattr("owl_lsp.reasoning.engine.Engine._build_abox_model", None)
    fixture.replace("#end", "ClassAssertion(:C :a1) #end")
    assert fixture.reports()[-1].summary.consistent
    fixture.replace("#end", "ClassAssertion(:B :a1)")
    first = next(each for each in fixture.analysis.reports(Budget(30)) if each.diagnostics)
    assert [each.code for each in in_order(first)] == ["inconsistent-ontology"]
    fixture.replace("ClassAssertion(:B :a1)", "")
    assert fixture.reports()[-1].summary.consistent


def test_the_reasons_of_many_derived_classes_do_not_hold_back_the_verdict():
    derived = " ".join(f"SubClassOf(:D{number} :A)" for number in range(120))
    first, last = [each for each in Fixture(functional(CLASH + derived)).reports() if each.final]
    assert (first.summary, first.entities) == (last.summary, last.entities)
    assert not all(each.explanations for each in in_order(first))
    assert all(each.explanations for each in in_order(last))


def test_an_edit_outside_the_module_of_the_faults_keeps_the_roots(monkeypatch):
    fixture = settled(f"{CLASH} SubClassOf(:C :A) SubClassOf(:X :Y)")
    monkeypatch.setattr("owl_lsp.ide.diagnostics.unsatisfiable.dependency_graph", None)
    fixture.replace(":Y", ":Z")
    assert fixture.reports()[-1].summary.text == "1 root, 1 derived"


@pytest.mark.parametrize("seed", range(8))
def test_the_roots_after_edits_are_those_of_a_single_check(seed):
    rng = random.Random(seed)
    pool = [render(axiom, Format.FUNCTIONAL) for axiom in random_ontology(rng)]
    fixture = settled("")
    for _ in range(5):
        text = functional("\n".join([CLASH, *rng.sample(pool, len(pool) // 2)]))
        fixture.workspace.replace(fixture.uri, text)
        fresh = Fixture(text).analysis
        fresh.options = Options(expects_edits=False)
        assert fixture.reports()[-1].entities == fresh.check(Budget(30)).entities


def members_of_many_kinds():
    """Each individual is in :A for a reason of its own, and so is a cause of its own."""
    return " ".join(f"ClassAssertion(:K{n} :a{n}) SubClassOf(:K{n} :A)" for n in range(150))


def test_the_further_signs_of_one_edit_do_not_hold_back_the_verdict():
    fixture = settled(f"SubClassOf(:A :B) {members_of_many_kinds()} #end")
    fixture.replace("#end", "DisjointClasses(:A :B)")
    first, *_, last = [each for each in fixture.reports() if each.final]
    assert first.summary.consistent is last.summary.consistent is False
    assert sum(each.code == "inconsistent-ontology" for each in in_order(first)) == 1
    assert sum(each.code == "inconsistent-ontology" for each in in_order(last)) == 150
    assert len(last.entities) == 151


def test_a_second_mistake_is_reported_before_the_verdict_is_final():
    fixture = settled(f"SubClassOf(:A :B) {members_of_many_kinds()} #end")
    second = "ClassAssertion(:P :b) ClassAssertion(ObjectComplementOf(:P) :b)"
    fixture.replace("#end", f"DisjointClasses(:A :B) {second}")
    first = next(each for each in fixture.reports() if each.final)
    assert sum(each.code == "inconsistent-ontology" for each in in_order(first)) == 151
