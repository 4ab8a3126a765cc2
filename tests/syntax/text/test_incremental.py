from random import Random

import pytest

from owl_lsp.model.axioms import Declaration
from owl_lsp.model.expressions import Class, DataProperty
from owl_lsp.syntax.edits.formatting import format_edits
from owl_lsp.syntax.formats import TEXT_SYNTAXES, Format
from owl_lsp.syntax.render.document_text import render_document
from owl_lsp.syntax.source import Position, Span, TextEdit
from owl_lsp.syntax.text import blocks
from owl_lsp.syntax.text.document import Document
from owl_lsp.syntax.text.parsed_text import ParsedText
from tests.support.ontology import NAMESPACE, axiom, axioms
from tests.syntax.documents import edit_at, logical, ofn, omn, position_of, state
from tests.syntax.random_axioms import PREFIXES, RandomAxioms

SNIPPETS = [
    *("", "", '"', '"', "(", ")", "\n", "\r\n", "\r", ",", "#", "\\", "'", " ", "x", "<", "{"),
    *("\nClass: ", "\nDataProperty: p\n", "\nSubClassOf(", "Prefix: ex: <http://new/>\n"),
    *(" 'chèvre' ", ' Annotations: rdfs:label "chèvre" ', "Prefix(:=<http://new/>)"),
]


@pytest.mark.parametrize("syntax", TEXT_SYNTAXES)
@pytest.mark.parametrize("seed", range(2))
def test_a_walk_of_edits_equals_a_fresh_parse(syntax, seed, monkeypatch):
    random = Random(seed)
    text = RandomAxioms(random).text(syntax, 20)
    monkeypatch.setattr(blocks, "BLOCK_SIZE", 30)
    monkeypatch.setattr(blocks, "PAGE_SIZE", 2)
    document = Document("", text)
    known, history = set(document.axioms), [text]
    for _ in range(60):
        if random.random() < 0.3:
            text = random.choice(history)
            delta = document.replace_text(text)
        else:
            start = random.randrange(len(text) + 1)
            end = min(len(text), start + random.choice((0, 0, 1, 5, 200)))
            if "\r\n" in (text[start - 1 : start + 1], text[end - 1 : end + 1]):
                continue
            new = random.choice(SNIPPETS)
            delta = document.apply(edit_at(text, start, end, new))
            text = text[:start] + new + text[end:]
        history.append(text)
        assert known >= set(delta.removed) and known.isdisjoint(delta.added)
        known = known - set(delta.removed) | set(delta.added)
        assert known == set(document.axioms)
        with monkeypatch.context() as one_block:
            one_block.setattr(blocks, "BLOCK_SIZE", 10**6)
            assert state(document) == state(Document("", text))


@pytest.mark.parametrize("syntax", TEXT_SYNTAXES)
def test_each_beginning_of_a_file_is_read_as_if_typed(syntax):
    places = RandomAxioms(Random(7)).occurrences_of(8)[-8:]
    whole = render_document(places, PREFIXES, "http://example.org/", ["http://e/i"], syntax)
    document = Document("", "", syntax)
    for offset, character in enumerate(whole):
        document.apply(edit_at(whole, offset, offset, character))
        end = position_of(whole, offset + 1)
        assert document.expected_at(end).span.end == end
        assert len(document.problems) <= 3
        if offset % 20 == 0:
            assert all(name.span.end <= end for name in document.names())
            assert all(entry.span.end <= end for entry in document.outline())
            assert all(not edit.text.strip() for edit in format_edits(document, "  "))
    assert state(document) == state(Document("", whole))


@pytest.fixture
def characters_read(monkeypatch):
    lengths, add = [], ParsedText._add
    monkeypatch.setattr(
        ParsedText, "_add", lambda p, text: lengths.append(len(text)) or add(p, text)
    )
    return lengths


@pytest.mark.parametrize("typed", ["x", "\n", '"', "("])
def test_an_edit_reads_only_what_is_near(typed, characters_read):
    document = ofn("".join(f"SubClassOf(:C{n} :C{n + 1})\n" for n in range(5000)))
    characters_read.clear()
    document.apply(TextEdit(Span(Position(2000, 12), Position(2000, 12)), typed))
    assert sum(characters_read) < 3 * blocks.BLOCK_SIZE
    assert len(document.axioms) >= 4999
    [place] = document.occurrences_of(axiom("SubClassOf(:C4999 :C5000)"))
    assert place.span.start == Position(5000 + (typed == "\n"), 0)


class Context:
    def __init__(self):
        self.declared, self.labels = {}, {}

    def kinds(self, iri):
        return self.declared.get(iri, ())

    def iri_of_label(self, label):
        return self.labels.get(label)


def test_a_new_context_reads_only_what_got_another_answer(characters_read):
    frames = "".join(f"Class: C{n} SubClassOf: p{n} min 1\n" for n in range(1000))
    document, context = omn(frames), Context()
    characters_read.clear()
    assert document.set_context(context) == ([], [])
    assert not characters_read
    context.declared[NAMESPACE + "p7"] = [DataProperty]
    delta = document.set_context(context, [NAMESPACE + "p7"])
    assert len(characters_read) == 1
    assert delta == (
        axioms("SubClassOf(:C7 DataMinCardinality(1 :p7))"),
        axioms("SubClassOf(:C7 ObjectMinCardinality(1 :p7))"),
    )


def test_labels_come_from_the_context():
    document, context = omn("Class: A SubClassOf: 'big cat'"), Context()
    assert [each.message for each in document.problems] == ["No entity has the label `big cat`."]
    context.labels["big cat"] = NAMESPACE + "B"
    document.set_context(context, ["big cat"])
    assert (document.problems, logical(document)) == ([], {axiom("SubClassOf(:A :B)")})


def test_an_edit_may_change_the_syntax():
    document = omn("Class: A SubClassOf: B")
    delta = document.replace_text(ofn("SubClassOf(:A :B) SubClassOf(:B :C)").text)
    assert document.syntax is Format.FUNCTIONAL
    assert delta == (axioms("SubClassOf(:B :C)"), [Declaration(Class(NAMESPACE + "A"))])
