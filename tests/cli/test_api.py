from dataclasses import asdict
from pathlib import Path

import pytest

from owl_lsp import api
from tests.support.cli import owl_lsp, write

BROKEN = "SubClassOf(:A :B)\nDisjointClasses(:A :B)"


def test_results_are_the_commands_json():
    file = write("a.ofn", BROKEN)
    assert asdict(api.check(Path(file))) == owl_lsp("check", file, "--format", "json").json
    assert asdict(api.repair(file)) == owl_lsp("repair", file, "--format", "json").json
    command = owl_lsp("explain", file, "--unsatisfiable", "A", "--format", "json")
    assert asdict(api.explain(file, unsatisfiable="A")) == command.json


def test_repair_writes_on_request():
    assert api.repair(write("a.ofn", BROKEN), write=True).written
    assert not api.check("a.ofn").unsatisfiable


@pytest.mark.parametrize(
    "call",
    [
        lambda: api.check("gone.ofn"),
        lambda: api.check("a.ofn", with_files="a.ofn"),
        lambda: api.check("a.ofn", engine="elk"),
        lambda: api.explain("a.ofn"),
        lambda: api.explain("a.ofn", unsatisfiable="Nobody"),
        lambda: api.repair("a.ofn", only="A", roots=True),
        lambda: api.repair("a.ofn", keep=["B SubClassOf A"]),
    ],
)
def test_every_mistake_raises_the_one_error(call):
    write("a.ofn", BROKEN)
    with pytest.raises(api.OwlLspError):
        call()
