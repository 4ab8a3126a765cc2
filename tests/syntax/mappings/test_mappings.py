import csv
import io
import random

import pytest

from owl_lsp.model import axioms as ax
from owl_lsp.model.expressions import Class, DataProperty, NamedIndividual, ObjectProperty
from owl_lsp.syntax.lines import apply_edits
from owl_lsp.syntax.mappings.alignment import Alignment
from owl_lsp.syntax.mappings.sssom import SssomTable
from owl_lsp.syntax.source import Position, Span, TextEdit

A, B = "http://example.org/a#", "http://example.org/b#"
KINDS = {"C": Class, "o": ObjectProperty, "d": DataProperty, "i": NamedIndividual}
COW, CATTLE, CALF = Class(A + "Cow"), Class(B + "Cattle"), Class(B + "Calf")
SAME = ax.EquivalentClasses((COW, CATTLE))
OWNS, OF = ObjectProperty(A + "owns"), ObjectProperty(B + "of")
HEADER = f'# curie_map:\n#   a: {A}\n#   b: "{B}"\n# comment: one, two; three\n'
COLUMNS = (
    "subject_id|subject_label|predicate_id|object_id|object_label|confidence|predicate_modifier"
)


class Context:
    """The first letter of a local name tells its kind."""

    def kinds(self, iri):
        kind = KINDS.get(iri.rpartition("#")[2][:1])
        return [kind] if kind else []

    def iri_of_label(self, label):
        return None


def read(reader, text):
    source = reader("file:///m", text)
    source.set_context(Context())
    return source


def table(*rows):
    return HEADER + "".join(row.replace("|", "\t") + "\n" for row in (COLUMNS, *rows))


def cell(first, relation, second, measure="0.5"):
    return f"""  <map>
    <Cell>
      <entity1 rdf:resource="{A}{first}"/><entity2 rdf:resource="{B}{second}"/>
      <measure>{measure}</measure><relation>{relation}</relation>
    </Cell>
  </map>
"""


def alignment(*cells, mark="#"):
    return f"""<rdf:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment{mark}"
 xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><Alignment>
{"".join(cells)}</Alignment></rdf:RDF>"""


def changed(source, old, *new):
    place_edits = source.edits_for([ax.Change(old, new)])
    return apply_edits(source.text, [edit for each in place_edits for edit in each.edits])


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("a:Cow||owl:equivalentClass|b:Cattle", [SAME]),
        ("a:Cow||rdfs:subClassOf|b:Cattle", [ax.SubClassOf(COW, CATTLE)]),
        ("a:owns||owl:equivalentProperty|b:of", [ax.EquivalentObjectProperties((OWNS, OF))]),
        ("a:owns||rdfs:subPropertyOf|b:of", [ax.SubObjectPropertyOf(OWNS, OF)]),
        (f"{A}Cow||skos:exactMatch|<{B}Cattle>", [SAME]),
        ("a:Cow||skos:broadMatch|b:Cattle", [ax.SubClassOf(COW, CATTLE)]),
        ("a:Cow||skos:narrowMatch|b:Cattle", [ax.SubClassOf(CATTLE, COW)]),
        ('"a:Cow"|"a ""big""|one\nindeed"|skos:exactMatch| b:Cattle ', [SAME]),
        ("a:Cow||skos:closeMatch|b:Cattle", []),
        ("a:Cow||skos:exactMatch|b:Cattle|||Not", []),
        ("a:Cow||skos:exactMatch|sssom:NoTermFound", []),
    ],
)
def test_what_a_row_means(row, expected):
    source = read(SssomTable, table(row))
    assert (list(source.axioms), source.problems) == (expected, [])


@pytest.mark.parametrize(
    ("given", "value"), [("", 1), ("0.25", 0.25), ("0,25", 0.25), ("25%", 0.25)]
)
def test_confidence(given, value):
    source = read(SssomTable, table(f"a:Cow||skos:exactMatch|b:Cattle||{given}"))
    assert source.confidence(SAME) == value


