"""Our triples against rdflib's, and what rdflib does not give: lines and literals as written."""

import pytest
import rdflib
from rdflib.compare import isomorphic

from owl_lsp.model.expressions import Class, Literal
from owl_lsp.model.vocabulary import OWL, PLAIN_LITERAL, RDF, RDFS, XSD_STRING
from owl_lsp.syntax.file_text import FileText
from owl_lsp.syntax.rdf import read_rdf
from owl_lsp.syntax.source import UnreadableError
from owl_lsp.syntax.turtle.parser import parse_turtle
from owl_lsp.syntax.xml.rdf_xml import parse_rdf_xml
from tests.support.term_outline import outline, outlines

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


def as_rdflib(node):
    if isinstance(node, str):
        return rdflib.URIRef(node)
    if not isinstance(node, Literal):
        return rdflib.BNode(node.label)
    datatype = None if node.datatype in (XSD_STRING, PLAIN_LITERAL) else node.datatype
    return rdflib.Literal(node.lexical, node.language or None, datatype)


@pytest.mark.parametrize(
    ("parse", "text", "format"), [(parse_turtle, TURTLE, "turtle"), (parse_rdf_xml, RDF_XML, "xml")]
)
def test_triples_agree_with_rdflib(parse, text, format):
    ours = rdflib.Graph()
    for triple in parse(FileText(URI, text)).locations:
        ours.add(tuple(map(as_rdflib, triple)))
    assert len(ours) > 25
    assert isomorphic(ours, rdflib.Graph().parse(data=text, format=format, publicID=URI))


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
    assert source.declarations == {Class("http://x/a#Café")}
    assert [source.occurrences_of(axiom)[0].span.start.line for axiom in source.axioms] == [2, 3, 4]
    assert source.problems == []
    for name, line in (("Café", 2), ("C", 4)):
        start, stop = source.definition(Class(f"http://x/a#{name}"))
        assert (start.line, source.line(line)[start.column : stop.column]) == (line, name)
    assert source.definition(Class("http://x/a#Absent")) is None
    assert source.line(99) == ""


ERRORS = {
    ":2: expected ',', ';' or '.', found '<d>'": "<a> <b> <c>\n<d> <e> <f> .",
    "the prefix x: is not declared": "x:a <b> <c> .",
    "a string that is not closed": '<a> <b> """c .',
    "found '“c”'": "<a> <b> “c” .",
    "no valid escape": r'<a> <b> "C:\data" .',
    "found the end of the file": "<a> <b> ( <c>",
    "nest more than 10,000": "<a> <b> " + "(" * 10_001,
    "several values": f"{HEAD}<T><p><T/><T/></p></T></rdf:RDF>",
    "takes rdf:resource": f'{HEAD}<T><p rdf:about="a"/></T></rdf:RDF>',
    "takes rdf:about": f'{HEAD}<T rdf:resource="a"/></rdf:RDF>',
    "both text and": f'{HEAD}<T><p rdf:resource="a">b</p></T></rdf:RDF>',
    "no namespace": f'{HEAD}<T xmlns=""/></rdf:RDF>',
}


@pytest.mark.parametrize("cause", ERRORS)
def test_errors_name_their_cause(cause):
    text = ERRORS[cause]
    with pytest.raises(UnreadableError, match=cause):
        read_rdf(URI, text, "rdfxml" if text.startswith(HEAD) else "turtle")


def test_other_xml_is_refused():
    with pytest.raises(UnreadableError, match="not <html>"):
        read_rdf(URI, '<html xmlns="u:"/>', "rdfxml")


@pytest.mark.parametrize(("text", "format"), [(TURTLE, "turtle"), (RDF_XML, "rdfxml")])
def test_a_file_cut_short_is_refused_or_read(text, format):
    refused = 0
    for length in range(len(text)):
        try:
            outlines(read_rdf(URI, text[:length], format))
        except UnreadableError:
            refused += 1
    assert refused > len(text) / 2


def test_deep_nesting_needs_no_stack():
    turtle = "<a> <p> " + "[ <p> " * 4000 + "1" + "]" * 4000 + "."
    assert len(read_rdf(URI, turtle, "turtle").axioms) == 4001
    xml = HEAD + "<rdf:Description><p>" * 4000 + "</p></rdf:Description>" * 4000 + "</rdf:RDF>"
    assert len(read_rdf(URI, xml, "rdfxml").axioms) == 4000
