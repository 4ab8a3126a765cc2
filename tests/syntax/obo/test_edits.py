from difflib import ndiff
from random import Random

import pytest

from owl_lsp.model.axioms import Change, SubClassOf
from owl_lsp.model.expressions import ObjectIntersectionOf
from owl_lsp.model.structure import sort_key
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.source import TextEdit
from tests.support.ide import cursor
from tests.syntax.obo.bakery import BAKERY, PREFIXES, axioms, logical, read

HAS = "obo:BFO_0000051"
RYE, SALT = f"ObjectSomeValuesFrom({HAS} :5)", f"ObjectAllValuesFrom({HAS} mill:Salt)"
DEFINITION = f"EquivalentClasses(:2 ObjectIntersectionOf(:1 {RYE} {SALT}))"
FLOUR = f"SubClassOf(:1 ObjectMinCardinality(1 {HAS} :4))"
B = PREFIXES[""]


def change(old, new=""):
    return Change(*axioms(old), tuple(axioms(new)))


def changed(source, changes):
    assert all(map(source.can_write, changes))
    return apply_edits(source.text, [e for each in source.edits_for(changes) for e in each.edits])


def difference(old, new):
    return [line for line in ndiff(old.split("\n"), new.split("\n")) if line[0] in "+-"]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("SubClassOf(:3 :6)", "", ["- is_a: B:6"]),
        ("SubClassOf(:3 :6)", "SubClassOf(:3 :4)", ["- is_a: B:6", "+ is_a: B:4 ! flour"]),
        (
            FLOUR,
            f"SubClassOf(:1 ObjectAllValuesFrom({HAS} :5))",
            [
                '- relationship: has_part B:4 {source="x", minCardinality="1"} ! flour',
                '+ relationship: has_part B:5 {all_only="true", source="x"} ! rye',
            ],
        ),
        (
            DEFINITION,
            f"EquivalentClasses(:2 ObjectIntersectionOf(:1 {SALT}))",
            ['- intersection_of: has_part B:5 {source="y"} ! rye'],
        ),
        (
            "SubClassOf(:3 :6)",
            "SubClassOf(:3 ObjectSomeValuesFrom(:9 :6))",
            ["- is_a: B:6", "+ relationship: B:9 B:6 ! part of ware"],
        ),
        (f"TransitiveObjectProperty({HAS})", "", ["- is_transitive: true"]),
    ],
)
def test_a_change_touches_only_its_lines(old, new, expected):
    text = changed(read(BAKERY), [change(old, new)])
    assert sorted(difference(BAKERY, text)) == sorted(expected)


def test_a_weakened_definition_keeps_the_order_of_tags():
    weaker = f"SubClassOf(:2 ObjectIntersectionOf(:1 {RYE}))"
    assert (
        'name: rye bread\nis_a: B:1 {source="y"} ! bread\nrelationship: see B:3\n'
        'relationship: has_part B:5 {source="y"} ! rye\n\n'
    ) in changed(read(BAKERY), [change(DEFINITION, weaker)])


def test_a_subject_without_a_stanza_gets_one_before_the_typedefs():
    text = changed(read(BAKERY), [change("SubClassOf(:3 :6)", "SubClassOf(mill:Salt :6)")])
    assert "! roll\n\n[Term]\nid: mill:Salt\nis_a: B:6 ! ware\n\n[Typedef]" in text


def test_an_axiom_in_owl_axioms_is_changed_there():
    new = "SubClassOf(:3 ObjectComplementOf(:5))"
    text = changed(read(BAKERY), [change("SubClassOf(:3 ObjectComplementOf(:4))", new)])
    assert text == BAKERY.replace("ComplementOf(:4)", "ComplementOf(:5)")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("SubClassOf(:3 :6)", "SubClassOf(:3 ObjectUnionOf(:4 :6))"),
        ("SubClassOf(:3 :6)", f"SubClassOf(:3 ObjectSomeValuesFrom(ObjectInverseOf({HAS}) :6))"),
        ("SubClassOf(:3 :6)", "SubClassOf(:3 ObjectSomeValuesFrom(b:see :6))"),
        ("SubClassOf(:3 :6)", "SubClassOf(:3 <mailto:x>)"),
        ("SubClassOf(:3 :6)", "EquivalentClasses(:2 ObjectIntersectionOf(:4 :5))"),
        (DEFINITION, f"EquivalentClasses(:2 {RYE})"),
        (DEFINITION, f"SubClassOf(ObjectIntersectionOf(:1 {RYE} {SALT}) :2)"),
        (f"ObjectPropertyDomain({HAS} :6)", f"ObjectPropertyDomain({HAS} ObjectUnionOf(:4 :6))"),
        (f"TransitiveObjectProperty({HAS})", f"ObjectPropertyDomain({HAS} :4)"),
    ],
)
def test_what_obo_cannot_say_is_refused(old, new):
    assert not read(BAKERY).can_write(change(old, new))


