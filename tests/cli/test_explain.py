import pytest

from tests.support.cli import owl_lsp, write
from tests.support.ide import NAMESPACE

TWO_WAYS = """
    SubClassOf(:A :B)
    DisjointClasses(:A :B)
    SubClassOf(:A owl:Nothing)
    AnnotationAssertion(rdfs:label :A "the first")
    ClassAssertion(:B :x)
"""


def explain(*arguments, body=TWO_WAYS):
    return owl_lsp("explain", write("a.ofn", body), *arguments)


@pytest.mark.parametrize("name", ["A", ":A", "the first", NAMESPACE + "A", f"<{NAMESPACE}A>"])
def test_any_form_of_name(name):
    result = explain("--unsatisfiable", name, "--format", "json")
    assert (result.status, result.json["entailed"], result.json["complete"]) == (0, True, True)
    assert result.json["justifications"][0]["axioms"] == [
        {
            "text": "'the first' SubClassOf owl:Nothing",
            "functional": f"SubClassOf(<{NAMESPACE}A> <http://www.w3.org/2002/07/owl#Nothing>)",
            "file": "a.ofn",
            "line": 5,
        }
    ]


def test_a_limit_is_told():
    assert explain("--unsatisfiable", "A", "--max", 1, "--format", "json").json["complete"] is False
    assert "There may be more" in explain("--unsatisfiable", "A", "--max", 1).out
    assert explain("--unsatisfiable", "A", "--all").out.endswith("2 justifications in all.\n")


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (("--unsatisfiable", "B"), 1, "B is satisfiable"),
        (("--inconsistency",), 1, "The ontology is consistent"),
        (("--axiom", "ClassAssertion(ObjectComplementOf(:A) :x)"), 0, "is entailed"),
        (("--axiom", "B SubClassOf A"), 1, "is not entailed"),
        (("--mips",), 0, "2 MIPS in all."),
        (("--mips", "--format", "markdown"), 0, "| Count | Axiom | Where |"),
        (("--unsatisfiable", "A", "--smallest-repair"), 0, "The fewest axioms to remove"),
        (("--mips", "--timeout", "0"), 3, "raise it with --timeout"),
        (("--unsatisfiable", "the frist"), 2, "Did you mean 'the first'?"),
        (("--unsatisfiable", "x"), 2, "neither a class nor"),
        (("--axiom", "A SubClassOf"), 2, "cannot read the axiom"),
        (("--axiom", "Declaration(Class(:A))"), 2, "not a logical axiom"),
        (("--axioms-from", "gone.ofn"), 2, "no such file"),
        (("--mips", "--inconsistency"), 2, "not allowed"),
        (("--mips", "--max", "0"), 2, "above 0"),
    ],
)
def test_answers_and_refusals(arguments, status, words):
    result = explain(*arguments)
    assert result.status == status
    assert words in (result.err if status == 2 else result.out)


def test_all_axioms_of_a_file_must_follow_and_its_blank_nodes_are_existential():
    holds = "ClassAssertion(:B _:something) SubClassOf(:A :B)"
    assert explain("--axioms-from", write("goals.ofn", holds)).status == 0
    write("goals.ofn", holds + " SubClassOf(:B :New)")
    result = explain("--axioms-from", "goals.ofn", "--format", "json")
    assert (result.status, result.json["entailed"]) == (1, False)
    assert [each["text"] for each in result.json["missing"]] == ["B SubClassOf New"]
    assert explain("--axioms-from", write("goals.ofn", "SubClassOf(:A)")).status == 2


def test_a_statement_that_cannot_be_read_is_not_passed_over_in_silence():
    result = explain("--inconsistency", body="SubClassOf(:A)")
    assert "warning: a.ofn:3: " in result.err


def test_an_inconsistency_is_explained_cause_by_cause():
    values = " ".join(f'DataPropertyAssertion(:age :p{n} "old")' for n in range(20))
    body = f"{values} DataPropertyRange(:age xsd:integer) ClassAssertion(owl:Nothing :x)"
    out = explain("--inconsistency", body=body).out
    assert "(one problem with 20 instances)" in out
    assert "because of x" in out
    assert "2 justifications shown" in out
    assert explain("--inconsistency", "--all", body=body).out.endswith(
        "21 justifications in all.\n"
    )


def test_an_excerpt_shows_the_lines_of_an_axiom_and_not_its_annotations():
    write(
        "a.ofn",
        'SubClassOf(\n  Annotation(rdfs:comment "why")\n  :A\n  :B)\nDisjointClasses(:A :B)',
    )
    out = owl_lsp("explain", "a.ofn", "--unsatisfiable", "A").out
    assert "5 |   :A\n  |   --\n6 |   :B)\n  |   --- 1\n" in out
    assert "why" not in out


def test_axioms_of_an_obo_file_are_shown_as_obo_lines():
    stanzas = (
        "[Term]\nid: X:1\nname: leaf\nis_a: X:2\ndisjoint_from: X:2\n\n[Term]\nid: X:2\nname: organ"
    )
    write("a.obo", f"format-version: 1.2\nontology: x\n\n{stanzas}\n")
    out = owl_lsp("explain", "a.obo", "--unsatisfiable", "leaf", "--format", "markdown").out
    assert "X:1 (leaf) is_a: X:2 ! organ" in out


def test_under_an_inconsistency_a_class_is_explained_by_its_own_reasons():
    write("a.ofn", "SubClassOf(:A :B) DisjointClasses(:A :B)\nClassAssertion(owl:Nothing :x)")
    own = owl_lsp("explain", "a.ofn", "--unsatisfiable", "A")
    assert own.status == 0
    assert "x Type" not in own.out
    other = owl_lsp("explain", "a.ofn", "--unsatisfiable", "B").out
    assert other.startswith("==> B is unsatisfiable only because the ontology is inconsistent")


def test_what_needs_no_axiom_says_so():
    out = owl_lsp("explain", write("a.ofn", ""), "--unsatisfiable", "owl:Nothing").out
    assert "true in every ontology" in out
