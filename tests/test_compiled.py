import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from owl_lsp import compiled

ROOT = Path(__file__).parents[1]
WITH_A_BUILD = pytest.mark.skipif(not compiled.is_active(), reason="no compiled code is in use")
SHOW_SATURATION = "import owl_lsp.reasoning.saturation.saturation as m; print(m.__file__)"


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(ROOT / "owl_lsp", tmp_path / "owl_lsp", ignore=lambda *_: ["__pycache__"])
    return tmp_path


def python(folder, *arguments, switch="1"):
    environment = {**os.environ, compiled.SWITCH: switch}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert not done.stderr
    return done.stdout.strip()


def assert_runs_from_source(folder, reason, **options):
    version = python(folder, "-m", "owl_lsp", "--version", **options)
    assert version.endswith(f"(interpreted: {reason})")
    assert python(folder, "-c", SHOW_SATURATION, **options).endswith("saturation.py")


@WITH_A_BUILD
def test_a_build_goes_on_working_in_another_folder(copy):
    assert python(copy, "-m", "owl_lsp", "--version").endswith("(compiled)")
    loaded = Path(python(copy, "-c", SHOW_SATURATION))
    assert loaded.is_relative_to(copy) and loaded.suffix != ".py"


def test_the_switch_turns_a_build_off():
    assert_runs_from_source(ROOT, "OWL_LSP_COMPILED is 0", switch="0")


def test_without_a_build_the_source_runs(copy):
    shutil.rmtree(copy / "owl_lsp/_compiled", ignore_errors=True)
    assert_runs_from_source(copy, "nothing was compiled for this Python")


@WITH_A_BUILD
@pytest.mark.parametrize("changed", ["reasoning/tableau/graph.py", "model/axioms.py"])
def test_a_build_of_other_source_is_not_used(copy, changed):
    with open(copy / "owl_lsp" / changed, "a", encoding="utf-8") as source:
        source.write("# changed\n")
    assert_runs_from_source(copy, "the source has changed since it was compiled")


@WITH_A_BUILD
def test_a_build_for_another_machine_is_not_used(copy):
    library = Path(compiled.library_of(f"{compiled.GROUP}__mypyc"))
    (copy / library.relative_to(ROOT)).write_bytes(b"no library for this processor")
    assert_runs_from_source(copy, "the compiled code cannot be loaded here")