def conjuncts(found):
    for axiom in found:
        if isinstance(axiom, SubClassOf) and isinstance(axiom.sup, ObjectIntersectionOf):
            yield from conjuncts(SubClassOf(axiom.sub, each) for each in axiom.sup.operands)
        else:
            yield axiom


def random_axiom(random):
    def name():
        return random.choice((":1", ":2", ":3", ":6", ":7", "mill:Salt"))

    def relation():
        return random.choice((HAS, ":9", "b:new"))

    def operand():
        kind = random.choice(("SomeValuesFrom(", "AllValuesFrom(", "MaxCardinality(2 ", None))
        return f"Object{kind}{relation()} {name()})" if kind else name()

    both = f"ObjectIntersectionOf({name()} {operand()})"
    return random.choice(
        [
            f"SubClassOf({name()} {operand()})",
            f"SubClassOf({name()} {both})",
            f"SubClassOf({both} {operand()})",
            f"EquivalentClasses(:2 {both})",
            f"DisjointClasses({name()} {both})",
            f"ObjectPropertyRange({relation()} {name()})",
            f"SubObjectPropertyOf(ObjectPropertyChain({relation()} {relation()}) {relation()})",
            f"InverseObjectProperties({relation()} {relation()})",
            f"SymmetricObjectProperty({relation()})",
        ]
    )


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("text", [BAKERY, BAKERY[: BAKERY.index("\n\n[Typedef]\nid: see")]])
def test_random_changes_made_together_give_the_axioms_meant(text, line_end):
    random, source = Random(3), read(text.replace("\n", line_end))
    stated, written = sorted(logical(source), key=sort_key), 0
    for _ in range(100):
        changes = [
            Change(old, tuple(axioms(random_axiom(random)))[: random.choice((0, 1, 1, 1))])
            for old in random.sample(stated, 4)
        ]
        changes = list(filter(source.can_write, changes))
        after = read(changed(source, changes))
        kept = set(stated).difference(each.old for each in changes)
        new = [axiom for each in changes for axiom in each.new]
        assert (set(conjuncts(logical(after))), after.problems) == ({*conjuncts([*kept, *new])}, [])
        assert after.text.count("\n") == after.text.count(line_end)
        written += len(new)
    assert written > 150


def test_renaming_a_relation_changes_its_xref_and_keeps_its_shorthand():
    source, obo = read(BAKERY), PREFIXES["obo"]
    edits = source.rename_edits(obo + "BFO_0000051", obo + "RO_0000001")
    assert apply_edits(BAKERY, edits) == BAKERY.replace("BFO:0000051", "RO:0000001")


def test_renaming_reaches_qualifiers_and_owl_axioms():
    text = apply_edits(BAKERY, read(BAKERY).rename_edits(B + "4", B + "44"))
    assert text == BAKERY.replace(":4", ":44")


def test_correcting_a_slip_writes_the_label_of_the_term_meant():
    text = BAKERY.replace("is_a: B:6", "is_a: B:66 ! wares")
    edits = read(text).replacement_edits(B + "66", B + "6")
    assert apply_edits(text, edits) == BAKERY.replace("is_a: B:6", "is_a: B:6 ! ware")


@pytest.mark.parametrize(
    ("line", "kinds", "picked", "result"),
    [
        ("is_a: rye br$0", "Class", "B_2", "is_a: B:2 ! label"),
        ("is_a: B:$01 ! bread", "Class", "B_2", "is_a: B:2 ! label"),
        ('is_a: r$0 {source="x"}', "Class", "B_2", 'is_a: B:2 {source="x"}'),
        ("relationship: has p$0", "ObjectProperty", "BFO_0000051", "relationship: has_part"),
        ("relationship: has_part rye b$0", "Class", "B_2", "relationship: has_part B:2 ! label"),
        ("intersection_of: $0", "Class ObjectProperty", "B_9", "intersection_of: B:9"),
        ("intersection_of: $0", "Class ObjectProperty", "B_1", "intersection_of: B:1 ! label"),
        ("subset: b$0", "AnnotationProperty", "b#basics", "subset: basics"),
    ],
)
def test_completion_of_ids(line, kinds, picked, result):
    text, position = cursor(BAKERY.replace("is_a: B:6", line))
    source = read(text)
    context = source.expected_at(position)
    assert " ".join(kind.__name__ for kind in context.kinds) == kinds
    edit = TextEdit(
        context.span, source.completion_text(PREFIXES["obo"] + picked, "label", context)
    )
    assert apply_edits(text, [edit]) == BAKERY.replace("is_a: B:6", result)


@pytest.mark.parametrize(
    ("line", "keyword"),
    [
        ("dis$0", "disjoint_from:"),
        ("[Ty$0]", "[Typedef]"),
        ("is_obsolete: $0", "true"),
        ('synonym: "x" E$0 []', "EXACT"),
        ("name: r$0", None),
        ("is_a: B:1 ! br$0", None),
    ],
)
def test_completion_of_keywords(line, keyword):
    text, position = cursor(BAKERY.replace("is_a: B:6", line))
    context = read(text).expected_at(position)
    assert not context.kinds and (keyword in context.keywords if keyword else not context.keywords)
