import json

from owl_lsp import api
from owl_lsp.cli.main import run

TEXT = """Prefix(:=<http://example.org/#>)
Ontology(
SubClassOf(:Robin :Bird)
SubClassOf(:Bird ObjectSomeValuesFrom(:eats :Worm))
ObjectPropertyRange(:eats :Seed)
SubClassOf(:Worm :Annelid)
SubClassOf(:Annelid :Invertebrate)
SubClassOf(:Invertebrate :Animal)
SubClassOf(:Animal :Mover)
DisjointClasses(:Mover :Seed)
AnnotationAssertion(rdfs:label :Worm "earth *worm*")
)
"""


def explained(tmp_path, capsys, monkeypatch, *options):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.ofn").write_text(TEXT)
    assert run(["explain", "a.ofn", "--unsatisfiable", "Robin", "--proof", *options]) == 0
    return capsys.readouterr().out


def test_the_tree_folds_a_chain_of_subclasses_and_places_its_leaves(tmp_path, capsys, monkeypatch):
    assert explained(tmp_path, capsys, monkeypatch).split("\n")[3:-3] == [
        "  = Nothing can be a Robin. (the value cannot exist)",
        "    = Every Robin eats a Seed that is an 'earth *worm*'. (by the range)",
        "      = Every Robin eats an 'earth *worm*'.",
        "        - Every Robin is a Bird.   a.ofn:3",
        "        - Every Bird eats an 'earth *worm*'.   a.ofn:4",
        "      - Every value of eats is a Seed.   a.ofn:5",
        "    = Nothing is both a Seed and an 'earth *worm*'. (these contradict each other)",
        "      = Every 'earth *worm*' is a Mover.",
        "        - Every 'earth *worm*' is an Annelid.   a.ofn:6",
        "        - Every Annelid is an Invertebrate.   a.ofn:7",
        "        - Every Invertebrate is an Animal.   a.ofn:8",
        "        - Every Animal is a Mover.   a.ofn:9",
        "      - Nothing is both a Mover and a Seed.   a.ofn:10",
    ]


def test_markdown_keeps_labels_as_text(tmp_path, capsys, monkeypatch):
    markdown = explained(tmp_path, capsys, monkeypatch, "--format", "markdown")
    assert "      - Every Bird eats an 'earth \\*worm\\*'. (a.ofn:4)\n" in markdown


def test_scripts_get_every_step(tmp_path, capsys, monkeypatch):
    [found] = json.loads(explained(tmp_path, capsys, monkeypatch, "--format", "json"))[
        "justifications"
    ]
    steps = found["proof"]
    assert sorted(step["line"] for step in steps if step["stated"]) == list(range(3, 11))
    assert sorted(n for step in steps for n in step["premises"]) == list(range(1, len(steps)))
    [same] = api.explain("a.ofn", unsatisfiable="Robin", proof=True).justifications
    assert list(map(vars, same.proof)) == steps
    assert api.explain("a.ofn", unsatisfiable="Robin").justifications[0].proof is None
