import json
import re
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from urllib.parse import unquote

import pytest

from tests.support.editor import Editor, RefusedError, position
from tests.support.farm import BROKEN, BROKEN_CODES, MISTAKE, SOUND
from tests.support.ide import NAMESPACE, functional

CONTENT_MODIFIED = -32801


def test_each_quick_fix_cures_its_diagnostic(editor):
    uri = editor.open("farm.ofn", BROKEN)
    editor.settle(uri)
    count = len(editor.actions(uri, "unsatisfiable-class"))
    assert count >= 3
    for number in range(count):
        action = editor.actions(uri, "unsatisfiable-class")[number]
        editor.apply(action.get("edit") or editor.ask("codeAction/resolve", **action)["edit"])
        editor.settle(uri)
        assert editor.codes(uri) == [], action["title"]
        editor.change(uri, BROKEN)
        editor.settle(uri)


def test_fixing_everything_is_lazy_previewed_and_refused_when_stale(editor):
    uri = editor.open("farm.ofn", BROKEN)
    editor.settle(uri)
    action = editor.actions(uri, "unsatisfiable-class")[-1]
    assert (action["title"], "edit" in action) == ("Fix everything in this ontology", False)
    edit = editor.ask("codeAction/resolve", **action)["edit"]
    assert edit["changeAnnotations"]["plan"]["needsConfirmation"]
    editor.replace(uri, "Ontology(", "Ontology(\n")
    with pytest.raises(RefusedError) as refusal:
        editor.ask("codeAction/resolve", **action)
    assert refusal.value.code == CONTENT_MODIFIED


def test_nothing_is_offered_on_save(editor):
    uri = editor.open("farm.ofn", BROKEN)
    editor.settle(uri)
    span = {"start": position(0, 0), "end": position(99, 0)}
    context = {"diagnostics": [], "only": ["source.fixAll"]}
    assert (
        editor.ask(
            "textDocument/codeAction", textDocument={"uri": uri}, range=span, context=context
        )
        == []
    )


def test_a_slip_is_mended_by_a_quick_fix(editor):
    uri = editor.open("farm.ofn", SOUND.replace("(:Kid :Goat)", "(:Kid :Gaot)"))
    editor.settle(uri)
    editor.apply(editor.actions(uri, "undeclared-entity")[0]["edit"])
    assert editor.texts[uri] == SOUND


def test_a_hover_has_inferred_superclasses_and_a_way_to_ask_why(editor):
    uri = editor.open("farm.ofn", SOUND)
    editor.settle(uri)
    editor.ask_at("hover", uri, ":Kid")
    [item] = editor.ask_at("prepareTypeHierarchy", uri, ":Goat")
    assert [each["name"] for each in editor.ask("typeHierarchy/supertypes", item=item)] == [
        "Animal"
    ]
    assert [each["name"] for each in editor.ask("typeHierarchy/subtypes", item=item)] == ["Kid"]
    pattern = r"superclasses: Goat \(\[why\?\]\(command:owl-lsp.explain\?(.*)\)\)"
    link = editor.until(
        lambda: re.search(pattern, editor.ask_at("hover", uri, ":Kid")["contents"]["value"])
    )
    answer = editor.ask("owl/explain", **json.loads(unquote(link[1]))[0])
    assert [each["text"] for each in answer["justifications"][0]["axioms"]] == [
        "Kid SubClassOf Goat"
    ]


def test_lenses_and_the_graph_lead_to_streamed_justifications(editor):
    uri = editor.open("farm.ofn", BROKEN.replace("# the end", "SubClassOf(:Goat owl:Nothing)"))
    editor.settle(uri)
    explain, repair = editor.ask("textDocument/codeLens", textDocument={"uri": uri})
    assert (explain["command"]["title"], repair["command"]["title"]) == ("Explain", "Repair")
    answer = editor.ask("owl/explain", **explain["command"]["arguments"][0], token="t")
    assert (answer["entailed"], answer["complete"], sorted(answer["order"])) == (True, True, [0, 1])
    sizes = [len(each["justification"]["axioms"]) for each in editor.sent("owl/justification")]
    assert sorted(sizes) == [1, 3]
    goat, kid = editor.ask("owl/graph", uri=uri)["nodes"]
    assert (goat["name"], goat["status"], goat["dependants"]) == ("Goat", "root", 1)
    assert kid["parents"] == [{"id": goat["id"], "axioms": ["Kid SubClassOf Goat"]}]


