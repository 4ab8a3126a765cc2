"""The editor blames what is new: since the last clean state of the buffer, or else since HEAD."""

import shutil

import pytest

from tests.support.editor import commit
from tests.support.farm import BROKEN, MISTAKE, SOUND

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


def on_the_mistake(editor, uri):
    line = editor.find(uri, MISTAKE)["line"]
    return [each for each in editor.diagnostics[uri] if each["range"]["start"]["line"] == line]


def test_the_typed_line_has_the_error_and_the_first_fix_changes_it(editor):
    uri = editor.open("farm.ofn", SOUND)
    editor.settle(uri)
    editor.replace(uri, "# the end", f"{MISTAKE}\n# the end")
    assert editor.settle(uri)["summary"]["roots"] == 1
    [error] = on_the_mistake(editor, uri)
    assert error["severity"] == 1
    assert "Goat SubClassOf Plant (new)" in [e["message"] for e in error["relatedInformation"]]
    lenses = editor.ask("textDocument/codeLens", textDocument={"uri": uri})
    titles = [each["command"]["title"] for each in lenses]
    assert titles == ["Explain", "Repair", "makes 2 classes unsatisfiable"]
    where = {"textDocument": {"uri": uri}, "range": error["range"]}
    context = {"diagnostics": [error], "triggerKind": 1}
    first, *_ = editor.ask("textDocument/codeAction", **where, context=context)
    editor.apply(first["edit"])
    assert editor.texts[uri] == SOUND


@needs_git
def test_a_file_that_is_opened_broken_is_compared_with_head_until_it_is_committed(editor):
    editor.write("farm.ofn", SOUND)
    commit(editor.folder)
    uri = editor.open("farm.ofn", BROKEN)
    editor.settle(uri)
    [error] = on_the_mistake(editor, uri)
    assert "HEAD" in error["message"]
    commit(editor.folder)
    editor.until(lambda: not on_the_mistake(editor, uri))
    assert editor.settle(uri)["summary"]["verdict"] == "incoherent"
