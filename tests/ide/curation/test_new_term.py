import pytest

from owl_lsp.ide.curation.errors import CurationError, RangeChoiceError
from owl_lsp.ide.curation.new_term import request_for, term_at
from owl_lsp.model.axioms import Declaration, SubClassOf
from owl_lsp.model.expressions import Class
from owl_lsp.model.vocabulary import STANDARD_PREFIXES
from tests.ide.curation.opened import Opened
from tests.support.ide import cursor
from tests.syntax.sources.samples import ANIMAL, AXIOMS, MAMMAL, OBO, SEA_LION
from tests.syntax.sources.test_sources import ONTOLOGIES, each_of, logical

NEXT = Class(OBO + "ZOO_0010")
RANGES = """Prefix: idrange: <http://purl.obolibrary.org/obo/zoo/idrange/>
Prefix: allocatedto: <http://purl.obolibrary.org/obo/IAO_0000597>
Prefix: iddigits: <http://purl.obolibrary.org/obo/IAO_0000596>
Prefix: idprefix: <http://purl.obolibrary.org/obo/IAO_0000599>
Ontology: <http://purl.obolibrary.org/obo/zoo/zoo-idranges.owl>
Annotations:
    idprefix: "http://purl.obolibrary.org/obo/ZOO_",
    iddigits: 4
AnnotationProperty: allocatedto:
Datatype: idrange:1
    Annotations:
        allocatedto: "Mammals"
    EquivalentTo: xsd:integer[>= 1 , < 5]
Datatype: idrange:2
    Annotations: allocatedto: "Birds"
    EquivalentTo: xsd:integer[> 0499 , <= 599]
"""


@each_of(ONTOLOGIES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_child_in_every_format(tmp_path, sample, line_end):
    file = Opened(tmp_path, sample.name, sample.text.replace("\n", line_end))
    made = file.add('"sea" otter <3 !', MAMMAL)
    assert (made.entity, file.project.label(NEXT.iri)) == (NEXT, '"sea" otter <3 !')
    assert logical(file.source) == {*AXIOMS, SubClassOf(NEXT, MAMMAL)}
    assert Declaration(NEXT) in file.source.axioms and not file.project.problems
    assert file.source.text.count("\n") == file.source.text.count(line_end)
    file.apply({file.uri: [made.edits[file.uri][0]._replace(span=made.cursor.span, text="Furry.")]})
    assert "Furry." in [each.value.fields[0] for each in file.project.annotations(NEXT.iri)]


def test_the_sections_of_protege_are_kept_in_order(tmp_path):
    head = "Prefix(:=<urn:z:>)\nOntology(\n"
    declarations = [f"Declaration(Class(:Z_00{n}))\n" for n in (1, 2, 3)]
    sections = [
        f'\n# Class: :Z_00{n} ({name})\n\nAnnotationAssertion(:definition :Z_00{n} "{text}")\n'
        f'AnnotationAssertion(rdfs:label :Z_00{n} "{name}"@en)\n{parent}'
        for n, name, text, parent in (
            (1, "animal", "Moves.", ""),
            (2, "bird", "Flies.", "SubClassOf(:Z_002 :Z_001)\n"),
            (3, "fish", "", "SubClassOf(:Z_003 :Z_001)\n"),
        )
    ]
    file = Opened(tmp_path, "z.ofn", "".join([head, *declarations[:2], *sections[:2], ")"]))
    file.add("fish", Class("urn:z:Z_001"))
    assert file.source.text == "".join([head, *declarations, *sections, ")"])


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("LandAnimal Bird", "SeaOtter"),
        ("land_animal bird", "sea_otter"),
        ("Z_007 Z_999 Z_011 Other", "Z_012"),
        ("", "SeaOtter"),
    ],
)
def test_the_name_follows_the_pattern_of_the_file(tmp_path, names, expected):
    frames = "".join(f"Class: {name}\n" for name in names.split())
    file = Opened(tmp_path, "z.omn", f"Prefix: : <http://e/#>\nOntology: <http://e/>\n{frames}")
    assert file.add("sea otter").entity is Class("http://e/#" + expected)
    assert not file.project.problems


def test_an_id_in_a_module_that_is_not_imported_is_taken(tmp_path):
    (tmp_path / "other.obo").write_text("[Term]\nid: ZOO:0040\nalt_id: ZOO:0041\n")
    file = Opened(tmp_path, *ONTOLOGIES[0][:2])
    assert file.add("otter", MAMMAL).entity is Class(OBO + "ZOO_0042")


def test_ids_come_from_the_users_range(tmp_path):
    (tmp_path / "zoo-idranges.owl").write_text(RANGES)
    file = Opened(tmp_path, *ONTOLOGIES[0][:2])
    with pytest.raises(RangeChoiceError) as raised:
        file.add("gull", ANIMAL)
    assert raised.value.ranges == [("Mammals", 1, 4), ("Birds", 500, 599)]
    added = [file.add(label, ANIMAL, owner="birds").entity.iri for label in ("gull", "tern")]
    assert added == [OBO + "ZOO_0500", OBO + "ZOO_0501"]
    with pytest.raises(CurationError, match="No id from 1 to 4 is free"):
        file.add("otter", MAMMAL, owner="Mammals")


@pytest.mark.parametrize(("label", "reason"), [(" ", "needs a label"), ("fish", "already has")])
def test_a_bad_label_is_refused(tmp_path, label, reason):
    with pytest.raises(CurationError, match=reason):
        Opened(tmp_path, *ONTOLOGIES[0][:2]).add(label, ANIMAL)


@each_of([each for each in ONTOLOGIES if each.typing])
def test_a_fix_on_an_unknown_label(tmp_path, sample):
    typed = "'marine mammal'" if sample.name.endswith(".omn") else "marine mammal"
    file = Opened(tmp_path, sample.name, sample.text.replace(*sample.typing).replace("$0", typed))
    request = request_for(file.project, file.source, file.project.problems[0].location.span)
    assert request.title == "Create the class 'marine mammal' below 'mammal'"
    file.add(*request)
    assert not file.project.problems
    assert {SubClassOf(SEA_LION, NEXT), SubClassOf(NEXT, MAMMAL)} <= logical(file.source)


@each_of(ONTOLOGIES)
def test_the_term_at_the_cursor(tmp_path, sample):
    text, position = cursor(sample.text.replace("sea lion", "sea $0lion", 1))
    file = Opened(tmp_path, sample.name, text)
    assert term_at(file.project, file.source, position) is SEA_LION


def test_a_turtle_statement_is_laid_out_like_its_neighbour(tmp_path):
    head = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in STANDARD_PREFIXES.items())
    statement = '\n<urn:z:{}>\n\ta owl:Class ;\n\trdfs:label "{}"^^xsd:string ;\n{}\t.\n'
    before = head + statement.format("Animal", "animal", "")
    file = Opened(tmp_path, "z.ttl", before)
    file.add("bird")
    assert file.source.text == before + statement.format(
        "Bird", "bird", '\trdfs:comment ""^^xsd:string ;\n'
    )
