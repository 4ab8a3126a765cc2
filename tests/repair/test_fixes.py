import pytest

from owl_lsp.model.axioms import Change
from tests.support.ontology import axiom, axioms
from tests.support.repairs import changed, faults, fixes, goal_for, titles
from tests.support.sentences import shown, text

APART = "DisjointClasses(:B :C) "
PLAIN = APART + "SubClassOf(:A :B) SubClassOf(:A :M) SubClassOf(:M :C)"


@pytest.mark.parametrize(
    ("snippet", "new"),
    [
        (
            APART + "SubClassOf(:A ObjectIntersectionOf(:B :C :D))",
            "SubClassOf(:A ObjectIntersectionOf(:B :D))",
        ),
        ("DisjointClasses(:B :C :D) SubClassOf(:A :B) SubClassOf(:A :C)", "DisjointClasses(:B :D)"),
        (
            APART + "EquivalentClasses(:B ObjectSomeValuesFrom(:p :D)) SubClassOf(:A :C)"
            "SubClassOf(:A ObjectSomeValuesFrom(:p :D))",
            "SubClassOf(:B ObjectSomeValuesFrom(:p :D))",
        ),
        (APART + "SubClassOf(:A :B) SubClassOf(:A :C)", "SubClassOf(:A ObjectUnionOf(:B :C))"),
        (
            APART + "ObjectPropertyRange(:p :B) ObjectPropertyRange(:p :C)"
            "SubClassOf(:A ObjectSomeValuesFrom(:p owl:Thing))",
            "ObjectPropertyRange(:p ObjectUnionOf(:B :C))",
        ),
        (
            APART + "ObjectPropertyDomain(:p :D) ObjectPropertyRange(:p :B)"
            "SubClassOf(:A ObjectSomeValuesFrom(:p :C))"
            "SubClassOf(:E ObjectSomeValuesFrom(:p :B))",
            "SubClassOf(:D ObjectAllValuesFrom(:p :B))",
        ),
        (
            APART + "ObjectPropertyDomain(:p :B) SubClassOf(:A :C)"
            "SubClassOf(:A ObjectSomeValuesFrom(:p :D))",
            "ObjectPropertyDomain(:p ObjectUnionOf(:B :C))",
        ),
        (
            APART + "SubClassOf(:A ObjectAllValuesFrom(:p ObjectIntersectionOf(:B :C)))"
            "SubClassOf(:A ObjectSomeValuesFrom(:p :B))",
            "SubClassOf(:A ObjectAllValuesFrom(:p ObjectUnionOf(:B :C)))",
        ),
        (
            "SubClassOf(:A ObjectMaxCardinality(1 :p)) SubClassOf(:A ObjectMinCardinality(3 :p))",
            "SubClassOf(:A ObjectMaxCardinality(3 :p))",
        ),
        (
            'SubClassOf(:A DataHasValue(:age "7")) DataPropertyRange(:age xsd:integer)',
            'SubClassOf(:A DataHasValue(:age "7"^^xsd:integer))',
        ),
    ],
)
def test_each_pitfall_has_its_rewrite_and_every_fix_cures(snippet, new):
    offered = fixes(snippet)
    results = [changed(axioms(snippet), each.changes) for each in offered]
    assert any(axiom(new) in each for each in results), [text(each.title) for each in offered]
    assert all(goal_for("A") not in faults(each) for each in results)


def test_ill_typed_values_are_retyped_all_at_once():
    values = " ".join(f'DataPropertyAssertion(:age :i{n} "{n}")' for n in range(30))
    best = titles(f"DataPropertyRange(:age xsd:integer) {values}", None)[0]
    assert best == "Retype 30 values of age as integer"


def test_disjoint_classes_with_one_definition_lose_the_equivalences_first():
    snippet = """
        EquivalentClasses(:A ObjectSomeValuesFrom(:p :D))
        EquivalentClasses(:B ObjectSomeValuesFrom(:p :D))
        DisjointClasses(:A :B)
    """
    assert titles(snippet)[0] == "Weaken the definitions of A and B to SubClassOf"


