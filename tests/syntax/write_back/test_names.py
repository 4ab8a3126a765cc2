"""OWL API resolves the names that completion, quick fixes and rename write."""

import pytest

from owl_lsp.ide.diagnostics.text_diagnostics import text_diagnostics
from owl_lsp.ide.editing.completion import completions
from owl_lsp.ide.editing.name_fixes import name_fixes
from owl_lsp.ide.editing.name_index import NameIndex
from owl_lsp.model.axioms import Change, Declaration, SubClassOf
from owl_lsp.model.expressions import Class, Entity
from owl_lsp.syntax.formats import Format
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.text.document import Document
from tests.support.ide import Fixture, cursor
from tests.syntax.sources.samples import AXIOMS, MAMMAL, OBO, SEA_LION
from tests.syntax.sources.test_sources import NEWCOMER, ONTOLOGIES, each_of, logical, read
from tests.syntax.write_back.meaning import meaning

IMPORTED = """Ontology(<http://e/farm>
Declaration(Class(<http://e/#Donkey>)) Declaration(Class(<http://x/Horse>))
Declaration(Class(<http://x/7>)) Declaration(Class(<http://y/Mule>))
Declaration(ObjectProperty(<http://x/pulls>))
)"""
MANCHESTER = """Prefix: : <http://e/#>
Prefix: x: <http://x/>
Ontology: <http://e/main>
Import: <http://e/farm>

Class: Animal
Class: :Goat
Class: <http://e/#Sheep>
Class: <http://x/Camel>
Class: :Thing
Class: Lamb
    SubClassOf: {}"""


def read_back(owl_api, text):
    """OWL API reads the same as we do."""
    document = Document("", text)
    assert not document.problems
    assert meaning(owl_api.axioms(text, Format.MANCHESTER, [IMPORTED])) == meaning(document.axioms)
    return logical(document)


def lamb_below(iri):
    return {SubClassOf(Class("http://e/#Lamb"), Class(iri))}


@pytest.mark.parametrize("after", ["", "\n\nClass: Last\n"])
def test_every_completion_in_manchester_syntax(owl_api, tmp_path, after):
    fixture = Fixture(MANCHESTER.format("$0" + after), tmp_path, **{"farm.ofn": IMPORTED})
    project = fixture.project
    found = completions(project, NameIndex(project), project.sources[fixture.uri], fixture.position)
    items = [each for each in found.items if isinstance(each.what, Entity)]
    assert len(items) >= 14
    for item in items:
        is_class = isinstance(item.what, Class)
        typed = item.text if is_class else f"{item.text} min 1"
        text = apply_edits(fixture.text, [TextEdit(found.span, typed), *item.additional_edits])
        axioms = read_back(owl_api, text)
        assert not is_class or axioms == lamb_below(item.what.iri)


@pytest.mark.parametrize(
    ("slip", "meant"),
    [
        (":Animall", "http://e/#Animal"),
        ("Goatt", "http://e/#Goat"),
        ("Sheeep", "http://e/#Sheep"),
        ("x:Camell", "http://x/Camel"),
        ("Donkye", "http://e/#Donkey"),
        ("<http://x/Horsee>", "http://x/Horse"),
    ],
)
def test_quick_fixes_for_a_slip_in_manchester_syntax(owl_api, tmp_path, slip, meant):
    fixture = Fixture(MANCHESTER.format(slip), tmp_path, **{"farm.ofn": IMPORTED})
    [diagnostic] = text_diagnostics(fixture.project)
    first, *_, declaring = name_fixes(fixture.project, NameIndex(fixture.project), diagnostic)
    for action, iri in (first, meant), (declaring, diagnostic.entity.iri):
        text = apply_edits(fixture.text, action.edits[fixture.uri])
        assert read_back(owl_api, text) == lamb_below(iri)


@pytest.mark.parametrize(
    "written", ["Animal", ":Goat", "<http://e/#Sheep>", ":Donkey", "x:Horse", "<http://y/Mule>"]
)
@pytest.mark.parametrize(
    "new", ["http://e/#Nothing", "http://e/#some", "http://x/8", "http://x/Ox", "http://z/Größe"]
)
def test_rename_in_manchester_syntax(owl_api, written, new):
    text, position = cursor(MANCHESTER.format(written + "$0"))
    document = Document("", text)
    old = document.name_at(position).iri
    text = apply_edits(text, document.rename_edits(old, new))
    axioms = owl_api.axioms(text, Format.MANCHESTER, [IMPORTED.replace(f"<{old}>", f"<{new}>")])
    assert meaning(axioms) == meaning(lamb_below(new)) == meaning(Document("", text).axioms)


@each_of(ONTOLOGIES)
def test_names_in_every_format(owl_api, sample):
    source = read(sample)

    def axioms_after(edits, text=sample.text):
        return owl_api.axioms(apply_edits(text, edits), source.format)

    assert meaning(axioms_after([])) == meaning(AXIOMS)
    for new in NEWCOMER, Class(OBO + "SEA_1"), Class("http://example.org/ü#Wal-1.a"):
        if (edits := source.rename_edits(MAMMAL.iri, new.iri)) is not None:
            assert {SubClassOf(SEA_LION, new), Declaration(new)} <= axioms_after(edits)
        change = Change(AXIOMS[0], (SubClassOf(SEA_LION, new),))
        if source.can_write(change):
            edits = [edit for each in source.edits_for([change]) for edit in each.edits]
            assert meaning(axioms_after(edits)) == meaning([*change.new, *AXIOMS[1:]])
        if edits := source.addition_edits(Declaration(new)):
            assert Declaration(new) in axioms_after(edits)
    if sample.typing:
        text, position = cursor(sample.text.replace(*sample.typing).replace("$0", "mamm$0"))
        typed_in = read(sample, text)
        context = typed_in.expected_at(position)
        written = typed_in.completion_text(MAMMAL.iri, "mammal", context)
        edits = [TextEdit(context.span, written), *typed_in.completion_edits(MAMMAL, context)]
        assert meaning(axioms_after(edits, text)) == meaning(AXIOMS)
