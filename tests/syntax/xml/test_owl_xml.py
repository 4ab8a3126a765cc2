import pytest

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import Class
from owl_lsp.model.vocabulary import OWL
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.syntax.xml.owl.source import OwlXmlSource
from tests.support.term_outline import outline, outlines

A, B = '<Class IRI="#A"/>', '<Class abbreviatedIRI="x:B"/>'
P, D = '<ObjectProperty IRI="#p"/>', '<DataProperty IRI="#d"/>'
NOTE, V = '<AnnotationProperty abbreviatedIRI="rdfs:label"/>', '<Variable IRI="#v"/>'
ONE = '<Literal datatypeIRI="http://www.w3.org/2001/XMLSchema#int">1</Literal>'
INT = '<Datatype abbreviatedIRI="xsd:int"/>'


def read(body, base="http://x/o"):
    text = f"""<Ontology xmlns="{OWL}" xml:base="{base}" ontologyIRI="u:o" versionIRI="u:v">
<Prefix name="x" IRI="http://x/o#"/><Import> u:i </Import>
{body}</Ontology>"""
    return OwlXmlSource("file:///o.owx", text)


def tag(name, *children):
    return f"<{name}>{''.join(children)}</{name.split()[0]}>"


AXIOMS = {
    "SubClassOf(A ObjectMinCardinality(2 ObjectInverseOf(p) Thing))": tag(
        "SubClassOf", A, tag('ObjectMinCardinality cardinality="2"', tag("ObjectInverseOf", P))
    ),
    "DisjointUnion(A B DataMaxCardinality(0 d int))": tag(
        "DisjointUnion", A, B, tag('DataMaxCardinality cardinality="0"', D, INT)
    ),
    "DataPropertyRange(d DatatypeRestriction(int FacetRestriction(f '1'int)))": tag(
        "DataPropertyRange",
        D,
        tag("DatatypeRestriction", INT, tag('FacetRestriction facet="u:f"', ONE)),
    ),
    "SubObjectPropertyOf(ObjectPropertyChain(p p) p)": tag(
        "SubObjectPropertyOf", tag("ObjectPropertyChain", P, P), P
    ),
    "InverseObjectProperties(p p)": tag("InverseObjectProperties", P, P),
    "HasKey(A d p)": tag("HasKey", A, P, D),
    "ClassAssertion(A _:b)": tag("ClassAssertion", A, '<AnonymousIndividual nodeID="_:b"/>'),
    "AnnotationAssertion(label A 'a'en)": tag(
        "AnnotationAssertion", NOTE, tag("AbbreviatedIRI", "x:A"), tag('Literal xml:lang="EN"', "a")
    ),
    "DLSafeRule(Atom(BuiltInAtom less v '1'int) "
    "Atom(SameIndividualAtom v v) Atom(ClassAtom A v))": tag(
        "DLSafeRule",
        tag("Body", tag('BuiltInAtom IRI="#less"', V, ONE), tag("SameIndividualAtom", V, V)),
        tag("Head", tag("ClassAtom", A, V)),
    ),
}


@pytest.mark.parametrize("expected", AXIOMS)
def test_axioms(expected):
    source = read(AXIOMS[expected])
    assert (outlines(source), source.problems) == ([expected], [])


def test_header_occurrences_and_definitions():
    note = tag("Annotation", tag("Annotation", NOTE, ONE), NOTE, tag("IRI", "#B"))
    lines = [tag("SubClassOf", A, B), tag("SubClassOf", note, A, B), tag("Declaration", A)]
    source = read("\n".join(lines))
    assert (source.ontology_iri, source.version_iri, source.imports[0].iri) == ("u:o", "u:v", "u:i")
    plain, annotated = source.occurrences_of(next(iter(source.axioms)))
    assert (plain.span.start.line, annotated.span.start.line) == (2, 3)
    assert outline(annotated.annotations[0]) == "Annotation(label B Annotation(label '1'int))"
    assert source.definition(Class("http://x/o#A")) == ((2, 24), (2, 26))
    assert source.definition(Class("http://x/o#B")).start.line == 2


@pytest.mark.parametrize(
    ("base", "written", "iri"),
    [
        ("http://x/o#", "A", "http://x/o#A"),
        ("http://x/o", "/A", "http://x/o/A"),
        ("http://x/o/p", "../A", "http://x/A"),
    ],
)
def test_shortened_iris(base, written, iri):
    source = read(tag("Declaration", f'<Class IRI="{written}"/>'), base)
    assert list(source.axioms) == [Declaration(Class(iri))]


LEFT_OUT = {
    "wrong number or kind": tag("SubClassOf", A, P),
    "<DisjointUnion> has the wrong": tag("DisjointUnion"),
    "is not OWL/XML": tag("SubclassOf", A, B),
    "is not an axiom": tag("ObjectComplementOf", A),
    "prefix y: is not declared": tag("Declaration", '<Class abbreviatedIRI="y:A"/>'),
    "lacks its cardinality": tag("SubClassOf", A, tag("ObjectMinCardinality", P)),
    "200 deep": tag(
        "SubClassOf", A, "<ObjectComplementOf>" * 201, A, "</ObjectComplementOf>" * 201
    ),
}


@pytest.mark.parametrize("cause", LEFT_OUT)
def test_a_bad_axiom_costs_only_itself(cause):
    source = read(LEFT_OUT[cause] + tag("SubClassOf", A, B))
    (problem,) = source.problems
    assert cause in problem.message
    assert (problem.location.span.start.line, outlines(source)) == (2, ["SubClassOf(A B)"])


def test_other_xml_is_refused():
    with pytest.raises(UnreadableError, match="begins with <Ontology>"):
        OwlXmlSource("file:///o.owx", "<html/>")
