"""What well-formed text means, including what real files hold beyond the W3C grammars."""

import subprocess
import sys

import pytest

from owl_lsp.model.axioms import DLSafeRule
from owl_lsp.model.expressions import Literal
from owl_lsp.model.vocabulary import PLAIN_LITERAL, XSD_STRING
from owl_lsp.syntax.formats import TEXT_SYNTAXES, Format
from owl_lsp.syntax.render.term_text import render
from owl_lsp.syntax.text.document import Document
from tests.support.ontology import axiom, axioms
from tests.syntax.documents import logical, ofn, omn

SOME = "ObjectSomeValuesFrom"


@pytest.mark.parametrize(
    ("manchester", "functional"),
    [
        (
            "Class: A SubClassOf: B that p SOME C AND not p some not D or E",
            f"SubClassOf(:A ObjectUnionOf(:E ObjectIntersectionOf(:B {SOME}(:p :C)"
            f" ObjectComplementOf({SOME}(:p ObjectComplementOf(:D))))))",
        ),
        ("class: A subclassof: p some Self", "SubClassOf(:A ObjectHasSelf(:p))"),
        ("Class: Self SubClassOf: p some Self", f"SubClassOf(:Self {SOME}(:p :Self))"),
        (
            "Class: Value SubClassOf: Not, Inverse",
            "SubClassOf(:Value :Not) SubClassOf(:Value :Inverse)",
        ),
        ("Class: A SuperClassOf: B Individuals: a", "SubClassOf(:B :A) ClassAssertion(:A :a)"),
        (
            "Class: (inverse p) some A SubClassOf: B",
            f"SubClassOf({SOME}(ObjectInverseOf(:p) :A) :B)",
        ),
        (
            "Class: A SubClassOf: p onlysome [B, C]",
            f"SubClassOf(:A ObjectIntersectionOf({SOME}(:p :B) {SOME}(:p :C)"
            " ObjectAllValuesFrom(:p ObjectUnionOf(:B :C))))",
        ),
        (
            "Class: A SubClassOf: d some xsd:double[>=1,<2.5]",
            "SubClassOf(:A DataSomeValuesFrom(:d DatatypeRestriction(xsd:double"
            ' xsd:minInclusive "1"^^xsd:double xsd:maxExclusive "2.5"^^xsd:double)))',
        ),
        (
            "Individual: a Facts: d 1.5f, d TRUE, not d -2, p b",
            'DataPropertyAssertion(:d :a "1.5"^^xsd:float) ObjectPropertyAssertion(:p :a :b)'
            ' DataPropertyAssertion(:d :a "true"^^xsd:boolean)'
            ' NegativeDataPropertyAssertion(:d :a "-2"^^xsd:integer)',
        ),
        (
            "Class: A SubClassOf: d min 1, p min 1 HasKey: d p DataProperty: d",
            "SubClassOf(:A DataMinCardinality(1 :d)) SubClassOf(:A ObjectMinCardinality(1 :p))"
            " HasKey(:A (:p) (:d))",
        ),
        ("Class: A SubClassOf: d only integer", "SubClassOf(:A DataAllValuesFrom(:d xsd:integer))"),
        (
            "Class: A SubClassOf: 'it\\'s big', 'C' Class: C"
            ' Class: B Annotations: rdfs:label "it\'s big"@en',
            "SubClassOf(:A :B) SubClassOf(:A :C)",
        ),
        (
            "Class: A\nSubClassOf(:B :A)\nClass: C SubClassOf: A",
            "SubClassOf(:B :A) SubClassOf(:C :A)",
        ),
        ("Class:\xa0A\r\tSubClassOf:\u200bB # C, D\r", "SubClassOf(:A :B)"),
    ],
)
def test_manchester_means_what_functional_does(manchester, functional):
    document = omn(manchester)
    assert (document.problems, logical(document)) == ([], set(axioms(functional)))


def test_rules_are_read():
    [rule] = [
        a for a in omn("Rule: A(?x), p(?x, b) -> d(?x, 5)").axioms if isinstance(a, DLSafeRule)
    ]
    kinds = [atom.kind for atom in (*rule.body, *rule.head)]
    assert kinds == ["ClassAtom", "ObjectPropertyAtom", "DataPropertyAtom"]


def test_odd_local_names_and_comments():
    assert axiom("SubClassOf(:a#b/c%20 # a comment (\n :d\\,e)") is axiom(
        "SubClassOf(<http://example.org/#a#b/c%20> <http://example.org/#d,e>)"
    )


