"""Fuzzes the readers of RDF/XML and OWL/XML. It needs atheris.

    python tests/fuzz/fuzz_xml.py -max_total_time=600 [FOLDER_OF_SAMPLES]

Random bytes are seldom well-formed, so each input also drives two random trees and an edit.
"""

import sys
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["owl_lsp"]):
    from owl_lsp.model import axioms, expressions
    from owl_lsp.model.vocabulary import OWL, RDF, RDFS
    from owl_lsp.syntax.lines import LineIndex, apply_edits
    from owl_lsp.syntax.source import TextEdit, UnreadableError
    from owl_lsp.syntax.xml.owl.source import OwlXmlSource
    from owl_lsp.syntax.xml.rdf.source import RdfXmlSource

URI = "file:///fuzz"
ELEMENTS = [
    *(name for name in (*vars(axioms), *vars(expressions)) if name[0].isupper()),
    *("Body", "Head", "ClassAtom", "BuiltInAtom", "SameIndividualAtom", "Prefix", "Import"),
]
RDF_ELEMENTS = """owl:Class owl:Restriction owl:Axiom owl:AllDisjointClasses rdf:Description
rdf:type rdfs:subClassOf owl:onProperty owl:someValuesFrom owl:unionOf owl:members
owl:annotatedSource owl:annotatedTarget rdf:first rdf:rest rdf:li""".split()  # noqa: SIM905
RDF_ATTRIBUTES = [
    *("", "", 'rdf:about="#a"', 'rdf:resource="#b"', 'rdf:nodeID="n"', 'rdf:ID="c"'),
    *('rdf:parseType="Collection"', 'rdf:parseType="Resource"', 'rdfs:label="x"'),
]


def fuzz(data):
    text = data.decode(errors="replace")
    for kind, tree in ((RdfXmlSource, random_rdf), (OwlXmlSource, random_tree)):
        with suppress(UnreadableError):
            use(kind(URI, text))
        source = kind(URI, tree(data[:100]))
        use(source)
        remove_each(source)
        at = sum(data) % len(source.text)
        source.apply(TextEdit(LineIndex(source.text).span(at, at), text[-8:]))
        use(source)


def use(source):
    for axiom in source.axioms:
        assert source.line(source.occurrences_of(axiom)[0].span.start.line)
    assert all(source.name_at(name.span.start) for name in source.names())
    assert len(source.problems) <= 102


def remove_each(source):
    for axiom in source.axioms:
        change = axioms.Change(axiom)
        if isinstance(axiom, axioms.LogicalAxiom) and source.can_write(change):
            edits = [edit for each in source.edits_for([change]) for edit in each.edits]
            after = type(source)(URI, apply_edits(source.text, edits))
            assert errors(after) <= errors(source), source.text


def errors(source):
    return sum(each.code == "syntax" for each in source.problems)


def random_rdf(data):
    text, ends = f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:rdfs="{RDFS}" xmlns:owl="{OWL}">\n', []
    for byte in data:
        attribute, name = divmod(byte, len(RDF_ELEMENTS))
        if attribute < len(RDF_ATTRIBUTES):
            text += f"{' ' * len(ends)}<{RDF_ELEMENTS[name]} {RDF_ATTRIBUTES[attribute]}>\n"
            ends.append(f"</{RDF_ELEMENTS[name]}>\n")
        elif ends:
            text += ends.pop()
    return text + "".join(reversed(ends)) + "</rdf:RDF>"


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
