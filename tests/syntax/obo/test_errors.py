import pytest

from tests.syntax.obo.bakery import axioms, logical, read, text_at

REST = "SubClassOf(:1 :9) SubClassOf(:2 :9)"


def with_line(line):
    return read(f"[Term]\nid: B:1\nis_a: B:9\n{line}\n\n[Term]\nid: B:2\nis_a: B:9\n")


@pytest.mark.parametrize(
    ("line", "marked", "cause"),
    [
        ("is_a:", "is_a:", "Expected an id after `is_a:`"),
        ("is_a: B:3 bread", "bread", "a label after it begins with `!`"),
        ("is_a B:3", "is_a B:3", "Expected a tag and a colon"),
        ("# note", "# note", "A comment begins with `!`"),
        ("relationship: r ! rye", "r", "Expected an id after `r`"),
        ('def: "open [X:1]', '"open [X:1]', "not closed"),
        ('def: "a "b" c" []', "b", 'is written `\\"`'),
        ("def: plain", "plain", "a text in double quotes"),
        ('def: "a" [X:1', "[X:1", "`]`"),
        ("comment: a {b} c", "}", "is written `\\{`"),
        ("is_obsolete: yes", "yes", "`true` or `false`"),
        ('relationship: r B:3 {cardinality="two"}', 'cardinality="two"', "whole number"),
        ('is_a: B:3 {gci_relation="r"}', 'gci_relation="r"', "go together"),
        ("id: B:3\nis_a: B:4", "id: B:3", "Is `[Term]` missing"),
        ("[Trem]\nid: B:3\nis_a: B:4", "[Trem]", "Expected `[Term]`"),
        ("[Term]\nis_a: B:4", "[Term]", "no `id:` line"),
        (
            "intersection_of: B:3\nintersection_of: B:4\nintersection_of r",
            "intersection_of r",
            "tag",
        ),
    ],
)
def test_an_error_has_its_place_and_cause_and_costs_nothing_else(line, marked, cause):
    source = with_line(line)
    [(code, message, (_, span))] = source.problems
    assert (code, text_at(source, span)) == ("syntax", marked) and cause in message
    assert logical(source) == set(axioms(REST))


@pytest.mark.parametrize(
    ("line", "cause"), [("is-a: B:3", "Did you mean `is_a:`"), ("range: B:3", "[Typedef]")]
)
def test_a_tag_that_only_looks_logical_gets_a_warning(line, cause):
    [(code, message, _)] = with_line(line).problems
    assert code == "unsupported-axiom" and cause in message


@pytest.mark.parametrize(
    "line",
    [
        "  is_a:B:9\t! indented",
        'synonym: "old style"',
        'exact_synonym: "older" [X:1, ]',
        'def: "x" [X:1 "one" {a="b"}, with space:2,3]  {c=d,}',
        "xref: Wikipedia:Rye_(grain,_food)",
        "comment:",
        "local_tag: anything",
        "! only a remark",
    ],
)
def test_what_people_and_old_tools_write_is_read(line):
    source = with_line(line)
    assert (source.problems, logical(source)) == ([], set(axioms(REST)))


def test_an_error_in_owl_axioms_is_placed_despite_the_escapes():
    value = r"Ontology(\nSubClassOf(owl:Thing 7)\nSubClassOf(owl:Nothing owl:Thing)\n)"
    source = read(f"owl-axioms: {value}\n")
    [problem] = source.problems
    assert text_at(source, problem.location.span) == "7" and len(logical(source)) == 1
