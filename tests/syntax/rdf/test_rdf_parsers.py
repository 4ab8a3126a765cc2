"""Our triples against rdflib's, and what rdflib does not give: lines and literals as written."""

import pytest
import rdflib
from rdflib.compare import isomorphic

from owl_lsp.model.expressions import Class, Literal
from owl_lsp.model.vocabulary import OWL, PLAIN_LITERAL, RDF, RDFS, XSD_STRING
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.readers import read_source
from tests.support.term_outline import outline

URI = "file:///data/o"
TURTLE = (
    r'''
@base <http://x/a/b> . @prefix : <#> . PREFIX é.p: <../c/>
BASE <d/> # A comment with "quotes" and <brackets>.
:s a :T, é.p:1a ; :p :a.b, :a\,b%20c:d, :, <\u00e9>, <> ;; :q 1, -2.5, true.
_:b.1 :p [], [ :q ( 1 () ( :a ) [ :p _:b.1 ; ] ) ] .
[ :p "a\t\"\u00e9\U0001F600#"@en-gb, """two "quoted"
lines""", "" , 'x'^^:t ] .
( :a ) :p 7.
'''
    + "[] :p '''it's''' ."
)
HEAD = f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:rdfs="{RDFS}" xmlns:owl="{OWL}" xmlns="u:" xml:base="http://x/a">'
RDF_XML = f"""{HEAD}
<T rdf:ID="s" xml:lang="en" rdfs:comment="attribute" rdf:type="#U">
  <p>text</p><p xml:lang="">plain</p><p/><p rdf:datatype="http://x/t">typed</p>
  <p rdf:resource="b" rdfs:label="l"/><p rdf:nodeID="n"/><p rdfs:label="m"/>
  <p rdf:ID="said"><T rdf:nodeID="n"><rdf:li>1</rdf:li><rdf:li>2</rdf:li></T></p>
  <p rdf:parseType="Resource"><q rdf:resource=""/></p>
  <p rdf:parseType="Collection"><rdf:Description rdf:about="#c"/><T/></p>
  <p rdf:parseType="Collection"/>
  <p rdf:parseType="Literal">a &amp; b</p>
</T></rdf:RDF>"""


def read_rdf(uri, text, format):
    return read_source(uri, text, Format(format))


def graph_of(source):
    return source.parsed.graph if source.format is Format.TURTLE else source._reader.graph


def as_rdflib(node):
    if isinstance(node, str):
        return rdflib.URIRef(node)
    if not isinstance(node, Literal):
        return rdflib.BNode(node.label)
    datatype = None if node.datatype in (XSD_STRING, PLAIN_LITERAL) else node.datatype
    return rdflib.Literal(node.lexical, node.language or None, datatype)


@pytest.mark.parametrize(("text", "format"), [(TURTLE, "turtle"), (RDF_XML, "rdfxml")])
def test_triples_agree_with_rdflib(text, format):
    ours = rdflib.Graph()
    for triple in graph_of(read_rdf(URI, text, format)).locations:
        ours.add(tuple(map(as_rdflib, triple)))
    assert len(ours) > 25
    theirs = rdflib.Graph().parse(data=text, format=format.removeprefix("rdf"), publicID=URI)
    assert isomorphic(ours, theirs)


def test_literals_stay_as_written():
    source = read_rdf(URI, '<s> <p> +01, 1.50, 1E0, "a"@EN, """b\r\nc""" .', "turtle")
    assert [outline(axiom.value) for axiom in source.axioms] == [
        "'+01'integer",
        "'1.50'decimal",
        "'1E0'double",
        "'a'en",
        "'b\nc'string",
    ]


LINES = {
    "turtle": """@prefix : <http://x/a#> .
<http://x/a> a owl:Ontology ; owl:imports <http://x/i> ; owl:versionIRI <http://x/v> .
:Café a owl:Class ;
  rdfs:subClassOf :B ,
    :C .""",
    "rdfxml": f"""{HEAD}
<owl:Ontology about=""><owl:imports resource="i"/><owl:versionIRI resource="v"/></owl:Ontology>
<owl:Class rdf:ID="Café">
  <rdfs:subClassOf rdf:resource="#B"/>
  <rdfs:subClassOf rdf:resource="#C"/></owl:Class></rdf:RDF>""",
}


@pytest.mark.parametrize("format", LINES)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_header_lines_and_homes(format, end):
    source = read_rdf(URI, LINES[format].replace("\n", end), format)
    assert (source.ontology_iri, source.version_iri) == ("http://x/a", "http://x/v")
    assert [(iri, span.start.line) for iri, span in source.imports] == [("http://x/i", 1)]
    assert source.declarations_before_context() == {Class("http://x/a#Café")}
    assert [source.occurrences_of(axiom)[0].span.start.line for axiom in source.axioms] == [2, 3, 4]
    assert source.problems == []
    for name, line in (("Café", 2), ("C", 4)):
        start, stop = source.definition(Class(f"http://x/a#{name}"))
        assert (start.line, source.line(line)[start.column : stop.column].lstrip(":#")) == (
            line,
            name,
        )
    assert source.definition(Class("http://x/a#Absent")) is None
    assert source.line(99) == ""


ERRORS = {
    "several values": f"{HEAD}<T><p><T/><T/></p></T></rdf:RDF>",
    "takes rdf:resource": f'{HEAD}<T><p rdf:about="a"/></T></rdf:RDF>',
    "takes rdf:about": f'{HEAD}<T rdf:resource="a"/></rdf:RDF>',
    "both text and": f'{HEAD}<T><p rdf:resource="a">b</p></T></rdf:RDF>',
    "no namespace": f'{HEAD}<T xmlns=""/></rdf:RDF>',
}


@pytest.mark.parametrize("cause", ERRORS)
def test_errors_in_rdf_xml_name_their_cause(cause):
    (problem,) = read_rdf(URI, ERRORS[cause], "rdfxml").problems
    assert problem.code == "syntax" and cause in problem.message


@pytest.mark.parametrize(("text", "format"), [(TURTLE, "turtle"), (RDF_XML, "rdfxml")])
def test_a_file_cut_short_has_a_problem_or_is_read(text, format):
    lengths = range(text.index("\n"), len(text))
    sources = (read_rdf(URI, text[:length], format) for length in lengths)
    broken = sum(any(p.code == "syntax" for p in source.problems) for source in sources)
    assert broken > len(text) / 2


def test_deep_nesting_needs_no_stack():
    turtle = "<a> <p> " + "[ <p> " * 4000 + "1" + "]" * 4000 + "."
    assert len(read_rdf(URI, turtle, "turtle").axioms) == 4001
    xml = HEAD + "<rdf:Description><p>" * 4000 + "</p></rdf:Description>" * 4000 + "</rdf:RDF>"
    assert len(read_rdf(URI, xml, "rdfxml").axioms) == 4000
