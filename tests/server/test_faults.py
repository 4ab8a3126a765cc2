import os
import signal
import subprocess
import sys

import psutil
import pytest

from tests.support.editor import PATIENCE, Editor, RefusedError
from tests.support.farm import BROKEN, BROKEN_CODES, MISTAKE, SOUND
from tests.support.ide import functional

CONTENT_MODIFIED, CANCELLED = -32801, -32800
TYPED_CODES = [*BROKEN_CODES, "unsatisfiable-class"]
"""A mistake that is new has one more error, on its own line."""
SUPERVISOR = "import owl_lsp.server.worker.supervisor as supervisor\n"
IMPATIENT_ON_SIGNAL = """
import signal
signal.signal(signal.SIGUSR1, lambda *_: setattr(supervisor, "SECONDS_OF_SILENCE", 0))
class Replacement(supervisor.WorkerProcess):
    def __init__(self):
        super().__init__()
        supervisor.SECONDS_OF_SILENCE = 100
supervisor.WorkerProcess = Replacement
"""
FAULTY_ANALYSIS = """
import owl_lsp.ide.analysis as module
class Faulty(module.Analysis):
    calls = 0
    def reports(self, budget):
        self.calls += 1
        assert self.calls == 1 and 'cursed' not in self.project.root
        return super().reports(budget)
module.Analysis = Faulty
"""

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs scripts and signals")


def message_about(editor, text):
    return editor.until(
        lambda: [each for each in editor.sent("window/showMessage") if text in each["message"]]
    )


def all_end(processes):
    def is_running(process):
        try:
            process.wait(0.05)
        except psutil.TimeoutExpired:
            # Nobody may collect an orphan in a container.
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        return False

    return any(not any(map(is_running, processes)) for _ in range(PATIENCE * 20))


@pytest.fixture
def hung_java(tmp_path):
    """Settings that leave all reasoning to a Java that never answers, and a wait for its start."""
    os.mkfifo(sign := tmp_path / "started")
    (java := tmp_path / "java").write_text(f'#!/bin/sh\necho $$ 1<> "{sign}"\nexec sleep 600\n')
    java.chmod(0o755)
    with open(os.open(sign, os.O_RDWR)) as started:
        yield (
            {"engine": "hermit", "java": str(java)},
            lambda: psutil.Process(int(started.readline())),
        )


def test_a_killed_worker_is_replaced_with_the_unsaved_text(editor):
    uri = editor.open("farm.ofn", SOUND)
    editor.replace(uri, "# the end", MISTAKE)
    editor.settle(uri)
    editor.worker.kill()
    message_about(editor, "A new one takes over")
    assert editor.ask("owl/graph", uri=uri)["total"] == 2
    editor.replace(uri, MISTAKE, "")
    assert editor.settle(uri)["state"] == "done"
    assert editor.codes(uri) == []


@pytest.mark.skipif(sys.platform != "linux", reason="limits another process's memory")
def test_a_worker_that_runs_out_of_memory(editor):
    uri = editor.open("farm.ofn", SOUND)
    editor.settle(uri)
    editor.worker.rlimit(psutil.RLIMIT_AS, (editor.worker.memory_info().vms,) * 2)
    editor.change(uri, BROKEN.replace("the end", "x" * 8_000_000))
    message_about(editor, "ran out of memory")
    editor.settle(uri)
    assert editor.codes(uri) == BROKEN_CODES


@posix_only
def test_a_worker_that_stops_responding(tmp_path):
    with Editor(tmp_path, prelude=SUPERVISOR + IMPATIENT_ON_SIGNAL) as editor:
        uri = editor.open("farm.ofn", SOUND)
        editor.settle(uri)
        (stopped := editor.worker).suspend()
        # This is more than a pipe holds, and must not keep the server from answering.
        editor.change(uri, BROKEN.replace("the end", "x" * 1_000_000))
        assert "Goat" in editor.ask_at("hover", uri, ":Goat")["contents"]["value"]
        editor.server.send_signal(signal.SIGUSR1)
        message_about(editor, "stopped responding")
        editor.until(lambda: editor.codes(uri) == BROKEN_CODES)
        assert all_end([stopped])


