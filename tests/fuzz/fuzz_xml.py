"""Fuzzes the readers of RDF/XML, OWL/XML and Turtle. It needs atheris.

    python tests/fuzz/fuzz_xml.py -max_total_time=600 [FOLDER_OF_SAMPLES]

Random bytes are seldom well-formed, so each input also drives a random graph and a random tree.
"""

import sys
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["owl_lsp"]):
    from owl_lsp.model import axioms, expressions
    from owl_lsp.model.vocabulary import OWL
    from owl_lsp.syntax.rdf import read_rdf
    from owl_lsp.syntax.source import UnreadableError
    from owl_lsp.syntax.xml.owl.source import OwlXmlSource

URI = "file:///fuzz"
SUBJECTS = [":a", ":b", ":c", "_:x", "_:y", "_:z", "()", "(:a)", "(_:x :b)", "(_:y)"]
PREDICATES = """a a a a :a :b rdf:first rdf:rest rdfs:label rdfs:subClassOf rdfs:subPropertyOf
rdfs:domain rdfs:range owl:equivalentClass owl:equivalentProperty owl:disjointWith owl:inverseOf
owl:onProperty owl:someValuesFrom owl:hasValue owl:hasSelf owl:cardinality owl:onClass owl:unionOf
owl:oneOf owl:complementOf owl:onDatatype owl:withRestrictions owl:members owl:hasKey owl:imports
owl:propertyChainAxiom owl:disjointUnionOf owl:annotatedSource owl:annotatedProperty owl:sameAs
owl:annotatedTarget owl:sourceIndividual owl:assertionProperty owl:targetValue swrl:body
swrl:classPredicate swrl:argument1"""
VALUES = """1 true (1) xsd:int rdfs:subClassOf owl:Class owl:ObjectProperty owl:DatatypeProperty
owl:AnnotationProperty rdfs:Datatype owl:FunctionalProperty owl:TransitiveProperty owl:Axiom
owl:Annotation owl:Ontology owl:AllDifferent owl:AllDisjointProperties
owl:NegativePropertyAssertion swrl:Imp swrl:ClassAtom swrl:BuiltinAtom"""
ELEMENTS = [
    *(name for name in (*vars(axioms), *vars(expressions)) if name[0].isupper()),
    *("Body", "Head", "ClassAtom", "BuiltInAtom", "SameIndividualAtom", "Prefix", "Import"),
]


def fuzz(data):
    text = data.decode(errors="replace")
    for format in ("rdfxml", "turtle"):
        with suppress(UnreadableError):
            use(read_rdf(URI, text, format))
    with suppress(UnreadableError):
        use(OwlXmlSource(URI, text))
    use(read_rdf(URI, random_graph(data[:300]), "turtle"))
    use(OwlXmlSource(URI, random_tree(data[:100])))


def use(source):
    for axiom in source.axioms:
        assert source.line(source.occurrences_of(axiom)[0].span.start.line)
        assert all(map(source.definition, expressions.signature(axiom)))
    assert len(source.problems) <= 1


def random_graph(data):
    columns = (SUBJECTS, PREDICATES.split(), SUBJECTS * 2 + VALUES.split())
    triples = (
        " ".join(words[byte % len(words)] for words, byte in zip(columns, data[at:], strict=False))
        for at in range(0, len(data) - 2, 3)
    )
    head = "@prefix : <u:> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .\n"
    return head + "".join(f"{triple} .\n" for triple in triples)


def random_tree(data):
    text, ends = f'<Ontology xmlns="{OWL}">', []
    for byte in data:
        if byte < len(ELEMENTS):
            text += f'<{ELEMENTS[byte]} IRI="#a" cardinality="1" facet="#f" nodeID="n">'
            ends.append(f"</{ELEMENTS[byte]}>")
        elif ends:
            text += ends.pop()
    return text + "".join(reversed(ends)) + "</Ontology>"


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
