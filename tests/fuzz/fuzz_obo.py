"""Fuzzes the OBO reader, and all that works on what it reads.

    pip install atheris
    python tests/fuzz/fuzz_obo.py -max_total_time=600

Further arguments go to libFuzzer. An input is a recipe of edits to a valid file.
"""

import sys
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[2]))

with atheris.instrument_imports(include=["owl_lsp.syntax.obo"]):
    from owl_lsp.model.axioms import Change
    from owl_lsp.syntax.lines import apply_edits
    from owl_lsp.syntax.obo.clauses import Kind
    from owl_lsp.syntax.obo.header import read_header
    from owl_lsp.syntax.obo.parsing.fast_path import read_clause
    from owl_lsp.syntax.obo.parsing.grammar import parse_clause
    from owl_lsp.syntax.source import Position
    from tests.syntax.obo.bakery import BAKERY, edit_at, logical, read, state

WORDS = sorted({*BAKERY.split(), *BAKERY.split("\n"), *'"\\![]{},=:\t\r\n', "[Instance]"})


def check(data):
    recipe, text = atheris.FuzzedDataProvider(data), BAKERY
    source = read(text)
    for _ in range(recipe.ConsumeIntInRange(1, 5)):
        start = recipe.ConsumeIntInRange(0, len(text))
        end = min(len(text), start + recipe.ConsumeIntInRange(0, 15))
        new = recipe.PickValueInList(WORDS) + recipe.PickValueInList(["", " ", "\n"])
        new = recipe.ConsumeUnicodeNoSurrogates(6) if recipe.ConsumeBool() else new
        edit = edit_at(text, start, end, new)
        if "\r\n" not in (text[start - 1 : start + 1], text[end - 1 : end + 1]):
            source.apply(edit)
            text = text[:start] + new + text[end:]
    try:
        assert state(source) == state(read(text))
        use(source, edit.span.start)
    except Exception:
        print(repr(text))
        raise


def use(source, cursor):
    line = source.line(cursor.line)
    for kind in Kind:
        assert read_clause(line, 0, kind) in (None, parse_clause(line, 0, kind))
    for column in range(min(len(line), 100) + 1):
        source.expected_at(Position(cursor.line, column))
    assert read_header([source.text]) == (source.ontology_iri, source.version_iri)
    if name := source.name_at(cursor):
        assert name.span in source.mentions(name.iri)
    for axiom in logical(source):
        source.axiom_text(axiom)
        source.span_of(source.occurrences_of(axiom)[0], (0,))
    removals = [change for change in map(Change, logical(source)) if source.can_write(change)]
    edits = [edit for place in source.edits_for(removals) for edit in place.edits]
    after = read(apply_edits(source.text, edits))
    assert logical(after) == logical(source).difference(change.old for change in removals)


if __name__ == "__main__":
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
