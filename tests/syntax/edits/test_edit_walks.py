"""Random changes to random documents in random layouts."""

import re
from random import Random

import pytest

from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import ClassExpression, Entity, ObjectIntersectionOf
from owl_lsp.model.terms import replace_at, subterm_at
from owl_lsp.syntax.edits.addition import add_axiom_edit
from owl_lsp.syntax.edits.formatting import format_edits
from owl_lsp.syntax.edits.planning import edits_for
from owl_lsp.syntax.formats import TEXT_SYNTAXES, Format
from owl_lsp.syntax.render.term_text import render_segments
from owl_lsp.syntax.text.document import Document
from owl_lsp.syntax.text.parsed_text import dialect_of
from tests.syntax.documents import applied, logical
from tests.syntax.random_axioms import RandomAxioms

pytestmark = pytest.mark.parametrize("syntax", TEXT_SYNTAXES)

ROUNDS = 32


def untidy(text, syntax, random):
    """The same tokens with other white space, and with numbered comments."""
    line_end = random.choice(("\n", "\r\n"))
    chance = random.choice((0, 0.1, 0.5))
    pieces, done = [], 0
    for number, token in enumerate(dialect_of(syntax).token.finditer(text)):
        gap = text[done : token.start()]
        if (gap or token.group() in ",)") and token.start() > 150 and random.random() < chance:
            gap = random.choice((" ", "  ", "\n", "\n\n\t", f" # note{number}, (\n  "))
        pieces += [gap.replace("\n", line_end), token.group()]
        done = token.end()
    return "".join(pieces) + random.choice(("", line_end))


def document_for(syntax, random):
    document = Document("", untidy(RandomAxioms(random).text(syntax, 25), syntax, random))
    assert not document.problems
    return document


def changed(axiom, random):
    axioms = RandomAxioms(random)
    paths = [each.path for each in render_segments(axiom, Format.FUNCTIONAL) if each.path]
    paths = [path for path in paths if isinstance(subterm_at(axiom, path), ClassExpression)]
    choice = random.random()
    if choice < 0.3:
        return ()
    if choice < 0.5 and isinstance(axiom, ax.EquivalentClasses | ax.DisjointClasses):
        first, second = random.sample(axiom.operands, 2)
        return (ax.SubClassOf(first, second), ax.SubClassOf(second, first))[: random.randint(1, 2)]
    if choice < 0.8 and paths and not isinstance(axiom, ax.DisjointUnion):
        path = random.choice(paths)
        old = subterm_at(axiom, path)
        wrapped = ObjectIntersectionOf((old, axioms.concept(1)))
        inner = [part for part in old.parts if isinstance(part, ClassExpression)]
        options = [axioms.concept(1), wrapped, *inner]
        news = [
            replace_at(axiom, path, random.choice(options)) for _ in range(random.randint(1, 2))
        ]
        return tuple(new for new in news if not has_lone_operand(new))
    return tuple(axioms.logical() for _ in range(random.randint(1, 3)))


def has_lone_operand(term):
    is_lone = not isinstance(term, Entity) and len(getattr(term, "operands", "..")) < 2
    return is_lone or any(map(has_lone_operand, term.parts))


def comments(text):
    return sorted(re.findall(r"# note\d+, \(", text))


def test_edits_give_exactly_the_planned_axioms(syntax):
    for seed in range(ROUNDS):
        random = Random(seed)
        document = document_for(syntax, random)
        before = sorted(logical(document), key=lambda axiom: document.occurrences_of(axiom)[0].span)
        olds = random.sample(before, min(len(before), random.choice((1, 3, 30))))
        changes = [ax.Change(old, changed(old, random)) for old in olds]
        found = edits_for(document, changes)
        assert [each.place for each in found] == [
            p for old in olds for p in document.occurrences_of(old)
        ]
        text = applied(document.text, [edit for each in found for edit in each.edits])
        after = Document("", text)
        assert not after.problems, seed
        assert logical(after) == set(before) - set(olds) | {n for c in changes for n in c.new}, seed
        assert comments(text) == comments(document.text), seed
        assert set(document.axioms) - set(before) <= set(after.axioms), seed
        for change in changes:
            kept = {
                each for place in document.occurrences_of(change.old) for each in place.annotations
            }
            for new in change.new:
                found_again = {
                    each for place in after.occurrences_of(new) for each in place.annotations
                }
                assert not kept or kept & found_again, seed


def test_an_added_axiom_is_the_only_difference(syntax):
    for seed in range(ROUNDS // 2):
        random = Random(seed)
        document, axiom = document_for(syntax, random), RandomAxioms(random).any()
        delta = document.apply(add_axiom_edit(document, axiom))
        assert (document.problems, delta.removed) == ([], []), seed
        assert axiom in document.axioms, seed
        assert all(new is axiom or isinstance(new, ax.Declaration) for new in delta.added)


@pytest.mark.parametrize("damage", ["", " ) , ", ' "', " Clas: "])
def test_formatting_changes_only_white_space_and_is_idempotent(syntax, damage):
    for seed in range(ROUNDS // 8):
        random = Random(seed)
        text = document_for(syntax, random).text
        offset = random.randrange(len(text))
        document = Document("", text[:offset] + damage + text[offset:])
        after = Document("", applied(document.text, format_edits(document, "\t")))
        assert "".join(after.text.split()) == "".join(document.text.split())
        assert set(after.axioms) == set(document.axioms), seed
        assert len(after.problems) == len(document.problems), seed
        assert format_edits(after, "\t") == [], seed
