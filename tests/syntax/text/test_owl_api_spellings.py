"""Manchester syntax as OWL API writes and reads it, beyond the W3C grammar."""

import pytest

from owl_lsp.model.expressions import Class
from owl_lsp.model.vocabulary import NOTHING
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.render.names import Names
from tests.support.ontology import NAMESPACE, axiom
from tests.syntax.documents import logical, ofn, omn, text_at


def test_bare_thing_and_nothing_are_built_in():
    document = omn("Class: A SubClassOf: Nothing, p only Thing, :Thing\nIndividual: Thing Types: A")
    assert logical(document) == logical(
        ofn(
            "SubClassOf(:A owl:Nothing) SubClassOf(:A ObjectAllValuesFrom(:p owl:Thing))"
            "SubClassOf(:A :Thing) ClassAssertion(:A :Thing)"
        )
    )
    assert [text_at(document, span) for span in document.mentions(NOTHING.iri)] == ["Nothing"]
    assert Names({"": NAMESPACE}).of(Class(NAMESPACE + "Thing").iri, Format.MANCHESTER) == ":Thing"


@pytest.mark.parametrize("lexical", ["NaN", "INF", "-INF"])
def test_floats_that_are_no_numbers(lexical):
    literal = f'"{lexical}"^^xsd:float'
    document = omn(f"Class: A SubClassOf: d value {lexical}f, d some xsd:float[< {lexical}f]")
    restricted = f"DatatypeRestriction(xsd:float xsd:maxExclusive {literal})"
    assert logical(document) == {
        axiom(f"SubClassOf(:A DataHasValue(:d {literal}))"),
        axiom(f"SubClassOf(:A DataSomeValuesFrom(:d {restricted}))"),
    }


@pytest.mark.parametrize(
    ("written", "operand"),
    [
        ("not xsd:int", "xsd:int"),
        ("not ((xsd:int or xsd:long))", "DataUnionOf(xsd:int xsd:long)"),
        ('not ({"a"})', 'DataOneOf("a")'),
    ],
)
def test_the_complement_of_a_data_range_in_a_rule(written, operand):
    document = omn(f"Rule:  {written}(?:y) -> A(?:x)")
    atom = f"DataRangeAtom(DataComplementOf({operand}) Variable(:y))"
    rule = axiom(f"DLSafeRule(Body({atom}) Head(ClassAtom(:A Variable(:x))))")
    [occurrence] = document.occurrences_of(rule)
    assert text_at(document, occurrence.span) == f"{written}(?:y) -> A(?:x)"
    assert text_at(document, document.span_of(occurrence, (0,))) == f"{written}(?:y)"
