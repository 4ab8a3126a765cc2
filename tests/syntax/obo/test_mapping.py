"""The expected axioms are those that OWL API 4.5.29 gives, but for the instances."""

import pytest

from owl_lsp.model.expressions import Class, ObjectProperty
from owl_lsp.model.terms import subterm_at
from owl_lsp.syntax.obo.header import read_header
from tests.syntax.obo.bakery import BAKERY, PREFIXES, axioms, logical, read, text_at

OBO = PREFIXES["obo"]
TYPEDEFS = """
[Typedef]
id: r
xref: X:1
xref: BFO:50

[Typedef]
id: B:8
xref: RO:8

[Typedef]
id: level
is_class_level: true

[Typedef]
id: note
is_metadata_tag: true
"""


def stanza(kind, lines, header=""):
    source = read(f"ontology: b\n{header}\n[{kind}]\nid: B:1\n{lines}\n{TYPEDEFS}")
    assert [each for each in source.problems if each.code == "syntax"] == []
    return source


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("is_a: B:2 ! two", "SubClassOf(:1 :2)"),
        ("equivalent_to: B:2\nequivalent_to: B:1", "EquivalentClasses(:1 :2)"),
        ("disjoint_from: B:2", "DisjointClasses(:1 :2)"),
        ("disjoint_from: B:1", "DisjointClasses(:1 owl:Thing)"),
        ("union_of: B:2\nname: x\nunion_of: B:3", "EquivalentClasses(:1 ObjectUnionOf(:2 :3))"),
        ("intersection_of: B:2", "EquivalentClasses(:1 :2)"),
        (
            "intersection_of: B:2\n[Term]\nid: B:1\nintersection_of: r B:3",
            "EquivalentClasses(:1 ObjectIntersectionOf(:2 ObjectSomeValuesFrom(obo:BFO_50 :3)))",
        ),
        (
            'is_a: B:2 {gci_relation="B:8", gci_filler="B:3"}',
            "SubClassOf(ObjectIntersectionOf(:1 ObjectSomeValuesFrom(obo:RO_8 :3)) :2)",
        ),
        ("relationship: level B:2", "SubClassOf(:1 ObjectHasValue(b:level :2))"),
        ("relationship: note B:2", ""),
        ("is_obsolete: true\nreplaced_by: B:2\nis_a: B:3", "SubClassOf(:1 :3)"),
    ],
)
def test_terms(lines, expected):
    assert logical(stanza("Term", lines)) == set(axioms(expected))


@pytest.mark.parametrize(
    ("qualifiers", "expected"),
    [
        ('source="x", all_some="true"', "ObjectSomeValuesFrom(@)"),
        ('cardinality="2", minCardinality="1"', "ObjectExactCardinality(2 @)"),
        ('cardinality="0"', "ObjectAllValuesFrom(b:s ObjectComplementOf(:2))"),
        ('maxCardinality="0"', "ObjectAllValuesFrom(b:s ObjectComplementOf(:2))"),
        ("maxCardinality=3", "ObjectMaxCardinality(3 @)"),
        (
            'minCardinality="0",maxCardinality="3"',
            "ObjectIntersectionOf(ObjectMinCardinality(0 @) ObjectMaxCardinality(3 @))",
        ),
        ('all_only="true"', "ObjectAllValuesFrom(@)"),
        (
            'all_only="true", all_some="true"',
            "ObjectIntersectionOf(ObjectAllValuesFrom(@) ObjectSomeValuesFrom(@))",
        ),
    ],
)
def test_qualifiers(qualifiers, expected):
    source = stanza("Term", f"relationship: s B:2 {{{qualifiers}}}")
    assert logical(source) == set(axioms(f"SubClassOf(:1 {expected.replace('@', 'b:s :2')})"))


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("is_a: r", "SubObjectPropertyOf(:1 obo:BFO_50)"),
        ("domain: B:2\nrange: B:3", "ObjectPropertyDomain(:1 :2) ObjectPropertyRange(:1 :3)"),
        ("inverse_of_on_instance_level: B:2", "InverseObjectProperties(:1 :2)"),
        ("equivalent_to: B:2", "EquivalentObjectProperties(:1 :2)"),
        ("disjoint_from: B:2", "DisjointObjectProperties(:1 :2)"),
        ("transitive_over: B:2", "SubObjectPropertyOf(ObjectPropertyChain(:1 :2) :1)"),
        ("holds_over_chain: B:2 B:3", "SubObjectPropertyOf(ObjectPropertyChain(:2 :3) :1)"),
        ("equivalent_to_chain: B:2 B:3", "SubObjectPropertyOf(ObjectPropertyChain(:2 :3) :1)"),
        ("is_functional: true\nis_symmetric: false", "FunctionalObjectProperty(:1)"),
        ("is_anti_symmetric: true\ndisjoint_over: r\nrelationship: r B:2", ""),
        ("is_metadata_tag: true\nis_a: r\ndomain: B:2\nis_transitive: true", ""),
    ],
)
def test_typedefs(lines, expected):
    assert logical(stanza("Typedef", lines)) == set(axioms(expected))


