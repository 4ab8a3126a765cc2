from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.batch.job import in_order
from tests.support.ide import Fixture, check, manchester

JAMS = manchester("""
    ObjectProperty: holds
    Class: Jam
    Class: Plum
    Class: PlumJam
        EquivalentTo: Jam and (holds some Plum)
    Class: FigJam
        EquivalentTo: Jam and (holds some Plum)
""")
PLUMS = manchester("""
    Class: Food
    Class: Fruit
        SubClassOf: Food
    Class: Plum
        SubClassOf: Fruit, Food
""")


def fixes(fixture):
    [diagnostic] = in_order(fixture.reports()[-1])
    return list(fixture.analysis.fixes(diagnostic.target, Budget()))


def test_a_copied_definition_is_reported_at_the_copy():
    check(
        JAMS,
        "unintended-equivalence [FigJam] "
        "FigJam and PlumJam are equivalent, though no axiom states that.",
    )


def test_each_fix_ends_the_warning_and_stating_it_comes_last():
    actions = fixes(Fixture(JAMS))
    assert len(actions) > 1
    assert actions[-1].title == "State FigJam EquivalentTo PlumJam, if that is meant"
    for action in actions:
        fixture = Fixture(JAMS)
        fixture.apply(action.edits)
        assert not fixture.reports()[-1].diagnostics, action.title


def test_the_first_fix_adapts_the_copy_to_its_name():
    fixture = Fixture(JAMS + "Class: Fig\n")
    first, *others = fixes(fixture)
    assert first.title.startswith("Replace Plum by Fig in the definition of FigJam")
    assert [each.preferred for each in (first, *others)] == [True] + [False] * len(others)
    fixture.apply(first.edits)
    assert fixture.text == JAMS.removesuffix("Plum)\n") + "Fig)\nClass: Fig\n"


def test_a_redundant_parent_is_no_problem_unless_asked_for():
    check(PLUMS, "")


def test_a_redundant_parent_can_be_removed(tmp_path):
    fixture = Fixture(PLUMS, tmp_path, **{"owl-lsp.toml": '[severity]\nredundant-parent = "hint"'})
    assert fixture.describe(fixture.reports()[-1]) == (
        "redundant-parent [Food] That Plum is below Food follows from other axioms anyway."
    )
    [action] = fixes(fixture)
    fixture.apply(action.edits)
    assert fixture.text == PLUMS.replace("Fruit, Food", "Fruit")
