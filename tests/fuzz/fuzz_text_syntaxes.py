"""Fuzzes the readers of the text syntaxes, and all that works on what they read.

    pip install atheris
    python tests/fuzz/fuzz_text_syntaxes.py functional|manchester -max_total_time=600

Further arguments go to libFuzzer. An input is mostly a recipe of edits to a valid document,
since raw bytes seldom get past the first keyword.
"""

import sys
from pathlib import Path
from random import Random

import atheris

from owl_lsp.syntax.formats import Format

sys.path.insert(0, str(Path(__file__).parents[2]))

with atheris.instrument_imports(include=["owl_lsp"]):
    from owl_lsp.model.axioms import Change
    from owl_lsp.syntax.edits.formatting import format_edits
    from owl_lsp.syntax.edits.planning import edits_for
    from owl_lsp.syntax.render.document_text import render_document
    from owl_lsp.syntax.render.term_text import render
    from owl_lsp.syntax.text import blocks
    from owl_lsp.syntax.text.axiom_text import AxiomSyntaxError, parse_axiom
    from owl_lsp.syntax.text.document import Document
    from tests.syntax.documents import applied, edit_at, logical, position_of, state
    from tests.syntax.random_axioms import PREFIXES, RandomAxioms

SYNTAX = Format(sys.argv.pop(1))
SEEDS = [
    render_document(
        RandomAxioms(Random(n)).occurrences_of(3)[-3:], PREFIXES, "http://e/", [], SYNTAX
    )
    for n in range(256)
]
WORDS = sorted({word for seed in SEEDS for word in seed.split()} | set("\"'\\#()[]{}<>,:^@?\r\n"))


def check(data):
    source = atheris.FuzzedDataProvider(data)
    text = source.PickValueInList(SEEDS)
    blocks.BLOCK_SIZE = 20
    document = Document("", text, SYNTAX)
    for _ in range(source.ConsumeIntInRange(1, 4)):
        start = source.ConsumeIntInRange(0, len(text))
        end = min(len(text), start + source.ConsumeIntInRange(0, 15))
        new = source.PickValueInList(WORDS) + source.PickValueInList(["", " ", "\n"])
        new = source.ConsumeUnicodeNoSurrogates(6) if source.ConsumeBool() else new
        if "\r\n" not in (text[start - 1 : start + 1], text[end - 1 : end + 1]):
            document.apply(edit_at(text, start, end, new))
            text = text[:start] + new + text[end:]
    blocks.BLOCK_SIZE = 10**6
    assert state(document) == state(Document("", text, SYNTAX)), text
    try:
        use(document, position_of(text, start))
    except Exception:
        print(repr(text))
        raise


def use(document, cursor):
    document.expected_at(cursor)
    document.outline()
    list(document.names())
    for axiom in document.axioms:
        render(axiom, Format.FUNCTIONAL), render(axiom, Format.MANCHESTER)
        document.span_of(document.occurrences_of(axiom)[0], (0,) if axiom.parts else ())
    formatted = applied(document.text, format_edits(document, "  "))
    assert set(Document("", formatted, SYNTAX).axioms) == set(document.axioms)
    removals = edits_for(document, [Change(axiom) for axiom in logical(document)])
    applied(document.text, [edit for place in removals for edit in place.edits])
    try:
        parse_axiom(document.line(cursor.line).replace(": ", " "), PREFIXES)
    except AxiomSyntaxError as error:
        assert str(error)


if __name__ == "__main__":
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
