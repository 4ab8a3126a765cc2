"""What edits look like. That they mean the right thing is tested in test_edit_walks.py."""

import pytest

from owl_lsp.model.axioms import Change
from owl_lsp.syntax.edits.addition import add_axiom_edit
from owl_lsp.syntax.edits.formatting import format_edits
from owl_lsp.syntax.edits.planning import edits_for
from tests.support.ontology import axiom, axioms
from tests.syntax.documents import applied, body, ofn, omn, text_at

A_B, A_C, A_D = (f"SubClassOf(:A :{name})" for name in "BCD")
P_SOME_C = "ObjectSomeValuesFrom(:p :C)"
DEFINED = f"EquivalentClasses(:A ObjectIntersectionOf(:B {P_SOME_C}))"


def edits(document, changes):
    planned = [Change(axiom(old), tuple(axioms(new))) for old, new in changes.items()]
    return [edit for place in edits_for(document, planned) for edit in place.edits]


def edited(document, changes):
    return body(applied(document.text, edits(document, changes)))


@pytest.mark.parametrize(
    ("removed", "left"),
    [
        ([A_B], "  SubClassOf: C, D\n"),
        ([A_D], "  SubClassOf: B, C\n"),
        ([A_B, A_D], "  SubClassOf: C\n"),
        ([A_C, A_D], "  SubClassOf: B\n"),
        ([A_B, A_C, A_D], ""),
    ],
)
def test_removal_takes_commas_and_emptied_sections(removed, left):
    document = omn("Class: A\n  SubClassOf: B, C, D\n  DisjointWith: E\n")
    assert edited(document, dict.fromkeys(removed, "")) == f"Class: A\n{left}  DisjointWith: E\n"


@pytest.mark.parametrize(
    ("document", "changes", "expected"),
    [
        (
            omn("Class: A\n  SubClassOf:\n    B, # stays\n    Annotations: rdfs:label 1\n    C\n"),
            {A_C: ""},
            "Class: A\n  SubClassOf:\n    B # stays\n",
        ),
        (
            omn(
                "Class: A\n  DisjointWith: B\nClass: B\n  DisjointWith: A\nDisjointClasses: B, A\n"
            ),
            {"DisjointClasses(:A :B)": ""},
            "Class: A\nClass: B\n",
        ),
        (
            omn("Class: p some C\n  SubClassOf: A\nClass: A\n"),
            {f"SubClassOf({P_SOME_C} :A)": ""},
            "Class: A\n",
        ),
        (
            omn("Class: A SubClassOf: p some, B\n"),
            {A_B: ""},
            "Class: A SubClassOf: p some\n",
        ),
        (
            omn("Class: A\n  EquivalentTo: B\n    and (p some C)\n    and (q some D) # why\n"),
            {DEFINED.replace(":B", ":B ObjectSomeValuesFrom(:q :D)"): DEFINED},
            "Class: A\n  EquivalentTo: B\n    and (p some C)\n    # why\n",
        ),
        (
            omn("Class: A\n  EquivalentTo: B and p some C, D\n  SubClassOf:\n    E # e\n"),
            {DEFINED: DEFINED.replace("EquivalentClasses", "SubClassOf")},
            "Class: A\n  EquivalentTo: D\n  SubClassOf:\n    E, # e\n    B and p some C\n",
        ),
        (
            omn("ObjectProperty: p\r\n\tRange: Annotations: rdfs:label 1 C\r\nClass: A\r\n"),
            {"ObjectPropertyRange(:p :C)": "SubClassOf(:A ObjectAllValuesFrom(:p :C))"},
            "ObjectProperty: p\r\nClass: A\r\n\tSubClassOf: Annotations: rdfs:label 1 p only C\r\n",
        ),
        (
            omn("ObjectProperty: p\n  Domain: A\n"),
            {"ObjectPropertyDomain(:p :A)": "ObjectPropertyDomain(:p ObjectUnionOf(:A :New))"},
            "ObjectProperty: p\n  Domain: A or New\n\nClass: New\n",
        ),
        (
            omn("Class: <http://example.org/#C>\nClass: A SubClassOf: B\n"),
            {A_B: A_C},
            "Class: <http://example.org/#C>\nClass: A SubClassOf: <http://example.org/#C>\n",
        ),
        (ofn(f"  {A_B}\n  {A_C} {A_D} # d\n"), {A_B: "", A_C: ""}, f"  {A_D} # d\n"),
        (
            ofn("  DisjointClasses(Annotation(rdfs:label :x) :C :B :A) # c\n"),
            {"DisjointClasses(:A :B :C)": "DisjointClasses(:A :C) DisjointClasses(:B :C)"},
            "  DisjointClasses(Annotation(rdfs:label :x) :C :A) # c\n"
            "  DisjointClasses(Annotation(rdfs:label :x) :C :B)\n",
        ),
        (
            ofn(DEFINED),
            {DEFINED: f"SubClassOf(ObjectIntersectionOf(:B {P_SOME_C}) :A)"},
            f"SubClassOf(ObjectIntersectionOf(:B {P_SOME_C}) :A)",
        ),
        (ofn(f"{A_B}\n{A_C}\n"), {A_B: A_C}, f"{A_C}\n"),
    ],
)
def test_edited_text(document, changes, expected):
    ends = "\r\n" if "\r" in expected else "\n"
    document.replace_text(document.text.replace("\r\n", "\n").replace("\n", ends))
    assert edited(document, changes) == expected


