"""Identifiers as people type them, and what a hover says about an entity."""

import pytest

from owl_lsp.ide.diagnostics.text_diagnostics import text_diagnostics
from owl_lsp.ide.editing.hover import descriptions
from owl_lsp.ide.editing.name_fixes import name_fixes
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.ide.editing.names import definition_of
from owl_lsp.workspace.names import NameProblem
from tests.support.ide import NAMESPACE, Fixture, functional

CELLS = "".join(f"Declaration(Class(:CL_000{number:04}))" for number in range(500, 600))


@pytest.mark.parametrize("written", [":CL_000540", ":CL_00000540", "CL:0000540", "CL:540"])
def test_the_first_fix_has_the_number_that_was_meant(written):
    fixture = Fixture(functional(f"{CELLS}\nSubClassOf(:CL_0000500 {written})"))
    [diagnostic] = text_diagnostics(fixture.project)
    fixture.apply(name_fixes(fixture.project, NameIndex(fixture.project), diagnostic)[0].edits)
    assert "SubClassOf(:CL_0000500 :CL_0000540)" in fixture.text


def test_a_command_names_the_number_that_was_meant():
    with pytest.raises(NameProblem, match=r"Did you mean 'CL_0000540'\?"):
        Fixture(functional(CELLS)).project.resolve_name("CL:000540")


def test_a_hover_has_synonyms_and_says_nothing_twice():
    project = Fixture(
        functional("""
            Declaration(Class(:E)) Declaration(NamedIndividual(:E))
            AnnotationAssertion(rdfs:label :E "eagle") AnnotationAssertion(rdfs:comment :E "Eagle.")
            AnnotationAssertion(<http://purl.obolibrary.org/obo/IAO_0000118> :E "erne")
        """)
    ).project
    shown = [each.to_plain() for each in descriptions(project, project.entities(NAMESPACE + "E"))]
    assert "\n".join(shown).replace("\n\n", "\n").splitlines() == [
        "eagle (class)",
        NAMESPACE + "E",
        "Synonyms: erne",
        "eagle (individual)",
    ]


def test_a_subproperty_gives_a_definition():
    project = Fixture(
        functional("""
            SubAnnotationPropertyOf(:gloss <http://www.w3.org/2004/02/skos/core#definition>)
            AnnotationAssertion(rdfs:comment :E "To do.") AnnotationAssertion(:gloss :E "A bird.")
        """)
    ).project
    assert definition_of(project, NAMESPACE + "E") == "A bird."
