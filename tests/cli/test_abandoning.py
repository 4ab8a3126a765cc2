"""Running out of time or of memory where the work does not look at its budget."""

import errno
from concurrent.futures import ThreadPoolExecutor

import pytest

from owl_lsp import api
from owl_lsp.workspace import files
from tests.support.cli import owl_lsp, write


@pytest.fixture
def endless_reading(monkeypatch):
    read = files.read_source

    def slowly(uri, *others):
        try:
            while "endless" in uri:
                sum(range(100))
        finally:
            monkeypatch.setattr("owl_lsp.ide.batch.deadline._LEAST_SECONDS", 60)
        return read(uri, *others)

    monkeypatch.setattr(files, "read_source", slowly)
    monkeypatch.setattr("owl_lsp.ide.batch.deadline._LEAST_SECONDS", 0.3)
    monkeypatch.setattr("owl_lsp.ide.batch.deadline._GRACE_SECONDS", 0)
    return write("endless.ofn", "")


@pytest.mark.parametrize("command", [["check"], ["explain", "--mips"], ["repair"]])
def test_the_time_limit_ends_reading(endless_reading, command):
    result = owl_lsp(*command, endless_reading, "--timeout", 0, "--format", "json")
    assert (result.status, result.json["complete"]) == (3, False)
    assert "raise it with --timeout" in result.out


def test_the_next_file_is_still_checked(endless_reading):
    status, out, _ = owl_lsp("check", endless_reading, write("a.ofn", "Sub("), "--timeout", 0)
    assert status == 1
    assert out.startswith("endless.ofn: undecided: the time limit ran out")


def test_the_api_keeps_the_limit_in_any_thread(endless_reading):
    with ThreadPoolExecutor() as pool:
        result = pool.submit(api.check, endless_reading, timeout=0).result()
    assert (result.consistent, result.complete) == (None, False)


@pytest.mark.parametrize(
    "error",
    [MemoryError(), OSError(errno.ENOMEM, ""), SystemError("error return without exception set")],
)
def test_lack_of_memory_is_undecided(monkeypatch, error):
    def fail(*_):
        try:
            raise error
        finally:
            raise ImportError("a module could not be mapped")

    monkeypatch.setattr(files, "read_source", fail)
    result = owl_lsp("check", write("a.ofn", ""))
    assert result == (3, "", "owl-lsp: out of memory, so nothing is decided\n")
