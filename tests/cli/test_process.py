"""What only a whole process shows."""

import os
import subprocess
import sys

import pytest

from tests.support.cli import owl_lsp, write

COMMAND = [sys.executable, "-m", "owl_lsp"]


def test_a_pipe_gets_utf_8_whatever_the_code_page():
    write("a.ofn", "SubClassOf(:猫 owl:Nothing)")
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "check", "a.ofn"], capture_output=True, env=environment)
    assert (done.returncode, done.stderr) == (1, b"")
    assert "猫 is unsatisfiable" in done.stdout.decode()


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe as another error")
def test_a_closed_pipe_ends_the_command_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "check", write("a.ofn", "")]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_check_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "check", write("a.ofn", "")]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    names = {line.rpartition("|")[2].strip() for line in imported.splitlines()}
    assert "owl_lsp.ide.diagnostics.checker" in names
    assert not names & {"pygls", "owlready2", "rdflib", "yaml", "urllib.request"}


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (KeyboardInterrupt(), 130, "interrupted"),
        (MemoryError(), 3, "out of memory"),
        (ZeroDivisionError("oops"), 2, "internal error: ZeroDivisionError('oops')"),
    ],
)
def test_whatever_goes_wrong_takes_one_line(error, status, words, monkeypatch):
    def fail(*_):
        raise error

    monkeypatch.setattr("owl_lsp.ide.batch.job.Job.check", fail)
    result = owl_lsp("check", write("a.ofn", ""))
    assert result.status == status
    assert result.err.startswith(f"owl-lsp: {words}")
    assert result.err.count("\n") == 1


def test_fetch_says_when_nothing_is_missing():
    assert owl_lsp("fetch", write("a.ofn", "")) == (0, "a.ofn: no import is missing\n", "")
    assert owl_lsp("fetch", write("b.ofn", "Import(<urn:example:gone>)")).status == 1
    assert owl_lsp("fetch", "gone.ofn").status == 2
