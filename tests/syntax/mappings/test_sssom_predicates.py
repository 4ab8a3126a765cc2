"""Rows whose sides are literals, SSSOM's own predicate, and CURIEs in the style of OBO."""

import pytest

from owl_lsp.model.axioms import SubClassOf
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.mappings.sssom import SssomTable
from tests.syntax.sources.samples import ANIMAL, FISH, OBO
from tests.syntax.sources.test_sources import Context

CURIE_MAP = f"#curie_map:\n#  ZOO: {OBO}ZOO_\n#  SEA: {OBO}SEA_\n"
COLUMNS = "subject_id,predicate_id,object_id\n"


def table(text):
    source = SssomTable("file:///a.sssom.csv", CURIE_MAP + text)
    source.set_context(Context())
    return source


def test_super_class_of_is_a_subsumption_the_other_way_round():
    source = table(COLUMNS + "ZOO:0001,sssom:superClassOf,ZOO:0003\n")
    assert (list(source.axioms), source.problems) == ([SubClassOf(FISH, ANIMAL)], [])
    [problem] = table(COLUMNS + "ZOO:0001,sssom:superclassOf,ZOO:0003\n").problems
    assert problem.message.endswith("Did you mean `sssom:superClassOf`?")


@pytest.mark.parametrize(
    "text",
    [
        "subject_label,subject_type,predicate_id,object_id\n"
        "cod,rdfs literal,skos:exactMatch,ZOO:0003",
        "subject_id,predicate_id,object_label,object_type\n"
        "ZOO:0003,skos:exactMatch,cod,rdfs:Literal",
        "#subject_type: rdfs literal\nsubject_label,predicate_id,object_id\n"
        "cod,owl:sameAs,ZOO:0003",
        "literal,predicate_id,object_id\ncod,skos:exactMatch,ZOO:0003",
    ],
)
def test_a_literal_mapping_is_no_axiom_and_no_error(text):
    source = table(text)
    assert (list(source.axioms), source.problems) == ([], [])
    assert [name.iri for name in source.names()] == [FISH.iri]


def test_a_row_that_is_no_literal_still_needs_its_identifier():
    columns = "subject_label,subject_type,predicate_id,object_id\n"
    [problem] = table(columns + "cod,owl class,skos:exactMatch,ZOO:0003").problems
    assert problem.message.startswith("This row has no subject_id.")


@pytest.mark.parametrize(
    ("new", "written"), [("ZOO_0042", "ZOO:0042"), ("SEA_7", "SEA:7"), ("SKY_1", None)]
)
def test_rename_writes_a_curie(new, written):
    source = table(COLUMNS + '"ZOO:0003",skos:closeMatch,ZOO:0001\n')
    edits = source.rename_edits(FISH.iri, OBO + new)
    if written is None:
        assert edits is None
    else:
        assert apply_edits(source.text, edits) == source.text.replace("ZOO:0003", written)
