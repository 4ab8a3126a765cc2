import errno
import os
import signal

import pytest

from owl_lsp.syntax.source import Position, Span, TextEdit
from owl_lsp.workspace.vfs import uris
from owl_lsp.workspace.vfs.writing import WriteError, write_edits
from owl_lsp.workspace.workspace import Workspace
from tests.workspace.trees import ontology, sub, write

OLD = ontology("a", "SubClassOf(:🐄 :B) # é").replace("\n", "\r\n")
NEW = OLD.replace(":B", ":C")
EDITS = [TextEdit(Span(Position(2, 15), Position(2, 16)), "C")]
posix_only = pytest.mark.skipif(os.name == "nt", reason="needs links, modes and signals")


def loaded(tmp_path, *names):
    workspace = Workspace()
    first, *others = (uris.from_path(tmp_path / name) for name in names)
    workspace.project(first, others)
    return workspace, dict.fromkeys((first, *others), EDITS)


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_only_the_edited_text_changes(tmp_path, codec):
    uri = write(tmp_path, {"a.ofn": OLD.encode(codec)})
    workspace, edits = loaded(tmp_path, "a.ofn")
    write_edits(workspace, edits)
    assert (tmp_path / "a.ofn").read_bytes() == NEW.encode(codec)
    assert os.listdir(tmp_path) == ["a.ofn"]
    assert list(workspace.project(uri).logical_axioms) == [sub("🐄", "C")]


@posix_only
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_links_and_permissions_are_kept(tmp_path, link):
    write(tmp_path, {"real.ofn": OLD})
    os.chmod(tmp_path / "real.ofn", 0o640)
    link(tmp_path / "real.ofn", tmp_path / "a.ofn")
    write_edits(*loaded(tmp_path, "a.ofn"))
    assert os.path.samefile(tmp_path / "a.ofn", tmp_path / "real.ofn")
    assert (tmp_path / "real.ofn").read_bytes() == NEW.encode()
    assert os.stat(tmp_path / "real.ofn").st_mode & 0o777 == 0o640


@pytest.mark.parametrize(
    ("disturb", "message"),
    [
        (lambda path: path.write_bytes(b"# mine\n" + OLD.encode()), "changed since it was read"),
        (lambda path: path.chmod(0o444), "read-only"),
        (lambda path: path.unlink(), "no such file"),
    ],
)
def test_one_refusal_leaves_every_file_alone(tmp_path, disturb, message):
    write(tmp_path, {"a.ofn": OLD, "b.ofn": OLD})
    workspace, edits = loaded(tmp_path, "a.ofn", "b.ofn")
    disturb(tmp_path / "b.ofn")
    with pytest.raises(WriteError, match=message):
        write_edits(workspace, edits)
    assert (tmp_path / "a.ofn").read_bytes() == OLD.encode()


@posix_only
@pytest.mark.parametrize(("during", "expected"), [("fsync", OLD), ("replace", NEW)])
def test_an_interrupt_leaves_all_files_old_or_all_new(tmp_path, monkeypatch, during, expected):
    write(tmp_path, {"a.ofn": OLD, "b.ofn": OLD})
    workspace, edits = loaded(tmp_path, "a.ofn", "b.ofn")
    original = getattr(os, during)

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        original(*arguments)

    monkeypatch.setattr(os, during, interrupted)
    # A test run that was started in the background ignores the signal.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        write_edits(workspace, edits)
    signal.signal(signal.SIGINT, previous)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [expected.encode()] * 2


@posix_only
@pytest.mark.parametrize(("failures", "message"), [(1, "No file was changed"), (2, "owl-lsp-copy")])
def test_a_full_disk_leaves_a_linked_file_old_or_names_a_copy(
    tmp_path, monkeypatch, failures, message
):
    write(tmp_path, {"a.ofn": OLD})
    os.link(tmp_path / "a.ofn", tmp_path / "b.ofn")
    outcomes = iter([False, *[True] * failures])

    def synchronise(_):
        if next(outcomes, False):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", synchronise)
    with pytest.raises(WriteError, match=f"No space left.*{message}"):
        write_edits(*loaded(tmp_path, "a.ofn"))
    copies = [path.read_bytes() for path in tmp_path.glob("*copy")]
    assert (tmp_path / "a.ofn").read_bytes() == OLD.encode()
    assert copies == [NEW.encode()] * (failures - 1)
