"""What `Source` and `EditableSource` promise, for every format."""

from itertools import pairwise
from random import Random

import pytest

from owl_lsp.model.axioms import Change, Declaration, LogicalAxiom, SubClassOf
from owl_lsp.model.expressions import Class, ObjectSomeValuesFrom, signature
from owl_lsp.model.terms import subterms
from owl_lsp.syntax.formats import MAPPING_FORMATS, detect
from owl_lsp.syntax.lines import LineIndex, apply_edits
from owl_lsp.syntax.readers import READERS, read_source
from owl_lsp.syntax.source import Header, TextEdit
from tests.syntax.sources.samples import (
    ANIMAL,
    AXIOMS,
    COMMENT,
    EATS,
    FISH,
    LABELS,
    MAMMAL,
    OBO,
    ONTOLOGY_IRI,
    SEA_LION,
    all_samples,
)

SAMPLES = all_samples()
ONTOLOGIES = [each for each in SAMPLES if detect(each.text, each.name) not in MAPPING_FORMATS]
NEWCOMER = Class(OBO + "ZOO_0077")


def each_of(samples):
    return pytest.mark.parametrize("sample", samples, ids=lambda sample: sample.name)


class Context:
    def kinds(self, iri):
        return [type(entity) for entity in (*LABELS, NEWCOMER) if entity.iri == iri]

    def kinds_by_use(self, iri):
        return []

    def iri_of_label(self, label):
        return None

    def label(self, iri):
        return next((label for entity, label in LABELS.items() if entity.iri == iri), None)


def read(sample, text=None):
    text = sample.text if text is None else text
    source = read_source(f"file:///zoo/{sample.name}", text, detect(sample.text, sample.name))
    source.set_context(Context())
    return source


def logical(source):
    return {axiom for axiom in source.axioms if isinstance(axiom, LogicalAxiom)}


def state(source):
    return {
        "text": source.text,
        "header": (source.ontology_iri, dict(source.prefixes), list(source.imports)),
        "problems": list(source.problems),
        "occurrences": {axiom: source.occurrences_of(axiom) for axiom in source.axioms},
        "names": list(source.names()),
        "outline": list(source.outline()),
    }


def changed_text(source, changes):
    edits = [edit for each in source.edits_for(changes) for edit in each.edits]
    return apply_edits(source.text, edits)


