import pytest

from tests.support.editor import ACTION_LITERALS, Editor, position
from tests.support.farm import BROKEN, BROKEN_CODES, MISTAKE, SOUND
from tests.support.ide import NAMESPACE, functional

PUBLISH = "textDocument/publishDiagnostics"


def test_a_typed_contradiction_is_explained_and_goes_with_its_cause(editor):
    uri = editor.open("farm.ofn", SOUND)
    assert editor.settle(uri)["summary"]["verdict"] == "coherent"
    editor.replace(uri, "# the end", MISTAKE)
    assert editor.settle(uri) == {
        "uri": uri,
        "version": 2,
        "state": "done",
        "summary": {"verdict": "incoherent", "roots": 1, "derived": 1, "text": "1 root, 1 derived"},
    }
    root = editor.diagnostics[uri][0]
    assert (root["code"], root["data"]["iri"]) == ("unsatisfiable-class", NAMESPACE + "Goat")
    assert root["range"]["start"] == editor.find(uri, ":Goat")
    assert {each["location"]["range"]["start"]["line"] for each in root["relatedInformation"]} == {
        6,
        7,
        9,
    }
    editor.replace(uri, MISTAKE, "")
    editor.settle(uri)
    assert editor.codes(uri) == []


def test_every_settled_version_has_its_diagnostics_first(editor):
    uri = editor.open("farm.ofn", SOUND)
    editor.settle(uri)
    editor.change(uri, SOUND)
    editor.settle(uri)
    last_two = [(each["method"], each["params"]["version"]) for each in editor.received[-2:]]
    assert last_two == [(PUBLISH, 2), ("owl/status", 2)]


def test_typing_elsewhere_moves_a_diagnostic_without_a_flicker(editor):
    uri = editor.open("farm.ofn", BROKEN)
    editor.settle(uri)
    editor.received.clear()
    editor.replace(uri, "Ontology(\n", "Ontology(\nSubClassOf(:Kid\n")
    editor.settle(uri)
    assert editor.codes(uri) == ["derived-unsatisfiable", "syntax", "unsatisfiable-class"]
    for published in editor.sent(PUBLISH):
        [root] = [
            each for each in published["diagnostics"] if each["code"] == "unsatisfiable-class"
        ]
        assert root["range"]["start"] == editor.find(uri, ":Goat")


def test_an_imported_file_gets_diagnostics_and_can_be_opened_later(editor):
    text = SOUND.replace("Ontology(", "Ontology(<http://example.org/farm>")
    farm = editor.write("farm.ofn", text)
    main = editor.open("main.ofn", functional(f"Import(<http://example.org/farm>)\n{MISTAKE}"))
    editor.settle(main)
    assert editor.codes(farm) == BROKEN_CODES
    editor.open(farm, text)
    assert editor.settle(farm)["state"] == "done"
    assert editor.codes(farm) == BROKEN_CODES
    assert "disjoint" in editor.ask_at("hover", farm, ":Goat")["contents"]["value"]
    editor.replace(main, "Import(<http://example.org/farm>)", "")
    editor.until(lambda: editor.codes(farm) == [])


def test_mappings_are_checked_as_they_and_their_ontologies_are_typed(editor):
    editor.write(
        "owl-lsp.toml", '[[network]]\nontologies = ["farm.ofn"]\nmappings = ["m.sssom.tsv"]'
    )
    farm = editor.open("farm.ofn", SOUND)
    rows = "subject_id\tpredicate_id\tobject_id\nt:Kid\trdfs:subClassOf\tt:Animal\n"
    table = editor.open("m.sssom.tsv", f"#curie_map:\n#  t: '{NAMESPACE}'\n{rows}")
    editor.settle(table)
    assert editor.codes(table) == []
    editor.replace(table, "t:Animal", "t:Plant")
    editor.settle(table)
    assert editor.codes(table) == ["incoherent-mapping"]
    assert "disjoint" in editor.ask_at("hover", table, "t:Kid")["contents"]["value"]
    assert editor.ask_at("definition", table, "t:Kid")[0]["uri"] == farm
    editor.replace(farm, "DisjointClasses(:Animal :Plant)", "")
    editor.until(lambda: editor.codes(table) == [])
    editor.replace(farm, "# the end", "DisjointClasses(:Animal :Plant)")
    editor.until(lambda: editor.codes(table) == ["incoherent-mapping"])
    editor.apply(editor.actions(table, "incoherent-mapping")[0]["edit"])
    editor.settle(table)
    assert (editor.codes(table), editor.codes(farm)) == ([], [])


