"""A slip gets one problem that says what was expected, and costs as little as it can."""

import pytest

from tests.support.ontology import axioms
from tests.syntax.documents import logical, ofn, omn, text_at

CURLY = 'Curly quotes do not delimit a string: use straight quotes (").'
UNCLOSED = 'This string is not closed: expected a `"` at its end.'
TOO_DEEP = "This is nested more than 200 levels deep, which is the limit."


def check(document, marked, message, kept):
    [problem] = document.problems
    assert problem.code == "syntax"
    assert text_at(document, problem.location.span).startswith(marked)
    assert message in problem.message
    assert logical(document) == set(axioms(kept))


@pytest.mark.parametrize(
    ("statement", "marked", "message"),
    [
        ("SubClassOf(:A ObjectSomeValuesFrom(:p", ":p", "Expected a class expression after `:p`."),
        ("SubClassOf(:A :B :C)", ":C", "Expected `)` to close `SubClassOf`, but found `:C`."),
        ("SubClassOf(:A B)", "B", "A name needs a prefix, as in `:B`."),
        ("SubClasOf(:A :B)", "SubClasOf", "Did you mean `SubClassOf`?"),
        ("SubClassOf(:A ObjectHasSelf :p) :B)", ":p", "Expected `(`, but found `:p`."),
        ("SubClassOf(:A DataOneOf())", "DataOneOf", "Expected a class expression, but found"),
        ("DisjointClasses(:A)", ")", "Expected a class expression, but found `)`."),
        ("SubClassOf(ex:A :B)", "ex:A", "The prefix `ex:` is not declared."),
        ("SubClassOf(:A http://e/b)", "http://e/b", "A full IRI needs angle brackets"),
        ("AnnotationAssertion(rdfs:label :A “a b”)", "“a", CURLY),
        ('AnnotationAssertion(rdfs:label :A "a)', '"a)', UNCLOSED),
        ("Declaration(Class(:A)))", ")", "This `)` is one too many"),
        ("Ontology(", "Ontology(", "this is a second"),
        ("\x1b[31m", "\x1b", "found `\\x1b`"),
        pytest.param(f"SubClassOf(:A {'ObjectUnionOf(' * 300}", "SubClassOf", TOO_DEEP, id="deep"),
        pytest.param(
            f"SubClassOf(:A ObjectMinCardinality({'9' * 5000} :p))", "9", "digits", id="long"
        ),
    ],
)
def test_functional(statement, marked, message):
    rest = 'SubClassOf(:Y :Z)\nAnnotationAssertion(rdfs:label :Y "y")'
    document = ofn(f"Ontology(\nSubClassOf(:X :Y)\n{statement}\n{rest}\n)")
    check(document, marked, message, "SubClassOf(:X :Y) SubClassOf(:Y :Z)")


def test_the_last_parenthesis_is_missed_once():
    check(ofn("Ontology(\nSubClassOf(:A :B)\n"), ")", "to close `Ontology(`", "SubClassOf(:A :B)")
    check(ofn("Ontology(\nSubClassOf(:A\n)\n"), ")", "Expected a class expression", "")


@pytest.mark.parametrize(
    ("item", "marked", "message"),
    [
        ("p some", "some", "Expected a class expression after `some`."),
        ("p some and B", "and", "Expected a class expression, but found `and`."),
        ("p sume B", "sume", "Did you mean `some`?"),
        ("p min x", "x", "Expected a whole number, but found `x`."),
        ("(B or C", "C", "or `)` after `C`."),
        ("", ",", "Expected a class expression after `,`."),
        ("p some xsd:int", "p", "`p` is an object property, but is used here for data values."),
        ("d value B", "B", "Expected a literal"),
        ("d some (p some B)", "p some B", "Expected a data range, but this is a class expression."),
        ("d some integer[big 5]", "big", "Expected a facet"),
        ("ex:B", "ex:B", "The prefix `ex:` is not declared."),
        ("'no such'", "'no such'", "No entity has the label `no such`."),
        ("'twin'", "'twin'", "Both <http://example.org/#d> and <http://example.org/#p> have"),
        ("‘twin’", "‘twin’", "use straight quotes (')"),
        ("Annotations: ex:note 5 B", "ex:note", "The prefix `ex:` is not declared."),
        pytest.param("not " * 300 + "B", "not", TOO_DEEP, id="deep"),
    ],
)
def test_a_manchester_item_costs_only_itself(item, marked, message):
    document = omn(
        f"Class: A\n  SubClassOf:\n    X,\n    {item},\n    Y\n  DisjointWith: Z\n"
        'ObjectProperty: p Annotations: rdfs:label "twin"\n'
        'DataProperty: d Annotations: rdfs:label "twin"'
    )
    check(document, marked, message, "SubClassOf(:A :X) SubClassOf(:A :Y) DisjointClasses(:A :Z)")


@pytest.mark.parametrize(
    ("section", "marked", "message"),
    [
        ("EquivalentTo:", "EquivalentTo:", "Expected a class expression after `EquivalentTo:`."),
        ("Equiv", "Equiv", "a comma or a new section, but found `Equiv`."),
        ("EquivalentTo B, C", "EquivalentTo", "Did you mean `EquivalentTo:`?"),
        ("EquivalntTo: B, C", "EquivalntTo:", "Did you mean `EquivalentTo:`?"),
        ("Domain: B", "Domain:", "Expected a section of `Class:`"),
        ("EquivalentTo: {a, b", "b", "Expected `}` or a comma after `b`."),
        ('Annotations: rdfs:label "a', '"a', UNCLOSED),
        ('Annotations: rdfs:label "a”', '"a”', CURLY),
    ],
)
def test_a_manchester_section_costs_only_itself(section, marked, message):
    document = omn(
        f"Class: A\n  SubClassOf: X\n  {section}\n  DisjointWith: Z\n"
        'Class: Z Annotations: rdfs:label "z"'
    )
    check(document, marked, message, "SubClassOf(:A :X) DisjointClasses(:A :Z)")


@pytest.mark.parametrize("head", ["Class B", "Clas: B", "Class:B", "Class:", "Class: ex:B"])
def test_the_sections_of_a_broken_frame_go_to_no_other(head):
    document = omn(f"Class: A\n  SubClassOf: X\n{head}\n  SubClassOf: Y\nClass: C SubClassOf: Z")
    check(document, "", "", "SubClassOf(:A :X) SubClassOf(:C :Z)")


@pytest.mark.parametrize("document", [ofn("SubClassOf(:A ex:B)"), omn("Class: A SubClassOf: ex:B")])
def test_a_missing_prefix_can_be_declared(document):
    [problem] = document.problems
    document.apply(document.prefix_edit(document.missing_prefix(problem), "http://e/"))
    assert (document.problems, logical(document)) == (
        [],
        set(axioms("SubClassOf(:A <http://e/B>)")),
    )
