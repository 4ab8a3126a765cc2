from textwrap import dedent

from owl_lsp.algorithms.budget import Budget
from owl_lsp.workspace.baseline import Baseline
from tests.support.ide import Fixture, functional

FUELS = """
    SubClassOf(:Fuel :Matter)
    SubClassOf(:Coal :Fuel)
    SubClassOf(:Lignite :Coal)
    SubClassOf(:Anthracite :Coal)
    SubClassOf(:Peat :Fuel)
    SubClassOf(:Coal ObjectSomeValuesFrom(:from :Deposit))
    EquivalentClasses(:Fossil ObjectIntersectionOf(:Fuel ObjectSomeValuesFrom(:from :Deposit)))
    ClassAssertion(:Lignite :lump)
"""
ORIGIN = "SubClassOf(:Coal ObjectSomeValuesFrom(:from :Deposit))"


def opened(text=FUELS):
    fixture = Fixture(functional(text))
    axioms = fixture.project.logical_axioms
    fixture.analysis.context.set_baseline(Baseline("HEAD", axioms, list(axioms)))
    return fixture


def check(fixture, expected):
    view, lines = fixture.analysis.inferences.diff(Budget()), []
    assert view.complete, view.reason
    for cause in view.causes:
        axioms = " for ".join(each.text for each in (cause.added, cause.removed) if each)
        lines += [f"{axioms}: {cause.title}", f"  {cause.effect}"]
        for sign, entries in (("+", cause.gained), ("-", cause.lost)):
            lines += [f"  {sign} {e.text} [{e.followers}, {e.implied}]" for e in entries]
    assert "\n".join(lines) == dedent(expected).strip(), "\n" + "\n".join(lines)


def test_a_removed_restriction_moves_a_whole_branch():
    fixture = opened()
    fixture.replace(ORIGIN, "")
    check(
        fixture,
        """
        Coal SubClassOf from some Deposit: loses 4
          moves 3 classes and 1 individual out of Fossil
          - Coal SubClassOf Fossil [3, 3]
        """,
    )
    [cause] = fixture.analysis.inferences.diff(Budget()).causes
    assert fixture.text_at(cause.location) == ":Coal"
    assert cause.removed.location is None


def test_undoing_an_edit_leaves_nothing():
    fixture = opened()
    fixture.replace(ORIGIN, "#here")
    assert fixture.analysis.inferences.diff(Budget()).lost
    fixture.replace("#here", ORIGIN)
    check(fixture, "")


def test_each_change_gets_its_own_effects_and_the_biggest_comes_first():
    fixture = opened()
    fixture.replace(ORIGIN, "SubClassOf(:Peat ObjectSomeValuesFrom(:from :Deposit))")
    fixture.replace("SubClassOf(:Fuel :Matter)", "SubClassOf(:Idle ObjectHasSelf(:from))")
    check(
        fixture,
        """
        Fuel SubClassOf Matter: loses 7
          moves 6 classes and 1 individual out of Matter
          - Fuel SubClassOf Matter [6, 6]
        Coal SubClassOf from some Deposit: loses 4
          moves 3 classes and 1 individual out of Fossil
          - Coal SubClassOf Fossil [3, 3]
        Peat SubClassOf from some Deposit: gains 1
          moves Peat into Fossil
          + Peat SubClassOf Fossil [0, 0]
        """,
    )


def test_a_rewritten_axiom_is_one_cause():
    fixture = opened()
    fixture.replace("SubClassOf(:Anthracite :Coal)", "SubClassOf(:Anthracite :Peat)")
    check(
        fixture,
        """
        Anthracite SubClassOf Peat for Anthracite SubClassOf Coal: gains 1, loses 1
          moves Anthracite into Peat and moves Anthracite out of Coal
          + Anthracite SubClassOf Peat [0, 0]
          - Anthracite SubClassOf Coal [0, 1]
        """,
    )


def test_a_loss_with_two_supports_names_both():
    second = "SubClassOf(:Coal ObjectHasValue(:from :pit))"
    fixture = opened(f"{FUELS} {second} ClassAssertion(:Deposit :pit)")
    fixture.replace(ORIGIN, "")
    check(fixture, "")
    fixture.replace(second, "")
    [entry] = fixture.analysis.inferences.diff(Budget()).lost
    assert len(entry.because) == 2


def test_an_equivalence_is_one_entry():
    fixture = opened()
    fixture.replace(ORIGIN, ORIGIN + " SubClassOf(:Fossil :Coal)")
    check(
        fixture,
        """
        Fossil SubClassOf Coal: gains 1
          makes Coal and Fossil equivalent
          + Coal EquivalentTo Fossil [0, 0]
        """,
    )


def test_an_unsatisfiable_class_gains_nothing_else():
    fixture = opened(FUELS.replace("ClassAssertion(:Lignite :lump)", ""))
    fixture.replace(ORIGIN, ORIGIN + " DisjointClasses(:Coal :Matter)")
    check(
        fixture,
        """
        Coal DisjointWith Matter: gains 3
          makes 3 classes unsatisfiable
          + Coal is unsatisfiable [2, 2]
        """,
    )


def test_an_axiom_that_an_edit_puts_outside_owl_2_dl_is_lost_too():
    fixture = opened("""
        TransitiveObjectProperty(:in)
        SubClassOf(:A ObjectSomeValuesFrom(:in ObjectSomeValuesFrom(:in :B)))
        SubClassOf(ObjectSomeValuesFrom(:in :B) :C)
    """)
    fixture.replace("SubClassOf(:A", "SubClassOf(:D ObjectMaxCardinality(2 :in)) SubClassOf(:A")
    [entry] = fixture.analysis.inferences.diff(Budget()).lost
    assert entry.text == "A SubClassOf C"


def test_a_lost_entry_is_explained_in_the_baseline():
    fixture = opened()
    fixture.replace(ORIGIN, "")
    inferences = fixture.analysis.inferences
    [entry] = inferences.diff(Budget()).lost
    explanation, outcome = inferences.explain_lost(entry.axiom, Budget())
    assert (outcome.entailed, outcome.complete) == (True, True)
    assert [(s.text, s.location) for s in explanation.steps if s.note == "removed"] == [
        ("Coal SubClassOf from some Deposit", None)
    ]
    assert len(explanation.steps) == 3


def test_an_inconsistent_text_has_no_entries():
    fixture = opened()
    fixture.replace(ORIGIN, "DisjointClasses(:Coal :Matter)")
    view = fixture.analysis.inferences.diff(Budget())
    assert (view.consistent, view.was_consistent, view.causes) == (False, True, ())


def test_the_reasoner_of_the_diagnostics_is_left_alone():
    fixture = opened()
    fixture.replace(ORIGIN, "")
    reasoner = fixture.analysis.context.reasoner
    revision = reasoner.revision
    fixture.analysis.inferences.diff(Budget())
    assert reasoner.revision == revision
