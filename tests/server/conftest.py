import pytest

from tests.support.editor import Editor


@pytest.fixture(scope="session")
def _shared_editor(tmp_path_factory):
    with Editor(tmp_path_factory.mktemp("shared"), options={"clientCommands": True}) as editor:
        yield editor


@pytest.fixture
def editor(_shared_editor, tmp_path):
    """Starting a server takes a second, so tests share one, each in a folder of its own."""
    editor = _shared_editor
    event = {"added": [{"uri": tmp_path.as_uri()}], "removed": [{"uri": editor.folder.as_uri()}]}
    editor.notify("workspace/didChangeWorkspaceFolders", event=event)
    editor.folder = tmp_path
    yield editor
    for uri in list(editor.texts):
        editor.close(uri)
    editor.notify("workspace/didChangeConfiguration", settings={"owl-lsp": {}})
    editor.until(lambda: not any(editor.diagnostics.values()))
    editor.ask("workspace/symbol", query="")
    editor.received.clear()
