"""The fast path against the grammar, and incremental reading against fresh reading."""

from random import Random

import pytest

from owl_lsp.syntax.obo.clauses import Clause, Kind
from owl_lsp.syntax.obo.parsing.fast_path import read_clause
from owl_lsp.syntax.obo.parsing.grammar import parse_clause
from owl_lsp.syntax.obo.tags import ORDER, SHAPES
from tests.syntax.obo.bakery import BAKERY, edit_at, read, state

LINES = [line for line in BAKERY.split("\n") if ":" in line]
TAGS = sorted({tag for kind in Kind for tag in (*SHAPES[kind], *ORDER[kind])})
NOISE = [*' \t\\"[]{}!,=:é\xa0', ", ", "\\ ", '""', "true", ' {a="b"}', ' "x"', " []", " y"]


def mutated(random):
    line = random.choice(LINES)[:150]
    if random.random() < 0.3:
        line = random.choice(TAGS) + line[line.index(":") :]
    for _ in range(random.randrange(3)):
        at = random.randint(0, len(line))
        line = line[:at] + random.choice(NOISE) + line[at + random.choice((0, 0, 1, 9)) :]
    return line


def test_the_fast_path_reads_what_the_grammar_reads():
    random, taken = Random(1), 0
    for _ in range(12_000):
        line, kind = mutated(random), random.choice(list(Kind))
        if fast := read_clause(line, 0, kind):
            assert fast == parse_clause(line, 0, kind), (line, kind)
            taken += 1
    assert taken > 4000


@pytest.mark.parametrize("kind", Kind)
def test_both_know_the_same_tags(kind):
    values = ("a", "a b", "true", '"a" []', 'a "b"', 'a "b" c', 'a b "c"')
    for tag in TAGS:
        lines = [f"{tag}: {value}" for value in values]
        accepted = [line for line in lines if read_clause(line, 0, kind)]
        assert accepted and all(
            read_clause(a, 0, kind) == parse_clause(a, 0, kind) for a in accepted
        )


def test_every_rejection_is_worded_and_placed():
    random = Random(2)
    for _ in range(2000):
        line = mutated(random).strip() or "x"
        found = parse_clause(line, 0, random.choice(list(Kind)))
        assert isinstance(found, Clause) or 0 <= found.start < found.end <= len(line), line


@pytest.mark.parametrize("seed", range(12))
def test_edits_give_what_a_fresh_reading_gives(seed):
    random, text = Random(seed), BAKERY
    source = read(text)
    typed = [*NOISE, "\n", "\n[Term]\nid: B:2\n", "\n[Typedef]\nid: has_part\n", "\nxref: RO:1\n"]
    for _ in range(12):
        before = set(source.axioms)
        start = random.choice((0, *(random.randint(0, len(text)) for _ in range(9))))
        end = min(len(text), start + random.choice((0, 1, 10, 150)))
        new = random.choice((random.choice(typed), f"\n{random.choice(LINES)}\n", ""))
        edit, text = edit_at(text, start, end, new), text[:start] + new + text[end:]
        added, removed = source.apply(edit) if random.random() < 0.8 else source.replace_text(text)
        assert state(source) == state(read(text))
        after = set(source.axioms)
        assert (set(added), set(removed)) == (after - before, before - after)


def test_an_edit_reads_only_the_stanzas_that_it_affects():
    source = read(BAKERY)
    for old, new, ids in [
        ("name: roll", "name: bun", ["B:3"]),
        ("xref: BFO:0000051", "xref: BFO:0000052", ["B:1", "B:2", "B:3", "has_part", "B:9"]),
    ]:
        before, start = set(source.parsed.stanzas), source.text.index(old)
        source.apply(edit_at(source.text, start, start + len(old), new))
        assert [each.id for each in source.parsed.stanzas if each not in before] == ids
