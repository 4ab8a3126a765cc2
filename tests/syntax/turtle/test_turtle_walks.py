"""Random typing against fresh readings, and random changes against what they mean.

TURTLE_SEEDS sets the number of random ontologies.
"""

import os
import re
from random import Random

import pytest

from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Entity
from owl_lsp.model.terms import replace_at, subterm_at
from owl_lsp.syntax.lines import LineIndex, apply_edits
from owl_lsp.syntax.source import TextEdit
from owl_lsp.syntax.turtle.source import TurtleSource
from tests.syntax.turtle.random_turtle import URI, RandomTurtle

SEEDS = range(int(os.environ.get("TURTLE_SEEDS", "12")))
TYPED = ("", "", '"', '"""', "\n", "\r", "<", ".", ";", " .\n", "]", "#", " a owl:Axiom ")
IN_PAIRS = (
    ax.EquivalentClasses
    | ax.EquivalentObjectProperties
    | ax.EquivalentDataProperties
    | ax.SameIndividual
)


def state(source):
    occurrences = {axiom: source.occurrences_of(axiom) for axiom in source.axioms}
    spans = {axiom: [each.span for each in found] for axiom, found in occurrences.items()}
    lines = [source.line(number) for number in range(source.line_count)]
    return spans, list(source.problems), lines, dict(source.prefixes)


def paths(term, path=()):
    for index, part in enumerate(term.parts):
        yield (*path, index)
        yield from paths(part, (*path, index))


def as_read(axioms):
    """What a text that states just these axioms is read as."""
    declared = RandomTurtle(Random(0), 0)
    source = TurtleSource(URI, declared.text)
    for axiom in axioms:
        source.apply(*source.addition_edits(axiom))
    assert not source.problems, source.text
    return set(source.axioms)


@pytest.mark.parametrize("seed", SEEDS)
def test_typing_gives_what_a_fresh_reading_gives(seed):
    random = Random(seed)
    original = RandomTurtle(random, 12).text
    source = TurtleSource(URI, original)
    axioms = set(source.axioms)
    for step in range(16):
        text = source.text
        start, copied = (random.randrange(len(text)) for _ in range(2))
        end = min(len(text), start + random.choice((0, 0, 1, 5, 60)))
        typed = random.choice((*TYPED, text[copied : copied + 50]))
        if step % 4 == 3:
            added, removed = source.replace_text(expected := original)
        else:
            expected = text[:start] + typed + text[end:]
            if "\r\n" in (text[start - 1 : start + 1], text[end - 1 : end + 1]):
                continue
            added, removed = source.apply(TextEdit(LineIndex(text).span(start, end), typed))
        assert axioms >= set(removed) and axioms.isdisjoint(added)
        axioms = axioms - set(removed) | set(added)
        assert axioms == set(source.axioms)
        assert state(source) == state(TurtleSource(URI, expected))


@pytest.mark.parametrize("seed", SEEDS)
def test_each_name_in_an_axiom_has_its_own_span(seed):
    source = TurtleSource(URI, RandomTurtle(Random(seed), 12).text)
    for axiom in source.axioms:
        occurrence = source.occurrences_of(axiom)[0]
        for path in paths(axiom):
            part, span = subterm_at(axiom, path), source.span_of(occurrence, path)
            if isinstance(part, Entity) and not part.iri.endswith(("#Thing", "#Literal")):
                assert [(n.span, n.iri) for n in source.names(span)] == [(span, part.iri)]


def random_change(random, made, old):
    """A removal, any other axioms, or the same axiom with one part exchanged or dropped."""
    path = random.choice(list(paths(old)))
    part, parent = subterm_at(old, path), subterm_at(old, path[:-1])
    similar = old
    if isinstance(part, ax.ClassExpression) and not isinstance(parent, ax.DisjointUnion):
        can_drop = parent._unordered == 0 and len(parent.parts) > 2
        similar = replace_at(old, path, None if can_drop else made.concept())
    if isinstance(old, ax.EquivalentClasses) and random.random() < 0.5:
        similar = ax.SubClassOf(*random.sample(old.parts * 2, 2))
    others = [made.logical() for _ in range(random.randint(1, 2))]
    # RDF has only pairs for these, and which pairs are written is open.
    others = [type(a)(a.parts[:2]) if isinstance(a, IN_PAIRS) else a for a in others]
    if isinstance(old, ax.SubClassOf):
        others[0] = ax.SubClassOf(old.sub, made.concept())
    return ax.Change(
        old, tuple(random.choice(([], [similar], [similar], others, [similar, *others])))
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_changes_leave_just_the_meant_axioms_and_all_comments(seed):
    random = Random(seed)
    made = RandomTurtle(random, 16)
    text = made.text.replace("\n", "\r\n") if seed % 3 == 0 else made.text
    source = TurtleSource(URI, text)
    assert not source.problems
    logical = [each for each in source.axioms if isinstance(each, ax.LogicalAxiom | ax.DLSafeRule)]
    for _ in range(6):
        olds = random.sample(logical, min(len(logical), random.choice((1, 1, 3, 99))))
        changes = [random_change(random, made.axioms, old) for old in olds]
        planned = source.edits_for(changes)
        after = TurtleSource(URI, apply_edits(text, [e for each in planned for e in each.edits]))
        kept = set(source.axioms) - set(olds)
        assert not after.problems, after.text
        assert set(after.axioms) == kept | as_read(new for each in changes for new in each.new)
        assert re.findall(r"# remark \d+;", after.text) == re.findall(r"# remark \d+;", text)
        assert seed % 3 or after.text.count("\n") == after.text.count("\r\n")
        for axiom in kept.difference(*(as_read(change.new) for change in changes if change.new)):
            before = {each.annotations for each in source.occurrences_of(axiom)}
            assert {each.annotations for each in after.occurrences_of(axiom)} == before
