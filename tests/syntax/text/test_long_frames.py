from random import Random

import pytest

from owl_lsp.model.expressions import Class
from owl_lsp.syntax.manchester import reader
from owl_lsp.syntax.manchester.rereading import reread
from owl_lsp.syntax.source import Position, Span, TextEdit
from tests.syntax.documents import NAMESPACE, omn

ITEMS = {
    "SubClassOf": ["B{}", "p some C{}", "p only (B{}\n      or {{a, b}})", "Annotations: q 1 B{}"],
    "Annotations": ['rdfs:label "name {}"', 'q "two\nlines {}"@en', "q B{}"],
    "DisjointWith": ["B{}", "not B{} # a remark, and more\n"],
}
TYPED = [
    *",,\"(){}\n #x:'",
    *("", "", "\nSub", "\n    ", " some ", ", B1", "\n  EquivalentTo: ", " Annotations: "),
    *("\nClass: D ", "\nClass D\n", " SubClassOf(:A :B) ", ' rdfs:label "new",', "\nImport: <a>"),
]


def long_frame(random):
    lines = ["Class: B0", "Class: A"]
    for _ in range(random.randint(1, 5)):
        keyword = random.choice(list(ITEMS))
        items = [random.choice(ITEMS[keyword]).format(n) for n in range(random.randint(1, 8))]
        gap = random.choice([" ", "\n        ", "\n        "])
        lines.append(f"    {keyword}:{gap}" + f",{gap}".join(items))
    return random.choice(["\n", "\n", "\r\n", " "]).join(lines) + random.choice(["\n", ""])


def contents(reading):
    errors = [(each.message, each.start, each.end) for each in reading.errors]
    labels = sorted(reading.labels)
    return reading.stated, reading.frames, reading.broken, reading.marks, errors, labels


def reread_share(seed, walks):
    """The share of random edits that were reread, each to the result of a whole reading."""
    random, scope, reread_count = Random(seed), omn("").parsed.scope, 0
    for _ in range(walks):
        text = long_frame(random)
        reading, at = reader.read(text, scope), random.randrange(len(text))
        for _ in range(4):
            at = max(at + random.randint(-4, 4), 0)
            edited = text[:at] + random.choice(TYPED) + text[at + random.choice([0, 0, 1, 9]) :]
            quick, whole = reread(text, reading, edited, scope), reader.read(edited, scope)
            assert quick is None or contents(quick) == contents(whole), (text, edited)
            text, reading, reread_count = edited, whole, reread_count + (quick is not None)
    return reread_count / (4 * walks)


def test_rereading_gives_what_a_whole_reading_gives():
    assert reread_share(1, 400) > 0.15


@pytest.mark.parametrize("typed", ["x", ", New", " some"])
def test_a_keystroke_in_a_long_frame_keeps_the_statements_before_it(typed):
    frame = "Class: A\n  SubClassOf:\n" + ",\n".join(f"    B{n}" for n in range(3000))
    document = omn(frame)
    line = document.line_count - 1000
    before = document.block_at(line).reading.frames[-1].sections[0].items
    at = Position(line, len(document.line(line)) - 1)
    document.apply(TextEdit(Span(at, at), typed))
    assert document.block_at(line).reading.frames[-1].sections[0].items[1500] is before[1500]
    fresh = omn("")
    fresh.replace_text(document.text)
    assert (set(document.axioms), document.problems) == (set(fresh.axioms), fresh.problems)


def test_an_undeclared_name_is_found_at_its_first_use_in_a_long_frame():
    document = omn(
        "Class: A\n  SubClassOf:\n" + ",\n".join(f"    B{n}" for n in range(3000, 0, -1))
    )
    span = document.definition(Class(NAMESPACE + "B12"))
    assert document.line(span.start.line) == "    B12,"