def test_a_plan_obeys_the_switches_of_the_repair_table(editor):
    uri = editor.open("farm.ofn", BROKEN)
    subject = {"uri": uri, "iri": NAMESPACE + "Goat"}
    ids = {
        row["axiom"]["text"]: row["axiom"]["id"]
        for row in editor.ask("owl/repairTable", **subject)["rows"]
    }
    blocked = editor.ask("owl/plan", **subject, keep=list(ids.values()))
    assert (blocked["repairs"], len(blocked["blockedBy"])) == (False, 3)
    plan = editor.ask("owl/plan", **subject, remove=[ids["Goat SubClassOf Plant"]])
    assert f"\n-{MISTAKE}\n" in plan["diff"]
    editor.apply(plan["edit"])
    assert editor.texts[uri] == SOUND


def test_answers_settle_a_plan_and_are_saved_as_tests(editor):
    settings = editor.open("owl-lsp.toml", "# ours\n")
    uri = editor.open("farm.ofn", BROKEN)
    asked = {"uri": uri, "scope": "everything", "answers": []}
    while question := editor.ask("owl/question", **asked)["question"]:
        is_wrong = "DisjointWith" in question["statement"]
        asked["answers"].append({"id": question["id"], "holds": not is_wrong})
    [change] = editor.ask("owl/plan", **asked)["changes"]
    assert change["old"]["text"] == "Animal DisjointWith Plant"
    editor.apply(editor.ask("owl/saveAnswers", uri=uri, answers=asked["answers"])["edit"])
    assert editor.texts[settings].startswith("# ours\n")
    with pytest.raises(RefusedError, match=r"Save owl-lsp\.toml first"):
        editor.ask("owl/saveAnswers", uri=uri, answers=asked["answers"])
    editor.write("owl-lsp.toml", editor.texts[settings])
    editor.notify("textDocument/didSave", textDocument={"uri": settings})
    editor.until(lambda: "failed-test" in editor.codes(settings) + editor.codes(uri))


def test_a_hover_links_to_a_proof_whose_leaves_have_places(editor):
    uri = editor.open("farm.ofn", BROKEN)
    editor.settle(uri)
    text = editor.ask_at("hover", uri, ":Goat")["contents"]["value"]
    link = re.search(r"\[Show the proof\]\(command:owl-lsp.explain\?(.*)\)", text)
    [found] = editor.ask("owl/explain", **json.loads(unquote(link[1]))[0], proof=True)[
        "justifications"
    ]
    leaves = [each["axiom"] for each in found["proof"] if each["stated"]]
    assert {each["id"] for each in leaves} == {each["id"] for each in found["axioms"]}
    assert all(each["location"] for each in leaves) and found["proof"][0]["premises"]


def test_a_hover_does_not_repeat_what_the_editor_shows_above_it(tmp_path):
    with Editor(tmp_path, options={"hoverHasMessages": True}) as editor:
        uri = editor.open("farm.ofn", BROKEN)
        editor.settle(uri)
        text = editor.ask_at("hover", uri, ":Goat")["contents"]["value"]
        assert text.startswith("**Goat** (class, unsatisfiable)")


def test_a_stopped_plan_is_answered_at_once(editor):
    roots = [f"SubClassOf(:Goat{n} :Goat) SubClassOf(:Goat{n} :Plant)" for n in range(3000)]
    uri = editor.open("farm.ofn", SOUND.replace("# the end", "\n".join(roots)))
    planning = editor.request("owl/plan", uri=uri, scope="everything")
    editor.notify("owl/stop", uri=uri)
    assert editor.reply(planning)["repairs"] is None


