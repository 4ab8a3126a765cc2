"""New and obsolete terms, as an editor without views of its own gets them."""

import pytest

from tests.support.editor import RefusedError
from tests.support.farm import SOUND
from tests.support.ide import NAMESPACE

HERD = "Prefix: : <http://example.org/herd#>\nOntology:\n"
HERD += "Class: Goat\nClass: Kid\n    SubClassOf: Goat\n"


def test_an_unknown_label_has_a_fix_that_creates_the_term(editor):
    uri = editor.open("herd.omn", HERD.replace("SubClassOf: Goat", "SubClassOf: 'dairy goat'"))
    editor.settle(uri)
    actions = editor.actions(uri, editor.codes(uri)[0])
    [action] = [each for each in actions if each["title"].startswith("Create the class")]
    editor.ask("workspace/executeCommand", **action["command"])
    editor.apply(editor.sent("workspace/applyEdit")[0]["edit"])
    editor.settle(uri)
    assert (editor.codes(uri), "Class: DairyGoat" in editor.texts[uri]) == ([], True)


def test_a_sibling_of_the_term_at_the_cursor(editor):
    uri = editor.open("herd.omn", HERD)
    at = {"uri": uri, "position": editor.find(uri, "SubClassOf")}
    assert editor.ask("owl/termAt", **at) == {"name": "Kid"}
    made = editor.ask("owl/newTerm", **at, label="nanny", relation="sibling")
    editor.apply(made["edit"])
    line, column = made["cursor"]["range"]["start"].values()
    assert editor.texts[uri].split("\n")[line][column - 1 : column + 1] == '""'
    answers = editor.ask("owl/query", uri=uri, expression="Goat")["answers"]
    assert [each["iri"].rpartition("#")[2] for each in answers] == ["Kid", "Nanny"]


def test_a_term_is_made_obsolete_and_its_uses_are_repointed(editor):
    uri = editor.open("farm.ofn", SOUND)
    at = {"uri": uri, "position": editor.find(uri, ":Goat")}
    with pytest.raises(RefusedError, match="has no term"):
        editor.ask("owl/obsolete", **at, replacement="urn:nothing")
    editor.apply(editor.ask("owl/obsolete", **at, replacement=NAMESPACE + "Animal")["edit"])
    assert "SubClassOf(:Kid :Animal)" in editor.texts[uri]
