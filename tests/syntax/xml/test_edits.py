"""Repairs to RDF/XML and OWL/XML."""

from random import Random

import pytest

from owl_lsp.model import axioms as ax
from owl_lsp.model import expressions as ex
from owl_lsp.model.terms import subterms
from owl_lsp.model.vocabulary import OWL, RDF, RDFS
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.rdf.descriptions import Description
from owl_lsp.syntax.xml.owl.source import OwlXmlSource
from owl_lsp.syntax.xml.rdf.source import RdfXmlSource
from tests.syntax.random_axioms import Kinds, RandomAxioms

URI = "file:///orchard"
A, B, C, D = (ex.Class(f"http://x/o#{name}") for name in "ABCD")
P = ex.ObjectProperty("http://x/o#p")
RDF_HEAD = (
    f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:rdfs="{RDFS}" xmlns:owl="{OWL}" xmlns:o="http://x/o#"'
    ' xml:base="http://x/o">\n  <owl:ObjectProperty rdf:about="#p"/>\n'
)
OWL_HEAD = f'<Ontology xmlns="{OWL}" xml:base="http://x/o">\n'
DECLARATION = '  <Declaration><ObjectProperty IRI="#p"/></Declaration>\n'
EMPTY = {
    RdfXmlSource: f"{RDF_HEAD}</rdf:RDF>\n",
    OwlXmlSource: f"{OWL_HEAD}{DECLARATION}</Ontology>\n",
}


def changed(source, *changes):
    assert all(map(source.can_write, changes))
    return apply_edits(source.text, [e for each in source.edits_for(changes) for e in each.edits])


def rdf(body, old, *new):
    text = changed(RdfXmlSource(URI, f"{RDF_HEAD}{body}</rdf:RDF>"), ax.Change(old, new))
    return text.removeprefix(RDF_HEAD).removesuffix("</rdf:RDF>")


def owl(body, old, *new):
    text = changed(OwlXmlSource(URI, f"{OWL_HEAD}{body}</Ontology>"), ax.Change(old, new))
    return text.removeprefix(OWL_HEAD).removesuffix("</Ontology>")


def without(text, *words):
    return "".join(line for line in text.splitlines(True) if not any(w in line for w in words))


INTERSECTION = """\
  <owl:Class rdf:about="#A">
    <owl:equivalentClass>
      <owl:Class>
        <owl:intersectionOf rdf:parseType="Collection">
          <rdf:Description rdf:about="#D"/>
          <rdf:Description rdf:about="#C"/> <!-- doubtful -->
          <rdf:Description rdf:about="#B"/>
        </owl:intersectionOf>
      </owl:Class>
    </owl:equivalentClass>
  </owl:Class>
"""
DEFINITION = ax.EquivalentClasses((A, ex.ObjectIntersectionOf((B, C, D))))


def test_a_dropped_conjunct_takes_only_its_own_line():
    shorter = ax.EquivalentClasses((A, ex.ObjectIntersectionOf((B, C))))
    assert rdf(INTERSECTION, DEFINITION, shorter) == without(INTERSECTION, "#D")


def test_a_weakened_definition_changes_only_the_name_of_its_element():
    weaker = ax.SubClassOf(A, ex.ObjectIntersectionOf((B, C, D)))
    expected = INTERSECTION.replace("owl:equivalentClass", "rdfs:subClassOf")
    assert rdf(INTERSECTION, DEFINITION, weaker) == expected


def test_a_removal_leaves_the_comments():
    expected = '  <owl:Class rdf:about="#A">\n    <!-- doubtful -->\n  </owl:Class>\n'
    assert rdf(INTERSECTION, DEFINITION) == expected


def test_a_removal_takes_the_annotations_of_the_axiom():
    body = f"""\
  <owl:Class rdf:about="#A">
    <rdfs:subClassOf rdf:resource="#B"/>
  </owl:Class>
  <owl:Axiom>
    <owl:annotatedSource rdf:resource="#A"/>
    <owl:annotatedProperty rdf:resource="{RDFS}subClassOf"/>
    <owl:annotatedTarget rdf:resource="#B"/>
    <rdfs:comment>from the survey</rdfs:comment>
  </owl:Axiom>
"""
    assert rdf(body, ax.SubClassOf(A, B)) == '  <owl:Class rdf:about="#A">\n  </owl:Class>\n'
    assert rdf(body, ax.SubClassOf(A, B), ax.SubClassOf(A, C)) == body.replace("#B", "#C")


def test_a_class_that_is_described_inside_a_removed_element_moves_out_of_it():
    body = """\
  <owl:Class rdf:ID="A" xml:lang="de">
    <rdfs:subClassOf>
      <owl:Class rdf:ID="B">
        <rdfs:label>Birne</rdfs:label>
      </owl:Class>
    </rdfs:subClassOf>
  </owl:Class>
"""
    assert rdf(body, ax.SubClassOf(A, B)).splitlines() == [
        '  <owl:Class rdf:ID="A" xml:lang="de">',
        "  </owl:Class>",
        '  <owl:Class xml:lang="de" rdf:ID="B">',
        "    <rdfs:label>Birne</rdfs:label>",
        "  </owl:Class>",
    ]


