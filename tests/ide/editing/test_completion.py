import pytest

from owl_lsp.ide.editing.completion import MOST_ENTITIES, Word, completions
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.model.expressions import Class, Entity
from tests.support.ide import Fixture, functional, manchester

FRAMES = """
Class: C_01 Annotations: rdfs:label "motor neuron", rdfs:label "Motoneuron"@de
Class: C_02 Annotations: rdfs:label "spinal motor neuron"
Class: C_03 Annotations: rdfs:label "motor", owl:deprecated true
Class: C_01 Annotations: <http://www.w3.org/2004/02/skos/core#altLabel> "nerve cell"
Class: C_04 Annotations: rdfs:label "nerve of the lower arm"
Class: Café
Class: Animal
ObjectProperty: movedBy
Individual: molly
"""


def complete(text, languages=()):
    fixture = Fixture(text)
    project = fixture.project
    document = project.sources[fixture.uri]
    return completions(project, NameIndex(project), document, fixture.position, languages)


def entities(text):
    return [each.text for each in complete(text).items if isinstance(each.what, Entity)]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("SubClassOf: motor$0", ["C_01", "C_02", "C_03"]),
        ("SubClassOf: 'motor neu$0", ["C_01", "C_02"]),
        ("SubClassOf: neuronSpin$0", ["C_02"]),
        ("SubClassOf: motoneu$0", ["C_01"]),
        ("Class: 'motor$0", ["C_01", "C_02", "C_03"]),
        ("Class: motor$0", []),
        ("Class: C_0$0", []),
        ("SubClassOf: nerve$0", ["C_04", "C_01"]),
        ("SubClassOf: C:02$0", ["C_02"]),
        ("SubClassOf: C:2$0", ["C_02"]),
        ("SubClassOf: cafe$0", ["Café"]),
        ("SubClassOf: C_02$0", ["C_02"]),
        ("SubClassOf: mov$0", ["movedBy"]),
        ("SubClassOf: inverse mov$0", ["movedBy"]),
        ("SubClassOf: movedBy value mo$0", ["molly"]),
        ("SubClassOf: owl:Th$0", ["owl:Thing", "owl:Nothing"]),
        ('Annotations: rdfs:comment "mo$0"', []),
    ],
)
def test_entities_of_the_right_kind_by_label_or_name(typed, expected):
    assert entities(manchester(f"{FRAMES}Class: X {typed}")) == expected


def test_functional_syntax_takes_prefixed_names_and_replaces_the_whole_word():
    body = "Declaration(Class(:Goat)) Declaration(ObjectProperty(:gores))\nSubClassOf(:A :Go$0xx)"
    found = complete(functional(body))
    assert [each.text for each in found.items] == [":Goat"]
    assert (found.typed, found.span.start.column, found.span.end.column) == (":Go", 14, 19)


def test_a_label_of_several_words_needs_no_quotes_in_functional_syntax():
    labels = {"C_1": "motor neuron", "C_2": "neuron"}
    body = "".join(
        f'Declaration(Class(:{name})) AnnotationAssertion(rdfs:label :{name} "{label}")\n'
        for name, label in labels.items()
    )
    found = complete(functional(body + "SubClassOf(:C_2 motor neu$0)"))
    assert [each.text for each in found.items] == [":C_1"]
    assert (found.typed, found.span.start.column) == ("motor neu", len("SubClassOf(:C_2 "))


def test_keywords_and_prefixes():
    assert complete(manchester("Class: A Sub$0")).items[0].text == "SubClassOf:"
    assert complete(functional("SubClassOf(:A ObjectSo$0")).items[0].text == "ObjectSomeValuesFrom"
    items = complete(functional("SubClassOf(:A rd$0")).items
    assert [each.text for each in items if each.what is Word.PREFIX] == ["rdf:", "rdfs:"]


def test_the_label_is_in_the_wanted_language():
    found = complete(manchester(FRAMES + "Class: X SubClassOf: C_01$0"), ["de"])
    assert found.items[0].label == "Motoneuron"


def test_a_long_list_is_cut_short():
    classes = "".join(f"Class: Cell{number}\n" for number in range(500))
    assert len(entities(manchester(classes + "Class: X SubClassOf: Cell$0"))) == MOST_ENTITIES


def test_the_index_follows_edits():
    fixture = Fixture(manchester(FRAMES))
    index = NameIndex(fixture.project)

    def search(query):
        return [each.iri[-4:] for each in index.search(query, [Class], 9)]

    assert search("spinal") == ["C_02"]
    fixture.replace("spinal motor", "upper motor")
    assert (search("spinal"), search("upper")) == ([], ["C_02"])
    fixture.replace("Class: C_02", "Class: C_04")
    assert search("upper") == ["C_04"]
    assert search("C_02") == []


def test_no_restriction_follows_a_class():
    offered = [each.text for each in complete(manchester("Class: A SubClassOf: A $0")).items]
    assert "and" in offered and "some" not in offered


def test_a_name_that_is_being_declared_is_never_replaced():
    assert not complete(functional("Declaration(Class(:Plant))\nDeclaration(Class(:ant$0")).items


def test_a_class_ranks_above_the_keyword_of_a_further_section():
    texts = [each.text for each in complete(manchester(FRAMES + "Class: X SubClassOf: An$0")).items]
    assert texts[0] == "Animal"


@pytest.mark.parametrize("before", ["", "Café and ", "movedBy some ", "Café, ", "not ("])
def test_a_label_of_several_words_is_replaced_whole(before):
    found = complete(manchester(f"{FRAMES}Class: X SubClassOf: {before}spinal motor ne$0"))
    assert (found.typed, found.items[0].text) == ("spinal motor ne", "C_02")


def test_the_synonym_that_was_typed_is_shown():
    [item] = complete(manchester(f"{FRAMES}Class: X SubClassOf: 'nerve ce$0")).items
    assert (item.label, item.synonym) == ("motor neuron", "nerve cell")
