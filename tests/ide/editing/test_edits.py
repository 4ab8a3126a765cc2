import pytest

from owl_lsp.algorithms.budget import Budget
from owl_lsp.ide.diagnostics.text_diagnostics import text_diagnostics
from owl_lsp.ide.editing.carrying import Shift, carried
from owl_lsp.ide.editing.conversion import ConversionError, converted, other_syntax
from owl_lsp.ide.editing.name_fixes import name_fixes
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.ide.editing.preview import preview
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.text.document import Document
from tests.support.farm import BROKEN, MISTAKE
from tests.support.ide import NAMESPACE, Fixture, functional, manchester


def edit_of(text, old, new):
    start = text.index(old)
    return TextEdit(LineIndex(text).span(start, start + len(old)), new)


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        (
            manchester("Class: Goat\nClass: Kid SubClassOf: Gaot, not Gaot"),
            ["Did you mean Goat?", "Declare the class Gaot"],
        ),
        (
            manchester('Class: C_1 Annotations: rdfs:label "goat"\nClass: Kid SubClassOf: goat'),
            ["Did you mean C_1 (goat)?", "Declare the class goat"],
        ),
        (
            functional("Declaration(Class(:Eats)) FunctionalObjectProperty(:eats)"),
            ["Declare the object property eats"],
        ),
        (
            functional("Declaration(Class(skos:Concept))"),
            ["Declare the prefix skos: as <http://www.w3.org/2004/02/skos/core#>"],
        ),
        (
            manchester("Class: Goat\nClass: Kid SubClassOf: t:Goat"),
            [f"Declare the prefix t: as <{NAMESPACE}>"],
        ),
        (
            "Ontology(<http://example.org/o> Declaration(Class(:A)))",
            ["Declare the prefix : as <http://example.org/o#>"],
        ),
    ],
)
def test_each_fix_for_a_name_leaves_a_clean_file(text, titles):
    project = Fixture(text).project
    [diagnostic] = text_diagnostics(project)
    fixes = name_fixes(project, NameIndex(project), diagnostic)
    assert [each.title for each in fixes] == titles
    for fix in fixes:
        fixture = Fixture(text)
        fixture.apply(fix.edits)
        assert text_diagnostics(fixture.project) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Ontology(", "Ontology(\n\n"),
        ("Declaration(Class(:Plant))\n", ""),
        ("Declaration(Class(:Goat", "  Declaration(Class(:Goat"),
        (MISTAKE, ""),
    ],
)
def test_carried_diagnostics_are_those_of_a_new_check(old, new):
    fixture = Fixture(BROKEN)
    before = fixture.analysis.check(Budget()).diagnostics[fixture.uri]
    edit = edit_of(BROKEN, old, new)
    if new.endswith(old):
        edit = TextEdit(edit.span._replace(end=edit.span.start), new.removesuffix(old))
    fixture.workspace.change(fixture.uri, edit)
    after = fixture.analysis.check(Budget()).diagnostics.get(fixture.uri, [])
    assert carried(before, [Shift(fixture.uri, edit)], fixture.project) == after


def test_nothing_is_carried_in_a_file_that_was_replaced():
    fixture = Fixture(BROKEN)
    before = fixture.analysis.check(Budget()).diagnostics[fixture.uri]
    assert carried(before, [Shift(fixture.uri, None)], fixture.project) == []


def test_a_preview_has_a_hunk_for_each_place():
    text = "".join(f"# {number}\n" for number in range(1, 13))
    edits = [edit_of(text, "# 12", "# twelve"), edit_of(text, "# 1\n", "")]
    assert preview(Document("untitled:/a.ofn", text), edits).splitlines() == [
        *("--- a/a.ofn", "+++ b/a.ofn"),
        *("@@ -1,4 +1,3 @@", "-# 1", " # 2", " # 3", " # 4"),
        *("@@ -10,3 +9,3 @@", " # 10", " # 11", "-# 12", "+# twelve"),
    ]


def test_the_other_syntax_states_the_same_axioms_or_is_refused():
    document = Document("untitled:a", BROKEN)
    other = Document("untitled:a", converted(document, other_syntax(document)))
    assert (other.syntax.value, set(other.axioms)) == ("manchester", set(document.axioms))
    with pytest.raises(ConversionError, match="line 3"):
        converted(Document("untitled:a", functional("SubClassOf(:A)")), other.syntax)
