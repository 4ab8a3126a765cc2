import pytest

from owl_lsp.ide.curation.errors import CurationError
from owl_lsp.ide.curation.obsoletion import obsolete
from owl_lsp.ide.editing.names import is_deprecated
from owl_lsp.model.axioms import SubClassOf
from owl_lsp.model.expressions import IRI, Class, ObjectSomeValuesFrom
from tests.ide.curation.opened import Opened
from tests.support.term_outline import outline
from tests.syntax.sources.samples import ANIMAL, AXIOMS, COMMENT, EATS, FISH, MAMMAL, SEA_LION
from tests.syntax.sources.test_sources import ONTOLOGIES, each_of, logical

HEAD = "Prefix: : <urn:z:>\nOntology: <urn:z>\n"
A, B = Class("urn:z:A"), Class("urn:z:B")


@each_of(ONTOLOGIES)
def test_a_replaced_term_in_every_format(tmp_path, sample):
    file = Opened(tmp_path, sample.name, sample.text)
    file.apply(obsolete(file.project, FISH, ANIMAL).edits)
    meant = {*AXIOMS[:2], SubClassOf(SEA_LION, ObjectSomeValuesFrom(EATS, ANIMAL))}
    assert (logical(file.source), file.project.problems) == (meant, [])
    assert file.project.label(FISH.iri) == "obsolete fish" and is_deprecated(file.project, FISH.iri)
    assert file.project.entities(FISH.iri) == [FISH] and COMMENT in file.source.text
    (replaced,) = (a for a in file.project.annotations(FISH.iri) if a.value is IRI(ANIMAL.iri))
    assert replaced.property.iri.endswith("IAO_0100001")


@each_of(ONTOLOGIES)
def test_without_a_replacement_children_move_up(tmp_path, sample):
    file = Opened(tmp_path, sample.name, sample.text)
    file.apply(obsolete(file.project, MAMMAL, None).edits)
    assert logical(file.source) == {SubClassOf(SEA_LION, ANIMAL), AXIOMS[2]}


def test_a_use_that_stays_is_named(tmp_path):
    file = Opened(tmp_path, "z.omn", HEAD + "Class: A\nClass: B\n  SubClassOf: not A\n")
    found = obsolete(file.project, A, None)
    assert found.notes == ["Still used at z.omn:5: B SubClassOf not A"]
    assert "+  Annotations: owl:deprecated true" in found.diff


def test_a_child_can_replace_its_parent(tmp_path):
    frames = "Class: T Class: A SubClassOf: T Class: B SubClassOf: A Class: C SubClassOf: A or B"
    file = Opened(tmp_path, "z.omn", HEAD + frames + "\nDisjointClasses: A, C, T")
    file.apply(obsolete(file.project, A, B).edits)
    assert sorted(map(outline, logical(file.source))) == [
        "DisjointClasses(C T)",
        "SubClassOf(B T)",
        "SubClassOf(C B)",
    ]


def test_an_annotated_label_in_rdf_keeps_its_annotation(tmp_path):
    text = """<urn:z:A> a owl:Class ; rdfs:label "old"@en-GB .
[ a owl:Axiom ; owl:annotatedSource <urn:z:A> ; owl:annotatedProperty rdfs:label ;
  owl:annotatedTarget "old"@en-GB ; rdfs:comment "old" ] ."""
    file = Opened(tmp_path, "z.ttl", text)
    file.apply(obsolete(file.project, A, None).edits)
    assert file.source.text.count('"obsolete old"@en-GB') == 2
    assert 'rdfs:comment "old"' in file.source.text


def test_upstream_files_stay_as_they_are(tmp_path):
    (tmp_path / "imports").mkdir()
    upstream = "Prefix: : <urn:z:>\nOntology: <urn:up>\nClass: U SubClassOf: A"
    (tmp_path / "imports/up.omn").write_text(upstream)
    file = Opened(tmp_path, "z.omn", HEAD + "Import: <urn:up>\nClass: A\nClass: B\n")
    found = obsolete(file.project, A, B)
    assert (list(found.edits), found.notes) == (
        [file.uri],
        ["Still used at up.omn:3: U SubClassOf A"],
    )
    with pytest.raises(CurationError, match=r"belongs to up\.omn"):
        obsolete(file.project, Class("urn:z:U"), None)


@pytest.mark.parametrize(
    ("entity", "replacement", "reason"),
    [(B, None, "already obsolete"), (A, B, "obsolete itself"), (A, A, "itself"), (A, EATS, "kind")],
)
def test_refusals(tmp_path, entity, replacement, reason):
    file = Opened(tmp_path, "z.omn", HEAD + "Class: A Class: B Annotations: owl:deprecated true")
    with pytest.raises(CurationError, match=reason):
        obsolete(file.project, entity, replacement)


def test_the_heading_that_protege_writes_follows_the_label(tmp_path):
    section = '# Class: :A ({0})\n\nAnnotationAssertion(rdfs:label :A "{0}")\n'
    head = "Prefix(:=<urn:z:>)\nOntology(\nDeclaration(Class(:A))\n\n"
    file = Opened(tmp_path, "z.ofn", head + section.format("old") + ")")
    file.apply(obsolete(file.project, A, None).edits)
    assert section.format("obsolete old") in file.source.text