@pytest.mark.parametrize(
    ("row", "code", "message"),
    [
        ("c:Cow||skos:exactMatch|b:Calf", "syntax", "prefix `c`"),
        ("a:Cow skos:exactMatch b:Calf", "syntax", "separated by tabs"),
        ('a:Cow||skos:exactMatch|"b:Calf', "syntax", "Expected a name"),
        ("a:Cow||skos:exactMatch|b:Calf||1.5", "syntax", "from 0 to 1"),
        ("a:Cow||skos:exactMatch|b:Calf|||Maybe", "syntax", "`Not`"),
        ("a:Cow||skos:exactMatch|b:Calf||||more", "syntax", "8 cells"),
        ("a:Cow||owl:equivalentclass|b:Calf", "unsupported-axiom", "mean `owl:equivalentClass`"),
        ("a:owns||skos:exactMatch|b:date", "unsupported-axiom", "is an object property, but"),
        ("a:owns||rdfs:subClassOf|b:of", "unsupported-axiom", "does not apply"),
        ("a:Cow||skos:exactMatch|b:Yak", "unsupported-axiom", "in none of the ontologies"),
    ],
)
def test_a_bad_row_costs_only_itself(row, code, message):
    source = read(SssomTable, table(row, 'a:Cow|"cow"|skos:exactMatch|b:Cattle'))
    [problem] = source.problems
    assert (problem.code, problem.location.span.start.line) == (code, 5)
    assert message in problem.message
    assert list(source.axioms) == [SAME]


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        (HEADER, "", 1, "no curie_map"),
        ('b: "', 'b: ["', 2, "not valid YAML"),
        ("\tobject_id", "\tobject", 4, "object_id is missing"),
    ],
)
def test_a_fault_of_the_whole_table_is_told_once(old, new, line, message):
    text = table(*["a:Cow||skos:exactMatch|b:Cattle"] * 3).replace(old, new)
    [problem] = read(SssomTable, text).problems
    assert problem.location.span.start.line == line and message in problem.message


@pytest.mark.parametrize("delimiter", "\t,;")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_a_table_saved_from_a_spreadsheet(delimiter, quoting):
    lines = ["Farm mappings", "", *table("", "a:Cow||skos:exactMatch|b:Cattle||0,5").splitlines()]
    saved = io.StringIO()
    rows = [(line.split("\t") + [""] * 9)[:9] for line in lines]
    csv.writer(saved, delimiter=delimiter, quoting=quoting).writerows(rows)
    source = read(SssomTable, saved.getvalue())
    assert (source.confidence(SAME), source.problems) == (0.5, [])


def test_two_stray_quotes_swallow_no_row():
    rows = 'a:Cow|"big|skos:exactMatch|b:Cattle', 'a:Cow||skos:narrowMatch|b:Calf|30"'
    assert list(read(SssomTable, table(*rows)).axioms) == [SAME, ax.SubClassOf(CALF, COW)]


def test_an_empty_export_is_not_taken_for_a_table_without_rows():
    assert "names the columns" in read(SssomTable, "").problems[0].message
    assert read(SssomTable, table()).problems == []


def test_a_predicate_can_tell_the_kind_of_an_unknown_entity():
    source = read(SssomTable, table("a:Cow||rdfs:subClassOf|b:Ke\u0301fir"))
    assert list(source.axioms) == [ax.SubClassOf(COW, Class(B + "Ke\u0301fir"))]
    [problem] = source.problems
    assert problem.code == "undeclared-entity" and "accents are separate" in problem.message


def test_removal_takes_every_row_that_states_the_axiom_and_nothing_else():
    other = 'a:Cow| "odd" |skos:narrowMatch|b:Calf'
    rows = 'a:Cow|"two\nlines"|skos:exactMatch|b:Cattle', other, "b:Cattle||skos:exactMatch|a:Cow"
    source = read(SssomTable, table(*rows).replace("\n", "\r\n"))
    assert changed(source, SAME) == table(other).replace("\n", "\r\n")