def test_the_configuration_is_checked_as_typed_and_counts_once_saved(editor):
    config = editor.open("owl-lsp.toml", "[severty]\n")
    uri = editor.open("farm.ofn", BROKEN)
    editor.settle(uri)
    editor.replace(config, "\n", '\nderived-unsatisfiable = "off"\n')
    editor.settle(config)
    assert "severity" in editor.diagnostics[config][0]["message"]
    editor.replace(config, "severty", "severity")
    editor.settle(config)
    assert (editor.codes(config), editor.codes(uri)) == ([], BROKEN_CODES)
    editor.write("owl-lsp.toml", editor.texts[config])
    editor.notify("textDocument/didSave", textDocument={"uri": config})
    editor.until(lambda: editor.codes(uri) == ["unsatisfiable-class"])


def test_settings_apply_without_a_restart(editor):
    label = 'AnnotationAssertion(rdfs:label :Goat "Ziege"@de)'
    uri = editor.open("farm.ofn", BROKEN.replace("# the end", label))
    editor.settle(uri)
    assert editor.diagnostics[uri][0]["message"].startswith("Goat is")
    settings = {"owl-lsp": {"languages": ["de"], "timeout": "soon"}}
    editor.notify("workspace/didChangeConfiguration", settings=settings)
    editor.until(lambda: editor.diagnostics[uri][0]["message"].startswith("Ziege is"))
    assert "owl-lsp.timeout is ignored" in editor.sent("window/showMessage")[0]["message"]


@pytest.mark.parametrize("uri", ["untitled:Untitled-1", "file:///C%3A/My%20Files/f%C3%A4rm.ofn"])
def test_uris_come_back_as_the_editor_spelt_them(editor, uri):
    editor.open(uri, BROKEN)
    editor.settle(uri)
    assert editor.diagnostics[uri][0]["relatedInformation"][0]["location"]["uri"] == uri
    edit = editor.ask_at("rename", uri, ":Kid", newName="Lamb")
    assert edit["documentChanges"][0]["textDocument"] == {"uri": uri, "version": 1}


def test_positions_count_utf16_and_a_byte_order_mark(editor):
    line = '\ufeffOntology(Annotation(rdfs:label "🐐🐐") SubClassOf(<urn:Goat> owl:Thing))'
    uri = editor.open("untitled:emoji", line)
    editor.replace(uri, "owl:Thing", "owl:Nothing")
    editor.settle(uri)
    [root] = [each for each in editor.diagnostics[uri] if each["code"] == "unsatisfiable-class"]
    assert root["range"]["start"] == editor.find(uri, "<urn:Goat>")


def test_a_plain_editor_with_utf8_positions(tmp_path):
    capabilities = {
        "general": {"positionEncodings": ["utf-8"]},
        "textDocument": {"codeAction": ACTION_LITERALS},
        "workspace": {"applyEdit": True},
    }
    with Editor(tmp_path, capabilities) as editor:
        assert editor.capabilities["positionEncoding"] == "utf-8"
        start = 'Ontology(Annotation(rdfs:label "🐐é") SubClassOf('
        uri = editor.open("untitled:plain", start + "<urn:Goat> owl:Nothing))")
        editor.settle(uri)
        at = position(0, len(start.encode()))
        [root] = [each for each in editor.diagnostics[uri] if each["code"] == "unsatisfiable-class"]
        assert root["range"]["start"] == at
        assert "\n  Goat SubClassOf owl:Nothing" in root["message"]
        hover = editor.ask("textDocument/hover", textDocument={"uri": uri}, position=at)
        assert hover["contents"]["kind"] == "plaintext"
        assert "**" not in hover["contents"]["value"]
        assert uri in editor.actions(uri, "unsatisfiable-class")[0]["edit"]["changes"]

        editor.ask(
            "workspace/executeCommand",
            command="owl-lsp.explain",
            arguments=[{"uri": uri, "iri": "urn:Goat"}],
        )
        assert "Goat SubClassOf owl:Nothing" in editor.sent("window/showMessage")[0]["message"]
        editor.ask(
            "workspace/executeCommand",
            command="owl-lsp.repair",
            arguments=[{"uri": uri, "scope": "roots"}],
        )
        assert editor.sent("workspace/applyEdit")[0]["edit"]["changes"][uri]

        assert editor.ask("shutdown") is None
        editor.notify("exit")
        assert editor.server.wait(30) == 0
