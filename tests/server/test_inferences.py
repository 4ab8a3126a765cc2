"""The hierarchy, queries and the diff of inferences, as an editor gets them."""

import pytest

from tests.support.editor import MODERN, Editor, RefusedError
from tests.support.ide import NAMESPACE, functional

FISHING = "SubClassOf(:Heron ObjectSomeValuesFrom(:eats :Fish))"
BIRDS = functional(f"""
    Declaration(ObjectProperty(:eats))
    {" ".join(f"Declaration(Class(:{n}))" for n in ("Bird", "Fish", "Fisher", "Heron", "Egret"))}
    AnnotationAssertion(rdfs:label :Fisher "fishing bird")
    EquivalentClasses(:Fisher ObjectIntersectionOf(:Bird ObjectSomeValuesFrom(:eats :Fish)))
    SubClassOf(:Heron :Bird)
    SubClassOf(:Egret :Heron)
    {FISHING}
""")
WITHOUT_FISHING = BIRDS.replace(FISHING, "# here")


def names(nodes):
    return [each["name"] for each in nodes]


def lenses(editor, uri):
    found = editor.ask("textDocument/codeLens", textDocument={"uri": uri})
    return {each["command"]["title"]: each for each in found}


def justification(editor, uri, axiom, **options):
    [found] = editor.ask("owl/explain", uri=uri, axiom=axiom, **options)["justifications"]
    return [each["text"] for each in found["axioms"]]


def test_the_hierarchy_comes_in_pages_stated_or_inferred(editor):
    uri = editor.open("birds.ofn", BIRDS)
    level = editor.ask("owl/hierarchy", uri=uri, offset=1, limit=1)
    assert (names(level["nodes"]), level["total"], level["complete"]) == (["Fish"], 2, True)
    assert names(editor.ask("owl/hierarchy", uri=uri, kind="object-property")["nodes"]) == ["eats"]
    fisher = {"uri": uri, "iri": NAMESPACE + "Fisher"}
    assert editor.ask("owl/hierarchy", **fisher)["nodes"] == []
    [heron] = editor.ask("owl/hierarchy", **fisher, inferred=True)["nodes"]
    assert (heron["name"], heron["inferred"], heron["children"]) == ("Heron", True, 1)


def test_the_way_to_the_name_at_the_cursor_or_to_a_match(editor):
    uri = editor.open("birds.ofn", BIRDS)
    at = editor.find(uri, ":Egret :Heron")
    path = editor.ask("owl/hierarchyPath", uri=uri, position=at, inferred=True)["nodes"]
    assert names(path) == ["Bird", "'fishing bird'", "Heron", "Egret"]
    assert (
        editor.ask("owl/hierarchyPath", uri=uri, position=editor.find(uri, "Equiv"))["nodes"] == []
    )
    [match] = editor.ask("owl/search", uri=uri, text="fishing b")["matches"]
    path = editor.ask("owl/hierarchyPath", uri=uri, iri=match["iri"], kind=match["kind"])["nodes"]
    assert names(path) == ["Bird", "'fishing bird'"]


def test_a_hover_tells_inferred_parents_from_stated_ones(editor):
    uri = editor.open("birds.ofn", BIRDS)
    editor.settle(uri)

    def parents(name):
        while "superclasses" not in (
            text := editor.ask_at("hover", uri, name)["contents"]["value"]
        ):
            editor.ask("owl/diff", uri=uri)
        return text.rpartition("\n")[2]

    assert parents(":Heron").startswith("Inferred superclasses: 'fishing bird'")
    assert parents(":Egret").startswith("Stated superclasses: Heron")


def test_a_query_is_completed_answered_and_explained(editor):
    uri = editor.open("birds.ofn", BIRDS)
    [item] = editor.ask("owl/completeQuery", uri=uri, before="(fishi", after=")")["items"]
    assert (item["before"], item["after"]) == ("('fishing bird'", ")")
    result = editor.ask("owl/query", uri=uri, expression=item["before"] + item["after"], limit=1)
    assert (names(result["answers"]), result["total"]) == (["Egret"], 2)
    assert "Egret SubClassOf Heron" in justification(editor, uri, result["answers"][0]["id"])
    above = editor.ask("owl/query", uri=uri, expression="Egret", ask="superclasses", direct=True)
    assert names(above["answers"]) == ["Heron"]
    with pytest.raises(RefusedError, match="Did you mean 'Heron'"):
        editor.ask("owl/query", uri=uri, expression="Herron")


def test_a_lens_leads_to_what_an_edit_loses_and_why_it_held(editor):
    uri = editor.open("birds.ofn", BIRDS)
    editor.settle(uri)
    assert lenses(editor, uri) == {}
    editor.replace(uri, FISHING, "")
    lens = lenses(editor, uri)["a removed axiom loses 2"]
    [cause] = editor.ask("owl/diff", uri=uri)["causes"]
    assert lens["command"]["arguments"] == [{"uri": uri, "cause": cause["id"]}]
    [lost] = cause["lost"]
    assert (lost["text"], lost["followers"]) == ("Heron SubClassOf 'fishing bird'", 1)
    assert "Heron SubClassOf eats some Fish" in justification(editor, uri, lost["id"], before=True)
    editor.ask("workspace/executeCommand", **lens["command"])
    assert f"lost: {lost['text']}" in editor.sent("window/showMessage")[-1]["message"]


def test_a_missing_inference_names_the_unmet_condition_and_has_a_fix(editor):
    uri = editor.open("birds.ofn", WITHOUT_FISHING)
    question = {"uri": uri, "axiom": "Heron SubClassOf Fisher"}
    why_not = editor.ask("owl/explain", **question)["whyNot"]
    assert [each["text"] for each in why_not["conditions"] if not each["met"]] == ["eats some Fish"]
    editor.apply(why_not["fixes"][0]["edit"])
    assert editor.ask("owl/explain", **question)["entailed"] is True


def test_lenses_come_after_the_diagnostics_and_keep_their_place_meanwhile(tmp_path):
    workspace = {**MODERN["workspace"], "codeLens": {"refreshSupport": True}}
    with Editor(tmp_path, {**MODERN, "workspace": workspace}) as editor:
        uri = editor.open("birds.ofn", WITHOUT_FISHING)
        editor.settle(uri)
        for old, new, meanwhile in (
            ("# here", FISHING, []),
            ("Ontology(", "Ontology(\n", ["comparing…"]),
        ):
            editor.received.clear()
            editor.replace(uri, old, new)
            assert list(lenses(editor, uri)) == meanwhile
            lens = editor.until(lambda: lenses(editor, uri).get("gains 2"))
            assert editor.statuses[uri]["state"] == "done"
            assert lens["range"]["start"] == editor.find(uri, FISHING)