@pytest.mark.parametrize(
    ("predicate", "weaker", "expected"),
    [
        ('"skos:exactMatch"', (COW, CATTLE), 'a:Cow|cow|"skos:broadMatch"|b:Cattle|herd|.5'),
        ("skos:exactMatch", (CATTLE, COW), "a:Cow|cow|skos:narrowMatch|b:Cattle|herd|.5"),
        ("owl:equivalentClass", (COW, CATTLE), "a:Cow|cow|rdfs:subClassOf|b:Cattle|herd|.5"),
        ("owl:equivalentClass", (CATTLE, COW), "b:Cattle|herd|rdfs:subClassOf|a:Cow|cow|.5"),
    ],
)
def test_a_row_is_weakened_in_its_own_vocabulary(predicate, weaker, expected):
    source = read(SssomTable, table(f"a:Cow|cow|{predicate}|b:Cattle|herd|.5"))
    text = changed(source, SAME, ax.SubClassOf(*weaker))
    assert text == table(expected)
    assert source.replace_text(text) == ([ax.SubClassOf(*weaker)], [SAME])


@pytest.mark.parametrize("mark", ["", "#"])
def test_what_cells_mean(mark):
    cells = [cell("Cow", relation, "Cattle") for relation in ("=", "&lt;", " > ", "%")]
    source = read(Alignment, alignment(*cells, cell("ida", "=", "ida"), mark=mark))
    assert list(source.axioms) == [
        SAME,
        ax.SubClassOf(COW, CATTLE),
        ax.SubClassOf(CATTLE, COW),
        ax.DisjointClasses((COW, CATTLE)),
        ax.SameIndividual((NamedIndividual(A + "ida"), NamedIndividual(B + "ida"))),
    ]
    assert source.confidence(SAME) == 0.5
    assert source.occurrences_of(SAME)[0].span == ((3, 4), (6, 11))


@pytest.mark.parametrize(
    ("bad", "code", "message"),
    [
        (cell("Cow", "<", "Calf"), "syntax", "Write < as &lt;"),
        (cell("Cow", "=", "Calf").replace("</Cell>", ""), "syntax", "not closed"),
        (cell("Cow", "=", "Calf", "high"), "syntax", "Expected a number"),
        (cell("Cow", "=", "Calf").replace("entity2", "entity"), "syntax", "<entity2>"),
        (cell("Cow", "?", "Calf"), "unsupported-axiom", "none of = < > %"),
        (cell("Cow", "=", "of"), "unsupported-axiom", "is a class, but"),
    ],
    ids=range(6),
)
def test_a_bad_cell_costs_only_itself(bad, code, message):
    source = read(Alignment, alignment(bad, cell("Cow", "=", "Cattle")))
    [problem] = source.problems
    assert problem.code == code and message in problem.message
    assert list(source.axioms) == [SAME]
    assert changed(source, SAME) == alignment(bad)


@pytest.mark.parametrize(
    "relation", ["<relation> = </relation>", "<relation/>", "<relation></relation>", ""]
)
@pytest.mark.parametrize("weaker", [ax.SubClassOf(COW, CATTLE), ax.SubClassOf(CATTLE, COW)])
def test_a_cell_is_weakened(relation, weaker):
    text = alignment(cell("Cow", "=", "Cattle")).replace("<relation>=</relation>", relation)
    source = read(Alignment, text)
    assert source.replace_text(changed(source, SAME, weaker)) == ([weaker], [SAME])


