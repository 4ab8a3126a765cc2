"""A file with most of what OBO can hold, and helpers for the tests of this folder."""

from owl_lsp.model.axioms import LogicalAxiom
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.obo.source import OboSource
from owl_lsp.syntax.readers import read_source
from owl_lsp.syntax.source import TextEdit

BAKERY = r"""format-version: 1.4
data-version: 2024-05-01
subsetdef: basics "The basics"
synonymtypedef: TRADE "trade name" NARROW
default-namespace: bakery
idspace: mill http://example.org/mill# "The mill"
treat-xrefs-as-is_a: F
ontology: b
owl-axioms: Prefix(:=<http://purl.obolibrary.org/obo/B_>)\n\nOntology(\nSubClassOf(Annotation(rdfs:comment \"so\!\") :3 ObjectComplementOf(:4))\nDisjointClasses(:1 :4 :5)\n)

[Term]
id: B:1
name: bread
alt_id: B:100
def: "Baked \"dough\"." [ISBN:1 "a book", http://example.org/a\,b] {source="me"}
comment: Not a cake\! ! a remark
subset: basics
synonym: "loaf" EXACT TRADE [F:2]
xref: F:1 "bread"
relationship: has_part B:4 {source="x", minCardinality="1"} ! flour
property_value: mill:weight "3" xsd:integer
created_by: a baker

[Term]
id: B:2
name: rye bread
intersection_of: B:1 ! bread
intersection_of: has_part B:5 {source="y"} ! rye
intersection_of: has_part mill:Salt {all_only="true"}
relationship: see B:3

[Term]
id: B:3
name: roll
is_a: B:1 {gci_relation="has_part", gci_filler="B:4"} ! bread
is_a: B:6
disjoint_from: B:2 ! rye bread

[Term]
id: B:4
name: flour

[Term]
id: B:5
name: rye

[Term]
id: B:6
name: ware
union_of: B:1 ! bread
union_of: B:3 ! roll

[Typedef]
id: has_part
name: has part
xref: BFO:0000051
domain: B:6 ! ware
is_transitive: true
inverse_of: B:9 ! part of

[Typedef]
id: B:9
name: part of
holds_over_chain: has_part B:9

[Typedef]
id: see
is_metadata_tag: true
"""  # noqa: E501
PREFIXES = {
    "": "http://purl.obolibrary.org/obo/B_",
    "obo": "http://purl.obolibrary.org/obo/",
    "b": "http://purl.obolibrary.org/obo/b#",
    "oio": "http://www.geneontology.org/formats/oboInOwl#",
    "mill": "http://example.org/mill#",
}


def read(text):
    return OboSource("file:///b.obo", text)


def axioms(functional):
    header = "".join(f"Prefix({name}:=<{iri}>)\n" for name, iri in PREFIXES.items())
    source = read_source("", f"{header}Ontology(\n{functional}\n)", Format.FUNCTIONAL)
    assert not source.problems, source.problems
    return list(source.axioms)


def logical(source):
    return {axiom for axiom in source.axioms if isinstance(axiom, LogicalAxiom)}


def text_at(source, span):
    lines = LineIndex(source.text)
    return source.text[lines.offset(span.start) : lines.offset(span.end)]


def edit_at(text, start, end, new):
    return TextEdit(LineIndex(text).span(start, end), new)


def state(source):
    return {
        "text": source.text,
        "header": (source.ontology_iri, source.version_iri, source.prefixes, source.imports),
        "problems": source.problems,
        "occurrences": {axiom: source.occurrences_of(axiom) for axiom in source.axioms},
        "names": list(source.names()),
        "outline": list(source.outline()),
    }
