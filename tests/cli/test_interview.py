import io
from pathlib import Path

import pytest

from tests.support.cli import owl_lsp, write

FAULT = """
    SubClassOf(:Ferry :Boat)
    DisjointClasses(:Ferry :Boat)
"""
QUESTION = "Is it true that nothing is both a Boat and a Ferry? [yes/no/skip/quit]"


@pytest.fixture
def repair(monkeypatch):
    def run(typed, *arguments):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        return owl_lsp("repair", write("a.ofn", FAULT), "--interactive", *arguments)

    return run


@pytest.mark.parametrize(("typed", "kind"), [("n\n", "Disjoint"), ("what\n\nYes\n", "SubClassOf")])
def test_the_answer_decides_the_plan(repair, typed, kind):
    result = repair(typed, "--format", "json")
    assert QUESTION in result.err
    assert [each["old"].startswith(kind) for each in result.json["changes"]] == [True]
    assert not Path("owl-lsp.toml").exists()


@pytest.mark.parametrize("typed", ["", "q\n"])
def test_without_answers_the_likeliest_plan_is_given(repair, typed):
    assert repair(typed).out == owl_lsp("repair", "a.ofn").out


@pytest.mark.parametrize("old", [None, "\ufeff# Ours.\r\n[repair]\r\nkeep = []\r\n"])
def test_saved_answers_are_tests_that_pass_and_are_not_asked_again(repair, old):
    if old:
        write("owl-lsp.toml", old)
    assert repair("y\n", "--save-answers", "--write").status == 0
    saved = Path("owl-lsp.toml").read_bytes().decode()
    assert saved.startswith(old or "[tests]") and '"Boat DisjointWith Ferry"' in saved
    assert owl_lsp("check", "a.ofn").status == 0
    again = repair("")
    assert QUESTION not in again.err and "-SubClassOf(:Ferry :Boat)" in again.out


def test_a_broken_settings_file_is_left_alone(repair):
    write("owl-lsp.toml", "tests = 1\n")
    result = repair("y\n", "--save-answers")
    assert (result.status, Path("owl-lsp.toml").read_text()) == (2, "tests = 1\n")
    assert "cannot be saved" in result.err
