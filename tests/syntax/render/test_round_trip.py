from random import Random

import pytest

from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Entity
from owl_lsp.model.terms import subterm_at
from owl_lsp.syntax.formats import TEXT_SYNTAXES, Format
from owl_lsp.syntax.functional import reader as functional
from owl_lsp.syntax.manchester import reader as manchester
from owl_lsp.syntax.render.document_text import render_document
from owl_lsp.syntax.render.names import FULL_IRIS, Names
from owl_lsp.syntax.render.term_text import render, render_segments
from owl_lsp.syntax.text.axiom_text import parse_axiom
from owl_lsp.syntax.text.document import Document
from owl_lsp.syntax.text.grammars import build_parser
from tests.syntax.documents import text_at
from tests.syntax.random_axioms import PREFIXES, Kinds, RandomAxioms

pytestmark = pytest.mark.parametrize("syntax", TEXT_SYNTAXES)

READERS = {Format.FUNCTIONAL: functional.read, Format.MANCHESTER: manchester.read}


@pytest.mark.parametrize("names", [FULL_IRIS, Names(PREFIXES)], ids=["full", "prefixed"])
def test_a_rendered_axiom_parses_to_itself(syntax, names):
    axioms, seen = RandomAxioms(Random(1)), set()
    for _ in range(900):
        axiom = axioms.any()
        seen.add(type(axiom))
        text = render(axiom, syntax, names)
        assert parse_axiom(text, PREFIXES, Kinds()) is axiom, text
    assert seen == set(concrete_kinds(ax.Axiom))


def concrete_kinds(kind):
    for subclass in kind.__subclasses__():
        yield from concrete_kinds(subclass) if subclass.__subclasses__() else [subclass]


def test_segments_spell_the_text_and_lead_to_their_entities(syntax):
    axioms = RandomAxioms(Random(2))
    for _ in range(300):
        axiom = axioms.logical()
        segments = render_segments(axiom, syntax, Names(PREFIXES))
        assert "".join(each.text for each in segments) == render(axiom, syntax, Names(PREFIXES))
        for segment in segments:
            if segment.entity is not None:
                assert subterm_at(axiom, segment.path) is segment.entity


def test_a_rendered_document_keeps_axioms_and_their_annotations(syntax):
    places = RandomAxioms(Random(3)).occurrences_of(400)
    text = render_document(places, PREFIXES, "http://e/o", ["http://e/i"], syntax, "http://e/v")
    document = Document("", text)
    assert (document.syntax, document.problems) == (syntax, [])
    assert (document.ontology_iri, document.version_iri) == ("http://e/o", "http://e/v")
    assert [each.iri for each in document.imports] == ["http://e/i"]
    read = {
        (p.axiom, p.annotations)
        for axiom in document.axioms
        for p in document.occurrences_of(axiom)
    }
    given = {(place.axiom, place.annotations) for place in places}
    assert given <= read
    assert all(isinstance(axiom, ax.Declaration) for axiom, _ in read - given)


def test_the_span_of_each_part_holds_that_part(syntax):
    document = Document("", RandomAxioms(Random(4)).text(syntax, 200))
    names = {name.span: name for name in document.names()}
    for axiom in document.axioms:
        for place in document.occurrences_of(axiom):
            for segment in render_segments(axiom, Format.FUNCTIONAL):
                if isinstance(segment.entity, Entity):
                    span = document.span_of(place, segment.path)
                    assert names[span].iri == segment.entity.iri, text_at(document, span)
                    assert names[span].kind is type(segment.entity)


def test_the_grammar_accepts_whole_documents(syntax):
    parser = build_parser(syntax.value, ("document",))
    text = RandomAxioms(Random(5)).text(syntax, 300)
    assert parser.parse(text).data == "document"


def test_the_fast_paths_read_what_the_grammar_reads(syntax):
    """Also in damaged text, where a fast path must accept nothing that the grammar refuses."""
    random = Random(6)
    for _ in range(30):
        text = RandomAxioms(random).text(syntax, 12)
        scope = Document("", text).parsed.scope
        words = text.split(" ")
        for _ in range(random.randrange(12)):
            index = random.randrange(len(words))
            words[index] = random.choice(["", ")", "(", ",", "5", "_:b", *random.sample(words, 6)])
        quick, slow = (READERS[syntax](" ".join(words), scope, fast) for fast in (True, False))
        assert (quick.stated, quick.broken, quick.marks) == (slow.stated, slow.broken, slow.marks)
        assert (quick.frames, quick.labels) == (slow.frames, slow.labels)
        assert [e.args for e in quick.errors] == [e.args for e in slow.errors]
