"""The fast path against the grammar, errors and recovery, and the header."""

from random import Random

import pytest

from owl_lsp.syntax.rdf.graph import Blank
from owl_lsp.syntax.source import Header
from owl_lsp.syntax.text import grammars
from owl_lsp.syntax.turtle.fast_path import read_statement
from owl_lsp.syntax.turtle.header import read_header
from owl_lsp.syntax.turtle.scope import Scope
from owl_lsp.syntax.turtle.source import TurtleSource
from tests.support.term_outline import outlines

WORDS = r'''
:a :a :b <c> p.q:1.x é:\,%20 : a a _:b _:b.1 [ ] [] ( ) () ; ; , . 1 -2.5 .5e1 1. true truer "s" ""
'it\'s' """l"o"ng""" @en @en-GB ^^ ^^:t @prefix PREFIX @base base p: <u:> " < - % @ 1:a _:
'''
STATEMENTS = [
    ':a a :b , [ :b ( 1 "s" @en [ ] ) ; ; a :a ; ] ; <c> "s" ^^ :a .',
    "[ :a true ] .",
    "( :a ) :b _:b ; .",
    "@prefix p: <u:> .",
    "PREFIX : <u:>",
    "@base <u:> .",
]


def test_the_fast_path_accepts_just_what_the_grammar_does():
    random, accepted = Random(0), 0
    for _ in range(4000):
        words = random.choice(STATEMENTS).split()
        for _ in range(random.randint(0, 2)):
            at = random.randrange(len(words))
            words[at : at + random.randint(0, 1)] = [random.choice(WORDS.split())]
        text = "".join(word + random.choice(" " * 9 + "\n\xa0x").strip("x") for word in words)
        text = text.rstrip()
        reading = read_statement(text, 0, len(text), Scope("u:"), Blank)
        is_whole = reading.rejected_at is None and reading.end == len(text)
        is_valid = not isinstance(grammars.parse("turtle", "statement", text), grammars.Rejection)
        assert is_whole == is_valid, text
        accepted += is_valid
    assert 1000 < accepted < 3000


ERRORS = [
    (":A :p :B\n", "Expected `,`, `;` or `.` after `:B`.", ":B"),
    (":A :p :B ;\n", None, None),
    (":A rdfs:subClassOf\n", "Expected an object after `rdfs:subClassOf`.", "rdfs:subClassOf"),
    (":A :p :B\n  :q :C .\n", "Expected `,`, `;` or `.`, but found `:q`.", ":q"),
    (":A :p [ :q :B .\n  :r :C ] .\n", "Expected `,`, `;` or `]`, but found `.`.", "."),
    (":A :p ( :B ;\n  :q :C .\n", "Expected an object or `)`, but found `;`.", ";"),
    (':A :p "open ;\n  :q :C .\n', 'This string is not closed: expected `"`', '"open ;'),
    (':A :p """open .\n', 'This string is not closed: expected `"""`', '"""open .'),
    (":A :p <open .\n", "This IRI is not closed", "<open"),
    (":A :p “c” .\n", "Curly quotes", "“c”"),
    (":A :p some words. More .\n", "a string needs quotes", "some"),
    (":A :p http://e/x .\n", "needs angle brackets", "/"),
    (':A :p "C:\\data" .\n', "no valid escape", '"C:\\data"'),
    (":A :p x:B .\n", "The prefix `x:` is not declared.", "x:B"),
    (':A :p "1"^^x:B .\n', "The prefix `x:` is not declared.", "x:B"),
    (":A a :B .\n  :p :C ;\n  :q :D .\n", "must end with `;` and not `.`", ";"),
    ("@prefix x <u:> .\n", "Expected a prefix name and its colon", "x"),
    (":A :p " + "(" * 3000 + "\n", "Expected an object or `)` after `(`.", "("),
]


@pytest.mark.parametrize(("broken", "words", "place"), ERRORS, ids=range(len(ERRORS)))
def test_an_error_costs_one_statement_and_names_its_cause(broken, words, place):
    after = ':Y rdfs:subClassOf :Z ;\n  rdfs:comment """text""" .'
    source = TurtleSource(
        "file:///o", f"@prefix : <u:> .\n:W rdfs:subClassOf :X .\n{broken}{after}"
    )
    (problem,) = source.problems
    start, end = problem.location.span
    assert problem.code == "syntax" and 2 <= start.line < 2 + broken.count("\n")
    assert {"SubClassOf(W X)", "SubClassOf(Y Z)"} <= set(outlines(source))
    if words:
        assert words in problem.message
        assert source.line(start.line)[start.column : end.column] == place


def test_what_is_complete_before_an_error_still_counts():
    source = TurtleSource("file:///o", "<A> rdfs:subClassOf <B> ;\n  rdfs:subClassOf <C> <D> .")
    assert outlines(source) == ["SubClassOf(A B)"]


def test_a_prefix_without_its_dot_is_one_error():
    source = TurtleSource("file:///o", "@prefix : <u:>\n:A rdfs:subClassOf :B .")
    assert (len(source.problems), outlines(source)) == (1, ["SubClassOf(A B)"])


def test_a_prefix_holds_until_it_is_declared_anew():
    source = TurtleSource("u", "PREFIX : <u:1> :A a :B . PREFIX : <u:2> :A a :B .")
    assert outlines(source) == ["ClassAssertion(1B 1A)", "ClassAssertion(2B 2A)"]


FILLER = "".join(f"<C{n}> a owl:Class .\n" for n in range(300))
HEADERS = [
    (FILLER + "<o> a owl:Ontology .", "u:o", None),
    ("<p> rdfs:domain owl:Ontology .\n<o> a owl:Ontology .", "u:o", None),
    ("<A> <p> 'see #3' . <o> a owl:Ontology ; owl:versionIRI <v> .\n" + FILLER, "u:o", "u:v"),
    ("<o> a owl:Ontology ; <p> 1 .\n" + FILLER + "<o> owl:versionIRI <v> .", "u:o", "u:v"),
    ("<i> a owl:Ontology .\n" + FILLER + "<o> a owl:Ontology ; owl:imports <i> .", "u:o", None),
    (f'<A> <p> """\n<x> a owl:Ontology ; owl:versionIRI <y> .\n{FILLER}""" .', None, None),
    ("<A> <p> ; .\n<o> a owl:Ontology ;\n  <p> .", "u:o", None),
]


@pytest.mark.parametrize(("text", "ontology", "version"), HEADERS, ids=range(len(HEADERS)))
@pytest.mark.parametrize("length", [5, 1000])
def test_the_header_is_the_one_that_a_whole_reading_finds(text, ontology, version, length):
    source = TurtleSource("file:///o", text, "u:")
    chunks = (text[at : at + length] for at in range(0, len(text), length))
    assert read_header(chunks, "u:") == Header(ontology, version)
    assert (source.ontology_iri, source.version_iri) == (ontology, version)


def test_the_rest_is_not_read_once_the_header_is_whole():
    chunks = iter(["<o> a owl:Ontology ; owl:versionIRI <v> .\n" + FILLER, FILLER])
    assert read_header(chunks, "u:") == Header("u:o", "u:v")
    assert list(chunks) == [FILLER]