def test_a_worker_that_always_fails_is_given_a_rest(tmp_path):
    mended = tmp_path / "mended"
    prelude = SUPERVISOR + "supervisor.SECONDS_OF_REST = 0\n"
    prelude += "import owl_lsp.server.worker.process as process\n"
    failing = f"import os, sys; os.path.exists({str(mended)!r}) or "
    failing += "(sys.stdin.buffer.read(1), os._exit(7)); "
    prelude += f"process._START = {failing!r} + process._START"
    with Editor(tmp_path, prelude=prelude) as editor:
        uri = editor.open("farm.ofn", BROKEN)
        status = editor.settle(uri)
        assert (status["state"], editor.codes(uri)) == ("partial", ["undecided"])
        assert "several times in a row" in message_about(editor, "status 7")[2]["message"]
        mended.touch()
        editor.replace(uri, "the end", "again")
        editor.until(lambda: editor.codes(uri) == BROKEN_CODES)


@posix_only
def test_a_hung_hermit_holds_nothing_up_and_can_be_stopped(editor, hung_java):
    settings, started = hung_java
    editor.notify("workspace/didChangeConfiguration", settings={"owl-lsp": settings})
    uri = editor.open("farm.ofn", BROKEN)
    java = started()
    assert editor.ask_at("definition", uri, ":Plant)\nSub")
    asked = editor.request("owl/explain", uri=uri, axiom="Kid SubClassOf Animal")
    editor.notify("$/cancelRequest", id=asked)
    with pytest.raises(RefusedError) as refusal:
        editor.reply(asked)
    assert refusal.value.code == CANCELLED

    asked = editor.request("owl/explain", uri=uri, axiom="Kid SubClassOf Animal")
    editor.replace(uri, "the end", "a change")
    with pytest.raises(RefusedError) as refusal:
        editor.reply(asked)
    assert refusal.value.code == CONTENT_MODIFIED
    assert all_end([java])

    begun = editor.until(lambda: editor.sent("$/progress"))[-1]
    editor.notify("window/workDoneProgress/cancel", token=begun["token"])
    assert editor.settle(uri)["state"] == "partial"
    assert "undecided" in editor.codes(uri)


@posix_only
def test_a_hung_hermit_runs_into_the_time_limit(editor, hung_java):
    settings = {"owl-lsp": {**hung_java[0], "timeout": 0.3}}
    editor.notify("workspace/didChangeConfiguration", settings=settings)
    uri = editor.open("farm.ofn", BROKEN)
    assert editor.settle(uri)["summary"]["verdict"] == "undecided"
    assert "owl-lsp.timeout" in editor.diagnostics[uri][0]["message"]
    editor.notify("workspace/didChangeConfiguration", settings={"owl-lsp": {}})
    editor.until(lambda: editor.codes(uri) == BROKEN_CODES)


@posix_only
def test_no_process_outlives_a_killed_server(tmp_path, hung_java):
    settings, started = hung_java
    with Editor(tmp_path, options={"settings": settings}) as editor:
        editor.open("farm.ofn", BROKEN)
        java = started()
        family = psutil.Process(editor.server.pid).children(recursive=True)
        assert java in family
    assert all_end(family)


@posix_only
@pytest.mark.parametrize("pipe_stays_open", [False, True])
def test_the_server_ends_with_the_editor(tmp_path, pipe_stays_open):
    with (
        subprocess.Popen(["sleep", "600"]) as process,
        Editor(tmp_path, process=process.pid) as editor,
    ):
        worker = editor.worker
        process.kill()
        process.wait()
        if not pipe_stays_open:
            editor.server.stdin.close()
        assert editor.server.wait(PATIENCE) == 1
        assert all_end([worker])


def test_an_import_that_is_rewritten_deleted_and_restored(editor):
    sound, broken = (
        t.replace("Ontology(", "Ontology(<http://example.org/f>") for t in (SOUND, BROKEN)
    )
    farm = editor.write("farm.ofn", broken)
    main = editor.open("main.ofn", functional("Import(<http://example.org/f>)"))
    editor.write("farm.ofn", sound)
    editor.notify("workspace/didChangeWatchedFiles", changes=[{"uri": farm, "type": 2}])
    editor.replace(main, "\n)", "\n\n)")
    editor.settle(main)
    assert editor.codes(farm) == []
    # Nobody tells the server of this one.
    editor.write("farm.ofn", broken)
    editor.until(lambda: editor.codes(farm) == TYPED_CODES)
    (editor.folder / "farm.ofn").unlink()
    editor.notify("workspace/didChangeWatchedFiles", changes=[{"uri": farm, "type": 3}])
    editor.until(lambda: (editor.codes(main), editor.codes(farm)) == (["unresolved-import"], []))
    editor.write("farm.ofn", broken)
    editor.notify("workspace/didChangeWatchedFiles", changes=[{"uri": farm, "type": 1}])
    editor.until(lambda: not editor.codes(main) and set(editor.codes(farm)) == set(BROKEN_CODES))