def test_instances_are_read_with_a_warning_that_owl_api_stops():
    source = stanza("Instance", "instance_of: B:2\nrelationship: r B:3\nrelationship: note B:3")
    expected = "ClassAssertion(:2 :1) ObjectPropertyAssertion(obo:BFO_50 :1 :3)"
    assert logical(source) == set(axioms(expected))
    [(code, _, (_, span))] = source.problems
    assert (code, text_at(source, span)) == ("obo-instance", "[Instance]")


@pytest.mark.parametrize(
    ("name", "iri"),
    [
        ("X:a_b", OBO + "X_#a_b"),
        (r"X:a/b\:c", OBO + "X_a%2Fb%3Ac"),
        ("plain", OBO + "b#plain"),
        ("mill:a_b", "http://example.org/mill#a_b"),
        ("https://example.org/a_b", "https://example.org/a_b"),
        ("owl:Thing", "http://www.w3.org/2002/07/owl#Thing"),
    ],
)
def test_ids_become_iris_and_back(name, iri):
    source = stanza("Term", f"is_a: {name}", "idspace: mill http://example.org/mill#")
    [axiom] = logical(source)
    assert axiom.sup is Class(iri)
    assert source.iri_of(source.spelling(iri)) == iri and len(source.mentions(iri)) == 1


def test_the_xref_macros_state_nothing_but_the_view_relation_does():
    header = "treat-xrefs-as-equivalent: X\nlogical-definition-view-relation: r"
    source = stanza("Term", "xref: X:1\nintersection_of: B:2\nintersection_of: B:3", header)
    view = "EquivalentClasses(:1 ObjectSomeValuesFrom(obo:BFO_50 ObjectIntersectionOf(:2 :3)))"
    assert logical(source) == set(axioms(view))


def test_annotations():
    source = read(BAKERY)
    expected = axioms(
        r"""
        AnnotationAssertion(obo:IAO_0000115 :1 "Baked \"dough\".")
        AnnotationAssertion(rdfs:comment :1 "Not a cake!")
        AnnotationAssertion(oio:hasExactSynonym :1 "loaf")
        AnnotationAssertion(oio:inSubset :1 b:basics)
        AnnotationAssertion(oio:hasOBONamespace :1 "bakery")
        AnnotationAssertion(mill:weight :1 "3"^^xsd:integer)
        AnnotationAssertion(owl:deprecated :100 "true"^^xsd:boolean)
        AnnotationAssertion(obo:IAO_0100001 :100 :1)
        AnnotationAssertion(b:see :2 :3)
        AnnotationAssertion(oio:shorthand obo:BFO_0000051 "has_part")
        AnnotationAssertion(oio:hasScope b:TRADE oio:hasNarrowSynonym)
        SubAnnotationPropertyOf(b:basics oio:SubsetProperty)"""
    )
    assert source.problems == [] and set(expected) <= set(source.axioms)
    [definition] = source.occurrences_of(expected[0])
    values = {each.value.lexical for each in definition.annotations}
    assert values == {"ISBN:1", "http://example.org/a,b", "me"}


def test_the_header_gives_the_iris_and_the_imports():
    source = read("import: parts/x.obo ! parts\n" + BAKERY)
    header = OBO + "b.owl", OBO + "b/2024-05-01/b.owl"
    assert (source.ontology_iri, source.version_iri) == header == read_header(iter(BAKERY))
    assert [(iri, text_at(source, span)) for iri, span in source.imports] == [
        ("parts/x.obo", "import: parts/x.obo")
    ]


@pytest.mark.parametrize(
    ("functional", "part", "written"),
    [
        ("DisjointClasses(:2 :3)", None, "disjoint_from: B:2"),
        ("SubClassOf(:1 ObjectMinCardinality(1 obo:BFO_0000051 :4))", (1,), "has_part B:4"),
        ("SubClassOf(:1 ObjectMinCardinality(1 obo:BFO_0000051 :4))", (1, 1), "B:4"),
        ("SubClassOf(:3 ObjectComplementOf(:4))", (1,), "ObjectComplementOf(:4)"),
        (
            "EquivalentClasses(:6 ObjectUnionOf(:1 :3))",
            None,
            "union_of: B:1 ! bread\nunion_of: B:3",
        ),
    ],
)
def test_spans(functional, part, written):
    source, [axiom] = read(BAKERY), axioms(functional)
    [occurrence] = source.occurrences_of(axiom)
    assert subterm_at(axiom, part or ())
    assert text_at(source, source.span_of(occurrence, part or ())) == written


def test_a_shorthand_and_its_xref_are_names_of_one_relation():
    source, has_part = read(BAKERY), ObjectProperty(OBO + "BFO_0000051")
    written = [text_at(source, span) for span in source.mentions(has_part.iri)]
    assert written == [*["has_part"] * 5, "BFO:0000051", "has_part"]
    assert source.line(source.definition(has_part).start.line) == "id: has_part"
