import pytest

from owl_lsp.ide.batch.job import in_order
from owl_lsp.ide.lints.quality_fixes import quality_fixes
from tests.support.ide import NAMESPACE, Fixture, check, functional, manchester

PROFILE = {"owl-lsp.toml": '[lint]\nprofile = "obo"\n[severity]\nmissing-definition = "off"'}
OBO = "http://purl.obolibrary.org/obo/"
SYNONYM = "<http://www.geneontology.org/formats/oboInOwl#hasExactSynonym>"
RETIRED = f"""
    AnnotationAssertion(owl:deprecated :Old "true"^^xsd:boolean)
    AnnotationAssertion(<{OBO}IAO_0100001> :Old :New)
    Declaration(Class(:New)) SubClassOf(:Old owl:Thing)
"""


def found(fixture):
    return [each for each in in_order(fixture.reports()[-1]) if each.code != "not-owl2-dl"]


def label(name, text, property="rdfs:label"):
    return f"Declaration(Class(:{name})) AnnotationAssertion({property} :{name} {text})\n"


def test_two_checks_are_on_by_default():
    text = RETIRED + "SubClassOf(:A :Old)\n" + label("A", '" leaf"') + label("B", '" leaf"')
    assert [(each.code, each.headline) for each in found(Fixture(functional(text)))] == [
        ("deprecated-reference", "Old is deprecated, but this axiom uses it."),
        ("duplicate-label", "' leaf' (t:A) has the same label as ' leaf' (t:B)."),
        ("duplicate-label", "' leaf' (t:B) has the same label as ' leaf' (t:A)."),
    ]


def test_one_word_in_two_languages_is_no_duplicate():
    check(functional(label("A", '"hat"@en') + label("B", '"hat"@de')), "")


def test_the_checks_follow_an_edit_of_a_label():
    fixture = Fixture(functional(label("A", '"leaf"') + label("B", '"root"')))
    assert not found(fixture)
    fixture.replace('"root"', '"leaf"')
    assert len(found(fixture)) == 2
    fixture.replace('"leaf"', '"stem"')
    assert not found(fixture)


def test_upstream_files_are_not_checked(tmp_path):
    (tmp_path / "imports").mkdir()
    upstream = functional(label("A", '"leaf"') + label("B", '"leaf"') + label("C", '"root "'))
    text = functional(f"Import(<{(tmp_path / 'imports/u.ofn').as_uri()}>)\n" + label("D", '"leaf"'))
    fixture = Fixture(text, tmp_path, **PROFILE, **{"imports/u.ofn": upstream})
    assert [(each.code, each.iri) for each in found(fixture)] == [
        ("duplicate-label", NAMESPACE + "D")
    ]


def test_definitions_are_wanted_and_must_differ(tmp_path):
    text = "".join(label(name, f'"{name}"') for name in "ABC")
    text += "".join(label(name, '"A thing."', f"<{OBO}IAO_0000115>") for name in "AB")
    fixture = Fixture(functional(text), tmp_path, **{"owl-lsp.toml": '[lint]\nprofile = "obo"'})
    assert [(each.code, each.iri[-1]) for each in found(fixture)] == [
        ("missing-definition", "C"),
        ("duplicate-definition", "A"),
        ("duplicate-definition", "B"),
    ]


@pytest.mark.parametrize(
    ("text", "code", "title"),
    [
        (
            functional(RETIRED + label("A", '"a"') + "SubClassOf(:A :Old)"),
            "deprecated-reference",
            "Use New instead",
        ),
        (
            functional(label("A", '"oak  leaf "@en')),
            "label-whitespace",
            'Change the label to "oak leaf"',
        ),
        (
            manchester('Class: A Annotations: rdfs:label " oak"'),
            "label-whitespace",
            'Change the label to "oak"',
        ),
        (
            functional(label("A", '"a"') + label("A", '"b"')),
            "multiple-labels",
            'Remove the label "a"',
        ),
        (
            functional(label("A", '"a"') + label("A", '"a"', SYNONYM)),
            "duplicate-label-synonym",
            'Remove the synonym "a"',
        ),
        (
            manchester("Class: Leaf\nClass: OakLeaf\n    SubClassOf: Leaf"),
            "missing-label",
            'Add the label "oak leaf"',
        ),
    ],
)
def test_the_first_fix_ends_the_problem(text, code, title, tmp_path):
    fixture = Fixture(text, tmp_path, **PROFILE)
    diagnostic = found(fixture)[0]
    action = quality_fixes(fixture.project, diagnostic)[0]
    assert (diagnostic.code, action.title) == (code, title)
    fixture.apply(action.edits)
    assert not found(fixture)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.obo", "format-version: 1.4\n\n[Term]\nid: X:1\nname: oak  leaf\n"),
        (
            "a.ttl",
            "<urn:a> a <http://www.w3.org/2002/07/owl#Class> ;\n"
            '    <http://www.w3.org/2000/01/rdf-schema#label> "oak  leaf" .\n',
        ),
    ],
)
def test_a_label_is_tidied_in_other_formats(name, text, tmp_path):
    fixture = Fixture(functional(""), tmp_path, **PROFILE, **{name: text})
    fixture.uri = (tmp_path / name).as_uri()
    [diagnostic] = found(fixture)
    fixture.apply(quality_fixes(fixture.project, diagnostic)[0].edits)
    assert fixture.text == text.replace("oak  leaf", "oak leaf")


def test_a_synonym_is_removed_from_a_stanza(tmp_path):
    text = 'format-version: 1.4\n\n[Term]\nid: X:1\nname: oak\nsynonym: "oak" EXACT []\n'
    fixture = Fixture(functional(""), tmp_path, **PROFILE, **{"a.obo": text})
    fixture.uri = (tmp_path / "a.obo").as_uri()
    [diagnostic] = found(fixture)
    fixture.apply(quality_fixes(fixture.project, diagnostic)[0].edits)
    assert fixture.text == text.replace('synonym: "oak" EXACT []\n', "")