@pytest.mark.parametrize(("old", "new"), [("a/farm.ofn", "a/moved.ofn"), ("a", "b")])
def test_an_import_that_is_renamed_is_found_without_file_watchers(editor, old, new):
    (editor.folder / "a").mkdir()
    farm = editor.write(
        "a/farm.ofn", BROKEN.replace("Ontology(", "Ontology(<http://example.org/f>")
    )
    main = editor.open("main.ofn", functional("Import(<http://example.org/f>)"))
    editor.settle(main)
    (editor.folder / old).rename(editor.folder / new)
    moved = farm.replace(f"{editor.folder.name}/{old}", f"{editor.folder.name}/{new}")
    editor.until(lambda: (editor.codes(main), editor.codes(moved)) == ([], BROKEN_CODES))


def test_a_checkout_that_changes_many_files_at_once(editor):
    main = editor.open("main.ofn", functional("Import(<http://example.org/f>)"))
    editor.settle(main)
    farm = editor.write("farm.ofn", BROKEN.replace("Ontology(", "Ontology(<http://example.org/f>"))
    changes = [{"uri": farm.replace("farm.", f"farm{n or ''}."), "type": 1} for n in range(200)]
    editor.notify("workspace/didChangeWatchedFiles", changes=changes)
    editor.until(lambda: (editor.codes(main), editor.codes(farm)) == ([], BROKEN_CODES))


def test_a_burst_of_edits_never_publishes_a_fault_under_a_sound_version(editor):
    uri = editor.open("farm.ofn", SOUND)
    for _ in range(250):
        editor.replace(uri, "# the end", MISTAKE)
        editor.replace(uri, MISTAKE, "# the end")
    assert editor.settle(uri)["version"] == 501
    published = editor.sent("textDocument/publishDiagnostics")
    assert not any(each["diagnostics"] for each in published if each["version"] % 2)
    assert editor.codes(uri) == []


def test_a_request_that_fails_harms_no_other(editor):
    uri = editor.open("farm.ofn", SOUND)
    with pytest.raises(RefusedError, match="hover failed"):
        editor.ask("textDocument/hover", textDocument={"uri": uri})
    with pytest.raises(RefusedError, match="not part of an open ontology"):
        editor.ask("owl/graph", uri="untitled:unknown")
    assert editor.ask_at("definition", uri, ":Kid :Goat")[0]["uri"] == uri


def test_a_fault_in_reasoning_is_retried_afresh_and_spares_other_ontologies(tmp_path):
    prelude = "import owl_lsp.server.worker.process as process\n"
    prelude += f"process._START = {FAULTY_ANALYSIS!r} + process._START"
    with Editor(tmp_path, prelude=prelude) as editor:
        cursed = editor.open("cursed.ofn", SOUND)
        assert (editor.settle(cursed)["state"], editor.codes(cursed)) == ("partial", ["undecided"])
        uri = editor.open("farm.ofn", SOUND)
        editor.settle(uri)
        editor.replace(uri, "# the end", MISTAKE)
        assert (editor.settle(uri)["state"], editor.codes(uri)) == ("done", BROKEN_CODES)


def test_a_missing_import_is_noticed_when_it_comes(editor):
    editor.write("catalog-v001.xml", '<catalog><uri name="urn:f" uri="made.ofn"/></catalog>')
    main = editor.open("main.ofn", functional("Import(<urn:f>)"))
    summary = editor.settle(main)["summary"]
    assert (summary["text"], summary["partlyRead"]) == ("coherent in what could be read", True)
    made = editor.write("made.ofn", BROKEN)
    editor.until(lambda: (editor.codes(main), editor.codes(made)) == ([], BROKEN_CODES))


def test_an_open_buffer_wins_through_a_link(editor):
    editor.write("catalog-v001.xml", '<catalog><uri name="urn:f" uri="link.ofn"/></catalog>')
    editor.write("farm.ofn", BROKEN)
    (editor.folder / "link.ofn").symlink_to("farm.ofn")
    main = editor.open("main.ofn", functional("Import(<urn:f>)"))
    assert editor.settle(main)["summary"]["verdict"] == "incoherent"
    editor.open("farm.ofn", SOUND)
    editor.until(lambda: not any(editor.diagnostics.values()))
