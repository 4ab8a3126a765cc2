"""Fuzzes the reader and the editor of Turtle, and the mapping from RDF. It needs atheris.

    python tests/fuzz/fuzz_turtle.py -max_total_time=600 [FOLDER_OF_SAMPLES]

Random bytes are seldom well-formed, so each input also drives a random graph.
"""

import sys

import atheris

with atheris.instrument_imports(include=["owl_lsp"]):
    from owl_lsp.model.axioms import Change, LogicalAxiom
    from owl_lsp.model.expressions import signature
    from owl_lsp.syntax.lines import apply_edits
    from owl_lsp.syntax.source import Position
    from owl_lsp.syntax.turtle.header import read_header
    from owl_lsp.syntax.turtle.source import TurtleSource

URI = "file:///fuzz"
HEAD = "@prefix : <u:> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .\n"
SUBJECTS = [":a", ":b", ":c", "_:x", "_:y", "_:z", "()", "(:a)", "(_:x :b)", "(_:y)"]
PREDICATES = """a a a a :a :b rdf:first rdf:rest rdfs:label rdfs:subClassOf rdfs:subPropertyOf
rdfs:domain rdfs:range owl:equivalentClass owl:equivalentProperty owl:disjointWith owl:inverseOf
owl:onProperty owl:someValuesFrom owl:hasValue owl:hasSelf owl:cardinality owl:onClass owl:unionOf
owl:oneOf owl:complementOf owl:onDatatype owl:withRestrictions owl:members owl:hasKey owl:imports
owl:propertyChainAxiom owl:disjointUnionOf owl:annotatedSource owl:annotatedProperty owl:sameAs
owl:annotatedTarget owl:sourceIndividual owl:assertionProperty owl:targetValue swrl:body swrl:head
swrl:classPredicate swrl:argument1"""
VALUES = """1 true (1) xsd:int rdfs:subClassOf owl:Class owl:ObjectProperty owl:DatatypeProperty
owl:AnnotationProperty rdfs:Datatype owl:FunctionalProperty owl:TransitiveProperty owl:Axiom
owl:Annotation owl:Ontology owl:AllDifferent owl:AllDisjointProperties
owl:NegativePropertyAssertion swrl:Imp swrl:ClassAtom swrl:BuiltinAtom"""


def fuzz(data):
    text = data.decode(errors="replace")
    read_header([text], URI)
    for each in (HEAD + text, random_graph(data[:300])):
        source = TurtleSource(URI, each)
        use(source)
        cut = each[: len(each) * 2 // 3] + each[len(each) * 3 // 4 :]
        source.replace_text(cut)
        fresh = TurtleSource(URI, cut)
        assert len(source.parsed.blocks) == len(fresh.parsed.blocks)
        assert set(source.axioms) == set(fresh.axioms) or has_repeated_field(fresh)


def use(source):
    for axiom in source.axioms:
        occurrence = source.occurrences_of(axiom)[0]
        assert source.line(occurrence.span.start.line)
        assert all(source.span_of(occurrence, (n,)) for n in range(len(axiom.parts)))
        assert all(source.definition(each) for each in signature(axiom) if each.iri[:2] == "u:")
    assert all(name.written for name in source.names())
    assert all(entry.span for entry in source.outline())
    source.expected_at(Position(source.line_count // 2, 3))
    changes = [Change(each) for each in source.axioms if isinstance(each, LogicalAxiom)]
    planned = source.edits_for(list(filter(source.can_write, changes))[::2])
    after = apply_edits(source.text, [edit for each in planned for edit in each.edits])
    assert errors(source) or not errors(TurtleSource(URI, after))


def errors(source):
    return [each for each in source.problems if each.code == "syntax"]


def has_repeated_field(source):
    """Of two fillers the one that was read first counts, and the other is reported."""
    fields = [triple[:2] for triple in source.parsed.graph.locations]
    return len(set(fields)) < len(fields) and source.problems


def random_graph(data):
    columns = (SUBJECTS, PREDICATES.split(), SUBJECTS * 2 + VALUES.split())
    triples = (
        " ".join(words[byte % len(words)] for words, byte in zip(columns, data[at:], strict=False))
        for at in range(0, len(data) - 2, 3)
    )
    return HEAD + "".join(f"{triple} .\n" for triple in triples)


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