@pytest.mark.parametrize(
    ("item", "new", "difference"),
    [
        ("EquivalentTo: (B)", A_B, ("EquivalentTo", "SubClassOf")),
        ("EquivalentTo: B", "SubClassOf(:B :A)", ("EquivalentTo", "SuperClassOf")),
        ("SubClassOf: p min 2", "SubClassOf(:A ObjectMinCardinality(1 :p))", ("2", "1")),
        (
            "SubClassOf: p only (D and B)",
            "SubClassOf(:A ObjectAllValuesFrom(:p ObjectUnionOf(:B :D)))",
            ("and", "or"),
        ),
    ],
)
def test_a_rewrite_touches_only_what_differs(item, new, difference):
    document = omn(f"Class: A {item}")
    [old] = list(document.axioms)[1:]
    [place] = edits_for(document, [Change(old, (axiom(new),))])
    assert [(text_at(document, edit.span), edit.text) for edit in place.edits] == [difference]


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (
            ofn(f"Ontology(\n Declaration(Class(:A)) # a\n {A_B}\n)"),
            f"Ontology(\n Declaration(Class(:A)) # a\n Declaration(Class(:B))\n {A_B}\n)",
        ),
        (ofn(f"Ontology(\n{A_B}\n)\n"), f"Ontology(\n{A_B}\nDeclaration(Class(:B))\n)\n"),
        (omn("Class: A SubClassOf: B # b\n"), "Class: A SubClassOf: B # b\n\nClass: B\n"),
    ],
)
def test_declaring_a_name(document, expected):
    edit = add_axiom_edit(document, axiom("Declaration(Class(:B))"))
    assert body(applied(document.text, [edit])) == expected


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (
            ofn("Ontology( SubClassOf ( :A\nObjectUnionOf(\n:B # b\n:C ))\n\n HasKey(  :A\n"),
            "Ontology(\nSubClassOf(:A\n  ObjectUnionOf(\n    :B # b\n    :C))\n\n HasKey(  :A\n",
        ),
        (
            omn(" Class: A SubClassOf: B ,( p some C ),\n# d\nD\n\n\n\n Class:  B  "),
            "Class: A\n  SubClassOf: B, (p some C),\n    # d\n    D\n\nClass: B\n",
        ),
    ],
)
def test_formatting(document, expected):
    assert body(applied(document.text, format_edits(document, "  "))) == expected