def test_a_type_in_the_name_of_an_element_and_a_value_in_an_attribute_can_be_removed():
    tree = ex.NamedIndividual("http://x/o#t")
    body = '  <owl:DatatypeProperty rdf:about="#age"/>\n  <o:A rdf:about="#t" o:age="7"></o:A>\n'
    assert rdf(body, ax.ClassAssertion(A, tree)) == body.replace("o:A", "rdf:Description")
    source = RdfXmlSource(URI, f"{RDF_HEAD}{body}</rdf:RDF>")
    (age,) = (each for each in source.axioms if isinstance(each, ax.DataPropertyAssertion))
    assert rdf(body, age) == body.replace(' o:age="7"', "")


def test_owl_xml_keeps_annotations_and_spellings():
    body = f"""\
  <Prefix name="o" IRI="http://x/o#"/>
  <EquivalentClasses>
    <Annotation><AnnotationProperty IRI="{RDFS}comment"/><Literal>old</Literal></Annotation>
    <Class abbreviatedIRI="o:A"/>
    <ObjectIntersectionOf>
      <Class IRI="#D"/>
      <Class IRI="#C"/>
      <Class IRI="#B"/>
    </ObjectIntersectionOf>
  </EquivalentClasses>
"""
    weaker = ax.SubClassOf(A, ex.ObjectIntersectionOf((B, D)))
    assert owl(body, DEFINITION, weaker) == without(body, "#C").replace(
        "EquivalentClasses", "SubClassOf"
    )


def test_what_xml_cannot_hold_is_refused():
    body = '  <owl:Class rdf:about="#A"><rdfs:subClassOf rdf:resource="#B"/></owl:Class>\n'
    source = RdfXmlSource(URI, f"{RDF_HEAD}{body}</rdf:RDF>")
    bell = ex.DataHasValue(ex.DataProperty("http://x/o#d"), ex.Literal("\a", "http://x/o#t", ""))
    assert not source.can_write(ax.Change(ax.SubClassOf(A, B), (ax.SubClassOf(A, bell),)))


def test_a_rename_is_refused_where_the_new_name_cannot_name_an_element():
    body = '  <rdf:Description rdf:about="#t"><o:p rdf:resource="#u"></o:p></rdf:Description>\n'
    source = RdfXmlSource(URI, f"{RDF_HEAD}{body}</rdf:RDF>")
    renamed = apply_edits(source.text, source.rename_edits(P.iri, "http://x/o#near"))
    assert renamed == source.text.replace("o:p", "o:near").replace('"#p"', '"#near"')
    assert source.rename_edits(P.iri, "http://x/o#1st") is None


def test_a_new_node_follows_the_annotations_of_its_neighbour_and_is_laid_out_like_it():
    node = '\n\n  <!-- http://x/o#{0} -->\n\n  <owl:Class rdf:about="#{0}"/>'
    body = [node.format("A"), "\n  <owl:Axiom/>", node.format("C"), "\n</rdf:RDF>"]
    source = RdfXmlSource(URI, "".join([RDF_HEAD, *body]))
    edits = source.description_edits(Description(B.iri, ((RDF + "type", OWL + "Class"),)), A)
    body.insert(2, "\n" + node.format("B"))
    assert apply_edits(source.text, edits) == "".join([RDF_HEAD, *body])


def read(kind, text):
    source = kind(URI, text)
    source.set_context(Kinds())
    return source


def logical(source):
    return {each for each in source.axioms if isinstance(each, ax.LogicalAxiom)}


def added(source, axiom):
    edits = source.addition_edits(axiom)
    return source if edits is None else read(type(source), apply_edits(source.text, edits))


@pytest.mark.parametrize("kind", EMPTY)
def test_random_changes_give_the_axioms_that_were_meant(kind):
    random, written = Random(1), 0
    axioms = RandomAxioms(random, URI)

    def writable():
        """RDF says some axioms only as several, or as an equivalent one."""
        while True:
            axiom = axioms.logical()
            is_named = not any(isinstance(each, ex.AnonymousIndividual) for each in subterms(axiom))
            if is_named and logical(added(read(kind, EMPTY[kind]), axiom)) == {axiom}:
                return axiom

    for _ in range(25):
        source = read(kind, EMPTY[kind].replace("\n", random.choice(("\n", "\r\n", ""))))
        for _ in range(4):
            source = added(source, writable())
        for _ in range(3):
            stated = [each for each in source.axioms if isinstance(each, ax.LogicalAxiom)]
            old = random.sample(stated, min(len(stated), 2))
            changes = [
                ax.Change(e, tuple(writable() for _ in range(random.randrange(3)))) for e in old
            ]
            changes = list(filter(source.can_write, changes))
            after = read(kind, changed(source, *changes))
            meant = logical(source) - {each.old for each in changes}
            assert logical(after) == meant.union(*(each.new for each in changes)), after.text
            assert not after.problems, after.text
            source, written = after, written + len(changes)
    assert written > 100