@each_of(SAMPLES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_each_axiom_has_a_span_of_its_own(sample, line_end):
    source = read(sample, sample.text.replace("\n", line_end))
    assert (logical(source), list(source.problems)) == (set(sample.axioms), [])
    spans = sorted(each.span for axiom in sample.axioms for each in source.occurrences_of(axiom))
    assert len(spans) == len(sample.axioms)
    assert all(a.start < a.end <= b.start for a, b in pairwise(spans))
    lines = sample.text.split("\n")
    assert [source.line(number) for number in range(len(lines) + 1)] == [*lines, ""]


@each_of(ONTOLOGIES)
@pytest.mark.parametrize("length", [1, 7, 10_000])
def test_the_header_is_found_wherever_the_chunks_are_cut(sample, length):
    chunks = (sample.text[at : at + length] for at in range(0, len(sample.text), length))
    source = read(sample)
    assert READERS[source.format].read_header(chunks, source.uri) == Header(ONTOLOGY_IRI)
    assert source.ontology_iri == ONTOLOGY_IRI


@each_of(SAMPLES)
def test_names_mentions_and_definitions_agree(sample):
    source = read(sample)
    names = list(source.names())
    assert [name.span for name in names] == sorted(name.span for name in names)
    for name in names:
        start, end = name.span
        assert source.line(start.line)[start.column : end.column] == name.written
        assert source.name_at(start._replace(column=start.column + 1)) == name
    for entity in {entity for axiom in sample.axioms for entity in signature(axiom)}:
        spans = [name.span for name in names if name.iri == entity.iri]
        assert sorted(source.mentions(entity.iri)) == spans
        assert source.name_at(source.definition(entity).end).iri == entity.iri
    assert source.definition(NEWCOMER) is None


@each_of(SAMPLES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_removal_takes_nothing_else(sample, line_end):
    source = read(sample, sample.text.replace("\n", line_end))
    for removed in (*([axiom] for axiom in sample.axioms), sample.axioms):
        changes = [Change(axiom, ()) for axiom in removed]
        assert all(map(source.can_write, changes))
        text = changed_text(source, changes)
        after = read(sample, text)
        assert (set(after.axioms), list(after.problems)) == (set(source.axioms) - set(removed), [])
        assert COMMENT in text and text.count("\n") == text.count(line_end)


@each_of(ONTOLOGIES)
def test_a_replacement_gives_the_new_axioms(sample):
    source = read(sample)
    for change in (
        Change(AXIOMS[0], (SubClassOf(SEA_LION, ANIMAL),)),
        Change(AXIOMS[2], (SubClassOf(SEA_LION, ObjectSomeValuesFrom(EATS, ANIMAL)),)),
    ):
        assert source.can_write(change)
        after = read(sample, changed_text(source, [change]))
        assert set(after.axioms) == set(source.axioms) - {change.old} | set(change.new)
        assert not after.problems and COMMENT in after.text


@each_of(SAMPLES)
def test_a_change_is_either_refused_or_written_as_it_is(sample):
    source = read(sample)
    nested = ObjectSomeValuesFrom(EATS, ObjectSomeValuesFrom(EATS, FISH))
    for new in (SubClassOf(SEA_LION, nested), SubClassOf(nested, MAMMAL), SubClassOf(FISH, ANIMAL)):
        change = Change(AXIOMS[0], (new,))
        if source.can_write(change):
            after = read(sample, changed_text(source, [change]))
            assert logical(after) == logical(source) - {change.old} | {new}


@each_of(SAMPLES)
def test_a_rename_leaves_no_trace_of_the_old_name(sample):
    source = read(sample)
    after = read(sample, apply_edits(source.text, source.rename_edits(MAMMAL.iri, NEWCOMER.iri)))
    assert SubClassOf(SEA_LION, NEWCOMER) in after.axioms and not after.problems
    assert len(after.axioms) == len(source.axioms)
    parts = (part for axiom in after.axioms for part in subterms(axiom))
    assert all(MAMMAL.iri not in part.fields for part in parts)


@each_of(ONTOLOGIES)
def test_a_declaration_is_either_refused_or_added(sample):
    source = read(sample)
    if (edits := source.addition_edits(Declaration(NEWCOMER))) is not None:
        after = read(sample, apply_edits(source.text, edits))
        assert Declaration(NEWCOMER) in after.axioms and set(source.axioms) < set(after.axioms)
        assert logical(after) == logical(source) and not after.problems


@each_of([each for each in SAMPLES if each.damage])
def test_an_error_costs_one_statement(sample):
    source = read(sample, sample.text.replace(*sample.damage))
    assert [problem.code for problem in source.problems] == ["syntax"]
    assert AXIOMS[0] not in source.axioms and AXIOMS[1] in source.axioms


@each_of(SAMPLES)
def test_edits_give_what_a_fresh_reading_gives(sample):
    random = Random(sample.name)
    for _ in range(8):
        source = read(sample)
        axioms = set(source.axioms)
        for _ in range(4):
            text = source.text
            start, copied = (random.randrange(len(text) // 4, len(text)) for _ in range(2))
            end = min(len(text), start + random.choice((0, 1, 30)))
            typed = random.choice(("", '"', "\n", "<", ".", text[copied : copied + 40]))
            added, removed = source.apply(TextEdit(LineIndex(text).span(start, end), typed))
            assert axioms >= set(removed) and axioms.isdisjoint(added)
            axioms = axioms - set(removed) | set(added)
            assert axioms == set(source.axioms)
            assert state(source) == state(read(sample, text[:start] + typed + text[end:]))
        source.replace_text(sample.text)
        assert state(source) == state(read(sample))