@pytest.mark.parametrize(
    ("written", "literal"),
    [
        ('"a"^^xsd:string', Literal("a", XSD_STRING, "")),
        ('"a@"^^rdf:PlainLiteral', Literal("a", XSD_STRING, "")),
        ('"a@b@EN"^^rdf:PlainLiteral', Literal("a@b", PLAIN_LITERAL, "en")),
        ('"a"@en-GB', Literal("a", PLAIN_LITERAL, "en-gb")),
        (r'"\"\\\d"', Literal('"\\\\d', XSD_STRING, "")),
        ('"a\r\nSubClassOf(:A "', Literal("a\nSubClassOf(:A ", XSD_STRING, "")),
    ],
)
def test_literals(written, literal):
    assert axiom(f"DataPropertyAssertion(:d :a {written})").value is literal


def test_short_lists_are_read_and_written_so_that_other_tools_can_read_them():
    one, none = axioms("SubClassOf(:A ObjectUnionOf(:B)) SubClassOf(:A ObjectUnionOf())")
    assert (len(one.sup.operands), len(none.sup.operands)) == (1, 0)
    assert axiom(render(one, Format.FUNCTIONAL)) is one
    assert axiom(render(none, Format.FUNCTIONAL)) is axiom("SubClassOf(:A owl:Nothing)")


def test_an_axiom_stated_twice_has_two_places_with_their_own_annotations():
    document = omn('Class: A DisjointWith: B\nClass: B DisjointWith: Annotations: rdfs:label "x" A')
    [disjoint] = logical(document)
    assert [(p.span.start.line, len(p.annotations)) for p in document.occurrences_of(disjoint)] == [
        (1, 0),
        (2, 1),
    ]


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        ("\ufeff# Class: A\nPrefix (:=<a>)", Format.FUNCTIONAL),
        ("SubClassOf(<a> <b>)", Format.FUNCTIONAL),
        ("Prefi\nOntology: <a>", Format.MANCHESTER),
        ("", None),
        ("<rdf:RDF>\nClass: A", None),
        ("@prefix : <a> .", None),
        ("PREFIX : <a>", None),
        ("format-version: 1.2\nontology: go", None),
    ],
)
def test_the_content_decides_the_syntax(text, syntax):
    for fallback in TEXT_SYNTAXES:
        assert Document("", text, fallback).syntax is (syntax or fallback)


def test_lines_end_in_any_way():
    document = Document("", "# a\r# b\r\n# c\n")
    assert [document.line(n) for n in range(5)] == ["# a", "# b", "# c", "", ""]
    assert (document.line_count, document.problems) == (4, [])


def test_wide_and_deep_axioms():
    names = [f":C{n}" for n in range(10_000)]
    assert len(axiom(f"DisjointClasses({' '.join(names)})").operands) == 10_000
    assert (
        logical(ofn(f"SubClassOf(:A {'ObjectComplementOf(' * 199}:B{')' * 200}"))
        == logical(omn(f"Class: A SubClassOf: {'not ' * 199}B"))
        != set()
    )


def run_with_cache(cache, code):
    setup = f"import os, sys; os.environ['XDG_CACHE_HOME'] = {str(cache)!r}\n"
    setup += "from tests.syntax.documents import ofn, omn\n"
    subprocess.run([sys.executable, "-c", setup + code], check=True, timeout=60)


def test_lark_is_loaded_only_when_needed_and_survives_a_bad_cache(tmp_path):
    flat = (
        "omn('Class: A SubClassOf: p some (B or C)'); ofn('SubClassOf(:A ObjectUnionOf(:B :C))')\n"
    )
    nested = "assert len(omn('Class: A SubClassOf: B that C').axioms) == 2"
    run_with_cache(tmp_path, f"{flat}assert 'lark' not in sys.modules\n{nested}")
    [cached] = tmp_path.rglob("*.pickle")
    cached.write_bytes(cached.read_bytes()[:500])
    run_with_cache(tmp_path, nested)
    run_with_cache(cached, nested)


def test_a_relative_iri_may_begin_like_a_number():
    assert [each.iri for each in ofn("Import(<2024.ofn>)").imports] == ["2024.ofn"]
    assert [each.iri for each in omn("Import: <2024.omn>").imports] == ["2024.omn"]
    document = omn("DataProperty: d Range: xsd:integer[<5,>1]")
    assert logical(document) and not document.problems