def test_a_fix_covers_every_justification():
    snippet = PLAIN + "SubClassOf(:A :X) DisjointClasses(:A :X)"
    offered = fixes(snippet)
    assert offered
    assert all(len(each.changes) > 1 for each in offered)
    assert all(not faults(changed(axioms(snippet), each.changes)) for each in offered)


def test_the_remark_counts_what_is_lost():
    [fix] = [each for each in fixes(PLAIN) if each.changes == (Change(axiom("SubClassOf(:M :C)")),)]
    assert {"M SubClassOf C", "A SubClassOf C"} <= set(map(shown, fix.lost))
    assert fix.remark == f"loses {len(fix.lost)} entailments"


def test_the_axiom_that_less_depends_on_goes_first():
    snippet = APART + "SubClassOf(:A :M) SubClassOf(:A :N) SubClassOf(:M :B) SubClassOf(:N :C)"
    free = axioms("SubClassOf(:M :B) SubClassOf(:N :C)")
    for busy, expected in (("M", "Remove N SubClassOf C"), ("N", "Remove M SubClassOf B")):
        subclasses = "".join(f"SubClassOf(:H{n} :{busy})" for n in range(9))
        assert titles(snippet + subclasses, keep=lambda each: each not in free)[0] == expected


def test_a_type_of_axiom_can_be_made_dear_or_cheap():
    first = [titles(PLAIN, axiom_type_weights={"DisjointClasses": w})[0] for w in (0.01, 100)]
    assert ["DisjointWith" in each for each in first] == [True, False]


def test_the_least_confident_axiom_goes_first():
    doubted = axiom("SubClassOf(:M :C)")
    best = fixes(PLAIN, confidence=lambda each: 0.1 if each is doubted else None)[0]
    assert best.changes == (Change(doubted),)


def test_no_fix_breaks_a_passing_test():
    wanted = axiom("SubClassOf(:M :C)")
    touched = [
        {change.old for fix in fixes(PLAIN, **settings) for change in fix.changes}
        for settings in ({}, {"entailed": [wanted]})
    ]
    assert touched[1]
    assert [wanted in each for each in touched] == [True, False]


def test_a_fix_that_mends_a_failing_test_comes_first():
    unwanted = axiom("SubClassOf(:M :C)")
    assert titles(PLAIN)[0] != "Remove M SubClassOf C"
    assert titles(PLAIN, not_entailed=[unwanted])[0] == "Remove M SubClassOf C"


def test_no_rewrite_makes_something_else_unsatisfiable():
    snippet = """
        SubClassOf(:A :M) SubClassOf(:M DataHasValue(:age "7"))
        SubClassOf(:A DataAllValuesFrom(:age xsd:integer))
    """
    other = "SubClassOf(:N :M) SubClassOf(:N DataAllValuesFrom(:age xsd:string))"
    assert any(each.startswith("Retype") for each in titles(snippet))
    assert not any(each.startswith("Retype") for each in titles(snippet + other))


def test_nothing_is_offered_where_all_must_be_kept_or_nothing_is_wrong():
    assert not fixes(PLAIN, keep=lambda _: True)
    assert not fixes(PLAIN, "M")


RULE = """
    DLSafeRule(Body(ClassAtom(:Guest Variable(:x)))
        Head(ClassAtom(:B Variable(:x)) {}))
"""


def test_a_rule_loses_only_its_guilty_conclusion():
    rule = axiom(RULE.format("ClassAtom(:Fed Variable(:x))"))
    facts = APART + "ClassAssertion(:Guest :ann) ClassAssertion(:C :ann)"
    offered = fixes(
        facts + RULE.format("ClassAtom(:Fed Variable(:x))"),
        None,
        keep=lambda each: each is not rule,
    )
    weaker = axiom(RULE.format("").replace(":B ", ":Fed "))
    assert [each.changes for each in offered] == [(Change(rule, (weaker,)),), (Change(rule),)]
