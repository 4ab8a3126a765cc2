import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.cli import EXAMPLES, owl_lsp, write

TWO_FAULTS = """
    SubClassOf(:A :B)
    DisjointClasses(:A :B)
    SubClassOf(:X owl:Nothing)
"""


def repair(*arguments):
    return owl_lsp("repair", write("a.ofn", TWO_FAULTS), *arguments)


def test_nothing_is_written_without_asking():
    result = repair()
    assert result.status == 0
    assert "\n-SubClassOf(:X owl:Nothing)\n" in result.out
    assert owl_lsp("check", "a.ofn").status == 1


def test_a_written_repair_leaves_nothing_to_repair():
    assert repair("--write").status == 0
    again = owl_lsp("repair", "a.ofn")
    assert (again.status, again.out) == (0, "# Nothing needs repair.\n")


@pytest.mark.skipif(not shutil.which("git"), reason="git applies the patch")
@pytest.mark.parametrize(
    "save",
    [bytes.strip, lambda text: text.replace(b"\n", b"\r\n"), lambda text: b"\xef\xbb\xbf" + text],
)
def test_the_text_is_a_patch_that_does_what_writing_does(save):
    file = Path(write("my dir/é.ofn", TWO_FAULTS))
    original = save(file.read_bytes())
    file.write_bytes(original)
    patch = owl_lsp("repair", file, "--write").out
    written = file.read_bytes()
    file.write_bytes(original)
    subprocess.run(["git", "-c", "core.autocrlf=false", "apply"], input=patch.encode(), check=True)
    assert file.read_bytes() == written != original


def test_json_has_each_place():
    found = repair("--only", "X", "--format", "json").json
    assert (found["complete"], found["repairs"], found["written"]) == (True, True, False)
    assert found["changes"][0].pop("reason") == "it is part of the contradiction"
    assert found["changes"] == [
        {"file": "a.ofn", "line": 5, "old": "SubClassOf(:X owl:Nothing)", "new": None}
    ]


@pytest.mark.parametrize(
    "arguments", [("--keep", "A SubClassOf B"), ("--remove", "DisjointClasses(:B :A)")]
)
def test_axioms_can_be_kept_or_removed(arguments):
    changes = repair("--roots", *arguments, "--format", "json").json["changes"]
    assert [each["line"] for each in changes] == [4, 5]


def test_what_blocks_a_repair_is_named_and_nothing_is_written():
    result = repair("--keep", "X SubClassOf owl:Nothing", "--write")
    assert result.status == 1
    assert "X SubClassOf owl:Nothing   a.ofn:5" in result.out.partition("must be kept")[2]
    assert "DisjointClasses" in Path("a.ofn").read_text()


def test_a_protected_file_is_never_changed():
    write("owl-lsp.toml", '[repair]\nprotect = ["a.ofn"]')
    assert repair("--format", "json").json["changes"] == []
    assert repair().status == 1
    assert "protected" in repair("--remove", "A SubClassOf B").err


def test_running_out_of_time_writes_nothing():
    result = repair("--timeout", 0, "--write", "--format", "json")
    assert (result.status, result.json["complete"], result.json["written"]) == (3, False, False)


def test_in_a_network_only_the_least_sure_mapping_changes():
    shutil.copytree(EXAMPLES / "transit", "transit")
    found = owl_lsp("repair", "transit/transit.omn", "--write", "--format", "json").json
    assert [(Path(each["file"]).suffix, each["line"]) for each in found["changes"]] == [(".tsv", 9)]
    assert found["inconsistency_degree"] == 0.6
    assert owl_lsp("check", "transit").status == 0


def test_quoted_text_can_neither_steer_a_terminal_nor_command_a_ci_runner():
    write(
        "a.ofn",
        'AnnotationAssertion(rdfs:label :X "\x1b[2J\n::error::x")\nSubClassOf(:X owl:Nothing)',
    )
    assert "\x1b[2J" not in owl_lsp("repair", "a.ofn", on_terminal=True).out
    lines = [line for line in owl_lsp("repair", "a.ofn").out.splitlines() if line[0] != "#"]
    assert lines[0].startswith("::stop-commands::")
    assert lines[-1] == lines[0].removeprefix("::stop-commands") + "::"
