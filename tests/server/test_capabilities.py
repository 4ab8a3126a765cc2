"""The stages of a session, and editors that lack a part of LSP."""

import pytest

from tests.support.editor import Editor, RefusedError
from tests.support.farm import BROKEN, MISTAKE


def refusal(editor, method, **params):
    with pytest.raises(RefusedError) as caught:
        editor.ask(method, **params)
    return caught.value.code


def test_messages_count_only_between_initialize_and_shutdown(tmp_path):
    with Editor(tmp_path, capabilities=None) as editor:
        uri = editor.open("farm.ofn", BROKEN)
        assert refusal(editor, "owl/graph", uri=uri) == -32002
        assert refusal(editor, "no/suchMethod") == -32002
        editor.initialize({})
        assert refusal(editor, "initialize", capabilities={}) == -32600
        assert refusal(editor, "no/suchMethod") == -32601
        assert refusal(editor, "owl/graph", uri=7) == -32602
        with pytest.raises(RefusedError, match="not part of an open ontology"):
            editor.ask("owl/graph", uri=uri)
        editor.ask("shutdown")
        assert refusal(editor, "owl/graph", uri=uri) == -32600


def test_without_action_literals_a_fix_is_a_command(tmp_path):
    capabilities = {"workspace": {"applyEdit": True, "workspaceEdit": {"documentChanges": True}}}
    with Editor(tmp_path, capabilities) as editor:
        assert editor.capabilities["codeActionProvider"] is True
        uri = editor.open("farm.ofn", BROKEN)
        editor.settle(uri)
        actions = editor.actions(uri, "unsatisfiable-class")
        announced = editor.capabilities["executeCommandProvider"]["commands"]
        assert all(each["command"] in announced for each in actions)
        editor.ask("workspace/executeCommand", **actions[0])
        editor.apply(editor.sent("workspace/applyEdit")[0]["edit"])
        editor.settle(uri)
        assert editor.codes(uri) == []
        assert refusal(editor, "workspace/executeCommand", **actions[0]) == -32801


def test_without_apply_edit_a_repair_is_shown_and_not_sent(tmp_path):
    with Editor(tmp_path, {}) as editor:
        uri = editor.open("farm.ofn", BROKEN)
        editor.settle(uri)
        [action] = editor.actions(uri, "unsatisfiable-class")
        action["arguments"][0]["remove"] = [MISTAKE]
        editor.ask("workspace/executeCommand", **action)
        assert f"\n-{MISTAKE}\n" in editor.sent("window/showMessage")[0]["message"]
        assert editor.sent("workspace/applyEdit") == []
