"""The editor's features, which reach every format through the interfaces alone."""

import pytest

from owl_lsp.ide.editing import completion, marks, navigation, rename, structure
from owl_lsp.ide.editing.conversion import converted
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.syntax.formats import TEXT_SYNTAXES
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.source import Position, Span, TextEdit
from owl_lsp.syntax.text.document import Document
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.workspace import Workspace
from tests.support.ide import cursor
from tests.syntax.sources.samples import AXIOMS, LABELS, MAMMAL, SEA_LION
from tests.syntax.sources.test_sources import NEWCOMER, ONTOLOGIES, each_of, logical

TYPED_IN = [each for each in ONTOLOGIES if each.typing]
WHOLE_FILE = Span(Position(0, 0), Position(1000, 0))


@pytest.fixture
def opened(sample, tmp_path):
    def open_text(text=sample.text):
        workspace, uri = Workspace(), uris.from_path(tmp_path / sample.name)
        workspace.open(uri, text)
        return workspace.project(uri), workspace.source(uri)

    return open_text


def flat(batches):
    return [each for batch in batches for each in batch]


@each_of(ONTOLOGIES)
def test_every_use_leads_to_one_definition_and_back(opened):
    project, source = opened()
    uses = [name for name in source.names() if name.iri == MAMMAL.iri]
    [home] = {at for use in uses for at in navigation.definitions(project, source.uri, use.span[1])}
    assert source.name_at(home.span.end).iri == MAMMAL.iri
    found = navigation.references([project], uses[0], with_declarations=True)
    assert [each.span for each in found] == [use.span for use in uses] and len(uses) >= 3


@each_of(ONTOLOGIES)
def test_rename(opened):
    project, source = opened()
    name = source.name_at(source.definition(MAMMAL).end)
    [(_, edits)] = flat(rename.renamed([project], source, name, "ZOO_0077"))
    after, _ = opened(apply_edits(source.text, edits))
    assert after.label(NEWCOMER.iri) == "mammal" and not after.entities(MAMMAL.iri)


@each_of(ONTOLOGIES)
@pytest.mark.parametrize("syntax", TEXT_SYNTAXES)
def test_conversion_keeps_the_axioms(opened, syntax):
    document = Document("", converted(opened()[1], syntax))
    assert (document.syntax, logical(document), document.problems) == (syntax, set(AXIOMS), [])


@each_of(TYPED_IN)
@pytest.mark.parametrize("typed", ["mamm", ""])
def test_completion_by_label(opened, sample, typed):
    text, position = cursor(sample.text.replace(*sample.typing).replace("$0", typed + "$0"))
    project, source = opened(text)
    found = completion.completions(project, NameIndex(project), source, position)
    [item] = [each for each in found.items if each.what is MAMMAL]
    after = opened(apply_edits(text, [TextEdit(found.span, item.text)]))[1]
    assert (logical(after), list(after.problems)) == (set(AXIOMS), [])


@each_of(TYPED_IN)
def test_outline_highlighting_and_labels(opened):
    project, source = opened()
    symbols = flat(structure.symbols(project, source))
    assert {each.entity: each.label for each in symbols if each.entity in LABELS} == LABELS
    tokens = flat(marks.tokens(project, source, None, [SEA_LION]))
    marked = [each.span for each in tokens if each.is_unsatisfiable]
    assert marked == list(source.mentions(SEA_LION.iri))
    hints = dict(flat(marks.label_hints(project, source, WHOLE_FILE)))
    [occurrence] = source.occurrences_of(AXIOMS[0])
    [use] = [name for name in source.names(occurrence.span) if name.iri == MAMMAL.iri]
    is_in_the_text = "mammal" in source.line(use.span.end.line)
    assert hints.get(use.span.end) == (None if is_in_the_text else "mammal")