def test_why_not_and_an_axiom_that_cannot_be_read(editor):
    uri = editor.open("farm.ofn", SOUND)
    assert editor.ask("owl/explain", uri=uri, axiom="Goat SubClassOf Kid")["entailed"] is False
    with pytest.raises(RefusedError, match="Did you mean 'Goat'"):
        editor.ask("owl/explain", uri=uri, axiom="Goats SubClassOf Kid")


def test_the_other_syntax_has_the_same_faults(editor):
    converted = editor.ask("owl/convert", uri=editor.open("farm.ofn", BROKEN))
    assert converted["languageId"] == "owl-manchester"
    uri = editor.open("untitled:other", converted["text"])
    editor.settle(uri)
    assert editor.codes(uri) == BROKEN_CODES


def test_the_features_of_the_text_in_lsp_terms(editor):
    label = 'AnnotationAssertion(rdfs:label :Kid "young goat")'
    uri = editor.open("farm.ofn", BROKEN.replace("# the end", f"  {label}"))
    editor.settle(uri)
    document, line = {"uri": uri}, {"start": position(8, 0), "end": position(8, 99)}
    tokens = editor.ask("textDocument/semanticTokens/range", textDocument=document, range=line)
    assert tokens["data"] == [8, 11, 4, 0, 4, 0, 5, 5, 0, 4]
    [hint] = editor.ask("textDocument/inlayHint", textDocument=document, range=line)
    assert (hint["position"], hint["label"]) == (position(8, 15), "young goat")
    symbols = editor.ask("textDocument/documentSymbol", textDocument=document)
    assert [each["name"] for each in symbols] == [":Animal", ":Plant", ":Goat", "young goat (:Kid)"]
    assert [each["name"] for each in editor.ask("workspace/symbol", query="young")] == [
        "young goat (Kid)"
    ]
    assert len(editor.ask_at("references", uri, ":Kid", context={"includeDeclaration": False})) == 2
    assert len(editor.ask_at("documentHighlight", uri, ":Kid")) == 3
    assert editor.ask_at("prepareRename", uri, ":Kid")["placeholder"] == "Kid"
    assert editor.ask("textDocument/foldingRange", textDocument=document) == []
    assert editor.ask("textDocument/documentLink", textDocument=document) == []
    [edit] = editor.ask("textDocument/formatting", textDocument=document, options={"tabSize": 2})
    assert not edit["newText"].strip()

    editor.replace(uri, MISTAKE, "SubClassOf(:Goat youn)")
    at = editor.find(uri, "youn", after=True)
    [item] = editor.ask("textDocument/completion", textDocument=document, position=at)["items"]
    assert (item["label"], item["filterText"], item["textEdit"]["newText"]) == (
        "young goat",
        "youn",
        ":Kid",
    )
    assert NAMESPACE + "Kid" in editor.ask("completionItem/resolve", **item)["documentation"]


def test_fetching_imports(tmp_path, monkeypatch):
    for name, value in {"XDG_CACHE_HOME": str(tmp_path / "cache"), "no_proxy": "*"}.items():
        monkeypatch.setenv(name, value)
    (site := tmp_path / ".site").mkdir()
    (site / "farm.ofn").write_text(SOUND)
    web = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site))
    threading.Thread(target=web.handle_request, daemon=True).start()
    iri = f"http://127.0.0.1:{web.server_port}/farm.ofn"
    with web, Editor(tmp_path) as editor:
        uri = editor.open("main.ofn", functional(f"Import(<{iri}>)\n{MISTAKE}"))
        editor.settle(uri)
        [action] = editor.actions(uri, "unresolved-import")
        fetched = editor.ask("owl/fetchImports", **action["command"]["arguments"][0])
        assert fetched == {"imports": [{"iri": iri, "error": None}]}
        editor.until(lambda: "unsatisfiable-class" in editor.codes(uri))
        assert "unresolved-import" not in editor.codes(uri)
