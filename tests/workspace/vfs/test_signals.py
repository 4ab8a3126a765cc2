"""A real process is sent a real signal in the middle of a write."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from owl_lsp.syntax.source import UnreadableError
from owl_lsp.workspace.vfs.reading import read_text

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs links and signals")

OLD, NEW = b"Ontology(<http://example.org/a-long-name>)\n", b"Ontology()\n"
WRITER = """
import os, signal, sys
from pathlib import Path
from owl_lsp.workspace.vfs import replacing

path, number, moment = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
if number != signal.SIGKILL:
    signal.signal(number, getattr(signal, sys.argv[4]))
write_through, calls = replacing._write_through, []

def interrupted(file, content):
    calls.append(file)
    if len(calls) == moment:
        file.write(content)
        file.flush()
        file.seek(0)
        os.kill(os.getpid(), number)
    write_through(file, content)

replacing._write_through = interrupted
replacing.write_file(path, b"Ontology()\\n")
"""
STAGING, OVERWRITING = 1, 2


@pytest.fixture
def linked(tmp_path):
    (tmp_path / "other").mkdir()
    (tmp_path / "a.ofn").write_bytes(OLD)
    os.link(tmp_path / "a.ofn", tmp_path / "other/b.ofn")
    return tmp_path / "a.ofn"


def write_until(path, name, moment, handler="SIG_DFL"):
    arguments = map(str, (path, int(getattr(signal, name)), moment, handler))
    root = Path(__file__).parents[3]
    return subprocess.run([sys.executable, "-c", WRITER, *arguments], cwd=root).returncode


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
@pytest.mark.parametrize(("moment", "expected"), [(STAGING, OLD), (OVERWRITING, NEW)])
def test_a_signal_leaves_a_whole_file_and_nothing_else(linked, name, moment, expected):
    assert write_until(linked, name, moment) == -getattr(signal, name)
    assert linked.read_bytes() == expected
    assert sorted(os.listdir(linked.parent)) == ["a.ofn", "other"]


def test_a_signal_that_is_ignored_stays_ignored(linked):
    assert write_until(linked, "SIGHUP", STAGING, "SIG_IGN") == 0
    assert linked.read_bytes() == NEW


def test_after_a_kill_each_name_of_the_file_leads_to_a_whole_copy(linked):
    assert write_until(linked, "SIGKILL", OVERWRITING) == -signal.SIGKILL
    assert linked.read_bytes() == NEW + OLD[len(NEW) :]
    copy = linked.with_name("a.ofn.owl-lsp-copy")
    assert copy.read_bytes() == NEW
    for name in (linked, linked.parent / "other/b.ofn"):
        with pytest.raises(UnreadableError, match="cut short") as raised:
            read_text(name)
        assert str(copy) in str(raised.value)
    linked.write_bytes(NEW)
    assert read_text(linked).text == NEW.decode()