def test_no_other_change_can_be_written():
    source = read(Alignment, alignment(cell("Cow", "=", "Cattle")))
    with pytest.raises(ValueError, match="removed, or weakened"):
        changed(source, SAME, ax.SubClassOf(COW, CALF))


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (SssomTable, table('a:Cow|"a cow"|skos:exactMatch|b:Cattle||0.5')),
        (Alignment, alignment(cell("Cow", "=", "Cattle"))),
    ],
    ids=["table", "alignment"],
)
def test_typing_a_file_from_nothing_keeps_the_changes_true(reader, text):
    source, followed = read(reader, ""), set()
    for length in range(len(text) + 1):
        added, removed = source.replace_text(text[:length])
        followed = followed.difference(removed).union(added)
        assert followed == set(source.axioms)
    assert (followed, source.problems) == ({SAME}, [])


def state_of(source):
    places = {
        axiom: (source.occurrences_of(axiom), source.confidence(axiom)) for axiom in source.axioms
    }
    problems = {each for each in source.problems if "No ontology" not in each.message}
    return source.text, places, problems, len(source.problems), list(source.mentions(COW.iri))


@pytest.mark.parametrize("seed", range(40))
def test_editing_a_table_gives_what_reading_it_afresh_does(seed):
    rng = random.Random(seed)
    rows = [
        "a:Cow||skos:exactMatch|b:Cattle||0.5",
        'a:Cow|"a cow"|skos:broadMatch|b:Calf',
        "a:Cow||skos:closeMatch|b:Calf",
        "a:owns||owl:equivalentClass|b:unknown",
    ]
    pieces = [*(row.replace("|", "\t") + "\n" for row in rows), "", "\t", "\r", "\n", "#", "s"]
    source = read(SssomTable, table(*rng.choices(rows, k=8)))
    followed = set(source.axioms)
    for _ in range(30):
        start = Position(rng.randint(5, 15), rng.choice([0, 0, 3, 30, 99]))
        end = rng.choice([start, start, Position(start.line + 1, rng.choice([0, 0, 7]))])
        edit = TextEdit(Span(start, end), '"' if rng.random() < 0.03 else rng.choice(pieces))
        fresh = read(SssomTable, apply_edits(source.text, [edit]))
        added, removed = source.apply(edit)
        assert followed.isdisjoint(added) and followed.issuperset(removed)
        followed = followed.difference(removed).union(added)
        assert followed == set(fresh.axioms)
        assert state_of(source) == state_of(fresh)


def test_an_edit_reads_no_distant_row(monkeypatch):
    source = read(SssomTable, table(*["a:Cow||skos:exactMatch|b:Cattle"] * 50))
    seen = []
    monkeypatch.setattr(source, "_read_row", seen.append)
    source.apply(TextEdit(Span(Position(20, 3), Position(20, 3)), "x"))
    assert [row.cells[0] for row in seen] == ["a:Cxow"]


@pytest.mark.parametrize("column", ["confidence", "predicate_modifier"])
def test_a_misspelt_column_is_not_passed_over(column):
    text = table("a:Cow||skos:exactMatch|b:Cattle||0.1|Not").replace(column, column[:-1])
    source = read(SssomTable, text)
    assert not source.axioms and f"meant to be {column}" in source.problems[0].message


def test_a_missing_ontology_is_told_once():
    source = read(Alignment, alignment(cell("Cow", "=", "x"), cell("Calf", "=", "y")))
    [problem] = source.problems
    assert "on one side" in problem.message


@pytest.mark.parametrize("line_end", ["\n", " "])
@pytest.mark.parametrize(
    ("bad", "count"),
    [
        (cell("Cow", "<", "Calf"), 30),
        (cell("Cow", "=", "Calf").replace("</map>", ""), 30),
        (cell("Cow", "&less;", "Calf"), 3),
    ],
    ids=range(3),
)
def test_broken_cells_take_no_good_one_along(bad, count, line_end):
    text = alignment("<!-- <map> -->", bad, cell("Cow", "=", "Cattle"), *[bad] * (count - 1))
    source = read(Alignment, text.replace("\n", line_end))
    assert list(source.axioms) == [SAME]
    assert len(set(source.problems)) == count
