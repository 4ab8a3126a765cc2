"""Recovery from errors, and edits that read only a few blocks again."""

from random import Random

import pytest

from owl_lsp.model.axioms import SubClassOf
from owl_lsp.model.vocabulary import OWL, RDF, RDFS, local_name
from owl_lsp.syntax.lines import LineIndex
from owl_lsp.syntax.source import Header, TextEdit
from owl_lsp.syntax.xml.rdf.reader import TripleReader
from owl_lsp.syntax.xml.rdf.source import RdfXmlSource, read_header
from tests.syntax.sources import samples_xml
from tests.syntax.sources.test_sources import read, state

URI = "file:///chain.owl"
HEAD = f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:rdfs="{RDFS}" xmlns:owl="{OWL}" xml:base="http://x/">\n'


def chain(length):
    nodes = (
        f'  <owl:Class rdf:about="C{number}">\n'
        f'    <rdfs:subClassOf rdf:resource="C{number + 1}"/>\n'
        "  </owl:Class>\n"
        for number in range(length)
    )
    return f"{HEAD}{''.join(nodes)}</rdf:RDF>\n"


def subclasses(source):
    return sorted(local_name(a.sub.iri) for a in source.axioms if isinstance(a, SubClassOf))


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('"C2"/>', '"C2">', 6, "<subClassOf> is not closed"),
        ('"C2"/>\n  </owl:Class>', '"C2"/>', 5, "<Class> is not closed"),
        ('"C2"/>', '"C2/>', 7, "quotation unfinished"),
        ('"C2"/>', '"C2&more"/>', 6, "&amp;"),
        ('resource="C2"', 'about="C2"', 6, "takes rdf:resource and not rdf:about"),
        ('<rdfs:subClassOf rdf:resource="C2"', '<rfds:subClassOf rdf:resource="C2"', 6, "prefix"),
        ('"C2"/>', '"&lost;"/>', 6, "undefined entity"),
    ],
)
def test_an_error_costs_only_its_node(old, new, line, cause):
    source = RdfXmlSource(URI, chain(3).replace(old, new, 1))
    (problem,) = source.problems
    assert (problem.code, problem.location.span.start.line + 1) == ("syntax", line)
    assert cause in problem.message
    assert subclasses(source) == ["C0", "C2"]


def test_reading_never_goes_on_inside_a_comment():
    text = (
        chain(4)
        .replace('"C1"/>', '"C1">')
        .replace('  <owl:Class rdf:about="C1"', '<!--\n  <owl:Class rdf:about="C1"')
    )
    text = text.replace('  <owl:Class rdf:about="C3"', '-->\n  <owl:Class rdf:about="C3"')
    assert subclasses(RdfXmlSource(URI, text)) == ["C3"]


def test_a_file_that_is_cut_short_keeps_what_it_has():
    source = RdfXmlSource(URI, chain(2).removesuffix("</rdf:RDF>\n"))
    assert [each.message for each in source.problems] == [
        "<RDF> is not closed: the file may be cut short"
    ]
    assert subclasses(source) == ["C0", "C1"]


def test_the_errors_of_one_file_are_limited():
    source = RdfXmlSource(URI, chain(300).replace("  </owl:Class>\n", ""))
    assert len(source.problems) == 100
    assert "the rest of the file is not read" in source.problems[-1].message


def test_an_edit_reads_only_the_nodes_near_it(monkeypatch):
    source, nodes = RdfXmlSource(URI, chain(2_000)), []
    original = TripleReader.read
    monkeypatch.setattr(TripleReader, "read", lambda *given: nodes.append(original(*given)))
    start = source.text.index('"C1000"/>')
    added, removed = source.apply(TextEdit(LineIndex(source.text).span(start + 1, start + 6), "C7"))
    assert [local_name(each.sup.iri) for each in (*added, *removed)] == ["C7", "C1000"]
    assert len(nodes) < 100


@pytest.mark.parametrize("sample", samples_xml.SAMPLES, ids=lambda sample: sample.name)
def test_edits_across_small_blocks_give_what_a_fresh_reading_gives(sample, monkeypatch):
    monkeypatch.setattr("owl_lsp.syntax.xml.blocks.BLOCK_SIZE", 40)
    random = Random(3)
    for _ in range(60):
        source, undo = read(sample), []
        axioms = set(source.axioms)
        for _ in range(4):
            text, lines = source.text, source.text.splitlines(keepends=True)
            start = random.randrange(len(text))
            end = min(len(text), start + random.choice((0, 0, 1, 60)))
            typed = random.choice(("", "<!--", "-->", "é", "\r", "</", random.choice(lines)))
            if undo and random.random() < 0.4:
                start, end, typed = undo.pop()
            else:
                undo.append((start, start + len(typed), text[start:end]))
            added, removed = source.apply(TextEdit(LineIndex(text).span(start, end), typed))
            assert axioms >= set(removed) and axioms.isdisjoint(added)
            axioms = axioms - set(removed) | set(added)
            assert axioms == set(source.axioms)
            if source.axioms:
                assert state(source) == state(read(sample, source.text))


def test_the_header_is_found_however_late_and_never_in_a_comment():
    ontology = '<owl:Ontology rdf:about="{}"><owl:versionIRI rdf:resource="v2"/></owl:Ontology>\n'
    text = chain(900).replace("</rdf:RDF>", ontology.format("late") + "</rdf:RDF>")
    text = text.replace(HEAD, f"{HEAD}<!--\n{ontology.format('hidden')}{' ' * 9_000}-->\n")
    chunks = (text[at : at + 8_000] for at in range(0, len(text), 8_000))
    assert read_header(chunks, URI) == Header("http://x/late", "http://x/v2")
