import json
import os
from random import Random

import pytest

from owl_lsp.model.axioms import Change
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.user_cache import user_cache
from owl_lsp.workspace import files
from owl_lsp.workspace.parse_cache import store
from owl_lsp.workspace.parse_cache.encoding import decode, encode
from owl_lsp.workspace.parse_cache.source import CachedSource
from owl_lsp.workspace.workspace import Workspace
from tests.support.term_outline import outline
from tests.syntax.random_axioms import RandomAxioms
from tests.syntax.sources.samples import AXIOMS, MAMMAL, ONTOLOGY_IRI
from tests.syntax.sources.test_sources import ONTOLOGIES, each_of, state

TURTLE = f"<{ONTOLOGY_IRI}> a owl:Ontology . <urn:i> <urn:p> 1 . <urn:A> rdfs:subclassOf <urn:B> ."


@pytest.fixture(autouse=True)
def every_size_is_cached(monkeypatch):
    monkeypatch.setattr(files, "_FEWEST_CACHED", 0)


def imported(folder, name, text=None, axioms=""):
    """The source of an import in a new run."""
    if text is not None:
        (folder / name).write_text(text, encoding="utf-8")
    (folder / "main.ofn").write_text(f"Ontology(<urn:main> Import(<{ONTOLOGY_IRI}>) {axioms})")
    project = Workspace(caches_imports=True).project((folder / "main.ofn").as_uri())
    return project.sources[(folder / name).as_uri()]


def entries():
    return sorted((user_cache() / "axioms").iterdir())


def test_axioms_of_every_kind_come_back_in_order():
    made = RandomAxioms(Random(0), "file:///scope")
    axioms = [made.any() for _ in range(300)]
    assert decode(json.loads(json.dumps(encode(axioms)))) == axioms
    assert decode(encode([])) == []


@each_of(ONTOLOGIES)
def test_a_second_run_does_not_parse_and_answers_the_same(tmp_path, sample):
    first, second = imported(tmp_path, sample.name, sample.text), imported(tmp_path, sample.name)
    assert (list(second.axioms), second.problems) == (list(first.axioms), list(first.problems))
    assert isinstance(second, CachedSource) and "parsed_source" not in vars(second)
    assert (state(second), second.definition(MAMMAL)) == (state(first), first.definition(MAMMAL))
    edits = [edit for each in second.edits_for([Change(AXIOMS[0])]) for edit in each.edits]
    assert second.replace_text(apply_edits(second.text, edits)).removed == [AXIOMS[0]]
    assert AXIOMS[0] not in second.axioms and len(entries()) == 1


def test_another_text_of_the_same_size_and_time_is_read(tmp_path):
    imported(tmp_path, "o.ttl", TURTLE)
    before = (tmp_path / "o.ttl").stat()
    (tmp_path / "o.ttl").write_text(TURTLE.replace(" 1 ", " 2 "))
    os.utime(tmp_path / "o.ttl", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert list(map(outline, imported(tmp_path, "o.ttl").axioms)) == [
        "AnnotationAssertion(p i '2'integer)"
    ]


def test_another_version_of_the_parsers_reads_again(tmp_path, monkeypatch):
    imported(tmp_path, "o.ttl", TURTLE)
    monkeypatch.setattr(store, "_version_of_code", lambda: ["next"])
    assert not isinstance(imported(tmp_path, "o.ttl"), CachedSource)


def test_a_declaration_in_the_edited_file_changes_what_an_import_means(tmp_path):
    problems = imported(tmp_path, "o.ttl", TURTLE).problems
    for is_current in (False, True):
        source = imported(tmp_path, "o.ttl", axioms="Declaration(DataProperty(<urn:p>))")
        assert list(map(outline, source.axioms)) == ["DataPropertyAssertion(p i '1'integer)"]
        assert source.is_current is is_current and source.problems == problems != []


def test_a_damaged_or_foreign_entry_is_passed_over(tmp_path):
    axioms = list(imported(tmp_path, "o.ttl", TURTLE).axioms)
    (entry,) = entries()
    whole = entry.read_bytes()
    foreign = [b"[]", b'{"answers": 1}', whole[129:].replace(b"Literal", b"os.system")]
    signed = [whole[:64] + store._digest(data) + b"\n" + data for data in foreign]
    for data in (b"", whole[:-9], whole.replace(b'"1"', b'"7"'), b"\x80\x04cos\nsystem", *signed):
        entry.write_bytes(data)
        source = imported(tmp_path, "o.ttl")
        assert not isinstance(source, CachedSource) and list(source.axioms) == axioms
        assert entry.read_bytes() == whole


def test_a_cache_that_cannot_be_written_is_no_error(tmp_path, monkeypatch):
    (tmp_path / "file").write_text("")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    assert len(imported(tmp_path, "o.ttl", TURTLE).axioms) == 1


def test_the_entries_that_were_used_longest_ago_go_first(tmp_path, monkeypatch):
    for number in range(4):
        (folder := tmp_path / str(number)).mkdir()
        before = set(entries()) if number else set()
        imported(folder, "o.ttl", TURTLE)
        (entry,) = set(entries()) - before
        os.utime(entry, (number, number))
        monkeypatch.setattr(store, "MOST_BYTES", entry.stat().st_size * 5 // 2)
    assert sorted(each.stat().st_mtime for each in entries()) == [2, 3]
